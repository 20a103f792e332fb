from itertools import takewhile

import galois
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gti_app.model import Bounds, Call, Cancelled, Progress, build_design, decode
from gti_app.model.designs.construction import design_for
from gti_app.model.designs.families.economy import ECONOMY
from gti_app.model.designs.families.reed_solomon import reed_solomon_candidates
from gti_app.model.fields import LARGEST_TABLE, Field, prime_powers
from gti_app.model.need import Find, Limits, Need, Route
from tests import brute_force
from tests.model.matrices import closest_plates, largest_overlap, matrix_of, pools_of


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
    "order", [q for q in range(LARGEST_TABLE + 1) if galois.is_prime_power(q) and not galois.is_prime(q)]
)
def test_a_ready_made_field_is_the_one_that_galois_gives(order):
    prime = galois.factors(order)[0][0]
    galois.GF(prime, compile="python-calculate")
    left, right = np.random.default_rng(order).integers(order, size=(2, 300))
    theirs, ours = galois.GF(order, compile="python-calculate"), Field(order)
    assert ours.add(left, right).tolist() == (theirs(left) + theirs(right)).tolist()
    assert ours.multiply(left, right).tolist() == (theirs(left) * theirs(right)).tolist()


@settings(max_examples=40)
@given(st.integers(40, 700), st.integers(1, 3), st.integers(0, 2), st.integers(8, 700))
def test_reed_solomon_codes_have_the_overlap_of_their_dimension(samples, d, e, pool_size):
    plans = [
        plan for plan in reed_solomon_candidates(samples, Bounds(d, 0, e), pool_size) if plan.wells < samples
    ]
    for plan in plans[:6]:
        matrix = matrix_of(plan.build(Progress()))
        overlap = largest_overlap(matrix)
        assert plan.pools_per_sample >= max(d * overlap + e + 1, (d - 1) * overlap + 2 * e + 1)
        assert (matrix.shape[1], matrix.sum()) == (plan.wells, plan.transfers)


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
    ("samples", "d", "h", "e"),
    [(60, 1, 0, 1), (40, 1, 1, 0), (56, 1, 1, 1), (96, 2, 0, 0), (40, 2, 0, 1), (22, 2, 1, 0), (30, 3, 0, 0)],
)
def test_no_placement_at_all_confuses_two_sets_of_positives(samples, d, h, e):
    """Plates more than 2e wells apart cannot be made alike, wherever the wrong wells go."""
    design = build_design(samples, Bounds(d, h, e))
    assert design.pool_sizes.max() > 1
    assert closest_plates(design, d, h) > 2 * e


@pytest.mark.parametrize("control", Route)
@pytest.mark.parametrize(
    ("samples", "d", "h", "e"),
    [(1, 1, 1, 1), (2, 1, 1, 0), (5, 2, 2, 1), (27, 1, 1, 0), (25, 1, 1, 1), (16, 2, 1, 0)],
)
def test_every_route_names_the_inhibitors_on_every_plate(samples, d, h, e, control):
    design = design_for(Need(samples, Bounds(d, h, e), Find.BOTH, control), Progress()).design
    assert bool(design.spiked) == (control is Route.SPIKE)
    assert closest_plates(design, d, h, control is Route.INTERNAL, name_inhibitors=True) > 2 * e


@pytest.mark.parametrize("control", Route)
@pytest.mark.parametrize("bounds", [Bounds(2, 1, 1), Bounds(1, 2)], ids=str)
def test_the_decoder_names_the_inhibitors(bounds, control):
    design = design_for(Need(200, bounds, Find.BOTH, control), Progress()).design
    rng, pools, internal = np.random.default_rng(0), pools_of(design), control is Route.INTERNAL
    for _ in range(10):
        drawn = rng.choice(200, bounds.positives + bounds.inhibitors, replace=False).tolist()
        positives, inhibitors = set(drawn[: bounds.positives]), set(drawn[bounds.positives :])
        plate = brute_force.plate_for(pools, positives, inhibitors, internal, design.spiked)
        for well in rng.choice(len(plate), bounds.errors):
            plate[well] = "-" if plate[well] == "+" else "+"
        decoding = decode(design, plate, bounds, internal_control=internal)
        assert set(decoding.samples_called(Call.POSITIVE)) == positives
        assert set(decoding.samples_called(Call.INHIBITOR)) == inhibitors
        assert len(decoding.samples_called(Call.NEGATIVE)) == 200 - len(drawn)


def test_an_economy_design_resolves_most_plates_and_calls_none_wrongly():
    bounds = Bounds(2, 1)
    design, scheme, _ = design_for(Need(384, bounds, limits=Limits(wells=40)), Progress())
    assert (scheme, design.pool_count) == (ECONOMY, 40)
    rng, pools, resolved = np.random.default_rng(0), pools_of(design), 0
    for _ in range(50):
        *positives, inhibitor = rng.choice(384, 3, replace=False).tolist()
        decoding = decode(design, brute_force.plate_for(pools, set(positives), {inhibitor}), bounds)
        called, doubtful = (set(decoding.samples_called(call)) for call in (Call.POSITIVE, Call.UNDETERMINED))
        assert called <= set(positives) <= called | doubtful
        resolved += not doubtful
    assert resolved >= 40


def test_when_pooling_saves_nothing_each_sample_is_tested_alone():
    assert pools_of(build_design(6, Bounds(3, 1))) == [{sample} for sample in range(6)]


def test_the_same_request_gives_the_same_design():
    economy = Need(200, Bounds(2, 1), limits=Limits(wells=24))
    assert design_for(economy, Progress()) == design_for(economy, Progress())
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
