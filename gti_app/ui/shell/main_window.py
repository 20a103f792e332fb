"""Puts the steps, the panels and the menus together."""

from functools import cached_property, partial
from pathlib import Path

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow, QWidget

from gti_app._resources import resource
from gti_app.bench.answers.evidence import pool_title, sample_title
from gti_app.bench.answers.standing import Step
from gti_app.bench.words import RESEARCH_USE
from gti_app.ui.answers.decisions import Decisions
from gti_app.ui.answers.report_page import ReportPage
from gti_app.ui.answers.results_pane import ResultsPane
from gti_app.ui.editing.editor import Editor
from gti_app.ui.files.commands import FileCommands, ready_made
from gti_app.ui.files.profile import Profile
from gti_app.ui.files.questions import Questions
from gti_app.ui.files.recovery import Recovery
from gti_app.ui.history.advice_bar import AdviceBar
from gti_app.ui.history.window import HistoryWindow
from gti_app.ui.paper.window import PaperWindow
from gti_app.ui.pipetting.commands import BenchCommands
from gti_app.ui.pipetting.page import PipettePage
from gti_app.ui.planning.choose_page import ChoosePage
from gti_app.ui.planning.design_page import DesignPage
from gti_app.ui.planning.matrix_page import MatrixPage
from gti_app.ui.planning.parameter_panel import ParameterPanel
from gti_app.ui.planning.simulate_page import SimulatePage
from gti_app.ui.readings.page import ReadPage
from gti_app.ui.readings.signal_view import SignalView
from gti_app.ui.shell._menus import Menus, Parts
from gti_app.ui.shell._next_step import NextStep
from gti_app.ui.shell._practice_bar import PracticeBar
from gti_app.ui.shell._preferences import Preferences
from gti_app.ui.shell._step_bar import StepBar
from gti_app.ui.shell._steps import Panes, Steps
from gti_app.ui.shell._text_windows import TITLE
from gti_app.ui.state.document import Document
from gti_app.ui.state.selection import Picked
from gti_app.ui.state.tasks import take_right_of_way
from gti_app.ui.widgets.fitting import fit_to_screen, reveal
from gti_app.ui.widgets.following_view import LatePage
from gti_app.ui.widgets.parts import Notice, ProgressStrip, column, holding, label
from gti_app.ui.widgets.views import View

_FIRST_SIZE = QSize(1340, 676)  # inside 1366 × 768, with the frame and a task bar


class MainWindow(QMainWindow):
    """Without a `profile` it remembers nothing, and leaves nothing behind."""

    def __init__(self, profile: Profile | None = None) -> None:
        super().__init__()
        self.profile = profile = profile or Profile.throwaway()
        self.document = document = Document(ready_made(profile), self)
        self.notice = Notice(wide=True, closable=True)
        self.files = FileCommands(document, Questions(self, profile.settings), self.notice, profile)
        self.recovery = Recovery(document, profile, self.files, self.notice)
        self.bench = BenchCommands(
            document, self.files, self.notice, lambda: self.show_page(self.pipette_page)
        )
        self.parameters = ParameterPanel(document, self.files, self.bench.set_up)
        self.practice_bar = PracticeBar(document)
        self.files.on_results_imported = lambda: self.show_page(self.read_page)
        self.decisions = Decisions(
            document, self.files, self.notice, lambda: self.show_page(self.pipette_page)
        )
        self.results = ResultsPane(document, self.decisions)
        self._add_steps()
        self._lay_out()
        document.changed.connect(self._refresh)  # before the menus, which follow the views on offer
        self._refresh()
        self.preferences = Preferences(profile.settings, self, self._panes)
        self.commands = Menus(
            self,
            Parts(
                document,
                self.files,
                self.bench,
                self.decisions,
                self.recovery,
                profile,
                self.preferences,
                self.steps,
                self.design_page,
                self.read_page,
                self.report_page,
                lambda: self.paper,
                lambda: self.history,
                self.next_step,
                self.parameters.assay.choices,
                self.parameters.ask_for_targets,
            ),
        ).commands

        document.answered.connect(self._describe_hovered)
        document.switched.connect(self.notice.hide)
        document.changed.connect(self.notice.drop_if_stale)
        document.selection.hovered_changed.connect(self._describe_hovered)
        if assay := self.files.assays.last_used:
            document.begin_with(assay)
        self.files.assays.tell_of_damage()

    @cached_property
    def paper(self) -> PaperWindow:
        return PaperWindow(self, self.document, self.files)

    @cached_property
    def history(self) -> HistoryWindow:
        return HistoryWindow(self, self.document, self.files, self.profile)

    def show_page(self, page: QWidget) -> None:
        self.steps.show_page(page)

    def shut_down(self) -> None:
        """Drops unsaved work without asking."""
        self.document.shut_down()
        self.recovery.close()
        self.files.release()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.files.may_leave_run():
            self.preferences.remember_layout()
            self.shut_down()
        else:
            event.ignore()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_paths(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _dropped_paths(event):
            event.setDropAction(Qt.DropAction.CopyAction)  # a move would let the source delete the file
            event.accept()
            self.files.take_dropped(paths)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.UpdateRequest:  # all painting happens in here
            take_right_of_way()
        return super().event(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        has_moved = super().focusNextPrevChild(forward)
        if focused := self.focusWidget():
            reveal(focused)
        return has_moved

    def _add_steps(self) -> None:
        document, files = self.document, self.files
        self.editor = Editor(document)
        self.design_page = DesignPage(self.editor)
        self.choose_page = LatePage(document, partial(ChoosePage, document, files.redesign))
        self.matrix_page = MatrixPage(self.editor)
        self.simulate_page = LatePage(document, partial(SimulatePage, document))
        self.pipette_page = PipettePage(document, self.bench, files.save)
        self.read_page = ReadPage(document, files.import_results, files.paste_readings)
        self.signal_page = LatePage(document, partial(SignalView, document, self.results.estimator))
        self.report_page = ReportPage(document, self.results.estimator, files, self.notice)
        self.steps = Steps(
            {
                Step.PLAN: (
                    View("Plates", self.design_page, "Which sample goes into which well"),
                    View("Choose", self.choose_page, "Other ways to test these samples, and their costs"),
                    View("Matrix", self.matrix_page, "The whole design as one picture"),
                    View("Simulate", self.simulate_page, "How these pools fare on simulated plates"),
                ),
                Step.PIPETTE: (View("Pipette", self.pipette_page),),
                Step.READ: (
                    View("Wells", self.read_page, "Enter or import the plate's results"),
                    View("Signal", self.signal_page, "Each well's strength, beside what its samples predict"),
                ),
                Step.REPORT: (View("Report", self.report_page),),
            }
        )
        self.advice = AdviceBar(document, files, self.profile, lambda: self.steps.step)
        self.steps.currentChanged.connect(self.advice.refresh)
        self.step_bar = StepBar([step.name.title() for step in Step])
        self.step_bar.chosen.connect(self._choose_step)
        self.next_step = NextStep(
            document,
            self.step_bar,
            self.steps,
            files,
            self.bench,
            self.decisions,
            self.report_page,
            self.notice,
        )
        self.steps.currentChanged.connect(self._follow_step)

    def _lay_out(self) -> None:
        self.setAcceptDrops(True)
        strips = (ProgressStrip(task, task.cancel) for task in (self.document.reading, self.bench.exporting))
        centre = column(self.notice, *strips, self.practice_bar, self.advice)
        centre.addWidget(self.steps, 1)
        centre.setContentsMargins(2, 6, 2, 0)
        self._panes = Panes(self.parameters, holding(centre), self.results)
        self.parameters.folded.connect(self._panes.narrow_left)
        self.editor.changed.connect(lambda: self._panes.make_room(self.editor.is_on))
        whole = column(self.step_bar)
        whole.addWidget(self._panes, 1)
        whole.setSpacing(0)
        self.setCentralWidget(holding(whole))
        self._follow_step()

        self.hovered = label(wrap=False)  # a second line would move the plates under the mouse
        self.hovered.setMinimumWidth(1)
        self.statusBar().addWidget(self.hovered, 1)
        self.statusBar().addPermanentWidget(label(RESEARCH_USE, faint=True, wrap=False))
        self.setWindowIcon(QIcon(str(resource("icon.svg"))))
        fit_to_screen(self, _FIRST_SIZE)
        self.parameters.import_button.setFocus()

    def _refresh(self) -> None:
        document = self.document
        name = document.path.name if document.path else "Practice" if document.is_practice else ""
        unsaved = "*" if document.has_unsaved_work and not document.is_practice else ""
        self.setWindowTitle(f"{name}{unsaved} – {TITLE}" if name else TITLE)
        self.steps.setEnabled(not document.awaits_design)  # the old design must not be used by mistake
        has_signals = document.run.first.readout and document.request.assay.bounds
        self.steps.views[Step.READ].offer(self.signal_page, bool(has_signals))
        self._describe_hovered()

    def _choose_step(self, index: int) -> None:
        is_by_keys = any(step.hasFocus() for step in self.step_bar.steps)
        self.steps.setCurrentIndex(index)
        # In the bar, the arrow keys go on through the steps.
        (self.step_bar.steps[index] if is_by_keys else self.steps.views[self.steps.step].page).setFocus()

    def _follow_step(self) -> None:
        self.step_bar.steps[self.steps.currentIndex()].setChecked(True)
        self._panes.serve(self.steps.step)
        self.results.grounds.setHidden(self.steps.step is Step.REPORT)  # the report says them itself

    def _describe_hovered(self) -> None:
        document, hovered = self.document, self.document.selection.hovered
        title = sample_title if hovered.kind is Picked.SAMPLE else pool_title
        text = "" if hovered.single is None else title(document.run, document.calls, hovered.single)
        self.hovered.setText(" ".join(text.split())[:120])


def _dropped_paths(event: QDropEvent) -> list[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
