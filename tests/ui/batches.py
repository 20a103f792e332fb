"""A lab's day, for the window's tests: racks to drop, and a cycler that reads the latest plate."""

from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from gti_app.model.results import predict
from tests import exports


def rack_scan(path, racks=4):
    wells = [(f"Rack {rack + 1}", well) for rack in range(racks) for well in exports.wells_of(96)]
    rows = [(rack, well, f"FR{1000 + tube}") for tube, (rack, well) in enumerate(wells)]
    path.write_text(exports.text([("Rack ID", "Position", "Barcode"), *rows], ","))
    return path


def true_results(run, positives, inhibitors=()):
    """Of the latest stage. Diluted further than in its pools, an inhibitor lets the well work."""
    neat, cured = (
        predict(run.design, positives, active, internal_control=run.internal_control)
        for active in (inhibitors, ())
    )
    enough = 0 if run.assay.bounds else run.first.design.pool_sizes.max()
    return [
        (cured if run.dilutions.get(pool, 0) > enough else neat)[pool] for pool in run.pools_of(run.latest)
    ]


def cycler_export(path, run, results):
    path.write_text(exports.text(exports.quantstudio(exports.cts_for(run.latest, results))))
    return path


def drop(user, path, answers=()):
    """As the desktop does it."""
    user.answers, data = list(answers), QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    how = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    for event in (QDragEnterEvent(QPoint(600, 300), *how), QDropEvent(QPoint(600, 300), *how)):
        QApplication.sendEvent(user.window, event)
        assert event.isAccepted()
    user.wait()
    assert not user.answers


def enter(user, results):
    """Types the latest plate row by row, from results in the order of its pools."""
    user.command("read")
    by_place = sorted(zip(user.document.run.latest.pools.places, results, strict=False))
    user.qtbot.keyClicks(user.window.read_page.grid, "".join(result for _, result in by_place))
    user.wait()


def take_next(user, offer, file=None, answers=()):
    button = user.window.step_bar.next_button
    assert button.text() == offer, button.text()
    user.file = file
    user.press(button, answers)


def done_marks(user):
    return [step.text() for step in user.window.step_bar.steps if step.is_done]


def pick_from_menu(user, menu, text, file=None, answers=()):
    menu.aboutToShow.emit()
    (action,) = (action for action in menu.actions() if action.text().replace("&", "") == text)
    assert action.isEnabled()
    user.file, user.answers = file, list(answers)
    action.trigger()
    user.wait()
    assert not user.answers
