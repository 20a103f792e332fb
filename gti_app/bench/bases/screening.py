"""Calls that are likely at the rates which a lab expects, made over one round or several."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random
from typing import Self

from gti_app._errors import InputError
from gti_app.bench.answers.retest import Retest, RetestWell
from gti_app.bench.bases._grounds import Grounds
from gti_app.bench.editing.rules import obeying
from gti_app.bench.pipetting.effort import describe_timings
from gti_app.bench.pipetting.pool_limit import pool_size_within
from gti_app.bench.pipetting.slips import count_slips
from gti_app.bench.planning import methods, plan_words
from gti_app.bench.planning.cost import Glance, Option, Tip
from gti_app.bench.planning.neighbours import kept_apart
from gti_app.bench.planning.request import Request
from gti_app.bench.planning.screening_plan import plan_to_go_on, screening_run, settings_for
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.basis import Basis
from gti_app.bench.run.bench_work import DEFAULT_DILUTION, MAX_DILUTION
from gti_app.bench.run.calls import Calls, KeptCalls
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.run.terms import Terms
from gti_app.bench.words import as_stated, capitalised, counted, describe_rates
from gti_app.model import Bounds, Call, Progress, Rates
from gti_app.model.calls import BasisName


@dataclass(frozen=True)
class Screening(Basis):
    terms: Terms

    name = BasisName.RATES
    product = "plan"
    while_planning = "Planning…"
    mark = " (by rates)"
    about_neighbours = "The calls use that, but the plan's figures are those of scattered positives."
    unused_calls = (Call.NOT_POSITIVE,)
    suspect_label = "unexplained"
    suspect = ("is unexplained", "are unexplained")
    of_a_suspect_well = "None of its samples is likely to account for what it reads."
    about_options = (
        "What a batch takes on average, over all its rounds, at your rates and prices. Dorfman puts each "
        "sample in one pool and the plate array in two; both then test the suspects one by one. Click a mark "
        "to use it."
    )
    option_axes = ("Wells", "Found, of 100 that testing alone finds")
    option_columns = methods.COLUMNS
    adopts_at_once = False

    @property
    def stated(self) -> tuple[None, Terms]:
        return None, self.terms

    @property
    def rounds(self) -> int:
        return self.terms.rounds

    def with_terms(self, terms: Terms) -> Self:
        return replace(self, terms=terms)

    def plan(self, request: Request, progress: Progress) -> Run:
        run = obeying(kept_apart(screening_run(request, self.terms, progress), progress), progress)
        return run if self.is_priced(run) else self.adopt(run, progress)

    def adopt(self, run: Run, progress: Progress) -> Run:
        if (run.basis, run.plan.counts_on_control) == (self, run.internal_control) and self.is_priced(run):
            return run
        return replace(run, plan=plan_to_go_on(run, self.terms, progress)).with_settings(basis=self)

    def is_priced(self, run: Run) -> bool:
        return bool(run.plan.expected or run.plan.warnings)  # a warning says why nothing is expected

    def pool_limit(self, run: Run) -> int:
        return settings_for(run.assay, self.terms).max_pool_size

    def needs_new_pools(self, old: Request, new: Request) -> bool:
        def asked(request: Request) -> object:
            assay = request.assay
            settings = self.terms.settings(assay.internal_control, assay.pipetting)
            bench = assay.plate, assay.sample_plate, pool_size_within(assay, self.terms.max_pool_size)
            known = [(each.name, each.prevalence, each.past_cts) for each in assay.targets], assay.risks
            return (
                settings,
                known,
                request.samples,
                assay.basis,
                bench,
                assay.reserved,
                assay.empty_edge,
                assay.replicates,
                assay.is_signal,
                assay.neighbours,
            )

        return asked(old) != asked(new)

    def options(self, request: Request, progress: Progress) -> Iterator[list[Option]]:
        batches = (
            [option for _, option in batch] for batch in methods.methods(request, self.terms, progress)
        )
        yield next(batches)
        yield from ([option] for option in methods.trade_options(request, self.terms, progress))
        yield from batches

    def mark_of(self, run: Run) -> tuple[float, float] | None:
        return methods.mark_of(run.plan.expected) if run.plan.expected else None

    def glance(self, run: Run, rates: Rates, progress: Progress) -> Glance:
        details = [
            run.plan.details,
            *plan_words.describe_plan(run, self.terms),
            describe_timings(run.pipetting),
        ]
        return Glance(
            plan_words.headline(run),
            figures=tuple(plan_words.plan_figures(run, self.terms)),
            details="\n\n".join(details),
            risk="" if self.is_priced(run) else "Working out the share missed…",
            tip=Tip("\n".join(run.plan.warnings)),
        )

    def call(self, run: Run, progress: Progress, time_limit: float) -> Calls:
        return Grounds(run, self.terms).calls(progress)

    def call_targets(self, run: Run, progress: Progress, time_limit: float) -> dict[str, Calls]:
        """Together, as one next round serves them all."""
        return Grounds(run, self.terms).calls_by_target(progress)

    def ignores_neighbours(self, assay: Assay) -> bool:
        return bool(assay.risks or self.terms.pcr)

    def calls_to_keep(self, run: Run, may_call: bool) -> KeptCalls | None:
        return Grounds(run, self.terms).calls_to_keep(may_call)

    def with_kept(self, run: Run, kept: KeptCalls) -> Run:
        return replace(run, kept_calls=Grounds(run, self.terms).renewed(kept))

    def retest(self, run: Run, calls: Calls) -> Retest:
        """The likeliest positives come first, and the diluted wells last."""
        if not ((waiting := [*calls.retest, *calls.held]) and (chances := calls.chances)):
            raise InputError("no sample needs a retest: the screening is finished, and its report comes next")
        wells = list(map(RetestWell, calls.next_pools, calls.next_dilutions))
        in_a_well = {sample for well in wells for sample in well.samples}
        wells += [
            RetestWell((sample,), DEFAULT_DILUTION if calls[sample] is Call.INHIBITOR else 1)
            for sample in dict.fromkeys(waiting)
            if sample not in in_a_well
        ]
        wells = [_diluted_further(well, calls) for well in wells]
        wells.sort(
            key=lambda well: (well.dilution > 1, -round(chances.positive[list(well.samples)].max(), 4))
        )
        return Retest(tuple(wells))

    def draw_counts(self, run: Run, rng: Random) -> Bounds:
        """With at least one positive, so that there is something to practise on."""

        def count(tries: int, rate: float) -> int:
            return sum(rng.random() < rate for _ in range(tries))

        samples, rates = len(run.samples), self.terms.rates
        positives = max(1, count(samples, rates.prevalence))
        return Bounds(
            positives, count(samples, rates.inhibitor_rate), count(len(run.pools), rates.error_rate)
        )

    def title(self, run: Run, stage: Stage) -> str:
        if stage.is_round:
            return f"round {run.round_of(stage)}"
        nth = sum(not (each.is_round or each.repeats) for each in run.stages[: stage.number + 1])
        return f"diluted retest {nth}" if nth > 1 else "diluted retest"

    def next_title(self, run: Run, is_round: bool) -> str:
        return f"round {len(run.round_starts) + 1}" if is_round else "the diluted retest"

    @property
    def assumption(self) -> str:
        limits = f"{counted(self.rounds, 'round')} that miss at most {as_stated(self.terms.max_missed)}"
        return f"{describe_rates(self.terms.rates)}, in {limits}"

    def describe(self) -> str:
        return f"Calls by rates: likely, not proved. They expect {describe_rates(self.terms.rates)}."

    def describe_misses(self, run: Run) -> str:
        return plan_words.describe_misses(self.terms, run.plan.expected) if run.plan.expected else ""

    def describe_round(self, run: Run, calls: Calls | None) -> str:
        """`Round 1 of 2`, for the latest stage."""
        if run.latest.repeats or not (nth := run.round_of(run.latest)):
            return capitalised(run.title_of(run.latest))
        if nth > self.rounds:
            return f"Round {nth}, beyond the {self.rounds} planned"
        is_cut_short = calls and calls.is_finished and nth < self.rounds
        return f"Round {nth} of {self.rounds}" + (", and no other is needed" if is_cut_short else "")

    def describe_slips(self, run: Run, progress: Progress) -> tuple[str, bool]:
        return count_slips(run), True

    def cautions(self, run: Run, calls: Calls) -> Iterator[str]:
        yield from map(str, calls.disagreements)
        if run.plan.counts_on_control and not run.internal_control:
            yield (
                "The plan counted on an internal control. Without it, inhibitors may hide more positives "
                "than the plan allowed for."
            )

    def method_rows(self, run: Run, calls: Calls | None, progress: Progress) -> Iterator[tuple[str, str]]:
        terms, plan = self.terms, run.plan
        yield "Rates", f"Planned for {describe_rates(terms.rates)}."
        limits = (
            f"Up to {counted(terms.rounds, 'round')} and {counted(terms.max_pool_size, 'sample')} a pool, "
            f"missing at most {as_stated(terms.max_missed)} of positives."
        )
        wells = [f"It expected about {counted(round(plan.expected.wells), 'well')}."] if plan.expected else []
        yield "Plan", " ".join([limits, *wells, *plan_words.describe_procedure(terms), *plan.warnings])
        if terms.pcr:
            yield "Wells", plan_words.describe_pcr(terms.pcr, calls)


def _diluted_further(well: RetestWell, calls: Calls) -> RetestWell:
    """A dilution at which the sample still inhibited is not tried again."""
    tried = calls.diluted.get(well.samples[0])
    if len(well.samples) > 1 or not tried or tried.result != "x" or well.dilution > tried.dilution:
        return well
    return well._replace(dilution=min(DEFAULT_DILUTION * tried.dilution, MAX_DILUTION))
