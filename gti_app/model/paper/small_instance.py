"""`signature-full` at a size that can be drawn, and each step that its decoder takes on what is planted."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gti_app._errors import InputError
from gti_app.model.bounds import Bounds
from gti_app.model.paper._algorithms import Sifting as Sifting
from gti_app.model.paper._algorithms import spell_a_sample, spell_beside
from gti_app.model.paper._printed import printed_algorithm_2, printed_algorithm_4
from gti_app.model.paper._signature_schemes import SignatureFull
from gti_app.model.paper._test_sets import flipped
from gti_app.model.paper.scheme import Found, encode
from gti_app.model.progress import Progress


@dataclass(frozen=True)
class Scenario:
    positives: frozenset[int] = frozenset()
    inhibitors: frozenset[int] = frozenset()
    wrong_tests: frozenset[int] = frozenset()

    @property
    def size(self) -> Bounds:
        return Bounds(len(self.positives), len(self.inhibitors), len(self.wrong_tests))


class BothRules(NamedTuple):
    repaired: Sifting
    printed: Sifting


class Trace(NamedTuple):
    """The printed Algorithm 4 is given the repaired Algorithm 2's positives, so its faults are its own."""

    scenario: Scenario
    positive_tests: frozenset[int]
    found: Found
    spelled: Mapping[int, int]  # by Algorithm 1, for the rows of M whose block spells a number
    positives: BothRules
    spelled_beside: Mapping[int, Mapping[int, int]]  # by Algorithm 3, for a row of G and a positive in it
    inhibitors: BothRules | None  # None if the decoder did not get that far


class SmallInstance:
    def __init__(self, samples: int, bounds: Bounds) -> None:
        self.scheme = scheme = SignatureFull(samples, bounds)
        if not scheme._g:
            raise InputError("an instance without inhibitors has no G to show")
        self.m, self.s, self.g = scheme._m, scheme._s, scheme._g
        self.samples = range(samples)
        self.codewords: list[list[int]] = self.m.symbols(self.samples).tolist()
        self.signatures = [set(self.s.column(x).tolist()) for x in self.samples]
        self.rows_of_m = [set(rows) for rows in self.m.rows_of(self.samples).tolist()]
        self.rows_of_g = [set(rows) for rows in self.g.rows_of(self.samples).tolist()]
        self.tests_of = [set(scheme.tests_of(x).tolist()) for x in self.samples]

    def tests_of_m_row(self, row: int) -> list[int]:
        """Its block of M ⊚ S."""
        return [row * self.s.height + line for line in range(self.s.height)]

    def tests_of_g_row(self, row: int) -> list[int]:
        """Its block of G ⊚ S, and last the test of the whole row."""
        block = [self.scheme._start_of_h + test for test in self.tests_of_m_row(row)]
        return [*block, self.scheme._start_of_g + row]

    def trace(self, scenario: Scenario, progress: Progress) -> Trace:
        m, s, g, errors = self.m, self.s, self.g, self.scheme.bounds.errors
        true_tests = encode(self.scheme, scenario.positives, scenario.inhibitors, progress)
        tests = flipped(true_tests, scenario.wrong_tests)
        y, positives, search = self.scheme._steps(g, tests, progress)
        spelling = np.flatnonzero(spell_a_sample(y.top, y.bottom, s))
        beside: dict[int, dict[int, int]] = defaultdict(dict)
        inhibitors = None
        if search:
            for x, rows in zip(positives.kept, g.rows_of(positives.kept), strict=True):
                for row, top in zip(rows.tolist(), spell_beside(search.h, rows, x, s), strict=True):
                    beside[row][x] = s.number(top)
            printed = printed_algorithm_4(search.h, search.positive_rows, positives.kept, g, s, errors)
            inhibitors = BothRules(search.inhibitors, printed)
        return Trace(
            scenario,
            frozenset(tests.tolist()),
            self.scheme.decode(tests, progress=progress),
            {int(y.rows[block]): s.number(y.top[block]) for block in spelling},
            BothRules(positives, printed_algorithm_2(y, m, s, errors)),
            dict(beside),
            inhibitors,
        )
