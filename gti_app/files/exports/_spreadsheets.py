"""Plain tables for a spreadsheet: the report's, a stage's transfers, and its wells for the reader."""

import io
from collections.abc import Iterable
from itertools import compress
from typing import Any

from gti_app.bench.answers.table import ReportTable
from gti_app.bench.pipetting.transfers import TransferPlan
from gti_app.bench.pipetting.units import figure
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.files.tables.table import csv_bytes, escaped

_WIDEST_COLUMN = 90
_LONGEST_CELL = 32_767  # Excel's limit


def tables_as_csv(tables: Iterable[ReportTable]) -> bytes:
    """Each under its title, with an empty line after it."""
    rows = (row for table in tables for row in [[table.title], table.columns, *table.rows, []])
    return csv_bytes(map(escaped, row) for row in rows)


def tables_as_workbook(tables: Iterable[ReportTable]) -> tuple[bytes, list[str]]:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        notes = [note for table in tables for note in add_sheet(book, table)]
    return file.getvalue(), notes


def add_sheet(book: Any, table: ReportTable) -> list[str]:
    """Returns notes."""
    bold = book.add_format({"bold": True, "bottom": 1})
    plain = book.add_format({"text_wrap": True, "valign": "top"})
    sheet, notes = book.add_worksheet(table.title), []
    sheet.freeze_panes(1, 0)
    for column, cells in enumerate(zip(table.columns, *table.rows, strict=True)):
        longest = max(map(len, cells))
        sheet.set_column(column, column, min(_WIDEST_COLUMN, longest + 3))
        if longest > _LONGEST_CELL:
            notes.append(f"Cells of {table.title} were cut to a workbook's {_LONGEST_CELL:,} characters.")
        for row, cell in enumerate(cells):
            write_text(sheet, row, column, cell, plain if row else bold)
    return notes


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter's own mark for raw XML
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


_TRANSFER_HEADER = (
    "sample",
    "source plate",
    "source well",
    "pool",
    "pool plate",
    "pool well",
    "microlitres",
    "move",
)


def transfer_list(plan: TransferPlan) -> bytes:
    layout = plan.wells.pools
    sources, destinations = (
        [escaped(plate.name) for plate in plates] for plates in (plan.source_plates, plan.pool_plates)
    )
    pools = [
        (escaped(name), destinations[place.plate], place.well)
        for name, place in zip(layout.names, layout.places, strict=True)
    ]
    rows = [_TRANSFER_HEADER]
    for number, move in enumerate(plan.moves, 1):
        for liquid, source, pool, volume in move:
            origin = (sources[source.plate], source.well) if source else ("", "")
            rows.append((escaped(plan.name_of(liquid)), *origin, *pools[pool], figure(volume), str(number)))
    return csv_bytes(rows)


def setup_list(run: Run, stage: Stage) -> bytes:
    """In plate order, with the controls. The plate is named only where there are several."""
    names = dict(zip(stage.pools.places, stage.pools.names, strict=True))
    names |= {control.place: f"{control.kind} control" for control in stage.controls}
    plates = run.plate_names(stage)
    rows = [("well", "pool", "plate", "target")]
    rows += [
        (place.well, escaped(name), plates[place.plate], escaped(stage.reactions.get(place, "")))
        for place, name in sorted(names.items())
    ]
    return csv_bytes(compress(row, (True, True, len(plates) > 1, stage.separate_wells)) for row in rows)
