"""The user's own folder: settings, recovery files, locks and the log."""

import os
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

from PySide6.QtCore import QLockFile, QSettings

from gti_app.files.disk import users_folder

_MOST_RECENT = 8


class Profile:
    def __init__(self, folder: Path | TemporaryDirectory[str]) -> None:
        self._keeper = folder  # a temporary folder lasts as long as this does
        self.folder = folder = Path(folder.name) if isinstance(folder, TemporaryDirectory) else folder
        self.settings = QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat)

    @classmethod
    def of_the_user(cls) -> Self:
        return cls(users_folder())

    @classmethod
    def throwaway(cls) -> Self:
        return cls(TemporaryDirectory(ignore_cleanup_errors=True))

    @property
    def recent_runs(self) -> list[Path]:
        stored = self.settings.value("recent", [])
        return list(
            map(Path, stored if isinstance(stored, list) else [stored] if isinstance(stored, str) else [])
        )

    @property
    def history_folder(self) -> Path | None:
        name = self.settings.value("history", "")
        return Path(str(name)) if name else None

    def remember_run(self, path: Path) -> None:
        paths = dict.fromkeys([path.absolute(), *self.recent_runs])
        self.settings.setValue("recent", list(map(str, paths))[:_MOST_RECENT])

    def lock_for(self, run: Path) -> QLockFile:
        """Kept here, so that it works for a read-only folder and leaves nothing beside the run."""
        name = sha256(os.fsencode(os.path.normcase(os.path.realpath(run)))).hexdigest()[:32]
        return lock_at(self.folder / "locks" / name)


def lock_at(path: Path) -> QLockFile:
    with suppress(OSError):  # the lock then fails for want of permission, which is not taken for a rival
        path.parent.mkdir(parents=True, exist_ok=True)
    lock = QLockFile(str(path))
    lock.setStaleLockTime(0)  # only its owner's death frees it
    return lock


def is_held_by_another(lock: QLockFile) -> bool:
    """Takes the lock if it can."""
    return not (lock.isLocked() or lock.tryLock(0)) and lock.error() is QLockFile.LockError.LockFailedError
