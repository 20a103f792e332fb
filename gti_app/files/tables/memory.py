"""Remembers how the user had a file read, for the next file of that shape."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from hashlib import sha256
from pathlib import Path
from typing import Literal

import msgspec

from gti_app._errors import InputError
from gti_app.bench.run.plates import parse_well
from gti_app.files.choices import SEPARATORS, Choices
from gti_app.files.disk import naming, read_bytes, write_atomically
from gti_app.files.tables.cells import is_value
from gti_app.files.tables.rows import Row, Sheet
from gti_app.files.tables.source import Source
from gti_app.files.tables.table import first_filled

Kind = Literal["readings", "samples"]

_RECALLED = "it was read as you chose for an earlier file of this shape"

_MOST_SHAPES = 100
_LINES_SEARCHED = 300
_CELLS_JUDGED = 60
_LONGEST_LABEL = 2  # of a row of the plate


@dataclass(frozen=True)
class _Entry:
    """The `choices` count their lines from the first of the values, which is line 0."""

    shape: str  # a digest, so that nothing of the file is kept
    has_header: bool
    line: int  # of the first value; under a header it may be another next time
    choices: Choices
    grids: int | None = None  # how many the file had, if one was pointed at; the first release did not count


class Memory:
    def __init__(self, folder: Path, kind: Kind) -> None:
        self._path = folder / f"shapes-of-{kind}.json"

    def applied_to(self, source: Source) -> Source:
        """Choices that are made now come first."""
        if not source.choices.cells:
            for entry in self._entries():
                if recalled := _recall(entry, source):
                    choices = recalled.updated(source.choices)
                    chosen = source.with_choices(choices, f"{_RECALLED}: {choices.describe()}.")
                    grids = _count_grids(chosen.pointed_sheet(), choices) if choices.grid_at else 0
                    if grids <= (entry.grids or 1):
                        return chosen
                    if entry.grids is None:
                        return chosen.with_choices(
                            choices, f"it seems to hold {grids} grids; only one was read."
                        )
        return source

    def remember(self, source: Source) -> None:
        """A sheet is never remembered, as last week's may keep its name."""
        sheet, choices = source.pointed_sheet(), replace(source.choices, sheet=None)
        rows = _first_rows(sheet)
        line = choices.cells[0].line if choices.cells else rows[0].line + 1
        above = [row for row in sheet.filled_rows if row.line < line]
        has_header = bool(above) and not choices.grid_at and _is_a_header(above[-1], sheet, choices)
        separator = next((name for name, mark in SEPARATORS.items() if mark == sheet.delimiter), None)
        grids = _count_grids(sheet, choices) if choices.grid_at else None
        choices = replace(choices, separator=separator if choices.cells else choices.separator)
        shape = _header_shape(above[-1], sheet) if has_header else _outline(sheet, line)
        gap = line - above[-1].line if has_header else line
        self._store([_Entry(shape, has_header, gap, choices.moved_down(-line), grids), *self._unlike(source)])

    def forget(self, source: Source) -> None:
        if (others := self._unlike(source)) != self._entries():
            self._store(others)

    def _unlike(self, source: Source) -> list[_Entry]:
        return [entry for entry in self._entries() if not _recall(entry, source)]

    def _entries(self) -> list[_Entry]:
        """What cannot be read is forgotten: the user can point again."""
        with suppress(OSError, InputError, msgspec.MsgspecError):
            entries = msgspec.json.decode(read_bytes(self._path), type=list[_Entry])
            return [entry for entry in entries if entry.choices.separator in (None, *SEPARATORS)]
        return []

    def _store(self, entries: list[_Entry]) -> None:
        with naming(f"cannot write {self._path}"):
            self._path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(self._path, msgspec.json.encode(entries[:_MOST_SHAPES]))


def was_recalled(notes: Iterable[str]) -> bool:
    return any(_RECALLED in note for note in notes)


def _recall(entry: _Entry, source: Source) -> Choices | None:
    """Only where the shape is found just once."""
    found = [
        replace(entry.choices.moved_down(line), sheet=sheet.name or None)
        for sheet in source.beginnings(entry.choices.separator)
        for line in _first_lines(entry, sheet)
    ]
    if len(found) != 1:
        return None
    return found[0] if found[0].cells and len(source.sheets) > 1 else replace(found[0], sheet=None)


def _first_lines(entry: _Entry, sheet: Sheet) -> list[int]:
    if entry.has_header:
        headers = [row.cells for row in _first_rows(sheet) if _header_shape(row, sheet) == entry.shape]
        return [row.line + entry.line for row in sheet.rows if row.cells in headers[:2]]
    return [entry.line] if _outline(sheet, entry.line) == entry.shape else []


def _first_rows(sheet: Sheet) -> list[Row]:
    return first_filled(sheet, _LINES_SEARCHED)


def _count_grids(sheet: Sheet, choices: Choices) -> int:
    """From the one that is pointed at, on. An empty line, a title or the same header again ends each."""
    line, left = choices.grid_at[0].line, max(0, choices.grid_at[0].column - sheet.left)
    header = next((row.cells for row in reversed(sheet.rows) if row.line < line and any(row.cells)), None)
    count, is_within = 0, False
    for row in (row for row in sheet.rows if row.line >= line):
        is_header = row.cells == header
        if not is_header and sum(map(bool, row.cells[left:])) > 1:
            count, is_within = count if is_within else count + 1, True
        elif is_header or not any(row.cells) or len(row.filled[0]) > _LONGEST_LABEL:
            is_within = False
    return count


def _is_a_header(row: Row, sheet: Sheet, choices: Choices) -> bool:
    titles = [row.cell(cell.column - sheet.left) for cell in choices.cells] or row.filled
    return (
        len(row.filled) > 1
        and all(titles)
        and not any(map(parse_well, titles))
        and not all(map(is_value, titles))
    )


def _header_shape(row: Row, sheet: Sheet) -> str:
    """The same in any code page."""
    titles = (re.sub("[^ -~]+", "?", cell).lower() for cell in row.cells[:_CELLS_JUDGED])
    return _digest(sheet.left, "\t".join(titles).rstrip())


def _outline(sheet: Sheet, line: int) -> str:
    """Without a header: how each line above begins, and what kinds of cell the first line has."""
    above = [
        (row.line, len(row.filled), re.sub("[^a-z]+", "", row.filled[0].partition(":")[0].lower())[:4])
        for row in _first_rows(sheet)
        if row.line < line
    ]
    first = next((row.cells[:_CELLS_JUDGED] for row in sheet.rows if row.line == line), [])
    return _digest(sheet.left, above, ["well" if parse_well(cell) else is_value(cell) for cell in first])


def _digest(*parts: object) -> str:
    return sha256(repr(parts).encode()).hexdigest()[:32]
