"""One of the report's tables, and how it is set on a page or a screen."""

from collections.abc import Callable
from itertools import compress
from typing import NamedTuple

_MEASURED = 50  # of a column's longest cells
_LONGEST_UNBROKEN = 16  # letters
_LEAST_PROSE = 0.3  # of the width


class ReportTable(NamedTuple):
    title: str
    columns: tuple[str, ...]
    rows: list[tuple[str, ...]]
    note: str = ""
    prose: int = -1  # the column that takes the room which the others leave on a page
    off_page: tuple[str, ...] = ()  # the columns that are only for spreadsheets

    @property
    def needs_titles(self) -> bool:
        return len(self.columns) > 2

    @property
    def on_a_page(self) -> "ReportTable":
        kept = [title not in self.off_page for title in self.columns]
        columns, *rows = (tuple(compress(row, kept)) for row in [self.columns, *self.rows])
        return self._replace(columns=columns, rows=rows, off_page=())

    def widths(self, room: float, measure: Callable[[str, bool], float]) -> list[float]:
        """`measure` gives the width of a cell, plain or bold. The prose always keeps some of the room."""
        widths = []
        for title, *cells in zip(self.columns, *self.rows, strict=True):
            cells.sort(key=len)
            texts = cells[len(cells) // 2 :][:1]
            for cell in cells[-_MEASURED:]:
                texts += [cell] if len(cell) <= _LONGEST_UNBROKEN else cell.split()
            needed = [measure(text, False) for text in texts] + [measure(w, True) for w in title.split()]
            widths.append(max(needed))
        widths[self.prose] = 0
        while sum(widths) > (1 - _LEAST_PROSE) * room:
            widths[widths.index(max(widths))] *= 0.97
        widths[self.prose] = room - sum(widths)
        return widths
