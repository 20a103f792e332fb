"""The calls by rates for any design and its readings so far, and the wells of the next round."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np

from gti_app._errors import InputError
from gti_app.model.calls import Call
from gti_app.model.design import Design, transfers
from gti_app.model.kinds.kind import UNREAD, Flags, Floats
from gti_app.model.progress import Progress
from gti_app.model.screening._beliefs import Beliefs
from gti_app.model.screening._clearing import clear
from gti_app.model.screening._decisions import Decision, decide
from gti_app.model.screening._graph import Graph, Round
from gti_app.model.screening._learning import RateName, counts, unexplained
from gti_app.model.screening._next_round import next_round
from gti_app.model.screening._safety_rules import LIKELY
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.readings import WellReading, as_arrays, by_target
from gti_app.model.screening.settings import Settings
from gti_app.model.simulation.intervals import Estimate, estimate_share

_SURPRISE_TO_WARN = 4.0  # about one batch in 300 at the right rates
_CALLS = Call.INHIBITOR_AND_POSITIVE, Call.POSITIVE, Call.INHIBITOR, Call.NEGATIVE, Call.UNDETERMINED
_THINGS = {"prevalence": "positives", "inhibitor_rate": "inhibitors", "error_rate": "wrong wells"}


class Disagreement(NamedTuple):
    rate: RateName
    assumed: float
    seen: float
    target: str = ""

    def __str__(self) -> str:
        of_target = f" for {self.target}" if self.target else ""
        outcome = (
            "The calls allow for that, at the cost of more retests."
            if self.seen > self.assumed
            else "A plan at the lower rate would take fewer wells."
        )
        return (
            f"The results suggest about {100 * self.seen:.2g}% {_THINGS[self.rate]}{of_target}, "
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

    targets: tuple[tuple[str, "Judgement"], ...] = ()  # of a panel, by name

    def samples_called(self, *calls: Call) -> list[int]:
        return [sample for sample, call in enumerate(self.calls) if call in calls]

    @cached_property
    def prevalence(self) -> Estimate:
        return share_among(self.positive)

    @cached_property
    def inhibitor_share(self) -> Estimate | None:
        """Only an internal control shows it."""
        return share_among(self.inhibitor) if self.internal_control else None

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self.disagreements))


def judge(
    design: Design,
    readings: Sequence[WellReading] | Mapping[str, Sequence[WellReading]],
    round_starts: Sequence[int],
    settings: Settings,
    policy: Policy,
    progress: Progress | None = None,
    *,
    withdrawn: Collection[int] = (),
) -> Judgement:
    """`design` holds the pools of every round so far, and `round_starts` the first pool of each.

    Where the settings name targets, `readings` go by those names.
    """
    settings.check_sample_count(design.sample_count)
    progress, is_withdrawn = progress or Progress(), _flags(withdrawn, design.sample_count)
    cleared = [
        clear(_versions(design, its_readings, round_starts, own), own, policy, is_withdrawn, progress)
        for its_readings, own in zip(by_target(readings, settings), settings.by_target, strict=True)
    ]
    graphs = [situation.graph for situation, _ in cleared]
    done = max(int(graph.rounds[graph.wells.results != UNREAD].max(initial=-1)) + 1 for graph in graphs)
    left = max(settings.rounds - done, 0)
    decisions = [decide(situation, policy, left, flags) for situation, flags in cleared]
    following = next_round(decisions, policy, left)
    judged = [_judgement(decision, left, following) for decision in decisions]
    if not settings.targets:
        return judged[0]
    return _of_panel(dict(zip((target.name for target in settings.targets), judged, strict=True)))


def _judgement(decision: Decision, rounds_left: int, following: Round) -> Judgement:
    situation, cleared, positive, inhibitor, _ = decision
    graph, beliefs, settings = situation.graph, situation.beliefs, situation.settings
    calls = np.select([positive & inhibitor, positive, inhibitor, cleared], range(4), 4)
    return Judgement(
        calls=tuple(_CALLS[call] for call in calls.tolist()),
        positive=tuple(beliefs.positive.clip(0, 1).tolist()),
        inhibitor=tuple(beliefs.inhibitor.clip(0, 1).tolist()),
        retest=_likeliest_first(~(cleared | positive | situation.withdrawn), beliefs.positive),
        settled=tuple(np.flatnonzero(cleared & inhibitor).tolist()),
        suspect_wells=tuple(np.flatnonzero(unexplained(graph, beliefs) > LIKELY).tolist()),
        rounds_left=rounds_left,
        next_pools=_members(following),
        next_dilutions=tuple(map(round, following.dilutions.tolist())),
        internal_control=settings.internal_control,
        disagreements=_disagreements(graph, beliefs, settings),
        one_copy_ct=settings.pcr.one_copy_ct_taken if settings.pcr else None,
        control_ct=settings.pcr.control_ct if settings.pcr else None,
    )


def _of_panel(targets: Mapping[str, Judgement]) -> Judgement:
    """Positive for any target, and negative only for all."""
    judged = list(targets.values())
    precedence = Call.INHIBITOR_AND_POSITIVE, Call.POSITIVE, Call.UNDETERMINED, Call.INHIBITOR, Call.NEGATIVE
    calls = tuple(
        min(own, key=precedence.index) for own in zip(*(each.calls for each in judged), strict=True)
    )
    positive = 1 - np.prod([1 - np.array(each.positive) for each in judged], axis=0)
    is_open = _flags([sample for each in judged for sample in each.retest], len(calls))
    settled = {sample for each in judged for sample in each.settled}
    return replace(
        judged[0],
        calls=calls,
        positive=tuple(positive.tolist()),
        inhibitor=tuple(np.max([each.inhibitor for each in judged], axis=0).tolist()),
        retest=_likeliest_first(is_open, positive),
        settled=tuple(
            each for each in sorted(settled) if calls[each] is Call.INHIBITOR and not is_open[each]
        ),
        suspect_wells=tuple(sorted({well for each in judged for well in each.suspect_wells})),
        disagreements=tuple(
            found._replace(target=name) for name, each in targets.items() for found in each.disagreements
        ),
        targets=tuple(targets.items()),
    )


def _likeliest_first(flags: Flags, chances: Floats) -> tuple[int, ...]:
    samples = np.flatnonzero(flags)
    return tuple(samples[np.argsort(-chances[samples].round(4), kind="stable")].tolist())


def _versions(
    design: Design, readings: Sequence[WellReading], round_starts: Sequence[int], settings: Settings
) -> list[Graph]:
    """The wells as they read, and if any is void, again with those unread."""
    graphs = [_graph(design, readings, round_starts, settings)]
    if any(reading.is_void for reading in readings):
        unread = [WellReading(dilution=each.dilution) if each.is_void else each for each in readings]
        graphs.append(_graph(design, unread, round_starts, settings))
    return graphs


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
        if settings.pcr and name == "error_rate" and count.seen < assumed * count.among:
            continue  # a drop-out shows only in a well that held a positive

        if count.surprise(assumed) > _SURPRISE_TO_WARN if assumed else count.seen > LIKELY:
            found.append(Disagreement(name, assumed, count.seen / count.among))
    return tuple(found)
