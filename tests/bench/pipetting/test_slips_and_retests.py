import json
import random
from dataclasses import replace
from itertools import combinations

import pytest

from gti_app._errors import InputError
from gti_app.bench.answers.call_words import headline, warnings
from gti_app.bench.answers.retest import retest_for, with_follow_up
from gti_app.bench.pipetting.slips import with_slip
from gti_app.bench.pipetting.transfers import make_plan
from gti_app.bench.planning.proofs import bounds_after_slips
from gti_app.bench.run.bench_work import SPIKE, Portion, Volumes
from gti_app.bench.run.cutoff import Cutoff, Side
from gti_app.bench.run.readout import Readout, Series
from gti_app.files.runs.overwriting import loss_from_saving
from gti_app.files.runs.run_file import load_run, save_run
from gti_app.model import Bounds, Call, Progress, Result, Status
from tests.bench_runs import assayed, made_up
from tests.pipetting_runs import HAND
from tests.runs import designed, showing, with_first, with_readout, within_bounds


def followed_up(run, pooled=False):
    decoding = run.call()
    retest = retest_for(run, decoding)
    return with_follow_up(run, (pooled and run.basis.pooled(run, decoding, retest, Progress())) or retest)


def with_readings(run, cutoff, number=0):
    stage = run.stage(number)
    readings = {at: 20.0 if read is Result.POSITIVE else 39.0 for at, read in stage.well_results.items()}
    readings |= {control.place: 20.0 for control in stage.controls if control.kind == "positive"}
    readout = Readout(
        source="cycler.csv", channels=(Series("N1", True, readings),), target=Cutoff("N1", Side.BELOW, cutoff)
    )
    return run.with_stage(stage.with_readout(readout))


def test_the_decoder_uses_the_pools_as_pipetted_and_the_plan_stays():
    planned = designed(96, (2, 1, 0), control=True)
    stray = next(pool for pool in range(len(planned.pools)) if pool not in planned.design.pools_of(7))
    run = with_slip(planned, planned.first, 7, planned.pools.names[stray].lower(), went_in=True)
    run = assayed(run, positives=[7])
    assert showing(planned, run.results).call().status is Status.NO_EXPLANATION
    assert run.call().samples_called(Call.POSITIVE) == [7]
    assert run.first.planned == planned.design
    assert run.first.fingerprint(run.samples) == planned.first.fingerprint(planned.samples)
    assert run.continues(planned)
    undone = with_slip(run, run.first, 7, planned.pools.names[stray], went_in=False)
    assert (undone.design, undone.slips) == (planned.design, frozenset())


def test_the_fingerprint_tells_designs_names_and_wells_apart():
    run = made_up()
    renamed = replace(run, samples=replace(run.samples, names=run.samples.names[::-1]))
    moved = made_up(controls=True)
    others = [
        renamed,
        moved,
        made_up(spiked=[0]),
        with_first(run.with_stage(run.first.with_slips_toggled({Portion(0, 0)})), slips=frozenset()),
    ]
    assert len({each.first.fingerprint(each.samples) for each in [run, *others]}) == 5


def test_a_spike_can_slip_too():
    run = with_slip(each := made_up(spiked=[0]), each.first, SPIKE, "A2, A3", went_in=True)
    assert (run.design.spiked, run.first.planned.spiked) == ((0, 1, 2), (0,))


@pytest.mark.parametrize(
    ("wells", "cause"),
    [
        ("1:A2", "a control's"),
        ("2:H1", "holds no pool"),
        ("3:A1", "not a well"),
        ("A1", "several pool plates"),
        ("", "name a well"),
    ],
)
def test_impossible_slips_are_refused(wells, cause):
    with pytest.raises(InputError, match=cause):
        with_slip(each := made_up(pools=100, controls=True), each.first, 0, wells, went_in=True)


def test_bounds_that_are_said_to_hold_after_slips_hold_on_every_plate():
    rng, planned = random.Random(1), within_bounds(designed(14, (1, 1, 2)), Bounds(1, 1, 1))
    outcomes = set()
    for count in (1, 1, 2, 3, 12, 20):
        slips = {Portion(rng.randrange(2), rng.randrange(len(planned.pools))) for _ in range(count)}
        run = planned.with_stage(planned.first.with_slips_toggled(slips))
        proved = bounds_after_slips(run, run.assay.bounds, Progress())
        outcomes.add(proved == run.assay.bounds)
        if proved:
            wrongs = [(), *combinations(range(len(run.pools)), proved.errors)]
            for positive, inhibitor, wrong in (
                (p, h, w) for p in (0, 1) for h in range(14) for w in wrongs if h != p
            ):
                calls = assayed(within_bounds(run, proved), [positive], [inhibitor], wrong=wrong).call()
                assert calls.samples_called(Call.POSITIVE, Call.UNDETERMINED) == [positive]
    assert outcomes == {True, False}


@pytest.mark.parametrize("pooled", [False, True])
@pytest.mark.parametrize("control", [False, True])
def test_follow_ups_settle_every_sample_and_never_call_one_wrongly(control, pooled):
    rng, blank = random.Random(2), designed(48, (2, 1, 1), control)
    seen = set()
    for _ in range(12):
        *positives, inhibitor = rng.sample(range(48), 3)
        hidden = [inhibitor] * rng.randrange(2)
        unread = rng.sample(range(len(blank.pools)), len(blank.pools) // 3)
        wrong = [rng.randrange(len(blank.pools) + 8)]  # on the first plate or on the follow-up
        run = assayed(blank, positives, [inhibitor], hidden, wrong, unread)
        if run.call().retest:
            run = assayed(followed_up(run, pooled), positives, [inhibitor], hidden, wrong, unread)
        decoding = run.call()
        assert decoding.samples_called(Call.POSITIVE) == sorted(positives)
        for sample in decoding.samples_called(Call.UNDETERMINED):  # only as its own well read wrong
            assert run.design.samples_in(wrong[0]).tolist() == [sample]
        was_diluted = any(inhibitor in run.design.samples_in(pool) for pool in run.dilutions)
        assert decoding.samples_called(Call.INHIBITOR_AND_POSITIVE) == hidden * was_diluted
        assert set(decoding.samples_called(Call.INHIBITOR)) <= {inhibitor}
        seen |= set(decoding.by_sample)
    assert Call.INHIBITOR_AND_POSITIVE in seen or not control


@pytest.fixture
def retested():
    """Sample 5 inhibits, and waits in three diluted wells."""
    return followed_up(assayed(designed(48, (2, 1, 1), control=True), [1, 2], [5]))


@pytest.mark.parametrize(
    ("read", "call", "retest"),
    [
        ("++-", Call.INHIBITOR_AND_POSITIVE, ()),
        ("---", Call.INHIBITOR, ()),
        ("+--", Call.INHIBITOR, (5,)),
        ("+-x", Call.INHIBITOR, (5,)),
        ("xxx", Call.INHIBITOR, (5,)),
        ("+", Call.INHIBITOR, (5,)),
    ],
)
def test_diluted_wells_are_judged_by_more_than_may_be_wrong(retested, read, call, retest):
    decoding = retested.with_results(
        dict(zip(sorted(retested.dilutions), map(Result, read), strict=False))
    ).call()
    assert (decoding.status, decoding[5], decoding.retest) == (Status.OK, call, retest)
    assert ("both inhibitor and positive" in headline(decoding)) == (call is Call.INHIBITOR_AND_POSITIVE)


def test_without_a_control_a_diluted_negative_clears_nobody():
    run = assayed(made_up(spiked=range(12)), inhibitors=[3])
    run = followed_up(within_bounds(run, replace(run.assay.bounds, positives=0)))
    run = assayed(run, inhibitors=[3])
    assert 3 in run.call().retest
    assert any("may just be inhibiting still" in text for text in warnings(run, run.call()))


def test_a_diluted_well_with_a_slip_does_not_count(retested):
    run = with_slip(retested, retested.stage(1), 1, "A1 A2", went_in=True)
    assert assayed(run, [1, 2], [5]).call().by_sample[5] is Call.INHIBITOR


def test_only_inhibitors_are_diluted_whatever_the_top_up():
    run = designed(48, (2, 1, 0), control=True)
    run = assayed(run, [1], [5], unread=run.design.pools_of(1))
    run = followed_up(run).with_settings(volumes=Volumes(transfer=4, top_up=True))
    plan = make_plan(run, run.stage(1), HAND)
    dilutions = {(transfer.liquid, plan.dilution(transfer.pool)) for transfer in plan.transfers}
    assert {(1, 1), (5, 10)} <= dilutions
    assert {dilution for liquid, dilution in dilutions if liquid not in (5, -2)} == {1}


def test_a_second_follow_up_waits_for_the_first(retested):
    with pytest.raises(InputError, match="no results of follow-up 1 yet"):
        followed_up(retested)
    again = followed_up(retested.with_results(dict.fromkeys(retested.dilutions, Result.INHIBITED)))
    again = again.with_results(dict.fromkeys(again.pools_of(again.stage(2)), Result.POSITIVE))
    assert again.call().by_sample[5] is Call.INHIBITOR_AND_POSITIVE


def test_each_plate_keeps_its_own_readings_and_all_of_it_is_saved(tmp_path):
    run = followed_up(
        with_readings(assayed(made_up(controls=True), [1, 2], unread=range(6)), 35).with_results(
            {0: Result.UNREAD}
        )
    )
    first, later = run.stages
    assert [control.place for control in later.controls] == [control.place for control in first.controls]
    run = with_readings(run.with_stage(later.with_results({0: Result.POSITIVE})), 30, 1)
    assert run.first == first
    stricter = with_readout(run, replace(run.first.readout, target=Cutoff("N1", Side.BELOW, 10)))
    assert Result.POSITIVE not in stricter.first.results
    assert stricter.stage(1).results == run.stage(1).results

    run = run.with_results({run.pools_of(later)[1]: Result.POSITIVE})
    assert run.stage(1).readout.overridden == {later.pools.places[1]}
    run = with_first(
        run.with_stage(run.first.with_slips_toggled({Portion(4, 3)})).with_settings(
            volumes=Volumes(transfer=2.5)
        ),
        pipetted=frozenset({Portion(0, 1)}),
    )
    save_run(run, path := tmp_path / "run.gti")
    assert load_run(path) == run
    assert loss_from_saving(run, path) is None
    assert "results" in loss_from_saving(replace(run, stages=run.stages[:1]), path)
    assert "pipetting" in loss_from_saving(with_first(run, pipetted=frozenset()), path)


def test_all_plates_are_read_with_the_internal_control_or_all_without(retested):
    with pytest.raises(InputError, match="read with an internal control"):
        with_readings(retested, 35, 1)


@pytest.mark.parametrize(
    "damage",
    [
        lambda run: run.update(slips=[[48, 0]]),
        lambda run: run.update(pipetted=[[0, -1]]),
        lambda run: run["follow_ups"][0].update(first_pool=3),
        lambda run: run["follow_ups"][0].update(diluted=[0]),
    ],
)
def test_impossible_bench_work_in_a_file_is_refused(retested, damage, tmp_path):
    save_run(retested, path := tmp_path / "run.gti")
    fields = json.loads(path.read_bytes())
    del fields["checksum"]
    damage(fields)
    path.write_text(json.dumps(fields))
    with pytest.raises(InputError, match="the run is damaged"):
        load_run(path)
