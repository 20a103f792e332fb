"""From the samples' chances to their calls, and to how each waiting sample is tested next.

A sample is tested again if that costs less than the risk of clearing it, which the policy prices.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.screening._beliefs import Beliefs, Model
from gti_app.model.screening._plates import INHIBITED, NEGATIVE, POSITIVE, Flags, Floats, Plates
from gti_app.model.screening._retests import Retests, Ways
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.settings import Settings

WAITING = 3  # a verdict, beside the three roles

_SURE_INHIBITOR, _LIKELY_INHIBITOR = 0.9, 0.6  # to name one while rounds are left, and after the last
# The policy keeps the promise on average, at the stated rates. A batch that overrules those must keep it
# alone, and spends this much of it when 0, 1 or 2 rounds are left. Other batches have some leeway.
_SPENT, _LEEWAY = (0.7, 0.5, 0.4), 5
_WARY_DOUBT, _WARY_OPEN_COST = 0.02, 8.0
_TIGHTENINGS = 80
_CELLS_PER_E = 4, 1  # how finely the log odds of a positive and of an inhibitor are told apart
_LOG_ODDS = 20


class Standing(NamedTuple):
    positive: Floats
    inhibitor: Floats
    confirmed: Flags  # read + in a well of its own, or in any if the plan has one round
    clearable: Flags  # whatever its chances, only such a sample is ever called negative


class Verdicts(NamedTuple):
    of_samples: Indices
    retests: Retests | None  # of the waiting samples, if a round is left


@dataclass(frozen=True, eq=False)
class Rules:
    settings: Settings
    model: Model
    largest_pool: int

    def standing(self, plates: Plates, beliefs: Beliefs) -> Standing:
        lit = (plates.reads == POSITIVE) & ~plates.spiked
        confirmed = plates.members_of(lit & (plates.pool_sizes == 1) if self.settings.rounds > 1 else lit)
        return Standing(beliefs.positive, beliefs.inhibitor, confirmed, _clearable(plates, lit))

    def ways(self, positive: Floats, inhibitor: Floats, rounds_left: int) -> Ways:
        return Ways(positive, inhibitor, self.settings, self.model, self.largest_pool, rounds_left)

    def verdicts(self, standing: Standing, beliefs: Beliefs, policy: Policy, rounds_left: int) -> Verdicts:
        """A batch that belies the stated rates is treated more warily than the policy foresaw."""
        policy = policy.before_the_last_round() if rounds_left else policy
        trust = beliefs.trust.max(axis=0)
        is_wary = np.repeat(trust > 0.5, len(standing.positive) // len(trust))
        wary = replace(
            policy, doubt=min(policy.doubt, _WARY_DOUBT), open_cost=max(policy.open_cost, _WARY_OPEN_COST)
        )
        verdicts = named(standing, np.where(is_wary, wary.doubt, policy.doubt), rounds_left)
        retests = None
        if rounds_left:
            cells = cells_of(standing)
            is_used = np.bincount(cells) > 0
            ways = self.ways(*_middles(np.flatnonzero(is_used)), rounds_left)
            retests = ways.cheapest(policy).followed_by(ways.cheapest(wary))
            kinds = (np.cumsum(is_used) - 1)[cells] + is_wary * is_used.sum()
            risk = self.risk(standing, policy, retests.costs[kinds], retests.lost[kinds])
        else:
            risk = self.last_risk(standing, policy)
        promise = self.model.may_lose(self.settings.diluted_out(self.largest_pool)) * _SPENT[rounds_left]
        allowed = promise * np.maximum(beliefs.seen[0], beliefs.foreseen[0]) / np.maximum(trust, 1 / _LEEWAY)
        verdicts[_within(allowed, standing.positive, np.where(verdicts == WAITING, risk, np.inf))] = NEGATIVE
        return Verdicts(verdicts, retests and retests.at(kinds[verdicts == WAITING]))

    def risk(self, standing: Standing, policy: Policy, costs: Floats, lost: Floats) -> Floats:
        """Of clearing each sample now, against what its retest costs. Below 1 it is cleared."""
        risk = self._weighed(standing, policy.retest_positive, policy.retest_inhibitor)
        relative: Floats = risk * np.maximum(1 - lost, 0.5) / np.minimum(costs, policy.open_cost)
        return np.maximum(relative, self.last_risk(standing, policy))

    def last_risk(self, standing: Standing, policy: Policy) -> Floats:
        return self._weighed(standing, policy.clear_positive, policy.clear_inhibitor)

    def _weighed(self, standing: Standing, positive_limit: float, inhibitor_limit: float) -> Floats:
        risk = standing.positive / positive_limit
        if self.model.internal_control:
            risk += standing.inhibitor / inhibitor_limit
        return np.where(standing.clearable, risk, np.inf)


def named(standing: Standing, doubt: Floats | float, rounds_left: int) -> Indices:
    """The positives and the inhibitors. The rest are `WAITING`."""
    verdicts = np.full(len(standing.positive), WAITING)
    verdicts[standing.inhibitor >= (_SURE_INHIBITOR if rounds_left else _LIKELY_INHIBITOR)] = INHIBITED
    verdicts[standing.confirmed & (standing.positive >= 1 - doubt)] = POSITIVE
    return verdicts


def cells_of(standing: Standing) -> Indices:
    """Samples with nearly the same chances get the same number."""
    # Below a chance of 1 in 3,000 an inhibitor changes nothing about a retest.
    rows, columns = (
        np.log(np.clip(chance / (1 + 1e-9 - chance), np.exp(-lowest), 1e4).astype(np.float32))
        for chance, lowest in zip(standing[:2], (_LOG_ODDS, 8), strict=True)
    )
    rows, columns = (rows + _LOG_ODDS) * _CELLS_PER_E[0], (columns + _LOG_ODDS) * _CELLS_PER_E[1]
    cells: Indices = rows.astype(np.intp) * 2 * _LOG_ODDS + columns.astype(np.intp)
    return cells


def _clearable(plates: Plates, lit: Flags) -> Flags:
    """The samples that read - somewhere, and in the rounds since then + once at most.

    Without a negative well, a small chance is no more than the prevalence. And among suspects who share
    several positive retests, beliefs can settle on the wrong one.
    """
    last_negative = np.full(plates.count * plates.size, -1)
    negative_rounds = np.where(plates.reads == NEGATIVE, plates.rounds, -1)
    np.maximum.at(last_negative, plates.samples, negative_rounds.take(plates.pools))
    retests = np.flatnonzero((lit & (plates.rounds > 0)).take(plates.pools))
    samples = plates.samples[retests]
    lit_since = samples[plates.rounds[plates.pools[retests]] > last_negative[samples]]
    return (last_negative >= 0) & (np.bincount(lit_since, minlength=len(last_negative)) < 2)


def _middles(cells: Indices) -> tuple[Floats, Floats]:
    positive, inhibitor = (
        1 / (1 + np.exp(_LOG_ODDS - (steps + 0.5) / fineness))
        for steps, fineness in zip(np.divmod(cells, 2 * _LOG_ODDS), _CELLS_PER_E, strict=True)
    )
    return positive, np.minimum(inhibitor, 1 - positive)


def _within(allowed: Floats, positive: Floats, risk: Floats) -> Flags:
    """The samples to clear. A batch that would leave more chance in them than `allowed` clears fewer."""
    positive, risk = positive.reshape(len(allowed), -1), risk.reshape(len(allowed), -1)
    limits, over = np.ones((len(allowed), 1)), np.arange(len(allowed))
    for _ in range(_TIGHTENINGS):
        over = over[(positive[over] * (risk[over] < limits[over])).sum(axis=1) > allowed[over]]
        if not len(over):
            break
        limits[over] *= 0.8
    return (risk < limits).ravel()
