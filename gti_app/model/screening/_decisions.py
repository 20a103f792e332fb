"""Among the samples that are not cleared: who is positive, who inhibits, and who waits for a further well."""

from typing import NamedTuple

from gti_app.model.kinds.kind import INHIBITED, NEGATIVE, POSITIVE, UNREAD, Flags
from gti_app.model.screening._situation import SURE_INHIBITOR, Situation
from gti_app.model.screening.policy import Policy

_LIKELY_INHIBITOR = 0.6  # names one after the last round


class Decision(NamedTuple):
    """An entry for each sample. One that is neither cleared nor positive is open."""

    situation: Situation
    cleared: Flags
    positive: Flags
    inhibitor: Flags
    waiting: Flags  # open, and a further well would help


def decide(situation: Situation, policy: Policy, rounds_left: int, cleared: Flags) -> Decision:
    graph, wells, beliefs = situation.graph, situation.graph.wells, situation.beliefs
    positive, is_own = _positives(situation, policy) & ~cleared, wells.sizes == 1
    is_open = ~(cleared | positive | situation.withdrawn)
    if situation.settings.is_fixed:
        suspected = graph.members_of(is_own & (wells.results == INHIBITED))
    else:
        suspected = beliefs.inhibitor >= (SURE_INHIBITOR if rounds_left else _LIKELY_INHIBITOR)
    # Signal in its own well matters more than that it inhibits.
    has_shown = situation.holds.own_signal & graph.members_of(is_own & (wells.results == POSITIVE))
    unsettled = is_open & suspected & ~has_shown
    settled = cleared & situation.negative_diluted & (situation.cautious.inhibitor >= SURE_INHIBITOR)
    both = positive & (beliefs.inhibitor >= SURE_INHIBITOR)
    is_thinnest = is_own & (wells.dilutions >= beliefs.kind.dilutions[-1]) & (wells.results != UNREAD)
    waiting = is_open & ~(unsettled & graph.members_of(is_thinnest))
    return Decision(situation, cleared, positive, unsettled | settled | both, waiting)


def _positives(situation: Situation, policy: Policy) -> Flags:
    graph, wells = situation.graph, situation.graph.wells
    is_own, is_lit = wells.sizes == 1, wells.is_definite & ~wells.spiked
    if situation.settings.is_fixed:  # its own well decides
        found = graph.latest_round(is_lit & is_own) > graph.latest_round(is_own & (wells.results == NEGATIVE))
    else:
        found = graph.members_of(is_lit & is_own if situation.settings.rounds > 1 else is_lit)
        found &= situation.beliefs.positive >= 1 - policy.doubt
    return found & ~situation.withdrawn
