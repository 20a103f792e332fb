"""Cuts a list of samples into the pools that are likely to cost least."""

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.kinds.kind import Floats

_LONGEST_RUN = 128  # samples that are cut into pools together; all runs are cut side by side


def cheapest_pools(
    batches: Indices, own_costs: Floats, hazards: Floats, well: float, open_cost: float
) -> Indices:
    """The pool of each sample, for samples in order of batch and then of how suspect they are.

    Tables go by sample and by the size of its pool, from 1: what the sample itself costs there, and its
    chance of spoiling the pool, which leaves all members open. Dynamic programming finds the best cuts.
    """
    count, widest = own_costs.shape
    if not count:
        return np.zeros(0, np.intp)
    places = np.arange(count) - np.searchsorted(batches, batches)
    starts = np.flatnonzero(places % _LONGEST_RUN == 0)
    lengths, sizes = np.diff(starts, append=count), np.arange(1, widest + 1)

    # The cost of a pool by its last member and its size.
    costs = well + _trailing_sums(own_costs)
    costs[:, 1:] -= open_cost * sizes[1:] * np.expm1(-_trailing_sums(hazards)[:, 1:])
    best = np.full((len(starts), widest + lengths.max()), np.inf)  # by run, and by samples placed so far
    best[:, widest - 1] = 0
    last_size = np.empty(count, np.intp)
    for placed in range(lengths.max()):
        runs = np.flatnonzero(lengths > placed)
        totals = best[runs, placed : placed + widest][:, ::-1] + costs[starts[runs] + placed]
        last_size[starts[runs] + placed] = totals.argmin(axis=1) + 1
        best[runs, placed + widest] = totals.min(axis=1)

    is_first, ends = np.zeros(count, bool), starts + lengths
    while len(ends):
        ends = ends - last_size[ends - 1]
        is_first[ends] = True
        starts, ends = starts[ends > starts], ends[ends > starts]
    return np.asarray(is_first.cumsum() - 1)


def _trailing_sums(table: Floats) -> Floats:
    """Column j sums each row with the j before it."""
    totals = np.ascontiguousarray(table.T).cumsum(axis=1)
    for size, column in enumerate(totals, 1):
        column[size:] -= column[:-size].copy()
    return np.ascontiguousarray(totals.T)
