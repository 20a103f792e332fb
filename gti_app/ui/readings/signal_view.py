"""Signal strength: how well the likely positives account for each pool's Ct value or count."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from gti_app.bench.answers import chance_words as words
from gti_app.bench.answers.chances import Chances
from gti_app.bench.readings.strengths import Measured
from gti_app.bench.words import capitalised
from gti_app.ui.readings._signal_plot import SignalPlot
from gti_app.ui.state.document import Document
from gti_app.ui.state.estimator import Estimator
from gti_app.ui.state.selection import Picked
from gti_app.ui.widgets.figures_table import FiguresTable
from gti_app.ui.widgets.parts import STRETCH, Notice, button, column, holding, label, row

_OWN = "Alone, it would read (95% range)"
_TITLES = ("Likely positive", "Estimated chance", _OWN)
_TIPS = {_OWN: "Undiluted, if each pool holds equal parts of its samples and every cycle doubles the target"}
_MOST_ROWS_SHOWN = 6


class SignalView(QWidget):
    def __init__(self, document: Document, estimator: Estimator) -> None:
        super().__init__()
        self._document, self._estimator = document, estimator
        self._listed: list[int] = []
        self.summary, self.weak = label(), Notice(wide=True)
        self.plot = SignalPlot()
        self.plot.pool_clicked.connect(lambda pool: document.selection.pick(Picked.POOL, [pool]))
        self.table = FiguresTable("Likely positives", _TITLES, _TIPS)
        self.table.selectionModel().currentRowChanged.connect(self._pick_sample)
        layout = column(self.summary, self.weak, self.plot, self.table)
        layout.setStretchFactor(self.plot, 1)
        self._fitted = holding(layout)

        self.reason = label()
        self.reason.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.start_button = button("Fit the signal strengths", self._start)
        self._waiting = holding(
            column(STRETCH, self.reason, row(STRETCH, self.start_button, STRETCH), STRETCH)
        )
        self._pages = QStackedWidget()
        self._pages.addWidget(self._waiting)
        self._pages.addWidget(self._fitted)
        self.setLayout(column(self._pages, margin=10))
        estimator.changed.connect(self._refresh)
        document.selection.picked_changed.connect(self._mark_picked)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        """Whoever opens this view wants the fit."""
        if not event.spontaneous() and self._why_not()[1]:
            self._start()

    def _start(self) -> None:
        self._estimator.use_strength = True
        self._estimator.switch(True)

    def _refresh(self) -> None:
        chances = self._estimator.chances
        if chances and chances.fitted_pools:
            self._show(chances)
        else:
            reason, can_start = self._why_not()
            self.reason.setText(reason)
            self.start_button.setVisible(can_start)
            self._pages.setCurrentWidget(self._waiting)

    def _why_not(self) -> tuple[str, bool]:
        estimator, run = self._estimator, self._document.run
        if run.first.readout is None:
            return "This needs Ct values or counts. Import your instrument's export under Read.", False
        if Measured.of(run) is None:
            return "No positive pool has a Ct value, or a signal that grows with its load.", False
        if not (estimator.is_on and estimator.use_strength):
            return (
                "Pools that share a positive should be about equally strong. A fit estimates each positive's "
                "own signal, sharpens the chances, and shows pools that are partly inhibited."
            ), True
        if estimator.problem or self._document.calls_problem:
            return "There is no fit. The results pane says why.", False
        return "No pool is likely to hold a positive." if estimator.chances else "Fitting…", False

    def _show(self, chances: Chances) -> None:
        run, posterior = self._document.run, chances.posterior
        assert chances.measured and posterior.fit
        noise = posterior.fit.noise
        scatter = f"{noise:.1f} cycles" if chances.measured.scale.is_ct else f"a factor of {2**noise:.1f}"
        self.summary.setText(
            "An estimate, for the pools that likely hold a positive. "
            f"Readings scatter by about {scatter}. {words.unsettled_warning(chances)}"
        )
        self.weak.say(words.describe_weak_pools(run, chances))
        self.plot.show_pools(chances.measured, chances.fitted_pools, run.pools.names)
        self._listed = chances.likely_positives
        self.table.show_rows(
            [
                (
                    run.samples.names[sample],
                    words.chance_text(posterior.positive[sample]),
                    f"{capitalised(chances.measured.scale.name)} {words.own_strength(chances, sample)}",
                )
                for sample in self._listed
            ]
        )
        self.table.setFixedHeight(self.table.height_for(min(len(self._listed), _MOST_ROWS_SHOWN)))
        self._pages.setCurrentWidget(self._fitted)
        self._mark_picked()

    def _pick_sample(self, index: QModelIndex) -> None:
        if index.isValid():
            self._document.selection.pick(Picked.SAMPLE, [self._listed[index.row()]])

    def _mark_picked(self) -> None:
        picked = self._document.selection.picked
        self.plot.mark(picked.of(Picked.POOL) | picked.linked(Picked.POOL, self._document.run.design))
        if not picked.of(Picked.SAMPLE).intersection(
            self._listed[row.row()] for row in self.table.selectedIndexes()
        ):
            self.table.selectionModel().clear()
