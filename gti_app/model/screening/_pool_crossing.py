"""Replaces many small pools by rows and columns, where a pool with signal then leaves fewer samples open."""

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.kinds.kind import Floats
from gti_app.model.screening.costs import Work
from gti_app.model.screening.settings import Settings

_LARGEST_REPLACED = 6
_MOST_IN_A_GRID = 64
_STRETCHES = np.array([1, 1.25, 1.5])  # of a square's side: more lines, with fewer samples in each


def crossed(
    pools: Indices,
    batches: Indices,
    own_costs: Floats,
    hazards: Floats,
    largest: Indices,
    settings: Settings,
    open_cost: float,
) -> tuple[Indices, Indices]:
    """The place in the list and the pool of each transfer. The tables are those of `cheapest_pools`."""
    sizes, well = np.bincount(pools)[pools], Work(1, 0, 0, 0, 0).in_wells(settings)
    small = np.flatnonzero((sizes > 1) & (sizes <= _LARGEST_REPLACED))
    if not len(small):
        return np.arange(len(pools)), pools
    in_batch = np.searchsorted(pools[small], pools[small]) - np.searchsorted(batches[small], batches[small])
    _, starts, grids = np.unique(
        batches[small] * len(pools) + in_batch // _MOST_IN_A_GRID, return_index=True, return_inverse=True
    )
    places = np.arange(len(pools))
    hazards = hazards[places, sizes - 1]
    spoilt = -np.expm1(-np.bincount(pools, hazards))[pools]
    as_cut = np.bincount(grids, (well / sizes + own_costs[places, sizes - 1] + open_cost * spoilt)[small])

    counts, expected = np.bincount(grids)[:, None], np.bincount(grids, hazards[small])[:, None]
    lines = np.ceil(np.sqrt(counts) * _STRETCHES).astype(np.intp)
    by_others = -np.expm1(-expected * np.maximum(1 / lines - 1 / counts, 0))
    costs = (
        2 * lines * well + counts * (1 - well) + open_cost * (expected + (counts - expected) * by_others**2)
    )
    # Two wells hold as much of a sample as one of half the size.
    halves = np.minimum(-(-counts // (2 * lines)), own_costs.shape[1])
    costs += np.add.reduceat(own_costs[small[:, None], halves[grids] - 1], starts)
    costs[counts > lines * np.minimum.reduceat(largest[small], starts)[:, None]] = np.inf
    pays = (costs.min(axis=1) < as_cut)[grids]
    sides = lines[np.arange(len(lines)), costs.argmin(axis=1)][grids][pays]
    laps, rows = np.divmod((np.arange(len(small)) - starts[grids])[pays], sides)

    moved, numbers = small[pays], pools.copy()
    first = pools.max() + 1 + 2 * lines.max() * grids[pays]
    numbers[moved] = first + rows
    numbers = np.concatenate([numbers, first + sides + (rows + laps) % sides])
    return np.concatenate([places, moved]), np.unique(numbers, return_inverse=True)[1]
