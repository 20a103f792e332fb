"""python -m tests.benchmarks.editing (needs a screen). Each figure is the longest CPU time of its edits."""

import random
from time import process_time

from gti_app.bench.bases.changes import within
from gti_app.bench.editing.edits import members_at
from gti_app.bench.paper.big_numbers import write_seconds
from gti_app.model import Bounds
from tests.benchmarks.measuring import print_header, print_row
from tests.benchmarks.window import wait, watched_window

EDITS = 6
BOUNDS = [None, Bounds(2), Bounds(2, 1), Bounds(3, 1), Bounds(2, 1, 1)]


def seconds_until(is_done):
    start = process_time()
    while not is_done():
        wait(20)
    return process_time() - start


def measure(window, luck):
    """Transfers are taken out and added in turn, each from the design as it was made."""
    document, editor = window.document, window.editor
    times, changes, unsettled = [], [0], 0

    def is_idle():
        return not any(task.busy for task in document.tasks)

    for nth in range(EDITS):
        seconds_until(is_idle)
        run, sample, step = document.run, luck.randrange(384), document.undo_group.activeStack().index()
        wells = [at for at in run.pools.places if (sample in members_at(run, at)) != nth % 2]
        start = process_time()
        editor.toggle([sample], luck.choice(wells))
        window.repaint()
        paint = process_time() - start
        verdict = paint + seconds_until(
            lambda: document.guaranteed is not None and document.basis.is_priced(document.run)
        )
        lit, repair = verdict + seconds_until(is_idle), 0
        if editor.can_repair:
            unsettled += not editor.lookalikes
            broken = document.run
            editor.repair()
            repair = seconds_until(is_idle)
            assert document.guaranteed
            changes.append(
                sum(
                    len(members_at(broken, at) ^ members_at(document.run, at))
                    for at in document.run.pools.places
                )
            )
        times.append((paint, verdict, lit, repair))
        document.undo_group.activeStack().setIndex(step)
    return *(write_seconds(max(each)) for each in zip(*times, strict=True)), max(changes), unsettled


def main():
    window, _ = watched_window("rates")
    window.editor.switch(True)
    print_header(
        "384 samples", "Painted", "Verdict", "Lit up", "Repair", "Most changes", "Lost with nothing lit"
    )
    for bounds in BOUNDS:
        if bounds:
            window.document.redesign(within(window.document.request, bounds))
        print_row(tuple(vars(bounds).values()) if bounds else "by rates", *measure(window, random.Random(0)))
    window.shut_down()


if __name__ == "__main__":
    main()
