"""Puts the panels and the menus together."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox, QScrollArea, QSplitter, QTabWidget, QWidget

from gti_app import __version__
from gti_app._resources import resource
from gti_app.bench._evidence import pool_title, sample_title
from gti_app.bench._practice import simulated
from gti_app.bench._run import Planted
from gti_app.files._examples import EXAMPLES, NEW_RUN
from gti_app.ui._choose_page import ChoosePage
from gti_app.ui._compare_page import ComparePage
from gti_app.ui._design_page import DesignPage
from gti_app.ui._document import Document
from gti_app.ui._file_commands import FileCommands
from gti_app.ui._late_page import LatePage
from gti_app.ui._matrix_page import MatrixPage
from gti_app.ui._parameter_panel import ParameterPanel
from gti_app.ui._plate_simulation_view import PlateSimulationView
from gti_app.ui._practice_bar import PracticeBar
from gti_app.ui._questions import Questions
from gti_app.ui._read_page import ReadPage
from gti_app.ui._results_pane import ResultsPane
from gti_app.ui._scheme_simulation_view import SchemeSimulationView
from gti_app.ui._selection import Kind
from gti_app.ui._theme import DARK, LIGHT, apply_theme
from gti_app.ui._widgets import Notice, ProgressStrip, column, holding, label

TITLE = "GTI Bench"
_Key = QKeySequence.StandardKey
_RESEARCH_USE = "For research use only. Not a certified diagnostic device."


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = document = Document(NEW_RUN.load(), self)
        self.notice = Notice(wide=True)
        self.files = FileCommands(document, Questions(self), self.notice)
        self.parameters = ParameterPanel(document, self.files.redesign)
        self.design_page = DesignPage(document)
        self.read_page = ReadPage(document, self.files)
        self.matrix_page = MatrixPage(document)
        self.results = ResultsPane(document, partial(self.show_page, self.read_page), self.files.export_calls)
        self.choose_page = LatePage(partial(ChoosePage, document, self.files.redesign))
        self.simulate_page = LatePage(partial(PlateSimulationView, document))
        self.schemes_page = LatePage(partial(SchemeSimulationView, document), stands_alone=True)
        self.compare_page = LatePage(partial(ComparePage, document, self.files), stands_alone=True)
        self.tabs = QTabWidget()
        for title, page in {
            "Design": self.design_page,
            "Choose": self.choose_page,
            "Read": self.read_page,
            "Matrix": self.matrix_page,
            "Simulate": self.simulate_page,
            "Schemes": self.schemes_page,
            "Compare": self.compare_page,
        }.items():
            page.setAutoFillBackground(True)  # the style's own pane is too pale in the dark
            self.tabs.addTab(page, title)
        self.tabs.currentChanged.connect(self._follow_tab)
        self.files.on_results_imported = partial(self.show_page, self.read_page)
        self.practice_bar = PracticeBar(document)

        self._lay_out()
        self.commands: dict[str, QAction] = {}
        self._add_file_menu()
        self._add_edit_menu()
        self._add_other_menus()
        document.changed.connect(self._refresh)
        document.answered.connect(self._refresh)
        document.switched.connect(self.notice.hide)
        document.selection.hovered_changed.connect(self._describe_hovered)
        self._refresh()

    def show_page(self, page: QWidget) -> None:
        self.tabs.setCurrentWidget(page)
        page.setFocus()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.files.may_leave_run():
            self.document.shut_down()
        else:
            event.ignore()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_paths(event) and not self.document.awaits_design:
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _dropped_paths(event):
            event.setDropAction(Qt.DropAction.CopyAction)  # a move would let the source delete the file
            event.accept()
            self.files.take_dropped(paths)

    def _lay_out(self) -> None:
        self.setAcceptDrops(True)
        left = QScrollArea(widgetResizable=True)
        left.setWidget(self.parameters)
        left.setFrameShape(QScrollArea.Shape.NoFrame)
        left.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        left.setMinimumWidth(self.parameters.minimumSizeHint().width() + 20)
        reading = ProgressStrip(self.document.reading, self.document.reading.cancel)
        centre = column(self.notice, reading, self.practice_bar)
        centre.addWidget(self.tabs, 1)
        centre.setContentsMargins(0, 6, 0, 0)
        splitter = QSplitter(childrenCollapsible=False)
        for part in (left, holding(centre), self.results):
            splitter.addWidget(part)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([255, 740, 355])
        self.setCentralWidget(splitter)
        self._side_panels = (left, self.results)

        self.hovered = label(wrap=False)  # a second line would move the plates under the mouse
        self.hovered.setMinimumWidth(1)
        self.statusBar().addWidget(self.hovered, 1)
        self.statusBar().addPermanentWidget(label(_RESEARCH_USE, faint=True, wrap=False))
        self.setWindowIcon(QIcon(str(resource("icon.svg"))))
        self.resize(QSize(1366, 768).boundedTo(self.screen().availableSize() - QSize(0, 30)))

    def _add_file_menu(self) -> None:
        menu, files = self.menuBar().addMenu("&File"), self.files
        self._add(menu, "new", "&New", files.new, _Key.New)
        self._add(menu, "open", "&Open…", files.open, _Key.Open)
        self._add(menu, "save", "&Save", files.save, _Key.Save)
        self._add(menu, "save as", "Save &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "import samples", "Import a sample &list…", files.import_samples)
        self._add(menu, "import design", "Import a &design…", files.import_design)
        self._add(menu, "import results", "Import &results or readings…", files.import_results, "Ctrl+I")
        menu.addSeparator()
        self._add(menu, "export design", "&Export the design…", files.export_design)
        self._add(menu, "export results", "Export the resul&ts…", files.export_results)
        self._add(menu, "export calls", "Save the &calls as CSV…", files.export_calls)
        menu.addSeparator()
        self._add(menu, "quit", "&Quit", self.close, "Ctrl+Q")

    def _add_edit_menu(self) -> None:
        menu, history = self.menuBar().addMenu("&Edit"), self.document.undo_group
        undo = self._add(menu, "undo", "&Undo", self.files.undo, _Key.Undo)
        undo.setEnabled(False)
        history.canUndoChanged.connect(undo.setEnabled)
        history.undoTextChanged.connect(lambda step: undo.setText(f"&Undo {step}"))
        self.commands["redo"] = redo = history.createRedoAction(self, "&Redo")
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        menu.addAction(redo)
        menu.addSeparator()
        grid = self.read_page.grid
        self._add(menu, "paste", "&Paste results", partial(self._on_the_grid, grid.paste))
        self._add(
            menu, "rest", "Mark the rest &negative", partial(self._on_the_grid, grid.mark_rest_negative)
        )
        menu.addSeparator()
        self._add(menu, "control wells", "Control &wells…", self.design_page.reserve_wells)
        self._add(menu, "find", "&Find a sample", self._find, _Key.Find)

    def _add_other_menus(self) -> None:
        view = self.menuBar().addMenu("&View")
        for index in range(self.tabs.count()):
            title, show = self.tabs.tabText(index), partial(self.tabs.setCurrentIndex, index)
            self._add(view, title.lower(), title, show, f"Ctrl+{index + 1}")
        view.addSeparator()
        themes = QActionGroup(self)
        for name, theme in (("system", None), ("light", LIGHT), ("dark", DARK)):
            action = self._add(view, name, f"{name.capitalize()} colours", partial(apply_theme, theme))
            action.setCheckable(True)
            action.setChecked(theme is None)
            themes.addAction(action)

        practice = self.menuBar().addMenu("P&ractice")
        self._add(practice, "practise", "&Practise on this design", self._practise)
        self._add(practice, "leave practice", "&Leave practice", self.document.leave_practice)
        practice.addSeparator()
        for example in EXAMPLES:
            title = f"{example.title} (simulated)"
            self._add(practice, example.file, title, partial(self.document.open_example, example))
        self._add(self.menuBar().addMenu("&Help"), "about", f"&About {TITLE}", self._about)

    def _add(
        self, menu: QMenu, name: str, text: str, run: Callable[[], object], keys: _Key | str = ""
    ) -> QAction:
        action = self.commands[name] = menu.addAction(text)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(lambda: run())
        return action

    def _refresh(self) -> None:
        document = self.document
        name = document.path.name if document.path else "Practice" if document.is_practice else ""
        unsaved = "*" if document.has_unsaved_work and not document.is_practice else ""
        self.setWindowTitle(f"{name}{unsaved} – {TITLE}" if name else TITLE)
        # While a new design is on its way, the old one can be neither seen nor used.
        ready = not document.awaits_design
        self.tabs.setEnabled(ready)
        for command in ("save", "save as", "paste", "rest", "practise", "control wells"):
            self.commands[command].setEnabled(ready)
        # Plain files carry no label, so real and simulated data must not meet in them.
        for command in ("import samples", "import results", "export design", "export results"):
            self.commands[command].setEnabled(ready and not document.is_practice)
        self.commands["leave practice"].setEnabled(document.is_practice)
        self.commands["export calls"].setEnabled(document.decoding is not None)
        self._describe_hovered()

    def _follow_tab(self) -> None:
        page = self.tabs.currentWidget()
        for panel in self._side_panels:
            panel.setHidden(isinstance(page, LatePage) and page.stands_alone)
        page.setFocus()

    def _describe_hovered(self) -> None:
        document, hovered = self.document, self.document.selection.hovered
        title = sample_title if hovered.kind is Kind.SAMPLE else pool_title
        text = "" if hovered.single is None else title(document.run, document.decoding, hovered.single)
        self.hovered.setText(" ".join(text.split())[:120])

    def _on_the_grid(self, command: Callable[[], None]) -> None:
        self.show_page(self.read_page)
        command()

    def _find(self) -> None:
        self.show_page(self.design_page)
        self.design_page.search.setFocus()
        self.design_page.search.selectAll()

    def _practise(self) -> None:
        self.document.open(simulated(self.document.run, Planted()))
        self.show_page(self.design_page)

    def _about(self) -> None:
        QMessageBox.about(
            self, TITLE, f"{TITLE} {__version__}\nPooled testing with inhibitors.\n\n{_RESEARCH_USE}"
        )


def _dropped_paths(event: QDropEvent) -> list[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
