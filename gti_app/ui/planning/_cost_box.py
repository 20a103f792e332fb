"""What the design costs and promises, or why there is none."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QFormLayout, QWidget

from gti_app.bench.planning.cost import Glance
from gti_app.bench.planning.request import Request
from gti_app.bench.words import capitalised
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.forms import Fold
from gti_app.ui.widgets.parts import STRETCH, Notice, ProgressStrip, button, column, holding, label, show_text


class CostBox(QWidget):
    def __init__(self, document: Document, redesign: Callable[[Request], object]) -> None:
        super().__init__()
        self._document, self._redesign = document, redesign
        self.problem, self.lock, self.advice, self.guarantee = Notice(), Notice(), Notice(), Notice()
        self.nearest_button = button("Use the nearest possible", self._use_nearest)
        self.progress = ProgressStrip(document.designing, document.drop_request)
        self.wells, self.figures, self.risk = label(scale=1.45, bold=True), label(), label()
        self.details, self._details = Fold("Technical details"), label(faint=True)  # the panel places it
        self.details.form.addRow(self._details)
        self._plan_figures = QFormLayout()
        self._plan_figures.setVerticalSpacing(2)
        self._wording, self._worded_for = Task(document), tuple[object, ...]()
        self._lock_row, self._remarks = holding(column(self.lock)), holding(column(self.risk, self.advice))
        self._promise = holding(column(self._plan_figures, self.guarantee, self._remarks))
        refusal = (self.problem, self.nearest_button)
        self.setLayout(
            column(*refusal, self.wells, self.figures, self.progress, self._promise, self._lock_row, STRETCH)
        )

        document.changed.connect(self._refresh)
        document.priced.connect(self._refresh)
        document.guarantee_checked.connect(self._show_guarantee)
        self._refresh()

    def fold(self, is_folded: bool) -> None:
        """Leaves out what only serves a change of the parameters."""
        for part in (self._lock_row, self._remarks):
            part.setHidden(is_folded)

    def _refresh(self) -> None:
        document, waiting = self._document, self._document.awaits_design
        if waiting and not self.minimumHeight():
            self.setMinimumHeight(self.height())  # or the fields below would jump from under the mouse
        self.problem.say(
            capitalised(document.request_problem), "Go back" if waiting else "Close", document.drop_request
        )
        self.nearest_button.setVisible(waiting and document.nearest_request is not None)
        self.lock.say(
            (
                f"The pools are {'locked' if document.is_locked else 'made by hand'}. "
                f"New {document.basis.name} change only how results are read."
                if document.keeps_pools and not waiting
                else ""
            ),
            "Design new pools…",
            lambda: self._redesign(document.request),
            problem=False,
        )
        run, rates = document.run, document.terms.rates
        wanted = (
            ()
            if waiting
            else (id(run.design), id(run.pools), run.plan, document.request, run.pipetting, rates)
        )
        if waiting:
            self._wording.cancel()
            self._promise.hide()
            self._say(self._awaited_words())
        elif wanted != self._worded_for:
            self._wording.start(partial(run.basis.glance, run, rates), self._take_words, self.problem.say)
        self._worded_for = wanted
        self._show_guarantee()

    def _awaited_words(self) -> Glance:
        document = self._document
        if document.request_problem:
            return Glance(f"No {document.basis.product}")
        return document.foreseen or Glance(document.basis.while_planning)

    def _take_words(self, words: Glance) -> None:
        self._say(words)
        while self._plan_figures.rowCount():
            self._plan_figures.removeRow(0)
        for figure in words.figures:
            title, value = label(figure.title, faint=True, wrap=False), label(figure.value, wrap=False)
            value.setToolTip(figure.meaning)
            self._plan_figures.addRow(title, value)
        text, offer, other = words.tip
        self.advice.say(text, offer, partial(self._redesign, other) if other else None)
        self._promise.show()
        self.setMinimumHeight(0)

    def _say(self, words: Glance) -> None:
        self.wells.setText(words.headline)
        show_text(self.figures, words.lines)
        show_text(self.risk, words.risk)
        self._details.setText(words.details)

    def _show_guarantee(self) -> None:
        self.guarantee.say(self._document.promise, problem=self._document.guaranteed is False)

    def _use_nearest(self) -> None:
        if self._document.nearest_request:
            self._document.redesign(self._document.nearest_request)
