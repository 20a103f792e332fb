"""The ways to test a waiting sample again, and which of them costs least.

Costs are counted in wells that hold one sample. A way is a number of wells and the samples in each. It is
judged as if the sample's pools held others just like it, by what each number of negative wells would leave.
"""

from itertools import pairwise
from math import comb
from typing import NamedTuple

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.screening._beliefs import Model
from gti_app.model.screening._plates import NEGATIVE, POSITIVE, Flags, Floats
from gti_app.model.screening.costs import Work
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.settings import Settings

_LARGEST_LAST_POOL = 8  # one that lights leaves all its samples undetermined
_SIZES = (2, 3, 4, 6, 8, 11, 16, 23, 32, 48, 64, 96, 128)
_MOST_POOLS, _MOST_OWN_WELLS = 3, 6


class Retests(NamedTuple):
    """One entry for each sample."""

    wells: Indices
    sizes: Indices
    costs: Floats  # of these wells and of those that may follow
    unsettled: Floats  # the chance that these wells are not enough
    lost: Floats  # the chance that a positive or an inhibitor is cleared all the same
    mistaken: Floats  # the chance that a negative is called positive

    def followed_by(self, more: "Retests") -> "Retests":
        return Retests._make(np.concatenate(columns) for columns in zip(self, more, strict=True))

    def at(self, samples: Indices) -> "Retests":
        return Retests._make(column[samples] for column in self)


class _Sequel(NamedTuple):
    """What follows each outcome of a way."""

    clears: Flags
    cost: Floats | float  # of a sample that goes on
    lost: Floats | float  # the chance that a positive which goes on is cleared later


class Ways:
    """For samples with these chances, when so many rounds are left. Arrays are outcome (or way) by sample."""

    def __init__(
        self, positive: Floats, inhibitor: Floats, settings: Settings, model: Model, largest: int, left: int
    ) -> None:
        self._is_last, self._well = left == 1, Work(1, 0, 0, 0, 0).in_wells(settings)
        self._last_size = min(largest, _LARGEST_LAST_POOL)
        sizes = sorted({1, *(min(size, self._last_size if self._is_last else largest) for size in _SIZES)})
        ways = [
            (wells, size)
            for wells in range(1, _MOST_OWN_WELLS + 1)
            for size in (sizes if wells <= _MOST_POOLS else [1])
        ]
        self._wells, self._sizes = np.array(ways).T
        outcomes = [
            (wells, sizes.index(size), dark, comb(wells, dark))
            for dark in range(_MOST_OWN_WELLS + 1)
            for wells, size in ways
            if wells >= dark
        ]
        wells, of_size, dark, orders = np.array(outcomes).T
        self._ends = np.cumsum(np.bincount(dark)).tolist()
        self._has_negative, self._may_confirm = dark[:, None] > 0, ((of_size == 0) & (dark < wells))[:, None]

        # With a control, an inhibitor shows as a positive does. Without, it hides the positives beside it.
        self._positive, self._shown = positive, inhibitor * model.internal_control
        self._hiding, self._missed = inhibitor - self._shown, model.confusion[POSITIVE, NEGATIVE]
        self._showing = showing = np.clip(positive + self._shown, 1e-30, 1 - 1e-9)
        right, mates = min(model.confusion[NEGATIVE, NEGATIVE], 1 - 1e-9), np.array(sizes)[:, None] - 1
        audible, all_clear = (1 - self._hiding) ** mates, (1 - showing) ** mates
        if_showing = audible * self._missed + (1 - audible) * right
        if_clear = if_showing + audible * all_clear * (right - self._missed)
        self._if_showing, self._if_clear = (
            orders[:, None] * _powers(negative)[dark, of_size] * _powers(1 - negative)[wells - dark, of_size]
            for negative in (if_showing, if_clear)
        )
        self._lit_share = model.confusion[NEGATIVE, POSITIVE] / (1 - right)  # the other wrong wells read x
        self._chances = showing * self._if_showing + (1 - showing) * self._if_clear
        self._after = showing * self._if_showing / np.maximum(self._chances, 1e-300)

    def cheapest(self, policy: Policy) -> Retests:
        inhibitor_risk = self._shown / policy.retest_inhibitor
        risk = self._positive / policy.retest_positive + inhibitor_risk
        sequel = self._the_end(policy) if self._is_last else self._last_round(policy, risk)
        cleared = sequel.clears & self._has_negative
        confirmed = self._may_confirm & (self._after >= 1 - policy.doubt)
        goes_on = ~(cleared | confirmed)
        unsettled = self._chances * goes_on
        costs = self._by_way(unsettled * sequel.cost)
        costs += (self._wells * (self._well / self._sizes + 1 - self._well))[:, None]
        lost = self._by_way(self._if_showing * (cleared + goes_on * sequel.lost))
        unnamed = self._is_last * (self._sizes > 1)[:, None] * inhibitor_risk / 2
        best = (costs + lost * risk + unnamed).argmin(axis=0)
        chosen = best, np.arange(len(best))
        return Retests(
            self._wells[best],
            self._sizes[best],
            costs[chosen],
            self._by_way(unsettled)[chosen],
            lost[chosen],
            self._by_way(self._if_clear * confirmed)[chosen] * self._lit_share,
        )

    def _the_end(self, policy: Policy) -> _Sequel:
        last_risk = self._positive / policy.clear_positive + self._shown / policy.clear_inhibitor
        return _Sequel(self._after < self._showing / last_risk, policy.open_cost, 0.0)

    def _last_round(self, policy: Policy, risk: Floats) -> _Sequel:
        """One more pool, of the size at which a further mate saves as much as it may light or silence."""
        at_stake, if_lit = self._after * (risk / self._showing), self._after * policy.open_cost
        of_a_mate = np.maximum(if_lit + at_stake * self._hiding, 1e-30)
        size = np.sqrt(np.clip(self._well / of_a_mate, 1, self._last_size**2))
        cost = np.minimum(self._well / size + (size - 1) * if_lit + (1 - self._well), 1)
        lost = self._missed + (size - 1) * self._hiding
        # A likelier sample takes several negative wells to clear. One that is likely is never cleared.
        is_unlikely = self._after < 0.5
        odds_at_stake = at_stake * is_unlikely / (1 - self._after * is_unlikely)
        powers = self._missed ** np.arange(_MOST_OWN_WELLS)
        repeats = np.zeros(at_stake.shape, np.int8)
        for power in powers[1:]:
            repeats += odds_at_stake > 1 / power
        cost += repeats
        lost *= powers.take(repeats) * is_unlikely
        return _Sequel(at_stake * (1 - lost) < cost, cost, lost)

    def _by_way(self, of_outcomes: Floats) -> Floats:
        """Outcomes go by their number of negative wells, which only the last so many ways can reach."""
        totals = of_outcomes[: self._ends[0]].copy()
        for start, end in pairwise(self._ends):
            totals[start - end :] += of_outcomes[start:end]
        return totals


def _powers(bases: Floats) -> Floats:
    """From the power of 0 to that of the most wells."""
    powers = np.ones((_MOST_OWN_WELLS + 1, *bases.shape))
    for lower, higher in pairwise(powers):
        np.multiply(lower, bases, out=higher)
    return powers
