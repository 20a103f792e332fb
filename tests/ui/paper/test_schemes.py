import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QLabel

from gti_app.bench.paper.comparison import Amount, Sweep
from gti_app.bench.paper.figures import FIGURES
from gti_app.ui.widgets.forms import select


@pytest.fixture
def compare(user, window, monkeypatch):
    monkeypatch.setattr("gti_app.bench.paper.comparison._MOST_SECONDS", 0.002)
    user.command("compare")
    return window.paper.compare_page.view


@pytest.fixture
def schemes(user, window):
    user.command("schemes")
    return window.paper.schemes_page.view


def test_every_preset_fills_the_fields_with_its_figure(compare):
    for index, sweep in enumerate(FIGURES.values()):
        compare.preset.setCurrentIndex(index)
        compare.preset.activated.emit(index)
        assert (compare.sweep, compare.preset.currentIndex()) == (sweep, index)
        assert len(compare.plot.lines) == (2 if sweep.errors.value else 3)
    compare.errors.value.setValue(7)
    assert compare.preset.currentIndex() == -1


def test_measurements_are_marks_that_go_when_the_question_changes(user, compare):
    compare.fill(Sweep(positives=2, inhibitors=Amount(1)))
    assert not compare.plot.marks
    user.press(compare.measure_button)
    assert set(compare.plot.marks) == set(compare.sweep.schemes)
    select(compare.quantity, "decoding")
    assert len(compare.plot.marks) == 4
    compare.measure_button.click()
    compare.positives.setValue(3)
    user.wait()
    assert not compare.plot.marks


def test_a_bad_number_hides_the_old_curves(user, compare):
    select(compare.against, "d")
    user.fill(compare.samples, "lots")
    assert "whole number" in compare.problem.text
    assert not compare.plot.getPlotItem().isVisible()
    assert not compare.measure_button.isEnabled()


def test_the_comparison_is_saved_three_ways(user, compare, tmp_path):
    for kind, button in compare.save_buttons.items():
        user.file = tmp_path / f"out.{kind}"
        user.press(button)
    assert QImage(str(tmp_path / "out.png")).width() == 1920
    assert "direct (not in the paper), formula" in (tmp_path / "out.svg").read_text()
    assert (tmp_path / "out.csv").read_text().startswith("scheme,source,")


def test_the_papers_window_opens_on_a_worked_example(window, schemes):
    assert schemes.window() is window.paper is not window
    assert schemes.headline.text().startswith("Found exactly what was planted")


def test_planted_samples_are_found_and_a_stale_answer_goes(user, qtbot, schemes):
    user.fill(schemes.samples, "2^66")
    user.fill(schemes.plantings["positives"], "0, 2^66 - 1")
    qtbot.keyClick(schemes.samples, Qt.Key.Key_Return)
    user.wait()
    assert schemes.headline.text().startswith("Found exactly what was planted")
    assert [each.text().split() for each in schemes.findChildren(QLabel)].count(["0", str(2**66 - 1)]) == 2
    select(schemes.scheme, "ganesan-full")
    assert not schemes.headline.text()
    user.press(schemes.start_button)
    assert "no errors" in schemes.notice.text


def test_a_figure_that_contradicts_the_text_says_so_while_it_shows(compare):
    compare.fill(FIGURES["4"])
    assert "contradicts" in compare.preset.currentText()
    assert "d = 2 to 64" in compare.contradiction.text
    compare.errors.value.setValue(7)
    assert not compare.contradiction.text


@pytest.mark.parametrize("width", [1000, 1320])
def test_the_legend_and_the_axes_stay_inside_the_plot(user, window, compare, width):
    window.paper.resize(width, 700)
    for sweep in (Sweep(), FIGURES["9b"], Sweep(against="e")):
        compare.fill(sweep)
        user.wait()
        compare.plot.grab()
        assert compare.plot.mapTo(window.paper, compare.plot.rect().topRight()).x() < width
        for part in (compare.plot._legend, compare.plot.getViewBox()):
            assert part.sceneBoundingRect().right() < compare.plot.width()


def test_a_scheme_says_whose_it_is_and_what_its_letters_mean(schemes):
    def texts():
        return {each.text() for each in schemes.findChildren(QLabel)}

    assert set("MSGqk") <= texts()
    select(schemes.scheme, "direct")
    assert "not in the paper" in schemes.scheme.currentText()
    assert texts() & set("MSGqk") == set("qk")
