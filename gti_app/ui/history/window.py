"""History and validation, in a window of their own: they are about many runs, not the open one."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from gti_app.ui.files.commands import FileCommands
from gti_app.ui.files.profile import Profile
from gti_app.ui.history._runs_page import RunsPage
from gti_app.ui.history._subjects_page import SubjectsPage
from gti_app.ui.history._validation_page import ValidationPage
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.parts import column
from gti_app.ui.widgets.views import View, Views


class HistoryWindow(QWidget):
    def __init__(self, parent: QWidget, document: Document, files: FileCommands, profile: Profile) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("History")
        self.runs = RunsPage(document, files, profile)
        self.validation = ValidationPage(document, files)
        self.subjects = SubjectsPage(document, files, profile)
        self.views = Views(
            "Views across batches",
            View("Runs", self.runs, "What a folder of runs adds up to, and which of them holds a sample"),
            View("Subjects", self.subjects, "Which donor or condition responds to which sample of a library"),
            View("Validation", self.validation, "How many positives the pools of each size find"),
        )
        self.setLayout(column(self.views, margin=4))
        QShortcut(QKeySequence("Ctrl+W"), self, self.close)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search)
        fit_to_screen(self, QSize(1320, 676))

    def show_runs(self) -> None:
        self._present(self.runs)

    def search(self) -> None:
        self._present(self.runs)
        self.runs.search.setFocus()
        self.runs.search.selectAll()

    def show_subjects(self) -> None:
        self._present(self.subjects)

    def show_validation(self) -> None:
        self._present(self.validation)

    def _present(self, page: QWidget) -> None:
        self.views.show_page(page)
        self.show()
        self.raise_()
        self.activateWindow()
