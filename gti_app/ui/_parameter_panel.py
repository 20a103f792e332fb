"""The parameters, with what the design costs right under them."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QWidget

from gti_app._limits import MAX_BOUND, MAX_SAMPLES
from gti_app.bench._cost import Cost, describe_guarantee
from gti_app.bench._plates import SHAPES
from gti_app.bench._request import Request
from gti_app.bench._words import capitalised
from gti_app.model import Bounds
from gti_app.model._construction import INDIVIDUAL
from gti_app.ui._document import Document
from gti_app.ui._forms import spin_box
from gti_app.ui._widgets import STRETCH, Notice, ProgressStrip, button, column, holding, label, row


class ParameterPanel(QWidget):
    def __init__(self, document: Document, redesign: Callable[[Request], object]) -> None:
        super().__init__()
        self._document, self._redesign = document, redesign
        form = QFormLayout()
        self.samples = spin_box(form, "&Samples", 1, MAX_SAMPLES, "How many samples you want to test")
        self.positives = spin_box(form, "&Positives ≤", 0, MAX_BOUND, "The most positive samples you expect")
        self.inhibitors = spin_box(
            form, "&Inhibitors ≤", 0, MAX_BOUND, "The most samples that silence every pool they are in"
        )
        self.errors = spin_box(form, "&Wrong wells ≤", 0, MAX_BOUND, "The most wells that may read wrong")
        self.plate = QComboBox()
        for size in SHAPES:
            self.plate.addItem(f"{size} wells", size)
        form.addRow("P&late", self.plate)
        self.control = QCheckBox("Internal &control")
        self.control.setToolTip("The assay shows an inhibited well as x, not as negative")
        form.addRow(row(self.control, STRETCH))

        self.problem, self.lock, self.no_saving, self.guarantee = Notice(), Notice(), Notice(), Notice()
        self.progress = ProgressStrip(document.designing, document.drop_request)
        self.wells = label(scale=1.5, bold=True)
        self.figures = label()
        self._details = label(faint=True)
        self._details.hide()
        toggle = button("Technical details", lambda: self._details.setVisible(self._details.isHidden()))
        toggle.setCheckable(True)
        self._cost = holding(column(self.figures, self.no_saving, self.guarantee, toggle, self._details))
        title = label("Parameters", bold=True)
        parts = (title, form, self.problem, self.lock, self.wells, self.progress, self._cost, STRETCH)
        self.setLayout(column(*parts, margin=10))

        for box in (self.samples, self.positives, self.inhibitors, self.errors):
            box.valueChanged.connect(self._ask)
        self.plate.currentIndexChanged.connect(self._ask)
        self.control.toggled.connect(self._ask)
        document.changed.connect(self._refresh)
        document.guarantee_checked.connect(self._show_guarantee)
        self._refresh()

    def _ask(self) -> None:
        samples = self._document.request.samples
        self._document.ask_for(
            Request(
                self.samples.value() if isinstance(samples, int) else samples,
                Bounds(self.positives.value(), self.inhibitors.value(), self.errors.value()),
                self.control.isChecked(),
                SHAPES[self.plate.currentData()],
            )
        )

    def _refresh(self) -> None:
        document, request = self._document, self._document.request
        self._show_request(request)
        self.samples.setEnabled(not document.is_locked and isinstance(request.samples, int))
        self.plate.setEnabled(not document.is_locked)
        way_out = "Go back" if document.awaits_design else ""
        self.problem.say(capitalised(document.request_problem), way_out, document.drop_request)
        self.lock.say(
            "The pools are locked. New bounds change only how results are read."
            if document.is_locked and not document.awaits_design
            else "",
            "Design new pools…",
            lambda: self._redesign(request),
            problem=False,
        )
        self._cost.setVisible(not document.awaits_design)
        if document.awaits_design:
            self.wells.setText("No design" if document.request_problem else "Designing…")
        else:
            self._show_cost(Cost.of(document.run))

    def _show_request(self, request: Request) -> None:
        bounds = request.bounds
        values = (request.sample_count, bounds.positives, bounds.inhibitors, bounds.errors)
        for box, value in zip(
            (self.samples, self.positives, self.inhibitors, self.errors), values, strict=True
        ):
            if box.value() != value:  # setting it anyway would disturb someone typing
                with QSignalBlocker(box):
                    box.setValue(value)
        with QSignalBlocker(self.plate), QSignalBlocker(self.control):
            self.plate.setCurrentIndex(self.plate.findData(request.plate.size))
            self.control.setChecked(request.internal_control)

    def _show_cost(self, cost: Cost) -> None:
        self.wells.setText(cost.headline)
        self.figures.setText("\n".join([*[cost.saving] * cost.saves_wells, cost.dilution, cost.pipetting]))
        offer = "Test each sample once" if cost.wells > cost.samples or cost.largest_pool > 1 else ""
        self.no_saving.say("" if cost.saves_wells else cost.saving, offer, self._test_individually)
        self._details.setText(self._document.run.details)
        self._show_guarantee()

    def _show_guarantee(self) -> None:
        guaranteed = self._document.guaranteed
        if guaranteed is None:
            self.guarantee.say("Checking the guarantee…", problem=False)
        else:
            self.guarantee.say(describe_guarantee(self._document.run, guaranteed), problem=not guaranteed)

    def _test_individually(self) -> None:
        request = self._document.request
        self._redesign(replace(request, bounds=replace(request.bounds, errors=0), scheme=INDIVIDUAL))
