"""Algorithms 2 and 4 as the paper prints them, faults included, to be shown beside their repairs.

The paper leaves the order of the candidates open; here it is rising. They pass over every row of G, so they
are for small instances only.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from gti_app.model.paper._algorithms import Sifting, get_defectives_multiset, spell_beside
from gti_app.model.paper._disjunct import DisjunctMatrix, PairDisjunctMatrix
from gti_app.model.paper._signature import Blocks, SignatureMatrix
from gti_app.model.paper._test_sets import Tests


def printed_algorithm_2(y: Blocks, m: DisjunctMatrix, s: SignatureMatrix, errors: int) -> Sifting:
    """A candidate falls for one negative test."""

    def count_negative_tests(x: int) -> int:
        (top, bottom), own = y.at(m.rows_of([x])[0]), s.tops([x])[0]
        return int(np.bitwise_count(own & ~top | s.complement(own) & ~bottom).sum())

    seen = get_defectives_multiset(y, s)
    return _drop_the_first(seen, (x for x in seen if seen[x] > errors), count_negative_tests, errors)


def printed_algorithm_4(
    h: Blocks,
    positive_rows: Tests,
    defectives: Sequence[int],
    g: PairDisjunctMatrix,
    s: SignatureMatrix,
    errors: int,
) -> Sifting:
    """From its step 4. A candidate falls for one positive row of G that it shares with the first positive."""
    seen = s.spelled(np.concatenate([spell_beside(h, np.arange(g.row_count), x, s) for x in defectives]))
    for x in defectives:
        del seen[x]
    lit = np.intersect1d(g.rows_of(defectives[:1]), positive_rows)
    return _drop_the_first(seen, seen, lambda x: len(np.intersect1d(g.rows_of([x]), lit)), errors)


def _drop_the_first(
    seen: Counter[int], candidates: Iterable[int], count_against: Callable[[int], int], errors: int
) -> Sifting:
    """Both loops end in a `break`, so the candidates after the first that falls go unchecked."""
    counts = {}
    for x in sorted(candidates):
        counts[x] = count_against(x)
        if counts[x]:
            break
    return Sifting(seen, counts, range(1), sorted(x for x in seen if seen[x] > errors and not counts.get(x)))
