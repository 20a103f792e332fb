"""The subjects of a folder, and which of a library's samples each responds to."""

from pathlib import Path

from PySide6.QtCore import QModelIndex
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from gti_app._errors import InputError
from gti_app.bench.history.subjects import LEGEND, SubjectTable
from gti_app.files.exports.subjects import export_subjects
from gti_app.files.history.subjects import read_subjects
from gti_app.files.runs.examples import example_subjects
from gti_app.ui.files.commands import FileCommands
from gti_app.ui.files.profile import Profile
from gti_app.ui.history._heat_map import SubjectsMap
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.parts import Notice, ProgressStrip, button, column, label, row

_HOW = "No run here names a subject. In the File menu, name the subject of a run, and then start the next."
_SIGNALS = "A number is what a hit's own wells read, or its weakest pool. Double-click a row to open it."


class SubjectsPage(QWidget):
    def __init__(self, document: Document, files: FileCommands, profile: Profile) -> None:
        super().__init__()
        self._document, self._files, self._profile = document, files, profile
        self._reading = Task(document)
        self._chosen: Path | None = None
        self.table: SubjectTable | None = None
        self.folder_button = button("Choose a f&older…", self._choose_folder)
        self._folder_name = label(wrap=False)
        self._folder_name.setMinimumWidth(1)
        self.notice, self.headline = Notice(wide=True), label(scale=1.25, bold=True)
        self.heat_map = SubjectsMap()
        self.heat_map.activated.connect(self._open)
        self.export_button = button("Export the table…", self._export)
        top, bottom = row(self.folder_button), row(self.export_button)
        top.addWidget(self._folder_name, 1)
        bottom.insertWidget(0, label(f"{LEGEND}\n{_SIGNALS}", faint=True), 1)
        whole = column(top, ProgressStrip(self._reading, self._cancel), self.notice, self.headline, margin=6)
        whole.addWidget(self.heat_map, 1)
        whole.addLayout(bottom)
        self.setLayout(whole)
        document.switched.connect(self._forget_folder)
        document.answered.connect(self._read)
        document.filed.connect(self._read)

    @property
    def folder(self) -> Path | None:
        """Unless one was chosen, that of the open run or of the last one."""
        paths = [self._document.path, *self._profile.recent_runs]
        return self._chosen or next((path.parent for path in paths if path), None)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._read()

    def _forget_folder(self) -> None:
        self._chosen = None

    def _choose_folder(self) -> None:
        if folder := self._files.questions.folder_to_open("Choose the folder of the subjects' runs"):
            self._chosen = folder
            self._read()

    def _read(self) -> None:
        if not self.isVisible():
            return
        run, path, folder = self._document.run, self._document.path, self.folder
        if self._document.is_practice and run.subject and not (path or self._chosen):
            sources, place = example_subjects(but=run.subject), "The example's donors"
        else:
            sources, place = [folder] if folder else [], str(folder or "")
        is_among_them = run.subject and (not self._chosen or (path and path.parent == self._chosen))
        self._folder_name.setText(place)
        self._show(None, "Reading the runs…")
        self._reading.start(
            lambda progress: read_subjects(sources, progress, (run, path) if is_among_them else None),
            self._show,
            lambda problem: self._show(None, f"The subjects cannot be shown: {problem}."),
        )

    def _cancel(self) -> None:
        self._reading.cancel()
        self._show(None)
        self.notice.say("The runs were not all read.", "Go on", self._read, problem=False)

    def _show(self, table: SubjectTable | None, headline: str = "") -> None:
        self.table = table
        self.headline.setText((table.headline if table.subjects else _HOW) if table else headline)
        self.notice.say("\n".join(table.warnings_in_short) if table else "")
        self.heat_map.show_table(table or SubjectTable(()))
        self.export_button.setEnabled(bool(table and table.subjects))

    def _open(self, index: QModelIndex) -> None:
        if not self.table:
            return
        subject = self.table.subjects[index.row()]
        self.window().hide()  # it would cover the run
        if subject.path and subject.run.planted is None:
            if subject.path != self._document.path:
                self._files.open(subject.path)
        elif subject.run is not self._document.run:
            self._document.open(subject.run)  # without its path, as an example must stay as it is

    def _export(self) -> None:
        kinds = "Workbooks with a heat map (*.xlsx);;Tables (*.csv)"
        path = self._files.questions.file_to_write("Export the table", kinds, "subjects.xlsx")
        if path and self.table:
            try:
                export_subjects(self.table, path)
            except InputError as error:
                self.notice.say(f"{error}.", "Dismiss")
            else:
                self.notice.say(f"Saved {path.name}.", "Dismiss", problem=False)
