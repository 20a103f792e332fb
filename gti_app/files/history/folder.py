"""Reads every run in a folder and those below it. The run files stay the only record."""

import os
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from hashlib import sha256
from pathlib import Path
from stat import S_ISREG
from typing import NamedTuple

import msgspec

from gti_app import __version__
from gti_app._errors import InputError
from gti_app.bench.history.copies import without_copies
from gti_app.bench.history.entries import RunEntry, entry_of
from gti_app.bench.history.trends import History
from gti_app.files.disk import naming, write_atomically
from gti_app.files.runs.run_file import SUFFIX, load_run
from gti_app.model import Progress


class _Known(NamedTuple):
    stamp: tuple[int, ...]  # changes whenever the file does
    entry: RunEntry | None  # None for a practice run or a study


def read_history(folder: Path, own_folder: Path, progress: Progress, *, nested: bool = True) -> History:
    """What was read is kept in the app's `own_folder`, only to save time: it may be deleted."""
    with naming(folder):
        os.scandir(folder).close()
    cache = _Cache(folder, own_folder, nested)
    skipped: list[str] = []
    files, known = sorted(_run_files(folder, nested, skipped, progress)), {}
    try:
        for done, file in enumerate(files):
            progress.report(f"Reading run {done + 1:,} of {len(files):,}", done / len(files))
            try:
                known[file] = _read(folder, file, cache.known.get(file), progress)
            except InputError as error:
                skipped.append(_printable(str(error).removeprefix(f"{folder}{os.sep}")))
    except BaseException:
        cache.keep(cache.known | known)  # the next try goes on from here
        raise
    cache.keep(known)
    batches = [each.entry for each in known.values() if each.entry]
    entries = without_copies(batches)
    return History(tuple(entries), tuple(skipped), len(batches) - len(entries), len(known) - len(batches))


def past_batches(folder: Path, own_folder: Path, progress: Progress, *, nested: bool) -> tuple[RunEntry, ...]:
    """For advice that nobody asked for, so a folder that cannot be read just has none."""
    try:
        return read_history(folder, own_folder, progress, nested=nested).entries
    except InputError:
        return ()


def _run_files(folder: Path, nested: bool, skipped: list[str], progress: Progress) -> Iterator[str]:
    def skip(error: OSError) -> None:
        skipped.append(_printable(f"{error.filename}: {error.strerror}"))

    for parent, folders, names in os.walk(folder, onerror=skip):
        progress.report("Looking for runs")
        folders[:] = [
            name for name in folders if nested and not name.startswith(".")
        ]  # such as a drive's bin
        within = Path(parent).relative_to(folder)
        yield from ((within / name).as_posix() for name in names if name.lower().endswith(SUFFIX))


def _read(folder: Path, file: str, before: _Known | None, progress: Progress) -> _Known:
    path = folder / file
    with naming(path):
        status = path.stat()
        if not S_ISREG(status.st_mode):
            raise InputError("this is not a file")
        if _printable(file) != file:
            raise InputError("its name is not valid text; rename it")
    stamp = (status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    if before and before.stamp == stamp:
        return before
    run = load_run(path)
    if run.planted is not None or run.plan.is_study:
        return _Known(stamp, None)
    with naming(path):
        saved_at = datetime.fromtimestamp(max(status.st_mtime, 0), UTC).astimezone()
        return _Known(stamp, entry_of(run, file, saved_at, progress))


def _printable(text: str) -> str:
    return text.encode(errors="replace").decode()


class _Cache:
    """Another version may count or call differently, so it starts afresh."""

    def __init__(self, folder: Path, own_folder: Path, nested: bool) -> None:
        name = sha256(os.fsencode(os.path.realpath(folder))).hexdigest()[:32]
        self._path = own_folder / "history" / f"{name}{'-nested' if nested else ''}.cache"
        self.known: dict[str, _Known] = {}
        with suppress(OSError, ValueError):
            seal, _, data = self._path.read_bytes().partition(b"\n")
            if seal == self._seal(data):
                self.known = msgspec.json.decode(data, type=dict[str, _Known])

    def keep(self, known: dict[str, _Known]) -> None:
        if known != self.known:
            with suppress(OSError, InputError):
                self._path.parent.mkdir(parents=True, exist_ok=True)
                data = msgspec.json.encode(known)
                write_atomically(self._path, self._seal(data) + b"\n" + data)

    @staticmethod
    def _seal(data: bytes) -> bytes:
        return f"{__version__} {sha256(data).hexdigest()}".encode()
