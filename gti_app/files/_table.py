"""Delimited text: finds the header, numbers the lines, and keeps text from becoming formulas."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app._limits import MAX_NAME_LENGTH

_DELIMITERS = ",;\t"
_MAX_TITLE_ROWS = 30
_FORMULA = re.compile(r"'*[=+\-@]")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def error(self, cause: str) -> InputError:
        return InputError(f"line {self.line}: {cause}")


def quoted(value: str) -> str:
    """A value from the user's file, fit for a one-line message."""
    return repr(value if len(value) <= 40 else value[:40] + "…")


class Table:
    """The rows under the first line that has all the `required` column names."""

    def __init__(self, text: str, required: Sequence[str]) -> None:
        found = [start for delimiter in _DELIMITERS if (start := _find_header(text, delimiter, required))]
        if not found:
            blank = text[: len(text) - len(text.lstrip())]
            first = text.lstrip()[:200].splitlines()[0]
            raise Row(blank.count("\n") + 1, []).error(
                f"expected a header with {' and '.join(map(repr, required))}, found {quoted(first)}"
            )
        self.titles, self.header, self._rows = min(found, key=lambda at: (at[1].line, -len(at[1].cells)))

    def column(self, name: str) -> int | None:
        hits = [index for index, cell in enumerate(self.header.cells) if cell.casefold() == name]
        if len(hits) > 1:
            raise self.header.error(f"the column {name!r} is repeated")
        return hits[0] if hits else None

    def required_column(self, name: str) -> int:
        column = self.column(name)
        if column is None:
            raise self.header.error(f"the column {name!r} is missing")
        return column

    def rows(self, is_data: Callable[[list[str]], bool]) -> Iterator[Row]:
        """Each as wide as the header. `is_data` keeps a misplaced row from passing for a title."""
        width = len(self.header.cells)
        for title in self.titles:
            if is_data(_padded(title.cells, width)):
                raise title.error(f"this row stands above the header, which is on line {self.header.line}")
        for row in self._rows:
            if any(row.cells[width:]):
                raise row.error(f"{len(row.cells)} cells, but the header has {width}")
            yield Row(row.line, _padded(row.cells, width))


class Names:
    """Collects the names of samples or pools, refusing blanks and repeats."""

    def __init__(self, kind: str) -> None:
        self._kind = kind
        self.lines: dict[str, int] = {}

    def add(self, cell: str, row: Row) -> str:
        name = unescaped(cell)
        if not name:
            raise row.error(f"a {self._kind} has no name")
        if len(name) > MAX_NAME_LENGTH:
            raise row.error(
                f"the name {quoted(name)} is longer than the limit of {MAX_NAME_LENGTH} characters"
            )
        if name in self.lines:
            first = "" if self.lines[name] == row.line else f" (first on line {self.lines[name]})"
            raise row.error(f"{self._kind} {quoted(name)} is repeated{first}")
        self.lines[name] = row.line
        return name


def escaped(name: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    return f"'{name}" if _FORMULA.match(name) else name


def unescaped(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def table_text(rows: Iterable[Iterable[str]], delimiter: str = ",") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def csv_bytes(rows: Iterable[Iterable[str]]) -> bytes:
    """Excel needs a byte-order mark to read UTF-8; plain ASCII is kinder to scripts without one."""
    text = table_text(rows)
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def split_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Every row, blank ones too, with its cells trimmed."""
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    line = 1
    try:
        for cells in reader:
            yield Row(line, [cell.strip() for cell in cells])
            line = reader.line_num + 1
    except csv.Error as error:
        raise Row(line, []).error(f"a quotation mark is unmatched or a cell is too long ({error})") from None


def _find_header(
    text: str, delimiter: str, required: Sequence[str]
) -> tuple[list[Row], Row, Iterator[Row]] | None:
    rows = (row for row in split_rows(text, delimiter) if any(row.cells))
    titles: list[Row] = []
    try:
        for row in islice(rows, _MAX_TITLE_ROWS):
            if set(required) <= {cell.casefold() for cell in row.cells}:
                return titles, row, rows
            titles.append(row)
    except InputError:  # under the wrong delimiter, sound quoting looks broken
        pass
    return None


def _padded(cells: list[str], width: int) -> list[str]:
    return cells[:width] + [""] * (width - len(cells))
