"""The Pipette tab: walks through the plan by hand, one sample, column or row at a time."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QProgressBar, QWidget

from gti_app._errors import InputError
from gti_app.bench.pipetting.slips import count_slips
from gti_app.bench.pipetting.summary import tip_rule
from gti_app.bench.pipetting.walk import Walk
from gti_app.bench.run.bench_work import DILUENT
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import capitalised
from gti_app.ui.pipetting._dialog import sentence
from gti_app.ui.pipetting._scan_field import ScanField
from gti_app.ui.pipetting._slip_dialog import SlipDialog
from gti_app.ui.pipetting._step_view import StepView
from gti_app.ui.pipetting.commands import BenchCommands
from gti_app.ui.state.document import Document
from gti_app.ui.state.selection import Picked
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.parts import STRETCH, Notice, button, column, label, row

_SAVE_DELAY = 1_000  # milliseconds after the last step


class PipettePage(QWidget):
    def __init__(self, document: Document, commands: BenchCommands, save: Callable[[], object]) -> None:
        super().__init__()
        self._document, self._commands, self._save = document, commands, save
        self._planning, self._proving = Task(document), Task(document)
        self.walk: Walk | None = None
        self._planned_for: object = None
        self._proved_for: object = None
        self._only_noted: Run | None = None  # the run, while ticks and slips are all that is unsaved
        self._save_timer = QTimer(self, singleShot=True, interval=_SAVE_DELAY)
        self._save_timer.timeout.connect(self._save_notes)

        self.stages = QComboBox()
        self.stages.setAccessibleName("Plate")
        self.progress = QProgressBar()
        self.progress.setFormat("%v of %m done")
        self.scan = ScanField()
        self.view = StepView()
        self.notice, self.slips = Notice(wide=True), Notice(wide=True)
        self.setup_button = button("Set-up…", self._set_up)
        self.export_button = button(
            "Robot or paper…", lambda: commands.export(stage=self.stages.currentIndex())
        )
        self.back_button = button("Back (Backspace)", self.go_back)
        self.next_button = button("Done, next (Space)", self.advance)
        self.slip_button = button("Record a slip…", self._record_slip)
        self._hint = label(faint=True)
        for tool in (
            self.stages,
            self.setup_button,
            self.export_button,
            self.back_button,
            self.next_button,
            self.slip_button,
        ):
            tool.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the pedal and the scanner working
        top = row(self.stages, self.progress, self.setup_button, self.export_button)
        bottom = row(self.scan, self.slip_button, self.back_button, self.next_button)
        layout = column(top, self.notice, self.view, STRETCH, self.slips, bottom, self._hint, margin=8)
        layout.setStretchFactor(self.view, 100)
        self.setLayout(layout)
        self.setFocusProxy(self.scan)

        self.scan.advanced.connect(self.advance)
        self.scan.went_back.connect(self.go_back)
        self.scan.scanned.connect(self.jump_to)
        self.stages.currentIndexChanged.connect(self._follow_run)
        document.changed.connect(self._follow_run)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_run()
        self.scan.setFocus()

    def advance(self) -> None:
        if self.walk and self.walk.step:
            self._note("pipetting step", self.walk.advance(self._document.run))

    def go_back(self) -> None:
        if self.walk:
            self._note("step back", self.walk.go_back(self._document.run))

    def jump_to(self, name: str) -> None:
        if self.walk is None:
            return
        try:
            self.walk.jump_to(name)
        except InputError as error:
            self.notice.say(sentence(error), "Dismiss")
        else:
            self.notice.hide()
        self._show_step()

    @property
    def _stage(self) -> Stage:
        return self._document.run.stage(self.stages.currentIndex())

    def _note(self, description: str, run: Run) -> None:
        document = self._document
        self.notice.hide()
        if run.stages != document.run.stages:
            # Saving unasked is safe only if it stores nothing but ticks and slips.
            is_clean = document.run is document.saved or document.run is self._only_noted
            document.edit(description, run)
            self._only_noted = document.run if is_clean and not document.is_practice else None
            self._save_timer.start()
        self._show_step()

    def _save_notes(self) -> None:
        if self._document.run is self._only_noted and self._document.path:
            self._save()

    def _follow_run(self) -> None:
        if not self.isVisible():
            return
        run = self._document.run
        stages = run.stages
        titles = [capitalised(run.title_of(stage)) for stage in stages]
        if titles != [self.stages.itemText(at) for at in range(self.stages.count())]:
            with QSignalBlocker(self.stages):
                self.stages.clear()
                self.stages.addItems(titles)
                self.stages.setCurrentIndex(len(stages) - 1)
        self.stages.setVisible(len(stages) > 1)
        stage = self._stage
        wanted = (
            stage.number,
            run.design,
            run.samples,
            run.pools,
            run.assay.volumes,
            run.pipetting,
            run.controls,
        )
        if wanted != self._planned_for:
            self._planned_for, old, self.walk = wanted, self.walk, None
            self.notice.hide()
            self._planning.start(
                lambda progress: Walk(run, stage), partial(self._take_walk, old), self._refuse_plan
            )
        elif self.walk:
            self.walk.follow(run)
        self._show_step()
        self._show_slips(run)

    def _take_walk(self, old: Walk | None, walk: Walk) -> None:
        self.walk = walk
        walk.follow(self._document.run)
        if old:
            walk.resume(old)
        self._show_step()

    def _refuse_plan(self, problem: str) -> None:
        self.notice.say(sentence(problem), "Change the set-up…", self._set_up)

    def _show_step(self) -> None:
        document, walk = self._document, self.walk
        step = walk.step if walk else None
        self.view.show_step(walk)
        if step and self.isVisible():
            document.selection.pick(Picked.SAMPLE, step.liquids if step.liquid >= 0 else [])
        self.progress.setRange(0, max(1, len(walk.steps)) if walk else 1)
        self.progress.setValue(walk.done_count if walk else 0)
        self.progress.setTextVisible(walk is not None)
        self.next_button.setEnabled(step is not None)
        self.back_button.setEnabled(walk is not None)
        self.slip_button.setEnabled(step is not None and step.liquid != DILUENT)
        is_kept = document.path and (document.run is document.saved or document.run is self._only_noted)
        saving = (
            "Your progress is saved as you go."
            if is_kept
            else "Save the run, and your progress is saved as you go."
        )
        self._hint.setText(f"{tip_rule(walk.plan) if walk else ''} {'' if document.is_practice else saving}")

    def _show_slips(self, run: Run) -> None:
        if (
            wanted := (run.design, run.slips, run.basis, run.internal_control, run.assay.find)
        ) == self._proved_for:
            return
        self._proved_for = wanted
        self._proving.cancel()
        self.slips.say(count_slips(run) if run.slips else "", problem=False)
        if run.slips:
            self._proving.start(
                partial(run.basis.describe_slips, run),
                lambda told: self.slips.say(told[0], problem=not told[1]),
                self.slips.say,
            )

    def _set_up(self) -> None:
        self._commands.set_up(self._stage.number)

    def _record_slip(self) -> None:
        if self.walk and (step := self.walk.step):
            dialog = SlipDialog(self._document.run, self._stage, self.walk.plan, step, self)
            dialog.chosen.connect(self._note)
            dialog.open()
