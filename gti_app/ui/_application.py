"""Starts Qt."""

import gc
import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from gti_app.bench._run import Run
from gti_app.ui._main_window import TITLE, MainWindow

# Each call from Qt into Python waits this long for a busy worker, and one repaint makes hundreds.
_SWITCH_INTERVAL = 0.0001


def application() -> QApplication:
    app = QApplication.instance()
    if not isinstance(app, QApplication):
        qInstallMessageHandler(_report_qt_message)
        app = QApplication([TITLE])
    app.setApplicationName(TITLE)
    app.setStyle("Fusion")
    sys.setswitchinterval(_SWITCH_INTERVAL)
    return app


def open_window() -> MainWindow:
    window = MainWindow()
    window.show()
    gc.freeze()  # a full collection stops every thread; this keeps Qt's many objects out of it
    return window


def run_window(run: Run | None, path: Path | None) -> int:
    app = application()
    window = open_window()
    if run:
        window.document.open(run, path)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would swallow Ctrl-C
    code = app.exec()
    window.document.shut_down()
    return code


def _report_qt_message(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
    if kind is QtMsgType.QtFatalMsg and QApplication.startingUp():  # Qt would abort and dump core
        print("gti: cannot open a window; check that the screen (DISPLAY) is reachable", file=sys.stderr)
        os._exit(2)
    if not QApplication.startingUp() and "propagateSizeHints" not in message:  # harmless, when off screen
        print(message, file=sys.stderr)
