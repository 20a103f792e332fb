"""A validation as a PDF: the verdict, the figures and the plot, then every pool."""

from collections.abc import Callable
from datetime import datetime
from itertools import pairwise
from math import cos, sin, tau

from reportlab.pdfgen.canvas import Canvas

from gti_app import __version__
from gti_app.bench.history import validation_words as words
from gti_app.bench.history.validation import Validation
from gti_app.bench.words import RESEARCH_USE
from gti_app.files.exports.pdf._pages import BODY, MARGIN, Pages
from gti_app.model import Progress

_INKS = ("#C94F00", "#0072B2", "#00805D", "#A8508A", "#8A6400", "#1b1e22")
_MARKS = ((16, 0), (4, 1 / 8), (3, 0), (4, 0), (3, 1 / 2), (5, 0))  # the corners, and the turn
_DASHES = ((), (5, 2), (1, 2), (6, 2, 1, 2), (10, 3), (3, 3))
_SIDE, _INSET = 290, 55  # of the plot, and of its axes from the margin


def validation_pdf(validation: Validation, paper: str, progress: Progress) -> tuple[bytes, list[str]]:
    pages = Pages(words.TITLE, f"{words.TITLE} · {RESEARCH_USE}", paper, progress)
    pages.heading(words.TITLE, 18)
    pages.paragraph(words.headline(validation), 13, bold=True)
    written = f"{datetime.now().astimezone():%Y-%m-%d %H:%M %Z} by GTI Bench {__version__}"
    pages.paragraph(f"From {validation.given.source}. Written {written}.")
    pages.paragraph(words.describe_criteria(validation))
    pages.table(words.COLUMNS, (5, 6, 12, 9, 6.5, 6, 5, 12), words.size_rows(validation))
    pages.top -= BODY
    pages.paragraph(words.ABOUT_COLUMNS, 8)
    for warning in words.warnings(validation):
        pages.paragraph(f"Note: {warning}", bold=True)
    pages.heading("Pooled against single Ct", keep=_SIDE + 70)
    pages.paragraph(words.ABOUT_PLOT, 8)
    _plot(pages, validation)
    table = words.pairs_table(validation)
    pages.heading(table.title)
    pages.table(table.columns, (3, 1, 1, 1), table.rows, 8)
    return pages.finish()


def _plot(pages: Pages, validation: Validation) -> None:
    canvas, span = pages.canvas, words.PlotRange.of(validation)
    left, bottom = MARGIN + _INSET, pages.top - _SIDE - 5

    def at(alone: float, pooled: float) -> tuple[float, float]:
        scale = _SIDE / (span.no_signal + 1 - span.earliest)
        return left + (alone - span.earliest) * scale, bottom + (pooled - span.earliest) * scale

    _axes(pages, span, validation.cutoff, at)
    for index, figures in enumerate(validation.sizes):
        style, shift = index % len(_INKS), figures.expected_shift
        key = left + _SIDE + 30, bottom + _SIDE - 10 - 14 * index
        pages.write(key[0] + 20, key[1] - 3, f"Pools of {figures.size}", BODY)
        canvas.saveState()
        canvas.setStrokeColor(_INKS[style])
        for x, y in (key, *(at(alone, pooled or span.no_signal) for alone, pooled in figures.cts)):
            _mark(canvas, x, y, *_MARKS[style])
        canvas.setDash(list(_DASHES[style]))
        first, last = span.along_line(shift)
        canvas.line(*at(first, first + shift), *at(last, last + shift))
        canvas.line(key[0] - 14, key[1], key[0] + 14, key[1])
        canvas.restoreState()
    pages.top = bottom - 35


def _mark(canvas: Canvas, x: float, y: float, corners: int, turn: float) -> None:
    angles = (tau * (turn + corner / corners) for corner in range(corners + 1))
    points = [(x + 3 * sin(angle), y + 3 * cos(angle)) for angle in angles]
    canvas.lines([(*start, *end) for start, end in pairwise(points)])


def _axes(
    pages: Pages, span: words.PlotRange, cutoff: float, at: Callable[[float, float], tuple[float, float]]
) -> None:
    canvas, (left, bottom) = pages.canvas, at(span.earliest, span.earliest)
    canvas.setLineWidth(0.7)
    canvas.rect(left, bottom, _SIDE, _SIDE)
    for ct, text in span.ticks:
        x, _ = at(ct, ct)
        canvas.line(x, bottom, x, bottom - 3)
        pages.write(x, bottom - 12, text, 8, align=0.5)
    for ct, text in (*span.ticks, (span.no_signal, "no signal")):
        _, y = at(ct, ct)
        canvas.line(left, y, left - 3, y)
        pages.write(left - 6, y - 3, text, 8, align=1)
    _, y = at(cutoff, cutoff)
    canvas.line(left, y, left + _SIDE, y)
    pages.write(left + 4, y + 3, f"Cut-off {cutoff:g}", 8)
    pages.write(left + _SIDE / 2, bottom - 25, "Ct alone", BODY, align=0.5)
    pages.write(MARGIN - 8, bottom + _SIDE / 2, "Ct pooled", BODY)
