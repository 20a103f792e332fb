import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QLabel

from gti_app.bench.planning.request import Request
from gti_app.bench.run.plates import parse_well
from gti_app.model.calls import BasisName
from gti_app.model.pipetting import Pipette
from gti_app.ui.widgets.forms import select


@pytest.fixture
def panel(newcomer):
    return newcomer.window.parameters


@pytest.fixture
def fields(panel):
    return panel.by_rates


def terms(user):
    return user.document.run.assay.terms


def test_a_first_launch_shows_a_plan_without_planning(launch, monkeypatch):
    monkeypatch.setattr(Request, "planned", None)
    user = launch(None)
    panel, expected = user.window.parameters, user.document.run.plan.expected
    assert panel.ways[BasisName.RATES].isChecked() and panel.import_button.isVisible()
    assert panel.cost.wells.text() == f"About {expected.wells:.0f} wells, not 384"
    shown = " ".join(label.text() for label in panel.cost.findChildren(QLabel) if label.isVisible())
    assert all(words in shown for words in (f"{expected.tips:,.0f} (", "racks", "min", "moves")), shown
    assert f"Finds {100 * (1 - expected.missed):.0f} of 100" in shown


def test_every_field_reaches_the_plan_and_undo_takes_it_back(newcomer, fields):
    before = newcomer.document.run
    select(fields.rounds, 3)
    select(fields.pipette, "single")
    fields.pool_size.setValue(10)
    fields.missed.setValue(1)
    fields.prices["tip"].setValue(0)
    fields.separate.click()
    fields.rates.boxes["false_negative_rate"].setValue(1.5)
    newcomer.wait()
    run, now = newcomer.document.run, terms(newcomer)
    assert (now.rounds, now.max_missed, now.prices.tip, run.pipetting.pipette) == (3, 0.01, 0, Pipette.SINGLE)
    assert (now.rates.false_negative_rate, now.rates.false_positive_rate) == (0.015, 0.0025)
    assert run.design.pool_sizes.max() <= 10
    newcomer.command("undo")
    assert (newcomer.document.run, fields.pool_size.value(), fields.separate.isChecked()) == (
        before,
        32,
        False,
    )


@pytest.mark.parametrize("typed", ["1,5", "1.5"])
def test_a_comma_is_a_decimal_mark(newcomer, fields, typed):
    newcomer.fill(fields.rates.boxes["prevalence"], typed)
    assert terms(newcomer).rates.prevalence == 0.015


def test_impossible_rates_and_limits_say_so_and_change_nothing(newcomer, panel, fields):
    before = newcomer.document.run
    fields.rates.boxes["prevalence"].setValue(100)
    assert "more than 1" in panel.cost.problem.text and fields.rates.boxes["prevalence"].value() == 0.5
    fields.missed.setValue(0)
    newcomer.wait()
    assert (panel.cost.wells.text(), newcomer.window.step_bar.next_button.isEnabled()) == ("No plan", False)
    newcomer.press(panel.cost.problem.button)
    assert (newcomer.document.run, fields.missed.value()) == (before, 15)


def test_a_guarantee_shows_how_often_the_rates_would_break_it(newcomer, panel, fields, launch):
    newcomer.fill(fields.rates.boxes["inhibitor_rate"], 0)
    newcomer.press(panel.ways[BasisName.BOUNDS])
    run = newcomer.document.run
    assert newcomer.document.guaranteed and "32% of batches would break" in panel.cost.risk.text()
    newcomer.fill(panel.by_bounds.rates.boxes["prevalence"], "0.1")
    assert newcomer.document.run is run and "0.1% positives" in panel.cost.risk.text()
    assert launch(None).document.basis.name is BasisName.BOUNDS
    newcomer.press(panel.ways[BasisName.RATES])
    assert terms(newcomer).rates.prevalence == 0.001


def test_the_comparison_names_the_usual_methods_and_another_pipette_can_be_taken(newcomer):
    newcomer.command("choose")
    page = newcomer.window.choose_page.view
    names = [row[0] for row in page.table.rows]
    assert {"Individual testing", "Dorfman", "Plate array"} < set(names)
    assert not page.use_button.isEnabled()
    page.table.selectRow(at := names.index("Plan, 1 channel"))
    promised = page.table.rows[at][1]
    newcomer.press(page.use_button)
    assert newcomer.document.run.pipetting.pipette is Pipette.SINGLE
    assert newcomer.window.parameters.cost.wells.text() == f"About {promised} wells, not 384"


def test_a_labs_own_past_cts_reach_the_plan(newcomer, fields, tmp_path):
    newcomer.file = tmp_path / "cts.csv"
    newcomer.file.write_text("Ct\n" + "".join(f"{ct}.5\n" for ct in range(15, 37)))
    newcomer.press(fields.sensitivity.button)
    newcomer.press(fields.past_cts_button)
    dialog = QApplication.activeModalWidget()
    newcomer.press(dialog.import_button)
    assert "22 past Cts. One copy reads Ct 38 (fitted)" in dialog.taken.text()
    before = newcomer.document.run.plan.expected
    newcomer.press(dialog.use_button)
    assert len(terms(newcomer).pcr.past_cts) == 22 and newcomer.document.run.plan.expected != before


def test_control_wells_are_planned_around(newcomer):
    newcomer.press(newcomer.window.design_page.controls_button)
    dialog = QApplication.activeModalWidget()
    dialog.plate.clicked.emit(parse_well("A1"))
    newcomer.press(dialog.apply_button)
    run = newcomer.document.run
    assert [control.place.well for control in run.controls] == ["A1"]
    assert all(place.column for place in run.pools.places)  # eight channels cannot spare one well of a column


def test_the_wheel_turns_no_field_that_it_passes_over(newcomer, fields):
    box, nothing = fields.rates.boxes["prevalence"], Qt.KeyboardModifier.NoModifier
    turn = (QPoint(), QPoint(0, 120), Qt.MouseButton.NoButton, nothing, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(box, QWheelEvent(QPointF(5, 5), QPointF(5, 5), *turn))
    assert box.value() == 0.5
