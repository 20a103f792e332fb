"""Sets the policy that keeps the promises most cheaply, from the chances that simulated samples reach.

Rules act on the chances that they believe. What they lose is counted in the chances that are true.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from math import ceil, exp, log, log2
from typing import NamedTuple

import numpy as np

from gti_app.model.screening._plates import POSITIVE, Floats, Pair
from gti_app.model.screening._retests import Ways
from gti_app.model.screening._rules import WAITING, Rules, Standing, cells_of, named
from gti_app.model.screening.policy import Policy

# Plans aim below what they promise, because a lab sees only a sample of batches.
_FALSE_POSITIVES = 0.055 / 384  # for each sample
_INHIBITORS_CLEARED = 0.02
PAST_THE_AIM = 1.15  # so many times the misses aimed for are tolerated
# However much the promises allow, no call is less sure than this.
_MOST_DOUBT, MOST_CLEARED, _MOST_CLEARED_INHIBITOR = 0.1, 0.05, 0.2
_DOUBT_ALONE = 0.02  # where nothing is pooled, a well that is so sure is not repeated
_LEAST = 1e-11
_PRECISION = 0.07
_STEP_UP, _FAR_LESS = 1.5, 0.9


class Forecast(NamedTuple):
    cost: float  # of the later rounds, in which an undetermined sample counts as one well
    undetermined: float
    missed: float
    inhibitors_cleared: float
    false_positives: float


class Tuning:
    """Samples that stand alike are taken as one, with their mean chances and their summed weight.

    Retests are taken to lose `unforeseen` times as many as their ways foretell.
    """

    def __init__(
        self, rules: Rules, standing: Standing, truth: Pair, weights: Floats, unforeseen: float = 1
    ) -> None:
        keys = cells_of(standing) * 4 + standing.confirmed * 2 + standing.clearable
        totals = np.bincount(keys, weights).astype(float)
        used = np.flatnonzero(totals)
        means = [np.bincount(keys, weights * chance)[used] / totals[used] for chance in standing[:2]]
        self._rules, self._weights = rules, totals[used]
        self._kinds = Standing(means[0], means[1], used & 2 > 0, used & 1 > 0)
        positives, inhibitors = (np.bincount(keys, weights * chance)[used] for chance in truth)
        self._of_positives = positives / max(positives.sum(), _LEAST)
        self._of_inhibitors = inhibitors / max(inhibitors.sum(), _LEAST)
        self._others = (self._weights - positives) / self._weights.sum()  # as a share of all samples
        self._left, self._unforeseen = rules.settings.rounds - 1, unforeseen

    def after_first_round(
        self, missed: float, open_cost: float, retest_positive: float | None, for_inhibitors: float
    ) -> Policy:
        """All but `missed` are a trial's `Care`."""

        def policy(positive: float, inhibitor: float, doubt: float) -> Policy:
            return Policy(
                retest_positive=positive,
                retest_inhibitor=inhibitor,
                clear_positive=min(positive * open_cost, MOST_CLEARED),
                clear_inhibitor=min(inhibitor * open_cost, _MOST_CLEARED_INHIBITOR),
                doubt=doubt,
                open_cost=open_cost,
            )

        most, inhibitor = MOST_CLEARED / 2, _MOST_CLEARED_INHIBITOR / 2 / for_inhibitors
        if not self._left:
            return policy(most, inhibitor, _MOST_DOUBT)
        doubt = self._doubt(
            lambda at: self.forecast(policy(most, inhibitor, at)).false_positives, _MOST_DOUBT
        )
        if self._rules.model.internal_control:
            allowed = 0.8 * _INHIBITORS_CLEARED
            inhibitor = _largest(
                lambda at: self.forecast(policy(most, at, doubt)).inhibitors_cleared <= allowed, inhibitor
            )
        positive = retest_positive or _largest(
            lambda at: self.forecast(policy(at, inhibitor, doubt)).missed <= missed, most
        )
        return policy(positive, inhibitor, doubt)

    def eased(self, policy: Policy, missed: float) -> Policy:
        """Many samples may stand alike, so that it takes a retest of them all to save a very few."""
        positive = policy.retest_positive * _STEP_UP
        if positive >= MOST_CLEARED / 2:
            return policy
        clear = min(positive * policy.open_cost, MOST_CLEARED)
        eased = replace(policy, retest_positive=positive, clear_positive=clear)
        later = self.forecast(eased)
        is_safe = later.missed <= PAST_THE_AIM * missed
        return eased if is_safe and later.cost < _FAR_LESS * self.forecast(policy).cost else policy

    def forecast(self, policy: Policy) -> Forecast:
        """From the chances after the first round alone."""
        retests = self._ways.cheapest(policy)
        named_as = named(self._kinds, policy.doubt, self._left)
        is_open = named_as == WAITING
        waits = is_open & (self._rules.risk(self._kinds, policy, retests.costs, retests.lost) >= 1)
        lost = np.where(waits, self._unforeseen * retests.lost, is_open)
        undetermined = float(self._weights @ (retests.unsettled * waits)) if self._left == 1 else 0.0
        cost = float(self._weights @ (retests.costs * waits)) - (policy.open_cost - 1) * undetermined
        mistaken = float(self._others @ np.where(waits, retests.mistaken, named_as == POSITIVE))
        return Forecast(
            cost, undetermined, float(self._of_positives @ lost), float(self._of_inhibitors @ lost), mistaken
        )

    def after_last_round(self, policy: Policy, missed: float) -> Policy:
        """Sets the limits of the last calls, now that the chances which they act on are known."""
        kinds, doubts = self._kinds, 1 - self._kinds.positive

        def false_positives(doubt: float) -> float:
            return float(self._others @ (kinds.confirmed & (doubts <= doubt)))

        if false_positives(policy.doubt) > PAST_THE_AIM * _FALSE_POSITIVES:
            policy = replace(policy, doubt=self._doubt(false_positives, policy.doubt))

        def cleared(shares: Floats, **limit: float) -> float:
            return float(shares @ (self._rules.last_risk(kinds, replace(policy, **limit)) < 1))

        if self._rules.model.internal_control:
            limit = _largest(
                lambda at: cleared(self._of_inhibitors, clear_inhibitor=at) <= _INHIBITORS_CLEARED,
                _MOST_CLEARED_INHIBITOR,
            )
            policy = replace(policy, clear_inhibitor=limit)
        limit = _largest(lambda at: cleared(self._of_positives, clear_positive=at) <= missed, MOST_CLEARED)
        for kept in (policy.retest_positive, policy.clear_positive):
            if cleared(self._of_positives, clear_positive=kept) <= PAST_THE_AIM * missed:
                limit = max(limit, kept)  # any lower would reopen whole pools for a slight gain
        return replace(policy, clear_positive=limit)

    def _doubt(self, false_positives: Callable[[float], float], most: float) -> float:
        doubt = _largest(lambda at: false_positives(at) <= _FALSE_POSITIVES, most)
        return max(doubt, _DOUBT_ALONE) if self._rules.largest_pool == 1 else doubt

    @cached_property
    def _ways(self) -> Ways:
        return self._rules.ways(self._kinds.positive, self._kinds.inhibitor, self._left)


def _largest(holds: Callable[[float], bool], most: float) -> float:
    """About the largest number up to `most` for which something holds that holds for all smaller ones."""
    if holds(most):
        return most
    high = log(most)
    low, step = high - 1, 1
    while not holds(exp(low)) and low > log(_LEAST):
        low, high, step = low - 2 * step, low, 2 * step
    for _ in range(ceil(log2(step / _PRECISION))):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(exp(middle)) else (low, middle)
    return exp(low)
