"""Puts designs together and takes them apart."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from gti_app.model.design import Design, Indices, transfers


def layered(symbols: Indices, sizes: Sequence[int]) -> Indices:
    """Each sample's pools, where column i of `symbols` picks one of the `sizes[i]` wells of layer i."""
    pools: Indices = symbols + np.cumsum([0, *sizes[:-1]])
    return pools


def finished(pools: Indices, wells: int, spared: int | None) -> Design:
    """The design with a row of `pools` for each sample, but without the `spared` well, if any.

    An empty well takes over a sample from the smallest shared pool. No two samples share more for that.
    """
    pools = pools.copy()
    sizes = np.bincount(pools.ravel(), minlength=wells)
    kept = np.arange(wells) != spared
    for empty in np.flatnonzero(kept & (sizes == 0)):
        donor = np.where(kept & (sizes > 1), sizes, pools.size).argmin()
        pools.flat[(pools == donor).argmax()] = empty
        sizes[donor] -= 1
    used = kept[pools]
    return _from_cells((np.cumsum(kept) - 1)[pools[used]], used.sum(axis=1), int(kept.sum()), ())


def side_by_side(*designs: Design) -> Design:
    """The pools of all, for the same samples."""
    starts = list(accumulate((design.pool_count for design in designs), initial=0))
    parts = list(zip(designs, starts, strict=False))
    samples = np.concatenate([transfers(design)[0] for design in designs])
    pools = np.concatenate([transfers(design)[1] + start for design, start in parts])
    spiked = [start + pool for design, start in parts for pool in design.spiked]
    return from_transfers(samples, pools, designs[0].sample_count, starts[-1], spiked)


def from_transfers(
    samples: Indices, pools: Indices, sample_count: int, pool_count: int, spiked: Iterable[int] = ()
) -> Design:
    """The design with these transfers, in any order."""
    weights = np.bincount(samples, minlength=sample_count)
    return _from_cells(pools[np.argsort(samples, kind="stable")], weights, pool_count, spiked)


def all_spiked(design: Design) -> Design:
    return _from_cells(
        transfers(design)[1], design.pools_per_sample, design.pool_count, range(design.pool_count)
    )


def only_pools(design: Design, kept: NDArray[np.bool_]) -> Design:
    """The design on the pools that `kept` flags, of which there must be one, without their spikes."""
    if kept.all() and not design.spiked:
        return design
    samples, pools = transfers(design)
    weights = np.bincount(samples[kept[pools]], minlength=design.sample_count)
    return _from_cells((np.cumsum(kept) - 1)[pools[kept[pools]]], weights, int(kept.sum()), ())


def pools_in_order(design: Design, order: Sequence[int]) -> Design:
    """The design on these pools, numbered as they are listed."""
    if list(order) == list(range(design.pool_count)):
        return design
    numbers = np.full(design.pool_count, -1)
    numbers[list(order)] = np.arange(len(order))
    samples, pools = transfers(design)
    kept, spiked = numbers[pools] >= 0, [numbers[pool] for pool in design.spiked if numbers[pool] >= 0]
    return from_transfers(samples[kept], numbers[pools[kept]], design.sample_count, len(order), spiked)


def only_samples(design: Design, kept: NDArray[np.bool_]) -> Design:
    samples, pools = transfers(design)
    return _from_cells(pools[kept[samples]], design.pools_per_sample[kept], design.pool_count, design.spiked)


def stacked(first: Design, second: Design) -> Design:
    """The samples of both, each in pools of their own."""
    (samples, pools), (more, into) = transfers(first), transfers(second)
    return from_transfers(
        np.concatenate([samples, more + first.sample_count]),
        np.concatenate([pools, into + first.pool_count]),
        first.sample_count + second.sample_count,
        first.pool_count + second.pool_count,
        [*first.spiked, *(pool + first.pool_count for pool in second.spiked)],
    )


def halves(design: Design) -> list[Design]:
    """Two designs that stack to this one, without their spikes, or none. Every sample must be in a pool."""
    pools, ends = transfers(design)[1], np.cumsum(design.pools_per_sample)[:-1]
    highest, lowest = np.maximum.accumulate(pools), np.minimum.accumulate(pools[::-1])[::-1]
    if not len(cuts := np.flatnonzero(highest[ends - 1] < lowest[ends])):
        return []
    cut = cuts[len(cuts) // 2]
    early, low = np.arange(design.sample_count) <= cut, np.arange(design.pool_count) < lowest[ends[cut]]
    return [only_pools(only_samples(design, who), where) for who, where in ((early, low), (~early, ~low))]


def spike_flags(design: Design) -> NDArray[np.bool_]:
    return np.isin(np.arange(design.pool_count), design.spiked)


def _from_cells(pools: Indices, weights: Indices, wells: int, spiked: Iterable[int]) -> Design:
    if weights.min() == weights.max():
        return Design(pools.reshape(len(weights), weights[0]), wells, spiked=spiked)
    cells, ends = pools.data, [0, *np.cumsum(weights).tolist()]
    return Design([cells[start:end] for start, end in pairwise(ends)], wells, spiked=spiked)
