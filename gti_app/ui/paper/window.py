"""The paper's schemes and figures, in a window of their own: they have nothing to do with the open run."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from gti_app.ui.files.commands import FileCommands
from gti_app.ui.paper.compare_page import ComparePage
from gti_app.ui.paper.simulation_view import SchemeSimulationView
from gti_app.ui.paper.walk_page import WalkPage
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.following_view import LatePage
from gti_app.ui.widgets.parts import column
from gti_app.ui.widgets.views import View, Views


class PaperWindow(QWidget):
    def __init__(self, parent: QWidget, document: Document, files: FileCommands) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("The paper's schemes")
        self.walk_page = LatePage(document, partial(WalkPage, document))
        self.schemes_page = LatePage(document, partial(SchemeSimulationView, document))
        self.compare_page = LatePage(document, partial(ComparePage, document, files))
        self.views = Views(
            "Views of the paper's schemes",
            View("How it works", self.walk_page, "Follow the paper's method on one small instance"),
            View("Try a scheme", self.schemes_page, "Plant samples among any number, and decode them"),
            View("Figures", self.compare_page, "The paper's schemes beside others"),
        )
        self.setLayout(column(self.views, margin=4))
        QShortcut(QKeySequence("Ctrl+W"), self, self.close)
        fit_to_screen(self, QSize(1320, 720))

    def present(self, page: QWidget) -> None:
        self.views.show_page(page)
        self.show()
        self.raise_()
        self.activateWindow()
