"""Copies unsaved work to disk as it happens, and offers it back after a crash."""

import secrets
from concurrent.futures import Future, ThreadPoolExecutor
from operator import is_
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from gti_app._errors import InputError
from gti_app.files.runs.recovery import RecoveryFolder, Unsaved
from gti_app.ui.files._saving import DISCARD, Saving
from gti_app.ui.files.profile import Profile, is_held_by_another, lock_at
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.parts import Notice

RECOVER = "Recover"
_DELAY = 200  # milliseconds in which edits gather into one write


class Recovery(QObject):
    """A folder whose lock nobody holds was left by a window that died."""

    _failed = Signal(str)

    def __init__(self, document: Document, profile: Profile, saving: Saving, notice: Notice) -> None:
        super().__init__(document)
        self._document, self._saving, self._notice = document, saving, notice
        self._root = profile.folder / "recovery"
        self._folder = RecoveryFolder(self._root / secrets.token_hex(8))
        self._lock = _lock_of(self._folder)
        self._lock.tryLock(0)
        # Not a Task: writes must land in order, and the last one must not be cancelled.
        self._writer = ThreadPoolExecutor(1)
        self._waiting: Future[None] | None = None
        self._work: Unsaved | None = None
        self._has_warned = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY)
        self._timer.timeout.connect(self.write_now)
        self._failed.connect(self._warn)
        document.changed.connect(self._schedule)

    @property
    def abandoned(self) -> list[RecoveryFolder]:
        """The newest first."""
        folders = map(RecoveryFolder, self._root.glob("*/"))
        left = [
            folder for folder in folders if folder.last_change and not is_held_by_another(_lock_of(folder))
        ]
        return sorted(left, key=lambda folder: str(folder.last_change), reverse=True)

    def offer(self) -> None:
        """Cancel keeps the work for another time."""
        for folder in self.abandoned:
            lock = _lock_of(folder)
            if is_held_by_another(lock):
                continue
            name = folder.origin.name if folder.origin else "a new run"
            question = (
                f"GTI Bench stopped before {name} was saved. "
                f"Recover your work as it stood on {folder.last_change:%Y-%m-%d at %H:%M:%S}? "
                "Cancel keeps it for later."
            )
            answer = self._saving.questions.choose(question, RECOVER, DISCARD)
            if answer == DISCARD:
                folder.remove()
            elif answer == RECOVER and self._recover(folder, lock):
                return

    def write_now(self) -> None:
        work = self._document.work_at_risk
        if work is None is self._work or (work and self._work and all(map(is_, work, self._work))):
            return
        self._work = work
        if self._waiting:
            self._waiting.cancel()
        self._waiting = self._writer.submit(self._write, self._folder, work)

    def close(self) -> None:
        """For an orderly end, when the user has saved or discarded the work."""
        self._timer.stop()
        self._timer.blockSignals(True)
        self._writer.shutdown(cancel_futures=True)
        self._folder.remove()
        self._lock.unlock()

    def _schedule(self) -> None:
        if not self._timer.isActive():  # restarting it would let steady typing put the write off for ever
            self._timer.start()

    def _recover(self, folder: RecoveryFolder, lock: QLockFile) -> bool:
        try:
            work = folder.read()
        except InputError as error:
            self._notice.say(f"{error}. It is left where it is.", "Dismiss")
            return False
        if self._saving.may_leave_run():
            # The folder becomes ours, so the work is on disk at every moment.
            self._writer.submit(self._folder.remove).result()
            self._folder, self._lock, self._work = folder, lock, work
            self._document.recover(work)
            self._notice.say("Your work is back. Save it to keep it.", "Dismiss", problem=False)
        return True

    def _write(self, folder: RecoveryFolder, work: Unsaved | None) -> None:
        try:
            folder.write(work) if work else folder.remove()
        except InputError as error:
            self._failed.emit(str(error))

    def _warn(self, problem: str) -> None:
        self._work = None
        if not self._has_warned:
            self._has_warned = True
            self._notice.say(f"A crash would lose unsaved work, so save often: {problem}.", "Dismiss")


def _lock_of(folder: RecoveryFolder) -> QLockFile:
    return lock_at(Path(f"{folder.path}.lock"))
