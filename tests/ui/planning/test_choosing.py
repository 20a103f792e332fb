from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from gti_app.bench.planning.cost import Cost
from gti_app.model import Bounds
from gti_app.model.need import Find, Route
from gti_app.ui.planning._suggested_bounds import BoundsHelp


@pytest.fixture
def panel(user, window):
    user.fill(window.parameters.samples, 200)
    return window.parameters


@pytest.fixture
def chooser(user, window, panel):
    user.command("choose")
    return window.choose_page.view


def test_the_cost_shows_before_the_design_is_built(user, panel):
    shown = []
    user.document.priced.connect(lambda: shown.append((user.document.awaits_design, panel.cost.wells.text())))
    panel.samples.setValue(500)
    user.wait()
    assert shown == [(True, f"{len(user.document.run.pools)} wells, not 500")]


def test_limits_shape_the_design_and_undo_lifts_them(user, panel):
    free = user.document.run
    user.press(panel.by_bounds.limits.button)
    panel.by_bounds.pool_size.setValue(9)
    user.wait()
    assert user.document.run.design.pool_sizes.max() <= 9 < free.design.pool_sizes.max()
    assert user.document.guaranteed
    user.command("undo")
    assert (user.document.run, panel.by_bounds.pool_size.text()) == (free, "any")


def test_too_few_wells_give_an_economy_design_that_says_so(user, panel):
    panel.by_bounds.most_wells.setValue(25)
    user.wait()
    assert len(user.document.run.pools) <= 25
    assert panel.by_bounds.most_wells.isVisible()
    assert panel.cost.guarantee.text.startswith("Economy design, not guaranteed")
    user.press(panel.cost.advice.button)
    assert user.document.guaranteed


def test_an_impossible_request_offers_the_nearest(user, panel):
    panel.by_bounds.most_wells.setValue(25)
    panel.by_bounds.pool_size.setValue(3)
    user.wait()
    assert "the nearest possible" in panel.cost.problem.text
    user.press(panel.cost.nearest_button)
    assert user.document.guaranteed
    assert not panel.cost.nearest_button.isVisible()


def test_each_route_costs_what_its_button_says(user, panel):
    panel.by_bounds.naming.wanted.click()
    user.wait()
    assert panel.by_bounds.naming.advice.text().endswith("spike")
    assert panel.by_bounds.naming.routes[Route.SPIKE].isChecked()
    for route, option in panel.by_bounds.naming.routes.items():
        promised = option.text()
        option.click()
        user.wait()
        run = user.document.run
        assert promised.endswith(f": {len(run.pools):,} wells")
        assert (run.internal_control, bool(run.design.spiked)) == (route == "internal", route == "spike")
        assert (run.assay.find, option.isChecked()) == (Find.BOTH, True)
        assert "every inhibitor is named" in panel.cost.guarantee.text
    panel.control.click()
    user.wait()
    assert panel.by_bounds.naming.advice.text().endswith("internal control")


def test_the_spike_is_still_there_after_a_pass_through_no_inhibitors(user, panel):
    panel.by_bounds.naming.wanted.click()
    user.fill(panel.by_bounds.inhibitors, 0)
    user.fill(panel.by_bounds.inhibitors, 1)
    assert user.document.run.design.spiked


def test_the_matrix_shades_exactly_the_spiked_pools(user, window, panel):
    panel.by_bounds.naming.wanted.click()
    user.wait()
    user.command("matrix")
    picture = window.matrix_page.image.image
    assert tuple(picture.all(axis=1).nonzero()[0]) == user.document.run.design.spiked != ()


def test_clicking_a_mark_uses_that_design(user, qtbot, chooser):
    wanted = [each for each in chooser.options if each.mark and each.request][-1]
    spot = next(spot for spot in chooser.plot.marks.points() if spot.data() == wanted)
    place = chooser.plot.mapFromScene(chooser.plot.getViewBox().mapViewToScene(spot.pos()))
    qtbot.mouseClick(chooser.plot.viewport(), Qt.MouseButton.LeftButton, pos=place)
    user.wait()
    cost = Cost.of(user.document.run.design)
    assert {cost.wells, cost.largest_pool} == set(wanted.mark)


def test_a_scheme_is_priced_first_then_kept_until_it_is_dropped(user, panel, chooser):
    default, names = user.document.run, [each.cells[0] for each in chooser.options]
    chooser.table.selectRow(names.index("Dorfman pooling"))
    assert not chooser.use_button.isEnabled()
    chooser.table.selectRow(names.index("direct"))
    assert f"the default's {len(default.pools)} wells" in chooser.note.text()
    assert user.document.run is default
    user.press(chooser.use_button)
    assert f"{len(user.document.run.pools):,}" == chooser.options[names.index("direct")].cells[1]
    user.fill(panel.by_bounds.positives, 3)
    assert user.document.run.plan.scheme == "direct"
    user.press(panel.cost.advice.button)
    assert user.document.run.plan.scheme != "direct"


def test_a_locked_design_is_replaced_only_after_asking(user, chooser):
    user.document.lock()
    locked = user.document.run
    chooser.table.selectRow(1)
    user.press(chooser.use_button, answers=[None])
    assert user.document.run is locked


def test_suggested_bounds_reach_the_panel(user, panel):
    user.press(panel.by_bounds.help_button)
    dialog = panel.findChild(BoundsHelp)
    wanted = replace(user.document.request.need, samples=100, bounds=Bounds(4, 0, 1))
    dialog.chosen.emit(wanted)
    dialog.accept()
    user.wait()
    assert (len(user.document.run.samples), user.document.run.assay.bounds) == (100, wanted.bounds)
