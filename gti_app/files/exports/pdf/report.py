"""The report as a PDF: the answer first, then the plate, then every well and every sample."""

from gti_app.bench.answers.report import TITLE, Report
from gti_app.bench.answers.table import ReportTable
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.plates import Place
from gti_app.bench.run.run import Run
from gti_app.files.exports.pdf._pages import BODY, Pages
from gti_app.files.exports.pdf._plate_map import DrawnWell, draw_plate
from gti_app.files.exports.pdf.bench_sheets import CONTROL_MARKS, by_plate, footer
from gti_app.model import Progress, Result

_SIGNS = {Result.POSITIVE: "+", Result.NEGATIVE: "−", Result.INHIBITED: "×", Result.UNREAD: "?"}
_GAP = 10  # between columns
_LEGEND = (
    "+ positive, − negative, × inhibited, ? unread. A framed well is suspect, or is a control that failed. "
    "PC, NC and NTC are positive, negative and no-template controls."
)


def report_pdf(
    run: Run, calls: Calls | None, report: Report, paper: str, progress: Progress
) -> tuple[bytes, list[str]]:
    basis = f" · Calls by {run.basis.name}" if calls else ""  # pages get parted from the first
    pages = Pages(TITLE, footer(run, run.first) + basis, paper, progress)
    pages.heading(TITLE, 18)
    (_, outcome), *answer = report.answer.rows
    pages.paragraph(outcome, 13, bold=True)
    pages.table((), (1, 5), answer, 10, labelled=True)
    pages.top -= BODY
    for (warning,) in report.warnings.rows:
        pages.paragraph(f"Warning: {warning}", bold=True)
    for table in (report.findings, report.notes, report.estimate, report.method, report.slips):
        _section(pages, table, BODY)
    titles = [
        f"Plate {plate + 1}" + (f", {run.title_of(stage)}" if run.has_follow_ups else "")
        for stage in run.stages
        for plate in run.plates_of(stage)
    ]
    for plate, wells in by_plate(_wells(run, calls)):
        draw_plate(pages, titles[plate], run.pools.shape, wells, 190 if run.pools.shape.size == 96 else 300)
    pages.paragraph(_LEGEND, 8)
    for table in (report.wells, report.calls, report.record):
        _section(pages, table, 8)
    return pages.finish()


def _section(pages: Pages, table: ReportTable, size: int) -> None:
    if table.rows or table.note:
        table = table.on_a_page
        pages.heading(table.title)
        if table.note:
            pages.paragraph(table.note)
        titles = table.columns if table.needs_titles else ()
        widths = table.widths(pages.width, lambda text, bold: pages.lettering.width(text, size, bold) + _GAP)
        pages.table(titles, widths, table.rows, size)


def _wells(run: Run, calls: Calls | None) -> dict[Place, DrawnWell]:
    suspects = set(calls.suspect_wells if calls else ())
    wells = {
        place: DrawnWell(_SIGNS[result], dark=result is Result.POSITIVE, framed=pool in suspects)
        for pool, (place, result) in enumerate(zip(run.pools.places, run.results, strict=True))
    }
    for control in run.controls:
        text = f"{CONTROL_MARKS[control.kind]} {_SIGNS[control.result]}"
        wells[control.place] = DrawnWell(
            text, dark=control.result is Result.POSITIVE, framed=control in run.faults
        )
    return wells
