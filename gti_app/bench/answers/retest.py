"""Makes a follow-up plate: a screening's next round, or wells for the retest list."""

from dataclasses import dataclass, replace

from gti_app._errors import InputError
from gti_app._limits import MAX_RUN_TRANSFERS, MAX_RUN_WELLS, refuse_past
from gti_app.bench.planning.arrangement import filling, free_wells, with_controls
from gti_app.bench.planning.practice import simulated_stage
from gti_app.bench.run.bench_work import DEFAULT_DILUTION, MAX_DILUTION
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage, later_pools
from gti_app.bench.words import capitalised, counted, name_samples
from gti_app.model import Call, Design, Result
from gti_app.model.design import pools_by_sample


@dataclass(frozen=True)
class Retest:
    """The samples to test as they are, and those to test diluted."""

    title: str
    neat: tuple[int, ...]
    diluted: tuple[int, ...]
    repeats: int  # wells for a sample on its own: enough to outvote the wrong ones
    pools: Design | None = None  # row i is `neat[i]`; without it, each sample is tested on its own
    usual_dilution: int = DEFAULT_DILUTION

    @property
    def neat_wells(self) -> int:
        return self.pools.pool_count if self.pools else self.repeats * len(self.neat)

    @property
    def wells(self) -> int:
        return self.neat_wells + self.repeats * len(self.diluted)


def retest_for(run: Run, calls: Calls) -> Retest:
    refuse_if_unread(run)
    return run.basis.retest(run, calls)


def refuse_if_unread(run: Run) -> None:
    if not run.latest.has_results:
        raise InputError(f"there are no results of {run.name_of(run.latest)} yet, and a follow-up needs them")


def unsettled_inhibitors(calls: Calls) -> list[int]:
    """Those that no diluted well has yet read + or - for with certainty."""
    return [
        sample
        for sample in calls.samples_called(Call.INHIBITOR)
        if sample not in calls.diluted or calls.diluted[sample].result is not Result.NEGATIVE
    ]


def with_next_round(run: Run, calls: Calls) -> Run:
    retest = retest_for(run, calls)
    return with_follow_up(run, retest, retest.usual_dilution)


def with_follow_up(run: Run, retest: Retest, dilution: int = DEFAULT_DILUTION) -> Run:
    """The undiluted wells come first."""
    if not 2 <= dilution <= MAX_DILUTION:
        raise InputError(f"the dilution must be 2 to {MAX_DILUTION:,}, not {dilution}")
    refuse_past(MAX_RUN_WELLS, len(run.pools) + retest.wells, "wells")
    rows: list[list[int]] = [[] for _ in run.samples.names]
    alone = retest.diluted if retest.pools else (*retest.neat, *retest.diluted)
    if retest.pools:
        for sample, its_pools in zip(retest.neat, pools_by_sample(retest.pools), strict=True):
            rows[sample] += its_pools
    for nth, sample in enumerate(alone):
        start = retest.wells - retest.repeats * (len(alone) - nth)
        rows[sample] += range(start, start + retest.repeats)
    refuse_past(MAX_RUN_TRANSFERS, int(run.design.pool_sizes.sum()) + sum(map(len, rows)), "transfers")
    design = Design(rows, retest.wells, spiked=retest.pools.spiked if retest.pools else ())
    pools = later_pools(filling(free_wells(run.assay), retest.wells), run.pools.shape, len(run.pools.plates))
    stage = replace(
        Stage.unread(design, pools, run.internal_control),
        number=len(run.stages),
        dilutions=dict.fromkeys(range(retest.neat_wells, retest.wells), dilution),
    )
    longer = with_controls(replace(run, stages=(*run.stages, stage)))
    if taken := set(longer.pools.names[len(run.pools) :]).intersection(run.pools.names):
        raise InputError(f"the follow-up needs the name {min(taken)}, which one of the design's pools has")
    return longer.with_stage(simulated_stage(longer.latest, run.planted)) if run.planted else longer


def describe_retest(run: Run, retest: Retest, dilution: int) -> list[str]:
    each = "a well each" if retest.repeats == 1 else f"{retest.repeats} wells each, to outvote wrong wells"
    lines = [f"{capitalised(retest.title)} takes {counted(retest.wells, 'well')}."]
    if retest.neat:
        how = f"In {counted(retest.neat_wells, 'pool')}" if retest.pools else f"Undiluted, {each}"
        lines.append(f"{how}: {name_samples(run, retest.neat)}.")
    if retest.diluted:
        lines.append(f"Diluted 1:{dilution}, {each}: {name_samples(run, retest.diluted)}.")
        first = run.first.design
        sizes = [int(first.pool_sizes[pool]) for sample in retest.diluted for pool in first.pools_of(sample)]
        if dilution < max(sizes, default=0):
            lines.append(
                f"The pools that were inhibited held up to {max(sizes)} samples, so 1:{dilution} is "
                "a stronger dose than in them. Dilute further, unless your pools are "
                "concentrated before the assay."
            )
    return lines
