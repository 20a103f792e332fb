from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from gti_app.ui.answers._calls_model import SAMPLE
from gti_app.ui.state.selection import Picked
from tests.bench_runs import assayed
from tests.runs import designed


def cells(table, column, role=Qt.ItemDataRole.DisplayRole):
    return [table.calls.index(row, column).data(role) for row in range(table.calls.rowCount())]


@pytest.fixture
def pane(user, window):
    run = assayed(designed(48, (2, 1, 1), control=True), positives=[20, 30], inhibitors=[7], wrong=[0])
    names = tuple(f"s{48 - sample}" for sample in range(48))
    window.document.open(replace(run, samples=replace(run.samples, names=names)))
    window.show_page(window.report_page)
    user.wait()
    return window.results


def test_positives_and_open_samples_stand_apart_in_any_order(user, pane):
    def marked():
        looks = (
            cells(pane.table, SAMPLE, role)
            for role in (0, Qt.ItemDataRole.FontRole, Qt.ItemDataRole.BackgroundRole)
        )
        return [name for name, font, tint in zip(*looks, strict=True) if font and font.bold() and tint]

    assert marked() == cells(pane.table, SAMPLE)[:3] == ["s28", "s18", "s41"]
    pane.table.sortByColumn(SAMPLE, Qt.SortOrder.AscendingOrder)
    user.wait()
    assert cells(pane.table, SAMPLE) == [f"s{number}" for number in range(1, 49)]
    assert marked() == ["s18", "s28", "s41"]


def test_the_keys_reach_the_evidence_of_samples_and_of_suspect_wells(user, window, pane, qtbot):
    pane.table.setFocus()
    for _ in range(3):
        qtbot.keyClick(pane.table, Qt.Key.Key_Down)
    assert "negative\nCleared by" in pane.evidence.toPlainText()
    qtbot.keyClick(pane.table, Qt.Key.Key_Tab)
    assert pane.evidence.hasFocus()
    pane.lists.setCurrentWidget(pane.suspect_list)
    qtbot.keyClick(pane.suspect_list, Qt.Key.Key_Down)
    assert user.document.selection.picked == (Picked.POOL, {0})
