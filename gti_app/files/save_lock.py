"""Lets one process at a time replace a file, whoever runs it and on whichever computer.

The system holds the lock, on an empty file beside the real one, so it ends with its process.
"""

import errno
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from gti_app._errors import InputError

_PATIENCE, _PAUSE = 10.0, 0.02  # seconds

_Release = Callable[[], object]


@contextmanager
def locked(path: Path) -> Iterator[bool]:
    """Waits its turn. Gives False where no lock can be had, as on a drive that knows none."""
    deadline = time.monotonic() + _PATIENCE
    try:
        while not (release := _attempt(path)) and time.monotonic() < deadline:
            time.sleep(_PAUSE)
    except OSError:  # if the folder is at fault, the write will say so
        release, is_busy = None, False
    else:
        is_busy = release is None
    if is_busy:
        raise InputError("another command or window is still saving it; try again")
    try:
        yield release is not None
    finally:
        if release:
            release()


if sys.platform == "win32":
    import ctypes
    from ctypes.wintypes import DWORD, HANDLE, LPCWSTR, LPVOID

    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    _kernel.CreateFileW.argtypes = (LPCWSTR, DWORD, DWORD, LPVOID, DWORD, DWORD, HANDLE)
    _kernel.CreateFileW.restype = HANDLE
    _kernel.CloseHandle.argtypes = (HANDLE,)
    _WRITE, _UNSHARED, _OPEN_ALWAYS, _HIDDEN, _DELETE_ON_CLOSE = 0x40000000, 0, 4, 2, 0x04000000
    _DENIED, _IN_USE = 5, 32
    _TRIES_IF_DENIED = 10

    def _attempt(path: Path) -> _Release | None:
        for _ in range(_TRIES_IF_DENIED):  # a file is also denied for the moment in which it is deleted
            handle = _kernel.CreateFileW(
                str(path), _WRITE, _UNSHARED, None, _OPEN_ALWAYS, _HIDDEN | _DELETE_ON_CLOSE, None
            )
            if handle != HANDLE(-1).value:
                return partial(_kernel.CloseHandle, handle)
            if (cause := ctypes.get_last_error()) == _IN_USE:
                return None
            if cause != _DENIED:
                break
            time.sleep(_PAUSE)
        raise ctypes.WinError(cause)

else:
    import fcntl

    def _attempt(path: Path) -> _Release | None:
        if (handle := _opened(path)) is None:
            return None
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            if os.path.samestat(os.fstat(handle), path.stat()):  # or else its last holder has removed it
                return partial(_release, path, handle)
        except OSError as error:
            if error.errno not in (errno.EAGAIN, errno.EACCES, errno.ENOENT, errno.ESTALE):
                _release(path, handle)
                raise
        os.close(handle)
        return None

    def _opened(path: Path) -> int | None:
        try:
            handle = os.open(path, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o666)
        except FileExistsError:
            try:
                return os.open(path, os.O_RDWR | os.O_NOFOLLOW)
            except OSError as error:  # just removed, just made, or held from Windows
                if error.errno in (errno.ENOENT, errno.EACCES, errno.EBUSY, errno.ESTALE):
                    return None
                raise
        with suppress(OSError):  # colleagues must be able to take it over, whatever our umask
            os.fchmod(handle, 0o666)
        return handle

    def _release(path: Path, handle: int) -> None:
        with suppress(OSError):
            path.unlink()
        os.close(handle)
