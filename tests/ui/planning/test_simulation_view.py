import pytest
from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QGuiApplication

from gti_app.bench.bases.changes import imported_run, within
from gti_app.bench.run.plates import SHAPES
from gti_app.model import Bounds, Design, Result
from gti_app.ui.planning.simulate_page import SimulatePage
from gti_app.ui.shell.application import application
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.theme import DARK, LIGHT, apply_theme
from tests.runs import designed


@pytest.fixture
def document(qtbot):
    application()
    owner = QObject()
    document = Document(designed(24, (1, 0, 0)), owner)
    yield document
    document.shut_down()


@pytest.fixture
def view(qtbot, document):
    view = SimulatePage(document)
    qtbot.addWidget(view)
    view.resize(740, 600)
    return view


@pytest.fixture
def wait(qtbot, document):
    return lambda: qtbot.waitUntil(lambda: not any(task.busy for task in document.tasks), timeout=60_000)


def resolved(view):
    return view.plots[0].curves["resolved"].getData()[1].tolist()


def is_blank(view):
    curves = [curve for plot in view.plots if not plot.isHidden() for curve in plot.curves.values()]
    return not (view.table.rows or view.findings.text() or any(curve.scatter.isVisible() for curve in curves))


def test_it_works_only_while_visible(view, wait):
    assert not view.task.busy
    view.show()
    assert view.task.busy
    view.hide()
    assert not view.task.busy
    view.show()
    wait()
    assert resolved(view) == [100, 100, 0, 0, 0, 0] and all(plot.isVisible() for plot in view.plots)
    assert [row[0] for row in view.table.rows] == list("012345")
    assert "up to 1 positive was fully resolved" in view.findings.text()


def test_a_finished_answer_outlasts_hiding_and_the_reading_of_wells(view, document, wait):
    view.show()
    wait()
    view.hide()
    view.show()
    document.enter_results("entry", {0: Result.POSITIVE})
    assert not view.task.busy and not is_blank(view)


def test_it_follows_the_design_and_shows_nothing_stale(view, document, wait):
    view.show()
    wait()
    document.redesign(within(document.request, Bounds(2, 0, 1)))
    assert is_blank(view)
    wait()
    assert (view.counts.errors.value(), resolved(view)[:4]) == (1, [100, 100, 100, 0])
    view.hide()
    document.read_within(Bounds(1))
    view.show()
    assert is_blank(view)


def test_outcomes_that_were_on_their_way_are_dropped(view, wait):
    view.show()
    for thread in view.task._threads:  # all outcomes now wait in the event queue
        thread.join()
    view.counts.errors.setValue(1)
    wait()
    assert len(view.table.rows) == 6 and resolved(view)[0] < 100


def test_an_imported_design_is_told_its_guarantee(view, document, wait):
    view.show()
    own, notice = document.run, view.guarantees.notice
    grid = Design([[sample // 3, 3 + sample % 3] for sample in range(9)], 6)
    document.open(imported_run(grid, "abcdefghi", "uvwxyz", Bounds(2), SHAPES[96]))
    wait()
    assert "guaranteed for up to 1 positive," in notice.text
    document.open(own)
    assert not notice.text


def test_it_can_be_stopped_and_started_again(qtbot, view, wait):
    view.show()
    view.progress.cancel_button.click()
    assert not view.task.busy and "stopped" in view.notice.text
    qtbot.mouseClick(view.notice.button, Qt.MouseButton.LeftButton)
    wait()
    assert len(view.table.rows) == 6


def test_the_table_can_be_copied_and_the_plots_follow_the_theme(qtbot, view, wait):
    view.show()
    wait()
    qtbot.keyClick(view.table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QGuiApplication.clipboard().text().startswith("Positives\tPlates\tFully resolved")
    inks = set()
    for theme in (DARK, LIGHT, None):
        apply_theme(theme)
        qtbot.wait(1)
        inks.add(view.plots[0].curves["resolved"].opts["pen"].color().name())
    assert len(inks) == 2
