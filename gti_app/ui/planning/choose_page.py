"""What else could test these samples, at what cost."""

from collections.abc import Callable
from functools import partial

from gti_app.bench.pipetting.effort import describe_timings
from gti_app.bench.planning.cost import Option
from gti_app.bench.planning.request import Request
from gti_app.bench.words import capitalised
from gti_app.model.need import NO_LIMITS
from gti_app.ui.planning._alternatives_plot import AlternativesPlot
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import take_right_of_way
from gti_app.ui.widgets.figures_table import FiguresTable
from gti_app.ui.widgets.following_view import FollowingView
from gti_app.ui.widgets.parts import Notice, ProgressStrip, button, column, label, row


class ChoosePage(FollowingView[Request]):
    def __init__(self, document: Document, redesign: Callable[[Request], object]) -> None:
        super().__init__(document)
        self._redesign = redesign
        self.options: list[Option] = []
        self.plot, self.table = AlternativesPlot(), FiguresTable("Other ways to test these samples", (), {})
        self.use_button = button("Use this one", self._use_picked, "Pick another row first")
        self._key, self.note, self._problem = label(), label(), Notice(wide=True)
        footer = row(self.note, self.use_button)
        footer.setStretchFactor(self.note, 1)
        progress = ProgressStrip(self.task, self.task.cancel)
        layout = column(self._key, self.plot, self.table, footer, self._problem, progress, margin=8)
        layout.setStretchFactor(self.plot, 3)
        layout.setStretchFactor(self.table, 2)
        self.setLayout(layout)
        self.plot.clicked.connect(self._take_click)
        self.plot.restyled.connect(self._draw)
        self.table.selectionModel().selectionChanged.connect(self._show_picked)
        self.table.activated.connect(self._use_picked)

    @property
    def _picked(self) -> Option | None:
        rows = self.table.selectionModel().selectedRows()
        return self.options[rows[0].row()] if rows else None

    def _question(self) -> Request | None:
        """No new one while the pools themselves are being made, which would only slow them."""
        request = self._document.request.with_settings(scheme=None, limits=NO_LIMITS)
        return None if self._document.awaits_design and request != self._asked else request

    def _answer(self, request: Request | None) -> None:
        self.options, basis = [], self._document.basis
        self._problem.say("")
        self._key.setText(basis.about_options)
        self.table.show_titles(basis.option_columns)
        self._take([])
        if request:
            self.task.stream(partial(basis.options, request), self._take, self._show_picked, self._refuse)

    def _follow(self) -> None:
        super()._follow()
        if self.isVisible():  # the ring moves even when the options stay
            take_right_of_way()
            self._draw()

    def _take(self, batch: list[Option]) -> None:
        picked = self.table.currentIndex().row() if self.options else -1
        self.options += batch
        self.table.show_rows([each.cells for each in self.options])
        chosen = next((at for at, each in enumerate(self.options) if each.is_chosen), -1)
        self.table.selectRow(chosen if picked < 0 else picked)
        self._show_picked()
        self._draw()

    def _refuse(self, problem: str) -> None:
        self._problem.say(capitalised(problem))

    def _draw(self) -> None:
        document = self._document
        self.plot.draw(
            self.options,
            None if document.awaits_design else document.basis.mark_of(document.run),
            document.basis,
        )

    def _show_picked(self) -> None:
        picked, timings = self._picked, describe_timings(self._document.run.pipetting)
        self.note.setText(f"{picked.cells[0]}: {picked.note}" if picked and picked.note else timings)
        self.use_button.setEnabled(bool(picked and picked.request and not picked.is_chosen))

    def _take_click(self, option: Option) -> None:
        self.table.selectRow(self.options.index(option))
        self._use_picked()

    def _use_picked(self) -> None:
        if (picked := self._picked) and picked.request and not picked.is_chosen:
            self._redesign(picked.request)
