"""The calls by rates for any design and its results so far, and the pools of the next round."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import sqrt
from typing import Literal, NamedTuple

import numpy as np

from gti_app._errors import InputError
from gti_app.model.assembly import spike_flags
from gti_app.model.calls import Call
from gti_app.model.decoding.decoder import checked_results
from gti_app.model.design import Design, Indices, transfers
from gti_app.model.progress import Progress
from gti_app.model.results import Result
from gti_app.model.screening._beliefs import Beliefs, Model, believe
from gti_app.model.screening._later_rounds import later_round
from gti_app.model.screening._plates import INHIBITED, UNREAD, Plates
from gti_app.model.screening._retests import Retests
from gti_app.model.screening._rules import WAITING, Rules
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.settings import Settings
from gti_app.model.simulation.intervals import Estimate, estimate_share

_READS = {Result.NEGATIVE: 0, Result.POSITIVE: 1, Result.INHIBITED: 2, Result.UNREAD: 3}
_CALLS = (Call.NEGATIVE, Call.POSITIVE, Call.INHIBITOR, Call.UNDETERMINED)
_SURPRISE_TO_WARN = 4.0  # about one batch in 300 at the right rates
_THINGS = {"prevalence": "positives", "inhibitor_rate": "inhibitors", "error_rate": "wrong wells"}


class Disagreement(NamedTuple):
    rate: Literal["prevalence", "inhibitor_rate", "error_rate"]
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
    suspect_wells: tuple[int, ...]
    retest: tuple[int, ...]
    positive: tuple[float, ...]  # each sample's chance
    inhibitor: tuple[float, ...]
    rounds_left: int
    next_pools: tuple[tuple[int, ...], ...]  # with no round left, a well for each undetermined sample
    disagreements: tuple[Disagreement, ...]


def judge(
    design: Design,
    results: Sequence[Result | str],
    round_starts: Sequence[int],
    settings: Settings,
    policy: Policy,
    progress: Progress | None = None,
) -> Judgement:
    """`design` holds the pools of every round so far, and `round_starts` the first pool of each."""
    reads = np.array([_READS[read] for read in checked_results(design, results, settings.internal_control)])
    ends = [*round_starts, design.pool_count]
    if ends[0] != 0 or any(start >= end for start, end in pairwise(ends)):
        raise InputError(f"the rounds must begin at pool 0 and each hold a pool, but begin at {round_starts}")
    done = sum(bool((reads[start:] != UNREAD).any()) for start in round_starts)
    left = max(settings.rounds - done, 0)

    samples, model = design.sample_count, Model.of(settings, design.sample_count)
    rounds = np.repeat(np.arange(len(round_starts)), np.diff(ends))
    plates = Plates(1, samples, *transfers(design), np.zeros_like(reads), reads, spike_flags(design), rounds)
    first_largest = int(design.pool_sizes[: ends[1]].max())
    rules = Rules(settings, model, max(min(first_largest, settings.max_pool_size), 1))
    progress = progress or Progress()
    beliefs = believe(plates, model, progress)
    verdicts, retests = rules.verdicts(rules.standing(plates, beliefs), beliefs, policy, left)
    suspects = np.flatnonzero(beliefs.wrong > 0.5)
    return Judgement(
        calls=tuple(_CALLS[verdict] for verdict in verdicts.tolist()),
        suspect_wells=tuple(suspects.tolist()),
        retest=tuple(np.flatnonzero(verdicts >= INHIBITED).tolist()),
        positive=tuple(beliefs.positive.tolist()),
        inhibitor=tuple(beliefs.inhibitor.tolist()),
        rounds_left=left,
        next_pools=_next_pools(
            plates, np.flatnonzero(verdicts == WAITING), retests, rules.largest_pool, progress
        ),
        disagreements=_disagreements(plates, beliefs, settings),
    )


def _next_pools(
    plates: Plates, waiting: Indices, retests: Retests | None, largest_pool: int, progress: Progress
) -> tuple[tuple[int, ...], ...]:
    if retests is None or not len(waiting):
        return tuple((sample,) for sample in waiting.tolist())
    pools = later_round(plates, waiting, retests, largest_pool, progress)
    members = pools.samples[np.lexsort((pools.samples, pools.pools))].tolist()
    ends = np.cumsum(np.bincount(pools.pools)).tolist()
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


def _disagreements(plates: Plates, beliefs: Beliefs, settings: Settings) -> tuple[Disagreement, ...]:
    rates, wells = settings.rates, max(int((plates.reads != UNREAD).sum()), 1)
    seen = (beliefs.seen[:, 0] / [plates.size, plates.size, wells]).tolist()
    candidates = (
        Disagreement("prevalence", rates.prevalence, seen[0]),
        Disagreement("inhibitor_rate", rates.inhibitor_rate, seen[1]),
        Disagreement("error_rate", rates.error_rate, seen[2]),
    )
    return tuple(
        candidate
        for candidate, surprise, count in zip(
            candidates, beliefs.surprise[:, 0], beliefs.seen[:, 0], strict=True
        )
        if surprise > _SURPRISE_TO_WARN or (candidate.assumed == 0 and count > 0.5 and surprise > 1)
    )
