"""Each pool's reading against what its samples predict. A weak pool falls below the diagonal."""

from collections.abc import Mapping, Sequence
from math import ceil, floor, log2, log10

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from gti_app.bench.answers.chances import FittedPool
from gti_app.bench.readings.strengths import Measured, Scale
from gti_app.ui.widgets.plots import Plot, series_style
from gti_app.ui.widgets.theme import colours

_MOST_TICKS = 9
_MOST_LABELS = 12


class SignalPlot(Plot):
    """Both axes are in strengths, so stronger is up and to the right, for Ct values too."""

    pool_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__("Observed against fitted pools")
        self._measured: Measured | None = None
        self._points: Sequence[FittedPool] = ()
        self._names: Sequence[str] = ()
        self._spots: Mapping[int, tuple[float, float]] = {}
        self._marked: frozenset[int] = frozenset()
        self._marks = pg.ScatterPlotItem(size=19, brush=None)
        self._legend = self.addLegend(offset=(10, 4), verSpacing=-2)
        self._legend.setEnabled(False)
        self.setMinimumSize(240, 200)
        self.restyled.connect(self._draw)

    def show_pools(self, measured: Measured, points: Sequence[FittedPool], names: Sequence[str]) -> None:
        self._measured, self._points, self._names = measured, points, names
        self._draw()

    def mark(self, pools: frozenset[int]) -> None:
        self._marked = pools
        spots = [self._spots[pool] for pool in pools if pool in self._spots]
        self._marks.setData(pos=spots, size=19, brush=None, pen=pg.mkPen(colours().text, width=1.5))

    def _draw(self) -> None:
        self.getPlotItem().clear()
        if not (self._measured and self._points):
            return
        scale, theme = self._measured.scale, colours()
        values = [value for p in self._points for value in (p.observed, p.fitted) if value > float("-inf")]
        low, high = min(values) - 1, max(values) + 1
        bottom = low - (high - low) / 12  # the row of pools that did not read positive
        self._spots = {point.pool: (point.fitted, max(point.observed, bottom)) for point in self._points}
        has_bottom = any(point.observed < low for point in self._points)

        ticks = _ticks(scale, low, high)
        self.getAxis("bottom").setTicks([ticks])
        self.getAxis("left").setTicks([ticks + ([(bottom, "none")] if has_bottom else [])])
        self.name_axes(f"Fitted {scale.name}: what the pool's samples predict", f"Observed {scale.name}")
        self.setRange(xRange=(low, high), yRange=(bottom if has_bottom else low, high), padding=0.04)
        self._legend.setLabelTextColor(theme.text)
        dashed = pg.mkPen(theme.faint, style=Qt.PenStyle.DashLine)
        self.addItem(pg.PlotCurveItem([low, high], [low, high], pen=dashed, name="perfect fit"))
        self.addItem(self._marks)
        self._add_series("pool", [point for point in self._points if not point.is_weak], 1, "o")
        weak = [point for point in self._points if point.is_weak]
        self._add_series("much weaker than predicted", weak, 0, "t")
        self._name(weak, near=(high - low) / 15)
        self.mark(self._marked)

    def _add_series(self, name: str, points: list[FittedPool], ink: int, symbol: str) -> None:
        if points:
            dots = pg.ScatterPlotItem(
                pos=[self._spots[point.pool] for point in points],
                data=[point.pool for point in points],
                symbol=symbol,
                size=12 if points[0].is_weak else 9,
                brush=series_style(ink).ink,
                pen=colours().base,
                name=name,
            )
            dots.sigClicked.connect(lambda _, hits, __: self.pool_clicked.emit(hits[0].data()))
            self.addItem(dots)

    def _name(self, points: list[FittedPool], near: float) -> None:
        """Points that lie close together share a label."""
        groups: dict[tuple[float, float], list[str]] = {}
        for point in points[:_MOST_LABELS]:
            x, y = self._spots[point.pool]
            spot = next((s for s in groups if max(abs(s[0] - x), 2 * abs(s[1] - y)) < near), (x, y))
            groups.setdefault(spot, []).append(self._names[point.pool])
        for spot, names in groups.items():
            text = pg.TextItem(", ".join(names), color=colours().text, anchor=(0.5, 1.2))
            text.setPos(*spot)
            self.addItem(text)


def _ticks(scale: Scale, low: float, high: float) -> list[tuple[float, str]]:
    """At round readings."""
    readings: Sequence[float]
    if scale.is_ct:
        step = ceil((high - low) / _MOST_TICKS)
        readings = range(step * floor(-high / step), ceil(-low) + 1, step)
    else:
        powers = range(floor(log10(scale.reading(low) - min(0, scale.background))), ceil(high / log2(10)) + 2)
        digits = (1, 2, 3, 5, 7) if high - low < 5 else (1, 2, 5) if high - low < 12 else (1,)
        readings = [digit * 10.0**power for power in powers for digit in digits]
    ticks = [(scale.strength(reading), f"{reading:,.10g}") for reading in readings]
    return [tick for tick in ticks if low <= tick[0] <= high]
