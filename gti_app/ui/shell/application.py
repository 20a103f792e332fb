"""Starts Qt."""

import gc
import os
import signal
import sys
from itertools import count
from pathlib import Path

from PySide6.QtCore import QEvent, QMessageLogContext, QObject, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from gti_app.bench.run.run import Run
from gti_app.model.chances.compiling import compiling
from gti_app.ui.files.profile import Profile
from gti_app.ui.shell._accidents import Accidents
from gti_app.ui.shell._text_windows import TITLE
from gti_app.ui.shell.main_window import MainWindow

# Each call from Qt into Python waits this long for a busy worker, and one repaint makes hundreds.
# It must be shorter than a small numpy call, as each of those starts the wait afresh.
# Windows rounds it down to no wait. That suits us: a whole millisecond would wait for its timer's tick.
_SWITCH_INTERVAL = 0.00002
_COLLECTION_INTERVAL, _TICKS_TO_A_FULL_COLLECTION = 200, 600


def application() -> QApplication:
    app = QApplication.instance()
    if not isinstance(app, QApplication):
        qInstallMessageHandler(_report_qt_message)
        app = QApplication([TITLE])
    app.setApplicationName(TITLE)
    app.setDesktopFileName("gti-bench")
    app.setStyle("Fusion")
    sys.setswitchinterval(_SWITCH_INTERVAL)
    return app


def open_window(profile: Profile | None = None) -> MainWindow:
    window = MainWindow(profile)
    window.show()
    _collect_garbage_here(window)
    return window


def _collect_garbage_here(window: MainWindow) -> None:
    """Left to itself, Python would free Qt's objects in a worker, and stop the window when it is busiest."""
    gc.freeze()
    gc.disable()
    ticks, modules = count(1), len(sys.modules)

    def collect() -> None:
        nonlocal modules
        known, modules = modules, len(sys.modules)
        # A library's objects are many, and stay. Freeing one of numba's would wait for its compiler.
        if modules > known or compiling.locked():
            gc.freeze()
        is_idle = not any(task.busy for task in window.document.tasks)
        gc.collect(2 if is_idle and not next(ticks) % _TICKS_TO_A_FULL_COLLECTION else 1)

    timer = QTimer(window, interval=_COLLECTION_INTERVAL)
    timer.timeout.connect(collect)
    timer.start()


def run_window(run: Run | None, path: Path | None) -> int:
    """A `path` without its `run` is read by the window, which then shows what is wrong with it."""
    app = application()
    window = open_window(Profile.of_the_user())
    Accidents(window, window.profile.folder).catch_everything()
    if sys.platform == "darwin":  # elsewhere the filter would only slow every event down
        app.installEventFilter(FinderRequests(window))
    if run:
        window.document.open(run, path)

    def begin() -> None:
        window.recovery.offer()
        if path and not run and not window.document.has_unsaved_work:
            window.files.open(path)

    QTimer.singleShot(0, begin)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would swallow Ctrl-C
    code = app.exec()
    window.document.shut_down()
    return code


class FinderRequests(QObject):
    """macOS asks a running app to open a file, where other systems start it with an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._window.files.open(Path(event.file()))
            return True
        return False


def _report_qt_message(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
    if kind is QtMsgType.QtFatalMsg and QApplication.startingUp():  # Qt would abort and dump core
        print("gti: cannot open a window; check that the screen (DISPLAY) is reachable", file=sys.stderr)
        os._exit(2)
    if not QApplication.startingUp() and "propagateSizeHints" not in message:  # harmless, when off screen
        print(message, file=sys.stderr)
