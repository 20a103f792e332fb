"""Redraws the pictures of the window in docs/images/. Needs a screen; xvfb-run will do."""

from pathlib import Path

from gti_app.ui._application import application, open_window
from gti_app.ui._main_window import MainWindow
from gti_app.ui._selection import Kind
from gti_app.ui._self_test import settle

IMAGES = Path(__file__).parent.parent / "docs" / "images"


def shoot(window: MainWindow, name: str, *commands: str) -> None:
    for command in commands:
        window.commands[command].trigger()
    settle(window)
    settle(window)  # once more, for the layout to follow the answer
    window.grab().save(str(IMAGES / f"{name}.png"))


if __name__ == "__main__":
    application()
    window = open_window()
    window.resize(1366, 768)
    window.commands["inhibitor-and-wrong-well"].trigger()
    window.document.selection.pick(Kind.SAMPLE, [71])
    shoot(window, "window", "light")
    shoot(window, "read", "too-many-positives", "read", "dark")
    window.close()
