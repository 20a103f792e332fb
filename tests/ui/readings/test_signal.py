"""A compound screen in the window, from its kind to its hits."""

import pytest
from PySide6.QtCore import Qt

from gti_app.bench.answers.evidence import pool_evidence
from gti_app.bench.run.bench_work import ControlKind
from gti_app.bench.run.plate_controls import Measure
from gti_app.bench.run.plates import parse_well
from gti_app.model import Call
from gti_app.ui.planning._control_wells import ControlWellsDialog
from gti_app.ui.readings._control_rules import ControlRulesDialog
from gti_app.ui.readings.preview import ImportPreview
from tests.screens import write_screen
from tests.ui.readings.test_readings import dialog


@pytest.fixture
def panel(user, window, tmp_path):
    fields = window.parameters
    user.fill(fields.samples, 60)
    fields.by_bounds.kind.setCurrentIndex(1)
    user.wait()
    user.press(fields.signal.counter_screen)
    user.fill(fields.signal.replicates, 2)
    wells = ControlWellsDialog(user.document.run, False, window)
    wells.chosen.connect(lambda run: user.document.edit("controls", run))
    wells.show()
    for kind, corners in ((ControlKind.NEGATIVE, ("A1", "D1")), (ControlKind.POSITIVE, ("E1", "H1"))):
        wells.kinds[kind].click()
        for well, key in zip(
            corners, (Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier), strict=True
        ):
            centre = wells.plate.rect_of(parse_well(well)).center().toPoint()
            user.qtbot.mouseClick(wells.plate, Qt.MouseButton.LeftButton, key, centre)
    user.press(wells.apply_button)
    user.command("save", tmp_path / "run.gti")
    write_screen(str(tmp_path / "plate.csv"), {7}, {20}, run=tmp_path / "run.gti")
    user.command("import results", tmp_path / "plate.csv")
    user.press(dialog(window, ImportPreview).import_button)
    user.qtbot.waitUntil(window.read_page.readings.isVisible)
    return window.read_page.readings


def test_a_screen_is_judged_by_its_controls_in_its_own_words(user, window, panel):
    assay = user.document.run.assay
    assert (assay.replicates, len(assay.negative_controls), len(assay.positive_controls)) == (2, 4, 4)
    assert user.document.run.first.readout.target.measure is Measure.EFFECT
    assert window.results.headline.text().startswith("1 hit, 1 inhibitor (toxic)")
    assert "Z′ 0." in panel.plate_figures.text() and panel.control.shown.text() == "Counter-screen"

    results = user.document.run.results
    panel.target.side.setCurrentIndex(2)
    user.wait()
    target = user.document.run.first.readout.target
    assert (target.measure, target.side, user.document.run.results) == (Measure.FOLD, "below", results)
    panel.target.value.setValue(1)
    assert "Nothing was changed" in panel.notice.text and panel.target.value.value() == target.value

    user.press(panel.rules_button)
    rules = dialog(window, ControlRulesDialog)
    rules.has_limit.setChecked(True)
    rules.least_z_prime.setValue(0.99)
    rules.accept()
    user.wait()
    assert window.results.headline.text() == "Invalid plate: a control failed"


def test_a_table_of_triplicates_gives_the_pools_their_wells_and_marks_the_odd_one(user, window, tmp_path):
    user.fill(window.parameters.samples, 30)
    run, path = user.document.run, tmp_path / "spots.csv"
    lit = run.design.pools_of(4).tolist()
    spots = [[200, 210, 190] if pool in lit else [3, 4, 2] for pool in range(len(run.pools))]
    spots[lit[0]][1] = 2
    path.write_text(
        "pool,rep1,rep2,rep3\n"
        + "".join(f"{name},{a},{b},{c}\n" for name, (a, b, c) in zip(run.pools.names, spots, strict=True))
    )
    user.command("import results", path)
    user.press(dialog(window, ImportPreview).import_button)
    run, odd = user.document.run, 3 * lit[0] + 1
    assert (run.assay.replicates, run.first.odd_replicates) == (3, [odd])
    assert user.document.calls.samples_called(Call.POSITIVE) == [4]
    assert "It disagrees with its replicates." in pool_evidence(run, user.document.calls, odd)
    user.command("undo", answers=["Go back"])
    assert user.document.run.assay.replicates == 1
