"""From chances to calls: a sample that the safety rules leave free is cleared if a retest would cost more."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.kinds.kind import GOLDEN, INHIBITED, NEGATIVE, POSITIVE, UNREAD, Flags, Floats
from gti_app.model.screening._beliefs import Beliefs, weighed
from gti_app.model.screening._graph import Graph, Round
from gti_app.model.screening._later_round import cheapest_pools
from gti_app.model.screening._retests import MOST_CLEARED, Prospects, Ways, cost_of_staying_open
from gti_app.model.screening._safety_rules import Holds, holds
from gti_app.model.screening.costs import Work
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.settings import Method, Settings

# Most samples are just alike. Their stakes are spread by this share, so that as the price of a miss rises they
# are retested a few at a time, and a plan can meet its limit without retesting all of them.
DITHER = 0.05
_FORBIDDEN = 1e7  # a cost that is never paid, and unlike infinity can be subtracted again
_SURE_INHIBITOR, _LIKELY_INHIBITOR = 0.9, 0.6  # to name one while rounds are left, and after the last


class Decision(NamedTuple):
    """An entry for each sample. One that is neither cleared nor positive is open."""

    cleared: Flags
    positive: Flags
    inhibitor: Flags
    waiting: Flags  # open, and a further well would help


@dataclass(frozen=True, eq=False)
class Situation:
    """All that the next step rests on, short of the policy."""

    graph: Graph
    beliefs: Beliefs
    settings: Settings
    batch_size: int
    withdrawn: Flags

    cautious: Beliefs | None = None  # as if the unread wells had signal, where there are any

    @cached_property
    def ways(self) -> Ways:
        return Ways.of(self.beliefs.kind, self.settings)

    @cached_property
    def holds(self) -> Holds:
        if self.settings.method is Method.BEST:
            beliefs = self.cautious or self.beliefs
            return holds(self.graph, beliefs.positive, self.withdrawn)
        # A fixed procedure knows no chances: it suspects the samples whose latest wells all have signal.
        graph, results = self.graph, self.graph.wells.results
        has_signal = (results == POSITIVE) | (results == UNREAD)
        suspects = (graph.latest_round(has_signal) > graph.latest_round(results == NEGATIVE)) * 1.0
        return holds(graph, suspects, self.withdrawn)

    @cached_property
    def reopening(self) -> Floats:
        """The chance that rule 1 holds a sample later, when the likely causes have read negative."""
        (samples, pools), beliefs = self.holds.owed, self.beliefs
        members, wells = self.holds.causes
        by_causes = np.bincount(wells, beliefs.visible[members], len(self.graph.rounds))
        by_anyone = weighed(beliefs.target.wells, beliefs.kind.visible)
        risks = np.maximum(1 - np.minimum(by_causes, by_anyone), 0)
        return np.minimum(np.bincount(samples, risks[pools], self.graph.sample_count), 1.0)

    @cached_property
    def is_held(self) -> Flags:
        return self.holds.is_held | (self.beliefs.visible > MOST_CLEARED) | self._unseen_inhibitor

    @cached_property
    def negative_diluted(self) -> Flags:
        wells = self.graph.wells
        return self.graph.members_of((wells.sizes == 1) & (wells.dilutions > 1) & (wells.results == NEGATIVE))

    @cached_property
    def spoiler(self) -> Floats:
        """The chance of being an inhibitor that spoils whole pools, and that no diluted well has settled."""
        kind = self.beliefs.kind
        in_a_pool = kind.fails(np.array([self.settings.largest_pool]), np.ones(1))[0]
        return weighed(self.beliefs.control.samples, in_a_pool) * ~self.negative_diluted

    def prospects(self, samples: Indices, doubt: float, *, alone: bool = False) -> Prospects:
        beliefs, ways = self.beliefs, self.ways
        is_allowed = ways.sizes <= (1 if alone else self.holds.largest_retest[samples, None])
        is_allowed = is_allowed & (
            (beliefs.inhibitor[samples, None] < _SURE_INHIBITOR) | (ways.dilutions > 1)
        )
        target, control = beliefs.target.samples[samples], beliefs.control.samples[samples]
        return Prospects(beliefs.kind, ways, target, control, is_allowed, doubt)

    def cleared(self, policy: Policy, rounds_left: int) -> Flags:
        if self.settings.method is not Method.BEST:
            return ~self.holds.is_held
        stake = policy.miss_price * self.beliefs.visible + policy.inhibitor_price * self.spoiler
        cleared = ~self.is_held & (stake < policy.open_cost)
        if not rounds_left:
            return cleared
        open_cost = cost_of_staying_open(policy, rounds_left)
        stake += open_cost * self.reopening
        stake *= 1 + DITHER * (2 * (np.arange(len(stake)) % self.batch_size * GOLDEN % 1) - 1)
        # Most samples are not worth even the bare wells of any way.
        doubtful = np.flatnonzero(cleared & (stake > self.ways.work.min()))
        lost = self.beliefs.kind.visible[:, None] * self.ways.dark
        least = self.ways.work + policy.miss_price * weighed(self.beliefs.target.samples[doubtful], lost)
        doubtful = doubtful[stake[doubtful] > least.min(axis=1)]
        choice = self.prospects(doubtful, policy.doubt).cheapest(policy.miss_price, open_cost)
        cleared[doubtful] = stake[doubtful] <= choice.work + policy.miss_price * choice.lost
        return cleared

    def positives(self, policy: Policy) -> Flags:
        graph, wells = self.graph, self.graph.wells
        is_own, is_lit = wells.sizes == 1, wells.is_definite & ~wells.spiked
        if self.settings.method is not Method.BEST:  # its own well decides
            last_lit = graph.latest_round(is_lit & is_own)
            found = last_lit > graph.latest_round(is_own & (wells.results == NEGATIVE))
        else:
            found = graph.members_of(is_lit & is_own if self.settings.rounds > 1 else is_lit)
            found &= self.beliefs.positive >= 1 - policy.doubt
        return found & ~self.withdrawn

    def decide(self, policy: Policy, rounds_left: int, cleared: Flags) -> Decision:
        graph, wells, chance = self.graph, self.graph.wells, self.beliefs.inhibitor
        positive, is_own = self.positives(policy) & ~cleared, wells.sizes == 1
        is_open = ~(cleared | positive | self.withdrawn)
        suspected = chance >= (_SURE_INHIBITOR if rounds_left else _LIKELY_INHIBITOR)
        if self.settings.method is not Method.BEST:
            suspected = graph.members_of(is_own & (wells.results == INHIBITED))
        # Signal in its own well matters more than that it inhibits.
        unsettled = (
            is_open
            & suspected
            & ~(self.holds.own_signal & graph.members_of(is_own & (wells.results == POSITIVE)))
        )
        settled = (
            cleared & self.negative_diluted & ((self.cautious or self.beliefs).inhibitor >= _SURE_INHIBITOR)
        )
        known = settled | (positive & (chance >= _SURE_INHIBITOR))
        diluted_in_vain = (
            is_own & (wells.dilutions >= self.beliefs.kind.dilutions[-1]) & (wells.results != UNREAD)
        )
        waiting = is_open & ~(unsettled & graph.members_of(diluted_in_vain))
        return Decision(cleared, positive, unsettled | known, waiting)

    def next_round(self, decision: Decision, policy: Policy, rounds_left: int) -> Round:
        """Shared wells come first. With no round left, or by a fixed procedure, each sample gets one of its own."""
        waiting, ways, is_fixed = (
            np.flatnonzero(decision.waiting),
            self.ways,
            self.settings.method is not Method.BEST,
        )
        is_plain, open_cost = is_fixed or not rounds_left, cost_of_staying_open(policy, rounds_left)
        way = self.prospects(waiting, policy.doubt, alone=is_plain).cheapest(policy.miss_price, open_cost).way
        is_inhibitor, is_shared = decision.inhibitor[waiting], ways.sizes[way] > 1
        mildest = np.where(is_inhibitor, self.beliefs.kind.dilutions[0], 1)
        dilutions = np.maximum(ways.dilutions[way] * (is_inhibitor | (not is_fixed)), mildest)
        alone = np.repeat(np.arange(len(waiting)), ~is_shared * (1 if is_plain else ways.wells[way]))

        shared = waiting[is_shared]
        suspicion = self.beliefs.visible[shared] + self.spoiler[shared]
        shared = shared[np.lexsort((-suspicion, shared // self.batch_size))]
        pools = self._shared_pools(shared, shared // self.batch_size, policy.miss_price, open_cost)
        count = int(pools.max(initial=-1)) + 1
        return Round(
            np.concatenate([shared, waiting[alone]]),
            np.concatenate([pools, count + np.arange(len(alone))]),
            np.concatenate([np.ones(count), dilutions[alone]]),
        )

    def _shared_pools(
        self, samples: Indices, batches: Indices, miss_price: float, open_cost: float
    ) -> Indices:
        beliefs, kind, sizes = self.beliefs, self.beliefs.kind, np.arange(1, self.ways.sizes.max() + 1)
        shows, fails = kind.shows(sizes, np.ones(len(sizes))).T, kind.fails(sizes, np.ones(len(sizes))).T
        target = beliefs.target.samples[samples]
        hazards = weighed(target, kind.is_positive[:, None] * shows) + shows[0] / sizes
        hazards += weighed(beliefs.control.samples[samples], fails)
        costs = miss_price * weighed(target, kind.visible[:, None] * (1 - shows))
        costs[sizes > self.holds.largest_retest[samples, None]] = _FORBIDDEN
        return cheapest_pools(batches, costs, hazards, Work(1, 0, 0, 0, 0).in_wells(self.settings), open_cost)

    @property
    def _unseen_inhibitor(self) -> Flags:
        """Without a control, a negative well says nothing of a known inhibitor, even diluted."""
        return (self.beliefs.inhibitor >= _SURE_INHIBITOR) & (not self.settings.internal_control)
