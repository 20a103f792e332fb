"""Makes the next stage: a screening's next round, a repeat, or wells for samples that are to be retested."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from gti_app._errors import InputError
from gti_app._limits import MAX_RUN_TRANSFERS, MAX_RUN_WELLS, refuse_past
from gti_app.bench.planning.arrangement import filling, free_wells, with_controls
from gti_app.bench.planning.practice import simulated_stage
from gti_app.bench.run.bench_work import DEFAULT_DILUTION, MAX_DILUTION, Portion
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.plates import Place
from gti_app.bench.run.replicates import repeated
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage, later_pools
from gti_app.bench.words import capitalised, counted, name_samples
from gti_app.model import Call, Design, Result
from gti_app.model.assembly import from_transfers, pools_in_order


class RetestWell(NamedTuple):
    samples: tuple[int, ...]
    dilution: int = 1


@dataclass(frozen=True)
class Retest:
    wells: tuple[RetestWell, ...]  # the undiluted ones first
    spiked: tuple[int, ...] = ()

    @classmethod
    def of(cls, stage: Stage) -> Self:
        wells = (
            RetestWell(tuple(stage.design.samples_in(pool).tolist()), stage.dilutions.get(pool, 1))
            for pool, *_ in stage.replicate_groups
        )
        return cls(tuple(wells), stage.pooling.spiked)

    @classmethod
    def alone(cls, samples: Iterable[tuple[int, int]], wells_each: int) -> Self:
        """Of samples, each with its dilution."""
        return cls(tuple(RetestWell((sample,), fold) for sample, fold in samples for _ in range(wells_each)))

    @property
    def neat(self) -> list[int]:
        return list(dict.fromkeys(each for well in self.wells if well.dilution == 1 for each in well.samples))

    @property
    def diluted(self) -> dict[int, int]:
        """The samples, each with its dilution."""
        return {each: well.dilution for well in self.wells if well.dilution > 1 for each in well.samples}

    @property
    def neat_wells(self) -> int:
        return sum(well.dilution == 1 for well in self.wells)

    @property
    def is_pooled(self) -> bool:
        return any(len(well.samples) > 1 for well in self.wells)

    @property
    def dilution(self) -> int:
        """The highest."""
        return max(self.diluted.values(), default=DEFAULT_DILUTION)

    def diluted_by(self, dilution: int) -> Self:
        _check_dilution(dilution)
        wells = (well._replace(dilution=dilution) if well.dilution > 1 else well for well in self.wells)
        return replace(self, wells=tuple(wells))


def retest_for(run: Run, calls: Calls) -> Retest:
    """What the basis asks for."""
    refuse_if_unready(run)
    # A panel takes every well that any of its targets asks for, and reads each for all of them.
    wells = Counter[RetestWell]()
    for name, own in calls.targets.items():
        if own.retest or own.held:
            wells |= Counter(run.basis.retest(run.by_target[name], own).wells)
    if wells:
        return Retest(tuple(sorted(wells.elements(), key=lambda well: well.dilution > 1)))
    return run.basis.retest(run, calls)


def retest_of(run: Run, samples: Iterable[int], dilution: int | None = None) -> Retest:
    """What the user asks for, whatever the calls."""
    if dilution is not None:
        _check_dilution(dilution)
    chosen = sorted(set(samples))
    if gone := [sample for sample in chosen if sample in run.withdrawn]:
        raise InputError(f"{name_samples(run, gone)} cannot be retested while withdrawn")
    if not chosen:
        raise InputError("name the samples to retest")
    return Retest.alone(((sample, dilution or 1) for sample in chosen), run.basis.wells_alone)


def refuse_if_unready(run: Run) -> None:
    if invalid := run.invalid_stages:
        raise InputError(
            f"a control of {run.name_of(invalid[0])} failed; repeat the plate, or accept it with a reason"
        )
    if not run.latest.has_results:
        raise InputError(f"there are no results of {run.name_of(run.latest)} yet, and a follow-up needs them")


def unsettled_inhibitors(calls: Calls) -> list[int]:
    """Those that no diluted well has yet read + or - for with certainty."""
    return [
        sample
        for sample in calls.samples_called(Call.INHIBITOR)
        if sample in calls.held
        or sample not in calls.diluted
        or calls.diluted[sample].result is not Result.NEGATIVE
    ]


def with_next_round(run: Run, calls: Calls) -> Run:
    return with_follow_up(run, retest_for(run, calls))


def with_follow_up(run: Run, retest: Retest) -> Run:
    count = len(retest.wells)
    pools = np.repeat(np.arange(count), [len(well.samples) for well in retest.wells])
    samples = np.array([sample for well in retest.wells for sample in well.samples], np.intp)
    design = from_transfers(samples, pools, len(run.samples), count, retest.spiked)
    times = run.assay.replicates
    folds = (well.dilution for well in retest.wells for _ in range(times))
    dilutions = {well: fold for well, fold in enumerate(folds) if fold > 1}
    places = filling(free_wells(run.assay), count * times, times)
    return _with_stage_added(run, repeated(design, times), places, dilutions=dilutions)


def with_repeat(run: Run) -> Run:
    """The plates that failed again, well for well, or else all of the latest stage. Both tries stay."""
    stage = next(iter(run.invalid_stages), run.latest)
    if not stage.has_results:
        raise InputError(f"there are no results of {run.name_of(stage)} yet, so there is nothing to repeat")
    failed = stage.void_plates or set(range(len(stage.pools.plates)))
    for _ in range(stage.replicates - 1):  # a pool is repeated with all its replicates, wherever they are
        for wells in stage.replicate_groups:
            own = {stage.pools.places[well].plate for well in wells}
            failed |= own if own & failed else set()
    plates = sorted(failed)
    pools = [pool for pool, place in enumerate(stage.pools.places) if place.plate in plates]
    number = {pool: new for new, pool in enumerate(pools)}
    places = (stage.pools.places[pool] for pool in pools)
    return _with_stage_added(
        run,
        pools_in_order(stage.design, pools),
        [place._replace(plate=plates.index(place.plate)) for place in places],
        dilutions={number[pool]: fold for pool, fold in stage.dilutions.items() if pool in number},
        slips=frozenset(Portion(liquid, number[pool]) for liquid, pool in stage.slips if pool in number),
        repeats=(stage.number, tuple(plates)),
    )


def describe_retest(run: Run, retest: Retest) -> list[str]:
    title = run.basis.next_title(run, is_round=bool(retest.neat))
    times = run.assay.replicates
    replicated = f", as each of the following is made {times} times" if times > 1 else ""
    lines = [f"{capitalised(title)} takes {counted(len(retest.wells) * times, 'well')}{replicated}."]
    repeats = run.basis.wells_alone
    each = "a well each" if repeats == 1 else f"{repeats} wells each, to outvote wrong wells"
    if neat := retest.neat:
        is_plain = not retest.is_pooled and retest.neat_wells == repeats * len(neat)
        how = f"Undiluted, {each}" if is_plain else f"In {counted(retest.neat_wells, 'well')}"
        lines.append(f"{how}: {name_samples(run, neat)}.")
    diluted, first = retest.diluted, run.first.design
    for dilution in sorted(set(diluted.values())):
        samples = [sample for sample in diluted if diluted[sample] == dilution]
        wells = sum(well.dilution == dilution for well in retest.wells)
        how = each if wells == repeats * len(samples) else f"in {counted(wells, 'well')}"
        lines.append(f"Diluted 1:{dilution}, {how}: {name_samples(run, samples)}.")
    too_strong = [
        (int(first.pool_sizes[pool]), dilution)
        for sample, dilution in diluted.items()
        for pool in first.pools_of(sample)
        if dilution < first.pool_sizes[pool]
        and run.results[pool] is not Result.POSITIVE
        and (run.results[pool] is Result.INHIBITED or not run.internal_control)
    ]
    if too_strong:
        size, dilution = max(too_strong)
        lines.append(
            f"The pools that were inhibited held up to {size} samples, so 1:{dilution} is a "
            "stronger dose than "
            "in them. Dilute further, unless your pools are concentrated before the assay."
        )
    return lines


def _check_dilution(dilution: int) -> None:
    if not 2 <= dilution <= MAX_DILUTION:
        raise InputError(f"the dilution must be 2 to {MAX_DILUTION:,}, not {dilution}")


def _with_stage_added(run: Run, design: Design, places: Sequence[Place], **fields: Any) -> Run:
    refuse_past(MAX_RUN_WELLS, len(run.pools) + design.pool_count, "wells")
    refuse_past(MAX_RUN_TRANSFERS, int(run.design.pool_sizes.sum() + design.pool_sizes.sum()), "transfers")
    pools = later_pools(places, run.pools.shape, len(run.pools.plates))
    stage = replace(
        Stage.unread(design, pools, run.internal_control),
        number=len(run.stages),
        replicates=run.assay.replicates,
        separate_wells=run.assay.separate_wells,
        **fields,
    )
    longer = with_controls(replace(run, stages=(*run.stages, stage)))
    if taken := set(longer.pools.names[len(run.pools) :]).intersection(run.pools.names):
        raise InputError(f"the follow-up needs the name {min(taken)}, which one of the design's pools has")
    return longer.with_stage(simulated_stage(longer, longer.latest)) if run.planted else longer
