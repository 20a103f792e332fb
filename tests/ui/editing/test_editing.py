import pytest
from PySide6.QtCore import QPointF, Qt

from gti_app.bench.editing.edits import members_at
from gti_app.bench.run.plates import parse_place
from gti_app.model import Result
from gti_app.model.editing.rules import Keep
from gti_app.ui.state.selection import Picked

Key, LEFT, CONTROL = Qt.Key, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def page(user):
    """Six samples with one positive at most, ready to be edited."""
    panel = user.window.parameters
    bounds = panel.by_bounds
    for box, value in ((panel.samples, 6), (bounds.positives, 1), (bounds.inhibitors, 0), (bounds.errors, 0)):
        user.fill(box, value)
    user.command("edit pools")
    return user.window.design_page


def at(view, well):
    return view.map.rect_of(parse_place(well)).center() - view.scroll_offset


def fill(user, page, samples, well):
    user.document.selection.pick(Picked.SAMPLE, samples)
    user.qtbot.mouseClick(page.pool_view.viewport(), LEFT, pos=at(page.pool_view, well))


def test_a_plate_is_designed_with_the_mouse_and_repaired(user, page):
    document = user.document
    user.press(page.edit_bar.empty_button)
    for samples, well in (([0, 1, 2], "B2"), ([3, 4, 5], "B3"), ([0, 3], "D2"), ([1], "D3")):
        fill(user, page, samples, well)
    user.wait()
    assert document.run.pools.names == ("B2", "B3", "D2", "D3")
    assert document.guaranteed is False and page.editor.confused == {4, 5}
    assert "can read like" in page.edit_bar.message.text()
    user.press(page.edit_bar.repair_button)
    assert document.guaranteed and not page.editor.confused
    user.command("undo")
    assert document.guaranteed is False and document.run.record[-1].text.startswith("Undo of the repair")


def test_an_edit_takes_back_the_guarantee_at_once_and_parameters_leave_its_pools(user, page):
    assert user.document.guaranteed
    fill(user, page, [0], "H12")
    assert user.document.guaranteed is None and "Guaranteed" not in user.window.parameters.cost.guarantee.text
    design = user.document.run.design
    user.fill(user.window.parameters.by_bounds.positives, 3)
    assert user.document.run.design is design and user.document.guaranteed is False


def test_the_keyboard_fills_moves_and_blocks(user, page):
    def press(view, *keys, modifier=Qt.KeyboardModifier.NoModifier):
        for key in keys:
            user.qtbot.keyClick(view, key, modifier)

    press(page.sample_view, Key.Key_Space)
    press(page.sample_view, Key.Key_Right, Key.Key_Right, modifier=CONTROL)
    press(page.sample_view, Key.Key_Space)
    press(page.pool_view, Key.Key_Down, Key.Key_Space, Key.Key_M, Key.Key_Space, Key.Key_Down, Key.Key_Space)
    press(page.pool_view, Key.Key_Right, Key.Key_B, Key.Key_Space)
    run = user.document.run
    assert members_at(run, parse_place("C1")) == {0, 2} and "B1" not in run.pools.names
    assert run.assay.blocked == ("C2",)


def test_a_pool_is_dragged_to_another_well(user, page):
    view, members = page.pool_view, members_at(user.document.run, parse_place("A1"))
    user.qtbot.mousePress(view.viewport(), LEFT, pos=at(view, "A1"))
    user.qtbot.mouseRelease(view.viewport(), LEFT, pos=at(view, "F6"))
    assert members_at(user.document.run, parse_place("F6")) == members


def test_cells_of_the_matrix_change_by_click_and_by_key(user, page):
    user.command("matrix")
    plot, before = user.window.matrix_page.plot, user.document.run.design
    pool = next(pool for pool in range(before.pool_count) if pool not in before.pools_of(2))
    user.qtbot.mouseClick(
        plot.viewport(), LEFT, pos=plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(2, pool)))
    )
    assert user.document.run.design == before.toggled([(2, pool)])
    for key in (Key.Key_Right, Key.Key_Space):
        user.qtbot.keyClick(plot, key)
    assert user.document.run.design == before.toggled([(2, pool), (3, pool)])


def test_a_rule_follows_a_change_of_the_parameters(user, page):
    user.document.selection.pick(Picked.SAMPLE, [0, 1])
    user.press(page.edit_bar.rule_buttons[Keep.APART])
    user.fill(user.window.parameters.by_bounds.inhibitors, 1)
    run = user.document.run
    assert run.pool_rules and not set(run.design.pools_of(0)) & set(run.design.pools_of(1))


def test_an_edited_screening_is_priced_again_within_one_undo_step(newcomer):
    document, before = newcomer.document, newcomer.document.run
    newcomer.command("edit pools")
    fill(newcomer, newcomer.window.design_page, range(8), "A12")
    assert document.run.plan.expected is None
    newcomer.wait()
    assert document.run.plan.expected.transfers > before.plan.expected.transfers
    newcomer.command("undo")
    assert document.run == before


def test_after_reading_an_edit_is_a_slip_and_late_tubes_get_new_pools(user, page, tmp_path):
    user.document.enter_results("reading", {0: Result.NEGATIVE})
    fill(user, page, members_at(user.document.run, parse_place("A1")), "A1")
    assert "recorded as a slip" in page.edit_bar.message.text()
    before, late = user.document.run, tmp_path / "late.csv"
    late.write_text("sample\nlate-1\n")
    user.command("late tubes", answers=["Numbered…", "2"])
    user.command("import samples", late, answers=["Add as late tubes"])
    run = user.document.run
    assert run.samples.names[6:] == ("7", "8", "late-1") and run.slips == before.slips
    assert run.results[0] is Result.NEGATIVE and "1 late tube" in user.window.notice.text


def test_locked_pools_fold_the_parameters_and_put_away_the_examples(user, tmp_path):
    panel, example = user.window.parameters, user.window.results.example_buttons[0]
    assert panel.samples.isVisible() and example.isVisible()
    user.command("save", tmp_path / "run.gti")
    assert not (panel.samples.isVisible() or example.isVisible()) and "up to" in panel.summary.text()
    user.press(panel.unfold_button)
    assert panel.samples.isVisible() and not panel.summary.isVisible()


def test_the_news_of_an_import_goes_with_its_results(user, tmp_path):
    path = tmp_path / "results.csv"
    path.write_text("pool,result\n" + "".join(f"{name},-\n" for name in user.document.run.pools.names))
    user.command("import results", path)
    assert "was read" in user.window.notice.text
    user.command("undo")
    assert not user.window.notice.text
