import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QGuiApplication

from gti_app.bench.run.bench_work import ControlKind
from gti_app.bench.run.cutoff import Mark
from gti_app.bench.run.plates import parse_well
from gti_app.files.runs.run_file import load_run
from gti_app.model import Call
from gti_app.ui.planning._control_wells import ControlWellsDialog
from gti_app.ui.readings._cutoff_plot import CutoffPlot
from gti_app.ui.readings.preview import ImportPreview
from tests import exports
from tests.runs import plate_of

LEFT = Qt.MouseButton.LeftButton


def dialog(window, kind):
    (shown,) = (child for child in window.findChildren(kind) if child.isVisible())
    return shown


def drop(user, path, answers=()):
    user.answers = list(answers)
    user.window.files.take_dropped([path])
    user.wait()
    assert not user.answers


@pytest.fixture
def export(user, window, tmp_path):
    window.parameters.control.click()
    user.wait()
    run, path = user.document.run, tmp_path / "plate.txt"
    path.write_text(exports.text(exports.quantstudio(exports.cts_for(run, plate_of(run, [6, 49], [59])))))
    return path


@pytest.fixture
def panel(user, window, grid, export):
    user.command("import results", export)
    user.press(dialog(window, ImportPreview).import_button)
    user.qtbot.waitUntil(window.read_page.readings.isVisible)
    return window.read_page.readings


def test_from_a_cyclers_export_to_a_named_inhibitor(user, window, export, tmp_path):
    before = user.document.run
    drop(user, export)
    preview = dialog(window, ImportPreview)
    assert (preview.caption.text(), preview.control.currentText()) == ("N1", "IPC")
    assert preview.control.visibleRegion().boundingRect().size() == preview.control.size()
    assert user.document.run is before
    user.press(preview.import_button)
    assert window.results.headline.text() == "2 positive, 1 inhibitor"
    assert user.document.calls.samples_called(Call.INHIBITOR) == [59]
    user.command("save", tmp_path / "run.gti")
    assert load_run(tmp_path / "run.gti").first.readout == user.document.run.first.readout
    user.command("undo")
    assert user.document.run.first.readout is None
    assert not user.document.run.has_results


def test_enter_imports_and_the_readings_fit_the_usual_window(user, window, export, qtbot):
    window.resize(1340, 680)
    drop(user, export)
    qtbot.keyClick(dialog(window, ImportPreview).channels, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: bool(window.read_page.readings and window.read_page.readings.isVisible()))
    user.wait()
    box = window.read_page.readings.grey_zone
    assert box.visibleRegion().boundingRect().width() == box.width()


def test_dragging_the_line_is_one_step_and_spares_an_override(user, window, grid, panel, qtbot):
    first = user.read_out().index("-")
    user.click_well(grid, first)
    qtbot.keyClicks(grid, "+")
    before, plot = user.read_out(), panel.plot

    def at(ct):
        return plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(10, ct)))

    start = panel.target.value.value()
    qtbot.mouseMove(plot.viewport(), at(start))
    qtbot.mousePress(plot.viewport(), LEFT, pos=at(start))
    for ct in (29.5, 28, 27):
        qtbot.wait(30)  # pyqtgraph drops moves that come faster
        qtbot.mouseMove(plot.viewport(), at(ct))
    qtbot.mouseRelease(plot.viewport(), LEFT, pos=at(27))
    user.wait()
    assert user.document.run.first.readout.target.value == pytest.approx(27, abs=0.2)
    assert [pool for pool, result in enumerate(user.read_out()) if result == "+"] == [first]
    assert "Set by hand" in window.results.notices[0].text
    user.command("undo")
    assert (user.read_out(), panel.target.value.value()) == (before, start)


def test_typed_settings(user, panel, qtbot):
    before = user.read_out()
    user.fill(panel.target.value, "27,8")
    qtbot.keyClick(panel.target.value, Qt.Key.Key_Return)
    assert user.document.run.first.readout.target.value == 27.8
    panel.grey_zone.setValue(0.5)
    assert user.read_out() == before.replace("+", ".")
    user.press(panel.target.suggest)
    assert user.read_out() == before
    panel.control.channel.setCurrentIndex(0)
    assert user.read_out() == before.replace("x", "-")
    assert not user.document.run.internal_control


def test_an_open_choice_waits_for_the_user(user, window, grid, tmp_path):
    wells = user.document.run.pools.names
    reads = [
        (plate, name, dict.fromkeys(wells, 0.25) | {"A2": 3.5}) for plate in (1, 2) for name in ("a", "<b>b")
    ]
    rows = [
        row for plate, name, values in reads for row in ([f"Plate {plate}"], [name], *exports.grid(values))
    ]
    QGuiApplication.clipboard().setText(exports.text(rows))
    user.command("paste")
    preview = dialog(window, ImportPreview)
    assert not preview.import_button.isEnabled()
    preview.pick_target("<b>b")
    assert not preview.import_button.isEnabled()
    preview.plates[0].setCurrentText("Plate 2")
    user.press(preview.import_button)
    assert user.read_out().startswith("-+--")
    assert user.document.run.first.readout.target.channel == "<b>b"


def test_a_cancelled_or_unreadable_import_changes_nothing(user, window, export, tmp_path):
    before = user.document.run
    drop(user, export)
    dialog(window, ImportPreview).reject()
    (tmp_path / "letter.txt").write_text("Dear all,hello\nsee,you\n")
    drop(user, tmp_path / "letter.txt")
    assert "letter.txt, line 1" in window.notice.text
    assert user.document.run is before


def test_a_dropped_file_is_known_by_its_content(user, window, tmp_path):
    path = tmp_path / "file.txt"
    path.write_text("sample\n" + "\n".join(f"tube {at}" for at in range(40)))
    drop(user, path)
    assert user.document.run.samples.names[-1] == "tube 39"
    path.write_text("1 1 0 0\n0 1 1 0\n0 0 1 1\n")
    user.answers = ["4 samples in 3 pools (columns)", "Discard"]
    window.files.import_design(path)
    user.wait()
    assert (len(user.document.run.samples), len(user.document.run.pools)) == (4, 3)


def test_reserving_and_reading_a_control(user, window, qtbot):
    user.press(window.design_page.controls_button)
    wells, corner = dialog(window, ControlWellsDialog), parse_well("A1")
    wells.kinds[ControlKind.NO_TEMPLATE].click()
    qtbot.mouseClick(wells.plate, LEFT, pos=wells.plate.rect_of(corner).center().toPoint())
    user.press(wells.apply_button)
    user.fill(window.parameters.by_bounds.positives, 3)
    assert user.document.run.pools.names[0] == "A2"
    user.command("read")
    grid = window.read_page.grid
    user.press(window.read_page.rest_button)
    assert "Controls not yet read: A1" in window.results.notices[0].text
    qtbot.mouseClick(grid.viewport(), LEFT, pos=grid.map.rect_of(corner).center())
    qtbot.keyClicks(grid, "+")
    user.wait()
    assert window.results.headline.text() == "Invalid plate: a control failed"


def test_typing_the_count_of_samples_keeps_what_was_planted(user, window):
    user.command("two-positives")
    planted = user.document.run.planted
    user.fill(window.parameters.samples, 2)
    user.fill(window.parameters.samples, 200)
    assert user.document.run.planted == planted


def test_the_caption_stays_whole_on_a_plate_of_few_wells(user, window, qtbot, tmp_path):
    user.fill(window.parameters.samples, 2)
    run, path = user.document.run, tmp_path / "plate.txt"
    path.write_text(exports.text(exports.quantstudio(exports.cts_for(run, plate_of(run, [1], [])))))
    user.command("import results", path)
    user.press(dialog(window, ImportPreview).import_button)
    qtbot.waitUntil(lambda: bool(window.read_page.readings and window.read_page.readings.isVisible()))
    plot = window.findChild(CutoffPlot)
    plot.grab()
    caption = plot._captions[Mark.NO_SIGNAL]
    assert caption.isVisible()
    assert plot.getViewBox().sceneBoundingRect().contains(caption.sceneBoundingRect())
