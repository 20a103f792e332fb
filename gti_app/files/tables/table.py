"""Tables with a header: finds it, checks names, and keeps text from becoming formulas."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Self

from gti_app._limits import MAX_NAME_LENGTH
from gti_app.files.tables.cells import FORMULA, is_error, unescaped
from gti_app.files.tables.headers import Role, columns_by_role
from gti_app.files.tables.rows import DateCell, Row, Sheet, quoted

MAX_TITLE_ROWS = 60
_TEXT_FORMULA = re.compile(r'="([^"]*)"')  # how some programs keep the zeros of 007 from a spreadsheet
_LESSER_NAME = re.compile(r".*(#|code|(?<![a-z])(no|nr|num|number|index)\.?)")


class Table:
    """The rows of a sheet from its `header` on."""

    def __init__(self, sheet: Sheet, header: Row) -> None:
        if sheet.damage:
            raise sheet.damage
        rows = sheet.filled_rows
        start = rows.index(header)
        self.titles, self.header, self.body = rows[:start], header, rows[start + 1 :]
        self.roles = columns_by_role(header)

    @classmethod
    def find(cls, sheet: Sheet, *required: Role) -> Self | None:
        """Under the first line that has a column in each role."""
        rows = first_filled(sheet)
        fits = [columns_by_role(row).keys() >= {*required} for row in rows]
        for row, is_header, is_next_too in zip(rows, fits, [*fits[1:], False], strict=False):
            if is_header and not (is_next_too and len(row.filled) == 1):  # `Samples` may be a title
                return cls(sheet, row)
        return None

    def column(self, role: Role) -> int | None:
        """Of `Sample ID` and `Sample Name` the first in the alphabet, so that their order is no matter."""
        names = sorted((self.header.cells[column].casefold(), column) for column in self.roles.get(role, []))
        if role is Role.SAMPLE:  # beside a name, `Sample #` only counts the lines
            names.sort(key=lambda named: bool(_LESSER_NAME.fullmatch(named[0])))
        if len(names) > 1 and names[0][0] == names[1][0]:
            raise self.header.error(f"the column {quoted(names[0][0])} is repeated")
        return names[0][1] if names else None

    def required_column(self, role: Role) -> int:
        column = self.column(role)
        if column is None:
            raise self.header.error(f"the column {role.name.lower()!r} is missing")
        return column

    def rows(self, is_data: Callable[[list[str]], bool]) -> Iterator[Row]:
        """Each as wide as the header. `is_data` keeps a misplaced row from passing for a title."""
        width = len(self.header.cells)
        for title in self.titles:
            if is_data(_padded(title.cells, width)):
                raise title.error(f"this row stands above the header, which is on line {self.header.line}")
        for row in self.body:
            if any(row.cells[width:]):
                raise row.error(f"{len(row.cells)} cells, but the header has {width}")
            yield row._replace(cells=_padded(row.cells, width))


def first_filled(sheet: Sheet, count: int = MAX_TITLE_ROWS) -> list[Row]:
    return list(islice((row for row in sheet.rows if any(row.cells)), count))


def checked_name(cell: str, kind: str, row: Row) -> str:
    if isinstance(cell, DateCell):
        raise row.error(
            f"the spreadsheet has turned a {kind}'s name into the date {cell.split()[0]}; "
            "format the cell as text and type the name again"
        )
    if is_error(cell):
        raise row.error(f"the spreadsheet shows the error {cell} in place of a {kind}'s name")
    name = unescaped(cell)
    if name.startswith('="') and cell == name and (text := _TEXT_FORMULA.fullmatch(name)):
        name = text[1]
    if not name:
        raise row.error(f"a {kind} has no name")
    if len(name) > MAX_NAME_LENGTH:
        raise row.error(f"the name {quoted(name)} is longer than the limit of {MAX_NAME_LENGTH} characters")
    return name


class Names:
    """Collects the names of samples or pools, refusing blanks and repeats."""

    def __init__(self, kind: str) -> None:
        self._kind = kind
        self.lines: dict[str, int] = {}

    def add(self, cell: str, row: Row) -> str:
        name = checked_name(cell, self._kind, row)
        if name in self.lines:
            first = "" if self.lines[name] == row.line else f" (first on line {self.lines[name]})"
            raise row.error(f"{self._kind} {quoted(name)} is repeated{first}")
        self.lines[name] = row.line
        return name


def escaped(name: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    return f"'{name}" if FORMULA.match(name) else name


def table_text(rows: Iterable[Iterable[str]], delimiter: str = ",") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def csv_bytes(rows: Iterable[Iterable[str]]) -> bytes:
    """Excel needs a byte-order mark to read UTF-8; plain ASCII is kinder to scripts without one."""
    text = table_text(rows)
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _padded(cells: list[str], width: int) -> list[str]:
    return cells[:width] + [""] * (width - len(cells))
