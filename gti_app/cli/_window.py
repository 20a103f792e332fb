"""`gti [RUN.gti]`"""

from argparse import Namespace

from gti_app.cli._qt_check import require_qt
from gti_app.files._run_file import load_run


def run(arguments: Namespace) -> int:
    opened = load_run(arguments.run) if arguments.run else None
    require_qt(needs_screen=True)
    from gti_app.ui._application import run_window

    return run_window(opened, arguments.run)
