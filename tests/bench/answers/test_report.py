from dataclasses import replace

import numpy as np
import pytest

from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.chances import estimate_run, usual_rates
from gti_app.bench.answers.reasons import reasons_for
from gti_app.bench.answers.report import report_on
from gti_app.bench.answers.retest import retest_for, with_follow_up
from gti_app.model import Call, Progress, Result
from tests.bench_runs import assayed
from tests.runs import designed
from tests.screenings import latest_read, planned, played_out


def report(run, chances=None):
    return report_on(run, Answer(run, run.call(), chances), Progress())


def test_an_inhibitor_is_open_until_its_diluted_well_settles_it():
    run = assayed(designed(48, (2, 1, 0), control=True), [4], [9])
    answer = dict(report(run).answer.rows)
    assert (answer["Positive"], answer["Still open"]) == (
        "sample 5",
        "Inhibiting, which may hide a positive: sample 10",
    )
    assert "proved" in answer["Basis"] and "up to 2 positives" in answer["Basis"]
    run = with_follow_up(run, retest_for(run, run.call()))
    answer = dict(report(assayed(run, [4], [9])).answer.rows)
    assert (answer["Still open"], answer["Inhibitors"]) == ("None", "sample 10, negative when diluted")
    answer = dict(report(assayed(run, [4], [9], hidden=[9])).answer.rows)
    assert (answer["Positive"], answer["Still open"]) == ("samples 5 and 10", "None")


def test_a_plate_past_its_bounds_does_not_say_that_nobody_is_positive():
    answer = dict(report(assayed(designed(48, (1, 0, 0)), range(0, 48, 3))).answer.rows)
    assert answer["Positive"] == "Not known"
    assert answer["Still open"].startswith("Undetermined: every sample\nTo retest first: samples ")


def test_an_estimate_never_shares_a_row_with_a_proved_call():
    run = assayed(designed(48, (2, 1, 0)), [4])
    plain, estimated = report(run), report(run, estimate_run(run, usual_rates(run), Progress()))
    assert (estimated.findings, estimated.calls) == (plain.findings, plain.calls)
    assert estimated.estimate.rows[0][:3] == ("5", "A5", ">99%") and "1% of wells" in estimated.estimate.note
    assert [sheet.title for sheet in estimated.sheets] == [
        *(s.title for s in plain.sheets),
        "Estimated chances",
    ]


def test_a_screening_reports_its_rates_rounds_chances_and_what_it_learnt():
    run = played_out(planned(), positives=[4, 100], inhibitors=[50])
    written = report(run)
    items = dict(written.sheets[0].rows)
    assert items["Positive"] == "samples 5 and 101" and "not proved" in items["Basis"]
    assert "0.87% inhibitors" in items["Rates"] and "95% intervals" in items["Rates found"]
    assert not items.keys() & {"Bounds", "Guarantee"}
    assert all(
        stage.fingerprint(run.samples) in items[run.title_of(stage).capitalize()] for stage in run.stages
    )
    calls = [dict(zip(written.calls.columns, row, strict=True)) for row in written.calls.rows]
    assert "(its own well)" in calls[4]["Evidence"] and calls[4]["Chance positive"] == ">99%"
    assert "Diluted 1:10, it reads negative" in calls[50]["Evidence"]
    assert not {row[chance] for row in calls for chance in row if "Chance" in chance} & {"0%", "100%"}
    assert not [cell for sheet in written.sheets for row in sheet.rows for cell in row if "bounds" in cell]


def test_a_likely_positive_that_awaits_its_own_well_is_on_the_first_page():
    run = latest_read(planned(), positives=[4])
    judged = run.call()
    answer = Answer(
        run,
        replace(judged, chances=judged.chances._replace(positive=np.where(np.arange(192) == 4, 0.9, 0.001))),
    )
    written = report_on(run, answer, Progress())
    assert "Likely positive, but not yet called: sample 5" in dict(written.answer.rows)["Still open"]
    assert written.findings.rows[0][3].startswith("Likely positive, but not yet sure")


def test_an_unfinished_screening_names_who_waits_and_claims_no_rates():
    run = latest_read(planned(), positives=[4])
    answer = dict(report(run).answer.rows)
    assert (
        "sample" in answer["Still open"]
        and "highest chance" in answer["Cleared"]
        and "Rates found" not in answer
    )
    assert answer["Positive"] == "None so far"


@pytest.mark.parametrize("control", [True, False])
def test_only_clean_negative_wells_clear_a_screened_sample(control):
    run = played_out(planned(control=control), [4, 100], [50] * control, wrong=[2], unread=[5])
    decoding = run.call()
    reasons, cleared_by_wells = reasons_for(Answer(run, decoding)), 0
    for sample in decoding.samples_called(Call.NEGATIVE):
        text = reasons.of(sample)
        assert ("passed" in text) == (control and text.startswith("Cleared by"))
        if text.startswith("Cleared by"):
            words = text.split(".")[0].replace(",", " ").split()
            named = [pool for pool, name in enumerate(run.pools.names) if name in words]
            assert named and set(named) <= set(run.design.pools_of(sample)) - set(decoding.suspect_wells)
            assert {run.results[pool] for pool in named} == {Result.NEGATIVE}
            assert control or "no control to show inhibition" in text
            cleared_by_wells += 1
    assert cleared_by_wells > 150


def test_a_sample_that_is_cleared_only_because_others_explain_its_wells_says_so():
    run = latest_read(planned(), range(1, 192))
    judged = run.call()
    calls = (Call.NEGATIVE, *[Call.POSITIVE] * 191)
    text = reasons_for(Answer(run, replace(judged, by_sample=calls, suspect_wells=()))).of(0)
    assert text.startswith("No well clears it: samples ") and " account for " in text
    assert text.endswith("It is called negative only because its chance is so small.")


@pytest.mark.parametrize("chance", [0.0, 1e-12, 0.00004, 0.99996, 1.0])
def test_no_chance_is_rounded_to_a_certainty(chance):
    for run in (latest_read(planned()), assayed(designed(12, (1, 0, 0)))):
        answer = Answer(run, run.call())
        assert answer.chance_text(chance)[0] in "<>"
        assert 0 < float(answer.chance_number(chance)) < 1
        assert float(answer.chance_number(chance)) == pytest.approx(chance, abs=0.0011)
