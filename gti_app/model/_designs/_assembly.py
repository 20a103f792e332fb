"""Puts designs together and takes them apart."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from gti_app.model._design import Design, Indices, transfers


def layered(symbols: Indices, sizes: Sequence[int]) -> Indices:
    """Each sample's pools, where column i of `symbols` picks one of the `sizes[i]` wells of layer i."""
    pools: Indices = symbols + np.cumsum([0, *sizes[:-1]])
    return pools


def without_empty_wells(pools: Indices, wells: int) -> Design:
    """Fills each empty well from the smallest shared pool. No two samples come to share more by that."""
    pools = pools.copy()
    sizes = np.bincount(pools.ravel(), minlength=wells)
    for empty in np.flatnonzero(sizes == 0):
        donor = np.where(sizes > 1, sizes, pools.size).argmin()
        pools.flat[(pools == donor).argmax()] = empty
        sizes[donor] -= 1
    return Design(pools, wells)


def side_by_side(first: Design, second: Design, *, spike_second: bool) -> Design:
    """The pools of both, for the same samples."""
    (samples, pools), (more_samples, more_pools) = transfers(first), transfers(second)
    order = np.argsort(np.concatenate([samples, more_samples]), kind="stable")
    cells = np.concatenate([pools, more_pools + first.pool_count])[order]
    wells = first.pool_count + second.pool_count
    spiked = range(first.pool_count, wells) if spike_second else ()
    return _from_cells(cells, first.pools_per_sample + second.pools_per_sample, wells, spiked)


def only_pools(design: Design, kept: NDArray[np.bool_]) -> Design:
    """The design on the pools that `kept` flags, of which there must be one, without their spikes."""
    if kept.all() and not design.spiked:
        return design
    samples, pools = transfers(design)
    weights = np.bincount(samples[kept[pools]], minlength=design.sample_count)
    return _from_cells((np.cumsum(kept) - 1)[pools[kept[pools]]], weights, int(kept.sum()), ())


def spike_flags(design: Design) -> NDArray[np.bool_]:
    return np.isin(np.arange(design.pool_count), design.spiked)


def _from_cells(pools: Indices, weights: Indices, wells: int, spiked: Iterable[int]) -> Design:
    if weights.min() == weights.max():
        return Design(pools.reshape(len(weights), weights[0]), wells, spiked=spiked)
    return Design(np.split(pools, np.cumsum(weights)[:-1]), wells, spiked=spiked)
