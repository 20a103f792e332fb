"""Whom a real batch clears, whatever is missing from its wells or was added to its plan."""

from collections.abc import Sequence
from dataclasses import replace

from gti_app.model.kinds.kind import UNREAD, Flags
from gti_app.model.kinds.pcr_well import PcrWell
from gti_app.model.progress import Progress
from gti_app.model.screening._graph import Graph
from gti_app.model.screening._learning import believe_warily
from gti_app.model.screening._safety_rules import as_if_signal
from gti_app.model.screening._situation import Situation
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.settings import Settings


def clear(
    versions: Sequence[Graph], settings: Settings, policy: Policy, withdrawn: Flags, progress: Progress
) -> tuple[Situation, Flags]:
    """The situation by the last version of the wells, and the samples that every version clears.

    So a void plate says nothing, and yet frees no sample that its readings would have kept open.
    """
    cleared = ~withdrawn
    for graph in versions:
        fitted = _fitted(settings, graph)
        free, situation = _cleared(graph, fitted, policy, withdrawn, progress)
        cleared &= free
    if (graph.wells.results == UNREAD).any():  # chances and retests go by what was really read
        situation = replace(situation, beliefs=believe_warily(graph, fitted, progress))
    return situation, cleared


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
        return Situation(so_far, beliefs, settings, graph.sample_count, withdrawn, beliefs)

    last = int(graph.rounds[-1])
    now = after(last)
    cleared = now.cleared(policy, max(settings.rounds - 1 - last, 0))
    for earlier in range(min(last, settings.rounds - 1)):
        left = settings.rounds - 1 - earlier
        doubtful = cleared & ~now.cleared(policy, left) & ~graph.members_of(graph.rounds > earlier)
        if doubtful.any():
            cleared &= ~doubtful | after(earlier).cleared(policy, left)
    return cleared, now
