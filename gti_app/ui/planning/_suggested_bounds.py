"""Turns the shares that the user expects into bounds and batches."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QSpinBox, QWidget

from gti_app._limits import MAX_SAMPLES
from gti_app.bench.planning import suggested_bounds
from gti_app.bench.planning.suggested_bounds import Advice
from gti_app.bench.words import capitalised
from gti_app.model import Progress, Rates
from gti_app.model.designs.suggested_bounds import USUAL_RISK, Suggestion, Tolerance
from gti_app.model.need import Need
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.figures_table import FiguresTable
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.forms import PercentBox
from gti_app.ui.widgets.parts import STRETCH, Notice, ProgressStrip, button, column, label, row, show_text

_FIRST_RATES = Rates(0.005, 0, 0)


class BoundsHelp(QDialog):
    chosen = Signal(object)  # the Need of one batch

    def __init__(
        self, parent: QWidget | None, need: Need, wells: int | None = None, rates: Rates = _FIRST_RATES
    ) -> None:
        """`wells` are those of the design in place, which may be imported or older."""
        super().__init__(parent)
        self.setWindowTitle("Help with the bounds")
        self._need, self._wells = need, wells
        self.task = Task(self)
        self.advice: Advice | None = None

        self.samples = QSpinBox(minimum=1, maximum=MAX_SAMPLES, value=need.samples)
        self.prevalence = PercentBox(rates.prevalence)
        self.inhibitor_rate, self.error_rate = PercentBox(rates.inhibitor_rate), PercentBox(rates.error_rate)
        self.risk = PercentBox(USUAL_RISK)
        self.risk.setRange(0.01, 50)
        self.risk.setSingleStep(1)
        self.scope = QComboBox()
        self.scope.addItems(["the whole study", "each batch"])
        expected, study = QFormLayout(), QFormLayout()
        expected.addRow("Samples that are &positive", self.prevalence)
        expected.addRow("Samples that &inhibit", self.inhibitor_rate)
        expected.addRow("Wells that read &wrong", self.error_rate)
        study.addRow("&Samples in the study", self.samples)
        study.addRow("Acceptable &risk", self.risk)
        study.addRow("That risk is &for", self.scope)
        questions = row(
            column(label("What you expect", bold=True), expected),
            column(label("Your study", bold=True), study),
        )
        questions.setSpacing(10)

        self.current, self.verdict, self.picked = label(), label(bold=True), label()
        self.problem = Notice(wide=True)
        tips = {name: capitalised(meaning) for name, meaning in suggested_bounds.MEANINGS.items()}
        self.table = FiguresTable("Ways to split the study", suggested_bounds.COLUMNS, tips)
        self.table.setMinimumHeight(self.table.height_for(4))
        self.progress = ProgressStrip(self.task, self._stop)
        self.use = button("&Use these bounds", self._choose, "Sets the samples and the bounds of one batch")
        close = button("Close", self.reject)
        for each in (self.use, close, self.problem.button, self.progress.cancel_button):
            each.setAutoDefault(False)  # Enter after typing a share must not close the dialog
        layout = column(
            *(questions, self.current, self.problem, self.verdict, self.table, self.picked),
            *(label(suggested_bounds.ASSUMPTION, faint=True), self.progress, row(STRETCH, self.use, close)),
            margin=12,
        )
        layout.setSpacing(10)
        layout.setStretchFactor(self.table, 1)
        self.setLayout(layout)
        fit_to_screen(self, QSize(760, 540))

        for box in (self.samples, self.prevalence, self.inhibitor_rate, self.error_rate, self.risk):
            box.valueChanged.connect(self._ask)
        self.scope.currentIndexChanged.connect(self._ask)
        self.table.selectionModel().selectionChanged.connect(self._show_pick)
        self.table.doubleClicked.connect(self._choose)

    @property
    def shares(self) -> dict[str, float]:
        """By their names in `Rates`."""
        return {name: getattr(self, name).share for name in ("prevalence", "inhibitor_rate", "error_rate")}

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self.advice is None:
            self._ask()

    def hideEvent(self, event: QHideEvent) -> None:
        self.task.shut_down()  # the dialog may be deleted next, and the worker must not outlive it

    def _ask(self) -> None:
        self._show(None)
        work = partial(
            _consult,
            self._need,
            self._wells,
            self.samples.value(),
            list(self.shares.values()),
            Tolerance(self.risk.share, whole_study=self.scope.currentIndex() == 0),
        )
        self.task.start(work, lambda answer: self._show(*answer), self._refuse)

    def _show(self, advice: Advice | None, current: str = "") -> None:
        self.advice = advice
        self.problem.say("")
        self.current.setText(current and f"Now set: {current}")
        self.verdict.setText(advice.verdict if advice else "")
        self.table.show_rows([advice.cells(suggestion) for suggestion in advice.plans] if advice else [])
        if advice and advice.best:
            self.table.selectRow(advice.plans.index(advice.best))
        self._show_pick()

    def _refuse(self, problem: str) -> None:
        self.problem.say(capitalised(problem))

    def _stop(self) -> None:
        self.task.cancel()
        self.problem.say("The search was stopped.", "Start again", self._ask)

    def _pick(self) -> Suggestion | None:
        rows = self.table.selectionModel().selectedRows()
        return self.advice.plans[rows[0].row()] if self.advice and rows else None

    def _show_pick(self) -> None:
        suggestion = self._pick()
        self.use.setEnabled(suggestion is not None)
        show_text(
            self.picked, f"Selected: {suggested_bounds.describe_risk(suggestion)}" if suggestion else ""
        )

    def _choose(self) -> None:
        if suggestion := self._pick():
            self.accept()
            self.chosen.emit(suggestion.need)


def _consult(
    need: Need, wells: int | None, samples: int, shares: list[float], tolerance: Tolerance, progress: Progress
) -> tuple[Advice, str]:
    rates = Rates(*shares)
    advice = suggested_bounds.advise(replace(need, samples=samples), rates, tolerance, progress)
    return advice, suggested_bounds.describe_current(need, wells, rates, progress)
