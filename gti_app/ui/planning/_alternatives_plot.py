"""Wells against largest pool. A mark's area shows its transfers."""

from collections.abc import Sequence
from math import log10
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from gti_app.bench.planning.cost import Cost, Option
from gti_app.ui.widgets.plots import Plot, series_style
from gti_app.ui.widgets.theme import colours

_LARGEST_MARK, _SMALLEST_MARK = 14, 8


class _LogAxis(pg.AxisItem):  # type: ignore[misc]
    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        leads = (1, 2, 5) if size > 130 * (high - low) else (1,)
        ticks = (power + log10(lead) for power in range(7) for lead in leads)
        return [(1, [tick for tick in ticks if low <= tick <= high])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [f"{10**value:,.0f}" for value in values]


class AlternativesPlot(Plot):
    clicked = Signal(object)  # an Option

    def __init__(self) -> None:
        super().__init__("Designs to choose from", left=_LogAxis("left"), bottom=_LogAxis("bottom"))
        self.name_axes("Largest pool (the dilution)", "Wells")
        self.marks = pg.ScatterPlotItem(hoverable=True, tip=lambda x, y, data: _describe(data))
        self.marks.sigClicked.connect(self._click)
        self.marks.sigHovered.connect(self._hover)

    def draw(self, options: Sequence[Option], current: Cost | None) -> None:
        theme = colours()
        drawn = [(each, each.cost) for each in options if each.cost]
        self.getPlotItem().clear()
        most = max((cost.transfers for _, cost in drawn), default=1)
        spots = []
        for each, cost in drawn:
            style = series_style(1 if each.request else 2)
            size = max(_SMALLEST_MARK, _LARGEST_MARK * (cost.transfers / most) ** 0.5)
            symbol = "o" if each.request else "s"
            spots.append(
                {"pos": _place(cost), "size": size, "symbol": symbol, "brush": style.ink, "data": each}
            )
            if not each.request:
                self._name(each.cells[0], cost, (0, 1))
        self.marks.setData(spots, pen=theme.base, hoverPen=pg.mkPen(theme.text, width=2))
        if current and drawn:
            ring = pg.mkPen(series_style(0).ink, width=2)
            self.addItem(
                pg.ScatterPlotItem(pos=[_place(current)], size=_LARGEST_MARK + 8, pen=ring, brush=None)
            )
            self._name("Your design", current, (0.9, -0.45))
        self.addItem(self.marks)
        self.getViewBox().autoRange(padding=0.14)

    def _name(self, text: str, cost: Cost, anchor: tuple[float, float]) -> None:
        tag = pg.TextItem(text, colours().text, anchor=anchor)
        tag.setZValue(1)
        tag.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        tag.setPos(*_place(cost))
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


def _place(cost: Cost) -> tuple[float, float]:
    return log10(cost.largest_pool), log10(cost.wells)


def _describe(option: Option) -> str:
    cost = option.cost
    return f"{cost.in_short}, {cost.transfers:,} transfers" if cost else ""
