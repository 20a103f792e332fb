"""The signature matrix S and the row-wise tensor product ⊚.

Column j of S is the bits of j, highest first, over their complement. A ⊚ S turns each row of A into a
*block* of tests: a copy of S in which only that row's samples remain.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gti_app.model.paper._test_sets import Flags, Tests, locate, merged, starts_of_runs
from gti_app.model.progress import Progress

Bits = NDArray[np.uint8]  # the last axis holds one half of a block, packed, highest bit first

_CHUNK = 1 << 17  # tests at a time, to stay in the processor's cache


def tensor_product(left: Tests, right: Tests, right_height: int) -> Tests:
    """One column of A ⊚ S, from that column of A and of S. Columns list the rows that hold a 1."""
    return (left[:, None] * right_height + right).ravel()


class Blocks(NamedTuple):
    """The outcomes of A ⊚ S, for the rows of A whose block has a positive test."""

    rows: Tests
    top: Bits
    bottom: Bits

    def at(self, rows: Tests) -> tuple[Bits, Bits]:
        """The two halves of these rows' blocks; all zero for one without a positive test."""
        places, present = locate(rows, self.rows)
        places[~present] = -1
        return self.top[places], self.bottom[places]


class SignatureMatrix:
    def __init__(self, samples: int) -> None:
        self.samples = samples
        self.bits = max(1, (samples - 1).bit_length())  # the paper's log n
        self.height = 2 * self.bits
        self._bytes = -(-self.bits // 8)
        self._padding = 8 * self._bytes - self.bits
        self._all_ones = np.packbits(np.ones(self.bits, bool))

    def column(self, sample: int) -> Tests:
        top = np.unpackbits(self.tops([sample])[0], count=self.bits)
        return np.flatnonzero(np.concatenate([top, 1 - top]))

    def tops(self, samples: Sequence[int]) -> Bits:
        """The upper halves of these columns."""
        packed = b"".join((sample << self._padding).to_bytes(self._bytes) for sample in samples)
        return np.frombuffer(packed, np.uint8).reshape(len(samples), self._bytes)

    def complement(self, halves: Bits) -> Bits:
        return halves ^ self._all_ones

    def number(self, top: Bits) -> int:
        """What one upper half spells, whether or not there is such a sample."""
        return int.from_bytes(top.tobytes()) >> self._padding

    def spelled(self, tops: Bits) -> Counter[int]:
        """How often these upper halves spell each sample. When n is no power of two, some spell none."""
        width = max(8, self._bytes)
        padded = np.zeros((len(tops), width), np.uint8)
        padded[:, width - self._bytes :] = tops
        if width == 8:  # machine integers sort many times faster than strings of bytes
            distinct, counts = np.unique(padded.view(">u8").astype(np.uint64), return_counts=True)
            numbers = distinct.tolist()
        else:
            distinct, counts = np.unique(padded.view(f"V{width}"), return_counts=True)
            numbers = map(int.from_bytes, distinct.tolist())
        seen = zip((number >> self._padding for number in numbers), counts.tolist(), strict=True)
        return Counter({sample: count for sample, count in seen if sample < self.samples})

    def covers(self, top: Bits, bottom: Bits, column_top: Bits) -> Flags:
        """Whether each block is positive on all the tests of the column."""
        lit: Bits = top & column_top | bottom & self.complement(column_top)
        return np.asarray((lit == self._all_ones).all(axis=-1))

    def count_wrong(
        self, read: Blocks, rows_of: Mapping[int, Tests], inhibitors: Collection[int], progress: Progress
    ) -> int:
        """The tests of A ⊚ S that differ from those of these samples, given with their rows of A.

        The samples that are not `inhibitors` are positive.
        """
        rows = merged([read.rows, *rows_of.values()])
        lit, silenced = np.zeros((2, len(rows), 2, self._bytes), np.uint8)
        for sample, own_rows in rows_of.items():
            progress.check()
            top = self.tops([sample])[0]
            halves = silenced if sample in inhibitors else lit
            halves[np.searchsorted(rows, own_rows)] |= np.stack([top, self.complement(top)])
        return int(np.bitwise_count(lit & ~silenced ^ np.stack(read.at(rows), axis=1)).sum())

    def blocks(self, tests: Tests, first_test: int, progress: Progress) -> Blocks:
        """Groups the positive tests of a product whose first row is test number `first_test`."""
        rows, halves = [], []
        start = 0
        while start < len(tests):
            progress.check()
            last = (int(tests[min(start + _CHUNK, len(tests)) - 1]) - first_test) // self.height
            end = int(np.searchsorted(tests, first_test + (last + 1) * self.height))
            chunk = tests[start:end] - first_test
            row = chunk // self.height
            is_new = starts_of_runs(row)
            rows.append(row[is_new])
            dense = np.zeros((len(rows[-1]), 2, self.bits), bool)
            dense.ravel()[chunk + (np.cumsum(is_new) - 1 - row) * self.height] = True
            halves.append(np.packbits(dense, axis=-1))
            start = end
        # A last, empty block stands for all the rows that have none.
        top, bottom = np.concatenate([*halves, np.zeros((1, 2, self._bytes), np.uint8)]).swapaxes(0, 1)
        return Blocks(np.concatenate([np.empty(0, np.int64), *rows]), top, bottom)
