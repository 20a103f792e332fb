import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gti_app._errors import InputError
from gti_app._scheme_names import SCHEME_NAMES
from gti_app.model import Cancelled, Progress, build_scheme
from gti_app.model.paper.trials import run_trial
from tests.model.paper.outcomes import outcomes

CERTAIN = [name for name in SCHEME_NAMES if not name.startswith("ganesan")]


def small_bounds(name, d=2, h=1, e=1):
    return (d, 0, 0) if name == "signature-basic" else (d, h, 0 if name.startswith("ganesan") else e)


def neighbours(rng, n, count):
    """The two ends, and samples a bit or a digit apart, whose columns overlap the most."""
    centre = rng.choice([0, n - 1, rng.randrange(n)])
    near = [centre ^ 1 << rng.randrange(n.bit_length()) for _ in range(4)]
    pool = list({x for x in (0, n - 1, centre, *near, *(rng.randrange(n) for _ in range(4))) if x < n})
    return rng.sample(pool, min(count, len(pool)))


def aimed_wrong_tests(scheme, rng, positives, inhibitors, bystander):
    """All e on one target: erase a positive, light up an inhibitor, or complete a bystander."""
    clean = outcomes(scheme, positives, inhibitors)
    victim = rng.choice([*positives, *inhibitors, bystander])
    column = scheme.tests_of(victim).tolist()
    choices = [test for test in column if (test in clean) == (victim in positives)]
    e = min(scheme.bounds.errors, len(choices))
    # The first tests are those of M, and the last those of G.
    apart = choices[:: max(1, len(choices) // (e + 1))]
    return rng.choice([choices[:e], choices[::-1][:e], apart[:e], rng.sample(choices, e)])


@pytest.mark.parametrize("name", CERTAIN)
@settings(max_examples=60)
@given(seed=st.integers(0, 2**32))
def test_exactly_what_was_planted_is_found(name, seed):
    rng = random.Random(seed)
    huge = [] if name.startswith("chang") else [10**6 + 3, 2**32, 2**66 - 5]
    n = rng.choice([1, 2, 3, 5, 17, 64, 97, 1000, *huge[: 1 if name == "signature-full" else 3]])
    d, h, e = small_bounds(name, rng.randint(1, 3), rng.randint(0, 2), rng.randint(0, 2))
    scheme = build_scheme(name, n, d, h, e)
    bystander, *chosen = neighbours(rng, n, 1 + d + h) if n > d + h else [0, *range(n)]
    cut = rng.choice([d, rng.randint(0, d)])
    positives, inhibitors = chosen[:cut], chosen[cut:][: rng.choice([h, rng.randint(0, h)])]
    wrong = aimed_wrong_tests(scheme, rng, positives, inhibitors, bystander)

    found = scheme.decode(outcomes(scheme, positives, inhibitors, wrong))
    assert found.positives == tuple(sorted(positives))
    assert found.inhibitors == (tuple(sorted(inhibitors)) if scheme.names_inhibitors and positives else ())
    assert found.explained


@pytest.mark.parametrize("name", ["signature-basic", "signature-positives", "signature-full", "direct"])
def test_the_first_and_last_of_2_to_the_66_samples_come_back_as_exact_integers(name):
    scheme = build_scheme(name, 2**66, *small_bounds(name))
    inhibitors = [2**65 + 1][: scheme.bounds.inhibitors]
    trial = run_trial(scheme, [0, 2**66 - 1], inhibitors, scheme.bounds.errors, random.Random(0), Progress())
    assert trial.is_exact
    assert trial.found.positives == (0, 2**66 - 1)
    assert all(type(x) is int for x in (*trial.found.positives, *trial.found.inhibitors, scheme.test_count))


@pytest.mark.parametrize("name", ["ganesan-positives", "ganesan-full"])
def test_ganesans_schemes_are_nearly_always_right(name):
    rng = random.Random(1)
    schemes = [build_scheme(name, 500, 3, 2, seed=seed) for seed in range(5)]
    assert sum(run_trial(s, 3, 2, 0, rng, Progress()).is_exact for s in schemes for _ in range(40)) >= 196


@pytest.mark.parametrize(
    ("size", "t", "v"),
    [
        ((96, 2, 1, 0), 3_360, 60_960),
        ((384, 2, 1, 1), 4_320, 77_280),
        ((10**6, 3, 2, 1), 39_680, 10_619_648),
        ((2**32, 16, 3, 0), 1_040_384, 1_087_299_584),
    ],
)
def test_the_test_counts_are_the_papers(size, t, v):
    assert build_scheme("signature-positives", *size).test_count == t
    assert t < build_scheme("signature-full", *size).test_count <= v


def test_direct_trades_tests_for_a_smaller_dimension():
    assert build_scheme("direct", 2**32, 16, 3).test_count == 6_853
    roomy = build_scheme("direct", 2**32, 16, 3, field_size=1627)
    assert roomy.test_count == 1627 * (19 * 2 + 1)
    assert run_trial(roomy, 16, 3, 0, random.Random(0), Progress()).is_exact


@pytest.mark.parametrize("name", SCHEME_NAMES)
def test_a_column_is_sorted_int64_in_range_and_the_same_every_time(name):
    scheme, twin = (build_scheme(name, 50, *small_bounds(name)) for _ in range(2))
    for sample in (0, np.int64(17), 49):
        column = scheme.tests_of(sample)
        assert column.dtype == np.int64
        assert column.tolist() == sorted(set(column.tolist()) & set(range(scheme.test_count)))
        assert np.array_equal(column, twin.tests_of(sample))


def test_another_seed_gives_another_matrix():
    first, second = (build_scheme("chang-positives", 50, 2, seed=seed).tests_of(0) for seed in (0, 1))
    assert not np.array_equal(first, second)


@pytest.mark.parametrize("name", SCHEME_NAMES)
def test_outcomes_come_in_any_order_and_container(name):
    scheme = build_scheme(name, 50, *small_bounds(name))
    tests = scheme.tests_of(7).tolist()
    for given_as in (tests[::-1], set(tests), iter(tests * 2), np.array(tests, np.uint32)):
        assert scheme.decode(given_as).positives == (7,)
    assert (scheme.decode([]).positives, scheme.decode([]).explained) == ((), True)


@pytest.mark.parametrize("name", SCHEME_NAMES)
def test_outcomes_that_break_the_bounds_are_said_to(name):
    scheme, rng = build_scheme(name, 300, *small_bounds(name)), np.random.default_rng(0)
    everything = np.arange(scheme.test_count)
    broken = [
        everything,
        everything[rng.random(scheme.test_count) < 0.5],
        rng.choice(everything, 12, replace=False),
        outcomes(scheme, [5, 100, 299]),
        outcomes(scheme, range(0, 300, 20)),
    ]
    assert [scheme.decode(tests).explained for tests in broken] == [False] * len(broken)


@pytest.mark.parametrize("part", ["T", "H", "G"])
@pytest.mark.parametrize("flips", ["on", "off"])
def test_signature_full_counts_the_wrong_tests_in_each_part(part, flips):
    scheme = build_scheme("signature-full", 100, 2, 1, 1)
    clean = outcomes(scheme, [3, 70], [41])
    start = {"T": 0, "H": scheme._start_of_h, "G": scheme._start_of_g}[part]
    wrong = [test for test in range(start, start + 1500) if (test in clean) == (flips == "off")][:2]
    assert scheme.decode(clean ^ set(wrong[:1])).explained
    assert not scheme.decode(clean ^ set(wrong)).explained


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("signature-basic", 100, 2, 0, 1), "no errors"),
        (("signature-basic", 100, 2, 1), "no inhibitors"),
        (("ganesan-positives", 100, 2, 1, 1), "no errors"),
        (("ganesan-full", 2**32, 2, 1), "memory"),
        (("chang-full", 2**66, 2, 1), "memory"),
        (("signature-full", 2**66, 10**6, 10**5), "int64"),
        (("direct", 2**200, 1000, 100), "direct"),
        (("direct", 0, 2), "samples must be"),
        (("direct", 1e6, 2), "samples must be"),
        (("direct", 100, 0), "positives must be"),
        (("direct", 100, 2, -1), "inhibitors"),
        (("bui", 100, 2), "unknown scheme 'bui'"),
    ],
)
def test_parameters_out_of_reach_are_refused_with_the_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        build_scheme(*arguments)


@pytest.mark.parametrize("name", SCHEME_NAMES)
def test_indices_out_of_range_are_refused(name):
    scheme = build_scheme(name, 50, 2)
    for test in (-1, scheme.test_count, 2**70):
        with pytest.raises(InputError, match=f"test {test} is out of range"):
            scheme.decode([0, test])
    for sample in (-1, 50, 1.5):
        with pytest.raises(InputError, match="out of range"):
            scheme.tests_of(sample)
    with pytest.raises(InputError, match="whole test indices"):
        scheme.decode(np.zeros(scheme.test_count, bool))


@pytest.mark.parametrize("name", SCHEME_NAMES)
def test_decoding_can_be_cancelled(name):
    scheme, progress = build_scheme(name, 50, 2), Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        scheme.decode(scheme.tests_of(1), progress=progress)
