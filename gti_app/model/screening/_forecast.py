"""What the later rounds would cost and miss at any price of a miss, foreseen from a played first round."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.kinds.kind import Floats
from gti_app.model.screening._beliefs import weighed
from gti_app.model.screening._decisions import Decision, decide
from gti_app.model.screening._rehearsal import Rehearsal
from gti_app.model.screening._retests import cost_of_staying_open
from gti_app.model.screening._situation import DITHER
from gti_app.model.screening.policy import Policy

LOWEST_PRICE, HIGHEST_PRICE = 2.0, 1e7
_HALVINGS = 10
_FINE, _COARSE = 12, 2  # cells to a factor of e in a chance


class Foreseen(NamedTuple):
    miss_price: float
    cost: float
    missed: float  # of the target that misses most


class Forecast:
    def __init__(self, rehearsal: Rehearsal, policy: Policy) -> None:
        left, weights = rehearsal.settings.rounds - 1, rehearsal.batches.sample_weights
        decisions = [decide(each, policy, left, np.zeros(len(weights), bool)) for each in rehearsal.openings]
        self._targets = [_AlikeSamples(decision, weights, policy, left) for decision in decisions]
        # A sample that several targets keep open takes the wells of the one that asks for most.
        joint = np.zeros(len(weights), np.intp)
        for cells in self._targets:
            ones, joint = _alike(joint * len(weights) + cells.of_sample)
        self._counts, self._cells = (
            np.bincount(joint, weights),
            [each.of_sample[ones] for each in self._targets],
        )
        self._first_cost = rehearsal.first_work.in_wells(rehearsal.settings)
        self._diluted_out = rehearsal.diluted_out

    def at(self, miss_price: float) -> Foreseen:
        works, shares = zip(*(cells.at(miss_price) for cells in self._targets), strict=True)
        work = np.maximum.reduce([work[cells] for work, cells in zip(works, self._cells, strict=True)])
        missed = self._diluted_out + (1 - self._diluted_out) * max(shares)
        return Foreseen(miss_price, self._first_cost + float(self._counts @ work), missed)

    def within(self, missed: float) -> Foreseen:
        """At the lowest price that misses no more, or else at the highest."""
        low, high = LOWEST_PRICE, self.at(HIGHEST_PRICE)
        for _ in range(_HALVINGS if high.missed <= missed else 0):
            middle = self.at(sqrt(low * high.miss_price))
            low, high = (low, middle) if middle.missed <= missed else (middle.miss_price, high)
        return high


class _AlikeSamples:
    """Samples with nearly the same chances for a target share a cell, for which one of them stands."""

    def __init__(self, decision: Decision, weights: Floats, policy: Policy, rounds_left: int) -> None:
        opening, beliefs, kind = (
            decision.situation,
            decision.situation.beliefs,
            decision.situation.beliefs.kind,
        )
        keys = np.zeros(len(weights), np.intp)
        for flags in (
            opening.is_held,
            opening.holds.largest_retest == 1,
            decision.inhibitor,
            decision.waiting,
        ):
            keys = 2 * keys + flags
        for chances, least, fineness in (
            (beliefs.visible, 1e-9, _FINE),
            (weighed(beliefs.target.samples, kind.visible * opening.ways.dark[:, -1]), 1e-5, _FINE),
            (1 - beliefs.positive, 1e-2, _COARSE),
            (beliefs.inhibitor * opening.settings.internal_control, 1e-2, _COARSE),
            (opening.reopening, 1e-2, _COARSE),
        ):
            keys = 256 * keys - (fineness * np.log(np.maximum(chances, least, dtype=np.float32))).astype(
                np.intp
            )
        ones, self.of_sample = _alike(keys)

        self._visible, self._is_waiting = beliefs.visible[ones] + 1e-300, decision.waiting[ones]
        # A cell's own sum keeps the total free of the luck of who stands for it.
        at_stake = np.bincount(self.of_sample, weights * beliefs.visible) * self._is_waiting
        self._shares = at_stake / self._visible / (opening.batch_size * kind.prior @ kind.visible)
        self._is_free, self._open_cost = ~opening.is_held[ones], cost_of_staying_open(policy, rounds_left)
        self._reopening = opening.reopening[ones] * self._open_cost * (rounds_left > 0)
        self._other_stakes = policy.inhibitor_price * opening.spoiler[ones] + self._reopening
        self._prospects = opening.prospects(ones, policy.doubt) if rounds_left else None
        self._miss_weight = opening.settings.miss_weight
        self._if_left_open = np.where(decision.inhibitor[ones], 1, policy.open_cost)

    def at(self, miss_price: float) -> tuple[Floats, float]:
        """The work for a sample of each cell, and the share missed."""
        miss_price *= self._miss_weight
        work, lost = self._if_left_open, np.zeros(len(self._visible))
        if self._prospects:
            _, work, lost = self._prospects.cheapest(miss_price, self._open_cost)
        leeway = (work + miss_price * lost) / (miss_price * self._visible + self._other_stakes + 1e-30) - 1
        cleared = self._is_free * np.clip(0.5 + leeway / (2 * DITHER), 0, 1)  # a share of the cell
        missed = float(self._shares @ (lost + cleared * (self._visible - lost)))
        return self._is_waiting * (work + cleared * (self._reopening - work)), missed


def _alike(keys: Indices) -> tuple[Indices, Indices]:
    """One sample for each key, and the number of each sample's key."""
    numbers = np.unique(keys, return_inverse=True)[1]
    ones = np.empty(numbers.max() + 1, np.intp)
    ones[numbers] = np.arange(len(keys))
    return ones, numbers
