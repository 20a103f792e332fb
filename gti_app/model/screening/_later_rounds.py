"""Puts the waiting samples of every batch into the pools of the next round."""

import numpy as np
from numpy.typing import NDArray

from gti_app.model.design import Indices
from gti_app.model.progress import Progress
from gti_app.model.screening._plates import GOLDEN, Flags, Floats, Plates, Pools
from gti_app.model.screening._retests import Retests

_MOST_SAMPLES, _MOST_POOLS = 128, 48  # in a group; all groups are dealt side by side
_FULL = 1e6
_REPEAT = 2  # the weight of what two pools have in common, against their loads


def later_round(
    plates: Plates, waiting: Indices, retests: Retests, largest_pool: int, progress: Progress
) -> Pools:
    """Shared pools come first, then the wells of single samples, in the samples' order."""
    is_shared = retests.sizes > 1
    shared, loads, wells = waiting[is_shared], 1 / retests.sizes[is_shared], retests.wells[is_shared]
    dealt, numbers = _deal(
        _groups(shared // plates.size, loads * wells), loads, wells, largest_pool, progress
    )
    alone = np.repeat(waiting[~is_shared], retests.wells[~is_shared])
    members = np.concatenate([shared[dealt], alone])
    numbers = np.concatenate([numbers, numbers.max(initial=0) + 1 + np.arange(len(alone))])
    _, one_member, pools = np.unique(numbers, return_index=True, return_inverse=True)
    return Pools(members, pools, members[one_member] // plates.size)


def _groups(batches: Indices, loads: Floats) -> Indices:
    """Splits each batch's samples into groups of about equal size."""
    _, batches, counts = np.unique(batches, return_inverse=True, return_counts=True)
    groups = np.ceil(np.maximum(counts / _MOST_SAMPLES, np.bincount(batches, loads) / _MOST_POOLS)).astype(
        np.intp
    )
    return (np.cumsum(groups) - groups)[batches] + np.arange(len(batches)) % groups[batches]


def _deal(
    groups: Indices, loads: Floats, wells: Indices, largest_pool: int, progress: Progress
) -> tuple[Indices, Indices]:
    """The item and the pool of each transfer. A pool takes a load of about 1 from one group.

    The heaviest item goes first, into the lightest pool that has least in common with its others.
    """
    if not len(groups):
        return groups, groups
    counts, needed = np.bincount(groups), np.bincount(groups, wells) / largest_pool
    pool_counts = np.maximum(np.bincount(groups, loads * wells).round(), np.ceil(needed)).astype(np.intp)
    width = int(pool_counts.max())
    weights = np.where(np.arange(width) < pool_counts[:, None], 0, _FULL)
    sizes, common = np.zeros(weights.size, np.intp), np.zeros((weights.size, width), np.float32)
    order = np.lexsort((np.arange(len(groups)) * GOLDEN % 1, -loads, groups))
    starts, items, pools = np.cumsum(counts) - counts, [], []
    for turn in progress.each(range(counts.max())):
        active = np.flatnonzero(counts > turn)
        dealt = order[starts[active] + turn]
        chosen, is_taken = _choose(weights[active], common, active * width, wells[dealt])
        item, pool = dealt[is_taken.nonzero()[1]], chosen[is_taken]
        sizes[pool] += 1
        weights.ravel()[pool] += np.where(sizes[pool] < largest_pool, loads[item], _FULL)
        if len(chosen) > 1:  # a pool is paired with itself too, which no choice looks at
            is_pair = is_taken[:, None] & is_taken
            pairs = chosen[:, None] * width + chosen % width
            common.ravel()[pairs[is_pair]] += loads[dealt[is_pair.nonzero()[2]]]
        items.append(item)
        pools.append(pool)
    return np.concatenate(items), np.concatenate(pools)


def _choose(
    costs: Floats, common: NDArray[np.float32], first_pools: Indices, wells: Indices
) -> tuple[Indices, Flags]:
    """Pools for each group's item (columns) and well (rows), and which are wanted and have room."""
    items, most = np.arange(len(costs)), wells.max()
    chosen, paid = np.empty((most, len(costs)), np.intp), np.empty((most, len(costs)))
    for well in range(most):
        best = costs.argmin(axis=1)
        chosen[well], paid[well] = first_pools + best, costs[items, best]
        if well + 1 < most:
            costs += _REPEAT * common.take(chosen[well], axis=0)
            costs[items, best] = _FULL
    return chosen, (paid < _FULL) & (np.arange(most)[:, None] < wells)
