"""Gives a new file the permissions of the one that it will replace, so that colleagues keep their access."""

import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from gti_app._errors import InputError

_ACCESS_LIST = "system.posix_acl_access"


def copy_permissions(old: Path, new: Path) -> None:
    if sys.platform == "win32":
        _copy_access_list(old, new)
    else:
        _copy_owners(old.stat(), new)
    with suppress(OSError):  # a drive without permissions
        shutil.copymode(old, new)
    if sys.platform == "linux":
        with suppress(OSError):  # most files have none
            os.setxattr(new, _ACCESS_LIST, os.getxattr(old, _ACCESS_LIST))


if sys.platform == "win32":
    import ctypes

    _DACL = 4

    def _copy_access_list(old: Path, new: Path) -> None:
        """Where that fails, the new file has its folder's."""
        system, size = ctypes.windll.advapi32, ctypes.c_ulong()
        system.GetFileSecurityW(str(old), _DACL, None, 0, ctypes.byref(size))
        descriptor = ctypes.create_string_buffer(size.value)
        if system.GetFileSecurityW(str(old), _DACL, descriptor, size, ctypes.byref(size)):
            system.SetFileSecurityW(str(new), _DACL, descriptor)

else:

    def _copy_owners(old: os.stat_result, new: Path) -> None:
        for owner in (old.st_uid, -1):  # only root may give a file away
            with suppress(OSError):
                os.chown(new, owner, old.st_gid)
                return
        only_for_the_group = (old.st_mode >> 3) & ~old.st_mode & 0o6
        if only_for_the_group and new.stat().st_gid != old.st_gid:
            raise InputError("you are not in the file's group, which would lose access; choose another name")
