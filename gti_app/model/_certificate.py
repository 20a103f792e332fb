"""A cheap proof of the guarantee, read off the design itself.

If every sample is in at least s·λ + z pools, where λ is the most pools that two samples share, then
it keeps z pools outside any s other samples: the design is (s; z]-disjunct.
"""

from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from gti_app.model._bounds import Bounds, disjunctness
from gti_app.model._design import Design, transfers
from gti_app.model._progress import Progress

_MAX_MATRIX_BITS = 2_000_000_000
_BATCH_BYTES = 1 << 16  # a batch's counters stay in the processor's cache

_overlaps: WeakKeyDictionary[Design, int] = WeakKeyDictionary()


def is_certified(design: Design, bounds: Bounds, progress: Progress) -> bool:
    """True proves the guarantee. False proves nothing."""
    others, spare = disjunctness(bounds, design.sample_count)
    # A spiked pool reads positive with or without a positive sample.
    samples, pools = transfers(design)
    telling = np.bincount(samples[~np.isin(pools, design.spiked)], minlength=design.sample_count)
    return bool(telling.min() >= others * overlap_bound(design, progress) + spare)


def overlap_bound(design: Design, progress: Progress) -> int:
    """No two samples share more pools than this. Exact unless the matrix is too large to hold."""
    if design.pool_sizes.max() <= 1:
        return 0
    if design.sample_count * design.pool_count > _MAX_MATRIX_BITS:
        return int(design.pools_per_sample.max())
    overlap = _overlaps.get(design)
    if overlap is None:
        overlap = _overlaps[design] = _largest_overlap(design, progress)
    return overlap


def _largest_overlap(design: Design, progress: Progress) -> int:
    samples, pools = transfers(design)
    width = -(-design.sample_count // 8)
    # The extra, empty row pads the samples that are in fewer pools than their batch's busiest.
    members = np.zeros((design.pool_count + 1, width), np.uint8)
    for pool in range(design.pool_count):
        row = np.zeros(design.sample_count, bool)
        row[design.samples_in(pool)] = True
        members[pool] = np.packbits(row, bitorder="little")

    starts = np.concatenate([[0], np.cumsum(design.pools_per_sample)])
    overlap = first = 0
    while first < design.sample_count:
        progress.report("Checking the design", 1 - (1 - first / design.sample_count) ** 2)
        later = members[:, first // 8 :]  # pairs with earlier samples were seen in their batches
        last = min(design.sample_count, first + max(1, _BATCH_BYTES // later.shape[1]))
        cells = np.arange(starts[first], starts[last])
        table = np.full((last - first, design.pools_per_sample[first:last].max()), design.pool_count)
        table[samples[cells] - first, cells - starts[samples[cells]]] = pools[cells]
        while _some_pair_shares(overlap + 1, later, table, first % 8):
            progress.check()
            overlap += 1
        first = last
    return overlap


def _some_pair_shares(count: int, members: NDArray[np.uint8], table: NDArray[np.intp], offset: int) -> bool:
    """Row i of `table` lists the pools of the sample that is bit `offset + i` of `members`."""
    at_least = np.zeros((count, len(table), members.shape[1]), np.uint8)
    for column in table.T:
        shared = members[column]
        at_least[1:] |= at_least[:-1] & shared
        at_least[0] |= shared
    rows = np.arange(len(table))
    own_byte, own_bit = np.divmod(rows + offset, 8)
    at_least[-1, rows, own_byte] &= ~(1 << own_bit).astype(np.uint8)
    return bool(at_least[-1].any())
