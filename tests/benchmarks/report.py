"""The results pane and the Report step on large runs: python -m tests.benchmarks.report (xvfb-run will do)"""

import time
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest

from gti_app.bench.answers.retest import with_next_round
from gti_app.bench.paper.big_numbers import write_seconds
from gti_app.ui.answers._calls_model import CALL, SAMPLE, WELL
from gti_app.ui.shell.application import application, open_window
from tests.bench_runs import assayed
from tests.benchmarks.measuring import print_header, print_row, timed
from tests.runs import designed
from tests.screenings import latest_read, planned


def screened(samples):
    """Two rounds, with 1% positives, 0.8% inhibitors and names that need sorting."""
    truth = range(7, samples, 100), range(40, samples, 125)
    run = planned(samples)
    names = tuple(f"FLU-{sample * 7919 % 1_000_003}" for sample in range(samples))
    run = latest_read(replace(run, samples=replace(run.samples, names=names)), *truth)
    return latest_read(with_next_round(run, run.call()), *truth)


def longest_pause(window, *steps):
    """The longest gap between ticks of a 1 ms timer, until each step's workers have finished."""
    ticks, loop = [time.perf_counter()], QEventLoop()

    def tick():
        ticks.append(time.perf_counter())
        if len(ticks) > began + 50 and not any(task.busy for task in tasks):
            loop.quit()

    timer, tasks = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer), window.document.tasks
    timer.timeout.connect(tick)
    timer.start()
    for step in steps:
        began = len(ticks)
        step()
        loop.exec()
    timer.stop()
    return write_seconds(max(later - earlier for earlier, later in pairwise(ticks)))


def measure(window, run, folder):
    pause, page, table = partial(longest_pause, window), window.report_page, window.results.table
    pause(partial(window.document.open, run), partial(window.show_page, window.pipette_page))
    window.files.questions.file_to_write = lambda title, kind, name: Path(folder, name)
    yield pause(partial(window.show_page, page))
    yield pause(window.results.estimator.restart)
    yield pause(
        *(partial(table.sortByColumn, by, Qt.SortOrder.AscendingOrder) for by in (SAMPLE, WELL, CALL))
    )
    yield pause(*(partial(table.selectRow, row) for row in (0, len(run.samples) - 1)))
    yield pause(*(partial(QTest.keyClicks, page.fields.operator, letter) for letter in "abc"))
    saving, seconds = timed(partial(pause, page.save))
    yield from (saving, write_seconds(seconds))


def main():
    application()
    window = open_window()
    QTest.qWaitForWindowExposed(window)
    print_header(
        "Run", "Opening the step", "New calls", "Sorting", "Picking", "Typing", "Saving", "The PDF takes"
    )
    with TemporaryDirectory() as folder:
        for title, make in {
            "384 by rates": partial(screened, 384),
            "10,000 by bounds": lambda: assayed(designed(10_000, (3, 2, 1)), [5, 4_000], [77], wrong=[11]),
            "10,000 by rates": partial(screened, 10_000),
            "100,000 by rates": partial(screened, 100_000),
        }.items():
            print_row(title, *measure(window, make(), folder))
    window.shut_down()


if __name__ == "__main__":
    main()
