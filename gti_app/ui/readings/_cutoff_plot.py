"""Each well's reading as a point, and the cut-off as a line to drag."""

from math import log10
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor

from gti_app.bench.readings.suggested_cutoffs import USUAL_LAST_CYCLE, rounded
from gti_app.bench.run.cutoff import Cutoff, Mark
from gti_app.bench.run.plates import Place
from gti_app.bench.run.readout import Readout
from gti_app.bench.run.stage import Stage
from gti_app.model import Result
from gti_app.ui.readings._heat_map import needs_log_scale
from gti_app.ui.widgets.plots import Plot, series_style
from gti_app.ui.widgets.theme import colours

_SYMBOLS = {Result.NEGATIVE: "o", Result.UNREAD: "o", Result.INHIBITED: "x", Result.POSITIVE: "+"}
_MARGIN = 0.1  # of the numbers' range, between them and the rows of wells without a number
_SIDE = 0.06  # of the number of wells, between the axis and the first
_WELLS_NAMED = 5


class CutoffPlot(Plot):
    dragged = Signal(float)
    dropped = Signal(float)
    well_clicked = Signal(Place)

    def __init__(self) -> None:
        super().__init__("Readings and their cut-off")
        self.showGrid(x=False, y=True, alpha=0.15)
        self._is_log, self._span = False, 1.0
        self._positions: dict[Place, tuple[int, float]] = {}
        self._grey_zone = pg.LinearRegionItem(orientation="horizontal", movable=False, pen=pg.mkPen(None))
        self._points = {result: pg.ScatterPlotItem(symbol=symbol) for result, symbol in _SYMBOLS.items()}
        self._controls = pg.ScatterPlotItem(symbol="s", size=15, brush=None)
        self._picked = pg.ScatterPlotItem(symbol="o", size=17, brush=None)
        self._captions = {mark: pg.TextItem(anchor=(0, 1)) for mark in (Mark.NO_SIGNAL, Mark.OVERFLOW)}
        self.line = pg.InfiniteLine(angle=0, movable=True)
        self.line.addMarker("<|>", position=0.985, size=9)
        self.line.setCursor(Qt.CursorShape.SizeVerCursor)
        for item in (self._grey_zone, self._controls, self._picked, *self._points.values()):
            self.addItem(item)
        for item in (*self._captions.values(), self.line):
            self.addItem(item)
        for points in self._points.values():
            points.sigClicked.connect(self._click)
        self.line.sigDragged.connect(lambda: self.dragged.emit(self._line_value()))
        self.line.sigPositionChangeFinished.connect(lambda: self.dropped.emit(self._line_value()))

    def show_readings(self, stage: Stage, readout: Readout, cutoff: Cutoff) -> None:
        results, is_ct = stage.well_results, readout.series(cutoff.channel).is_ct
        readings = {place: readout.reading(cutoff, place) for place in sorted(results)}
        numbers = [value for value in readings.values() if value is not None and not isinstance(value, Mark)]
        extent = [*numbers, cutoff.value - cutoff.grey_zone, cutoff.value + cutoff.grey_zone]
        extent += [USUAL_LAST_CYCLE] if is_ct else []
        self._is_log = not is_ct and needs_log_scale(numbers) and min(extent) > 0
        low, high = self._height(min(extent)), self._height(max(extent))
        self._span = (high - low) or abs(high) or 1
        margin = _MARGIN * self._span
        rows = {Mark.OVERFLOW: high + margin, Mark.NO_SIGNAL: high + margin if is_ct else low - margin}
        self._positions = {
            place: (at, rows[value] if isinstance(value, Mark) else self._height(value))
            for at, (place, value) in enumerate(readings.items())
            if value is not None and value is not Mark.EMPTY
        }
        self._draw_points(stage, results)
        for mark, caption in self._captions.items():
            caption.setText(
                "overflow" if mark is Mark.OVERFLOW else "no amplification" if is_ct else "no signal"
            )
            caption.setColor(colours().faint)
            caption.setPos(-_SIDE / 2 * len(readings), rows[mark] + margin / 6)
            caption.setVisible(mark in readings.values())
        self._draw_cutoff(cutoff, low - margin / 2, high + margin / 2)
        wells = list(readings)
        named = range(0, len(wells), -(-len(wells) // _WELLS_NAMED))
        self.getAxis("bottom").setTicks([[(at, stage.pools.address_of(wells[at])) for at in named]])
        self.getAxis("left").setLogMode(self._is_log)
        self.getAxis("left").setLabel("Ct" if is_ct else cutoff.measure.capitalize())
        self.setRange(
            xRange=(-_SIDE * len(wells), 1.05 * len(wells)),
            yRange=(low - 1.5 * margin, high + 4.2 * margin),
            padding=0,
        )

    def outline(self, picked: list[Place]) -> None:
        self._put(self._picked, picked, pen=pg.mkPen(colours().text, width=2))

    def _draw_points(self, stage: Stage, results: dict[Place, Result]) -> None:
        theme, size = colours(), 10 if len(results) < 200 else 6
        inks = {Result.POSITIVE: series_style(0).ink, Result.INHIBITED: series_style(1).ink}
        for result, points in self._points.items():
            ink, places = (
                inks.get(result, theme.faint),
                [place for place in results if results[place] is result],
            )
            brush = None if result is Result.UNREAD else ink
            self._put(points, places, pen=ink, brush=brush, size=size if result in inks else 0.6 * size)
        self._put(self._controls, [control.place for control in stage.controls], pen=theme.text)

    def _draw_cutoff(self, cutoff: Cutoff, lowest: float, highest: float) -> None:
        theme, shade = colours(), QColor(colours().outline)
        shade.setAlpha(70)
        self._grey_zone.setBrush(shade)
        self._grey_zone.setRegion([self._height(cutoff.value + way * cutoff.grey_zone) for way in (-1, 1)])
        self.line.setPen(pg.mkPen(theme.accent, width=2))
        self.line.setHoverPen(pg.mkPen(theme.accent, width=4))
        self.line.setBounds((lowest, highest))
        self.line.setValue(self._height(cutoff.value))

    def _put(self, item: Any, places: list[Place], **style: object) -> None:
        shown = [place for place in places if place in self._positions]
        across, up = ([self._positions[place][axis] for place in shown] for axis in (0, 1))
        item.setData(x=across, y=up, **style)

    def _height(self, value: float) -> float:
        return log10(value) if self._is_log else value

    def _line_value(self) -> float:
        """With no more digits than a hand can mean."""
        height, slack = float(self.line.value()), self._span / 50
        if self._is_log:
            return rounded(10**height, 10 ** (height + slack) - 10**height)
        return rounded(height, slack)

    def _click(self, item: object, points: Any) -> None:
        at = round(points[0].pos().x())
        self.well_clicked.emit(next(place for place, (x, _) in self._positions.items() if x == at))
