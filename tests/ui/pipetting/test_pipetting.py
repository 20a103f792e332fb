"""The Pipette tab, the export dialog and the retest, as a user works them."""

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from gti_app._robots import Robot
from gti_app.files.exports.export import export
from gti_app.files.runs.run_file import load_run
from gti_app.model import Call, Result
from gti_app.model.pipetting import Tips
from gti_app.ui.pipetting._step_view import StepView
from tests.bench_runs import assayed, made_up
from tests.pipetting_runs import in_lanes, set_up
from tests.runs import designed

SPACE, BACKSPACE, RETURN = Qt.Key.Key_Space, Qt.Key.Key_Backspace, Qt.Key.Key_Return


@pytest.fixture
def page(user, window):
    user.command("pipette")
    return window.pipette_page


def press(user, *keys):
    """To whatever has the focus, as a pedal or a scanner does."""
    for key in keys:
        send = user.qtbot.keyClicks if isinstance(key, str) else user.qtbot.keyClick
        send(QApplication.focusWidget(), key)
    user.wait()


def confirm(user, answers=()):
    user.press(QApplication.activeModalWidget().action_button, answers)


def test_the_pedal_walks_the_plan_and_locks_the_design(user, page):
    run = user.document.run
    press(user, SPACE, SPACE, SPACE, BACKSPACE)
    assert (page.view.title.text(), page.view.source.text(), page.progress.value()) == ("Sample 3", "A3", 2)
    assert page.view.destinations.text().split() == [run.pools.names[pool] for pool in run.design.pools_of(2)]
    assert user.document.is_locked and user.document.has_unsaved_work
    QApplication.sendEvent(
        page.scan, QKeyEvent(QEvent.Type.KeyPress, SPACE, Qt.KeyboardModifier.NoModifier, " ", True)
    )
    assert page.progress.value() == 2  # a foot that rests on the pedal
    user.command("undo")
    user.command("undo")
    assert (page.view.title.text(), page.progress.value()) == ("Sample 3", 2)


def test_progress_is_saved_unasked_and_resumed(user, page, tmp_path):
    user.command("save", path := tmp_path / "run.gti")
    press(user, SPACE, SPACE)
    user.qtbot.waitUntil(lambda: len(load_run(path).first.pipetted) == 2)
    user.command("new")
    assert page.progress.value() == 0
    user.command("open", path)
    assert page.view.title.text() == "Sample 3"


def test_a_scanner_jumps_and_never_ticks(user, page):
    user.document.open(made_up())
    user.command("pipette")
    press(user, '"); import os', RETURN, RETURN)
    assert (page.view.title.text(), page.progress.value()) == ('"); import os', 0)
    press(user, SPACE, "<b>", RETURN, SPACE, "<b>", Qt.Key.Key_Tab)
    assert (page.view.title.text(), page.view.remark.text()) == ("<b>", "✓ Already pipetted.")
    assert page.view.title.textFormat() is Qt.TextFormat.PlainText
    press(user, "stranger", RETURN, SPACE)
    assert "No sample is called 'stranger'" in page.notice.text
    assert (page.view.destinations.isVisible(), page.progress.value()) == (False, 2)


def test_a_slip_changes_the_design_and_the_guarantee_until_it_is_taken_back(user, page):
    planned = user.document.run
    press(user, "9", RETURN)
    user.press(page.slip_button)
    dialog = QApplication.activeModalWidget()
    dialog.missed.click()
    dialog.wells.setText(page.view.destinations.text())
    confirm(user)
    assert len(user.document.run.design.pools_of(8)) == 0
    assert "no longer proved" in page.slips.text and user.document.guaranteed is False
    assert page.view.title.text() == "Sample 9"
    while user.document.run.slips:
        user.press(page.slip_button)
        user.press(QApplication.activeModalWidget().take_back_buttons[0])
    assert (user.document.run.design, page.slips.text) == (planned.design, "")
    assert user.document.guaranteed and user.document.is_locked


def test_whole_columns_are_walked_and_can_slip(user, page):
    user.document.open(run := in_lanes(90))
    user.command("pipette")
    press(user, SPACE, "19", RETURN)
    view = page.view
    assert (view.title.text(), view.destinations.text()) == ("Column 7 of Samples 1", "pool columns 1 and 4")
    assert (view.into.text(), len(view.pool_plates.marked)) == ("With 7 of 8 channels, 10 µL each into", 14)
    user.press(page.slip_button)
    QApplication.activeModalWidget().wells.setText("2")
    confirm(user)
    assert (len(user.document.run.slips), view.remark.text()) == (
        7,
        "All 7 samples also went into column 2 of Pools 1.",
    )
    user.press(page.slip_button)
    user.press(QApplication.activeModalWidget().take_back_buttons[0])
    assert user.document.run.design == run.design
    user.press(page.slip_button)
    dialog = QApplication.activeModalWidget()
    dialog.who.setCurrentText("Only 19")
    dialog.missed.click()
    dialog.wells.setText("B4")
    confirm(user)
    assert view.remark.text() == "Sample 19 missed well B4."


def test_the_set_up_is_kept_in_the_run_and_the_export_opens_with_it(user, window, page, tmp_path):
    user.press(page.setup_button)
    dialog = QApplication.activeModalWidget()
    dialog.fields.robot.setCurrentText("Opentrons Flex")
    dialog.fields.tips.setCurrentText("One for each sample")
    dialog.fields.sample_labware.setCurrentText("PCR, 200 µL (Bio-Rad)")
    user.press(dialog.fields.timings_button)
    QApplication.activeModalWidget().fields["draw"].setValue(9)
    confirm(user)
    assert "9 s to draw" in dialog.preview.summary.text()
    confirm(user)
    setup = user.document.run.pipetting
    assert (setup.robot, setup.tips, setup.sample_labware) == (Robot.FLEX, Tips.EACH_SAMPLE, "pcr-96-biorad")

    user.command("export")
    user.file = tmp_path / "protocol.py"
    confirm(user)
    assert all(part in user.file.read_text() for part in ("'Flex'", "biorad_96", "FROM_ABOVE = True"))
    user.command("export")
    QApplication.activeModalWidget().pick("checklist")
    user.wait()
    user.file = tmp_path / "checklist.pdf"
    confirm(user)
    assert user.file.exists() and user.document.run.pipetting == setup


def test_the_set_up_plans_again_for_a_librarys_plates_and_its_limit_on_solvent(user, window):
    user.document.open(designed(120, (1, 0, 0)))
    window.bench.set_up()
    fields = (dialog := QApplication.activeModalWidget()).fields
    fields.robot.setCurrentText("Echo")
    fields.sample_plate.setCurrentText("384 wells")
    fields.sample_labware.setCurrentText("384LDV, 3.75 to 12 µL")
    for name, text in {"transfer": "0.025", "assay": "50", "stock": "10 mM", "max_solvent": "0.5"}.items():
        fields.volumes.fields[name].setText(text)
    user.wait()
    assert "limit a pool to 10 samples" in dialog.preview.summary.text()
    confirm(user)
    user.qtbot.waitUntil(lambda: user.document.run.design.pool_sizes.max() <= 10)
    run = user.document.run
    assert (run.samples.shape.size, run.pools.shape.size, run.pipetting.sample_labware) == (384, 96, "384ldv")


def test_an_imported_design_does_not_take_the_last_runs_plate(user, window, tmp_path):
    user.document.open(made_up(plate=1536))
    (path := tmp_path / "design.csv").write_text("sample,one,two\na,1,0\nb,0,1\nc,1,1\n")
    user.answers = ["Discard"]
    window.files.import_design(path)
    user.wait()
    run = user.document.run
    assert (run.samples.names, run.samples.shape.size, run.pools.shape.size) == (("a", "b", "c"), 96, 96)


def test_the_steps_show_a_robots_diluent_in_its_own_plate(user, page):
    user.document.open(set_up(made_up(top_up=True, top_up_to=200), robot=Robot.TECAN))
    user.command("pipette")
    user.wait()
    assert [place.well for place in page.findChild(StepView).source_plate.marked] == ["A1"]


def test_the_runs_robot_needs_no_dialog_unless_its_volumes_fail(user, window, tmp_path):
    user.document.open(set_up(in_lanes(16), robot=Robot.TECAN))
    user.file = tmp_path / "list.gwl"
    with user.qtbot.waitSignal(window.bench.exported):
        window.bench.export_for_robot()
    assert user.file.read_text().count("W;") == 32
    user.document.open(set_up(in_lanes(16, transfer=190), robot=Robot.TECAN))
    window.bench.export_for_robot()
    user.wait()
    dialog = QApplication.activeModalWidget()
    assert dialog.format_name == "tecan" and "a transfer would work" in dialog.problem.text
    dialog.reject()


def test_the_export_dialog_refuses_a_volume_and_writes_with_one_that_works(user, window, tmp_path):
    user.command("export")
    dialog = QApplication.activeModalWidget()
    dialog.pick("tecan")
    user.fill(dialog.setup.volumes.fields["transfer"], 150)
    assert "would overflow" in dialog.problem.text and not dialog.action_button.isEnabled()
    user.fill(dialog.setup.volumes.fields["transfer"], "two")
    assert "needs a number" in dialog.problem.text
    user.fill(dialog.setup.volumes.fields["transfer"], 1.5)
    assert "1.5 µL of sample" in dialog.preview.summary.text()
    user.file = tmp_path / "list.gwl"
    confirm(user)
    assert user.file.read_text().count(";1.5;") == 2 * user.document.run.design.pools_per_sample.sum()
    assert "Saved list.gwl" in window.notice.text
    assert user.document.is_locked and user.document.run.assay.volumes.transfer == 1.5


def test_a_retest_is_made_pipetted_and_read_into_the_same_run(user, window, tmp_path):
    blank = designed(96, (2, 1, 0), control=True)
    user.document.open(first := assayed(blank, [3, 40], [17], unread=blank.design.pools_of(3)))
    user.wait()
    window.bench.retest()
    confirm(user)
    page = window.pipette_page
    assert page.isVisible() and (page.stages.currentText(), page.view.title.text()) == (
        "Follow-up 1",
        "Diluent",
    )
    wells = {}
    while page.walk.step:
        wells[page.view.title.text()] = page.view.destinations.text()
        user.press(page.next_button)

    export(first, "results", path := tmp_path / "results.csv")
    user.command("import results", path)
    assert not any(user.document.run.results[len(first.pools) :]), "the first plate's file was taken"

    path.write_text(f"pool,result\n{wells['Sample 4']},+\n{wells['Sample 18']},+\n")
    user.command("import results", path)
    assert "was read as follow-up 1" in window.notice.text
    if Result.UNREAD in user.document.run.results[len(first.pools) :]:
        user.command("rest")
    assert user.document.run.results[: len(first.pools)] == first.results
    decoding = user.document.calls
    assert decoding.samples_called(Call.POSITIVE) == [3, 40]
    assert (decoding[17], decoding.retest) == (Call.INHIBITOR_AND_POSITIVE, ())


def test_the_pooled_retest_is_offered_where_it_saves_wells(user, window):
    blank = designed(96, (2, 0, 0))
    user.document.open(assayed(blank, [3], unread=range(4, len(blank.pools))))
    user.wait()
    one_by_one = len(user.document.calls.retest)
    user.command("retest")
    dialog = QApplication.activeModalWidget()
    assert f"instead of {one_by_one}" in dialog.pooled.text()
    dialog.pooled.click()
    confirm(user)
    assert 0 < len(user.document.run.pools) - len(blank.pools) < one_by_one
