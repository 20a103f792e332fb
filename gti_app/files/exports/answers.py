"""The bytes of the formats that give a whole run's answer: its calls and its report."""

from gti_app._errors import InputError
from gti_app._export_formats import Options
from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.chances import Chances
from gti_app.bench.answers.report import report_on
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.run import Run
from gti_app.files.exports._spreadsheets import tables_as_csv, tables_as_workbook
from gti_app.files.exports.calls import call_rows
from gti_app.files.tables.table import csv_bytes
from gti_app.model import Progress


def written_answer(
    run: Run,
    format_name: str,
    options: Options,
    progress: Progress,
    calls: Calls | None,
    chances: Chances | None = None,
) -> tuple[bytes, list[str]]:
    """With notes for the user. `calls` spares the work of decoding again."""
    if calls is None and run.has_results:
        calls = run.call(progress)
    if format_name == "calls":
        if calls is None:
            raise InputError("the run holds no results, so there are no calls")
        return csv_bytes(call_rows(run, calls, progress.each(range(len(run.samples))), chances)), []
    report = report_on(run, Answer(run, calls, chances) if calls else None, progress)
    if format_name == "report":
        from gti_app.files.exports.pdf.report import report_pdf

        data, notes = report_pdf(run, calls, report, options.paper, progress)
    elif format_name == "workbook":
        data, notes = tables_as_workbook(report.sheets)
    else:
        data, notes = tables_as_csv(report.sheets), []
    return data, notes if calls else ["The run holds no results, so the report has no calls.", *notes]
