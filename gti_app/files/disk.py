"""Bounded reads, atomic writes, and where the app keeps its own files."""

import os
import secrets
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from hashlib import file_digest, sha256
from pathlib import Path
from typing import NamedTuple, Self, TypeVar

from gti_app._errors import InputError
from gti_app._limits import MAX_FILE_BYTES
from gti_app.files.permissions import copy_permissions
from gti_app.files.save_lock import locked
from gti_app.files.windows_paths import reachable, require_windows_name

_T = TypeVar("_T")
_ON_WINDOWS = sys.platform == "win32"
_PAUSES = (0.02, 0.05, 0.1, 0.3, 0.5, 1)  # seconds


class InUse(InputError):
    """Windows lets a program keep others from a file that it has open."""


class ChangedMeanwhile(InputError):
    """Someone else saved the file first."""


class Snapshot(NamedTuple):
    """What a file held at one moment. Its time of change is too coarse to tell, on a shared drive."""

    digest: bytes  # empty if there was nothing to read

    @classmethod
    def of(cls, data: bytes) -> Self:
        return cls(sha256(data).digest())

    @classmethod
    def of_file(cls, path: Path) -> Self:
        with suppress(OSError):
            if path.is_file():
                with _patiently(lambda: path.open("rb")) as file:
                    return cls(file_digest(file, "sha256").digest())
        return cls(b"")

    def require_of(self, path: Path) -> None:
        """A file that has gone holds nothing to lose."""
        if self.of_file(path) != self and path.exists():
            raise ChangedMeanwhile(
                "another command or window has saved it meanwhile, so this change was not made; try again"
            )


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Puts the file's name in front of whatever goes wrong with it."""
    try:
        yield
    except InputError as error:
        separator = ", " if str(error).startswith("line ") else ": "
        error.args = (f"{source}{separator}{error}",)  # the same error, as its kind may matter
        raise
    except OSError as error:
        if _may_be_in_use(error):
            raise InUse(
                f"{source}: another program has it open, or you lack permission; close it there and try again"
            ) from None
        raise InputError(f"{source}: {error.strerror or error}") from None


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    if path.is_dir():  # Windows would blame the permissions
        raise InputError("Is a directory")
    with _patiently(lambda: path.open("rb")) as file:
        # A pipe has no size to ask for, so the read is bounded too. It reserves all that it asks for.
        size = os.fstat(file.fileno()).st_size
        if size > limit or len(data := file.read(size or limit + 1)) > limit:
            raise InputError(f"the file is larger than the limit of {limit // 10**6} MB")
    return data


def beginning_of(path: Path) -> bytes:
    """Enough to tell a file whose name does not say what it is."""
    with naming(path):
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return file.read(256)


def write_atomically(path: Path, data: bytes, over: Snapshot | None = None) -> None:
    """Leaves either the old file or the whole new one. With `over`, it replaces nothing but that."""
    with naming(f"cannot write {path}"):
        if _ON_WINDOWS:
            require_windows_name(path.name)
        if path.is_dir():
            raise InputError("Is a directory")
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            path.write_bytes(data)
            return
        target = Path(os.path.realpath(path)) if path.is_symlink() else path
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError("the file is read-only")
        stem = f".gti-{sha256(os.fsencode(target.name.casefold())).hexdigest()[:12]}"
        with locked(reachable(target.with_name(f"{stem}.lock"))) as is_alone:
            if over is not None:
                over.require_of(target)
            # Under the lock the draft has one name, so a save clears away what a crash has left.
            draft = stem if is_alone else f".gti-{secrets.token_hex(6)}"
            _replace(target, reachable(target.with_name(f"{draft}.tmp")), data)


def _replace(target: Path, draft: Path, data: bytes) -> None:
    try:
        _write_new(draft, data, like=target)
        _patiently(lambda: draft.replace(target))
    finally:
        with suppress(OSError):
            draft.unlink()


def _write_new(path: Path, data: bytes, like: Path) -> None:
    try:
        path.unlink(missing_ok=True)
        with path.open("xb") as file:
            if like.exists():
                copy_permissions(like, path)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    except PermissionError as error:  # the folder's fault, since nobody can have a new file open
        raise InputError(error.strerror) from None


def _patiently(attempt: Callable[[], _T]) -> _T:
    """Virus scanners and programs that sync a folder hold each changed file for a moment."""
    for pause in _PAUSES:
        try:
            return attempt()
        except OSError as error:
            if not _may_be_in_use(error):
                raise
        time.sleep(pause)
    return attempt()


def _may_be_in_use(error: OSError) -> bool:
    return _ON_WINDOWS and isinstance(error, PermissionError)


def users_folder() -> Path:
    if chosen := os.environ.get("GTI_BENCH_HOME"):
        return Path(chosen)
    home = Path.home()
    usual = {
        "win32": os.environ.get("LOCALAPPDATA") or home / "AppData" / "Local",
        "darwin": home / "Library" / "Application Support",
    }
    return Path(
        usual.get(sys.platform) or os.environ.get("XDG_DATA_HOME") or home / ".local" / "share", "gti-bench"
    )
