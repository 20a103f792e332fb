"""The Read step: the outcome grid, its tools, and under it an instrument's readings."""

from collections.abc import Callable
from functools import cached_property, partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from gti_app.bench.words import RESULT_NAMES, capitalised
from gti_app.model import Result
from gti_app.ui.readings._cutoff_plot import CutoffPlot
from gti_app.ui.readings._outcome_grid import OutcomeGrid
from gti_app.ui.readings._panel import ReadingsPanel, stages_with_readings
from gti_app.ui.readings._target_bar import TargetBar
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.fitting import WrappingRow
from gti_app.ui.widgets.parts import STRETCH, Legend, Notice, button, column, holding, label, row
from gti_app.ui.widgets.well_art import RESULT_LOOKS, Look, marks_in_use

_BUTTONS = {
    Result.POSITIVE: ("+ Positive", "+, P or 1"),
    Result.NEGATIVE: ("− Negative", "-, N or 0"),
    Result.INHIBITED: ("× Inhibited", "X"),
    Result.UNREAD: ("Unread", "Delete"),
}


class ReadPage(QWidget):
    def __init__(
        self, document: Document, import_results: Callable[[], None], paste_readings: Callable[[str], None]
    ) -> None:
        super().__init__()
        self._document = document
        self.grid = OutcomeGrid(document)
        # A small screen scrolls the page, and keeps rows A to H together.
        self.grid.setMinimumHeight(10 * self.fontMetrics().height())
        self.notice = Notice(wide=True)
        self.mark_buttons = {
            result: button(text, partial(self.grid.mark, result), f"Mark the picked wells. Keys: {keys}")
            for result, (text, keys) in _BUTTONS.items()
        }
        self.rest_button = button("Mark the rest negative", self.grid.mark_rest_negative)
        self._import_button = button("Import…", import_results, "Results, or an instrument's export")
        marks, others = self.mark_buttons.values(), (self.rest_button, self._import_button)
        tools = WrappingRow(row(*marks, STRETCH), row(*others, STRETCH))
        for tool in (*marks, *others):
            tool.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keyboard with the grid
        self._legend, self._marks = Legend(), Legend()
        self._count = label(wrap=False, bold=True)
        self._hint = label(
            "Click or drag to pick wells, then type + or −. Double-click changes a well. "
            "You can also paste from a spreadsheet, or drop an instrument's export here.",
            faint=True,
        )
        footer = row(self._legend, STRETCH, self._count)
        self.readings: ReadingsPanel | None = None
        self._loading = Task(document)
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._splitter.addWidget(holding(column(self.grid, self.notice, footer, self._marks)))
        self.targets = TargetBar(document)
        self.setLayout(column(tools, self.targets, self._splitter, self._hint, margin=8))
        self.grid.readings_pasted.connect(paste_readings)
        self.setFocusProxy(self.grid)
        self.grid.cautioned.connect(lambda problem: self.notice.say(problem, "Dismiss"))
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        run = self._document.seen
        self.notice.hide()
        self.mark_buttons[Result.INHIBITED].setVisible(run.internal_control)
        self._import_button.setEnabled(not self._document.is_practice)
        latest = run.latest
        self.rest_button.setEnabled(
            not all(all(own.latest.results) for own in run.by_target.values() or [run])
        )
        self.rest_button.setToolTip(f"Every unread well of {run.name_of(latest)}")
        read = sum(map(bool, latest.results))
        which = f"{capitalised(run.title_of(latest))}: " if latest.number else ""
        self._count.setText(f"{which}{read:,} of {len(latest.pools):,} read")
        looks = {RESULT_LOOKS[result]: RESULT_NAMES[result] for result in self.grid.possible_results}
        if run.by_target:  # the targets have a legend of their own
            del looks[Look.POSITIVE]
        self._legend.explain({**looks, Look.SUSPECT: run.basis.suspect_label, Look.VACANT: "no pool"})
        self._marks.explain(marks := marks_in_use(run))
        self._marks.setVisible(bool(marks))
        self._hint.setVisible(not stages_with_readings(run))
        self._show_readings()
        if stages_with_readings(run) and not (self.readings or self._loading.busy):
            self._loading.in_turns((lambda: self._plot, self._add_readings, self._show_readings))

    def _show_readings(self) -> None:
        if self.readings:
            self.readings.setVisible(bool(stages_with_readings(self._document.seen)))

    @cached_property
    def _plot(self) -> CutoffPlot:
        """Slow enough to build that it takes a turn of its own."""
        return CutoffPlot()

    def _add_readings(self) -> None:
        self.readings = ReadingsPanel(self._document, self._plot)
        self.readings.hide()
        self._splitter.addWidget(self.readings)
        self._splitter.setSizes([1000, 1050])
