"""The rules that no chance and no price overrides. They say who may not be cleared.

1. Signal is never explained away. Unless a member that is positive or open is its likely cause, a well with
   signal holds each member until that has read negative in a later and smaller well.
2. A sample whose own well had signal is held until a later well of its own reads negative.
3. Less evidence clears nobody. All clearing is decided on `as_if_signal`, where a grey well and an unread one
   are the same as a positive one. Turning one into another changes nothing that clearing can see, except
   that an unread well holds its members outright. `_clearing` does the same for a Ct that goes missing.

And a sample needs a negative well in the last round that tested it.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.kinds.kind import INHIBITED, NEGATIVE, POSITIVE, UNREAD, Flags, Floats
from gti_app.model.screening._graph import Graph

LIKELY = 0.5  # suspects account for a well if their chances add up to this
_SUSPECT = 0.15  # a sample with a negative well is a suspect only from this chance
_ANY_SIZE = np.iinfo(np.int32).max


class Holds(NamedTuple):
    """An entry for each sample."""

    is_held: Flags
    own_signal: Flags  # held by rule 2
    largest_retest: Indices  # a larger pool would not lift the hold
    # And as samples and pools, the transfers into shared wells with signal:
    causes: tuple[Indices, Indices]  # of the suspects that account for such a well
    owed: tuple[Indices, Indices]  # of the members that have not been tested again


def as_if_signal(graph: Graph) -> Graph:
    """And a weak signal is as good as a strong one, since an unread well might have had either."""
    results, doubts = graph.wells.results, graph.wells.doubts
    if not ((results == UNREAD).any() or doubts[results == POSITIVE].any()):
        return graph
    results = np.where(results == UNREAD, POSITIVE, results)
    return replace(graph, wells=graph.wells._replace(results=results, doubts=doubts * (results != POSITIVE)))


def without_cts(graph: Graph) -> Graph:
    """With no number left of any well that has signal or is unread."""
    wells = graph.wells
    controls = np.where((wells.results == POSITIVE) | (wells.results == UNREAD), np.nan, wells.control_cts)
    return replace(graph, wells=wells._replace(cts=np.full(len(controls), np.nan), control_cts=controls))


def holds(graph: Graph, positive: Floats, withdrawn: Flags) -> Holds:
    """`positive` holds the samples' chances on `as_if_signal(graph)`."""
    wells = graph.wells
    is_unread = (wells.results == UNREAD) & ~wells.spiked
    has_signal = ((wells.results == POSITIVE) & ~wells.spiked) | is_unread
    is_negative, is_own = (wells.results == NEGATIVE) & ~wells.spiked, wells.sizes == 1

    last_negative = graph.latest_round(is_negative)
    # A shared well whose control is measured late only tells less, and the chances allow for that.
    is_late = (wells.results == INHIBITED) & ~is_own & ~np.isnan(wells.control_cts)
    untested = last_negative < np.maximum(
        graph.latest_round((graph.rounds > 0) & ~wells.spiked & ~is_late), 0
    )
    last_own_signal = graph.latest_round(has_signal & is_own)
    own_signal = (last_own_signal >= 0) & (graph.latest_round(is_negative & is_own) <= last_own_signal)
    is_suspect = untested | own_signal | (positive >= _SUSPECT)

    samples, pools = graph.edges_of(has_signal & ~is_own)
    is_cause = (is_suspect & ~withdrawn)[samples]
    causes = samples[is_cause], pools[is_cause]
    explained = np.bincount(causes[1], positive[causes[0]], len(is_own))
    owed = ~_tested_again(graph, is_negative, samples, pools)
    samples, pools = samples[owed], pools[owed]
    unexplained = ((explained < LIKELY) | is_unread)[pools]
    largest = np.where(own_signal, 1, _ANY_SIZE)
    np.minimum.at(largest, samples, wells.sizes[pools] - 1)
    is_held = is_suspect | withdrawn
    is_held[samples[unexplained]] = True
    return Holds(is_held, own_signal, largest, causes, (samples, pools))


def _tested_again(graph: Graph, is_negative: Flags, samples: Indices, pools: Indices) -> Flags:
    """For each edge: whether its sample has read negative in a later and smaller well."""
    again, sizes = np.zeros(len(samples), bool), graph.wells.sizes
    for later in range(1, graph.rounds[-1] + 1):
        retested, retests = graph.edges_of(is_negative & (graph.rounds == later))
        smallest = np.full(graph.sample_count, _ANY_SIZE)
        np.minimum.at(smallest, retested, sizes[retests])
        again |= (graph.rounds[pools] < later) & (smallest[samples] < sizes[pools])
    return again
