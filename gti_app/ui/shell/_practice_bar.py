"""The banner of a simulated run, with the tools for planting samples."""

import random
from functools import partial

from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QWidget

from gti_app.bench.planning.practice import describe_planted, plant, random_plate
from gti_app.model import Call
from gti_app.ui.state.document import Document
from gti_app.ui.state.selection import Picked
from gti_app.ui.widgets.parts import STRETCH, button, column, label, row, tint
from gti_app.ui.widgets.theme import colours

_ROLES = {Call.POSITIVE: "Plant positive", Call.INHIBITOR: "Plant inhibitor", Call.NEGATIVE: "Remove"}
_HINT = "Pick a sample to plant it. Change a well under Read to make it wrong."


class PracticeBar(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.planted = label()
        self.plant_buttons = {
            role: button(text, partial(self._plant, role), _HINT) for role, text in _ROLES.items()
        }
        self.random_button = button("Random plate", self._randomise, "As much trouble as the bounds allow")
        self.leave_button = button("Leave practice", document.leave_practice, "Back to your own run")
        title = row(label("Simulated, not real data.", bold=True, wrap=False))
        title.addWidget(self.planted, 1)
        tools = row(*self.plant_buttons.values(), self.random_button, STRETCH, self.leave_button)
        self.setLayout(column(title, tools, margin=6))
        document.changed.connect(self._refresh)
        document.selection.picked_changed.connect(self._enable_tools)
        self._refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        tint(self, colours().information)

    def _refresh(self) -> None:
        run = self._document.run
        if run.planted is None:
            self.hide()
            return
        self.planted.setText(describe_planted(run) or _HINT)
        self._enable_tools()
        self.show()

    def _enable_tools(self) -> None:
        ready = not self._document.awaits_design
        self.random_button.setEnabled(ready)
        for tool in self.plant_buttons.values():
            tool.setEnabled(ready and bool(self._document.selection.picked.of(Picked.SAMPLE)))

    def _plant(self, role: Call) -> None:
        samples = self._document.selection.picked.of(Picked.SAMPLE)
        self._document.edit("planting", plant(self._document.run, samples, role))

    def _randomise(self) -> None:
        self._document.edit("random plate", random_plate(self._document.run, random.Random()))
