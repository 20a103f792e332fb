import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QGuiApplication

from gti_app.ui.state.selection import Picked

LEFT, SHIFT, CONTROL = (
    Qt.MouseButton.LeftButton,
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.ControlModifier,
)


def test_plates_are_linked_both_ways(user, window, qtbot):
    samples, pools, design = (
        window.design_page.sample_view,
        window.design_page.pool_view,
        user.document.run.design,
    )
    plain = pools.grab().toImage()
    user.click_well(samples, 200)
    assert pools.linked == set(design.pools_of(200).tolist())
    assert pools.grab().toImage() != plain
    user.click_well(pools, 13)
    assert (samples.linked, pools.linked) == (set(design.samples_in(13).tolist()), set())
    user.click_well(pools, 14, CONTROL)
    assert samples.linked == {*design.samples_in(13).tolist(), *design.samples_in(14).tolist()}
    qtbot.mouseMove(samples.viewport(), samples.centre_of(5))
    assert pools.glowing == set(design.pools_of(5).tolist())
    assert window.hovered.text() == "Sample 6, in well 1:A6"
    qtbot.mouseMove(pools.viewport(), pools.centre_of(2))
    assert samples.glowing == set(design.samples_in(2).tolist())


@pytest.mark.parametrize("plate", [0, 1, 2])
def test_search_scrolls_to_the_sample(user, window, qtbot, plate):
    window.parameters.plate.setCurrentIndex(plate)
    user.fill(window.parameters.samples, 4000)
    page = window.design_page
    user.fill(page.search, "399")
    assert page.sample_view.picked == {398}
    qtbot.keyClick(page.search, Qt.Key.Key_Return)
    assert page.sample_view.picked == {1398}
    user.fill(page.search, "3999")
    assert page.sample_view.viewport().rect().contains(page.sample_view.centre_of(3998))
    user.fill(page.search, "nobody")
    assert page.search_outcome.text() == "No such sample"


def test_the_matrix_shows_the_design_and_picks_samples(user, window, qtbot):
    user.command("matrix")
    page, design = window.matrix_page, user.document.run.design
    assert page.image.image[:, 100].nonzero()[0].tolist() == design.pools_of(100).tolist()
    user.fill(window.parameters.samples, 60)
    point = page.plot.mapFromScene(page.plot.getViewBox().mapViewToScene(QPointF(30, 10)))
    qtbot.mouseClick(page.plot.viewport(), LEFT, pos=point)
    assert user.document.selection.picked == (Picked.SAMPLE, {30})


def test_typing_moves_on_and_can_be_undone(user, grid, qtbot):
    qtbot.keyClicks(grid, "+-" + "n" * 10 + "p")
    assert user.read_out().startswith("+-----------+.")
    qtbot.keyClick(grid, Qt.Key.Key_Left)
    qtbot.keyClick(grid, Qt.Key.Key_Delete)
    assert user.read_out().startswith("+-----------..")
    qtbot.keyClick(grid, Qt.Key.Key_Z, CONTROL)
    assert user.read_out()[12] == "+"
    qtbot.keyClick(grid, Qt.Key.Key_Y, CONTROL)
    assert user.read_out()[12] == "."


def test_ranges(user, grid, qtbot):
    user.click_well(grid, 1)
    user.click_well(grid, 14, SHIFT)
    assert grid.picked == {1, 2, 13, 14}
    qtbot.keyClick(grid, Qt.Key.Key_Right, SHIFT)
    assert grid.picked == {1, 2, 3, 13, 14, 15}
    qtbot.mousePress(grid.viewport(), LEFT, pos=grid.centre_of(24))
    qtbot.mouseMove(grid.viewport(), grid.centre_of(37))
    qtbot.mouseRelease(grid.viewport(), LEFT, pos=grid.centre_of(37))
    assert grid.picked == {24, 25, 36, 37}
    qtbot.mouseClick(grid.viewport(), LEFT, pos=grid.centre_of(12) - QPoint(grid.map.cell // 2 + 8, 0))
    qtbot.keyClicks(grid, "+")
    assert user.read_out().startswith("." * 12 + "+" * 12 + ".")


def test_mouse_entry(user, window, grid, qtbot):
    qtbot.mouseDClick(grid.viewport(), LEFT, pos=grid.centre_of(1))
    user.press(window.read_page.rest_button)
    assert user.read_out() == "-+" + "-" * (len(grid.plates) - 2)


def test_unread_looks_different_from_negative(user, grid, qtbot):
    qtbot.keyClicks(grid, "--")
    picture = grid.viewport().grab().toImage()
    negative, same, unread = (
        picture.copy(grid.map.rect_of(grid.plates.places[i]).adjusted(4, 4, -4, -4)) for i in (0, 1, 5)
    )
    assert negative == same != unread


def test_x_needs_a_control_both_ways(user, window, grid, qtbot):
    qtbot.keyClicks(grid, "x")
    assert "internal control" in window.read_page.notice.text
    assert not user.document.run.has_results
    user.press(window.parameters.control)
    qtbot.keyClicks(grid, "x")
    user.press(window.parameters.control)
    assert "pool A1 reads x" in window.parameters.cost.problem.text
    assert window.parameters.control.isChecked()


def test_paste_is_one_step_and_a_bad_one_changes_nothing(user, window, grid, qtbot):
    user.click_well(grid, 1)
    QGuiApplication.clipboard().setText("+\t-\n-\t+\n")
    qtbot.keyClick(grid, Qt.Key.Key_V, CONTROL)
    pasted = user.read_out()
    assert pasted.startswith(".+-..........-+.")
    QGuiApplication.clipboard().setText("-\t-\nwhat\t-\n")
    qtbot.keyClick(grid, Qt.Key.Key_V, CONTROL)
    assert "line 2" in window.read_page.notice.text
    assert user.read_out() == pasted
    user.command("undo")
    assert not user.document.run.has_results


def test_hovering_does_not_move_the_plates(user, window, qtbot):
    pools = window.design_page.pool_view
    before = pools.mapToGlobal(pools.centre_of(0))
    qtbot.mouseMove(pools.viewport(), pools.centre_of(5))
    user.wait()
    assert window.hovered.text()
    assert pools.mapToGlobal(pools.centre_of(0)) == before


def test_a_range_ends_with_its_run(user, grid):
    user.click_well(grid, len(user.document.run.pools) - 1)
    user.click_well(grid, 1, CONTROL)
    user.command("two-positives")
    user.click_well(grid, 2, SHIFT)
    assert grid.picked == {0, 1, 2}


def test_one_key_too_many_overwrites_nothing(user, window, grid, qtbot):
    qtbot.keyClicks(grid, "+" * len(grid.plates) + "-")
    assert set(user.read_out()) == {"+"}
    assert "Pick" in window.read_page.notice.text
