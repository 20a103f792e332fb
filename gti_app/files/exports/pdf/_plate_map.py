"""Draws one plate as a grid of wells with a few words in each."""

from collections.abc import Mapping
from typing import NamedTuple

from gti_app.bench.run.plates import ROW_NAMES, Place, Shape
from gti_app.files.exports.pdf._pages import MARGIN, Pages

_LABELS = 16
_SIZES = (10, 8.5, 7, 6, 5)
_BLOCK = Shape(16, 24)  # a larger plate is drawn in quarters, so that its text stays legible


class DrawnWell(NamedTuple):
    text: str
    dark: bool = False  # white on black
    framed: bool = False


def draw_plate(
    pages: Pages, title: str, shape: Shape, wells: Mapping[Place, DrawnWell], height: float
) -> bool:
    """`wells` are those of one plate. Returns whether some text had to be shortened."""
    by_position = {place[1:]: well for place, well in wells.items()}
    shortened = False
    for first_row in range(0, shape.rows, _BLOCK.rows):
        for first_column in range(0, shape.columns, _BLOCK.columns):
            rows = range(first_row, min(shape.rows, first_row + _BLOCK.rows))
            columns = range(first_column, min(shape.columns, first_column + _BLOCK.columns))
            if any(row in rows and column in columns for row, column in by_position):
                part = f", {Place(0, rows[0], columns[0]).well} to {Place(0, rows[-1], columns[-1]).well}"
                pages.heading(title + part if shape > _BLOCK else title, keep=height)
                shortened |= _draw_block(pages, rows, columns, by_position, min(height, pages.room))
    return shortened


def _draw_block(
    pages: Pages, rows: range, columns: range, wells: Mapping[tuple[int, int], DrawnWell], height: float
) -> bool:
    canvas, left, top = pages.canvas, MARGIN + _LABELS, pages.top - _LABELS
    across, down = (pages.width - _LABELS) / len(columns), (height - _LABELS) / len(rows)
    xs = [left + step * across for step in range(len(columns) + 1)]
    ys = [top - step * down for step in range(len(rows) + 1)]
    canvas.setLineWidth(0.4)
    canvas.grid(xs, ys)
    for x, column in zip(xs, columns, strict=False):
        pages.write(x + across / 2, top + 4, str(column + 1), 9, bold=True, align=0.5)
    shortened = False
    for y, row in zip(ys, rows, strict=False):
        pages.write(left - 4, y - down / 2 - 3, ROW_NAMES[row], 9, bold=True, align=1)
        for x, column in zip(xs, columns, strict=False):
            if well := wells.get((row, column)):
                shortened |= _draw_well(pages, well, x, y, across, down)
    pages.top = ys[-1] - 6
    return shortened


def _draw_well(pages: Pages, well: DrawnWell, x: float, y: float, across: float, down: float) -> bool:
    canvas = pages.canvas
    if well.dark:
        canvas.rect(x, y - down, across, down, fill=1)
    if well.framed:
        canvas.saveState()
        canvas.setStrokeGray(int(well.dark))
        canvas.setLineWidth(1.2)
        canvas.rect(x + 1.6, y - down + 1.6, across - 3.2, down - 3.2)
        canvas.restoreState()
    size, lines, shortened = _fitted(pages, well, across - 3 - 2 * well.framed, down - 2 - 3 * well.framed)
    for number, line in enumerate(lines):
        baseline = y - down / 2 + ((len(lines) - 1) / 2 - number) * 1.1 * size - 0.35 * size
        pages.write(x + across / 2, baseline, line, size, bold=well.dark, align=0.5, white=well.dark)
    return shortened


def _fitted(pages: Pages, well: DrawnWell, width: float, height: float) -> tuple[float, list[str], bool]:
    """The largest type that keeps the words whole, or else the largest that holds the text at all."""
    widest = max((pages.lettering.width(word, 1, well.dark) for word in well.text.split()), default=0)
    whole = [size for size in _SIZES[:-1] if size * widest <= width]
    for size in [*whole, *_SIZES[2:]]:
        lines, most = pages.wrapped(well.text, width, size, well.dark), max(2, int(height / (1.1 * size)))
        if len(lines) * 1.1 * size <= height:
            return size, lines, False
    return size, ["…", *lines[1 - most :]], True  # names mostly differ at their ends
