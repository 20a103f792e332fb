"""Rows of text cells, which know where in the file they stand."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.bench.words import joined
from gti_app.files.choices import Cell

_MOST_PLACES = 96
_PIECE = 1_000_000
_ENDING = re.compile("\r\n?|\n")
_RULE = re.compile("[_=─-]+")


class Row(NamedTuple):
    line: int
    cells: list[str]
    sheet: str = ""

    @property
    def where(self) -> str:
        return f"line {self.line}" + (f" of sheet {quoted(self.sheet)}" if self.sheet else "")

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def cell(self, column: int) -> str:
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    @property
    def is_rule(self) -> bool:
        """Drawn with characters, to set a table off."""
        first = next(filter(None, self.cells), "")
        return first[:1] in "_=-─" and bool(_RULE.fullmatch("".join(self.cells))) and len(first) > 3

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.where}: {cause}")


class Sheet(NamedTuple):
    """A workbook's sheet, or a text file split at one `delimiter`."""

    rows: list[Row]
    name: str = ""
    delimiter: str | None = None
    damage: InputError | None = None  # broken quoting, which only some readers can pass over
    left: int = 0  # the workbook's empty columns before the first cell of each row
    is_hidden: bool = False
    hidden_lines: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()

    @property
    def filled_rows(self) -> list[Row]:
        return [row for row in self.rows if any(row.cells)]


@dataclass
class Details:
    """What a sheet shows, or hides, beyond the values that the workbook's reader hands over."""

    errors: dict[Cell, str] = field(default_factory=dict)  # they would come as empty cells
    widths: dict[Cell, int] = field(default_factory=dict)  # the name on the tube is 007, not 7
    hidden_lines: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)

    def applied_to(self, sheet: Sheet) -> Sheet:
        rows = sheet.rows
        for (line, column), error in self.errors.items():
            if line > 0 and (at := column - sheet.left) >= 0:
                rows += (Row(added, [], sheet.name) for added in range(len(rows) + 1, line + 1))
                cells = rows[line - 1].cells
                cells += [""] * (at + 1 - len(cells))
                cells[at] = error
        for (line, column), width in self.widths.items():
            if 0 < line <= len(rows) and (cell := rows[line - 1].cell(column - sheet.left)).isdecimal():
                rows[line - 1].cells[column - sheet.left] = cell.zfill(width)
        return sheet._replace(
            hidden_lines=frozenset(self.hidden_lines), hidden_columns=frozenset(self.hidden_columns)
        )


class DateCell(str):
    """Kept apart from text, because a spreadsheet makes dates of names such as MARCH1."""


def column_of(rows: Sequence[Row], column: int) -> list[str]:
    try:
        return [row.cells[column] for row in rows] if column >= 0 else [""] * len(rows)
    except IndexError:
        return [row.cell(column) for row in rows]


def quoted(value: str) -> str:
    """A value from the user's file, fit for a one-line message."""
    return repr(value if len(value) <= 40 else value[:40] + "…")


def some_of(places: Sequence[str]) -> str:
    """A list for a note. It is long enough to mend a plate by."""
    more = [f"{len(places) - _MOST_PLACES:,} more"] if len(places) > _MOST_PLACES else []
    return joined([*places[:_MOST_PLACES], *more])


def lines_of(text: str) -> Iterator[str]:
    """With their endings. A piece at a time, as a `StringIO` takes four bytes for each character."""
    start = 0
    while start < len(text):
        ending = _ENDING.search(text, start + _PIECE)
        end = ending.end() if ending else len(text)
        yield from io.StringIO(text[start:end], newline="")
        start = end


def split_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Every row, blank ones too, with its cells trimmed."""
    reader = csv.reader(lines_of(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield Row(line, list(map(str.strip, cells)))
            line = reader.line_num + 1
    except csv.Error as error:
        raise Row(line, []).error(f"a quotation mark is unmatched or a cell is too long ({error})") from None


def split_lines_apart(text: str, delimiter: str) -> Iterator[Row]:
    """Each line on its own, so that a stray quotation mark spoils no other."""
    for number, line in enumerate(lines_of(text), 1):
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
        except csv.Error:
            cells = [cell.strip().strip('"') for cell in line.split(delimiter)]
        yield Row(number, list(map(str.strip, cells)))
