"""Where one target stands, and whom to clear: those whom the safety rules free, if a retest costs more."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.kinds.kind import GOLDEN, INHIBITED, NEGATIVE, POSITIVE, UNREAD, Flags, Floats
from gti_app.model.screening._beliefs import Beliefs, weighed
from gti_app.model.screening._graph import Graph
from gti_app.model.screening._retests import MOST_CLEARED, Prospects, Ways, cost_of_staying_open
from gti_app.model.screening._safety_rules import LIKELY, Holds, holds
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.settings import Settings

# Most samples are just alike. Their stakes are spread by this share, so that they are retested a few at a
# time as the price of a miss rises, and a plan can meet its limit without retesting them all.
DITHER = 0.05
SURE_INHIBITOR = 0.9


@dataclass(frozen=True, eq=False)
class Situation:
    """All that the next step rests on, short of the policy."""

    graph: Graph
    beliefs: Beliefs
    settings: Settings
    batch_size: int
    withdrawn: Flags
    cautious: Beliefs  # as if the unread wells had signal
    overrules_rates: bool = False

    @cached_property
    def ways(self) -> Ways:
        return Ways.of(
            self.beliefs.kind, self.settings.with_pools_up_to(1) if self._must_settle else self.settings
        )

    @property
    def _must_settle(self) -> bool:
        """Whether the next round is the last, and is to leave no positive open."""
        return bool(self.settings.is_signal and self.graph.rounds[-1] >= self.settings.rounds - 2)

    @cached_property
    def holds(self) -> Holds:
        if not self.settings.is_fixed:
            return holds(self.graph, self.cautious.positive, self.withdrawn)
        # A fixed procedure knows no chances: it suspects the samples whose latest wells all have signal.
        graph, results = self.graph, self.graph.wells.results
        has_signal = (results == POSITIVE) | (results == UNREAD)
        suspects = graph.latest_round(has_signal) > graph.latest_round(results == NEGATIVE)
        return holds(graph, suspects.astype(float), self.withdrawn)

    @cached_property
    def is_held(self) -> Flags:
        # Without a control, a negative well says nothing of a likely inhibitor, even diluted.
        may_hide = (self.cautious.inhibitor >= LIKELY) & (not self.settings.internal_control)
        return self.holds.is_held | (self.cautious.visible > MOST_CLEARED) | may_hide

    @cached_property
    def reopening(self) -> Floats:
        """The chance that rule 1 holds a sample later, when the likely causes have read negative."""
        (samples, pools), (members, wells), beliefs = self.holds.owed, self.holds.causes, self.cautious
        by_causes = np.bincount(wells, beliefs.visible[members], len(self.graph.rounds))
        by_anyone = weighed(beliefs.target.wells, beliefs.kind.visible)
        risks = np.maximum(1 - np.minimum(by_causes, by_anyone), 0)
        return np.minimum(np.bincount(samples, risks[pools], self.graph.sample_count), 1.0)

    @cached_property
    def negative_diluted(self) -> Flags:
        wells = self.graph.wells
        return self.graph.members_of((wells.sizes == 1) & (wells.dilutions > 1) & (wells.results == NEGATIVE))

    @cached_property
    def spoiler(self) -> Floats:
        """The chance of being an inhibitor that spoils whole pools, and that no diluted well has settled."""
        in_a_pool = self.beliefs.kind.fails(np.array([self.settings.largest_pool]), np.ones(1))[0]
        return weighed(self.beliefs.control.samples, in_a_pool) * ~self.negative_diluted

    @cached_property
    def may_dilute(self) -> Flags:
        """A compound may be inactive at a tenth of its dose, so it must first have failed alone."""
        wells = self.graph.wells
        return self.graph.members_of((wells.sizes == 1) & (wells.results == INHIBITED)) | (
            not self.settings.is_signal
        )

    def prospects(self, samples: Indices, doubt: float, *, alone: bool = False) -> Prospects:
        beliefs, ways = self.beliefs, self.ways
        may_dilute = self.may_dilute[samples, None]
        may_be_neat = (beliefs.inhibitor[samples, None] < SURE_INHIBITOR) | ~may_dilute
        fits = ways.sizes <= (1 if alone else self.holds.largest_retest[samples, None])
        target, control = beliefs.target.samples[samples], beliefs.control.samples[samples]
        prospects = Prospects(
            beliefs.kind,
            ways,
            target,
            control,
            fits & np.where(ways.dilutions > 1, may_dilute, may_be_neat),
            doubt,
        )
        if self._must_settle:
            prospects.insist_on_confirming()
        return prospects

    def cleared(self, policy: Policy, rounds_left: int) -> Flags:
        if self.settings.is_fixed:
            return ~self.holds.is_held
        miss_price = policy.miss_price * self.settings.miss_weight
        stake = miss_price * self.beliefs.visible + policy.inhibitor_price * self.spoiler
        cleared = ~self.is_held & (stake < policy.open_cost)
        if not rounds_left:
            return cleared
        open_cost = cost_of_staying_open(policy, rounds_left)
        stake += open_cost * self.reopening
        stake *= 1 + DITHER * (2 * (np.arange(len(stake)) % self.batch_size * GOLDEN % 1) - 1)
        # Two quick bounds spare most samples the full comparison.
        doubtful = np.flatnonzero(cleared & (stake > self.ways.work.min()))
        lost = self.beliefs.kind.visible[:, None] * self.ways.dark
        least = self.ways.work + miss_price * weighed(self.beliefs.target.samples[doubtful], lost)
        doubtful = doubtful[stake[doubtful] > least.min(axis=1)]
        choice = self.prospects(doubtful, policy.doubt).cheapest(miss_price, open_cost)
        cleared[doubtful] = stake[doubtful] <= choice.work + miss_price * choice.lost
        return cleared
