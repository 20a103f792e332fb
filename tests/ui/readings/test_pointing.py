from PySide6.QtWidgets import QApplication

from gti_app.files.choices import Cell
from gti_app.ui.readings.pointing import PointingDialog
from gti_app.ui.readings.preview import ImportPreview


def odd_export(path, run, ct):
    """No title says what a column holds, and the wells come second."""
    lines = [f"{at};{well};7;{ct + at / 10 if at < 3 else 0}" for at, well in enumerate(run.pools.names)]
    path.write_text("\n".join(["i;k;m;z", *lines]))
    return path


def point(user, dialog, **cells):
    for role, cell in cells.items():
        dialog.table.setCurrentIndex(dialog.table.model().index_of(cell))
        user.press(dialog.buttons[role])


def test_the_user_points_at_wells_and_values_and_the_next_file_reads_alike(user, window, tmp_path):
    run = user.document.run
    user.command("import results", odd_export(tmp_path / "today.csv", run, 21))
    preview = QApplication.activeModalWidget()
    user.press(preview.cells_button if preview else window.notice.button)
    dialog = QApplication.activeModalWidget()
    assert isinstance(dialog, PointingDialog)
    point(user, dialog, wells_at=Cell(2, 1), values_at=Cell(2, 3))
    user.press(dialog.use_button)
    user.press(QApplication.activeModalWidget().import_button)
    (series,) = user.document.run.first.readout.channels
    assert series.readings[run.pools.places[1]] == 21.1

    user.command("undo")
    user.command("import results", odd_export(tmp_path / "tomorrow.csv", run, 25))
    preview = QApplication.activeModalWidget()
    assert isinstance(preview, ImportPreview)
    assert "as you chose for an earlier file" in " ".join(
        child.text() for child in preview.findChildren(type(preview.caption))
    )
    user.press(preview.import_button)
    assert user.document.run.first.readout.channels[0].readings[run.pools.places[1]] == 25.1
