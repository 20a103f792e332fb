import random

import numpy as np
import pytest

from gti_app._errors import InputError
from gti_app.model import Call, Design, Progress, Rates
from gti_app.model.kinds.kind import WellReads
from gti_app.model.screening._graph import Graph, Round
from gti_app.model.screening._propagation import Prior, propagate
from gti_app.model.screening.judgement import judge
from gti_app.model.screening.policy import USUAL_POLICY, Policy, from_thresholds
from gti_app.model.screening.readings import WellReading
from gti_app.model.screening.rounds import Rounds
from gti_app.model.screening.settings import Settings
from tests import enumeration
from tests.model.screening.lab import planted, reading

# Rows and columns of an 8 × 12 plate, and its diagonals.
GRID = Design(
    [[sample // 12, 8 + sample % 12, 20 + (sample // 12 + sample) % 12] for sample in range(96)], 32
)
EAGER = Policy(miss_price=40, doubt=0.1)  # to pool and to clear


def begun(rates, control=False, rounds=2):
    settings = Settings(rates=Rates(*rates), internal_control=control, rounds=rounds)
    return Rounds.begin(GRID, settings, USUAL_POLICY)


def after(screening, positives=(), inhibitors=()):
    control = screening.settings.internal_control
    pools = screening.next_pools()
    return screening.with_results([reading(pool, set(positives), set(inhibitors), control) for pool in pools])


def errors_against_enumeration(rows, pool_count, control, plates):
    rates, luck, design = (0.15, 0.1, 0.1), random.Random(0), Design(rows, pool_count)
    settings = Settings(rates=Rates(*rates), internal_control=control)
    matrix = [[pool in row for pool in range(pool_count)] for row in rows]
    pools = [design.samples_in(pool).tolist() for pool in range(pool_count)]
    for _ in range(plates):
        truth = planted(len(rows), *rates[:2], luck)
        results = [reading(pool, *truth, control, rates[2], luck) for pool in pools]
        judged = judge(design, list(map(WellReading, results)), [0], settings, USUAL_POLICY)
        exact = enumeration.chances(matrix, results, rates, control)
        # The enumeration knows no positive that hides in an inhibitor.
        hidden = np.array(judged.inhibitor) * rates[0] / (1 - rates[1])
        yield np.abs([judged.positive - hidden, judged.inhibitor] - exact).max()


def test_without_loops_the_marginals_of_any_levels_are_those_of_enumeration():
    luck, pools = np.random.default_rng(0), [[0, 1, 2], [2, 3], [3], [3, 4]]
    prior, likelihoods = luck.dirichlet([9, 2, 2, 2, 2, 2]), luck.random((len(pools), 6)) ** 2
    levels = np.indices([6] * 5).reshape(5, -1)
    weights = prior[levels].prod(axis=0)
    for pool, likelihood in zip(pools, likelihoods, strict=True):
        weights *= likelihood[levels[pool].max(axis=0)]
    exact = [np.bincount(own, weights) / weights.sum() for own in levels]

    sizes, neat = np.array([len(pool) for pool in pools]), np.ones(len(pools))
    wells = Round(np.concatenate(pools), np.repeat(np.arange(len(pools)), sizes), neat)
    graph = Graph.of(5, wells, WellReads.plain(sizes, neat, np.zeros_like(sizes)))
    all_active = np.ones(6), 1.0
    found = propagate(graph, Prior(prior), likelihoods, *all_active, Progress())
    assert found.samples == pytest.approx(np.array(exact), abs=0.003)


@pytest.mark.parametrize("control", [False, True])
def test_with_loops_the_chances_stay_near_them(control):
    rows = [[sample // 3, 3 + sample % 3] for sample in range(9)]
    assert np.mean(list(errors_against_enumeration(rows, 6, control, 30))) < 0.05


def test_a_positive_is_called_only_after_a_well_of_its_own():
    first = after(begun((0.01, 0, 0)), {40})
    assert first.calls[40] is Call.UNDETERMINED
    assert first.next_pools() == [[40]]
    assert after(first, {40}).calls[40] is Call.POSITIVE


def test_suspects_who_share_positive_retests_are_not_cleared():
    """One of the first nine is positive, and an inhibitor silenced its other pool. Any would fit."""
    retests = [[19, 20, 21]] * 6 + [[19, 20], [19, 21], [20, 21]]
    rows = [[0, 1 + suspect, *retests[suspect]] for suspect in range(9)]
    rows += [[1 + pool, 10 + mate] for pool in range(9) for mate in range(3 if pool else 9)]
    design = Design(rows, 22)
    settings = Settings(rates=Rates(0.002, 0.0087, 0.005), internal_control=False)
    judged = judge(design, list(map(WellReading, "+" + "-" * 18 + "+++")), [0, 19], settings, USUAL_POLICY)
    assert set(judged.calls[:9]) == {Call.UNDETERMINED}
    assert set(judged.calls[9:]) == {Call.NEGATIVE}


def test_no_right_well_is_taken_for_wrong():
    """That would raise the rates, and leave a whole batch undetermined."""
    design, luck = Design([[sample % 15] for sample in range(384)], 15), random.Random(0)
    settings = Settings(rates=Rates(0.01, 0, 0), internal_control=False, rounds=3)
    for _ in range(150):
        screening, (positives, _) = Rounds.begin(design, settings, EAGER), planted(384, 0.015, 0, luck)
        while screening.next_pools():
            screening = after(screening, positives)
        assert not screening.judgement.suspect_wells
        assert screening.calls.count(Call.UNDETERMINED) < 30


def test_no_unread_well_clears_anyone():
    screening = begun((0.0001, 0, 0))
    assert set(screening.calls) == {Call.UNDETERMINED}
    calls = screening.with_results(["-"] + [""] * 31).calls
    assert set(calls) == {Call.UNDETERMINED}
    calls = screening.with_results([""] + ["-"] * 31).calls
    assert calls == (Call.UNDETERMINED,) * 12 + (Call.NEGATIVE,) * 84


def test_a_rate_of_zero_explains_no_evidence_away():
    screening = after(begun((0, 0, 0), control=True), {5}, {70})
    assert screening.calls[5] is not Call.NEGATIVE
    assert screening.calls[70] is Call.INHIBITOR
    assert {found.rate for found in screening.judgement.disagreements} == {"prevalence", "inhibitor_rate"}


def test_a_plate_that_fits_the_rates_raises_no_warning():
    assert not after(begun((0.01, 0.01, 0.005), control=True), {5}, {70}).judgement.warnings


def test_the_prevalence_is_learnt_with_an_interval():
    positives = set(range(3, 96, 11))
    screening = after(after(begun((0.005, 0, 0)), positives), positives)
    found = screening.judgement.prevalence
    assert screening.judgement.samples_called(Call.POSITIVE) == sorted(positives)
    assert 0.005 < found.low < len(positives) / 96 < found.high
    assert "where the plan assumed 0.5%" in screening.judgement.warnings[0]


def test_results_for_another_round_are_refused():
    first = after(begun((0.01, 0, 0)), {40})
    with pytest.raises(InputError, match="round 2 has 1 pools, but 32 results"):
        first.with_results(["-"] * 32)
    with pytest.raises(InputError, match="is done"):
        after(first, {40}).with_results(["+"])


def inhibitor_retested(diluted_results):
    """Sample 70 inhibits, and its diluted wells read as given, a round each."""
    screening = after(begun((0.01, 0.01, 0.005), control=True, rounds=3), inhibitors={70})
    for result in diluted_results:
        wells = list(zip(screening.next_pools(), screening.next_dilutions(), strict=True))
        assert ([70], 10) in wells
        screening = screening.with_results([result if 70 in pool else "-" for pool, _ in wells])
    return screening.judgement


def test_an_inhibitor_may_hide_a_positive_until_it_is_diluted():
    waiting, settled = inhibitor_retested([]), inhibitor_retested(["-"])
    assert waiting.calls[70] is settled.calls[70] is Call.INHIBITOR
    assert waiting.positive[70] == pytest.approx(0.01, rel=0.1)
    assert (waiting.retest, waiting.settled) == ((70,), ())
    assert (settled.retest, settled.settled) == ((), (70,))
    assert settled.positive[70] < 0.001


def test_an_inhibitor_that_shows_when_diluted_is_both():
    assert inhibitor_retested(["+"]).calls[70] is Call.UNDETERMINED  # one well in 400 reads + by mistake
    assert inhibitor_retested(["+", "+"]).calls[70] is Call.INHIBITOR_AND_POSITIVE


def test_an_inhibitor_that_dilution_does_not_cure_stays_open_and_ends_the_rounds():
    judged = inhibitor_retested(["x"])
    assert (judged.calls[70], judged.retest, judged.next_pools) == (Call.INHIBITOR, (70,), ())


def test_a_policy_of_thresholds_becomes_one_of_prices():
    old = {"retest_inhibitor": 0.05, "clear_inhibitor": 0.1, "doubt": 0.02, "open_cost": 2.0}
    policy = from_thresholds(retest_positive=0.005, clear_positive=0.004, **old)
    assert policy == Policy(miss_price=500, inhibitor_price=20, open_cost=2, doubt=0.02)
    with pytest.raises(InputError, match="plan the screening again"):
        from_thresholds(retest_positive=0, clear_positive=0.004, **old)
