"""`gti read --cells`: a table as a spreadsheet would show it, to point at."""

from argparse import Namespace

from gti_app.cli.output import aligned, answer
from gti_app.cli.readings.choosing import choices_of
from gti_app.files.choices import Cell, column_letters
from gti_app.files.disk import naming
from gti_app.files.tables.rows import Row
from gti_app.files.tables.source import Source

_MOST_LINES, _MOST_COLUMNS, _WIDEST = 200, 50, 16


def show_cells(arguments: Namespace) -> None:
    with naming(arguments.file):
        sheet = Source.of_file(arguments.file, choices=choices_of(arguments)).pointed_sheet()
    rows = sheet.filled_rows
    shown = [row._replace(cells=row.cells[:_MOST_COLUMNS]) for row in rows[:_MOST_LINES]]
    cells = {
        str(Cell(row.line, at)): cell
        for row in shown
        for at, cell in enumerate(row.cells, sheet.left)
        if cell
    }
    more = [f"… and {len(rows) - len(shown):,} more lines"] if len(rows) > len(shown) else []
    answer(arguments, {"cells": cells}, [*_lines(shown, sheet.left), *more])


def _lines(rows: list[Row], left: int) -> list[str]:
    columns = range(max((len(row.cells) for row in rows), default=0))
    titles = ["", *(column_letters(left + at) for at in columns)]
    table = [[str(row.line), *(" ".join(row.cell(at).split())[:_WIDEST] for at in columns)] for row in rows]
    return aligned(titles, table)
