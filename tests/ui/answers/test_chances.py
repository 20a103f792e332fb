from math import log2

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from gti_app.bench.bases.changes import imported_run
from gti_app.bench.run.cutoff import Cutoff, Side
from gti_app.bench.run.plates import SHAPES
from gti_app.bench.run.readout import Readout, Series
from gti_app.model import Bounds, Design, Result
from gti_app.ui.answers._calls_model import CALL, CHANCE_ROLE, POSITIVE, SAMPLE
from tests import enumeration
from tests.runs import showing, with_readout

MATRIX = [[1, 0, 0, 0], [0, 1, 1, 0], [1, 1, 1, 0], [0, 0, 0, 1]]


def small_run():
    run = imported_run(Design.from_matrix(MATRIX), "abcd", "wxyz", Bounds(2), SHAPES[96])
    return showing(run, tuple(map(Result, "+++-")))


def run_with_cts():
    """Sample s0 has a Ct of 24, and the first of its five pools is five cycles late."""
    design = Design([[5 * k + (y + k * x) % 5 for k in range(5)] for x in range(5) for y in range(5)], 25)
    samples, pools = ([f"{prefix}{number}" for number in range(25)] for prefix in ("s", "<b>"))
    run = imported_run(design, samples, pools, Bounds(1), SHAPES[96])
    cts = dict.fromkeys(run.pools.places, 0.0)
    for pool in design.pools_of(0):
        cts[run.pools.places[pool]] = 24 + log2(5) + 5 * (pool == 0)
    return with_readout(
        run,
        Readout(
            source="cycler.csv", channels=(Series("N1", True, cts),), target=Cutoff("N1", Side.BELOW, 38)
        ),
    )


def cells(table, column, role=Qt.ItemDataRole.DisplayRole):
    return [table.calls.index(row, column).data(role) for row in range(table.calls.rowCount())]


@pytest.fixture
def pane(user, window):
    window.document.open(small_run())
    user.wait()
    return window.results


@pytest.fixture
def box(user, pane):
    pane.estimate_box.switch.click()
    user.wait()
    return pane.estimate_box


def set_rate(user, spin_box, percent):
    user.fill(spin_box, percent)
    user.qtbot.keyClick(spin_box, Qt.Key.Key_Return)
    user.wait()


def test_chances_appear_beside_the_same_calls_and_order_the_retest(user, pane):
    table = pane.retest_table
    assert table.isColumnHidden(POSITIVE) and cells(table, SAMPLE) == ["a", "b", "c"]
    pane.estimate_box.switch.click()
    set_rate(user, pane.estimate_box.rates["prevalence"], 5)
    expected = enumeration.chances(MATRIX, "+++-", (0.05, 0, 0.01))[0]
    assert cells(table, SAMPLE)[0] == "c" and set(cells(table, CALL)) == {"undetermined"}
    assert cells(table, POSITIVE, CHANCE_ROLE) == pytest.approx(sorted(expected[:3], reverse=True))
    table.selectRow(0)
    assert f"Estimate: {expected[2]:.0%} positive" in pane.evidence.toPlainText()
    table.copy()
    user.wait()
    titles, first, *_ = (line.split("\t") for line in QGuiApplication.clipboard().text().splitlines())
    assert first[titles.index("estimated chance positive")] == f"{expected[2]:.3f}"

    pane.estimate_box.switch.click()
    assert table.isColumnHidden(POSITIVE) and cells(table, SAMPLE) == ["a", "b", "c"]


def test_no_stale_chance_shows(user, pane, box):
    assert None not in cells(pane.table, POSITIVE)
    box.rates["error_rate"].setValue(5)
    assert set(cells(pane.table, POSITIVE)) == {None}
    user.document.enter_results("typing", {3: Result.POSITIVE})
    assert pane.estimator.chances is None
    user.wait()
    assert pane.estimator.chances.posterior.positive[3] > 0.8


def test_rates_that_cannot_be_are_refused_in_place(user, pane, box):
    set_rate(user, box.rates["prevalence"], 70)
    set_rate(user, box.rates["inhibitor_rate"], 40)
    assert "add up to more than 1" in box.notice.text
    assert set(cells(pane.table, POSITIVE)) == {None} and "undetermined" in cells(pane.table, CALL)
    set_rate(user, box.rates["inhibitor_rate"], 10)
    assert not box.notice.text and None not in cells(pane.table, POSITIVE)


def test_cancel_and_try_again(user, pane):
    box = pane.estimate_box
    box.switch.click()
    box.progress.cancel_button.click()
    user.wait()
    assert "cancelled" in box.notice.text and pane.estimator.chances is None
    user.press(box.notice.button)
    assert pane.estimator.chances is not None


def test_the_signal_view_fits_flags_and_follows_the_selection(user, window, pane):
    assert not window.commands["signal"].isEnabled()
    user.document.open(run_with_cts())
    user.wait()
    user.command("signal")
    view = window.signal_page.view
    [(name, chance, own)] = view.table.rows
    assert (name, chance) == ("s0", ">99%") and float(own.split()[1]) == pytest.approx(24, abs=0.2)
    assert view.weak.text.startswith("Pool <b>0 is much weaker")
    assert view.weak.text == pane.estimate_box.findings.text
    view.plot.pool_clicked.emit(0)
    assert "it read Ct 31.3, where its samples predict 26." in pane.evidence.toPlainText()

    pane.estimate_box.strength.click()
    user.wait()
    assert not view.plot.isVisible() and pane.estimator.chances.posterior.fit is None
