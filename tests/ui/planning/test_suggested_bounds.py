import pytest
from PySide6.QtCore import Qt

from gti_app.model import Bounds
from gti_app.model.need import Limits, Need, Route
from gti_app.ui.planning._suggested_bounds import BoundsHelp
from gti_app.ui.shell.application import application

NEED = Need(192, Bounds(1), control=Route.INTERNAL, limits=Limits(pool_size=32))


@pytest.fixture
def dialog(qtbot):
    application()
    dialog = BoundsHelp(None, NEED)
    qtbot.addWidget(dialog)
    dialog.show()
    return dialog


@pytest.fixture
def wait(qtbot, dialog):
    return lambda: qtbot.waitUntil(lambda: not dialog.task.busy, timeout=60_000)


def test_it_gives_the_risk_of_the_bounds_now_set_and_picks_the_fewest_wells(qtbot, dialog, wait):
    wait()
    assert f"{1 - 0.995**192 - 192 * 0.005 * 0.995**191:.0%}" in dialog.current.text()
    with qtbot.waitSignal(dialog.chosen) as signal:
        qtbot.mouseClick(dialog.use, Qt.MouseButton.LeftButton)
    assert signal.args == [min(dialog.advice.plans, key=lambda plan: plan.total_wells).need]
    assert not dialog.isVisible()


def test_the_risk_now_set_counts_the_wells_in_place(qtbot):
    dialog = BoundsHelp(None, NEED, wells=100)
    qtbot.addWidget(dialog)
    dialog.error_rate.setValue(1)
    qtbot.waitUntil(lambda: not dialog.task.busy, timeout=60_000)
    assert f"{1 - 0.99**100:.0%} for wrong wells" in dialog.current.text()


def test_a_picked_row_gives_one_batch_with_the_same_assay_and_limits(qtbot, dialog, wait):
    wait()
    cell = dialog.table.visualRect(dialog.table.model().index(1, 0))
    qtbot.mouseClick(dialog.table.viewport(), Qt.MouseButton.LeftButton, pos=cell.center())
    with qtbot.waitSignal(dialog.chosen) as signal:
        dialog.use.click()
    (need,) = signal.args
    assert (need.samples, need.control, need.limits) == (96, NEED.control, NEED.limits)
    assert need.bounds == Bounds(2)  # 3 or more among 96 have a chance of 1.3%


def test_a_changed_share_leaves_nothing_stale_to_choose(qtbot, dialog, wait):
    wait()
    dialog.prevalence.selectAll()
    qtbot.keyClicks(dialog.prevalence, "30")
    assert not (dialog.table.rows or dialog.verdict.text() or dialog.current.text() or dialog.use.isEnabled())
    wait()
    assert dialog.verdict.text().startswith("Testing each sample once")


def test_enter_in_a_field_leaves_the_dialog_open(qtbot, dialog, wait):
    wait()
    qtbot.keyClick(dialog.prevalence, Qt.Key.Key_Return)
    assert dialog.isVisible()


def test_impossible_shares_are_explained(dialog, wait):
    dialog.prevalence.setValue(70)
    dialog.inhibitor_rate.setValue(70)
    wait()
    assert "add up" in dialog.problem.text and not dialog.use.isEnabled()


def test_closing_stops_the_work_and_chooses_nothing(qtbot, dialog):
    with qtbot.assertNotEmitted(dialog.chosen):
        qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    assert not dialog.task.busy
