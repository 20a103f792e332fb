"""`gti compare`"""

from argparse import Namespace
from dataclasses import replace
from functools import partial
from typing import Any

from gti_app._errors import InputError
from gti_app.bench.paper.big_numbers import parse_number, write_number, write_seconds
from gti_app.bench.paper.comparison import Amount, Point, Quantity, Sweep, by_formula, measure, remarks
from gti_app.bench.paper.figures import FIGURES
from gti_app.cli.output import aligned, answer
from gti_app.cli.qt_check import require_qt
from gti_app.files.exports.comparison import export_comparison, format_of, point_record
from gti_app.model import Progress
from gti_app.model.need import Find


def execute(arguments: Namespace) -> None:
    sweep, path = _sweep(arguments), arguments.output
    if path and format_of(path) != "csv":  # before a long measurement, not after it
        require_qt(needs_screen=False)
    formulas = by_formula(sweep)
    measured = list(measure(sweep, Progress())) if arguments.measure else []
    points = formulas + measured
    lines = [sweep.title, "", "By formula, with every constant taken as 1: tests / decoding steps"]
    lines += _table(sweep, formulas)
    if measured:
        lines += ["", "Measured: tests / decoding time", *_table(sweep, measured), *remarks(measured)]
    if path:
        export_comparison(points, path, partial(_draw, sweep, points))
        lines.append(f"Saved as {path}")
    summary = {
        "title": sweep.title,
        "against": sweep.against,
        "points": list(map(point_record, points)),
        "warnings": remarks(measured),
    }
    answer(arguments, summary, lines)


def _sweep(arguments: Namespace) -> Sweep:
    if arguments.figure is not None and arguments.figure not in FIGURES:
        raise InputError(f"--figure must be one of {', '.join(FIGURES)}, not {arguments.figure!r}")
    given: dict[str, Any] = {
        "find": arguments.find and Find(arguments.find),
        "quantity": arguments.show and Quantity(arguments.show),
        "against": arguments.against,
        "samples": None if arguments.samples is None else parse_number(arguments.samples, "--samples"),
        "positives": arguments.positives,
        "inhibitors": _amount(arguments.inhibitors, arguments.inhibitors_ratio),
        "errors": _amount(arguments.errors, arguments.errors_ratio),
    }
    start = FIGURES.get(arguments.figure, Sweep())
    return replace(start, **{name: value for name, value in given.items() if value is not None})


def _amount(count: int | None, ratio: float | None) -> Amount | None:
    if ratio is not None:
        return Amount(ratio, relative=True)
    return None if count is None else Amount(count)


def _table(sweep: Sweep, points: list[Point]) -> list[str]:
    cells = {(point.scheme, sweep.place_of(point)): _cell(point) for point in points}
    places = sorted({place for _, place in cells})
    rows = (
        [write_number(place), *(cells.get((scheme, place), "–") for scheme in sweep.schemes)]
        for place in places
    )
    return aligned([sweep.against, *sweep.schemes], rows)


def _cell(point: Point) -> str:
    if point.tests is None:
        return "–"
    tests = f"{point.tests:,.0f}" if point.tests < 10**9 else f"{point.tests:.2e}"
    if point.steps is not None:
        return f"{tests} / {point.steps:.1e}"
    return f"{tests} / {'–' if point.seconds is None else write_seconds(point.seconds)}"


def _draw(sweep: Sweep, points: list[Point], kind: str) -> bytes:
    from gti_app.ui.paper.comparison_plot import picture_of
    from gti_app.ui.shell.application import application

    application()
    return picture_of(sweep, points, kind)
