"""The paper's examples and definitions, and a counterexample for each repair in docs/methods/paper.md."""

from collections import Counter
from itertools import combinations, permutations
from math import e as euler

import numpy as np
import pytest

from gti_app.model import Progress, build_scheme
from gti_app.model.paper._algorithms import (
    get_defectives,
    get_defectives_multiset,
    get_inhibitor_from_a_defective,
)
from gti_app.model.paper._disjunct import DisjunctMatrix, PairDisjunctMatrix, lambert_w
from gti_app.model.paper._printed import printed_algorithm_2, printed_algorithm_4
from gti_app.model.paper._signature import SignatureMatrix, tensor_product
from tests.model.paper.outcomes import outcomes


def as_rows(columns, height):
    return ["".join(str(int(row in column)) for column in columns) for row in range(height)]


def blocks_of(s, *blocks):
    return s.blocks(np.flatnonzero(list(map(int, "".join(blocks)))), 0, Progress())


def test_the_tensor_product_keeps_the_row_that_the_worked_example_leaves_out():
    a = np.array([[1, 0, 1, 0], [0, 1, 1, 1], [0, 0, 1, 0]])
    s = np.array([[0, 1, 0, 0], [1, 0, 1, 1]])
    columns = [tensor_product(np.flatnonzero(a[:, j]), np.flatnonzero(s[:, j]), 2) for j in range(4)]
    assert as_rows(columns, 6) == ["0000", "1010", "0100", "0011", *["0000", "0010"]]


def test_the_signature_matrix_of_eight_items():
    s = SignatureMatrix(8)
    rows = ["00001111", "00110011", "01010101", "11110000", "11001100", "10101010"]
    assert as_rows([s.column(j) for j in range(8)], s.height) == rows


def test_algorithm_1_reads_only_blocks_of_weight_log_n():
    s = SignatureMatrix(8)
    y = blocks_of(s, "010101", "000000", "011111", "111000", "010101")
    assert get_defectives(y, s) == {2, 7}
    assert get_defectives_multiset(y, s) == Counter({2: 2, 7: 1})


def test_algorithm_3_on_the_worked_example_and_every_other_pair():
    s = SignatureMatrix(8)

    def inhibitor(block, defective):
        top, bottom = blocks_of(s, block).at(np.array([0]))
        return list(s.spelled(get_inhibitor_from_a_defective(top, bottom, s.tops([defective])[0], s)))

    assert inhibitor("010000", 2) == [0]  # the paper's items 3 and 1
    for a, b in permutations(range(8), 2):
        assert inhibitor("".join(as_rows([np.setdiff1d(s.column(a), s.column(b))], 6)), a) == [b]


@pytest.mark.parametrize("x", [0, 0.01, 1, euler, 400, 1e12])
def test_lambert_w_inverts_w_times_e_to_the_w(x):
    assert lambert_w(x) * euler ** lambert_w(x) == pytest.approx(x)


@pytest.mark.parametrize("kind", [DisjunctMatrix, PairDisjunctMatrix])
@pytest.mark.parametrize(("n", "d", "z"), [(2, 1, 1), (12, 1, 3), (20, 2, 1), (18, 2, 3), (13, 3, 1)])
def test_the_matrices_are_disjunct_by_the_definition(kind, n, d, z):
    matrix = kind(n, d, z)
    columns = [set(rows) for rows in matrix.rows_of(range(n)).tolist()]
    assert max(map(max, columns)) < matrix.row_count
    for chosen in combinations(range(n), matrix.r):
        shared = set.intersection(*(columns[j] for j in chosen))
        others = [columns[j] for j in range(n) if j not in chosen]
        assert all(len(shared.difference(*some)) >= z for some in combinations(others, min(d, len(others))))


@pytest.mark.parametrize("kind", [DisjunctMatrix, PairDisjunctMatrix])
def test_the_parameters_meet_both_conditions_of_corollary_1(kind):
    for n in (1, 2, 3, 96, 10**6, 2**32, 2**66 + 1):
        for d in (1, 2, 19, 1229):
            for z in (1, 3, 201):
                m = kind(n, d, z)
                assert m.q**m.k >= n
                assert m.r * d * (m.k - 1) < m.q - 1 - z


def as_printed_2(scheme, tests):
    y = scheme._s.blocks(np.array(sorted(tests)), 0, Progress())
    return printed_algorithm_2(y, scheme._m, scheme._s, scheme.bounds.errors).kept


def as_printed_4(scheme, tests, positives):
    """Given the true positives, so that its faults are its own."""
    h, rows, _ = scheme._steps(scheme._g, np.array(sorted(tests)), Progress()).search
    return printed_algorithm_4(h, rows, positives, scheme._g, scheme._s, scheme.bounds.errors).kept


def failures(name, sizes, d, h, rule):
    """Where `rule` misses what was planted, smallest n first. The repaired decoder must not."""
    for n in sizes:
        scheme = build_scheme(name, n, d, h)
        for chosen in combinations(range(n), d):
            for silent in combinations(sorted(set(range(n)) - set(chosen)), h):
                tests = outcomes(scheme, chosen, silent)
                found = scheme.decode(tests)
                assert (found.positives, found.inhibitors) == (
                    chosen,
                    silent if scheme.names_inhibitors else (),
                )
                if (answer := rule(scheme, tests, list(chosen))) != list(found.inhibitors or chosen):
                    yield n, chosen, silent, answer


def test_printed_algorithm_2_drops_a_positive_that_meets_an_inhibitor():
    def rule(scheme, tests, _):
        return as_printed_2(scheme, tests)

    assert next(failures("signature-positives", range(2, 10), 1, 1, rule)) == (9, (0,), (8,), [])


def test_printed_algorithm_2_drops_a_positive_for_one_wrong_test():
    scheme = build_scheme("signature-positives", 2, 1, 0, 1)
    tests = outcomes(scheme, [0], wrong=scheme.tests_of(0)[:1].tolist())
    assert as_printed_2(scheme, tests) == []
    assert scheme.decode(tests).positives == (0,)


def test_printed_algorithm_4_keeps_all_false_inhibitors_but_the_first():
    assert next(failures("signature-full", range(3, 6), 2, 1, as_printed_4)) == (
        5,
        (1, 3),
        (0,),
        [0, 4],
    )


def test_printed_algorithm_4_drops_an_inhibitor_for_one_wrong_test():
    scheme = build_scheme("signature-full", 2, 1, 1, 1)
    shared = np.intersect1d(scheme.tests_of(0), scheme.tests_of(1))
    tests = outcomes(scheme, [0], [1], wrong=shared[-1:].tolist())
    assert shared[-1] >= scheme._start_of_g
    assert as_printed_4(scheme, tests, [0]) == []
    assert scheme.decode(tests).inhibitors == (1,)


def test_the_printed_strength_of_g_cannot_clear_a_sample_when_d_is_1():
    d, h, positive, inhibitors, innocent = 1, 2, 0, {1, 2}, 3
    g = [set(row) for row in combinations(range(4), 3)]
    for a, b, *others in permutations(range(4), 2 + d + h - 2):
        assert any({a, b} <= row and row.isdisjoint(others) for row in g)
    assert not any({positive, innocent} <= row and row.isdisjoint(inhibitors) for row in g)

    scheme = build_scheme("signature-full", 4, d, h)
    assert scheme.decode(outcomes(scheme, [positive], inhibitors)).inhibitors == (1, 2)


def test_a_block_can_spell_an_index_that_is_no_sample():
    s = SignatureMatrix(3)
    block = "".join(as_rows([np.setdiff1d(np.union1d(s.column(1), s.column(2)), s.column(0))], 4))
    assert (block.count("1"), int(block[:2], 2)) == (s.bits, 3)
    assert get_defectives(blocks_of(s, block), s) == set()
