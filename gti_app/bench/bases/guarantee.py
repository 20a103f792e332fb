"""Calls that are proved within bounds."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from typing import Self

import numpy as np

from gti_app._errors import InputError
from gti_app._limits import MAX_BOUND, refuse_past
from gti_app._scheme_names import SCHEME_NAMES
from gti_app.bench.answers.diluted import after_dilution, diluted_by_majority
from gti_app.bench.answers.retest import Retest, RetestWell
from gti_app.bench.editing.rules import obeying
from gti_app.bench.pipetting.effort import Effort, describe_timings
from gti_app.bench.pipetting.slips import count_slips
from gti_app.bench.planning import alternatives
from gti_app.bench.planning.arrangement import arranged
from gti_app.bench.planning.cost import Cost, Glance, Option, Tip, describe_spike
from gti_app.bench.planning.proofs import bounds_after_slips, check_guarantee
from gti_app.bench.planning.request import Request, construct, describe_binding_limit
from gti_app.bench.planning.suggested_bounds import describe_breaking
from gti_app.bench.run.basis import Basis
from gti_app.bench.run.bench_work import DEFAULT_DILUTION
from gti_app.bench.run.calls import CLEARED_CALLS, Calls
from gti_app.bench.run.plates import Layout
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.run.terms import RunPlan, Terms
from gti_app.bench.words import capitalised, describe_bounds
from gti_app.model import Bounds, Call, Decoding, Progress, Rates, Result, Status, decode
from gti_app.model.calls import BasisName
from gti_app.model.decoding.follow_up import pooled_follow_up
from gti_app.model.designs.families.economy import ECONOMY
from gti_app.model.designs.families.individual import INDIVIDUAL
from gti_app.model.designs.quotes import quote
from gti_app.model.need import Find, Route


@dataclass(frozen=True)
class Guarantee(Basis):
    bounds: Bounds
    terms: Terms | None = None  # their rates only tell how often the bounds would break

    name = BasisName.BOUNDS
    product = "design"
    while_planning = "Designing…"
    mark = ""
    about_neighbours = "The estimated chances use that, and proved calls do not."
    while_checking, lookalike_label = "Checking the guarantee…", "cannot be told apart"
    suspect_label = "reads wrong"
    suspect = ("reads wrong", "read wrong")
    of_a_suspect_well = "It reads wrong in every explanation of the plate."
    about_options = (
        "Each circle is a guaranteed design that no other beats on wells, largest pool and transfers "
        "together. Larger marks take more transfers. Click one to use it."
    )
    option_axes = ("Largest pool (the dilution)", "Wells")
    option_columns = alternatives.COLUMNS
    adopts_at_once = True

    def __post_init__(self) -> None:
        for name, bound in vars(self.bounds).items():
            refuse_past(MAX_BOUND, bound, name)

    @property
    def stated(self) -> tuple[Bounds, Terms | None]:
        return self.bounds, self.terms

    def with_terms(self, terms: Terms) -> Self:
        return replace(self, terms=terms)

    def plan(self, request: Request, progress: Progress) -> Run:
        design, scheme, details = construct(request, progress)
        assay, pools = request.assay, Layout.named_by_well(design.pool_count, request.assay.shape)
        run = self.adopt(request.run_of(design, pools, RunPlan(scheme=scheme, details=details)), progress)
        return obeying(arranged(run, assay.reserved, assay.empty_edge), progress)

    def adopt(self, run: Run, progress: Progress) -> Run:
        plan = RunPlan(scheme=run.plan.scheme, details=run.plan.details)
        # With no inhibitors to name the design shows no route, so we assume the usual one.
        would_spike = run.assay.find is Find.BOTH and not (self.bounds.inhibitors or run.internal_control)
        return replace(run, plan=plan).with_settings(
            basis=self,
            spike=bool(run.design.spiked) or would_spike,
            scheme=plan.scheme if plan.scheme in SCHEME_NAMES else None,
        )

    @property
    def wells_alone(self) -> int:
        return 2 * self.bounds.errors + 1

    def pool_limit(self, run: Run) -> int | None:
        return Request.behind(run).need.limits.pool_size

    def needs_new_pools(self, old: Request, new: Request) -> bool:
        def asked(request: Request) -> object:
            """The control bears on the pools only where inhibitors are to be named."""
            assay = request.assay
            need = request.need if assay.find is Find.BOTH else replace(request.need, control=Route.NONE)
            return (
                need,
                assay.risks,
                request.samples,
                assay.basis.name,
                assay.scheme,
                assay.plate,
                assay.sample_plate,
                assay.replicates,
            )

        return asked(old) != asked(new)

    def options(self, request: Request, progress: Progress) -> Iterator[list[Option]]:
        for batch in alternatives.alternatives(request, progress):
            yield [other.option(request) for other in batch]

    def mark_of(self, run: Run) -> tuple[float, float]:
        return int(run.first.design.pool_sizes.max()), len(run.first.pools)

    def foresee(self, request: Request, progress: Progress) -> Glance | None:
        if request.assay.scheme or request.assay.library:
            return None
        cost = Cost.quoted(request.sample_count, quote(request.need, progress)).times(
            request.assay.replicates
        )
        return _glance_at(cost, cost.effort(request.assay.pipetting), "")

    def glance(self, run: Run, rates: Rates, progress: Progress) -> Glance:
        cost = Cost.of(run.first.pooling).times(run.first.replicates)
        if not cost.transfers:
            return Glance("An empty plate")
        return _glance_at(cost, Effort.of(run, run.first), describe_spike(run))._replace(
            risk=describe_breaking(run, self.bounds, rates),
            details=f"{run.plan.details}\n\n{describe_timings(run.pipetting)}",
            tip=self._tip(run, cost, progress),
        )

    def _tip(self, run: Run, cost: Cost, progress: Progress) -> Tip:
        request, assay, scheme = Request.behind(run), run.assay, run.plan.scheme
        if run.plan.is_study:
            return Tip("This is a validation study. Once it is read, the History menu gives its figures.")
        if scheme in SCHEME_NAMES:
            return Tip(
                f"You chose the scheme {scheme}.", "Use the fewest wells", request.with_settings(scheme=None)
            )
        if scheme == ECONOMY:
            roomy = request.with_settings(limits=replace(assay.limits, wells=None))
            return Tip("A guarantee needs more wells than your limit.", "Drop the limit on wells", roomy)
        if run.plan.is_by_hand:
            return Tip()
        if cost.saves_wells:
            return Tip("" if run.plan.is_imported else describe_binding_limit(request, progress))
        alone = request.with_settings(
            basis=replace(self, bounds=replace(self.bounds, errors=0)),
            scheme=INDIVIDUAL,
            find=assay.find if assay.internal_control else Find.POSITIVES,
        )
        is_pooled = cost.wells > cost.wells_unpooled or cost.largest_pool > 1
        return Tip(cost.saving, "Test each sample once" if is_pooled else "", alone)

    def call(self, run: Run, progress: Progress, time_limit: float) -> Calls:
        explain = partial(
            decode,
            bounds=self.bounds,
            internal_control=run.internal_control,
            time_limit=time_limit,
            progress=progress,
        )
        proof = explain(run.design, run.telling_results)
        # Fewer results can only widen the explanations, unless there were none: then they would clear
        # samples.
        if (fuller := _with_all_signal(run)) != run.telling_results and proof.samples_called(*CLEARED_CALLS):
            doubt = explain(run.design, fuller)
            proof = doubt if doubt.status is Status.NO_EXPLANATION else proof
        diluted = diluted_by_majority(run, self.bounds.errors)

        def with_diluted(decoding: Decoding) -> Decoding:
            calls, retest = after_dilution(decoding.calls, decoding.retest, diluted, run.internal_control)
            others = tuple(map(with_diluted, decoding.alternatives))
            return replace(decoding, calls=calls, retest=retest, alternatives=others)

        proof = with_diluted(proof) if run.has_follow_ups else proof
        return Calls(
            by_sample=proof.calls,
            retest=proof.retest,
            suspect_wells=proof.suspect_wells,
            diluted=diluted,
            proof=proof,
        )

    def retest(self, run: Run, calls: Calls) -> Retest:
        """A doubtful inhibitor is tested both neat and diluted."""
        if not calls.retest:
            raise InputError("no sample needs a retest")
        readings: list[Calls | Decoding] = [calls, *(calls.proof.alternatives if calls.proof else ())]
        inhibitors = {sample for other in readings for sample in other.samples_called(Call.INHIBITOR)}
        neat = [(sample, 1) for sample in calls.retest if calls[sample] is not Call.INHIBITOR]
        diluted = [(sample, DEFAULT_DILUTION) for sample in calls.retest if sample in inhibitors]
        return Retest.alone([*neat, *diluted], self.wells_alone)

    def pooled(self, run: Run, calls: Calls, retest: Retest, progress: Progress) -> Retest | None:
        if calls.targets:  # pools that settle one target may not settle another
            return None
        found = calls.proof and pooled_follow_up(
            run.design,
            run.telling_results,
            calls.proof,
            internal_control=run.internal_control,
            wells_to_beat=retest.neat_wells,
            progress=progress,
        )
        if (
            not found
            or not set(retest.neat).issubset(found.samples)
            or run.withdrawn.keys() & set(found.samples)
        ):
            return None
        design, samples = found.design, np.array(found.samples)
        pools = [
            RetestWell(tuple(samples[design.samples_in(pool)].tolist())) for pool in range(design.pool_count)
        ]
        return Retest((*pools, *(well for well in retest.wells if well.dilution > 1)), design.spiked)

    def draw_counts(self, run: Run, rng: Random) -> Bounds:
        return self.bounds

    def title(self, run: Run, stage: Stage) -> str:
        if stage.number:
            return f"follow-up {stage.number}"
        return "first plate" if len(stage.pools.plates) == 1 else "first plates"

    def next_title(self, run: Run, is_round: bool) -> str:
        return "the follow-up"

    @property
    def assumption(self) -> str:
        return describe_bounds(self.bounds)

    def describe(self) -> str:
        return f"Calls within bounds: proved, provided that the batch holds {self.assumption}."

    def describe_slips(self, run: Run, progress: Progress) -> tuple[str, bool]:
        proved = bounds_after_slips(run, self.bounds, progress)
        if proved == self.bounds:
            where = "" if run.first.slips == run.slips else " on the first plate"
            return f"{count_slips(run)} The guarantee still holds{where}.", True
        left = f", only for {describe_bounds(proved)}" if proved else ""
        return (
            f"{count_slips(run)} The guarantee is no longer proved for these bounds{left}. "
            "Calls stay exact, but more samples may need a retest."
        ), False

    def cautions(self, run: Run, calls: Calls) -> Iterator[str]:
        is_complete = not calls.proof or calls.proof.alternatives_complete
        if calls.status is Status.TIMED_OUT:
            yield "Time ran out. The calls shown are proved; every other sample is left undetermined."
        elif calls.status is Status.NO_EXPLANATION:
            yield f"Nothing with {self.assumption} explains these results."
            if calls.retest:
                yield "The retest list assumes the smallest excess. A larger one can hide further positives."
            if not is_complete:
                yield "Time ran out while trying wider bounds, so other explanations may exist."
        elif not is_complete:
            yield (
                "Time ran out while checking whether one more positive or inhibitor would explain the plate "
                "with fewer wrong wells."
            )

    def method_rows(self, run: Run, calls: Calls | None, progress: Progress) -> Iterator[tuple[str, str]]:
        yield "Bounds", f"{capitalised(self.assumption)}. The calls are only as true as these bounds."
        yield "Guarantee", check_guarantee(run, progress)[1]
        if run.slips:
            yield "Slips", self.describe_slips(run, progress)[0]


def _glance_at(cost: Cost, effort: Effort, spike: str) -> Glance:
    saving, pools = cost.saving if cost.saves_wells else "", f"Each sample goes into {cost.pools_a_sample}"
    return Glance(
        cost.headline, "\n".join(filter(None, (saving, cost.dilution, pools, effort.sentence, spike)))
    )


def _with_all_signal(run: Run) -> tuple[Result, ...]:
    """As if no positive reading had been made grey or unread, and no control had failed."""
    results, counted = list(run.telling_results), set(run.counted.pools)
    for stage in run.stages:
        readout = stage.readout
        sharp = readout and replace(readout.target, grey_zone=0)
        for own, well in stage.pool_readings.items():
            pool, place = run.pools_of(stage)[own], stage.pools.places[own]
            if well.dilution > 1 or pool not in counted:
                continue
            genes = sharp.genes if sharp and not well.result else ()
            is_lit = readout and any(gene.passes(readout.reading(gene, place)) for gene in genes)
            if is_lit or (stage.replicates > 1 and well.had_signal and not well.result):
                results[pool] = Result.POSITIVE
            elif well.is_void:
                results[pool] = Result(well.result)
    return tuple(results)
