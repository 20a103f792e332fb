import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea


@pytest.fixture
def page(user, window):
    user.command("walk")
    window.paper.resize(1350, 728)
    return window.paper.walk_page.view


def choose(user, page, example):
    page.example.setCurrentText(example)
    page.example.activated.emit(page.example.currentIndex())
    user.wait()


def click(user, view, row, column, how="mouseClick"):
    centre = view.visualRect(view.model().index(row, column)).center()
    getattr(user.qtbot, how)(view.viewport(), Qt.MouseButton.LeftButton, pos=centre)
    user.wait()


def test_samples_are_planted_by_clicks_and_by_keys(user, qtbot, page):
    choose(user, page, "Nothing planted")
    click(user, page.samples, 0, 4)
    click(user, page.samples, 0, 6)
    click(user, page.samples, 0, 6, "mouseDClick")
    assert page.findings["Repaired"].text() == "✓ Positive 4; inhibitor 6."
    assert page.example.currentIndex() == -1
    for key in ("-", Qt.Key.Key_Right, "x", Qt.Key.Key_Right, Qt.Key.Key_Space):
        qtbot.keyClick(page.samples, key)
        user.wait()
    assert page.findings["Repaired"].text() == "✓ Positives 4 and 8; inhibitor 7."


def test_a_reading_turns_wrong_and_back(user, qtbot, page):
    choose(user, page, "Nothing gets in the way")
    page.steps.setCurrentIndex(2)
    click(user, page.m_blocks, 2, 5)
    assert page.m_blocks.cell(2, 5).text == "−!"
    assert page.findings["As printed"].text() == "✗ Algorithm 2 loses positive 3."
    assert page.findings["Repaired"].text().startswith("✓")
    qtbot.keyClick(page.m_blocks, Qt.Key.Key_Space)
    user.wait()
    assert page.example.currentText() == "Nothing gets in the way"


def test_a_symbol_leads_to_its_row_and_its_block(user, page):
    click(user, page.code, 3, 9)
    assert page.m.chart.rows[page.m.currentIndex().row()] == "3: 9"
    assert page.block.caption.text().endswith("row 3: 9")


def test_the_block_stays_while_its_reading_is_turned(user, page):
    choose(user, page, "A wrong test hits a positive")
    page.steps.setCurrentIndex(1)
    page.m_again.pick(40, 0)
    click(user, page.block, 0, 24)
    assert page.block.cell(0, 24).text == "+!"


def test_every_step_fits_a_small_screen(user, window, page):
    for step in range(page.steps.count()):
        page.steps.setCurrentIndex(step)
        user.wait()
        for area in filter(QScrollArea.isVisible, window.paper.findChildren(QScrollArea)):
            assert area.horizontalScrollBar().maximum() == area.verticalScrollBar().maximum() == 0
