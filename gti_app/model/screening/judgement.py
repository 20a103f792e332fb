"""The calls by rates for any design and its readings so far, and the wells of the next round."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np

from gti_app._errors import InputError
from gti_app.model.calls import Call
from gti_app.model.design import Design, transfers
from gti_app.model.kinds.kind import UNREAD, Flags
from gti_app.model.kinds.pcr_well import PcrWell
from gti_app.model.progress import Progress
from gti_app.model.screening._beliefs import Beliefs
from gti_app.model.screening._decisions import Situation
from gti_app.model.screening._graph import Graph, Round
from gti_app.model.screening._learning import RateName, believe_warily, counts, unexplained
from gti_app.model.screening._safety_rules import LIKELY, as_if_signal
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.readings import WellReading, as_arrays
from gti_app.model.screening.settings import Settings
from gti_app.model.simulation.intervals import Estimate, estimate_share

_SURPRISE_TO_WARN = 4.0  # about one batch in 300 at the right rates
_THINGS = {"prevalence": "positives", "inhibitor_rate": "inhibitors", "error_rate": "wrong wells"}


class Disagreement(NamedTuple):
    rate: RateName
    assumed: float
    seen: float

    def __str__(self) -> str:
        outcome = (
            "The calls allow for that, at the cost of more retests."
            if self.seen > self.assumed
            else "A plan at the lower rate would take fewer wells."
        )
        return (
            f"The results suggest about {100 * self.seen:.2g}% {_THINGS[self.rate]}, "
            f"where the plan assumed {100 * self.assumed:.3g}%. {outcome}"
        )


@dataclass(frozen=True, kw_only=True)
class Judgement:
    """Calls that are likely at the stated rates, and not proved."""

    calls: tuple[Call, ...]
    positive: tuple[float, ...]  # each sample's chance
    inhibitor: tuple[float, ...]
    retest: tuple[int, ...]  # the open samples, likeliest first; none is withdrawn
    settled: tuple[int, ...] = ()  # inhibitors that are negative when diluted: not detected
    suspect_wells: tuple[int, ...]  # whose reading their members do not explain
    rounds_left: int
    next_pools: tuple[tuple[int, ...], ...]  # with no round left, a well for each open sample
    next_dilutions: tuple[int, ...] = ()  # for each of those; 1 is neat
    internal_control: bool
    disagreements: tuple[Disagreement, ...]
    one_copy_ct: float | None = None  # as stated or fitted; None for yes-no wells
    control_ct: float | None = None  # likewise; None without any control's Ct

    def samples_called(self, *calls: Call) -> list[int]:
        return [sample for sample, call in enumerate(self.calls) if call in calls]

    @cached_property
    def prevalence(self) -> Estimate:
        return _share(self.positive)

    @cached_property
    def inhibitor_share(self) -> Estimate | None:
        """Only an internal control shows it."""
        return _share(self.inhibitor) if self.internal_control else None

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self.disagreements))


def judge(
    design: Design,
    readings: Sequence[WellReading],
    round_starts: Sequence[int],
    settings: Settings,
    policy: Policy,
    progress: Progress | None = None,
    *,
    withdrawn: Collection[int] = (),
) -> Judgement:
    """`design` holds the pools of every round so far, and `round_starts` the first pool of each."""
    progress, samples = progress or Progress(), design.sample_count
    graph, is_withdrawn = _graph(design, readings, round_starts, settings), _flags(withdrawn, samples)
    graphs = [graph]
    if any(reading.is_void for reading in readings):
        # A void plate says nothing, but may not clear a sample by its silence that it would have kept open.
        unread = [WellReading(dilution=each.dilution) if each.is_void else each for each in readings]
        graphs.append(graph := _graph(design, unread, round_starts, settings))

    cleared = ~is_withdrawn
    for version in graphs:
        fitted = _fitted(settings, version)
        free, supposed = _cleared(version, fitted, policy, is_withdrawn, progress)
        cleared &= free
    situation = supposed
    if (graph.wells.results == UNREAD).any():
        situation = replace(
            supposed, beliefs=believe_warily(graph, fitted, progress), cautious=supposed.beliefs
        )

    done = int(graph.rounds[graph.wells.results != UNREAD].max(initial=-1)) + 1
    left = max(settings.rounds - done, 0)
    decision, beliefs = situation.decide(policy, left, cleared), situation.beliefs
    calls = np.select(
        [decision.positive & decision.inhibitor, decision.positive, decision.inhibitor, cleared],
        range(4),
        4,
    )
    names = Call.INHIBITOR_AND_POSITIVE, Call.POSITIVE, Call.INHIBITOR, Call.NEGATIVE, Call.UNDETERMINED
    retest = np.flatnonzero(~(cleared | decision.positive | is_withdrawn))
    following = situation.next_round(decision, policy, left)
    return Judgement(
        calls=tuple(names[call] for call in calls.tolist()),
        positive=tuple(beliefs.positive.clip(0, 1).tolist()),
        inhibitor=tuple(beliefs.inhibitor.clip(0, 1).tolist()),
        retest=tuple(retest[np.argsort(-beliefs.positive[retest].round(4), kind="stable")].tolist()),
        settled=tuple(np.flatnonzero(cleared & decision.inhibitor).tolist()),
        suspect_wells=tuple(np.flatnonzero(unexplained(graph, beliefs) > LIKELY).tolist()),
        rounds_left=left,
        next_pools=_members(following),
        next_dilutions=tuple(map(round, following.dilutions.tolist())),
        internal_control=settings.internal_control,
        disagreements=_disagreements(graph, beliefs, settings),
        one_copy_ct=fitted.pcr.one_copy_ct_taken if fitted.pcr else None,
        control_ct=fitted.pcr.control_ct if fitted.pcr else None,
    )


def _graph(
    design: Design, readings: Sequence[WellReading], round_starts: Sequence[int], settings: Settings
) -> Graph:
    wells, ends = as_arrays(design, readings, settings.internal_control), [*round_starts, design.pool_count]
    if ends[0] != 0 or any(start >= end for start, end in pairwise(ends)):
        raise InputError(f"the rounds must begin at pool 0 and each hold a pool, but begin at {round_starts}")
    rounds = np.repeat(np.arange(len(round_starts)), np.diff(ends))
    return Graph(design.sample_count, *transfers(design), wells, rounds)


def _flags(samples: Collection[int], count: int) -> Flags:
    for sample in samples:
        if not 0 <= sample < count:
            raise InputError(f"sample {sample} is outside 0 to {count - 1}")
    return np.isin(np.arange(count), list(samples))


def _fitted(settings: Settings, graph: Graph) -> Settings:
    """With what only the plate can tell."""
    settings = settings.with_pools_up_to(int(graph.wells.sizes[graph.rounds == 0].max()))
    if not settings.pcr or settings.pcr.control_ct is not None:
        return settings
    usual = PcrWell(settings.pcr, settings.rates, settings.internal_control).usual_control_ct(graph.wells)
    return replace(settings, pcr=replace(settings.pcr, control_ct=usual))


def _cleared(
    graph: Graph, settings: Settings, policy: Policy, withdrawn: Flags, progress: Progress
) -> tuple[Flags, Situation]:
    """A sample that a round left out is held to the limits that had kept it waiting for that round."""

    def after(last_round: int) -> Situation:
        so_far = graph.until(last_round)
        beliefs = believe_warily(as_if_signal(so_far), settings, progress)
        return Situation(so_far, beliefs, settings, graph.sample_count, withdrawn)

    last = int(graph.rounds[-1])
    now = after(last)
    cleared = now.cleared(policy, max(settings.rounds - 1 - last, 0))
    for earlier in range(min(last, settings.rounds - 1)):
        left = settings.rounds - 1 - earlier
        doubtful = cleared & ~now.cleared(policy, left) & ~graph.members_of(graph.rounds > earlier)
        if doubtful.any():
            cleared &= ~doubtful | after(earlier).cleared(policy, left)
    return cleared, now


def _members(wells: Round) -> tuple[tuple[int, ...], ...]:
    members = wells.samples[np.lexsort((wells.samples, wells.pools))].tolist()
    ends = np.cumsum(np.bincount(wells.pools)).tolist()
    return tuple(tuple(members[start:end]) for start, end in pairwise([0, *ends]))


def share_among(chances: Sequence[float]) -> Estimate:
    """The exact interval for the count, widened by how unsure the count still is."""
    count, unsure, samples = (
        sum(chances),
        sqrt(sum(chance * (1 - chance) for chance in chances)),
        len(chances),
    )
    fewest, most = max(round(count - unsure), 0), min(round(count + unsure), samples)
    low, high = estimate_share(fewest, samples).low, estimate_share(most, samples).high
    return Estimate(count / samples, min(low, count / samples), max(high, count / samples))


def _disagreements(graph: Graph, beliefs: Beliefs, settings: Settings) -> tuple[Disagreement, ...]:
    found = []
    for name, count in counts(graph, beliefs).items():
        assumed = getattr(settings.rates, name)
        if count.surprise(assumed) > _SURPRISE_TO_WARN if assumed else count.seen > LIKELY:
            found.append(Disagreement(name, assumed, count.seen / count.among))
    return tuple(found)
