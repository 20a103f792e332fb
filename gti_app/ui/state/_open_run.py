"""The open run: its file, its history, whether its pools are locked, and the practice run in front of it."""

from dataclasses import dataclass
from pathlib import Path
from weakref import WeakValueDictionary

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoGroup, QUndoStack

from gti_app.bench.record import recorded
from gti_app.bench.run.run import Run
from gti_app.files.runs.examples import Example
from gti_app.files.runs.recovery import Unsaved
from gti_app.model import Design
from gti_app.ui.state.selection import Selection
from gti_app.ui.state.tasks import take_right_of_way


@dataclass
class _Sheet:
    run: Run
    history: QUndoStack
    path: Path | None = None
    saved: Run | None = None


class OpenRun(QObject):
    changed = Signal()  # the run, or whether it is saved, locked or about to be replaced
    switched = Signal()  # to another run altogether
    filed = Signal()  # `path` or `open_paths` may be new

    def __init__(self, run: Run, parent: QObject) -> None:
        super().__init__(parent)
        self.selection = Selection(self)
        self.undo_group = QUndoGroup(self)
        self._in_use: WeakValueDictionary[int, Design] = WeakValueDictionary()
        self._real = self._sheet = _Sheet(run, QUndoStack(self.undo_group))
        self._practice_history = QUndoStack(self.undo_group)

    @property
    def run(self) -> Run:
        return self._sheet.run

    @property
    def path(self) -> Path | None:
        return self._sheet.path

    @property
    def saved(self) -> Run | None:
        return self._sheet.saved

    @property
    def is_practice(self) -> bool:
        return self._sheet is not self._real

    @property
    def is_locked(self) -> bool:
        """The pools may have been pipetted, so the parameters no longer move them."""
        return self.run.plan.is_imported or (not self.is_practice and self._is_in_use(self.run))

    @property
    def keeps_pools(self) -> bool:
        """Against a change of the parameters."""
        return self.is_locked or self.run.plan.is_by_hand

    @property
    def holds_real_work(self) -> bool:
        """In the real run, even while a practice plate is shown."""
        real = self._real
        is_own = real.run.plan.is_by_hand or bool(real.run.pool_rules) or not real.run.samples.is_numbered
        return real.path is not None or self._is_in_use(real.run) or is_own

    @property
    def has_unsaved_work(self) -> bool:
        return self._real.run is not self._real.saved and self.holds_real_work

    @property
    def work_at_risk(self) -> Unsaved | None:
        """Any edit of the real run that is not on disk, even one too slight to ask about."""
        real = self._real
        is_edited = self.has_unsaved_work or (real.run is not real.saved and real.history.index() > 0)
        return Unsaved(real.run, real.path, real.saved) if is_edited else None

    @property
    def open_paths(self) -> set[Path]:
        return {sheet.path for sheet in (self._real, self._sheet) if sheet.path}

    @property
    def undo_moves_locked_pools(self) -> bool:
        history = self._sheet.history
        step = history.command(history.index() - 1)
        if not (self.is_locked and isinstance(step, _Edit)):
            return False
        return not self.run.continues(step.before) or len(step.before.stages) != len(self.run.stages)

    def open(self, run: Run, path: Path | None = None) -> None:
        """A simulated run opens as practice, and the real run waits behind it."""
        self._open(Unsaved(run, path, run if path else None), is_in_use=bool(path) or run.plan.is_imported)

    def recover(self, work: Unsaved) -> None:
        self._open(work, is_in_use=True)

    def open_example(self, example: Example) -> None:
        self.open(example.load())

    def leave_practice(self) -> None:
        if self.is_practice:
            self._switch_to(self._real)

    def mark_saved(self, path: Path) -> None:
        self._sheet.path, self._sheet.saved = path, self.run
        self.filed.emit()
        self.lock()

    def lock(self) -> None:
        if not self.is_practice:
            self._in_use[id(self.run.design)] = self.run.design
        self.changed.emit()

    def edit(self, description: str, run: Run, *, typed: bool = False) -> None:
        """`typed` edits of one description are undone together."""
        self._sheet.history.push(_Edit(self, description, run, typed))

    def edit_pools(self, description: str, run: Run) -> None:
        """Pools that may be pipetted are no less so for an edit."""
        if self._is_in_use(self.run):
            self._in_use[id(run.design)] = run.design
        self.edit(description, run)

    def _follow(self, previous: Run | None) -> None:
        """Brings all that depends on the run up to date, and emits `changed`."""
        raise NotImplementedError

    def _open(self, work: Unsaved, is_in_use: bool) -> None:
        run, is_real = work.run, work.run.planted is None
        sheet = _Sheet(run, self._real.history if is_real else self._practice_history, work.path, work.saved)
        sheet.history.clear()
        if is_real:
            self._real = sheet
            self._in_use.clear()  # the next batch may get the very same design
            if is_in_use:
                self._in_use[id(run.design)] = run.design
        self._switch_to(sheet)

    def _is_in_use(self, run: Run) -> bool:
        return id(run.design) in self._in_use

    def _switch_to(self, sheet: _Sheet) -> None:
        self._sheet = sheet
        self.undo_group.setActiveStack(sheet.history)
        self.selection.forget()
        self._show(sheet.run, previous=None)
        self.switched.emit()
        self.filed.emit()

    def _show(self, run: Run, previous: Run | None) -> None:
        take_right_of_way()
        self._sheet.run = run
        if (run.has_results or run.has_bench_work) and not self.is_practice:
            self._in_use[id(run.design)] = run.design
        if previous and previous.design is not run.design:
            if self._is_in_use(previous) and previous.has_bench_work and previous.continues(run):
                self._in_use[id(run.design)] = run.design  # its last slip was taken back
            self.selection.forget()
        self._follow(previous)


class _Edit(QUndoCommand):
    """Runs are immutable, so a step of history is just the run before and the run after."""

    def __init__(self, document: OpenRun, description: str, after: Run, typed: bool) -> None:
        super().__init__(description)
        self._document, self.before, self._after, self._typed = document, document.run, after, typed

    def id(self) -> int:
        return 0 if self._typed else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other.text() != self.text():
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._go_to(self._after, self.text())

    def undo(self) -> None:
        self._go_to(self.before, f"undo of the {self.text()}")

    def _go_to(self, run: Run, cause: str) -> None:
        current = self._document.run
        self._document._show(recorded(current, run, cause), previous=current)
