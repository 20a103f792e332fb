"""Saves the run, and asks first wherever that would destroy something."""

import re
from pathlib import Path

from PySide6.QtCore import QLockFile

from gti_app._errors import InputError
from gti_app.files.disk import ChangedMeanwhile, Snapshot
from gti_app.files.runs.overwriting import loss_from_saving
from gti_app.files.runs.run_file import SUFFIX, load_run, save_run
from gti_app.ui.files.profile import Profile, is_held_by_another
from gti_app.ui.files.questions import RUNS, Questions
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.parts import Notice

SAVE, DISCARD, SAVE_AS, REPLACE = "Save", "Discard", "Save as…", "Replace"
_ELSEWHERE = "is open in another window"


class Saving:
    def __init__(self, document: Document, questions: Questions, notice: Notice, profile: Profile) -> None:
        self._document, self.questions, self._notice, self._profile = document, questions, notice, profile
        self._locks: dict[Path, QLockFile] = {}
        document.filed.connect(self._follow_files)

    @property
    def stem(self) -> str:
        document = self._document
        if document.run.subject and not document.path:
            return re.sub(r"\W+", "-", f"subject {document.run.subject}").strip("-")
        return document.path.stem if document.path else "practice" if document.is_practice else "run"

    def save(self) -> bool:
        return self._save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = self.questions.file_to_write("Save the run", RUNS, f"{self.stem}{SUFFIX}")
        return path is not None and self._save_to(path)

    def may_leave_run(self) -> bool:
        if not self._document.has_unsaved_work:
            return True
        self._document.leave_practice()  # the question is about the real run, so show it
        answer = self.questions.choose("This run has unsaved changes. Save them?", SAVE, DISCARD)
        return answer == DISCARD or (answer == SAVE and self.save())

    def release(self) -> None:
        for lock in self._locks.values():
            lock.unlock()

    def _follow_files(self) -> None:
        self._locks = {path: self._lock_for(path) for path in self._document.open_paths}
        if path := self._document.path:
            self._profile.remember_run(path)
            if is_held_by_another(self._locks[path]):
                self._notice.say(f"{path.name} {_ELSEWHERE}. Saving here will ask first.", "Dismiss")

    def _lock_for(self, path: Path) -> QLockFile:
        """A file may be known under several names."""
        fresh = self._profile.lock_for(path)
        return next((lock for lock in self._locks.values() if lock.fileName() == fresh.fileName()), fresh)

    def _save_to(self, path: Path) -> bool:
        snapshot = Snapshot.of_file(path)
        if objection := self._objection(path):
            answer = self.questions.choose(f"{path.name} {objection}. Replace it?", SAVE_AS, REPLACE)
            if answer != REPLACE:
                return answer == SAVE_AS and self.save_as()
        try:
            save_run(self._document.run, path, over=snapshot)
        except ChangedMeanwhile:  # what was checked, or agreed to, is no longer there
            return self._save_to(path)
        except InputError as error:
            self._notice.say(
                f"{error}. The run is still open; save it somewhere else.", SAVE_AS, self.save_as
            )
            return False
        self._notice.hide()
        self._document.mark_saved(path)
        return True

    def _objection(self, path: Path) -> str | None:
        run, saved, own = self._document.run, self._document.saved, self._document.path
        is_own = own is not None and self._lock_for(own) is self._lock_for(path)
        if is_own and self._changed_on_disk(path):
            return "has changed on disk since you opened or saved it"
        if is_held_by_another(self._lock_for(path)):
            return _ELSEWHERE
        # Correcting a well of the open run is no loss. Anything else that drops results is asked about.
        is_correction = is_own and saved is not None and run.continues(saved)
        return loss_from_saving(run, path, known=saved if is_correction else None)

    def _changed_on_disk(self, path: Path) -> bool:
        saved = self._document.saved
        try:
            on_disk = load_run(path)
        except InputError:  # if it is gone nothing is lost, and if it is unreadable that is asked about next
            return False
        return saved is None or (on_disk, on_disk.record) != (saved, saved.record)
