from functools import cache

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from gti_app._errors import InputError
from gti_app.model import Call, Design, Pcr, Prices, Rates, plan_screening
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.rounds import Rounds
from gti_app.model.screening.settings import Settings
from tests.model.screening.pcr_lab import Assay, play

CTS = tuple(np.linspace(17, 37, 41))
RATES = 0.03, 0.02, 0.005
GRID = Design([[sample // 12, 8 + sample % 12] for sample in range(96)], 20)  # rows, then columns


@cache
def planned(max_missed=0.1, samples=96):
    pcr, prices = Pcr(CTS, one_copy_ct=38, control_ct=28), Prices(1, 0, 0)
    return plan_screening(
        samples, Rates(*RATES), internal_control=True, max_missed=max_missed, pcr=pcr, prices=prices
    )


def begun(**assay):
    pcr = Pcr(CTS, **{"one_copy_ct": 38, "control_ct": 28, **assay})
    settings = Settings(rates=Rates(0.01, 0.01, 0.005), internal_control=True, rounds=3, pcr=pcr)
    return Rounds.begin(GRID, settings, Policy(miss_price=20))


def read(screening, cts, controls=None, usual=28):
    """`cts` and `controls` go by pool. The others have no signal, and a control on time."""
    pools = range(len(screening.next_pools()))
    return screening.with_readings(
        [cts.get(pool) for pool in pools], [(controls or {}).get(pool, usual) for pool in pools]
    )


def test_a_lab_gets_what_the_plan_promised():
    plan = planned()
    totals = play(plan, 96, RATES, Assay(CTS, 38), 300, seed=2)
    used = (totals["wells"] + totals["undetermined"] + totals["unsettled"]) / 300
    assert used == pytest.approx(plan.expected.wells, rel=0.07)
    assert plan.expected.missed <= 0.1
    assert totals["missed"] / totals["positives"] == pytest.approx(plan.expected.missed, abs=0.025)
    assert totals["chances_cleared"] == pytest.approx(totals["positives_cleared"], rel=1 / 3)
    assert totals["false_positives"] <= 3


def test_a_stricter_limit_takes_more_wells_and_loses_only_later_cts():
    loose, strict = planned(0.15).expected, planned(0.05).expected
    assert loose.wells < strict.wells
    assert 30 < loose.lost_from_ct < strict.lost_from_ct < 38


def test_where_pooling_does_not_pay_the_plan_names_a_limit_at_which_it_does():
    plan = planned(0.003, 24)
    assert "would pay" in plan.warnings[0]
    assert not planned(plan.pooling_pays_at, 24).warnings


def test_matching_cts_tell_the_corners_of_a_square_apart():
    chances = read(begun(), {0: 24.3, 8: 24, 1: 31.4, 9: 31}).chances
    assert min(chances[0], chances[13]) > 0.95
    assert max(chances[1], chances[12]) < 0.05
    typed = begun().with_results(["+" if pool in (0, 1, 8, 9) else "-" for pool in range(20)]).chances
    assert typed[0] == pytest.approx(typed[1])
    assert typed[0] > 0.3


def test_a_late_ct_in_one_pool_of_two_is_a_weak_positive_to_look_for():
    screening = read(begun(), {0: 38.2})
    assert sum(screening.chances[:12]) > 0.7
    assert sorted(screening.judgement.retest) == list(range(12))


def test_a_late_control_makes_its_well_less_telling():
    on_time, late = (read(begun(), {}, {0: control}).chances[0] for control in (28, 39))
    assert late > 1.2 * on_time


def test_an_inhibitor_is_diluted_by_as_much_as_its_controls_call_for():
    def dilution(delay):
        screening = read(
            begun(), {0: 25 + delay / 12, 8: 24.4 + delay / 8}, {0: 28 + delay / 12, 8: 28 + delay / 8}
        )
        return screening.next_dilutions()[screening.next_pools().index([0])]

    assert 1 == dilution(0) < dilution(16) < dilution(100)


def test_an_inhibiting_positive_is_settled_in_the_second_round():
    first = read(begun(), {0: 28, 8: 28.9}, {0: 31, 8: 32.5})
    (dilution,) = first.next_dilutions()
    second = read(first, {0: 21.4 + np.log2(dilution) + 36 / dilution}, {0: 28 + 36 / dilution})
    assert second.calls[0] is Call.INHIBITOR_AND_POSITIVE
    assert not second.next_pools()


def test_a_ct_past_the_cut_off_is_signal_but_no_positive():
    first = read(begun(cutoff=38), {0: 39, 8: 38.7})
    own = first.next_pools().index([0])
    assert read(first, {own: 38.4}).calls[0] is Call.UNDETERMINED
    assert read(first, {own: 35.4}).calls[0] is Call.POSITIVE


def test_what_is_not_stated_is_fitted():
    judged = read(
        begun(one_copy_ct=None, control_ct=None, cutoff=41), {}, {3: 33, 4: None}, usual=22.5
    ).judgement
    assert (judged.one_copy_ct, judged.control_ct) == (39, 22.5)
    assert Pcr(np.linspace(20, 41, 101)).one_copy_ct_taken == pytest.approx(40.6)


def test_a_poorer_efficiency_means_fewer_copies_and_more_left_unseen():
    assert sum(read(begun(efficiency=0.7), {}).chances) > 1.1 * sum(read(begun(), {}).chances)


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        (lambda: Pcr(CTS[:5]), "5 past Cts are too few.*typical spread"),
        (lambda: Pcr(CTS, cutoff=20), "within the cut-off of 20"),
        (lambda: Pcr([*CTS, 0]), "number 42 is 0.*without a signal"),
        (lambda: Pcr(CTS, one_copy_ct=20), "most past Cts come after 20"),
        (lambda: Pcr(CTS, efficiency=90), "0.9 is 90%"),
        (lambda: read(begun(), {3: 0}), "Ct of pool 3 is 0.*None for no signal"),
        (lambda: read(begun(), {}, {3: float("nan")}), "control's Ct of pool 3"),
        (lambda: begun().with_readings([None] * 20), "control's Ct for each pool"),
        (lambda: plan_screening(4, Rates(*RATES)).start().with_readings([None]), "pcr=Pcr"),
    ],
)
def test_what_cannot_be_a_ct_names_the_way_out(wrong, message):
    with pytest.raises(InputError, match=message):
        wrong()


def test_the_real_plate_of_p_best_puts_its_two_carriers_first(pbest):
    rows = CalamineWorkbook.from_path(pbest / "ExpTwoCarriersResults.xlsx").get_sheet_by_index(0).to_python()
    design = Design.from_matrix(
        np.loadtxt(pbest / "design.csv", delimiter=",", skiprows=1, usecols=range(1, 49))
    )
    start = Rounds.begin(design, Settings(rates=Rates(0.005, 0, 0.005), pcr=Pcr()), Policy())
    chances = np.array(start.with_readings([ct or None for _, ct in rows[1:]]).chances)
    assert np.flatnonzero(chances > 0.01).tolist() == [71, 141]
    assert chances[[71, 141]].min() > 0.99
