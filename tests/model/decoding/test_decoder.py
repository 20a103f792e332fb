import random
from dataclasses import astuple
from itertools import count, product
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gti_app.model import Bounds, Call, Cancelled, Design, Progress, Status, decode
from gti_app.model.decoding import _survey
from tests import brute_force


class Case(NamedTuple):
    samples: int
    pools: list
    results: list
    bounds: tuple
    control: bool
    spiked: set

    def decode(self, **options):
        rows = [[sample in members for members in self.pools] for sample in range(self.samples)]
        design = Design.from_matrix(rows, spiked=self.spiked)
        return decode(design, self.results, Bounds(*self.bounds), internal_control=self.control, **options)

    def explanations(self, bounds):
        return brute_force.explanations(*self._replace(bounds=bounds))


def random_case(seed, most_samples=8):
    """Any design, with up to two positives, one inhibitor and one wrong well too many."""
    rng = random.Random(seed)
    samples, density = rng.randint(1, most_samples), rng.uniform(0.1, 0.7)
    pools = [{s for s in range(samples) if rng.random() < density} for _ in range(rng.randint(1, 16))]
    bounds = (rng.randint(0, 3), rng.randint(0, 2), rng.randint(0, 2))
    control = rng.random() < 0.4
    spiked = {pool for pool in range(len(pools)) if rng.random() < 0.3} if rng.random() < 0.2 else set()
    order = rng.sample(range(samples), samples)
    cut = rng.randint(0, bounds[0] + 2)
    inhibitors = set(order[cut : cut + rng.randint(0, bounds[1] + 1)])
    results = brute_force.plate_for(pools, set(order[:cut]), inhibitors, control, spiked)
    for _ in range(rng.choice([0, 1, bounds[2], bounds[2] + 1, 6])):
        results[rng.randrange(len(pools))] = rng.choice("+-x" if control else "+-")
    unread = rng.choice([0, 0, 0.2, 0.6])
    return Case(
        samples, pools, ["" if rng.random() < unread else r for r in results], bounds, control, spiked
    )


cases = st.integers(0, 2**32).map(random_case)


def assert_exact(case, decoding):
    found = case.explanations(astuple(decoding.bounds))
    assert decoding.status == ("ok" if found else "no_explanation")
    assert list(decoding.calls) == brute_force.calls(case.samples, found)
    assert list(decoding.suspect_wells) == brute_force.suspects(found)
    if found:
        assert list(decoding.retest) == decoding.samples_called(Call.UNDETERMINED, Call.INHIBITOR)


@pytest.mark.parametrize("regions", [0, _survey._MAX_REGIONS], ids=["from the root", "from the leaves"])
@settings(max_examples=600)
@given(case=cases)
def test_calls_equal_brute_force(regions, case):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_survey, "_MAX_REGIONS", regions)
        assert_exact(case, case.decode())


@settings(max_examples=400)
@given(st.integers(0, 2**32).map(lambda seed: random_case(seed, most_samples=6)))
def test_alternatives_equal_brute_force(case):
    d, h, e = case.bounds
    if found := case.explanations(case.bounds):
        fewer = min(len(wrong) for _, _, wrong in found) - 1
        expected = {other for other in [(d + 1, h, fewer), (d, h + 1, fewer)] if case.explanations(other)}
    else:
        for added in count(1):
            steps = (step for step in product(range(added + 1), repeat=3) if sum(step) == added)
            wider = ((d + i, h + j, e + k) for i, j, k in steps)
            if expected := {other for other in wider if case.explanations(other)}:
                break
    decoding = case.decode()
    assert decoding.alternatives_complete
    assert {astuple(other.bounds) for other in decoding.alternatives} == expected
    for other in decoding.alternatives:
        assert_exact(case, other)
    if not found:
        calls = [brute_force.calls(case.samples, case.explanations(other)) for other in expected]
        cleared = {"negative", "not_positive"}
        assert list(decoding.retest) == [s for s in range(case.samples) if {c[s] for c in calls} - cleared]


@settings(max_examples=60)
@given(cases)
def test_stopping_at_any_moment_claims_only_what_is_true(case):
    found = case.explanations(case.bounds)
    truth = brute_force.calls(case.samples, found)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("gti_app.model.progress.monotonic", count().__next__)
        for ticks in count():
            decoding = case.decode(time_limit=ticks)
            assert all(
                call in (true, "undetermined") for call, true in zip(decoding.calls, truth, strict=True)
            )
            assert set(decoding.suspect_wells) <= set(brute_force.suspects(found))
            if decoding.status is not Status.TIMED_OUT:
                break
    assert ticks > 0
    assert list(decoding.calls) == truth


def test_a_time_out_keeps_what_was_proved(monkeypatch):
    monkeypatch.setattr("gti_app.model.progress.monotonic", count().__next__)
    design = Design([[0], [0], [0], [1]], 2)
    stages = {decode(design, "+-", Bounds(1), time_limit=ticks) for ticks in range(40)}
    assert any(stage.status == "timed_out" and stage.calls[3] == "negative" for stage in stages)


def test_cancelling_raises():
    progress = Progress(lambda stage, done: progress.cancel())
    with pytest.raises(Cancelled):
        decode(Design([[0], [1]], 2), "+-", Bounds(1), progress=progress)


@pytest.mark.parametrize(
    ("results", "message"), [("+", "1 entries for 2 pools"), ("+?", "not '?'"), ("+x", "internal control")]
)
def test_bad_results_are_refused(results, message):
    with pytest.raises(ValueError, match=message.replace("?", r"\?")):
        decode(Design([[0], [1]], 2), results, Bounds(1))


def test_depth_is_not_limited_by_recursion():
    design = Design([[sample] for sample in range(1100)], 1100)
    assert set(decode(design, "+" * 1100, Bounds(1100)).calls) == {Call.POSITIVE}
