"""A folder's runs: their totals, their trends, and which of them holds a sample."""

from datetime import date
from pathlib import Path

from PySide6.QtCore import QDate, QEvent, QObject, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QDateEdit, QLineEdit, QWidget

from gti_app._errors import InputError
from gti_app.bench.history import history_words as words
from gti_app.bench.history.entries import RunEntry
from gti_app.bench.history.overview import Overview, overview_of
from gti_app.bench.history.trends import History
from gti_app.files.exports.history import export_history
from gti_app.files.history.folder import read_history
from gti_app.ui.files.commands import FileCommands
from gti_app.ui.files.profile import Profile
from gti_app.ui.history._plots import ControlPlot, PositivityPlot
from gti_app.ui.state.document import Document
from gti_app.ui.state.selection import Picked
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.figures_table import FiguresTable
from gti_app.ui.widgets.parts import (
    FittedScrollArea,
    Notice,
    ProgressStrip,
    button,
    column,
    holding,
    label,
    row,
    show_text,
)

_BETWEEN_KEYS = 0.15  # seconds
_ENDINGS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab)


class RunsPage(QWidget):
    def __init__(self, document: Document, files: FileCommands, profile: Profile) -> None:
        super().__init__()
        self._document, self._files, self._profile = document, files, profile
        self._reading, self._summing = Task(document), Task(document)
        self._history: History | None = None
        self.overview: Overview | None = None
        self._to_pick: tuple[Path, str] | None = None
        self._add_fields()
        self.notice, self.headline = Notice(wide=True), label(scale=1.25, bold=True)
        self.totals, self.skipped = label(), label()
        self._skipped_area = FittedScrollArea(self.skipped, 54)
        self.positivity, self.control_plot, self.control_words = PositivityPlot(), ControlPlot(), label()
        self.control = QComboBox()
        self.control.setAccessibleName("Control to chart")
        self.control.activated.connect(self._draw)
        controls = row(self.control)
        controls.addWidget(self.control_words, 1)
        charts = row(self.positivity, column(controls, self.control_plot))
        for side in range(2):
            charts.setStretch(side, 1)
        self._charts = holding(charts)
        self.table = FiguresTable("Runs", words.RUN_COLUMNS, words.TIPS)
        self.table.clicked.connect(lambda index: self._open_row(index.row()))
        self.table.installEventFilter(self)
        self.export_button = button("Export the table…", self._export)
        self._hint = label("Click a run to open it.", faint=True)
        bottom = row(self.export_button)
        bottom.insertWidget(0, self._hint, 1)

        strip = ProgressStrip(self._reading, self._cancel)
        whole = column(self._fields, strip, self.notice, self.headline, self.totals, margin=6)
        whole.addWidget(self._skipped_area)
        whole.addWidget(self._charts, 1)
        whole.addWidget(self.table, 1)
        whole.addLayout(bottom)
        self.setLayout(whole)
        for plot in (self.positivity, self.control_plot):
            plot.picked.connect(self._open)
            plot.restyled.connect(self._draw)
        document.switched.connect(self._pick_found)
        self._clear("Choose the folder that holds your runs")

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._read()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _ENDINGS:
            if watched is self.search and self.search.text() and not self.search.hasSelectedText():
                self.search.selectAll()  # a scanner ends so, and its next name replaces this one
                return True
            if watched is self.table and event.key() != Qt.Key.Key_Tab:
                self._open_row(self.table.currentIndex().row())
                return True
        return False

    def _add_fields(self) -> None:
        self.folder_button = button("Choose a f&older…", self._choose_folder)
        self._folder_name = label(wrap=False)
        self._folder_name.setMinimumWidth(1)
        self.assay = QComboBox(minimumContentsLength=14)
        self.assay.setAccessibleName("Assay")
        self.assay.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.assay.activated.connect(self._sum_up)
        self.first, self.last = (QDateEdit(QDate.currentDate()) for _ in range(2))
        for field, name in ((self.first, "First day"), (self.last, "Last day")):
            field.setAccessibleName(name)
            field.setCalendarPopup(True)
            field.setDisplayFormat("yyyy-MM-dd")
            field.dateChanged.connect(self._sum_up)
        self.search = QLineEdit(placeholderText="Scan or type a sample’s name", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a sample in these runs")
        self.search.setMinimumWidth(self.fontMetrics().horizontalAdvance("m" * 20))
        self.search.textChanged.connect(self._sum_up)
        self.search.installEventFilter(self)
        days = (label("From", wrap=False), self.first, label("to", wrap=False), self.last)
        self._fields = row(self.folder_button, self.assay, *days, self.search)
        self._fields.insertWidget(1, self._folder_name, 1)

    def _choose_folder(self) -> None:
        if folder := self._files.questions.folder_to_open("Choose a folder of runs"):
            self._profile.settings.setValue("history", str(folder))
            self._history = None
            self._read()

    def _read(self) -> None:
        if folder := self._profile.history_folder:
            own = self._profile.folder
            self._folder_name.setText(str(folder))
            self._summing.cancel()
            self._clear("Reading the runs…")
            self._reading.start(
                lambda progress: read_history(folder, own, progress), self._take, self._refuse
            )

    def _cancel(self) -> None:
        self._reading.cancel()
        self._history = None
        self._clear("")
        self.notice.say("The runs were not all read.", "Go on", self._read, problem=False)

    def _take(self, history: History) -> None:
        """A choice of assay and days stays. Days that spanned all runs go on doing so."""
        before, self._history, assay = self._history, history, self.assay.currentData()
        self.assay.clear()
        self.assay.addItem("Every assay", None)
        for name in history.assays:
            self.assay.addItem(name or "Without an assay", name)
        self.assay.setCurrentIndex(0 if assay is None else max(self.assay.findData(assay), 0))
        for at, field in enumerate((self.first, self.last)):
            day = history.span[at]
            if before is None or _day_in(field) == before.span[at]:
                with QSignalBlocker(field):
                    field.setDate(QDate(day.year, day.month, day.day))
        skipped = [f"Skipped {problem}." for problem in history.skipped]
        self.skipped.setText("\n".join(skipped))
        self._skipped_area.setVisible(bool(skipped))
        self._skipped_area.fit()
        self._sum_up()

    def _sum_up(self) -> None:
        if (history := self._history) and not self._reading.busy:
            choice = self.assay.currentData(), _day_in(self.first), _day_in(self.last)
            name = self.search.text()
            self._summing.start(
                lambda _: overview_of(history, history.chosen(*choice), name),
                self._show,
                self._refuse,
                delay=_BETWEEN_KEYS if name else 0,
            )

    def _clear(self, headline: str) -> None:
        self.overview = None
        self.notice.hide()
        self.headline.setText(headline)
        self.table.show_rows(())
        self.export_button.setEnabled(False)
        for part in (self.totals, self._charts, self._skipped_area):
            part.hide()

    def _refuse(self, problem: str) -> None:
        self._clear("")
        self.notice.say(f"The runs cannot be shown: {problem}.")

    def _show(self, overview: Overview) -> None:
        self.overview, chosen = overview, self.control.currentText()
        self.notice.hide()
        self.headline.setText(overview.headline)
        show_text(self.totals, " ".join(overview.sentences))
        self._skipped_area.setVisible(bool(self.skipped.text()))
        self.table.show_titles(overview.table.columns)
        self.table.show_rows(overview.table.rows[::-1])  # the latest first
        self.export_button.setEnabled(bool(overview.entries))
        self.control.clear()
        self.control.addItems([chart.name for chart in overview.charts])
        self.control.setCurrentText(chosen)
        self._draw()

    def _draw(self) -> None:
        if not (overview := self.overview):
            return
        self._charts.setVisible(bool(overview.averages or overview.charts))
        self.positivity.show_runs(overview.entries if overview.averages else (), overview.averages)
        for part in (self.control, self.control_plot):
            part.setVisible(bool(overview.charts))
        if overview.charts:
            chart = overview.charts[self.control.currentIndex()]
            self.control_plot.show_chart(chart)
            self.control_words.setText(words.describe_chart(chart))
        else:
            self.control_words.setText(words.why_no_chart(overview.entries))

    def _open_row(self, shown: int) -> None:
        if self.overview and shown >= 0:
            found = self.overview.found
            self._open(self.overview.entries[-1 - shown], found[-1 - shown].sample if found else "")

    def _open(self, entry: RunEntry, sample: str = "") -> None:
        if folder := self._profile.history_folder:
            self._to_pick = folder / entry.file, sample
            self.window().hide()  # it would cover the run
            if self._document.path == folder / entry.file:
                self._pick_found()
            else:
                self._files.open(folder / entry.file)

    def _pick_found(self) -> None:
        wanted, self._to_pick, document = self._to_pick, None, self._document
        if wanted and wanted[0] == document.path and (at := document.run.samples.find(wanted[1])) is not None:
            document.selection.pick(Picked.SAMPLE, [at])

    def _export(self) -> None:
        path = self._files.questions.file_to_write("Export the table", "Tables (*.csv)", "history.csv")
        if path and self.overview:
            try:
                export_history(self.overview.table, path)
            except InputError as error:
                self.notice.say(f"{error}.", "Dismiss")
            else:
                self.notice.say(f"Saved {path.name}.", "Dismiss", problem=False)


def _day_in(field: QDateEdit) -> date:
    return date(field.date().year(), field.date().month(), field.date().day())
