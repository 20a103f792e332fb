import random

import pytest

from gti_app._errors import InputError
from gti_app.bench.answers import call_words
from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.reasons import reasons_for
from gti_app.bench.answers.retest import retest_for, with_next_round
from gti_app.bench.answers.standing import Next, Step, standing
from gti_app.bench.bases.screening import Screening
from gti_app.bench.pipetting.slips import with_slip
from gti_app.bench.planning.learnt import describe_learnt, offered_terms
from gti_app.bench.planning.practice import random_plate, simulated
from gti_app.bench.record import recorded
from gti_app.bench.run.run import Planted
from gti_app.model import Bounds, Call, Progress, Result
from gti_app.model.rates import Rates
from tests.runs import designed, read, within_bounds
from tests.screenings import TERMS, latest_read, planned, played_out


def offer(run, reached=Step.PLAN):
    where = standing(run, run.call() if run.has_results else None, reached)
    return where.step, where.next, where.title


def test_one_button_leads_through_both_rounds():
    run = planned()
    assert offer(run) == (Step.PLAN, Next.PIPETTE, "Round 1 of 2")
    assert offer(run, Step.PIPETTE)[:2] == (Step.PIPETTE, Next.READ)
    assert offer(run.with_results({0: Result.NEGATIVE}))[:2] == (Step.READ, Next.NOTHING)

    run = latest_read(run, [5, 77], [100])
    assert offer(run) == (Step.READ, Next.NEXT_ROUND, "Round 1 of 2")
    assert standing(run, None).next is Next.WAIT
    assert not run.call().samples_called(Call.POSITIVE)
    assert "waiting for the next round (by rates)" in Answer(run, run.call()).headline
    assert offered_terms(run, run.call()) is None

    run = with_next_round(run, run.call())
    assert offer(run) == (Step.PIPETTE, Next.READ, "Round 2 of 2")
    with pytest.raises(InputError, match="no results of round 2"):
        with_next_round(run, run.call())

    run = played_out(run, [5, 77], [100])
    assert offer(run)[:2] == (Step.REPORT, Next.REPORT)
    assert Answer(run, run.call()).headline == "2 positive, 1 inhibitor (by rates)"
    assert "1% positives (0.1" in describe_learnt(run, run.call())
    assert offered_terms(run, run.call()).rates == Rates(0.01, 0.0052, 0.005)


def test_a_batch_without_positives_does_not_offer_a_prevalence_of_zero():
    run = played_out(planned())
    assert offer(run) == (Step.REPORT, Next.REPORT, "Round 1 of 2, and no other is needed")
    assert offered_terms(run, run.call()).rates.prevalence == 0.0026


def test_a_guaranteed_run_goes_on_to_its_diluted_retest():
    run = read(designed(control=True), [3], [40])
    assert offer(run) == (Step.READ, Next.DILUTED_RETEST, "")
    assert offer(latest_read(with_next_round(run, run.call()), [3], [40]))[1] is Next.REPORT


def diluted_once(**truth):
    run = latest_read(planned(), [], [100], **truth)
    while not run.dilutions:
        run = latest_read(with_next_round(run, run.call()), [], [100], **truth)
    return run


def test_one_positive_diluted_well_is_confirmed_before_it_is_a_call():
    run = diluted_once(hidden=[100])
    decoding = run.call()
    assert (decoding[100], offer(run)[1]) == (Call.UNDETERMINED, Next.RETEST)
    assert 0.5 < decoding.chances.positive[100] < 0.95
    assert "one more diluted well" in reasons_for(Answer(run, decoding)).of(100)
    again = with_next_round(run, decoding)
    assert (again.latest.dilutions, again.round_of(again.latest)) == ({0: 10}, None)
    assert latest_read(again, [], [100], hidden=[100]).call().by_sample[100] is Call.INHIBITOR_AND_POSITIVE
    assert 100 in latest_read(again, [], [100]).call().retest


def test_an_inhibitor_that_still_inhibits_is_diluted_further():
    run = diluted_once()
    run = run.with_results(dict.fromkeys(run.dilutions, Result.INHIBITED))
    assert retest_for(run, run.call()).dilution >= 100


def test_a_positive_whose_wells_are_unread_or_missed_is_not_cleared():
    run = planned()
    pools = run.design.pools_of(5).tolist()
    assert latest_read(run, [5], unread=pools).call().by_sample[5] is Call.UNDETERMINED
    slipped = with_slip(run, run.first, 5, ",".join(run.pools.names[pool] for pool in pools), went_in=False)
    assert played_out(slipped, [5]).call().samples_called(Call.POSITIVE) == [5]


def test_a_plate_that_disagrees_with_the_rates_or_lacks_its_control_warns():
    run = latest_read(planned(), range(0, 192, 8))
    assert any("assumed 1%" in text for text in call_words.warnings(run, run.call()))
    run = run.with_internal_control(False)
    assert any("counted on an internal control" in text for text in call_words.warnings(run, run.call()))


def test_any_pools_can_be_read_on_either_basis_and_the_record_says_so():
    within = read(designed(), [3, 50])
    by_rates = recorded(within, Screening(TERMS).adopt(within, Progress()), "test")
    assert (by_rates.design, by_rates.basis.name) == (within.design, "rates")
    assert set(by_rates.call().retest[:2]) == {3, 50}
    assert "assume 1% positives" in by_rates.record[-1].text
    assert within_bounds(by_rates, Bounds(2, 1, 1)) == within


def test_a_practice_screening_plays_through_its_rounds():
    run = simulated(planned(), Planted(frozenset({9}), frozenset({30})))
    for _ in range(3):
        if (decoding := run.call()).retest:
            run = with_next_round(run, decoding)
    assert (decoding.retest, decoding[9], decoding[30]) == ((), Call.POSITIVE, Call.INHIBITOR)
    assert offered_terms(run, decoding) is None
    fresh = random_plate(run, random.Random(1))
    assert (fresh.design, fresh.pools, fresh.stages[1:]) == (planned().design, planned().pools, ())
    assert fresh.planted.positives
