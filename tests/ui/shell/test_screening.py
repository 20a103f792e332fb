import csv

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from gti_app._robots import Robot
from gti_app.bench.answers.standing import Step
from gti_app.bench.bases.screening import Screening
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.cutoff import Cutoff, Side
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.run.readout import Cutoffs
from gti_app.bench.run.run import Run
from gti_app.files.assays.assay_file import save_assay
from gti_app.files.runs.examples import FIRST_TERMS
from gti_app.files.runs.recovery import RecoveryFolder
from gti_app.model import Call, Result
from gti_app.model.calls import BasisName
from gti_app.model.pipetting import Pipette
from tests.runs import showing
from tests.ui.batches import cycler_export, done_marks, drop, enter, rack_scan, take_next, true_results

POSITIVES, INHIBITOR = [71, 141], 205
FLU = Assay(
    name="Flu A",
    basis=Screening(FIRST_TERMS),
    internal_control=True,
    pipetting=PipettingSetup(pipette=Pipette.EIGHT, robot=Robot.OT2),
    cutoffs=Cutoffs(Cutoff("N1", Side.BELOW, 38), Cutoff("IPC", Side.BELOW, 33)),
)


def confirm_preview(user):
    if preview := QApplication.activeModalWidget():
        user.press(preview.import_button)


@pytest.fixture
def after_round_1(newcomer):
    enter(newcomer, true_results(newcomer.document.run, POSITIVES))
    return newcomer


@pytest.fixture
def finished(after_round_1):
    take_next(after_round_1, "Make round 2")
    enter(after_round_1, true_results(after_round_1.document.run, POSITIVES))
    return after_round_1


def test_with_a_saved_assay_a_batch_takes_at_most_fifteen_clicks_and_no_key(launch, tmp_path, monkeypatch):
    """Every click, drop, answer and file choice counts, those for the robot's two protocols too."""
    save_assay(FLU, tmp_path / "flu.gti-assay")
    drop(yesterday := launch(None), tmp_path / "flu.gti-assay")
    assert yesterday.window.close()

    user, acts = launch(None), []
    for owner, name in ((user.qtbot, "mouseClick"), (user, "choose"), (user, "file_to_write")):
        act = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *how, act=act, name=name: (acts.append(name), act(*how))[1])

    def drop_counted(path):
        acts.append("drop")
        drop(user, path)

    drop_counted(rack_scan(tmp_path / "racks.csv"))
    take_next(user, "Pipette round 1")
    for number, then in ((1, "Make round 2"), (2, "See the report")):
        take_next(user, "Save the robot's file…", tmp_path / f"round-{number}.py")
        run = user.document.run
        drop_counted(cycler_export(tmp_path / f"plate-{number}.txt", run, true_results(run, POSITIVES)))
        confirm_preview(user)
        take_next(user, then)
    take_next(user, "Save the report…", tmp_path / "report.pdf")

    assert len(acts) <= 15, acts
    assert acts.count("file_to_write") == acts.count("drop") == 3
    run = user.document.run
    assert [run.samples.names[at] for at in user.document.calls.samples_called(Call.POSITIVE)] == [
        "FR1071",
        "FR1141",
    ]
    assert (run.assay, run.first.readout.target.value) == (FLU, 38)
    assert all("def run(" in (tmp_path / f"round-{number}.py").read_text() for number in (1, 2))
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
    assert done_marks(user) == ["Plan", "Pipette", "Read", "Report"]


def test_a_screening_with_an_inhibitor_and_a_wrong_well_from_the_list_to_the_report(newcomer, tmp_path):
    user, window, document = newcomer, newcomer.window, newcomer.document
    user.file = rack_scan(tmp_path / "racks.csv")
    window.parameters.by_rates.kind.setCurrentText("Yes or no")
    user.wait()
    user.press(window.parameters.import_button)
    assert (document.run.basis.name, document.run.samples.names[0], done_marks(user)) == (
        BasisName.RATES,
        "FR1000",
        [],
    )

    take_next(user, "Pipette round 1")
    assert (window.steps.step, done_marks(user)) == (Step.PIPETTE, ["Plan"])
    take_next(user, "Read round 1")
    results = true_results(document.run, POSITIVES, [INHIBITOR])
    results[results.index(Result.NEGATIVE)] = Result.POSITIVE
    take_next(
        user, "Import the results of round 1…", cycler_export(tmp_path / "1.txt", document.run, results)
    )
    confirm_preview(user)
    assert done_marks(user) == ["Plan", "Pipette", "Read"]
    assert all(document.calls.by_sample[sample] is Call.UNDETERMINED for sample in POSITIVES)

    take_next(user, "Make round 2")
    assert (window.step_bar.standing.text(), done_marks(user)) == ("Round 2 of 2", ["Plan"])
    take_next(user, "Read round 2")
    enter(user, true_results(document.run, POSITIVES, [INHIBITOR]))
    if document.calls.retest:  # an inhibitor that round 1 leaves in doubt is diluted afterwards
        take_next(user, "Make the diluted retest")
        user.press(QApplication.activeModalWidget().action_button)
        enter(user, true_results(document.run, POSITIVES, [INHIBITOR]))
    assert document.calls.samples_called(Call.POSITIVE) == POSITIVES
    assert document.calls.samples_called(Call.INHIBITOR) == [INHIBITOR]
    assert document.calls.suspect_wells == (0,)

    take_next(user, "See the report")
    take_next(user, "Save the report…", tmp_path / "report.pdf")
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
    user.command("export calls", tmp_path / "calls.csv")
    calls = {
        row["sample"]: row["call"]
        for row in csv.DictReader((tmp_path / "calls.csv").open(encoding="utf-8-sig"))
    }
    assert [calls[name] for name in ("FR1071", "FR1205", "FR1000")] == ["positive", "inhibitor", "negative"]
    take_next(user, "Save the run…", tmp_path / "run.gti")
    take_next(user, "Start the next batch")
    assert (window.steps.step, document.run.has_results, document.path) == (Step.PLAN, False, None)
    user.command("open", tmp_path / "run.gti")
    assert window.steps.step is Step.REPORT


def test_looking_ahead_marks_nothing_as_done(newcomer):
    newcomer.press(newcomer.window.step_bar.steps[Step.READ])
    assert newcomer.window.step_bar.next_button.text() == "Import the results of round 1…"
    assert done_marks(newcomer) == []


def test_a_round_can_be_undone_after_a_question(after_round_1):
    user, before = after_round_1, after_round_1.document.run
    take_next(user, "Make round 2")
    user.command("undo", answers=["Go back"])
    assert user.document.run == before
    assert user.window.step_bar.next_button.text() == "Make round 2"


def test_new_rates_leave_locked_pools_and_change_the_chances(after_round_1):
    user, document = after_round_1, after_round_1.document
    before, chances = document.run, list(document.calls.chances.positive)
    boxes = user.window.parameters.by_rates.rates.boxes
    user.fill(boxes["error_rate"], "12.5")  # each key asks again, while the last answer is on its way
    assert (document.run.design, document.run.results) == (before.design, before.results)
    assert document.run.assay.terms.rates.error_rate == 0.125
    assert list(document.calls.chances.positive) != chances
    user.press(user.window.parameters.ways[BasisName.BOUNDS])
    assert (document.run.basis.name, document.run.results) == (BasisName.BOUNDS, before.results)


def test_a_screening_is_recovered_with_its_rounds(finished, launch):
    window, run = finished.window, finished.document.run

    def recovered():
        return [RecoveryFolder(path) for path in (window.profile.folder / "recovery").glob("*/")]

    finished.qtbot.waitUntil(lambda: any(each.last_change and each.read().run == run for each in recovered()))
    later = launch(None)
    later.document.recover(recovered()[0].read())
    later.wait()
    assert later.document.calls.samples_called(Call.POSITIVE) == POSITIVES
    assert later.window.step_bar.next_button.text() == "Save the report…"


def test_a_finished_run_offers_its_rates_for_the_next_plan(finished):
    user, offer = finished, finished.window.advice
    assert not offer.text
    take_next(user, "See the report")
    offered = offer.text
    user.press(offer.button, answers=["Discard"])
    run = user.document.run
    prevalence = run.assay.terms.rates.prevalence
    assert 2 / 384 < prevalence < 2 / 384 / 0.84  # with those that the plan may have missed
    assert f"{100 * prevalence:g}% positives" in offered
    assert (run.has_results, run.assay.name) == (False, "")


def test_tomorrows_racks_start_a_new_batch_like_todays(finished, tmp_path):
    terms = finished.document.run.assay.terms
    finished.command("save", tmp_path / "today.gti")
    finished.command("import samples", rack_scan(tmp_path / "racks.csv", 1), ["Start a new batch"])
    run = finished.document.run
    assert (len(run.samples), run.assay.terms, finished.document.path) == (96, terms, None)
    assert finished.document.has_unsaved_work


def test_each_round_has_its_own_cut_off(newcomer, tmp_path):
    user, document = newcomer, newcomer.document
    for number in (1, 2):
        export = cycler_export(tmp_path / "cts.txt", document.run, true_results(document.run, POSITIVES))
        drop(user, export)
        confirm_preview(user)
        if number == 1:
            take_next(user, "Make round 2")
    panel, before = user.window.read_page.readings, document.run
    assert panel.title.text() == "Readings of round 2"
    panel.target.value.setValue(20)
    start = len(before.first.pools)
    assert document.run.results[:start] == before.results[:start]
    assert Result.POSITIVE not in document.run.results[start:]
    user.click_well(user.window.read_page.grid, 0)
    assert (panel.title.text(), panel.target.value.value()) == (
        "Readings of round 1",
        before.first.readout.target.value,
    )


def test_the_window_goes_on_while_calls_are_worked_out(after_round_1, monkeypatch):
    def endless(run, progress, time_limit):
        while True:
            progress.check()

    monkeypatch.setattr(Run, "call", endless)
    document, button = after_round_1.document, after_round_1.window.step_bar.next_button
    document.edit("slip of the hand", showing(document.run, document.run.results[::-1]))
    assert (button.text(), button.isEnabled()) == ("Working out the calls…", False)


def test_the_keyboard_alone_takes_the_next_step(newcomer):
    window = newcomer.window
    for step in (Step.PIPETTE, Step.READ):
        newcomer.qtbot.keyClick(
            QApplication.focusWidget(), Qt.Key.Key_Return, Qt.KeyboardModifier.ControlModifier
        )
        newcomer.wait()
        assert window.steps.step is step
    assert window.read_page.grid.hasFocus()


def test_pbest_read_by_rates_retests_its_carriers(newcomer, pbest):
    user, document = newcomer, newcomer.document
    user.press(user.window.parameters.control)
    user.window.parameters.by_rates.kind.setCurrentText("Yes or no")
    user.fill(user.window.parameters.by_rates.rates.boxes["inhibitor_rate"], 0)
    user.command("import design", pbest / "design.csv")
    user.command("import results", pbest / "results.csv")
    take_next(user, "Make round 2")
    run, start = document.run, len(document.run.first.pools)
    retested = [run.samples.names[run.design.samples_in(pool)[0]] for pool in range(start, len(run.pools))]
    assert set(retested[:2]) == {"sample_72", "sample_142"} and len(retested) <= 8
