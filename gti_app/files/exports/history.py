"""A validation as a PDF, and a history's table as a spreadsheet."""

from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench.answers.table import ReportTable
from gti_app.bench.history.validation import Validation
from gti_app.files.disk import write_atomically
from gti_app.files.runs.overwriting import refuse_to_export_over_a_run
from gti_app.files.tables.table import csv_bytes, escaped
from gti_app.model import Progress

_TEXT_COLUMNS = ("File", "Assay", "Batch", "Sample")  # a loss begins with a minus, and must stay a number


def export_validation(validation: Validation, path: Path, paper: str, progress: Progress) -> list[str]:
    """Returns notes."""
    from gti_app.files.exports.pdf.validation import validation_pdf

    refuse_to_export_over_a_run(path)
    if path.suffix.lower() != ".pdf":
        raise InputError(f"{path}: a validation is saved as .pdf")
    data, notes = validation_pdf(validation, paper, progress)
    write_atomically(path, data)
    return notes


def export_history(table: ReportTable, path: Path) -> None:
    refuse_to_export_over_a_run(path)
    if path.suffix.lower() != ".csv":
        raise InputError(f"{path}: a history is saved as .csv")
    is_text = [title in _TEXT_COLUMNS for title in table.columns]
    rows = (
        [escaped(cell) if text else cell for cell, text in zip(row, is_text, strict=True)]
        for row in table.rows
    )
    write_atomically(path, csv_bytes([table.columns, *rows]))
