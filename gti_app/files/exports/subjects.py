"""Subjects by hits, as a plain table or as a workbook with a heat map."""

import io
from pathlib import Path

from gti_app._errors import InputError
from gti_app._limits import refuse_past
from gti_app.bench.history.subjects import GLYPHS, LEGEND, SubjectTable
from gti_app.bench.run.plate_controls import Measure
from gti_app.files.disk import write_atomically
from gti_app.files.exports._spreadsheets import add_sheet, write_text
from gti_app.files.runs.overwriting import refuse_to_export_over_a_run
from gti_app.files.tables.table import csv_bytes, escaped

_HOTTEST = (0xE8, 0x7A, 0x30)
_FORMATS = {Measure.READING: "General", Measure.FOLD: '0.0"×"', Measure.EFFECT: "0%"}
_MOST_COLUMNS = 16_000  # about Excel's limit


def export_subjects(table: SubjectTable, path: Path) -> None:
    refuse_to_export_over_a_run(path)
    if path.suffix.lower() == ".xlsx":
        write_atomically(path, _workbook(table))
    elif path.suffix.lower() == ".csv":
        results, note = table.results, " ".join(table.warnings)
        rows = [(*results.columns, "Note"), *((*row, note) for row in results.rows)]
        write_atomically(path, csv_bytes(map(escaped, row) for row in rows))
    else:
        raise InputError(f"{path}: the subjects are saved as .csv or .xlsx")


def _workbook(table: SubjectTable) -> bytes:
    import xlsxwriter

    refuse_past(_MOST_COLUMNS, len(table.hits), "hits for a workbook")
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Heat map")
        sheet.freeze_panes(1, 1)
        sheet.set_column(0, 0, 20)
        upright = book.add_format({"rotation": 90, "align": "center", "bold": True})
        for column, hit in enumerate(table.hits, 1):
            write_text(sheet, 0, column, hit, upright)
        for row, (subject, cells) in enumerate(zip(table.subjects, table.cells, strict=True), 1):
            write_text(sheet, row, 0, subject.run.subject, book.add_format({"bold": True}))
            for column, cell in enumerate(cells, 1):
                shade = "".join(f"{round(255 - (255 - part) * table.heat(cell)):02X}" for part in _HOTTEST)
                looks = {"align": "center", "bg_color": f"#{shade}"}
                if cell.response is None:
                    sheet.write_string(row, column, cell.text, book.add_format(looks))
                else:
                    looks["num_format"] = f'"{GLYPHS[cell.result]} "{_FORMATS[cell.response.measure]}'
                    sheet.write_number(row, column, round(cell.response.value, 3), book.add_format(looks))
        for row, text in enumerate([LEGEND, *table.warnings], len(table.subjects) + 2):
            write_text(sheet, row, 0, text, book.add_format())
        add_sheet(book, table.results)
    return file.getvalue()
