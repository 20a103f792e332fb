"""The paper's three schemes. None builds a matrix or passes over the samples."""

from typing import NamedTuple

import numpy as np

from gti_app._errors import InputError
from gti_app.model.bounds import Bounds
from gti_app.model.paper._algorithms import (
    Sifting,
    get_defectives,
    get_defectives_without_inhibitors,
    get_inhibitors,
)
from gti_app.model.paper._disjunct import DisjunctMatrix, PairDisjunctMatrix
from gti_app.model.paper._signature import Blocks, SignatureMatrix, tensor_product
from gti_app.model.paper._test_sets import Tests, count_differences, merged, without
from gti_app.model.paper.scheme import Found, Scheme
from gti_app.model.progress import Progress


class InhibitorSearch(NamedTuple):
    h: Blocks
    positive_rows: Tests  # of G
    inhibitors: Sifting


class DecoderSteps(NamedTuple):
    y: Blocks
    positives: Sifting
    search: InhibitorSearch | None  # it takes from 1 to d positives to look for inhibitors


class _Product(Scheme):
    """T = M ⊚ S, for an M that is (disjunctness; 2e + 1]-disjunct."""

    def __init__(self, samples: int, bounds: Bounds, disjunctness: int) -> None:
        super().__init__(samples, bounds)
        self._s = SignatureMatrix(samples)
        self._m = DisjunctMatrix(samples, disjunctness, 2 * bounds.errors + 1)
        self.test_count = self._m.row_count * self._s.height
        self._column_weight = self._m.column_weight * self._s.bits
        self._details = f"M has q = {self._m.q:,} and k = {self._m.k:,}; S has {self._s.height} rows."

    def _column(self, sample: int) -> Tests:
        return tensor_product(self._m.rows_of([sample])[0], self._s.column(sample), self._s.height)


class SignatureBasic(_Product):
    """Theorem 2: M is (d − 1)-disjunct, so each positive has a block to itself."""

    def __init__(self, samples: int, bounds: Bounds) -> None:
        if bounds.inhibitors or bounds.errors:
            raise InputError("signature-basic allows no inhibitors and no errors; use signature-positives")
        super().__init__(samples, bounds, max(1, bounds.positives - 1))

    def _decode(self, tests: Tests, progress: Progress) -> Found:
        defectives = get_defectives(self._s.blocks(tests, 0, progress), self._s)
        return self._checked(tests, list(defectives), (), progress)


class SignaturePositives(_Product):
    """Theorem 4: M is (d + h; z]-disjunct."""

    def __init__(self, samples: int, bounds: Bounds) -> None:
        super().__init__(samples, bounds, bounds.positives + bounds.inhibitors)

    def _decode(self, tests: Tests, progress: Progress) -> Found:
        y = self._s.blocks(tests, 0, progress)
        defectives = get_defectives_without_inhibitors(y, self._m, self._s, self.bounds, progress).kept
        return self._checked(tests, defectives, (), progress)

    def _most_hidden(self) -> int:
        return self.bounds.inhibitors * (self._m.k - 1) * self._s.bits


class SignatureFull(SignaturePositives):
    """Theorem 5: V is T over H = G ⊚ S over G. With h = 0 there is nothing for G to find, and V is T."""

    names_inhibitors = True

    def __init__(self, samples: int, bounds: Bounds) -> None:
        super().__init__(samples, bounds)
        d, h = bounds.positives, bounds.inhibitors
        self._g = g = PairDisjunctMatrix(samples, max(h, d + h - 2), 2 * bounds.errors + 1) if h else None
        if g:
            self._start_of_h = self.test_count
            self._start_of_g = self._start_of_h + g.row_count * self._s.height
            self.test_count = self._start_of_g + g.row_count
            self._column_weight += g.column_weight * (self._s.bits + 1)
            self._details += f" G has q = {g.q:,} and k = {g.k:,}."

    def _column(self, sample: int) -> Tests:
        t = super()._column(sample)
        if not self._g:
            return t
        rows = self._g.rows_of([sample])[0]
        h = tensor_product(rows, self._s.column(sample) + self._start_of_h, self._s.height)
        return np.concatenate([t, h, rows + self._start_of_g])

    def _steps(self, g: PairDisjunctMatrix, tests: Tests, progress: Progress) -> DecoderSteps:
        of_t, of_h, of_g = np.split(tests, np.searchsorted(tests, [self._start_of_h, self._start_of_g]))
        y = self._s.blocks(of_t, 0, progress)
        positives = get_defectives_without_inhibitors(y, self._m, self._s, self.bounds, progress)
        if not 0 < len(positives.kept) <= self.bounds.positives:
            return DecoderSteps(y, positives, None)
        progress.report("Looking for inhibitors")
        h, rows = self._s.blocks(of_h, self._start_of_h, progress), of_g - self._start_of_g
        inhibitors = get_inhibitors(h, rows, positives.kept, g, self._s, self.bounds, progress)
        return DecoderSteps(y, positives, InhibitorSearch(h, rows, inhibitors))

    def _decode(self, tests: Tests, progress: Progress) -> Found:
        g, m, s = self._g, self._m, self._s
        if not g:
            return super()._decode(tests, progress)
        y, positives, search = self._steps(g, tests, progress)
        defectives = positives.kept
        if not search:
            return self._verdict(defectives, (), lambda: len(tests))
        h, rows, inhibitors = search.h, search.positive_rows, search.inhibitors.kept

        def count_wrong() -> int:
            """Block by block, which is log n times less work than test by test."""
            progress.report("Checking the answer")
            in_m, in_g = ({x: a.rows_of([x])[0] for x in (*defectives, *inhibitors)} for a in (m, g))
            lit = without(merged(in_g[x] for x in defectives), merged(in_g[x] for x in inhibitors))
            return (
                s.count_wrong(y, in_m, inhibitors, progress)
                + s.count_wrong(h, in_g, inhibitors, progress)
                + count_differences(lit, rows)
            )

        return self._verdict(defectives, inhibitors, count_wrong)
