"""The rules that no basis overrides, applied to every run's calls on their way out.

A screening's plan keeps them by itself, and pays for them in its figures. Here they also reach calls within
bounds, and the calls that an earlier release saved.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from gti_app.bench.run.calls import CLEARED_CALLS, Calls
from gti_app.bench.run.stage import Stage
from gti_app.model import Call, Design
from gti_app.model.assembly import pools_in_order, spike_flags
from gti_app.model.design import transfers
from gti_app.model.kinds.kind import Flags
from gti_app.model.screening.readings import WellReading


class CountedWells(NamedTuple):
    """The wells that calls rest on, round by round. A repeat stands in the round of the plate that failed."""

    pools: tuple[int, ...]  # as the run counts them
    design: Design
    readings: tuple[WellReading, ...]
    rounds: tuple[int, ...]  # of each well; here every stage but a repeat is a round

    @classmethod
    def of(cls, stages: Sequence[Stage], design: Design) -> Self:
        repeated = {
            (stage.repeats[0], plate) for stage in stages if stage.repeats for plate in stage.repeats[1]
        }
        round_of: list[int] = []
        wells, start = [], 0
        for stage in stages:
            round_of.append(round_of[stage.repeats[0]] if stage.repeats else max(round_of, default=-1) + 1)
            for replicates, (pool, reading) in zip(
                stage.replicate_groups, stage.pool_readings.items(), strict=True
            ):
                if reading.result == "-" and not all(stage.results[well] for well in replicates):
                    reading = reading._replace(result="")  # the lost well may have been the one with signal
                plate = stage.pools.places[pool].plate
                says_something = (reading.result or reading.had_signal) and not reading.is_void
                if (stage.number, plate) not in repeated or says_something:
                    wells.append((round_of[-1], start + pool, reading))
            start += len(stage.pools)
        rounds, pools, readings = zip(*sorted(wells, key=lambda well: well[:2]), strict=True)
        return cls(pools, pools_in_order(design, pools), readings, rounds)

    @classmethod
    def of_any(cls, targets: Sequence[Self], design: Design) -> Self:
        """The wells that count for any target of a panel. Their readings are each target's own affair."""
        if len({own.pools for own in targets}) < 2:
            return targets[0]
        wells = sorted({well for own in targets for well in zip(own.rounds, own.pools, strict=True)})
        rounds, pools = zip(*wells, strict=True)
        return cls(pools, pools_in_order(design, pools), (WellReading(),) * len(pools), rounds)

    @property
    def round_starts(self) -> list[int]:
        return [self.rounds.index(each) for each in sorted(set(self.rounds))]

    @property
    def void(self) -> list[int]:
        """The run's pools on failed plates that are neither accepted nor repeated."""
        return [pool for pool, reading in zip(self.pools, self.readings, strict=True) if reading.is_void]


def enforced(calls: Calls, wells: CountedWells, withdrawn: Collection[int]) -> Calls:
    """Saved calls stay as they are, and only name the samples that the rules would hold."""
    is_open = np.array([call not in CLEARED_CALLS for call in calls.by_sample])
    is_open[calls.settled_inhibitors] = False
    is_cause = is_open.copy()
    is_cause[list(withdrawn)] = False
    held = np.flatnonzero(_held(wells, is_cause, is_proved=calls.proof is not None) & ~is_open).tolist()
    if calls.is_saved:
        return replace(calls, held=tuple(held))
    by_sample = list(calls.by_sample)
    for sample in (*withdrawn, *(sample for sample in held if calls[sample] in CLEARED_CALLS)):
        by_sample[sample] = Call.UNDETERMINED
    retest = tuple(sample for sample in dict.fromkeys([*calls.retest, *held]) if sample not in withdrawn)
    return replace(calls, by_sample=tuple(by_sample), retest=retest, held=tuple(held))


def _held(wells: CountedWells, is_cause: Flags, is_proved: bool) -> Flags:
    """Within bounds a wrong well is proved, so there only a retest's own well holds its sample."""
    design, rounds = wells.design, np.array(wells.rounds)
    (samples, pools), sizes, counts = transfers(design), design.pool_sizes, ~spike_flags(design)
    is_void = np.array([reading.is_void for reading in wells.readings])
    has_signal = counts & ~is_void & [each.had_signal or each.result == "+" for each in wells.readings]
    is_clean = counts & ~is_void & ~has_signal & [each.result == "-" for each in wells.readings]
    is_explained = np.bincount(pools, is_cause[samples], len(sizes)) > 0
    holds = has_signal & (sizes == 1) & (rounds > 0) if is_proved else is_void | (has_signal & ~is_explained)
    held = np.zeros(design.sample_count, bool)
    for pool in np.flatnonzero(holds).tolist():
        lifts = is_clean & (rounds > rounds[pool]) & (sizes < max(sizes[pool], 2))
        for sample in design.samples_in(pool).tolist():
            held[sample] |= not lifts[design.pools_of(sample)].any()
    return held
