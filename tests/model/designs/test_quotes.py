import subprocess
import sys
from dataclasses import replace
from itertools import pairwise, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gti_app.model import Bounds, Progress
from gti_app.model.designs._impossible import Impossible
from gti_app.model.designs.construction import design_for
from gti_app.model.designs.families.economy import ECONOMY
from gti_app.model.designs.families.individual import INDIVIDUAL
from gti_app.model.designs.guarantee import is_proved
from gti_app.model.designs.quotes import frontier, quote
from gti_app.model.need import NO_LIMITS, Find, Limits, Need, Route
from tests.benchmarks.wells import TO_BEAT

NO_LIMIT = st.none()


def needs(most_samples, wells=NO_LIMIT):
    return st.builds(
        Need,
        st.integers(1, 60) | st.integers(1, most_samples),
        st.builds(Bounds, st.integers(1, 5), st.integers(0, 2), st.integers(0, 3)),
        st.sampled_from(Find),
        st.sampled_from(Route),
        st.builds(Limits, st.none() | st.integers(3, 150), wells, st.none() | st.integers(1, 20)),
    )


def figures(design):
    weights = design.pools_per_sample
    return design.pool_count, design.pool_sizes.max(), weights.max(), weights.sum()


def wells_for(need):
    try:
        return quote(need, Progress()).wells
    except Impossible:
        return float("inf")


@pytest.mark.parametrize("case", TO_BEAT, ids=str)
def test_fewer_wells_than_the_textbook_constructions(case):
    assert wells_for(Need(case[0], Bounds(*case[1:]))) < min(TO_BEAT[case])


def test_the_cost_of_small_pools_and_of_a_spike():
    assert wells_for(Need(384, Bounds(2, 1), limits=Limits(pool_size=32))) <= 80
    assert wells_for(Need(384, Bounds(2, 1, 1), Find.BOTH, Route.SPIKE)) <= 110
    plain = Need(384, Bounds(2, 1, 1))
    assert wells_for(replace(plain, find=Find.BOTH, control=Route.INTERNAL)) == wells_for(plain)


@settings(max_examples=200)
@given(needs(900, wells=st.none() | st.integers(1, 150)))
def test_a_quote_is_what_gets_built_and_proved(need):
    try:
        quoted = quote(need, Progress())
    except Impossible as refusal:
        assert refusal.nearest
        assert all(quote(other, Progress()).guaranteed for other in refusal.nearest)
        return
    design, scheme, _ = design_for(need, Progress())
    assert (*figures(design), scheme) == quoted[:5]
    assert design.sample_count == need.samples
    assert design.pool_sizes.min() >= 1
    used = Limits(quoted.largest_pool, quoted.wells, quoted.pools_per_sample)
    assert all(most is None or getattr(used, name) <= most for name, most in vars(need.limits).items())
    if quoted.guaranteed:
        assert is_proved(design, need.bounds, need.find, need.control is Route.INTERNAL, Progress())
    else:
        assert scheme == ECONOMY
        assert wells_for(replace(need, limits=replace(need.limits, wells=None))) > need.limits.wells


@settings(max_examples=300)
@given(needs(100_000) | needs(2000), st.integers(1, 40))
def test_asking_for_less_never_costs_more(need, fewer):
    easier = [replace(need, samples=max(1, need.samples - fewer)), replace(need, limits=NO_LIMITS)]
    for name, most in vars(need.bounds).items():
        if most > (name == "positives"):
            easier.append(replace(need, bounds=replace(need.bounds, **{name: most - 1})))
    assert max(map(wells_for, easier)) <= wells_for(need)


@pytest.mark.parametrize(("bounds", "pool_size"), [((2,), None), ((2, 1, 1), None), ((1,), 9), ((2, 1), 32)])
def test_wells_rise_with_every_sample(bounds, pool_size):
    wells = [wells_for(Need(n, Bounds(*bounds), limits=Limits(pool_size))) for n in range(1, 800)]
    assert all(before <= after for before, after in pairwise(wells))


@pytest.mark.parametrize("need", [Need(96, Bounds(2)), Need(200, Bounds(2, 1, 1), Find.BOTH, Route.SPIKE)])
def test_the_frontier_is_unbeaten_and_can_be_had(need):
    quotes = frontier(replace(need, limits=Limits(wells=5)), Progress())
    assert quotes[0] == quote(need, Progress())
    assert quotes[-1].scheme.startswith(INDIVIDUAL)
    for each in quotes:
        limits = Limits(pool_size=each.largest_pool, pools_per_sample=each.pools_per_sample)
        assert figures(design_for(replace(need, limits=limits), Progress()).design) == each[:4]
    for one, other in permutations(quotes, 2):
        assert (
            one.wells < other.wells
            or one.largest_pool < other.largest_pool
            or one.transfers < other.transfers
        )


def test_an_impossible_need_is_told_the_nearest_possible_ones():
    need = Need(96, Bounds(2, 1, 1), limits=Limits(pools_per_sample=2))
    with pytest.raises(Impossible, match="allow 3 pools a sample; or lower the wrong wells to 0") as refusal:
        design_for(need, Progress())
    assert refusal.value.nearest == [
        replace(need, limits=Limits(pools_per_sample=3)),
        replace(need, bounds=Bounds(2, 1)),
    ]


def test_too_few_wells_to_hold_the_samples():
    need = Need(384, Bounds(2), limits=Limits(pool_size=8, wells=40))
    with pytest.raises(Impossible, match="pools of 8 and 40 wells") as refusal:
        quote(need, Progress())
    batch = min(other.samples for other in refusal.value.nearest)
    assert quote(replace(need, samples=batch), Progress()).guaranteed
    assert not quote(replace(need, samples=batch + 1), Progress()).guaranteed


@pytest.mark.parametrize("name", ["pool_size", "wells", "pools_per_sample"])
def test_a_limit_must_be_positive(name):
    with pytest.raises(ValueError, match="1 or more, not 0"):
        Limits(**{name: 0})


def test_neither_quotes_nor_designs_load_galois():
    program = (
        "import sys; from gti_app.model import Bounds, Progress; from gti_app.model.need import Need;"
        "from gti_app.model.designs.quotes import frontier; frontier(Need(384, Bounds(3, 1)), Progress());"
        "from gti_app.model.fields import Field; Field(9); Field(256);"
        "sys.exit('galois' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
