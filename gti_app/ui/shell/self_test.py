"""Drives the real window through a screening and a guaranteed run, by keys and clicks."""

import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog

from gti_app.bench.run.run import Run
from gti_app.files.runs.examples import EXAMPLES
from gti_app.model import Call, Result
from gti_app.model.calls import BasisName
from gti_app.model.results import predict
from gti_app.ui.files.questions import Questions
from gti_app.ui.shell.application import application, open_window
from gti_app.ui.shell.main_window import MainWindow

_PATIENCE = 120  # seconds for one step on a slow machine
_MOST_STAGES = 3  # two rounds, and the diluted retest
_POSITIVES, _INHIBITOR = [71, 141], 203


class _Failure(Exception):
    pass


class _Script(Questions):
    """Answers the dialogs: yes to every question, and one name for every file."""

    path: Path

    def choose(self, question: str, *answers: str) -> str:
        return answers[-1]

    def file_to_open(self, title: str, kind: str) -> Path:
        return self.path

    def file_to_write(self, title: str, kind: str, suggestion: str) -> Path:
        return self.path.with_suffix(Path(suggestion).suffix)


def self_test() -> tuple[list[str], str | None]:
    """The steps that passed, and what failed, if anything did."""
    application()
    window = open_window()
    script = window.files.questions = _Script(window, window.profile.settings)
    steps: list[str] = []
    crashes: list[BaseException] = []
    usual_hook, sys.excepthook = sys.excepthook, lambda kind, error, trace: crashes.append(error)
    try:
        with TemporaryDirectory() as folder:
            script.path = Path(folder, "self-test.gti")
            for step in _steps(window, script.path):
                _expect(not crashes, f"the window raised {crashes!r}")
                steps.append(step)
    except _Failure as failure:
        return steps, str(failure)
    finally:
        sys.excepthook = usual_hook
        window.close()
    return steps, None


def settle(window: MainWindow) -> None:
    """Runs the event loop until no worker is busy, and once more: only then is what an answer added shown."""
    deadline, was_idle = time.monotonic() + _PATIENCE, False
    while True:
        loop = QEventLoop()
        QTimer.singleShot(5, loop.quit)
        loop.exec()
        is_idle = not any(task.busy for task in window.document.tasks)
        if was_idle and is_idle:
            return
        was_idle = is_idle
        _expect(time.monotonic() < deadline, "a worker did not finish")


def _steps(window: MainWindow, path: Path) -> Iterator[str]:
    _expect(QTest.qWaitForWindowExposed(window), "the window did not appear")
    yield "open the window"
    yield from _screening(window, path.with_suffix(".pdf"))
    window.commands["new"].trigger()
    yield from _guaranteed_run(window)

    for example in EXAMPLES:
        window.commands[example.file].trigger()
        settle(window)
        _expect(window.document.calls, f"the example '{example.title}' was not decoded")
    for page in window.steps.pages:
        window.show_page(page)
        settle(window)
        window.grab()
    yield "open the examples and draw every view"


def _screening(window: MainWindow, report: Path) -> Iterator[str]:
    document = window.document
    _type_samples(window)
    _expect(
        len(document.run.samples) == 400 and document.run.plan.expected,
        f"no plan. {document.request_problem}",
    )
    yield f"plan a screening of 400 samples by rates: {len(document.run.pools)} pools in round 1"

    _take_next(window, "Pipette round 1")
    for _ in range(_MOST_STAGES):
        _take_next(window, "Read ")
        _enter(window, _true_plate(document.run))
        if window.step_bar.next_button.text() == "See the report":
            break
        _take_next(window, "Make ")
        if isinstance(question := QApplication.activeModalWidget(), QDialog):  # how far to dilute
            question.accept()
            settle(window)
    _expect_positives(window)
    yield f"read {len(document.run.stages)} plates with an inhibitor, and call both positives"

    _take_next(window, "See the report")
    _take_next(window, "Save the report")
    _expect(report.exists() and report.read_bytes().startswith(b"%PDF"), f"no report. {window.notice.text}")
    yield "save the report"


def _guaranteed_run(window: MainWindow) -> Iterator[str]:
    document = window.document
    QTest.mouseClick(window.parameters.ways[BasisName.BOUNDS], Qt.MouseButton.LeftButton)
    QTest.mouseClick(window.parameters.control, Qt.MouseButton.LeftButton)
    _type_samples(window)
    _expect(
        len(document.run.samples) == 400 and document.guaranteed, f"no design. {document.request_problem}"
    )
    yield f"design {len(document.run.pools)} guaranteed pools for 400 samples"

    plate = list(predict(document.run.design, _POSITIVES, [_INHIBITOR], internal_control=False))
    wrong = plate.index(Result.POSITIVE)
    plate[wrong] = Result.NEGATIVE
    window.show_page(window.read_page)
    _enter(window, plate)
    yield "enter a plate with an inhibitor and a wrong well"

    _expect_positives(window)
    yield "call both positives"

    entered = document.run
    window.commands["save"].trigger()
    window.commands["new"].trigger()
    _expect(not document.run.has_results, "New kept the results")
    window.commands["open"].trigger()
    _expect_positives(window)
    _expect(document.run == entered, "the run came back changed")
    yield "save the run and open it again"


def _true_plate(run: Run) -> list[Result]:
    """Diluted, the inhibitor lets its control through."""
    plate = predict(run.design, _POSITIVES, [_INHIBITOR], internal_control=True)
    return [Result.NEGATIVE if pool in run.dilutions else read for pool, read in enumerate(plate)]


def _type_samples(window: MainWindow) -> None:
    window.parameters.samples.selectAll()
    QTest.keyClicks(window.parameters.samples, "400")
    settle(window)


def _take_next(window: MainWindow, expected: str) -> None:
    button = window.step_bar.next_button
    _expect(button.text().startswith(expected), f"'{button.text()}' is offered instead of '{expected}'")
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)
    settle(window)


def _enter(window: MainWindow, plate: Sequence[Result]) -> None:
    """The wells of the latest stage."""
    grid = window.read_page.grid
    for pool in window.document.run.pools_of(window.document.run.latest):
        if plate[pool] is not Result.NEGATIVE:
            grid.reveal(grid.plates.places[pool])
            QTest.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.centre_of(pool))
            QTest.keyClicks(grid, plate[pool])
    QTest.mouseClick(window.read_page.rest_button, Qt.MouseButton.LeftButton)
    settle(window)
    _expect(window.document.run.results == tuple(plate), "the grid does not hold what was typed")


def _expect_positives(window: MainWindow) -> None:
    settle(window)
    calls = window.document.calls
    _expect(
        calls and calls.samples_called(Call.POSITIVE) == _POSITIVES,
        f"wrong calls. {window.notice.text}",
    )
    _expect(window.results.headline.text().startswith("2 positive"), "the headline does not show the calls")


def _expect(condition: object, otherwise: str) -> None:
    if not condition:
        raise _Failure(otherwise)
