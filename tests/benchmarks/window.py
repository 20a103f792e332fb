"""python -m tests.benchmarks.window (needs a screen; xvfb-run will do)"""

import random
import subprocess
import sys
import time
from itertools import pairwise
from statistics import median

from tests.benchmarks.measuring import duration, in_a_fresh_process, print_header, print_row, timed

LAUNCH = """
import os
from gti_app.cli._main import main
from gti_app.ui._plate_canvas import PlateCanvas
paint = PlateCanvas.paintEvent
PlateCanvas.paintEvent = lambda self, event: (paint(self, event), os._exit(0))
main([])
"""


def process_time(*arguments):
    def start():
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)

    return median(timed(start)[1] for _ in range(7))


def longest_pauses(samples, bounds, plate):
    """The longest gap between ticks of a 1 ms timer, while designing and while a plate is typed in."""
    from PySide6.QtCore import QEventLoop, Qt, QTimer
    from PySide6.QtTest import QTest

    from gti_app.bench._practice import random_plate
    from gti_app.ui._application import application, open_window
    from gti_app.ui._self_test import settle

    application()
    window = open_window()
    QTest.qWaitForWindowExposed(window)
    settle(window)
    ticks = []
    timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()

    def longest_pause(steps):
        ticks[:] = [time.perf_counter()]
        for step in steps:
            step()
            loop = QEventLoop()
            QTimer.singleShot(60, loop.quit)
            loop.exec()
        settle(window)
        return duration(max(later - earlier for earlier, later in pairwise(ticks)))

    panel = window.parameters
    boxes = zip(
        (panel.samples, panel.positives, panel.inhibitors, panel.errors), (samples, *bounds), strict=True
    )
    designing = longest_pause(
        [
            lambda: panel.plate.setCurrentIndex(panel.plate.findData(plate)),
            *(lambda box=box, value=value: box.setValue(value) for box, value in boxes),
        ]
    )
    keys = random_plate(window.document.run, random.Random(0)).results
    window.show_page(window.read_page)
    typing = longest_pause(lambda key=key: QTest.keyClicks(window.read_page.grid, str(key)) for key in keys)
    assert window.document.run.results == keys
    window.document.shut_down()
    return designing, typing


if __name__ == "__main__":
    numpy = process_time("-c", "import numpy")
    print_header("Start", "Median of 7", "Target")
    print_row("`gti` to the first painted plate", duration(process_time("-c", LAUNCH)), "2 s")
    print_row("`gti --help`", duration(process_time("-m", "gti_app", "--help")), f"3 × {duration(numpy)}")
    print_header("n, d, h, e", "Plate", "Longest pause, designing", "Longest pause, typing", "Target")
    for samples, bounds, plate in [(384, (2, 1, 1), 384), (1536, (3, 1, 1), 1536), (10_000, (3, 2, 1), 96)]:
        pauses = in_a_fresh_process(longest_pauses, samples, bounds, plate)
        print_row(", ".join(map(str, (samples, *bounds))), plate, *pauses, "100 ms")
