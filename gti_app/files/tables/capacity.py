"""How large a table may be. Lines and cells are counted in the bytes, before they take any memory."""

from typing import NamedTuple

from gti_app._errors import InputError
from gti_app._limits import (
    MAX_FILE_BYTES,
    MAX_PAST_CTS,
    MAX_READINGS_BYTES,
    MAX_SAMPLES,
    MAX_TABLE_CELLS,
    MAX_TABLE_LINES,
    MAX_TEXT_BYTES,
    MAX_TRANSFERS,
    MAX_WELLS,
)

_CHUNK = 1_000_000
_WIDEST = 6 * max(MAX_SAMPLES, MAX_WELLS) // 5
_BREAKS = b"\r\n"
_FILLING = b' "\x00'  # the last is half of each Latin letter in UTF-16
_SEPARATORS = b"\t;,"


class Capacity(NamedTuple):
    size: int  # in bytes
    lines: int  # empty lines and cells do not count
    cells: int
    purpose: str

    def refuse_lines(self, count: int) -> None:
        self._refuse(count, self.lines, "lines")

    def refuse_text(self, data: bytes) -> None:
        if len(data) > MAX_TEXT_BYTES:
            raise InputError(f"the text is larger than the limit of {MAX_TEXT_BYTES // 10**6} MB")
        head = data[:_CHUNK]
        common = (mark for mark in _SEPARATORS if 2 * head.count(mark) > max(map(head.count, _BREAKS)))
        separator = bytes([next(common, ord(" "))])
        lines = cells = 0
        for start in range(0, len(data), _CHUNK):
            chunk = data[start : start + _CHUNK]
            lines += filled_lines(chunk)
            cells += _pieces(chunk, _BREAKS + separator, _FILLING.replace(separator, b""))
            self.refuse_lines(lines)
            self._refuse(cells, self.cells, "cells")
            self._refuse(cells // (lines + 1), _WIDEST, "cells on a line")
        # A spreadsheet may save all of its empty rows, so they have more room.
        self._refuse(max(map(data.count, _BREAKS)), max(self.lines, MAX_TABLE_LINES), "lines")

    def _refuse(self, count: int, limit: int, things: str) -> None:
        if count > limit:
            raise InputError(f"more than {limit:,} {things}, which is too many for {self.purpose}")


def filled_lines(data: bytes) -> int:
    return _pieces(data, _BREAKS, _FILLING + _SEPARATORS)


def _pieces(data: bytes, ends: bytes, ignored: bytes) -> int:
    """Those that hold anything, and that one of the `ends` closes."""
    outline = bytes(ord("|" if byte in ends else "x") for byte in range(256))
    return data.translate(outline, ignored).count(b"x|")


READINGS = Capacity(MAX_READINGS_BYTES, MAX_TABLE_LINES, MAX_TABLE_CELLS, "a table of readings or results")
# These leave room for titles, for places without a tube, and for other targets.
SAMPLE_LISTS = Capacity(
    MAX_FILE_BYTES, 6 * MAX_SAMPLES // 5, 40 * MAX_SAMPLES, f"the limit of {MAX_SAMPLES:,} samples"
)
PAST_CTS = Capacity(MAX_FILE_BYTES, 4 * MAX_PAST_CTS, 80 * MAX_PAST_CTS, f"the limit of {MAX_PAST_CTS:,} Cts")
DESIGNS = Capacity(
    MAX_FILE_BYTES, MAX_TRANSFERS + MAX_SAMPLES, MAX_FILE_BYTES, f"the limit of {MAX_TRANSFERS:,} transfers"
)
