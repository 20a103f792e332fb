"""Where numba keeps what it compiles for galois, which fails to load if there is no such place."""

from functools import cache
from tempfile import TemporaryDirectory

from numba.core.caching import UserWideCacheLocator


class InUserCache(UserWideCacheLocator):
    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        # A frozen module's path is relative, so numba would start a new cache for each working folder.
        return "gti-bench"


class InTemporaryFolder(InUserCache):
    """For a home folder that is read-only or missing."""

    def get_cache_path(self) -> str:
        return _folder_until_exit().name


@cache
def _folder_until_exit() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="gti-bench-", ignore_cleanup_errors=True)
