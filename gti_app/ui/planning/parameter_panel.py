"""The assay, the way to plan, the samples and the parameters, with what they cost right under them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from gti_app._limits import MAX_NEIGHBOURS, MAX_SAMPLES
from gti_app.bench.planning.arrangement import on_plate
from gti_app.bench.planning.assay_words import summary_of
from gti_app.bench.planning.neighbours import suggest_neighbours
from gti_app.bench.planning.request import Request
from gti_app.bench.run.plates import SHAPES
from gti_app.bench.words import counted
from gti_app.model.calls import BasisName
from gti_app.ui.files.commands import FileCommands
from gti_app.ui.planning._assay_picker import AssayPicker
from gti_app.ui.planning._bounds_fields import BoundsFields
from gti_app.ui.planning._cost_box import CostBox
from gti_app.ui.planning._rates_fields import RatesFields
from gti_app.ui.planning._risks_dialog import RisksDialog
from gti_app.ui.planning._signal_fields import SignalFields
from gti_app.ui.planning._targets_dialog import TargetsDialog
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.buttons import Segment
from gti_app.ui.widgets.forms import choice, show_value, spin_box
from gti_app.ui.widgets.parts import STRETCH, Notice, button, column, holding, label, row

_WAYS = {
    BasisName.RATES: ("By rates", "The cheapest plan for the rates that you expect, in one to three rounds"),
    BasisName.BOUNDS: (
        "Guarantee",
        "One round that is proved to find every positive, within bounds that you set",
    ),
}


class ParameterPanel(QWidget):
    folded = Signal(bool)

    def __init__(self, document: Document, files: FileCommands, set_up: Callable[[], object]) -> None:
        super().__init__()
        self._document = document
        self.setAccessibleName("Parameters")
        self.assay = AssayPicker(document, files.assays)
        self.ways = {basis: Segment(*_WAYS[basis]) for basis in _WAYS}
        self.import_button = button(
            "Import a sample list…", files.import_samples, "A rack scan or a table. You can also drop it here"
        )
        self._form = form = QFormLayout()
        form.setVerticalSpacing(4)
        self.samples = spin_box(form, "&Samples", 1, MAX_SAMPLES, "How many samples you want to test")
        self.by_rates = RatesFields(document, form, lambda: files.questions)
        self.by_bounds = BoundsFields(document, form, files.redesign)
        self._fields: dict[BasisName, RatesFields | BoundsFields] = {
            BasisName.RATES: self.by_rates,
            BasisName.BOUNDS: self.by_bounds,
        }
        self.signal = SignalFields(document, form)
        self.plate = choice(form, "P&late", {f"{size} wells": size for size in SHAPES})
        self.neighbours = spin_box(
            form,
            "Nei&ghbours",
            1,
            MAX_NEIGHBOURS,
            "How many samples in a row can respond together",
        )
        self.overlap = Notice()
        self.control = QCheckBox("Internal &control")
        self.control.setToolTip("The assay shows an inhibited well as x, not as negative")
        self.cost = CostBox(document, files.redesign)
        self.set_up_button = button("Robot, plates and volumes…", set_up)
        self._files = files
        self.targets_button = button("", self.ask_for_targets, "Their prevalences, channels and cut-offs")
        self.risks_button = button("Known risks…", self.ask_for_risks, "From a column of the sample list")
        ways, folds = (
            row(*self.ways.values()),
            column(*self.by_rates.folds, *self.by_bounds.folds, self.cost.details),
        )
        ways.setSpacing(2)
        folds.setSpacing(0)
        asked = column(
            holding(ways),
            self.import_button,
            self.targets_button,
            self.risks_button,
            form,
            self.overlap,
            row(self.control, self.signal.counter_screen, STRETCH),
            self.by_bounds.naming,
        )
        asked.setSpacing(5)
        self._asked, self._folds, self.summary = holding(asked), holding(folds), label()
        self.unfold_button = button("Show the parameters", self._refresh)
        self.unfold_button.setCheckable(True)
        self._is_folded = False
        folding = (self.summary, self.unfold_button, self._asked, self.cost, self._folds)
        layout = column(self.assay, *folding, self.set_up_button, STRETCH, margin=8)
        layout.setSpacing(5)
        self.setLayout(layout)

        for basis, way in self.ways.items():
            way.clicked.connect(lambda _=False, basis=basis: files.plan_by(basis))
        self.samples.valueChanged.connect(
            lambda count: document.ask_for(replace(document.request, samples=count))
        )
        self.neighbours.valueChanged.connect(self._take_neighbours)
        self.plate.currentIndexChanged.connect(self._take_plate)
        self.control.toggled.connect(lambda is_on: self._fields[document.basis.name].ask_with_control(is_on))
        document.changed.connect(self._refresh)
        self._refresh()

    def ask_for_targets(self) -> None:
        TargetsDialog(self._document, self._files.questions, self.window()).open()

    def ask_for_risks(self) -> None:
        RisksDialog(self._document, self.window()).open()

    def _take_plate(self) -> None:
        request = self._document.request
        self._document.ask_for(replace(request, assay=on_plate(request.assay, self.plate.currentData())))

    def _take_neighbours(self, count: int) -> None:
        self._document.ask_for(self._document.request.with_settings(neighbours=count))

    def _show_neighbours(self, request: Request) -> None:
        """The field is for libraries, so a count of samples or a PCR does without it."""
        assay, suggested = request.assay, suggest_neighbours(request.assay, request.samples)
        is_listed = not (isinstance(request.samples, int) or (assay.terms and assay.terms.pcr))
        is_wanted = is_listed or bool(suggested) or assay.neighbours > 1 or self.neighbours.hasFocus()
        self._form.setRowVisible(self.neighbours, is_wanted)
        show_value(self.neighbours, assay.neighbours)
        self.overlap.say(
            "These peptides overlap." if suggested else "",
            f"Expect {suggested} neighbours",
            partial(self._take_neighbours, suggested or 1),
            problem=False,
        )

    def _refresh(self) -> None:
        document, request, is_locked = self._document, self._document.request, self._document.keeps_pools
        shown = self._fields[document.basis.name]
        self.ways[document.basis.name].setChecked(True)
        for fields in self._fields.values():
            for field in fields.rows:
                self._form.setRowVisible(field, fields is shown)
            for part in fields.parts:
                part.setVisible(fields is shown)
        show_value(self.samples, request.sample_count)
        show_value(self.plate, request.assay.plate)
        self._show_neighbours(request)
        with QSignalBlocker(self.control):
            self.control.setChecked(request.assay.internal_control)
        assay = request.assay
        self.control.setVisible(not assay.is_signal or (assay.internal_control and not assay.counter_screen))
        self.signal.show_assay(assay, is_locked)
        shown.show_request(request, is_locked)
        self.samples.setEnabled(not is_locked and isinstance(request.samples, int))
        self.plate.setEnabled(not is_locked)
        targets = request.assay.targets
        self.targets_button.setText(f"{counted(len(targets), 'target')}…")
        self.targets_button.setVisible(bool(targets))
        has_columns = not isinstance(request.samples, int) and bool(request.samples.columns)
        self.risks_button.setVisible(has_columns and not is_locked and len(targets) < 2)
        self.import_button.setEnabled(not document.is_practice)
        self.set_up_button.setEnabled(not document.awaits_design)
        self._fold()

    def _fold(self) -> None:
        """Not before an imported design has been given its bounds or rates."""
        document, run, toggle = self._document, self._document.run, self.unfold_button
        can_fold = document.is_locked and not document.awaits_new_pools
        can_fold &= run.has_results or run.has_bench_work or not run.plan.is_imported
        toggle.setChecked(can_fold and toggle.isChecked())
        is_folded = can_fold and not toggle.isChecked()
        toggle.setVisible(can_fold)
        toggle.setText("Show the parameters" if is_folded else "Hide the parameters")
        self.summary.setText(summary_of(run) if is_folded else "")
        self.summary.setVisible(is_folded)
        if is_folded != self._is_folded:
            self._is_folded = is_folded
            for part in (self._asked, self._folds):
                part.setHidden(is_folded)
            self.cost.fold(is_folded)
            self.folded.emit(is_folded)
