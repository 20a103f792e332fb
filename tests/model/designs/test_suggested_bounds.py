from dataclasses import replace
from itertools import product
from math import nan, prod

import pytest

from gti_app._errors import InputError
from gti_app.model import Bounds, Cancelled, Progress, Rates
from gti_app.model.designs.quotes import quote
from gti_app.model.designs.suggested_bounds import Tolerance, risk_of_exceeding, suggest
from gti_app.model.need import Limits, Need


def shares(prevalence, inhibitor_rate=0, error_rate=0):
    return Rates(prevalence, inhibitor_rate, error_rate)


def plans(samples, rates, *tolerance, **more):
    return suggest(Need(samples, Bounds(1), **more), shares(*rates), Tolerance(*tolerance), Progress())


@pytest.mark.parametrize("rates", [(0.2, 0.3, 0.1), (0.6, 0.4, 0), (0, 1, 1), (1, 0, 0.5), (0, 0, 0)])
@pytest.mark.parametrize("bounds", [(1, 0, 0), (2, 1, 1), (0, 5, 3), (9, 2, 0)])
def test_risks_match_a_list_of_every_plate(bounds, rates):
    positive, inhibitor, wrong = rates
    chance = {"P": positive, "I": inhibitor, "N": 1 - positive - inhibitor, "W": wrong, "R": 1 - wrong}
    expected = [0, 0, 0, 0]
    for plate in product(*["PIN"] * 5, *["WR"] * 3):
        passed = [plate.count(kind) > bound for kind, bound in zip("PIW", bounds, strict=True)]
        for index, happened in enumerate([*passed, any(passed)]):
            expected[index] += happened * prod(map(chance.get, plate))
    assert risk_of_exceeding(Bounds(*bounds), 5, 3, shares(*rates)) == pytest.approx(expected)


@pytest.mark.parametrize("rates", [(0.004, 0, 0), (0.002, 0.0008, 0.0005), (0.001, 0.001, 0.004)])
def test_no_safe_bounds_take_fewer_wells_than_those_suggested(rates):
    safe = []
    for bounds in product(range(1, 6), range(3), range(4)):
        wells = quote(Need(384, Bounds(*bounds)), Progress()).wells
        if risk_of_exceeding(Bounds(*bounds), 384, wells, shares(*rates)).overall <= 0.05:
            safe.append(wells)
    whole = plans(384, rates)[0]
    assert (whole.batches, whole.total_wells) == (1, min(safe))
    assert whole.risk == risk_of_exceeding(whole.need.bounds, 384, min(safe), shares(*rates))


def test_uneven_batches_hold_every_sample_and_their_risks_combine():
    rates = shares(0.003)
    plan = next(plan for plan in plans(1000, [0.003]) if plan.batches == 3)
    risks = [risk_of_exceeding(plan.need.bounds, size, plan.quote.wells, rates) for size in (334, 333, 333)]
    assert plan.need.samples == 334 and plan.risk == risks[0]
    assert plan.study_risk == pytest.approx(1 - prod(1 - risk.overall for risk in risks))


def test_the_risk_holds_for_each_batch_or_for_the_whole_study():
    each, whole = plans(768, [0.003], 0.05, False), plans(768, [0.003], 0.05)
    assert max(plan.risk.overall for plan in each) <= 0.05 < max(plan.study_risk for plan in each)
    assert max(plan.study_risk for plan in whole) <= 0.05


def test_the_limits_of_the_bench_hold_for_every_batch():
    limits = Limits(pool_size=16, wells=48)
    found = plans(768, [0.003], limits=limits)
    assert found and found[0].batches > 1
    for plan in found:
        assert plan.quote.guaranteed and plan.quote.largest_pool <= 16 and plan.quote.wells <= 48
        assert plan.need == replace(plan.need, limits=limits)


def test_wells_that_are_often_wrong_leave_no_plan():
    assert plans(96, [0.01, 0, 0.4]) == []


def test_the_search_can_be_cancelled():
    progress = Progress(lambda stage, done: progress.cancel())
    with pytest.raises(Cancelled):
        suggest(Need(384, Bounds(1)), shares(0.01), Tolerance(), progress)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((96, [nan]), "prevalence"),
        ((96, [0, -0.1]), "inhibitor rate"),
        ((96, [0, 0, 2]), "error rate"),
        ((96, [0.7, 0.7]), "add up"),
        ((96, [0.1], 0), "risk"),
        ((96, [0.1], nan), "risk"),
        ((0, [0.1]), "samples"),
        ((10**9, [0.1]), "samples"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        plans(*arguments)
