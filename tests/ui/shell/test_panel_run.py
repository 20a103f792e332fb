import csv

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from gti_app.model import Call, Result
from gti_app.ui.widgets.target_art import Lit
from tests.panels import INHIBITOR, TARGETS, TRUTH, write_export
from tests.ui.batches import drop, rack_scan, take_next


def state_targets(user, targets):
    user.command("targets")
    dialog = QApplication.activeModalWidget()
    for nth, (name, chance) in enumerate(targets.items()):
        if nth == len(dialog.rows):
            dialog.add_button.click()
        dialog.rows[nth].name.setText(name)
        dialog.rows[nth].prevalence.show_share(chance)
        dialog.rows[nth].cutoff.setValue(38)
    user.press(dialog.use_button)
    return dialog


def choose_target(user, name):
    box = user.window.read_page.targets.choice
    box.setCurrentIndex(box.findData(name))
    box.activated.emit(box.currentIndex())
    user.wait()


def positives(user):
    names, targets = user.document.run.samples.names, user.document.calls.targets.items()
    return {target: {names[each] for each in own.samples_called(Call.POSITIVE)} for target, own in targets}


def test_a_panel_goes_from_racks_to_report(newcomer, tmp_path):
    user, window = newcomer, newcomer.window
    drop(user, rack_scan(tmp_path / "racks.csv"))
    state_targets(user, TARGETS)
    assert user.document.terms.rates.prevalence == 0.02 and user.document.run.internal_control
    take_next(user, "Pipette round 1")
    for number in range(4):
        drop(user, write_export(tmp_path / f"{number}.csv", user.document.run))
        if preview := QApplication.activeModalWidget():
            assert "FluB: " in preview.outcome.text()
            user.press(preview.import_button)
        if not user.document.calls.retest:
            break
        user.press(window.step_bar.next_button)
        if dialog := QApplication.activeModalWidget():
            dialog.accept()
            user.wait()
    assert positives(user) == {name: set(cts) for name, cts in TRUTH.items()}
    assert window.results.headline.text().startswith("2 positive for FluA, 1 positive for FluB, 1 positive")
    model = window.results.table.calls
    assert model.titles[-4:] == tuple(TARGETS)
    assert (
        model.index(0, model.columnCount() - 2).data(Qt.ItemDataRole.AccessibleDescriptionRole)
        == "RSV: positive"
    )
    assert Lit((0, 2)) in window.read_page.grid._looks

    user.command("report")
    user.file = tmp_path / "calls.csv"
    user.press(window.report_page.buttons["calls-by-target"])
    rows = list(csv.DictReader(user.file.read_text(encoding="utf-8-sig").splitlines()))
    assert {(row["tested"], row["result"]) for row in rows if row["sample"] == INHIBITOR} == {
        ("alone, diluted", "not detected")
    }
    user.file = tmp_path / "report.pdf"
    user.press(window.report_page.buttons["report"])
    assert user.file.stat().st_size


def test_the_grid_takes_results_for_the_chosen_target(user, grid):
    page = user.window.read_page
    assert not page.targets.isVisible()
    assert "two targets" in state_targets(user, {"A": 0.01, "a": 0.01}).notice.text
    QApplication.activeModalWidget().reject()
    state_targets(user, {"A": 0.01, "<b>B": 0.01})
    user.click_well(grid, 0)
    user.qtbot.keyClicks(grid, "+")
    assert "Choose a target" in page.notice.text and not user.document.run.has_results
    choose_target(user, "<b>B")
    user.qtbot.keyClicks(grid, "+")
    user.press(page.rest_button)
    by_target = user.document.run.by_target
    assert (
        by_target["<b>B"].results[:2] == (Result.POSITIVE, Result.NEGATIVE) and not by_target["A"].has_results
    )
    assert Call.NEGATIVE not in user.document.calls.by_sample
    choose_target(user, "")
    user.press(page.rest_button)
    assert set(user.document.run.by_target["A"].results) == {Result.NEGATIVE}
    assert "A: " in user.document.run.record[-1].text
    user.command("undo")
    assert not user.document.run.by_target["A"].has_results


def test_an_import_can_make_a_panel_of_a_run(user, tmp_path):
    truth = {"A": {"3": 20}, "B": {"9": 22}}
    drop(user, write_export(tmp_path / "cts.csv", user.document.run, truth))
    (preview := QApplication.activeModalWidget()).pick_target("A")
    assert "'B' amplified" in preview.notice.text
    user.press(preview.panel_button)
    user.press(QApplication.activeModalWidget().import_button)
    assert positives(user) == {"A": {"3"}, "B": {"9"}}
    choose_target(user, "B")
    user.window.read_page.readings.control.value.setValue(33)
    assert {own.first.readout.control.value for own in user.document.run.by_target.values()} == {33}
    user.window.read_page.readings.target.value.setValue(10)
    user.wait()
    assert positives(user) == {"A": {"3"}, "B": set()}
    state_targets(user, {"A": 0.01, "B": 0.01})  # with a cut-off of 38
    assert positives(user) == {"A": {"3"}, "B": {"9"}}


def test_a_panel_can_be_practised_on(user):
    state_targets(user, {"A": 0.01, "B": 0.01})
    user.command("practise")
    run = user.document.run
    assert set().union(*positives(user).values()) == {run.samples.names[s] for s in run.planted.positives}


def test_known_risks_come_from_a_column_of_the_list(newcomer, tmp_path):
    user, path = newcomer, tmp_path / "list.csv"
    assert not user.window.parameters.risks_button.isVisible()
    path.write_text("sample,Risk\n" + "".join(f"S{at},{'contact' * (at < 12)}\n" for at in range(120)))
    drop(user, path)
    user.document.expect(user.document.terms.with_pcr(None))
    user.wait()
    user.window.parameters.by_rates.pipette.setCurrentIndex(0)
    user.wait()
    user.press(user.window.parameters.risks_button)
    dialog = QApplication.activeModalWidget()
    dialog.column.setCurrentIndex(1)
    dialog.chances["contact"].show_share(0.3)
    user.press(dialog.use_button)
    design = user.document.run.design
    assert design.pool_sizes[design.pools_of(0)].max() < design.pool_sizes[design.pools_of(100)].min()
