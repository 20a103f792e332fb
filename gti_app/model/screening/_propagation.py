"""Belief propagation over ordered levels, for one channel of any kind of well.

A well takes the highest level of its members. So a sample's message to a well is a cumulative distribution,
the well multiplies those of its other members, and its answer costs one pass over the levels. Messages are
kept as logarithms. Only the active set iterates: the samples whose chance the first answers raised. The
others of a well send one shared message.
"""

from typing import NamedTuple

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.kinds.kind import NEGATIVE, Floats
from gti_app.model.progress import Progress
from gti_app.model.screening._graph import Graph, Summer

_ITERATIONS = 8
_DAMPING = 0.4  # undamped, all of a well's members claim it at once, then all leave it to the others
_MOST_LOG_ODDS = 60
_LEAST_SHARE = 1e-12
_MOST_LEVELS_IN_DOUBLE = 4  # more levels mean a graded well, whose noise is far above single precision's


class Marginals(NamedTuple):
    """By level (columns), given every well."""

    samples: Floats
    wells: Floats


class Prior(NamedTuple):
    levels: Floats
    shifts: Floats | None = None  # of the logarithms, sample by level, where risks differ

    def log_odds(self, precision: np.dtype[np.float64]) -> Floats:
        """One row for all samples, or one for each."""
        logs = np.log(self.levels / self.levels[0]).astype(precision)[None]
        return np.asarray(logs if self.shifts is None else logs + self.shifts.astype(precision))


def propagate(
    graph: Graph, prior: Prior, likelihoods: Floats, sought: Floats, gain: float, progress: Progress
) -> Marginals:
    """`likelihoods` is well by level. A sample is active if its chance of `sought` levels rises by `gain`."""
    likelihoods = _in_working_precision(likelihoods)
    log_prior = prior.log_odds(likelihoods.dtype)
    precision, sizes = likelihoods.dtype, graph.wells.sizes
    steps, floors = -np.diff(likelihoods, axis=1, append=precision.type(0)), likelihoods.min(axis=1)[:, None]

    mates = np.maximum(sizes - 1, 0).astype(precision)[:, None]
    first = _answers(mates * _log_cumulative(prior.levels.astype(precision)[None]), steps, floors)
    first -= first[:, :1].copy()
    odds = _odds(log_prior, graph.sum_by_sample(first))
    is_active = odds @ (sought - min(gain * float(prior.levels @ sought), 0.5)).astype(precision) > 0
    # A suspect that was retested has a strong message for its new wells, even if those have cleared it.
    is_active |= graph.members_of(graph.rounds > 0) & graph.members_of(graph.wells.results != NEGATIVE)
    active, edges = np.flatnonzero(is_active), np.flatnonzero(is_active.take(graph.samples))
    senders, pools = (is_active.cumsum() - 1)[graph.samples[edges]], graph.pools[edges]

    odds[active] = 0
    resting = (sizes - np.bincount(pools, minlength=len(sizes))).astype(precision)[:, None]
    shared = graph.sum_by_well(odds) * np.exp(-first)
    shared[:, :1] = np.maximum(resting, 1)
    shared = _log_cumulative(shared)
    totals = resting * shared

    wells, receivers = np.unique(pools, return_inverse=True)
    by_sample = Summer(np.arange(len(edges)), senders, len(active))
    by_well = Summer(np.arange(len(edges)), receivers, len(wells))
    background, answers, edge_steps, edge_floors = totals[wells], first[pools], steps[pools], floors[pools]
    active_prior = log_prior if prior.shifts is None else log_prior[active]
    for _ in progress.each(range(_ITERATIONS)):
        beliefs = _below_zero(active_prior + by_sample(answers))
        messages = _log_cumulative(np.exp(beliefs.take(senders, axis=0) - answers))
        products = background + by_well(messages)
        fresh = _answers(products.take(receivers, axis=0) - messages, edge_steps, edge_floors)
        answers *= _DAMPING
        answers += (1 - _DAMPING) * fresh
    totals[wells] = products

    last = _answers(totals - shared, steps, floors)
    odds = _odds(log_prior, graph.sum_by_sample(last - last[:, :1]))
    odds[active] = np.exp(_below_zero(active_prior + by_sample(fresh)))
    tops = np.maximum(np.diff(np.exp(totals), axis=1, prepend=precision.type(0)), _LEAST_SHARE)
    return Marginals(_normalised(odds), _normalised(tops * likelihoods))


def in_hindsight(graph: Graph, prior: Prior, likelihoods: Floats, levels: Indices) -> Floats:
    """Each sample's marginal for someone who knows the planted `levels` of all the others.

    No propagation enters, so on average these count what the planted samples would, and far more steadily.
    """
    likelihoods = _in_working_precision(likelihoods)
    count, edges = len(likelihoods), np.flatnonzero(levels.take(graph.samples))
    edges = edges[np.lexsort((-levels[graph.samples[edges]], graph.pools[edges]))]
    pools, held = graph.pools[edges], levels[graph.samples[edges]]
    is_top = np.diff(pools, prepend=-1) > 0
    others = np.zeros((2, count), np.intp)  # the highest level of a well, and what is left without it
    others[0, pools[is_top]] = held[is_top]
    np.maximum.at(others[1], pools[~is_top], held[~is_top])
    logs = np.log(likelihoods)[
        np.arange(count)[:, None], np.maximum(others[..., None], np.arange(len(prior.levels)))
    ]
    rows = graph.pools.copy()
    rows[edges[is_top]] += count
    evidence = Summer(rows, graph.samples, graph.sample_count)((logs - logs[..., :1]).reshape(2 * count, -1))
    return _normalised(_odds(prior.log_odds(likelihoods.dtype), evidence))


def _in_working_precision(likelihoods: Floats) -> Floats:
    precision = np.float64 if likelihoods.shape[1] <= _MOST_LEVELS_IN_DOUBLE else np.float32
    return np.maximum(likelihoods, _LEAST_SHARE).astype(precision)


def _answers(log_others: Floats, steps: Floats, floors: Floats) -> Floats:
    """The log likelihood of a well by one member's level, from the distribution of the others' highest."""
    summed = (np.exp(log_others) * steps) @ np.tri(steps.shape[1], dtype=steps.dtype)
    return np.log(np.maximum(summed, floors, out=summed), out=summed)


def _log_cumulative(weights: Floats) -> Floats:
    cumulative = weights @ np.tri(weights.shape[1], dtype=weights.dtype).T
    cumulative /= cumulative[:, -1:].copy()
    return np.log(np.maximum(cumulative, _LEAST_SHARE, out=cumulative), out=cumulative)


def _odds(log_prior: Floats, evidence: Floats) -> Floats:
    evidence += log_prior
    return np.exp(np.clip(evidence, -_MOST_LOG_ODDS, _MOST_LOG_ODDS, out=evidence), out=evidence)


def _below_zero(logs: Floats) -> Floats:
    logs -= np.ascontiguousarray(logs.T).max(axis=0)[:, None]
    return np.maximum(logs, -_MOST_LOG_ODDS, out=logs)


def _normalised(weights: Floats) -> Floats:
    weights /= (weights @ np.ones(weights.shape[1], weights.dtype))[:, None]
    return weights
