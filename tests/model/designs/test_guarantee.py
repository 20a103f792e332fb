from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gti_app.model import Bounds, Cancelled, Design, Progress, build_design
from gti_app.model.bounds import distance, weight_needed
from gti_app.model.designs.construction import design_for
from gti_app.model.designs.guarantee import guaranteed_bounds, is_proved
from gti_app.model.need import Find, Need, Route
from gti_app.model.proofs import certificate
from gti_app.model.proofs.certificate import is_certified, overlap_bound
from gti_app.model.proofs.exhaustion import is_separable
from tests.model.matrices import closest_plates, largest_overlap, matrix_of, random_packing

SEEDS = st.integers(0, 2**32)
SMALL_BOUNDS = st.builds(Bounds, st.integers(1, 2), st.integers(0, 1), st.integers(0, 1))


def random_design(rng, spikes=0.0):
    shape = rng.integers(1, 7), rng.choice([6, 12, 24, 40, 70])
    matrix = rng.random(shape) < rng.uniform(0.15, 0.6)
    return Design.from_matrix(matrix, spiked=np.flatnonzero(rng.random(shape[1]) < spikes))


@settings(max_examples=150)
@given(SEEDS, SMALL_BOUNDS, st.integers(1, 2))
def test_plates_are_as_far_apart_as_the_theorem_says(seed, bounds, overlap):
    weight = weight_needed(bounds, overlap)
    wells = 7 * weight // (1 + overlap)
    design = Design(random_packing(np.random.default_rng(seed), 9, wells, weight, overlap), wells)
    promised = distance(bounds, weight, overlap)
    assert closest_plates(design, bounds.positives, bounds.inhibitors) >= promised > 2 * bounds.errors
    assert distance(bounds, weight - 1, overlap) <= 2 * bounds.errors


def test_the_theorem_is_tight_on_the_affine_plane_of_order_4():
    design = build_design(20, Bounds(2, 1))
    assert (design.pool_count, closest_plates(design, 2, 1)) == (15, 1)  # one well was spared


@settings(max_examples=120)
@given(SEEDS, SMALL_BOUNDS, st.integers(1, 2), st.integers(0, 3))
def test_the_certificate_is_sound_when_wells_are_left_out(seed, bounds, overlap, left_out):
    weight = weight_needed(bounds, overlap)
    wells = 7 * weight // (1 + overlap)
    rows = random_packing(np.random.default_rng(seed), 12, wells, weight, overlap)
    design = Design([[well for well in row if well >= left_out] for row in rows], wells)
    certified = is_certified(design, bounds, Progress())
    if certified:
        assert closest_plates(design, bounds.positives, bounds.inhibitors) > 2 * bounds.errors
    if left_out <= (overlap > bounds.errors):
        assert certified


def test_only_one_well_can_be_spared():
    grid = matrix_of(Design([[a, 3 + b, 6 + (a + b) % 3] for a, b in product(range(3), repeat=2)], 9))
    one, two = (Design.from_matrix(np.delete(grid, wells, axis=1)) for wells in ([0], [0, 3]))
    assert is_certified(one, Bounds(2), Progress())
    assert not is_certified(two, Bounds(2), Progress())
    assert closest_plates(two, 2, 0) == 0


@settings(max_examples=150)
@given(SEEDS, st.integers(1, 3), st.integers(0, 2), st.integers(0, 1), st.booleans())
def test_listing_the_plates_agrees_with_the_definition(seed, d, h, e, control):
    design = random_design(np.random.default_rng(seed))
    holds = closest_plates(design, d, h, control and not e) > 2 * e
    assert is_separable(design, Bounds(d, h, e), control, Progress()) == holds


@settings(max_examples=150)
@given(SEEDS, SMALL_BOUNDS, st.sampled_from(Find), st.sampled_from(Route))
def test_whatever_is_proved_is_true(seed, bounds, find, control):
    design = random_design(np.random.default_rng(seed), spikes=0.4 * (control is Route.SPIKE))
    internal = control is Route.INTERNAL
    if is_proved(design, bounds, find, internal, Progress()):
        apart = closest_plates(design, bounds.positives, bounds.inhibitors, internal, find is Find.BOTH)
        assert apart > 2 * bounds.errors


@pytest.mark.parametrize("control", [Route.SPIKE, Route.NONE])
def test_naming_inhibitors_is_not_proved_without_the_pools_for_it(control):
    bounds = Bounds(2, 1)
    design = design_for(Need(60, bounds, Find.BOTH, control), Progress()).design
    assert is_proved(design, bounds, Find.BOTH, False, Progress())
    kept = design.pool_count - 2
    cut = Design.from_matrix(matrix_of(design)[:, :kept], spiked=[w for w in design.spiked if w < kept])
    assert is_proved(cut, bounds, Find.POSITIVES, False, Progress())
    assert not is_proved(cut, bounds, Find.BOTH, False, Progress())


def test_spiked_pools_do_not_count_towards_finding_positives():
    assert is_proved(Design([[0], [1]], 2), Bounds(1), Find.POSITIVES, False, Progress())
    assert not is_proved(Design([[0], [1]], 2, spiked=[1]), Bounds(1), Find.POSITIVES, False, Progress())


def test_a_weak_design_is_not_proved():
    design = Design(list(combinations(range(5), 2)), 5)
    assert not is_proved(design, Bounds(2), Find.POSITIVES, False, Progress())


def test_the_proof_of_positives_survives_shuffling():
    rng, bounds = np.random.default_rng(0), Bounds(3, 1, 1)
    matrix = rng.permutation(rng.permutation(matrix_of(build_design(500, bounds))), axis=1)
    assert is_proved(Design.from_matrix(matrix), bounds, Find.POSITIVES, False, Progress())


@settings(max_examples=25)
@given(SEEDS)
def test_guaranteed_bounds_are_the_maximal_ones(seed):
    rng = np.random.default_rng(seed)
    samples = int(rng.integers(1, 6))
    design = Design.from_matrix(rng.random((samples, 14)) < 0.35)
    listed = guaranteed_bounds(design, False, Progress())
    assert not any(first.within(second) for first in listed for second in listed if first is not second)
    for d, h in product(range(1, samples + 1), range(samples)):
        apart = closest_plates(design, d, h)
        for e in range(4):
            assert any(map(Bounds(d, h, e).within, listed)) == (apart > 2 * e)


def test_individual_testing_guarantees_any_number_of_positives():
    design = Design(np.arange(3000).reshape(1000, 3), 3000)
    assert guaranteed_bounds(design, False, Progress()) == [Bounds(1000, 1000, 1)]


@settings(max_examples=25)
@given(SEEDS)
def test_every_way_to_find_the_overlap(seed):
    rng = np.random.default_rng(seed)
    matrix = rng.random((rng.integers(2, 700), rng.integers(1, 40))) < rng.uniform(0, 0.3)
    design, expected = Design.from_matrix(matrix), largest_overlap(matrix.astype(np.float32))
    listed = certificate._largest_listed(design, Progress())
    assert listed == certificate._largest_product(design, Progress()) == expected
    assert overlap_bound(design, Progress()) == certificate._largest_counted(design, Progress()) == expected


def test_a_wide_matrix_with_high_overlaps():
    matrix = np.random.default_rng(0).random((100, 20_000)) < 0.1
    design = Design.from_matrix(matrix)
    assert overlap_bound(design, Progress()) == largest_overlap(matrix.astype(np.float32))
    assert is_proved(design, Bounds(4, 2, 3), Find.POSITIVES, False, Progress())


def test_a_proof_waits_for_a_high_overlap_where_decoding_does_not(monkeypatch):
    monkeypatch.setattr(certificate, "_MAX_WORK", 10**8)
    design = Design.from_matrix(np.random.default_rng(0).random((200, 600)) < 0.2)
    assert overlap_bound(design, Progress()) == design.pools_per_sample.max()
    assert is_certified(design, Bounds(1, 0, 9), Progress())


def test_a_proof_can_be_cancelled():
    design, progress = build_design(384, Bounds(2)), Progress(lambda stage, done: progress.cancel())
    with pytest.raises(Cancelled):
        is_proved(design, Bounds(2), Find.POSITIVES, False, progress)
