"""Positivity and controls over time, and pooled against single Ct."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from math import ceil
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QSize, Qt, Signal

from gti_app.bench.history.entries import RunEntry
from gti_app.bench.history.trends import AVERAGE_DAYS, ControlChart
from gti_app.bench.history.validation import Validation
from gti_app.bench.history.validation_words import PlotRange
from gti_app.ui.widgets.plots import Plot, series_style
from gti_app.ui.widgets.theme import colours

_MOST_TICKS = 5


def _position(moment: datetime) -> float:
    """In days, by the clock of the lab."""
    return moment.toordinal() + (moment.hour + moment.minute / 60) / 24


class _LegendPlot(Plot):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._legend = self.addLegend(offset=(4, 1), verSpacing=-4)
        self._legend.setEnabled(False)
        self.setMinimumSize(200, 170)

    def sizeHint(self) -> QSize:
        return QSize(300, 220)

    def _start_over(self) -> None:
        self.clear()
        self._legend.setLabelTextColor(colours().text)

    def _rule(self, height: float, style: Qt.PenStyle, text: str, position: float = 0.96) -> None:
        label = {"color": colours().faint, "position": position, "anchors": [(0.5, 0.9)] * 2}
        pen = pg.mkPen(colours().faint, style=style)
        self.addItem(pg.InfiniteLine(height, angle=0, pen=pen, label=text, labelOpts=label))


class _RunsPlot(_LegendPlot):
    """A click on a mark gives its run."""

    picked = Signal(object)

    def _marks(self, points: Sequence[tuple[RunEntry, float]], name: str, **looks: Any) -> None:
        if points:
            across, up = [_position(entry.day) for entry, _ in points], [value for _, value in points]
            marks = pg.ScatterPlotItem(across, up, data=[entry for entry, _ in points], name=name, **looks)
            marks.sigClicked.connect(lambda _, spots: self.picked.emit(spots[0].data()))
            self.addItem(marks)

    def _span(self, entries: Sequence[RunEntry], low: float, high: float) -> None:
        first, last = _position(entries[0].day) - 1, _position(entries[-1].day) + 1
        days = range(entries[0].day.toordinal(), int(last), ceil((last - first) / _MOST_TICKS))
        self.getAxis("bottom").setTicks([[(day, str(date.fromordinal(day))) for day in days]])
        self.setRange(xRange=(first, last + 0.08 * (last - first)), yRange=(low, high), padding=0.02)


class PositivityPlot(_RunsPlot):
    def __init__(self) -> None:
        super().__init__("Positivity of each run, and its moving average")
        self.name_axes("", "Positive, %")

    def show_runs(self, entries: Sequence[RunEntry], averages: Mapping[date, float]) -> None:
        self._start_over()
        points = [(entry, 100 * entry.detected / entry.answered) for entry in entries if entry.is_finished]
        if points:
            self._marks(points, "A run", size=6, pen=None, brush=series_style(1).ink)
            noons = [day.toordinal() + 0.5 for day in averages]
            shares = [100 * share for share in averages.values()]
            self.plot(noons, shares, pen=series_style(0).pen, name=f"{AVERAGE_DAYS}-day average")
            self._span(entries, 0, 1.35 * max(value for _, value in points) or 1)


class ControlPlot(_RunsPlot):
    def __init__(self) -> None:
        super().__init__("Levey–Jennings chart of a control's Cts")
        self.name_axes("", "Ct")

    def show_chart(self, chart: ControlChart) -> None:
        self._start_over()
        inside = [point for point in chart.points if not chart.is_out(point[1])]
        self._marks(inside, "A Ct", size=6, pen=None, brush=series_style(1).ink)
        outside = [point for point in chart.points if chart.is_out(point[1])]
        self._marks(outside, "Beyond 3 SD", size=10, symbol="x", pen=None, brush=series_style(0).ink)
        heights, pens = [ct for _, ct in chart.points], Qt.PenStyle
        if chart.mean is not None:
            heights += [chart.mean - 3 * chart.sd, chart.mean + 3 * chart.sd]
            self._rule(chart.mean, pens.SolidLine, "Mean")
            for sds, style in (
                (-3, pens.DashLine),
                (-2, pens.DotLine),
                (2, pens.DotLine),
                (3, pens.DashLine),
            ):
                self._rule(chart.mean + sds * chart.sd, style, f"{sds:+} SD" if abs(sds) == 3 else "")
        room = 0.15 * (max(heights) - min(heights)) or 1
        self._span([entry for entry, _ in chart.points], min(heights) - room / 2, max(heights) + room)


class PairsPlot(_LegendPlot):
    def __init__(self) -> None:
        super().__init__("Pooled against single Ct")
        self.name_axes("Ct alone", "Ct pooled")
        self._legend.anchor((1, 1), (1, 1), (-6, -6))

    def show_validation(self, validation: Validation) -> None:
        self._start_over()
        span = PlotRange.of(validation)
        for index, figures in enumerate(validation.sizes):
            style, shift = series_style(index), figures.expected_shift
            ends = span.along_line(shift)
            self.plot(ends, [end + shift for end in ends], pen=style.pen)
            marks = pg.ScatterPlotItem(
                [alone for alone, _ in figures.cts],
                [pooled or span.no_signal for _, pooled in figures.cts],
                name=f"Pools of {figures.size}",
                symbol=style.symbol,
                size=9,
                pen=pg.mkPen(style.ink, width=1.5),
                brush=None,
            )
            self.addItem(marks)
        self._rule(validation.cutoff, Qt.PenStyle.SolidLine, f"Cut-off {validation.cutoff:g}", 0.06)
        self.getAxis("left").setTicks([[*span.ticks, (span.no_signal, "no signal")]])
        across = (span.earliest, validation.cutoff + 1)
        self.setRange(xRange=across, yRange=(span.earliest, span.no_signal + 1), padding=0)
