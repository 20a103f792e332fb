"""python -m tests.benchmarks.window (needs a screen; xvfb-run will do)"""

import random
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median

from gti_app.bench.paper.big_numbers import write_seconds
from tests.benchmarks.measuring import in_a_fresh_process, print_header, print_row, timed

LAUNCH = """
import os, sys, tempfile
os.environ["GTI_BENCH_HOME"] = os.path.join(tempfile.gettempdir(), "gti-bench-benchmark")
from gti_app.cli.main import main
def end_after_painting(event, details):
    if event == "import" and details[0] == "gti_app.ui.plates.view":
        from gti_app.ui.plates._canvas import PlateCanvas
        paint = PlateCanvas.paintEvent
        PlateCanvas.paintEvent = lambda self, event: (paint(self, event), os._exit(0))
sys.addaudithook(end_after_painting)
main([])
"""


def process_time(*arguments):
    def start():
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)

    return median(timed(start)[1] for _ in range(7))


def watched_window(basis):
    """Also gives a function that takes steps, and tells the longest gap between ticks of a 1 ms timer."""
    from PySide6.QtCore import Qt, QTimer
    from PySide6.QtTest import QTest

    from gti_app.ui.files.profile import Profile
    from gti_app.ui.shell.application import application, open_window
    from gti_app.ui.shell.self_test import settle

    application()
    profile = Profile.throwaway()
    profile.settings.setValue("basis", basis)
    window = open_window(profile)
    QTest.qWaitForWindowExposed(window)
    settle(window)
    ticks = []
    timer = QTimer(window, interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()

    def longest_pause(steps):
        ticks[:] = [time.perf_counter()]
        for step in steps:
            step()
            wait(60)
        settle(window)
        wait(60)
        return write_seconds(max(later - earlier for earlier, later in pairwise(ticks)))

    return window, longest_pause


def wait(milliseconds):
    from PySide6.QtCore import QEventLoop, QTimer

    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def look_around(window):
    """At every view on offer."""

    def look(page):
        window.show_page(page)
        wait(300)

    offered = [page for tabs in window.steps.views.values() for page in tabs.pages if tabs.offers(page)]
    return [partial(look, page) for page in (*offered, window.design_page)]


def screening(samples):
    from PySide6.QtTest import QTest

    from gti_app.ui.shell.self_test import settle
    from tests.ui.batches import true_results

    window, longest_pause = watched_window("rates")
    document, luck = window.document, random.Random(0)
    building = longest_pause(look_around(window))
    planning = longest_pause([partial(window.parameters.samples.setValue, samples)])
    drawn = luck.sample(range(samples), round(0.0137 * samples))
    truth = drawn[: round(0.005 * samples)], drawn[round(0.005 * samples) :]

    def read_the_plate():
        """All but its last wells at once, as an import does. Those are typed."""
        results = true_results(document.run, *truth)
        places = document.run.pools.places
        pools = sorted(enumerate(results, len(places) - len(results)), key=lambda pool: places[pool[0]])
        imported, typed = pools[:-40], pools[-40:]
        window.show_page(window.read_page)
        yield partial(document.enter_results, "import", dict(imported))
        grid = window.read_page.grid
        yield partial(grid.move_to, places[typed[0][0]])
        yield from (partial(QTest.keyClicks, grid, str(key)) for _, key in typed)

    typing = longest_pause(read_the_plate())
    assert window.step_bar.next_button.text() == "Make round 2"
    next_round = longest_pause([window.next_step.take])
    assert len(document.run.round_starts) == 2
    second = longest_pause(read_the_plate())
    settle(window)
    looking = longest_pause(look_around(window))
    window.shut_down()
    return building, planning, typing, next_round, second, looking


def with_files(racks, basis):
    """A lab's usual way: files come in by a drop, and go out by a button."""
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from gti_app.ui.shell.self_test import settle
    from tests.ui.batches import cycler_export, rack_scan, true_results

    window, longest_pause = watched_window(basis)
    document, folder = window.document, Path(tempfile.mkdtemp())
    window.files.questions.file_to_write = lambda title, kind, name: folder / name
    window.parameters.control.setChecked(True)
    settle(window)
    drop = window.files.take_dropped
    racking = longest_pause([partial(drop, [rack_scan(folder / "racks.csv", racks)])])

    def pipette():
        yield partial(window.show_page, window.pipette_page)
        settle(window)
        yield from [window.pipette_page.advance] * 10

    pipetting = longest_pause(pipette())
    results = true_results(document.run, [70, 140], [200])
    plate = cycler_export(folder / "plate.txt", document.run, results)

    def read():
        yield partial(drop, [plate])
        settle(window)
        if preview := QApplication.activeModalWidget():
            yield preview.import_button.click

    reading = longest_pause(read())
    assert document.run.first.readout and document.calls
    cutoff = window.read_page.readings.target.value
    moving = longest_pause([cutoff.stepDown] * 5)
    chances = (
        "" if not document.run.assay.bounds else longest_pause([window.results.estimate_box.switch.click])
    )

    def report():
        yield partial(window.show_page, window.report_page)
        yield from (partial(QTest.keyClicks, window.report_page.fields.batch, key) for key in "Batch 17")
        for save in (*window.report_page.buttons.values(), window.commands["save"]):
            settle(window)
            yield getattr(save, "click", None) or save.trigger

    reporting = longest_pause(report())
    assert len([*folder.iterdir()]) >= 6
    window.shut_down()
    return racking, pipetting, reading, moving, chances, reporting


def guarantee(samples, bounds, plate):
    from PySide6.QtTest import QTest

    from gti_app.bench.planning.practice import random_plate
    from gti_app.files.runs.recovery import RecoveryFolder

    window, longest_pause = watched_window("bounds")
    planning_pages = (window.choose_page, window.simulate_page)
    building = longest_pause(look_around(window))
    panel, delays = window.parameters, []
    boxes = zip(
        (panel.samples, panel.by_bounds.positives, panel.by_bounds.inhibitors, panel.by_bounds.errors),
        (samples, *bounds),
        strict=True,
    )

    def change(box, value):
        start = time.perf_counter()
        box.setValue(value)
        while window.document.awaits_design and not window.document.awaited_cost:
            QTest.qWait(1)
        delays.append(time.perf_counter() - start)

    panel.plate.setCurrentIndex(panel.plate.findData(plate))
    designing = longest_pause(partial(change, *pair) for pair in boxes)
    planning = longest_pause(partial(window.show_page, page) for page in planning_pages)

    written, write = [], RecoveryFolder.write
    RecoveryFolder.write = lambda folder, work: (
        write(folder, work),
        written.append((work.run, time.perf_counter())),
    )
    typed, keys = [], random_plate(window.document.run, random.Random(0)).results
    window.show_page(window.read_page)

    def press(key):
        typed.append(time.perf_counter())
        QTest.keyClicks(window.read_page.grid, str(key))

    typing = longest_pause(partial(press, key) for key in keys)
    assert window.document.run.results == keys
    while written[-1][0] is not window.document.run:
        QTest.qWait(10)
    recovery = max(
        next(at for run, at in written if run.results[pool]) - typed[pool] for pool in range(len(keys))
    )
    window.shut_down()
    return building, write_seconds(max(delays)), designing, planning, typing, write_seconds(recovery)


if __name__ == "__main__":
    numpy = process_time("-c", "import numpy")
    print_header("Start", "Median of 7", "Target")
    print_row("`gti` to the first painted plate", write_seconds(process_time("-c", LAUNCH)), "2 s")
    print_row(
        "`gti --help`", write_seconds(process_time("-m", "gti_app", "--help")), f"3 × {write_seconds(numpy)}"
    )
    print_header("Samples", "First look", "Planning", "Round 1", "Next round", "Round 2", "Every view")
    for samples in (383, 10_000):
        print_row(f"{samples:,}", *in_a_fresh_process(screening, samples))
    print_header("Samples, with files", "Racks", "Pipetting", "Import", "Cut-off", "Chances", "Report")
    for racks, basis in [(4, "rates"), (4, "bounds"), (16, "bounds")]:
        print_row(f"{96 * racks:,}, by {basis}", *in_a_fresh_process(with_files, racks, basis))
    print_header(
        "n, d, h, e",
        "Plate",
        "Pause, first look",
        "Cost shown",
        "Pause, designing",
        "Pause, simulating",
        "Pause, typing",
        "Recovery file",
    )
    for samples, bounds, plate in [(384, (2, 1, 1), 384), (1536, (3, 1, 1), 1536), (10_000, (3, 2, 1), 96)]:
        figures = in_a_fresh_process(guarantee, samples, bounds, plate)
        print_row(", ".join(map(str, (samples, *bounds))), plate, *figures)
    print_row("Target", "", "100 ms", "200 ms", *["100 ms"] * 3, "2 s")
