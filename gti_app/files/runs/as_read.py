"""Remembers each run file as a command first read it, so that no command has to."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from gti_app.files.disk import Snapshot

_read: ContextVar[dict[Path, Snapshot]] = ContextVar("read")


@contextmanager
def noting_reads() -> Iterator[None]:
    token = _read.set({})
    try:
        yield
    finally:
        _read.reset(token)


def note_read(path: Path, data: bytes) -> None:
    if (read := _read.get(None)) is not None and path not in read:
        read[path] = Snapshot.of(data)


def as_first_read(path: Path) -> Snapshot:
    """Under whichever name. A file that was not read is taken as it is now."""
    for name, snapshot in _read.get({}).items():
        with suppress(OSError):
            if name.resolve() == path.resolve() or name.samefile(path):
                return snapshot
    return Snapshot.of_file(path)
