"""How the open run's pools fare on simulated plates, at what it assumes and beyond."""

from collections.abc import Mapping, Sequence
from functools import partial
from operator import attrgetter

from gti_app.bench.planning import simulation as report
from gti_app.bench.planning.batches import BatchSimulation
from gti_app.bench.planning.proofs import describe_proved, proved_bounds
from gti_app.bench.planning.simulation import PlateSimulation, Simulated
from gti_app.bench.words import capitalised
from gti_app.model import Design
from gti_app.model.calls import BasisName
from gti_app.model.simulation.outcomes import (
    Experiment,
    Outcome,
)
from gti_app.ui.planning._simulation_plot import OutcomePlot
from gti_app.ui.planning._simulation_settings import SimulationSettings, TrueCounts, TrueRates
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.figures_table import FiguresTable
from gti_app.ui.widgets.following_view import FollowingView
from gti_app.ui.widgets.parts import Notice, ProgressStrip, column, holding, label, row, show_text

_TABLE_ROWS = 7
_PLOTS = (
    ("Plates fully resolved, %", {"resolved": "resolved"}, 100),
    ("Retests per plate", {"retests": "retests"}, 1),
    ("Mistakes per plate", {"missed positives": "missed", "false positives": "false_positives"}, 1),
)
_NO_DESIGN = "There is no design to simulate yet."
_KEY = (
    "Fully resolved: exactly the true positives are called, none in doubt. Retests include named inhibitors. "
    "Missed: neither called nor sent to retest. Unexplained: the app warns that the plate breaks the bounds. "
    f"Shaded: more positives than the bound. {report.INTERVALS}"
)


class SimulatePage(FollowingView[PlateSimulation | BatchSimulation]):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._experiment: Experiment | None = None  # what the outcomes belong to
        self.outcomes: Sequence[Outcome] = ()
        self.counts, self.rates = TrueCounts(), TrueRates()
        self._settings: dict[BasisName, SimulationSettings] = {
            BasisName.BOUNDS: self.counts,
            BasisName.RATES: self.rates,
        }
        self.plots: list[OutcomePlot] = []
        tips = {name: capitalised(meaning) for name, meaning in report.MEANINGS.items()}
        self.table = FiguresTable("Simulated outcomes", report.COLUMNS, tips)
        self.table.setMaximumHeight(self.table.height_for(_TABLE_ROWS))
        self.table.setMinimumHeight(self.table.height_for(3))
        self._setting, self.findings, self.notice = label(faint=True), label(), Notice(wide=True)
        self.guarantees = ProvedNotice(document)
        self.progress = ProgressStrip(self.task, self._stop)
        self._plot_row = row()
        figures = column(self._plot_row, self.table)
        figures.setStretchFactor(self._plot_row, 1)
        figures.setStretchFactor(self.table, 100)
        self._figures, self._key = holding(figures), label(_KEY, faint=True)
        above = (self.guarantees, self.counts, self._setting, self.rates)
        layout = column(*above, self._figures, self.findings, self._key, self.notice, self.progress, margin=8)
        layout.setStretchFactor(self._figures, 100)
        layout.addStretch(1)
        self.setLayout(layout)
        for settings in self._settings.values():
            settings.changed.connect(self._follow)
        self._drawing = Task(document)
        self._draw()

    def _add_plot(self, title: str, measures: Mapping[str, str], scale: int) -> None:
        """Hidden, but with its room, so that showing one need not move the others."""
        plot = OutcomePlot(title, {name: attrgetter(field) for name, field in measures.items()}, scale)
        policy = plot.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        plot.setSizePolicy(policy)
        plot.hide()
        self.plots.append(plot)
        self._plot_row.addWidget(plot, 1)

    def _question(self) -> PlateSimulation | BatchSimulation | None:
        run = self._document.run
        own = self._settings[run.basis.name]
        for settings in self._settings.values():
            settings.setVisible(settings is own)
        return None if self._document.awaits_design else own.simulation(run)

    def _answer(self, simulation: PlateSimulation | BatchSimulation | None) -> None:
        self._experiment = simulation.experiment if simulation else None
        self._setting.setText(simulation.introduction if simulation else _NO_DESIGN)
        for plot in self.plots:
            plot.hide()
        self._take(Simulated())
        if simulation:
            for part in (self._figures, self._key):
                part.setVisible(simulation.experiment is not None)
            self.task.stream(simulation.findings, self._take, lambda: None, self._fail)

    def _take(self, simulated: Simulated) -> None:
        self.outcomes = simulated.outcomes
        show_text(self.findings, simulated.text)
        self.notice.say(simulated.caveats)
        self._draw()

    def _draw(self) -> None:
        """A plot at a time, as each is slow to build and to paint."""
        self.table.show_rows([report.cells(outcome) for outcome in self.outcomes])
        building = [partial(self._add_plot, *plot) for plot in _PLOTS[len(self.plots) :]]
        self._drawing.in_turns([*building, *(partial(self._draw_plot, at) for at in range(len(_PLOTS)))])

    def _draw_plot(self, at: int) -> None:
        self.plots[at].show_outcomes(self._experiment, self.outcomes)
        self.plots[at].show()

    def _stop(self) -> None:
        self.task.cancel()
        self._fail("the simulation was stopped before its end.")

    def _fail(self, problem: str) -> None:
        self.notice.say(capitalised(problem), "Start again", lambda: self._answer(self._asked))


class ProvedNotice(FollowingView[tuple[Design, bool]]):
    """Takes no room for the app's own designs."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.notice = Notice(wide=True)
        self.setLayout(column(self.notice))

    def _question(self) -> tuple[Design, bool] | None:
        run = self._document.run
        is_imported = run.plan.is_imported and not self._document.awaits_design
        return (run.design, run.internal_control) if is_imported else None

    def _answer(self, question: tuple[Design, bool] | None) -> None:
        run = self._document.run
        self.notice.say("Finding what this design guarantees…" if question else "", problem=False)
        if question:
            self.task.start(
                partial(proved_bounds, run),
                lambda proved: self.notice.say(describe_proved(run, proved), problem=not proved),
                self.notice.say,
            )
