"""Redraws the manual's pictures of the history from made-up runs: python -m tests.ui.history.pictures"""

import os
from math import log2
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from gti_app.files.assays.assay_file import save_assay
from gti_app.ui.files.profile import Profile
from gti_app.ui.shell.application import application, open_window
from gti_app.ui.shell.self_test import settle
from tests.histories import fill_folder, plan_of

IMAGES = Path(__file__).resolve().parents[3] / "docs" / "images"


def pairs_table():
    rng, lines = Random(2), ["sample,alone,1:4,1:8,1:16"]
    for number in range(24):
        cts = [35.3 - number**1.5 / 7 + log2(size) + rng.gauss(0, 0.4) for size in (1, 4, 8, 16)]
        lines.append(",".join([f"P{number}", *(f"{ct:.2f}" if ct < 39 else "Undetermined" for ct in cts)]))
    return "\n".join(lines)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        os.chdir(folder)
        plan = plan_of(384)
        fill_folder(Path("Runs"), plan, [0.005 + 0.001 * max(0, day - 15) for day in range(40)], late_from=35)
        Path("pairs.csv").write_text(pairs_table())
        save_assay(plan.assay, Path("flu.gti-assay"))
        application()
        window = open_window(Profile.throwaway())
        window.profile.settings.setValue("history", "Runs")
        window.files.assays.open(Path("flu.gti-assay"))
        for command in ("light", "history"):
            window.commands[command].trigger()
        settle(window)
        window.history.grab().save(str(IMAGES / "history.png"))
        window.files.questions.file_to_open = lambda *_: Path("pairs.csv")
        window.commands["validate"].trigger()
        window.history.validation.open_button.click()
        settle(window)
        window.history.grab().save(str(IMAGES / "validation.png"))
        window.shut_down()
        os.chdir(IMAGES)
