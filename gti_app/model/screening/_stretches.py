"""The chances of a real batch, whose positives may come in stretches of neighbours."""

from dataclasses import replace

import numpy as np

from gti_app.model.chances.neighbours import allowing_for_inhibitors, chances_in_stretches, evidence_of
from gti_app.model.kinds.kind import Floats, WellKind
from gti_app.model.progress import Progress
from gti_app.model.screening._beliefs import Beliefs, believe, weighed
from gti_app.model.screening._graph import Graph
from gti_app.model.screening._propagation import Marginals
from gti_app.model.screening.settings import Settings

_TINY = 1e-30


def believe_real(graph: Graph, kind: WellKind, settings: Settings, progress: Progress) -> Beliefs:
    """A stretch has neither a Ct nor a risk of its own, so where those are known they count instead."""
    beliefs = believe(graph, kind, settings.log_risks, progress)
    if settings.neighbours == 1 or settings.pcr or settings.risks:
        return beliefs
    return _in_stretches(graph, beliefs, settings.neighbours, progress)


def _in_stretches(graph: Graph, beliefs: Beliefs, neighbours: int, progress: Progress) -> Beliefs:
    """What is believed of inhibitors stays. So does all, if the positives are too many to sample."""
    kind, target, transfers = beliefs.kind, beliefs.target, (graph.samples, graph.pools)
    # The prior's levels by state: negative, positive or silencing.
    states = kind.prior * np.array(
        [(1 - kind.is_positive) * (1 - kind.silences), kind.visible, kind.silences]
    )
    likelihoods = beliefs.likelihoods @ (states.T / np.maximum(states.sum(axis=1), _TINY))
    silencing = weighed(target.samples, kind.silences)
    by_state = allowing_for_inhibitors(likelihoods, transfers, silencing)
    found = chances_in_stretches(
        graph.sample_count, transfers, evidence_of(by_state), kind.prevalence, neighbours, progress
    )
    if found is None:
        return beliefs
    dark, lit, hidden = by_state.T
    samples = (1 - silencing) * np.array([1 - found.positive, found.positive])
    wells = np.array([(1 - found.lit) * dark / (dark + hidden), found.lit * lit / (lit + hidden)])
    return replace(
        beliefs,
        target=Marginals(_spread(samples, target.samples, states), _spread(wells, target.wells, states)),
    )


def _spread(audible: Floats, marginals: Floats, states: Floats) -> Floats:
    """Each state's chance over its levels, as `marginals` share them. Silencing takes what is left."""
    spread = np.zeros(marginals.shape)
    for chances, levels in zip([*audible, 1 - audible.sum(axis=0)], states, strict=True):
        if levels.any():
            within = marginals * (levels > 0) + _TINY * levels
            spread += within / within.sum(axis=1, keepdims=True) * np.maximum(chances, _TINY)[:, None]
    return spread
