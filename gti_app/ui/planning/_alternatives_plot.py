"""The other ways to test the samples, as marks that can be clicked."""

from collections.abc import Sequence
from math import log10
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from gti_app.bench.planning.cost import Option
from gti_app.bench.run.basis import Basis
from gti_app.ui.widgets.plots import Plot, series_style
from gti_app.ui.widgets.theme import colours

_LARGEST_MARK, _SMALLEST_MARK = 14, 8


class _LogAxis(pg.AxisItem):  # type: ignore[misc]
    is_plain = False  # its values are no logarithms after all

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        if self.is_plain:
            return list(super().tickValues(low, high, size)[:2])
        leads = (1, 2, 5) if size > 130 * (high - low) else (1,)
        ticks = (power + log10(lead) for power in range(7) for lead in leads)
        return [(1, [tick for tick in ticks if low <= tick <= high])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [f"{value:g}" if self.is_plain else f"{10**value:,.0f}" for value in values]


class AlternativesPlot(Plot):
    clicked = Signal(object)  # an Option

    def __init__(self) -> None:
        super().__init__("Designs to choose from", left=_LogAxis("left"), bottom=_LogAxis("bottom"))
        self.marks = pg.ScatterPlotItem(
            hoverable=True, tip=lambda x, y, data: f"{data.cells[0]}: {data.cells[1]} wells"
        )
        self.marks.sigClicked.connect(self._click)
        self.marks.sigHovered.connect(self._hover)

    def draw(self, options: Sequence[Option], current: tuple[float, float] | None, basis: Basis) -> None:
        theme, drawn = colours(), [(each, each.mark) for each in options if each.mark]
        self.name_axes(*basis.option_axes)
        self.getAxis("left").is_plain = basis.option_axes[1] != "Wells"  # counts of wells span powers of ten
        self.getPlotItem().clear()
        heaviest = max((each.weight for each, _ in drawn), default=1)
        spots = []
        for each, mark in drawn:
            size = max(_SMALLEST_MARK, _LARGEST_MARK * (each.weight / heaviest) ** 0.5)
            ink, symbol = series_style(2 if each.label else 1).ink, "s" if each.label else "o"
            spots.append(
                {"pos": self._place(mark), "size": size, "symbol": symbol, "brush": ink, "data": each}
            )
            if each.label:
                self._name(each.label, mark, (0.3, 1.2))
        self.marks.setData(spots, pen=theme.base, hoverPen=pg.mkPen(theme.text, width=2))
        if current and drawn:
            ring = pg.mkPen(series_style(0).ink, width=2)
            self.addItem(
                pg.ScatterPlotItem(pos=[self._place(current)], size=_LARGEST_MARK + 8, pen=ring, brush=None)
            )
            self._name(f"Your {basis.product}", current, (0.5, -0.45))
        self.addItem(self.marks)
        self.getViewBox().autoRange(padding=0.16)

    def _place(self, mark: tuple[float, float]) -> tuple[float, float]:
        return log10(mark[0]), mark[1] if self.getAxis("left").is_plain else log10(mark[1])

    def _name(self, text: str, mark: tuple[float, float], anchor: tuple[float, float]) -> None:
        tag = pg.TextItem(text, colours().text, anchor=anchor)
        tag.setZValue(1)
        tag.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        tag.setPos(*self._place(mark))
        self.addItem(tag, ignoreBounds=True)

    def _click(self, _: object, spots: Sequence[Any], event: Any) -> None:
        view = self.getViewBox()
        nearest = min(
            spots, key=lambda spot: (view.mapViewToScene(spot.pos()) - event.scenePos()).manhattanLength()
        )
        self.clicked.emit(nearest.data())

    def _hover(self, _: object, spots: Sequence[Any]) -> None:
        can_choose = any(spot.data().request for spot in spots)
        self.setCursor(Qt.CursorShape.PointingHandCursor if can_choose else Qt.CursorShape.ArrowCursor)
