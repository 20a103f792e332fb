"""Formulas as bare lines and measurements as bare marks, on logarithmic axes."""

from collections.abc import Callable
from functools import partial
from math import ceil, floor, log2, log10

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from gti_app.bench.paper.big_numbers import as_power
from gti_app.bench.paper.comparison import VARIABLES, Point, Quantity, Sweep
from gti_app.bench.paper.terms import with_origin
from gti_app.ui.widgets.plots import Plot, series_style
from gti_app.ui.widgets.theme import colours

_STEPS_A_SECOND = 9  # as a power of ten; it only lines the two axes up
_PADDING = 0.04
_PICTURE, _PNG_SCALE = QSize(960, 600), 2
_STEPS, _TIME = "Steps, by formula (lines)", "Time, measured (marks)"
_TIMES = {-6: "1 µs", -4: "0.1 ms", -3: "1 ms", -2: "10 ms", -1: "0.1 s", 0: "1 s", 1: "10 s", 2: "100 s"}


class _PowerAxis(pg.AxisItem):  # type: ignore[misc]
    """Its values are exponents."""

    def __init__(self, side: str, write: Callable[[int], str]) -> None:
        super().__init__(side)
        self.write = write

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[int]]]:
        room = 52 if self.orientation == "bottom" else 28
        steps = (1, 2, 4, 8, 16, 32) if self.orientation == "bottom" else (1, 3, 9, 27, 81)
        step = next((step for step in steps if step * size >= room * (high - low)), steps[-1])
        return [(step, [power for power in range(ceil(low), floor(high) + 1) if not power % step])]

    def tickStrings(self, values: list[int], scale: float, spacing: float) -> list[str]:
        return [self.write(value) for value in values]


class ComparisonPlot(Plot):
    def __init__(self) -> None:
        super().__init__(
            "Comparison of schemes",
            left=_PowerAxis("left", partial(as_power, 10)),
            bottom=_PowerAxis("bottom", partial(as_power, 2)),
            right=_PowerAxis("right", _write_time),
        )
        self.getAxis("right").setGrid(False)
        self.getPlotItem().layout.setContentsMargins(4, 10, 24, 4)  # for half of the last tick's number
        self._legend = pg.LegendItem(verSpacing=-2, colCount=2)
        self.getPlotItem().layout.addItem(self._legend, 4, 1)
        self.marks: dict[str, pg.ScatterPlotItem] = {}
        self.lines: dict[str, pg.PlotCurveItem] = {}

    def add_measurement(self, sweep: Sweep, points: list[Point]) -> None:
        """For the last of `points`; far quicker than drawing them all afresh."""
        marks, spot = self.marks.get(points[-1].scheme), _coordinates(sweep, points[-1:])
        if marks is None and spot:
            self.draw(sweep, points)
        elif marks is not None and spot:
            marks.addPoints(**spot)
            if not self.viewRect().contains(spot["x"][0], spot["y"][0]):
                self.getViewBox().autoRange(padding=_PADDING)

    def draw(self, sweep: Sweep, points: list[Point]) -> None:
        theme, is_timed = colours(), sweep.quantity is Quantity.DECODING
        self.getPlotItem().clear()
        self.lines, self.marks = {}, {}
        for index, scheme in enumerate(sweep.schemes):
            style = series_style(index)
            own = [point for point in points if point.scheme == scheme]
            if curve := _coordinates(sweep, [point for point in own if not point.is_measured]):
                self.lines[scheme] = pg.PlotCurveItem(**curve, pen=style.pen, antialias=True)
            if spots := _coordinates(sweep, [point for point in own if point.is_measured]):
                self.marks[scheme] = pg.ScatterPlotItem(
                    **spots, symbol=style.symbol, size=10, brush=style.ink, pen=theme.base, useCache=False
                )
        self._legend.clear()
        self._legend.setLabelTextColor(theme.text)
        for scheme in sweep.schemes:
            name = with_origin(scheme) if scheme == "direct" else scheme
            for items, source in ((self.lines, "formula"), (self.marks, "measured")):
                if scheme in items:
                    self.addItem(items[scheme])
                    self._legend.addItem(items[scheme], f"{name}, {source}")

        self.getPlotItem().setTitle(sweep.title, color=theme.text)
        self.getAxis("bottom").write = partial(as_power, 2) if sweep.against == "n" else _write_count
        only_times = is_timed and not self.lines
        self.getAxis("left").write = _write_time if only_times else partial(as_power, 10)
        self.name_axes(VARIABLES[sweep.against], _TIME if only_times else _STEPS if is_timed else "Tests")
        self.getAxis("right").setLabel(_TIME)
        self.getPlotItem().showAxis("right", is_timed and bool(self.marks and self.lines))
        # Squeezed below the width of its title or legend, the plot would run off the right edge.
        for item in (self._legend, self.getPlotItem()):
            item.layout.invalidate()
            item.updateGeometry()
        self.setMinimumWidth(ceil(self.getPlotItem().minimumWidth()))
        self.resizeEvent(None)
        self.getViewBox().autoRange(padding=_PADDING)


def picture_of(sweep: Sweep, points: list[Point], kind: str) -> bytes:
    """As PNG or SVG, at one size whatever the window's."""
    plot = ComparisonPlot()
    plot.resize(_PICTURE)
    plot.draw(sweep, points)
    for _ in range(2):  # an axis learns its width by being painted
        plot.grab()
        plot.getPlotItem().layout.activate()
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if kind == "svg":
        vectors = QSvgGenerator()
        vectors.setOutputDevice(buffer)
        vectors.setTitle(sweep.title)
        vectors.setDescription("Lines are formulas; marks are measurements.")
        vectors.setResolution(plot.logicalDpiX())
        vectors.setSize(_PICTURE)
        vectors.setViewBox(plot.rect())
        _paint(plot, vectors)
    else:
        image = QImage(_PICTURE * _PNG_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(
            _PNG_SCALE
        )  # unlike scaling the scene, this enlarges the legend and marks too
        _paint(plot, image)
        image.save(buffer, "PNG")  # type: ignore[call-overload]
    plot.deleteLater()
    return bytes(buffer.data().data())


def _paint(plot: Plot, device: QImage | QSvgGenerator) -> None:
    with QPainter(device) as painter:
        whole = QRectF(plot.rect())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(whole, QColor(colours().base))
        plot.scene().render(painter, whole, whole)


def _coordinates(sweep: Sweep, points: list[Point]) -> dict[str, list[float]]:
    heights = ((point, _height(sweep, point)) for point in points)
    drawn = {log2(sweep.place_of(point)): log10(height) for point, height in heights if height}
    return {"x": list(drawn), "y": list(drawn.values())} if drawn else {}


def _height(sweep: Sweep, point: Point) -> float | None:
    if sweep.quantity is Quantity.TESTS:
        return point.tests
    return point.steps or (point.seconds and point.seconds * 10**_STEPS_A_SECOND)


def _write_count(power: int) -> str:
    return f"{2**power:,}"


def _write_time(power: int) -> str:
    return _TIMES.get(power - _STEPS_A_SECOND, f"{as_power(10, power - _STEPS_A_SECOND)} s")
