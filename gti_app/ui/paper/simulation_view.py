"""Plants samples among any number, and decodes them with a scheme of the paper's or another."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from gti_app._errors import InputError
from gti_app._limits import MAX_BOUND
from gti_app._scheme_names import SCHEME_NAMES
from gti_app.bench.paper.big_numbers import parse_number
from gti_app.bench.paper.simulation import MAX_TRIALS, Simulation, Tally, conduct, parse_planting
from gti_app.bench.paper.terms import about, letters_of, with_origin
from gti_app.bench.words import capitalised
from gti_app.model import Bounds
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.forms import choice, select, spin_box
from gti_app.ui.widgets.parts import STRETCH, Notice, ProgressStrip, button, column, holding, label, row

_INVITATION = "Choose a scheme and a size, then press “Plant and decode”."
_HOW_TO_PLANT = "Type indices from 0, such as 0 17 2^32-1, or “5 at random”, or “none”."


class SchemeSimulationView(QWidget):
    """It has a button, unlike the other views, because one trial can take gigabytes."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.task = Task(document)
        form = QFormLayout()
        self.scheme = choice(form, "Scheme", {with_origin(name): name for name in SCHEME_NAMES})
        select(self.scheme, "signature-full")
        self.samples = QLineEdit("2^32")
        form.addRow("Samples", self.samples)
        self.bounds = [
            spin_box(form, title, least, MAX_BOUND)
            for title, least in (("Positives ≤", 1), ("Inhibitors ≤", 0), ("Wrong tests ≤", 0))
        ]
        for box, value in zip(self.bounds, (4, 2, 1), strict=True):
            box.setValue(value)
        form.addRow(label("Plant", bold=True))
        self.plantings = {title: QLineEdit() for title in ("positives", "inhibitors", "wrong tests")}
        for title, field in self.plantings.items():
            form.addRow(capitalised(title), field)
        form.addRow(label(_HOW_TO_PLANT, faint=True))
        self.trials = spin_box(form, "Trials", 1, MAX_TRIALS, "More trials give a success rate")
        self.seed = spin_box(form, "Seed", 0, 9999, "The same seed plants the same samples")
        self.start_button = button("Plant and decode", self._start)
        controls = holding(column(form, self.start_button, ProgressStrip(self.task, self._forget), STRETCH))
        controls.setFixedWidth(controls.sizeHint().width() + 40)

        self.headline, self._size = label(scale=1.4, bold=True), label(faint=True)
        self.notice, self._lists = Notice(wide=True), QFormLayout()
        self._lists.setVerticalSpacing(12)
        self._terms = QFormLayout()
        self._terms.setContentsMargins(0, 24, 0, 0)
        answer = column(self.headline, self._size, self.notice, self._lists, self._terms, STRETCH, margin=12)
        answer.setSpacing(14)
        self.setLayout(row(controls, answer, margin=10))

        self.scheme.currentIndexChanged.connect(self._forget)
        for box in (*self.bounds, self.trials, self.seed):
            box.valueChanged.connect(self._forget)
        for field in (self.samples, *self.plantings.values()):
            field.textChanged.connect(self._forget)
            field.returnPressed.connect(self._start)
        self._start()  # the fields hold a worked example

    def _forget(self) -> None:
        self.task.cancel()
        self.headline.clear()
        self._size.setText(_INVITATION)
        self.notice.say("")
        for form in (self._lists, self._terms):
            while form.rowCount():
                form.removeRow(0)
        self._terms.addRow(label(about(self.scheme.currentData())))
        for letter, meaning in letters_of(self.scheme.currentData()).items():
            self._terms.addRow(label(letter, bold=True, wrap=False), label(meaning))
        for box, field in zip(self.bounds, self.plantings.values(), strict=True):
            field.setPlaceholderText(f"{box.value()} at random" if box.value() else "none")

    def _start(self) -> None:
        self._forget()
        try:
            positives, inhibitors, wrong = (
                parse_planting(field.text(), f"planted {title}") for title, field in self.plantings.items()
            )
            samples = parse_number(self.samples.text(), "samples")
        except InputError as error:
            self._refuse(str(error))
            return
        bounds = Bounds(*(box.value() for box in self.bounds))
        plantings = (positives, inhibitors, wrong)
        simulation = Simulation(
            self.scheme.currentData(), samples, bounds, *plantings, self.trials.value(), self.seed.value()
        )
        self._size.clear()
        self.task.start(partial(conduct, simulation), self._show, self._refuse)

    def _refuse(self, problem: str) -> None:
        self._size.clear()
        self.notice.say(f"Not run: {problem}.")

    def _show(self, tally: Tally) -> None:
        self.headline.setText(tally.headline)
        self._size.setText(tally.size)
        self.notice.say(" ".join(tally.notes), problem=not tally.shown.found.explained)
        for title, numbers in tally.lists.items():
            listed = label(numbers.replace(" ", "   "))
            listed.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            self._lists.addRow(label(title, bold=True, wrap=False), listed)
