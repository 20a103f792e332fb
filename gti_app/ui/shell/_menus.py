"""The menu bar: every command, its keys, and when it can be used."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from gti_app.bench.answers.standing import Step
from gti_app.bench.planning.practice import simulated
from gti_app.bench.run.run import Planted
from gti_app.files.runs.examples import EXAMPLES
from gti_app.ui.answers.decisions import Decisions
from gti_app.ui.answers.report_page import ReportPage
from gti_app.ui.editing.bar import EditBar
from gti_app.ui.files.commands import FileCommands
from gti_app.ui.files.profile import Profile
from gti_app.ui.files.recovery import Recovery
from gti_app.ui.history.window import HistoryWindow
from gti_app.ui.paper.window import PaperWindow
from gti_app.ui.pipetting.commands import BenchCommands
from gti_app.ui.planning.design_page import DesignPage
from gti_app.ui.readings.page import ReadPage
from gti_app.ui.shell._next_step import NextStep
from gti_app.ui.shell._preferences import THEMES, Preferences
from gti_app.ui.shell._steps import Steps
from gti_app.ui.shell._text_windows import TITLE, Guide, RecordOfChanges, show_about
from gti_app.ui.state.document import Document

_Key = QKeySequence.StandardKey
_NEED_A_DESIGN = (
    "save",
    "save as",
    "export",
    "paste",
    "rest",
    "practise",
    "control wells",
    "edit pools",
    "retest picked",
    "withdraw",
)
# Plain files carry no label, so real and simulated data must not meet in them.
_NEED_A_REAL_RUN = (
    "name subject",
    "next subject",
    "late tubes",
    "import samples",
    "import results",
    "export design",
    "export results",
)


class Parts(NamedTuple):
    """What the commands act on."""

    document: Document
    files: FileCommands
    bench: BenchCommands
    decisions: Decisions
    recovery: Recovery
    profile: Profile
    preferences: Preferences
    steps: Steps
    design_page: DesignPage
    read_page: ReadPage
    report_page: ReportPage
    paper: Callable[[], PaperWindow]  # built when it is first wanted
    history: Callable[[], HistoryWindow]
    next_step: NextStep
    assay_menu: QMenu
    ask_for_targets: Callable[[], None]


class Menus(QObject):
    def __init__(self, window: QMainWindow, parts: Parts) -> None:
        super().__init__(window)
        self._window, self._parts, self._document = window, parts, parts.document
        self.commands: dict[str, QAction] = {}
        self._views: dict[QAction, Callable[[], bool]] = {}
        for title, fill in (
            ("&File", self._fill_file_menu),
            ("&Edit", self._fill_edit_menu),
            ("&View", self._fill_view_menu),
            ("Hi&story", self._fill_history_menu),
            ("P&ractice", self._fill_practice_menu),
            ("P&aper", self._fill_paper_menu),
            ("&Help", self._fill_help_menu),
        ):
            fill(window.menuBar().addMenu(title))
        window.menuBar().insertMenu(window.menuBar().actions()[2], parts.assay_menu)
        self._document.changed.connect(self._enable)
        self._document.answered.connect(self._enable)
        self._enable()

    def _fill_file_menu(self, menu: QMenu) -> None:
        files = self._parts.files
        self._add(menu, "new", "&New", files.new, _Key.New)
        self._add(menu, "open", "&Open…", files.open, _Key.Open)
        self._recent = menu.addMenu("Open re&cent")
        self.commands["recent"] = self._recent.menuAction()
        self._add(menu, "recover", "Reco&ver unsaved work…", self._parts.recovery.offer)
        self._add(menu, "save", "&Save", files.save, _Key.Save)
        self._add(menu, "save as", "Save &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "name subject", "Name the sub&ject…", files.name_subject)
        self._add(menu, "next subject", "Ne&xt subject on these pools…", files.next_subject, "Ctrl+Shift+N")
        menu.addSeparator()
        self._add(menu, "import samples", "Import a sample &list…", files.import_samples)
        self._add(menu, "import design", "Import a &design…", files.import_design)
        self._add(menu, "import results", "Import &results or readings…", files.import_results, "Ctrl+I")
        menu.addSeparator()
        self._add(
            menu, "export", "Export for a robot, &paper or a report…", self._parts.bench.export, "Ctrl+P"
        )
        self._add(menu, "export design", "&Export the design…", files.export_design)
        self._add(menu, "export results", "Export the resul&ts…", files.export_results)
        self._add(
            menu, "export calls", "Save the calls as CSV…", partial(self._parts.report_page.save, "calls")
        )
        menu.addSeparator()
        self._add(menu, "quit", "&Quit", self._window.close, "Ctrl+Q").setShortcuts(
            [QKeySequence("Ctrl+Q"), QKeySequence("Ctrl+W")]
        )
        menu.aboutToShow.connect(self._list_runs)

    def _fill_edit_menu(self, menu: QMenu) -> None:
        parts, history = self._parts, self._document.undo_group
        undo = self._add(menu, "undo", "&Undo", parts.files.undo, _Key.Undo)
        undo.setEnabled(False)
        history.canUndoChanged.connect(undo.setEnabled)
        history.undoTextChanged.connect(lambda step: undo.setText(f"&Undo {step}"))
        self.commands["redo"] = redo = history.createRedoAction(self, "&Redo")
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        menu.addAction(redo)
        menu.addSeparator()
        grid = parts.read_page.grid
        self._add(menu, "paste", "&Paste results", partial(self._on_the_grid, grid.paste))
        self._add(
            menu, "rest", "Mark the rest &negative", partial(self._on_the_grid, grid.mark_rest_negative)
        )
        menu.addSeparator()
        self._add(menu, "next", "Take the ne&xt step", parts.next_step.take).setShortcuts(
            [QKeySequence("Ctrl+Return"), QKeySequence("Ctrl+Enter")]
        )
        self._add(menu, "edit pools", "Edit the pools by &hand", self._edit_pools, "Ctrl+E")
        self._add(menu, "late tubes", "Add &late tubes…", parts.files.add_late_tubes)
        self._add(menu, "control wells", "Control &wells…", parts.design_page.reserve_wells)
        self._add(menu, "targets", "Tar&gets…", parts.ask_for_targets)
        self._add(menu, "retest", "Make a f&ollow-up plate…", parts.next_step.make_follow_up)
        self._add(menu, "repeat", "Rep&eat the plate", parts.decisions.repeat_plate)
        self._add(menu, "accept", "&Accept the plate anyway…", parts.decisions.accept_plate)
        self._add(menu, "retest picked", "Re&test the picked samples…", parts.decisions.retest)
        self._add(menu, "withdraw", "With&draw the picked samples…", parts.decisions.withdraw)
        self._add(menu, "find", "&Find a sample", self._find, _Key.Find)

    def _fill_view_menu(self, menu: QMenu) -> None:
        steps, preferences = self._parts.steps, self._parts.preferences
        for number, step in enumerate(Step, 1):
            tabs = steps.views[step]
            first, *others = tabs.views
            title = step.name.title()
            self._add(menu, title.lower(), title, partial(steps.show_page, first.page), f"Ctrl+{number}")
            for view in others:
                name = view.title.lower()
                action = self._add(menu, name, f"    {view.title}", partial(steps.show_page, view.page))
                self._views[action] = partial(tabs.offers, view.page)
        menu.addSeparator()
        self._add(menu, "record", "&Record of changes", lambda: self._record.present())
        menu.addSeparator()
        themes = QActionGroup(self)
        for name in THEMES:
            action = self._add(
                menu, name, f"{name.capitalize()} colours", partial(preferences.use_theme, name)
            )
            action.setCheckable(True)
            action.setChecked(name == preferences.theme)
            themes.addAction(action)

    def _fill_history_menu(self, menu: QMenu) -> None:
        history = self._parts.history
        self._add(menu, "history", "&Runs of a folder", lambda: history().show_runs(), "Ctrl+Shift+H")
        self._add(
            menu, "find in all", "&Find a sample in all runs", lambda: history().search(), "Ctrl+Shift+F"
        )
        self._add(menu, "subjects", "Su&bjects by hits", lambda: history().show_subjects(), "Ctrl+Shift+B")
        self._add(menu, "validate", "&Validate the pooling", lambda: history().show_validation())

    def _fill_practice_menu(self, menu: QMenu) -> None:
        self._add(menu, "practise", "&Practise on this design", self._practise)
        self._add(menu, "leave practice", "&Leave practice", self._document.leave_practice)
        menu.addSeparator()
        for example in EXAMPLES:
            title = f"{example.title} (simulated)"
            self._add(menu, example.file, title, partial(self._document.open_example, example))

    def _fill_paper_menu(self, menu: QMenu) -> None:
        paper = self._parts.paper
        self._add(menu, "walk", "&How it works", lambda: paper().present(paper().walk_page))
        self._add(menu, "schemes", "&Try a scheme", lambda: paper().present(paper().schemes_page))
        self._add(menu, "compare", "The paper's &figures", lambda: paper().present(paper().compare_page))

    def _fill_help_menu(self, menu: QMenu) -> None:
        self._add(menu, "guide", "&Guide", lambda: self._guide.present(), _Key.HelpContents)
        self._add(menu, "about", f"&About {TITLE}", partial(show_about, self._window))

    def _add(
        self, menu: QMenu, name: str, text: str, run: Callable[[], object], keys: _Key | str = ""
    ) -> QAction:
        action = self.commands[name] = menu.addAction(text)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(lambda: run())
        return action

    def _enable(self) -> None:
        document, is_ready = self._document, not self._document.awaits_design
        usable = {
            **dict.fromkeys(_NEED_A_DESIGN, is_ready),
            **dict.fromkeys(_NEED_A_REAL_RUN, is_ready and not document.is_practice),
            "targets": is_ready and not document.is_practice,
            "leave practice": document.is_practice,
            "retest": bool(document.calls and (document.calls.retest or document.calls.held)),
            "repeat": is_ready and document.run.has_results,
            "accept": any(stage.void_plates or stage.provisional_plates for stage in document.run.stages),
            "export calls": document.calls is not None,
        }
        for name, is_usable in usable.items():
            self.commands[name].setEnabled(is_usable)
        for action, is_offered in self._views.items():
            action.setVisible(is_offered())

    def _list_runs(self) -> None:
        self._recent.clear()
        for path in self._parts.profile.recent_runs:
            entry = self._recent.addAction(
                " ".join(f"{path.name} – {path.parent}".replace("&", "&&").split())
            )
            entry.triggered.connect(lambda _=False, path=path: self._parts.files.open(path))
        self._recent.setEnabled(not self._recent.isEmpty())
        self.commands["recover"].setVisible(bool(self._parts.recovery.abandoned))

    @cached_property
    def _guide(self) -> Guide:
        return Guide(self._window)

    @cached_property
    def _record(self) -> RecordOfChanges:
        return RecordOfChanges(self._window, self._document)

    def _on_the_grid(self, command: Callable[[], None]) -> None:
        self._parts.steps.show_page(self._parts.read_page)
        command()

    def _find(self) -> None:
        page = self._parts.design_page
        self._parts.steps.show_page(page)
        page.search.setFocus()
        page.search.selectAll()

    def _edit_pools(self) -> None:
        steps, page = self._parts.steps, self._parts.design_page
        is_in_view = steps.views[steps.step].page.findChild(EditBar) is not None
        page.editor.switch(not (page.editor.is_on and is_in_view))
        if not is_in_view:
            steps.show_page(page)
        if page.isVisible():
            page.sample_view.setFocus()

    def _practise(self) -> None:
        self._document.open(simulated(replace(self._document.run, record=()), Planted()))
        self._parts.steps.show_page(self._parts.design_page)
