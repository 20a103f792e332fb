"""Which sample goes into which pool."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gti_app._errors import InputError

Indices = NDArray[np.intp]


class Design:
    """An immutable 0/1 matrix of samples by pools, stored sparsely.

    `spiked` lists the pools that also get a known positive.
    """

    def __init__(
        self,
        pools_by_sample: Sequence[Sequence[int]] | Sequence[Indices] | Indices,
        pool_count: int,
        *,
        spiked: Iterable[int] = (),
    ) -> None:
        weights, pools = _flatten(pools_by_sample)
        self._spiked = tuple(sorted({int(pool) for pool in spiked}))
        if not len(weights) or pool_count < 1:
            raise InputError("a design needs at least one sample and one pool")
        for numbers in (pools, np.array(self._spiked)):
            outside = numbers[(numbers < 0) | (numbers >= pool_count)]
            if len(outside):
                raise InputError(f"pool {outside[0]} is outside 0 to {pool_count - 1}")

        samples = np.repeat(np.arange(len(weights)), weights)
        cells = np.sort(samples * pool_count + pools)
        repeated = cells[1:][cells[1:] == cells[:-1]]
        if len(repeated):
            sample, pool = divmod(int(repeated[0]), pool_count)
            raise InputError(f"sample {sample} lists pool {pool} twice")

        self._weights = _frozen(weights)
        self._sizes = _frozen(np.bincount(pools, minlength=pool_count))
        self._pools = _frozen(cells % pool_count)
        self._members = _frozen(np.sort(pools * len(weights) + samples) % len(weights))
        self._sample_starts = np.concatenate([[0], np.cumsum(self._weights)])
        self._pool_starts = np.concatenate([[0], np.cumsum(self._sizes)])

    @classmethod
    def from_matrix(cls, matrix: ArrayLike, *, spiked: Iterable[int] = ()) -> Self:
        """`matrix` has a row for each sample and a column for each pool."""
        cells = np.asarray(matrix)
        if cells.ndim != 2 or not ((cells == 0) | (cells == 1)).all():
            raise InputError("matrix must have two dimensions and hold only 0 and 1")
        return cls([np.flatnonzero(row) for row in cells], cells.shape[1], spiked=spiked)

    @property
    def sample_count(self) -> int:
        return len(self._weights)

    @property
    def pool_count(self) -> int:
        return len(self._sizes)

    @property
    def pool_sizes(self) -> Indices:
        return self._sizes

    @property
    def pools_per_sample(self) -> Indices:
        return self._weights

    @property
    def spiked(self) -> tuple[int, ...]:
        return self._spiked

    def pools_of(self, sample: int) -> Indices:
        if not 0 <= sample < self.sample_count:
            raise InputError(f"sample {sample} is outside 0 to {self.sample_count - 1}")
        return self._pools[self._sample_starts[sample] : self._sample_starts[sample + 1]]

    def samples_in(self, pool: int) -> Indices:
        if not 0 <= pool < self.pool_count:
            raise InputError(f"pool {pool} is outside 0 to {self.pool_count - 1}")
        return self._members[self._pool_starts[pool] : self._pool_starts[pool + 1]]

    def toggled(self, cells: Iterable[tuple[int, int]]) -> Self:
        """Each sample joins that pool, or leaves it if it is there. Pools past the last are added."""
        rows, pool_count = pools_by_sample(self), self.pool_count
        for sample, pool in cells:
            (rows[sample].remove if pool in rows[sample] else rows[sample].append)(pool)
            pool_count = max(pool_count, pool + 1)
        return type(self)(rows, pool_count, spiked=self._spiked)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Design)
            and (self.pool_count, self._spiked) == (other.pool_count, other._spiked)
            and np.array_equal(self._weights, other._weights)
            and np.array_equal(self._pools, other._pools)
        )

    def __hash__(self) -> int:
        return hash((self.sample_count, self.pool_count, len(self._pools)))

    def __repr__(self) -> str:
        return f"<Design of {self.sample_count} samples in {self.pool_count} pools>"


def transfers(design: Design) -> tuple[Indices, Indices]:
    """The sample and the pool of every 1 in the matrix, sample by sample."""
    return np.repeat(np.arange(design.sample_count), design.pools_per_sample), design._pools


def pools_by_sample(design: Design) -> list[list[int]]:
    """Ten times as fast as asking for each sample's."""
    pools = design._pools.tolist()
    return [pools[start:end] for start, end in pairwise(design._sample_starts.tolist())]


def _flatten(rows: Sequence[Sequence[int]] | Sequence[Indices] | Indices) -> tuple[Indices, Indices]:
    if isinstance(rows, np.ndarray):
        return np.full(len(rows), rows.shape[1]), rows.ravel().astype(np.intp)
    weights = np.array([len(row) for row in rows], np.intp)
    if len(rows) and isinstance(rows[0], np.ndarray):  # far quicker, and lets other threads run
        return weights, np.concatenate(rows).astype(np.intp)
    return weights, np.fromiter(chain.from_iterable(rows), np.intp)


def _frozen(array: Indices) -> Indices:
    array.flags.writeable = False
    return array
