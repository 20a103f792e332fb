"""Redraws the pictures of the window in the docs and in the guide. Needs a screen; xvfb-run will do."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage

from gti_app.bench.answers.retest import with_next_round
from gti_app.bench.planning.practice import simulated
from gti_app.bench.planning.request import Request
from gti_app.bench.run.run import Planted, Run
from gti_app.bench.run.targets import Target
from gti_app.model import Progress
from gti_app.ui.files.profile import Profile
from gti_app.ui.shell.application import application, open_window
from gti_app.ui.shell.main_window import MainWindow
from gti_app.ui.shell.self_test import settle
from gti_app.ui.state.selection import Picked

ROOT = Path(__file__).parent.parent
DOCS, GUIDE = ROOT / "docs" / "images", ROOT / "resources" / "guide"
GUIDE_WIDTH = 720


def picture(window: MainWindow, *commands: str) -> QImage:
    for command in commands:
        action = window.commands[command]
        if not (action.isVisible() and action.isEnabled()):
            raise SystemExit(f"the window does not offer {command!r} here, so no user would see this picture")
        action.trigger()
    settle(window)
    return window.grab().toImage()


def save(image: QImage, name: str, for_the_guide: bool = False) -> None:
    image.save(str(DOCS / name))
    if for_the_guide:
        image.scaledToWidth(GUIDE_WIDTH, Qt.TransformationMode.SmoothTransformation).save(str(GUIDE / name))


def panel_like(run: Run) -> Run:
    targets = tuple(map(Target, ("FluA", "FluB", "RSV", "CoV"), (0.01, 0.005, 0.003, 0.002)))
    planned = Request(replace(run.assay, targets=targets), len(run.samples)).planned(Progress())
    first_round = simulated(planned, Planted(frozenset({76, 141, 198, 300}), frozenset({205})))
    return with_next_round(first_round, first_round.call())


if __name__ == "__main__":
    application()
    window = open_window(Profile.throwaway())
    window.resize(1366, 768)
    window.document.selection.pick(Picked.SAMPLE, [71])
    save(picture(window, "light"), "plan.png", for_the_guide=True)
    save(picture(window, "choose"), "choose.png")
    window.next_step.take()
    save(picture(window), "pipette.png", for_the_guide=True)
    picture(window, "screening", "read")
    window.document.selection.pick(Picked.SAMPLE, [71])
    save(picture(window), "read.png", for_the_guide=True)
    window.next_step.take()
    picture(window)
    window.document.selection.pick(Picked.SAMPLE, [71])
    save(picture(window, "plan"), "window.png")
    save(picture(window, "report"), "report.png")
    picture(window, "screening")
    window.document.edit("panel", panel_like(window.document.run))
    save(picture(window, "read"), "panel.png")
    save(picture(window, "compound-screen", "read"), "compound-screen.png")
    save(picture(window, "too-many-positives", "read", "dark"), "past-the-bounds.png")
    save(picture(window, "light", "donors/donor-1", "read"), "donor.png")
    picture(window, "subjects")
    window.history.resize(1366, 500)
    settle(window)
    save(window.history.grab().toImage(), "subjects.png")
    window.history.hide()
    picture(window, "walk")
    window.paper.walk_page.view.steps.setCurrentIndex(2)
    settle(window)
    save(window.paper.grab().toImage(), "walk.png")
    window.shut_down()
