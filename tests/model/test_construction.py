from itertools import combinations, takewhile

import galois
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gti_app.model import Bounds, Call, Cancelled, Design, Progress, build_design, decode
from gti_app.model._certificate import is_certified, overlap_bound
from gti_app.model._fields import Field, prime_powers
from tests import brute_force


def pools_of(design):
    return [set(design.samples_in(pool).tolist()) for pool in range(design.pool_count)]


def matrix_of(design):
    matrix = np.zeros((design.sample_count, design.pool_count), np.float32)
    for sample in range(design.sample_count):
        matrix[sample, design.pools_of(sample)] = 1
    return matrix


def largest_overlap(matrix):
    shared = matrix @ matrix.T
    np.fill_diagonal(shared, 0)
    return shared.max()


def test_prime_powers():
    assert list(takewhile(lambda q: q < 130, prime_powers(0))) == [*filter(galois.is_prime_power, range(130))]


@pytest.mark.parametrize("order", [2, 4, 7, 8, 9, 16, 25, 27, 49])
def test_tables_are_a_field(order):
    field, pairs = Field(order), np.ix_(range(order), range(order))
    add, multiply = field.add(*pairs), field.multiply(*pairs)
    a, b, c = np.ix_(*[range(order)] * 3)
    assert (multiply[a, add[b, c]] == add[multiply[a, b], multiply[a, c]]).all()
    assert (multiply[a, multiply[b, c]] == multiply[multiply[a, b], c]).all()
    assert (np.sort(add) == np.arange(order)).all()
    assert (np.sort(multiply[1:]) == np.arange(order)).all()


@pytest.mark.parametrize(
    ("samples", "bounds", "wells"),
    [
        (96, (3, 1, 0), 53),
        (1000, (2, 1, 0), 74),
        (1536, (2, 1, 0), 78),
        (1536, (3, 1, 0), 113),
        (1536, (4, 2, 1), 223),
        (10000, (2, 1, 0), 106),
        (10000, (3, 2, 1), 295),
    ],
)
def test_known_reed_solomon_sizes_are_reached_with_even_pools(samples, bounds, wells):
    design = build_design(samples, Bounds(*bounds))
    assert design.pool_count <= wells
    assert design.pool_sizes.max() <= 1.2 * design.pool_sizes.mean()


@settings(max_examples=50)
@given(st.integers(1, 700), st.integers(1, 4), st.integers(0, 2), st.integers(0, 2))
def test_every_design_is_disjunct(samples, d, h, e):
    design = build_design(samples, Bounds(d, h, e))
    matrix = matrix_of(design)
    assert len(matrix) == samples
    assert matrix.sum(axis=1).min() >= min(d + h, samples - 1) * largest_overlap(matrix) + 2 * e + 1
    assert matrix.sum(axis=0).min() >= 1
    assert design.pool_count <= samples * (2 * e + 1)
    assert is_certified(design, Bounds(d, h, e), Progress())


def worst_neighbours(matrix, target, how_many, taken):
    """Greedily, the samples that cover the most of the target's pools."""
    uncovered, chosen = matrix[target].copy(), []
    for _ in range(how_many):
        cover = matrix @ uncovered
        cover[[target, *taken, *chosen]] = -1
        chosen.append(int(cover.argmax()))
        uncovered *= 1 - matrix[chosen[-1]]
    return chosen


@settings(max_examples=50)
@given(
    st.integers(12, 500), st.integers(1, 3), st.integers(0, 2), st.integers(0, 2), st.booleans(), st.data()
)
def test_guarantee_holds_against_an_adversary(samples, d, h, e, control, data):
    design = build_design(samples, Bounds(d, h, e))
    matrix, pools = matrix_of(design), pools_of(design)
    target = data.draw(st.integers(0, samples - 1))
    around = worst_neighbours(matrix, target, d + h, [])
    attacks = [
        # Bury a positive under inhibitors, then wipe out the wells that only it lights.
        ({target, *around[h : h + d - 1]}, set(around[:h]), "-"),
        # Frame a negative: light most of its pools, then the rest by error.
        (set(around[:d]), set(), "+"),
        (set(around[:d]), set(around[d:]), "+"),
    ]
    for positives, inhibitors, lie in attacks:
        plate = brute_force.plate_for(pools, positives, inhibitors, control)
        telling = [w for w in design.pools_of(target) if plate[w] != lie]
        telling.sort(key=lambda well: len(pools[well] & set(around)))
        for well in telling[:e]:
            plate[well] = lie
        decoding = decode(design, plate, Bounds(d, h, e), internal_control=control)
        assert set(decoding.samples_called(Call.POSITIVE)) == positives
        assert not decoding.samples_called(Call.UNDETERMINED)
        assert set(decoding.samples_called(Call.INHIBITOR)) <= inhibitors
        assert not inhibitors & set(decoding.samples_called(Call.NEGATIVE))


@pytest.mark.parametrize(
    ("samples", "d", "h", "e"), [(25, 1, 1, 0), (25, 1, 1, 1), (20, 2, 0, 1), (20, 2, 1, 0)]
)
def test_no_placement_at_all_confuses_two_sets_of_positives(samples, d, h, e):
    """Plates more than 2e wells apart cannot be made alike, wherever the wrong wells go."""
    design = build_design(samples, Bounds(d, h, e))
    assert design.pool_sizes.max() > 1
    pools = pools_of(design)
    everything = brute_force.explanations(samples, pools, [""] * len(pools), (d, h, 0))
    plates = np.array([brute_force.plate_for(pools, p, i) for p, i, _ in everything]) == "+"
    signs = 2 * plates.astype(np.float32) - 1
    distances = (len(pools) - signs @ signs.T) / 2
    labels = np.array([sum(1 << sample for sample in p) for p, _, _ in everything])
    assert distances[labels[:, None] != labels].min() > 2 * e


@given(st.integers(0, 2**32))
def test_overlap_of_any_design(seed):
    rng = np.random.default_rng(seed)
    matrix = (rng.random((rng.integers(1, 1200), rng.integers(1, 40))) < rng.uniform(0, 0.3)).astype(
        np.float32
    )
    assert overlap_bound(Design.from_matrix(matrix), Progress()) == largest_overlap(matrix)


def test_spiked_pools_do_not_count_towards_the_guarantee():
    assert is_certified(Design([[0], [1]], 2), Bounds(1), Progress())
    assert not is_certified(Design([[0], [1]], 2, spiked=[1]), Bounds(1), Progress())


def test_a_weak_design_is_not_certified():
    assert not is_certified(Design(list(combinations(range(5), 2)), 5), Bounds(2), Progress())


def test_when_pooling_saves_nothing_each_sample_is_tested_alone():
    assert pools_of(build_design(6, Bounds(3, 1))) == [{sample} for sample in range(6)]


def test_the_same_request_gives_the_same_design():
    first = build_design(200, Bounds(2, 1))
    assert first == build_design(200, Bounds(2, 1)) != build_design(200, Bounds(2))


@pytest.mark.parametrize(
    ("samples", "bounds", "message"),
    [
        (0, (1,), "samples must be 1 or more"),
        (100_001, (1,), "limit of 100,000"),
        (10, (0,), "positives must be 1 or more"),
        (10, (1, -1), "inhibitors must be a whole number"),
        (10, (1, 0, 10**30), "no design for these bounds fits"),
    ],
)
def test_impossible_requests(samples, bounds, message):
    with pytest.raises(ValueError, match=message):
        build_design(samples, Bounds(*bounds))


def test_construction_can_be_cancelled():
    progress = Progress(lambda stage, done: progress.cancel())
    with pytest.raises(Cancelled):
        build_design(384, Bounds(2), progress=progress)
