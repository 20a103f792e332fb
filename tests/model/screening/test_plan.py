from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from gti_app._errors import InputError
from gti_app.model import Call, Cancelled, Prices, Progress, Rates, plan_screening
from gti_app.model.screening.comparison import compare
from gti_app.model.screening.plan import make_plan, trade_off
from gti_app.model.screening.racks import Racks
from gti_app.model.screening.settings import Dilution, Method
from tests.model.screening.lab import play, reading, scored_wells

WELLS_ONLY = Prices(1, 0, 0)
USUAL = 0.01, 0.0087, 0.005


@cache
def planned(samples=96, rates=USUAL, control=True, prices=WELLS_ONLY, **limits):
    return plan_screening(samples, Rates(*rates), internal_control=control, prices=prices, **limits)


def test_a_screening_finds_the_positive_and_names_the_inhibitor():
    screening = planned().start()
    while pools := screening.next_pools():
        screening = screening.with_results([reading(pool, {7}, {50}, True) for pool in pools])
    called = {sample: call for sample, call in enumerate(screening.calls) if call is not Call.NEGATIVE}
    assert called == {7: Call.POSITIVE, 50: Call.INHIBITOR}


def test_a_lab_uses_the_promised_wells_and_names_its_inhibitors():
    plan = planned()
    totals = play(plan, 96, USUAL, True, 500)
    assert (totals["wells"] + totals["undetermined"]) / 500 == pytest.approx(plan.expected.wells, rel=0.07)
    assert scored_wells(totals) < 21.6
    assert totals["missed"] <= 0.02 * totals["positives"]
    assert totals["named"] >= 0.95 * totals["inhibitors"]
    assert totals["false_positives"] <= 2


def test_unseen_inhibitors_do_not_break_the_promise():
    rates = 0.03, 0.02, 0.005
    totals = play(planned(rates=rates, control=False), 96, rates, False, 400)
    assert totals["missed"] <= 0.02 * totals["positives"]


def test_six_times_the_positives_cost_wells_and_not_positives():
    plan = planned(384, (0.005, 0.0087, 0.005))
    totals = play(plan, 384, (0.03, 0.0087, 0.005), True, 60)
    assert totals["missed"] <= 0.02 * totals["positives"]
    assert totals["wells"] / 60 > 2 * plan.expected.wells


def test_each_further_round_saves_wells():
    one, two, three = (planned(rounds=rounds).expected.wells for rounds in (1, 2, 3))
    assert one > two > three


def test_with_unseen_inhibitors_a_third_round_is_no_dearer():
    two, three = (planned(384, USUAL, False, Prices(), rounds=rounds).expected for rounds in (2, 3))
    assert three.price < two.price


@pytest.mark.parametrize("pipette", ["single", "8"])
def test_with_unseen_inhibitors_smaller_pools_spare_most_samples_a_retest(pipette):
    plan = planned(384, (0.005, 0.0087, 0.005), False, Prices(), pipette=pipette)
    assert plan.expected.transfers - plan.design.pool_sizes.sum() < 60
    assert plan.expected.wells < 90


def test_the_same_request_gives_the_same_plan():
    again = plan_screening(96, Rates(*USUAL), internal_control=True, prices=WELLS_ONLY)
    assert again.start().next_pools() == planned().start().next_pools()
    assert (again.policy, again.expected) == (planned().policy, planned().expected)


def test_no_pool_of_any_round_is_past_the_limit():
    screening = planned(max_pool_size=6, rounds=3).start()
    while pools := screening.next_pools():
        assert max(map(len, pools)) <= 6
        screening = screening.with_results([reading(pool, {3, 4, 60}, {9}, True) for pool in pools])


def test_dear_tips_buy_fewer_transfers_with_more_wells():
    free, dear = planned().expected, planned(prices=Prices(1, 0.3, 0)).expected
    assert dear.tips < free.tips
    assert dear.wells > free.wells
    assert dear.price == pytest.approx(dear.wells + 0.3 * dear.tips)


def test_where_pooling_does_not_pay_the_plan_says_so():
    plan = planned(24, (0.5, 0, 0), False)
    assert plan.start().next_pools() == [[sample] for sample in range(24)]
    assert "does not pay" in plan.warnings[0]


def test_dilution_counts_as_missed_and_limits_the_pools():
    cts = (*np.linspace(18, 30, 97), 33.5, 35, 35)
    plan = planned(dilution=Dilution(cts, 37), max_missed=0.03)
    assert plan.design.pool_sizes.max() <= 11  # 33.5 + log2(12) is past the cut-off
    assert plan.expected.diluted_out == 0.02
    assert 0.02 < plan.expected.missed <= 0.03


@pytest.mark.parametrize(
    ("pipette", "moves", "wells"), [("8", 100, 88), ("8+12", 130, 67)], ids=["columns", "columns and rows"]
)
def test_several_channels_make_a_first_round_of_few_moves(pipette, moves, wells):
    plan = planned(384, (0.005, 0.0087, 0.005), pipette=pipette, prices=Prices())
    lanes = set()
    for pool, (plate, row, column) in enumerate(plan.places):
        for sample in plan.design.samples_in(pool).tolist():
            rack, place = divmod(sample, 96)
            by_column = plate == 0
            assert (place // 12 == row) if by_column else (place % 12 == column)
            lanes.add((rack, plate, *((place % 12, column) if by_column else (place // 12, row))))
    assert len(lanes) <= moves
    assert sum(12 if plate else 8 for _, plate, *_ in lanes) == plan.design.pool_sizes.sum()
    assert plan.expected.wells <= wells


def test_the_usual_methods_are_judged_by_their_known_figures():
    found = compare(planned(384, (0.01, 0, 0), False), Racks.in_order(384))
    wells = {alternative.method: alternative.expected.wells for alternative in found}
    assert wells[Method.INDIVIDUAL] == 384
    assert wells[Method.DORFMAN] == pytest.approx(384 * (1 / 11 + 1 - 0.99**11), rel=0.005)
    assert wells[Method.BEST] < wells[Method.DORFMAN] < wells[Method.ARRAY]


def test_the_usual_methods_lose_positives_to_unseen_inhibitors():
    found = compare(planned(rates=(0.03, 0.02, 0.005), control=False), Racks.in_order(96))
    keeping = {alternative.method for alternative in found if alternative.keeps_promise}
    assert keeping == {Method.BEST, Method.INDIVIDUAL}


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"rounds": 4}, "1, 2 or 3 rounds"),
        ({"max_missed": 0}, "every plan misses some"),
        ({"max_missed": 2}, "0.02 is 2%"),
        ({"max_pool_size": 0}, "largest pool"),
        ({"pipette": "12"}, "single, 8, 8"),
        ({"rates": (0.01, 0, 0.7)}, "no plan can find"),
        ({"rates": (1.5, 0, 0)}, "from 0 to 1"),
        ({"method": "grid"}, "best, individual, dorfman, array"),
        ({"control_wells": -1}, "control wells"),
        ({"risks": (0.1, 0.2)}, "2 risks were given for 96 samples"),
        ({"risks": (2,) * 96}, "risk of sample 0"),
        ({"samples": 0}, "1 or more"),
    ],
)
def test_an_impossible_request_names_the_way_out(request_, message):
    with pytest.raises(InputError, match=message):
        planned(**request_)


def test_planning_can_be_cancelled():
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        plan_screening(384, Rates(*USUAL), progress=progress)


@pytest.mark.parametrize(("method", "pools", "retested"), [("dorfman", 12, range(8)), ("array", 20, [7])])
def test_a_fixed_procedure_tests_alone_each_sample_without_a_negative_pool(method, pools, retested):
    screening = planned(method=method).start()
    assert len(screening.next_pools()) == pools
    screening = screening.with_results([reading(pool, {7}, set(), True) for pool in screening.next_pools()])
    assert screening.next_pools() == [[sample] for sample in retested]
    screening = screening.with_results([reading(pool, {7}, set(), True) for pool in screening.next_pools()])
    assert screening.calls == tuple(Call.POSITIVE if each == 7 else Call.NEGATIVE for each in range(96))


@pytest.mark.parametrize(("method", "moves"), [("individual", 12), ("dorfman", 12), ("array", 12 + 8)])
def test_a_fixed_procedure_uses_the_pipette_at_hand(method, moves):
    plan = planned(method=method, pipette="8+12")
    later = plan.expected.transfers - plan.design.pool_sizes.sum()
    assert plan.expected.moves - later == pytest.approx(moves)
    assert len(set(plan.places)) == plan.design.pool_count


def test_control_wells_count_for_each_plate_of_each_round():
    bare, controlled = (planned(120, method="individual", control_wells=count).expected for count in (0, 3))
    follows = 1 - (1 - USUAL[1]) ** 120  # an inhibitor, to be diluted
    assert 6 + 3 * follows <= controlled.wells - bare.wells < 9
    assert controlled.price - bare.price == pytest.approx(controlled.wells - bare.wells)


def test_each_point_of_the_trade_off_can_be_asked_for():
    racks, settings = Racks.in_order(96), planned(rates=(0.03, 0.02, 0.005), control=False).settings
    loose, *_, strict = trade_off(racks, settings)
    assert loose.missed > strict.missed
    assert loose.wells < strict.wells
    asked = make_plan(racks, replace(settings, max_missed=loose.max_missed)).expected
    assert max(asked.missed, loose.missed) <= loose.max_missed
    assert asked.wells == pytest.approx(loose.wells, rel=0.1)


def test_a_panel_calls_each_target_and_retests_them_together():
    plan = plan_screening(96, Rates(*USUAL), internal_control=True, targets={"A": 0.01, "B": 0.005})
    screening, positives = plan.start(), {"A": {7, 30}, "B": {30, 61}}
    with pytest.raises(InputError, match="lack the target B"):
        screening.with_results({"A": ["-"] * len(screening.next_pools())})
    while pools := screening.next_pools():
        screening = screening.with_results(
            {name: [reading(pool, own, {50}, True) for pool in pools] for name, own in positives.items()}
        )
    for name, own in positives.items():
        assert {sample for sample, call in enumerate(screening.calls_for(name)) if call == "positive"} == own
    assert screening.judgement.samples_called(Call.POSITIVE) == [7, 30, 61]
    assert screening.calls[50] is Call.INHIBITOR


def test_known_risks_save_wells_and_wrong_ones_lose_no_positive():
    risks = (0.004,) * 84 + (0.2,) * 12
    plan, at_the_mean = planned(risks=risks), planned(rates=(sum(risks) / 96, *USUAL[1:]))
    assert plan.expected.wells < 0.95 * at_the_mean.expected.wells
    totals = play(plan, 96, (0.03, *USUAL[1:]), True, 100)
    assert totals["missed"] <= 0.02 * totals["positives"]
