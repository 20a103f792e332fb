"""The paper's Algorithms 1 to 4, under its names. docs/methods/paper.md has the repairs to 2 and 4."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from gti_app.model.bounds import Bounds
from gti_app.model.paper._disjunct import DisjunctMatrix, PairDisjunctMatrix
from gti_app.model.paper._signature import Bits, Blocks, SignatureMatrix
from gti_app.model.paper._test_sets import Flags, Tests
from gti_app.model.progress import Progress

_BATCH_SYMBOLS = 1 << 18


class Sifting(NamedTuple):
    """How Algorithm 2 or 4 came to its answer."""

    seen: Counter[int]  # how often the blocks spelled each candidate
    counts: dict[int, int]  # what its check counted, for each candidate that it checked
    passing: range  # the counts that keep a candidate
    kept: list[int]


def get_defectives(y: Blocks, s: SignatureMatrix) -> set[int]:
    """Algorithm 1: a block of weight log n spells a sample in its first half."""
    return set(get_defectives_multiset(y, s))


def get_defectives_multiset(y: Blocks, s: SignatureMatrix) -> Counter[int]:
    """Algorithm 1 in its starred form, which counts how often each sample is spelled."""
    return s.spelled(y.top[spell_a_sample(y.top, y.bottom, s)])


def spell_a_sample(top: Bits, bottom: Bits, s: SignatureMatrix) -> Flags:
    """Algorithm 1's test of each block: whether its weight is log n."""
    return np.asarray((np.bitwise_count(top) + np.bitwise_count(bottom)).sum(axis=1) == s.bits)


def get_defectives_without_inhibitors(
    y: Blocks, m: DisjunctMatrix, s: SignatureMatrix, bounds: Bounds, progress: Progress
) -> Sifting:
    """Algorithm 2, repaired: a candidate need not be positive on all its tests, only on enough blocks."""
    # Any other sample borrows at most k − 1 blocks from each positive, and e from wrong tests.
    most_borrowed = bounds.positives * (m.k - 1) + bounds.errors

    def count_covered_blocks(batch: Sequence[int]) -> Tests:
        top, bottom = y.at(m.rows_of(batch))
        return np.asarray(s.covers(top, bottom, s.tops(batch)[:, None]).sum(axis=1))

    seen, enough = get_defectives_multiset(y, s), range(most_borrowed + 1, m.positions + 1)
    return _sift(seen, count_covered_blocks, enough, m, bounds.errors, bounds.positives, progress)


def get_inhibitor_from_a_defective(top: Bits, bottom: Bits, defective: Bits, s: SignatureMatrix) -> Bits:
    """Algorithm 3, for many blocks at once: each negative test of the defective holds the inhibitor.

    The defective has one test for each bit, in the top half if its bit is 1. Gives top halves.
    """
    return defective & ~top | s.complement(defective) & bottom


def spell_beside(h: Blocks, rows: Tests, defective: int, s: SignatureMatrix) -> Bits:
    """Algorithm 3 on the blocks of these rows."""
    return get_inhibitor_from_a_defective(*h.at(rows), s.tops([defective])[0], s)


def get_inhibitors(
    h: Blocks,
    positive_rows: Tests,
    defectives: Sequence[int],
    g: PairDisjunctMatrix,
    s: SignatureMatrix,
    bounds: Bounds,
    progress: Progress,
) -> Sifting:
    """Algorithm 4 from its step 4, repaired: every candidate is judged, and e positive rows are forgiven."""
    others = []
    for x in defectives:
        progress.check()
        # Only a row that holds x can show x beside an inhibitor.
        spelled = spell_beside(h, g.rows_of([x])[0], x, s)
        others.append(spelled[(spelled != s.tops([x])[0]).any(axis=1)])
    seen = s.spelled(np.concatenate(others))
    for x in defectives:
        del seen[x]
    positive_by_symbol = g.rows_by_symbol(positive_rows)

    def count_positive_rows(batch: Sequence[int]) -> Tests:
        return np.asarray(positive_by_symbol[np.arange(g.positions), g.symbols(batch)].sum(axis=1))

    forgiven = range(bounds.errors + 1)
    return _sift(seen, count_positive_rows, forgiven, g, bounds.errors, bounds.inhibitors, progress)


def _sift(
    seen: Counter[int],
    count: Callable[[Sequence[int]], Tests],
    passing: range,
    matrix: DisjunctMatrix,
    errors: int,
    most: int,
    progress: Progress,
) -> Sifting:
    """In batches, to bound the memory. Stops past `most`, as the bounds are then broken."""
    candidates = [x for x, times in seen.items() if times > errors]
    sifting = Sifting(seen, {}, passing, [])
    size = max(1, _BATCH_SYMBOLS // matrix.positions)
    for start in range(0, len(candidates), size):
        progress.report("Checking candidates", start / len(candidates))
        batch = candidates[start : start + size]
        sifting.counts.update(zip(batch, count(batch).tolist(), strict=True))
        sifting.kept.extend(x for x in batch if sifting.counts[x] in passing)
        if len(sifting.kept) > most:
            break
    return sifting
