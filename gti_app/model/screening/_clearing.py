"""Whom a real batch clears, such that less evidence never clears anyone (rule 3 of `_safety_rules`)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gti_app.model.kinds.kind import POSITIVE, UNREAD, Flags
from gti_app.model.kinds.pcr_well import PcrWell
from gti_app.model.progress import Progress
from gti_app.model.screening._graph import Graph
from gti_app.model.screening._learning import believe_warily
from gti_app.model.screening._safety_rules import as_if_signal, without_cts
from gti_app.model.screening._situation import Situation
from gti_app.model.screening._stretches import believe_real
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.settings import Settings

_SPENT = 0.25  # of the limit, in one round: chances understate rare events, and later rounds add to them
_RAISE, _MOST_RAISES = 1.5, 12


def clear(
    versions: Sequence[Graph], settings: Settings, policy: Policy, withdrawn: Flags, progress: Progress
) -> tuple[Situation, Flags]:
    """The situation by the last version of the wells, and the samples that every version clears.

    So a void plate says nothing, and yet frees no sample that its readings would have kept open.
    """
    clearing, cleared = _Clearing(settings, policy, withdrawn, progress), ~withdrawn
    for graph in versions:
        free, cautious = clearing.by_cts(graph) if settings.pcr else clearing.by_results(graph, withdrawn)
        cleared &= free
    # Chances and retests go by what was really read.
    is_supposed = _lacks_cts(graph) if settings.pcr else as_if_signal(graph) is not graph
    real = clearing.situation(graph, graph, withdrawn) if is_supposed else cautious
    return replace(real, withdrawn=withdrawn, cautious=cautious.beliefs), cleared


@dataclass(frozen=True)
class _Clearing:
    settings: Settings
    policy: Policy
    withdrawn: Flags
    progress: Progress

    def by_cts(self, graph: Graph) -> tuple[Flags, Situation]:
        """A well that is unread might have had any Ct, so then only what holds for all Cts may stand.

        That is `sure`, which no Ct of the round can change: the samples that results alone clear, and that
        owe no retest or were cleared a round before. Cts add to it only while none is missing.
        """
        cleared = np.zeros(graph.sample_count, bool)
        for last in range(graph.rounds[-1] + 1):
            so_far = graph.until(last)
            sure, situation = self.by_results(without_cts(so_far), self.withdrawn)
            sure[situation.holds.owed[0]] = False
            cleared = sure = sure | (cleared & situation.cleared(self.policy, 0))
            if not _lacks_cts(so_far):
                causes = situation.holds.causes[0]
                more, situation = self.by_results(so_far, self.withdrawn | sure)
                more[causes] &= last == 0  # the samples of a round before stay cleared on their account
                cleared = sure | more
        return cleared, situation

    def by_results(self, graph: Graph, set_aside: Flags) -> tuple[Flags, Situation]:
        """A sample that a round left out is held to the limits that had kept it waiting for that round."""
        rounds, last = self.settings.rounds, int(graph.rounds[-1])
        now = self.situation(graph, as_if_signal(graph), set_aside)
        cleared = self._within_limit(now, max(rounds - 1 - last, 0))
        for earlier in range(min(last, rounds - 1)):
            left = rounds - 1 - earlier
            doubtful = cleared & ~now.cleared(self.policy, left) & ~graph.members_of(graph.rounds > earlier)
            if doubtful.any():
                then = self.situation(before := graph.until(earlier), as_if_signal(before), self.withdrawn)
                cleared &= ~doubtful | then.cleared(self.policy, left)
        return cleared, now

    def _within_limit(self, situation: Situation, rounds_left: int) -> Flags:
        """The policy keeps the limit at the stated rates. A batch that overrules them keeps it alone."""
        policy, visible = self.policy, situation.beliefs.visible
        # In PCR most misses are positives that no pool shows, and those are the same share at any rates.
        if situation.overrules_rates and not self.settings.pcr:
            # Whom an unread well holds must leave no room to clear others.
            supposed = replace(situation, graph=as_if_signal(situation.graph))
            for _ in range(_MOST_RAISES):
                if (
                    visible @ supposed.cleared(policy, rounds_left)
                    <= _SPENT * self.settings.limit * visible.sum()
                ):
                    break
                policy = replace(policy, miss_price=_RAISE * policy.miss_price)
        return situation.cleared(policy, rounds_left)

    def situation(self, graph: Graph, believed: Graph, set_aside: Flags) -> Situation:
        """What must be fitted is fitted to the first round, so a round that is not yet read changes none."""
        first = believed.until(0)
        settings = self.settings.with_pools_up_to(int(first.wells.sizes.max()))
        if settings.pcr and settings.pcr.control_ct is None:
            well = PcrWell(settings.pcr, settings.rates, settings.internal_control)
            usual = well.usual_control_ct(first.wells) or well.usual_control_ct(believed.wells)
            settings = replace(settings, pcr=replace(settings.pcr, control_ct=usual))
        beliefs, overrules = believe_warily(first, settings, self.progress)
        if graph.rounds[-1]:
            beliefs = believe_real(believed, beliefs.kind, settings, self.progress)
        return Situation(graph, beliefs, settings, graph.sample_count, set_aside, beliefs, overrules)


def _lacks_cts(graph: Graph) -> bool:
    """Whether a well is unread, or grey without a Ct."""
    wells = graph.wells
    is_grey = (wells.results == POSITIVE) & ~wells.is_definite & np.isnan(wells.cts)
    return bool(((wells.results == UNREAD) | is_grey).any())
