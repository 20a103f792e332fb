"""Any number of batches as one sparse graph, so that a simulation runs the very code that judges a plate."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from gti_app.model.design import Design, Indices, transfers

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Pair = tuple[Floats, Floats]  # for being positive, and for being an inhibitor

# What a well read. The first three are also a sample's roles and a well's states.
NEGATIVE, POSITIVE, INHIBITED, UNREAD = range(4)
GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly from 0 to 1, in no order that plates share


class Pools(NamedTuple):
    """Sample j of batch b has the number b × size + j."""

    samples: Indices  # of each transfer
    pools: Indices  # of each transfer
    batches: Indices  # of each pool

    @classmethod
    def repeating(cls, design: Design, count: int) -> Self:
        (samples, pools), batches = transfers(design), np.arange(count)
        return cls(
            (batches[:, None] * design.sample_count + samples).ravel(),
            (batches[:, None] * design.pool_count + pools).ravel(),
            np.repeat(batches, design.pool_count),
        )


@dataclass(frozen=True, eq=False)
class Plates:
    """All that has been read of `count` batches of `size` samples."""

    count: int
    size: int
    samples: Indices
    pools: Indices
    batches: Indices
    reads: Indices
    spiked: Flags
    rounds: Indices  # of each pool, counted from 0

    @classmethod
    def of(cls, count: int, size: int, pools: Pools, reads: Indices) -> Self:
        return cls(count, size, *pools, reads, np.zeros(len(reads), bool), np.zeros_like(reads))

    def followed_by(self, more: Pools, reads: Indices) -> Self:
        return type(self)(
            self.count,
            self.size,
            np.concatenate([self.samples, more.samples]),
            np.concatenate([self.pools, more.pools + len(self.reads)]),
            np.concatenate([self.batches, more.batches]),
            np.concatenate([self.reads, reads]),
            np.concatenate([self.spiked, np.zeros(len(reads), bool)]),
            np.concatenate([self.rounds, np.full(len(reads), self.rounds[-1] + 1)]),
        )

    def only(self, kept: Flags) -> Self:
        """The batches that `kept` flags, numbered afresh."""
        is_kept = kept[self.batches]
        transfers = np.flatnonzero(is_kept[self.pools])
        pools, numbers = self.pools[transfers], np.cumsum(kept) - 1
        shifts = (numbers[self.batches] - self.batches) * self.size
        return type(self)(
            int(kept.sum()),
            self.size,
            self.samples[transfers] + shifts[pools],
            (np.cumsum(is_kept) - 1)[pools],
            numbers[self.batches[is_kept]],
            self.reads[is_kept],
            self.spiked[is_kept],
            self.rounds[is_kept],
        )

    @cached_property
    def pool_sizes(self) -> Indices:
        return np.bincount(self.pools, minlength=len(self.reads))

    def members_of(self, pools: Flags) -> Flags:
        """Flags the samples that are in any of these pools."""
        members = np.zeros(self.count * self.size, bool)
        members[self.samples.compress(pools.take(self.pools))] = True
        return members

    def by_batch(self, of_samples: Floats | Flags) -> Floats:
        totals: Floats = of_samples.reshape(self.count, self.size).sum(axis=1, dtype=float)
        return totals
