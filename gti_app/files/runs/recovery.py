"""A folder that holds one window's unsaved run, and the saved run that it grew from."""

import os
import shutil
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.bench.run.run import Run
from gti_app.files.disk import naming, write_atomically
from gti_app.files.runs.run_file import load_run, save_run

_RUN, _SAVED, _ORIGIN = "run.gti", "saved.gti", "origin.txt"


class Unsaved(NamedTuple):
    run: Run
    path: Path | None = None
    saved: Run | None = None  # as it stood at `path`


class RecoveryFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._written: Unsaved | None = None

    @property
    def last_change(self) -> datetime | None:
        try:
            return datetime.fromtimestamp((self.path / _RUN).stat().st_mtime)
        except OSError:
            return None

    @property
    def origin(self) -> Path | None:
        try:
            return Path(os.fsdecode((self.path / _ORIGIN).read_bytes()))
        except OSError:
            return None

    def write(self, work: Unsaved) -> None:
        """In an order that never pairs a run with another's file, wherever it is cut off."""
        written, self._written = self._written, None
        is_new_origin = not written or written.path != work.path or written.saved is not work.saved
        with naming(f"cannot write {self.path}"):
            self.path.mkdir(parents=True, exist_ok=True)
            if is_new_origin:
                (self.path / _ORIGIN).unlink(missing_ok=True)
        save_run(work.run, self.path / _RUN, may_call=False)  # the plate must not wait for them
        if is_new_origin and work.path and work.saved:
            save_run(work.saved, self.path / _SAVED, may_call=False)
            write_atomically(self.path / _ORIGIN, os.fsencode(work.path.absolute()))
        self._written = work

    def read(self) -> Unsaved:
        run, origin = load_run(self.path / _RUN), self.origin
        try:
            return Unsaved(run, origin, load_run(self.path / _SAVED)) if origin else Unsaved(run)
        except InputError:
            return Unsaved(run)

    def remove(self) -> None:
        self._written = None
        shutil.rmtree(self.path, ignore_errors=True)
