"""Standard output and error, which may lack characters or room, or lose their reader."""

import codecs
import errno
import io
import os
import stat
import sys
from typing import TextIO

_SPELLINGS = {
    **{"≤": "<=", "≥": ">=", "≈": "~", "±": "+/-", "×": "x", "−": "-", "µ": "u", "→": "->"},
    **{"–": "-", "—": "--", "·": "-", "…": "...", "’": "'", "“": '"', "”": '"'},
}
_HANDLER = "gti-spell"


def prepare_streams() -> None:
    """Windows writes to a pipe or a file in its code page, and some terminals know only ASCII."""
    sys.stdout = sys.stdout or io.StringIO()  # there is none where it was closed
    codecs.register_error(_HANDLER, _spelt)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def _spelt(error: UnicodeError) -> tuple[str, int]:
    """A letter keeps its code, since a look-alike could turn one sample's name into another's."""
    assert isinstance(error, UnicodeEncodeError)
    char = error.object[error.start]
    return _SPELLINGS.get(char) or char.encode("ascii", "backslashreplace").decode(), error.start + 1


def is_closed_pipe(error: OSError) -> bool:
    """Windows reports it as an invalid argument."""
    if error.errno != errno.EINVAL or error.filename is not None:
        return isinstance(error, BrokenPipeError)
    try:
        return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    except OSError:
        return False


def flush_or_discard(stream: TextIO) -> None:
    """Or else Python would try again as it exits, and complain."""
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
