"""The whole design as one picture, samples across and pools down."""

from collections.abc import Sequence
from itertools import count
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QShowEvent
from PySide6.QtWidgets import QWidget

from gti_app.bench.run.run import Run
from gti_app.model import Result
from gti_app.model.design import transfers
from gti_app.ui.editing.bar import EditBar, edit_switch
from gti_app.ui.editing.editor import Editor
from gti_app.ui.editing.matrix_cursor import MatrixCursor
from gti_app.ui.state.selection import Picked
from gti_app.ui.widgets.parts import button, column, label, row
from gti_app.ui.widgets.plots import paint_in_theme
from gti_app.ui.widgets.theme import BLUE, GREEN, VERMILION, YELLOW, colours

_MAX_COLUMNS, _MAX_ROWS = 4096, 1024
_HOW_TO_EDIT = (
    "Click a cell to put its sample into that pool or take it out. "
    "The arrows move, Space changes the cell, and + and − zoom."
)


class _NameAxis(pg.AxisItem):  # type: ignore[misc]
    names: Sequence[str] = ()

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[int]]]:
        low, high = max(0, round(min(low, high))), min(len(self.names) - 1, round(max(low, high)))
        room = 20 if self.orientation == "left" else 30 + 7 * len(self.names[low][:14] if low <= high else "")
        least = (high - low + 1) * room / max(1, size)
        step = next(
            step for power in count() for step in (10**power, 2 * 10**power, 5 * 10**power) if step >= least
        )
        return [(step, list(range(low + (-low - 1) % step, high + 1, step)))]

    def tickStrings(self, values: list[int], scale: float, spacing: float) -> list[str]:
        names = (self.names[round(value)] for value in values)
        return [name if len(name) <= 14 else f"{name[:6]}…{name[-7:]}" for name in names]


class MatrixPage(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._document = document = editor.document
        self._editor, self.edit_bar = editor, EditBar(editor, _HOW_TO_EDIT)
        self._confused: frozenset[int] = frozenset()
        self._drawn: Run | None = None
        self._axes = {side: _NameAxis(side) for side in ("left", "bottom")}
        self.plot = pg.PlotWidget(axisItems=self._axes, enableMenu=False)
        self.plot.setAccessibleName("Design matrix")
        self.plot.invertY()
        self.plot.hideButtons()
        self.image = pg.ImageItem(axisOrder="row-major")
        self._bands = {
            kind: pg.LinearRegionItem(orientation=direction, movable=False)
            for kind, direction in ((Picked.SAMPLE, "vertical"), (Picked.POOL, "horizontal"))
        }
        for item in (self.image, *self._bands.values()):
            self.plot.addItem(item)
        self._caption = label(faint=True)
        self._cursor = MatrixCursor(editor, self.plot)
        self.setFocusProxy(self.plot)
        footer = row(button("Show all", self._show_all), edit_switch(editor))
        footer.insertWidget(0, self._caption, 1)
        self.setLayout(column(self.edit_bar, self.plot, footer, margin=8))

        self.plot.scene().sigMouseClicked.connect(self._pick)
        self.plot.scene().sigMouseMoved.connect(self._hover)
        editor.changed.connect(self._follow_editor)  # also after every change of the run
        document.selection.picked_changed.connect(self._mark_pick)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()

    def leaveEvent(self, event: QEvent) -> None:
        self._document.selection.hover(Picked.SAMPLE, None)

    def _follow_editor(self) -> None:
        shown = self._drawn, self._confused, self.image.isVisible()
        if shown != (self._document.run, self._editor.confused, not self._document.awaits_design):
            self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        run, theme = self._document.run, colours()
        paint_in_theme(self.plot, labels=theme.faint)
        spiked = set(run.design.spiked)
        pool_names = [
            f"{'◆ ' if pool in spiked else ''}{name} {result}".strip()
            for pool, (name, result) in enumerate(zip(run.pools.names, run.results, strict=True))
        ]
        self._confused = confused = self._editor.confused
        sample_names = [f"? {name}" if at in confused else name for at, name in enumerate(run.samples.names)]
        for side, names, title in (("left", pool_names, "Pool"), ("bottom", sample_names, "Sample")):
            axis = self._axes[side]
            axis.names = names
            axis.setLabel(title)  # also drops its picture of the old names
        self._draw(run)
        self.image.setVisible(not self._document.awaits_design)
        if self._drawn is None or self._drawn.design is not run.design:
            keeps_zoom = self._editor.is_on and self._drawn and self._drawn.samples is run.samples
            self._show_all(keeps_zoom=bool(keeps_zoom))
        self._drawn = run
        self._mark_pick()

    def _draw(self, run: Run) -> None:
        theme = colours()
        across, down = -(-len(run.samples) // _MAX_COLUMNS), -(-len(run.pools) // _MAX_ROWS)
        inks = {Result.POSITIVE: VERMILION, Result.INHIBITED: BLUE, Result.NEGATIVE: theme.outline}
        table = [QColor(theme.base), *(QColor(inks.get(result, theme.text)) for result in Result)]
        ink_of = {result: ink for ink, result in enumerate(Result, 1)}
        ink_of_pool = np.array([ink_of[result] for result in run.results], np.uint8)
        samples, pools = transfers(run.design)
        picture = np.zeros((-(-len(run.pools) // down), -(-len(run.samples) // across)), np.uint8)
        picture[pools // down, samples // across] = ink_of_pool[pools]
        is_spiked = np.zeros(len(picture), bool)
        is_spiked[np.array(run.design.spiked, int) // down] = True
        picture[is_spiked[:, None] & (picture == 0)] = len(table)
        table.append(QColor(GREEN))
        table[-1].setAlpha(70)
        is_confused = np.zeros(picture.shape[1], bool)
        is_confused[np.array(list(self._confused), int) // across] = True
        picture[is_confused & (picture == 0)] = len(table)
        table.append(QColor(YELLOW))
        table[-1].setAlpha(70)
        lookup = np.array([colour.getRgb() for colour in table], np.uint8)
        self.image.setImage(picture, levels=(0, len(table)), lut=lookup)
        self.image.setRect(QRectF(-0.5, -0.5, picture.shape[1] * across, picture.shape[0] * down))
        merged = " Neighbouring samples or pools share a mark at this size." if across * down > 1 else ""
        coloured = " Rows are orange for +, grey for − and blue for x." if run.has_results else ""
        spike = " Pools with ◆, shaded green, also get the spike." if run.design.spiked else ""
        lit = " Shaded samples, with ?, cannot be told apart." if self._confused else ""
        self._caption.setText(
            f"A mark means that the sample goes into the pool.{coloured}{spike}{lit}{merged} Scroll to zoom."
        )

    def _show_all(self, keeps_zoom: bool = False) -> None:
        run = self._document.run
        right, bottom = len(run.samples) - 0.5, len(run.pools) - 0.5
        view = self.plot.getViewBox()
        is_zoomed = view.viewRange() != [view.state["limits"][axis] for axis in ("xLimits", "yLimits")]
        self.plot.setLimits(xMin=-0.5, xMax=right, yMin=-0.5, yMax=bottom, minXRange=1, minYRange=1)
        if not (keeps_zoom and is_zoomed):
            self.plot.setRange(xRange=(-0.5, right), yRange=(-0.5, bottom), padding=0)

    def _mark_pick(self) -> None:
        if not self.isVisible():
            return
        picked, wash = self._document.selection.picked, QColor(colours().halo)
        wash.setAlpha(110)
        for kind, band in self._bands.items():
            index = picked.single if picked.kind is kind else None
            band.setVisible(index is not None)
            if index is not None:
                band.setBrush(wash)
                band.setRegion((index - 0.5, index + 0.5))
                for line in band.lines:
                    line.setPen(colours().accent)

    def _sample_at(self, position: QPointF) -> int | None:
        view = self.plot.getViewBox()
        sample: int = round(view.mapSceneToView(position).x())
        is_inside = view.sceneBoundingRect().contains(position) and 0 <= sample < len(
            self._document.run.samples
        )
        return sample if is_inside else None

    def _pick(self, event: Any) -> None:
        if (
            event.button() == Qt.MouseButton.LeftButton
            and (sample := self._sample_at(event.scenePos())) is not None
        ):
            self._document.selection.pick(Picked.SAMPLE, [sample])
            if self._editor.is_on:
                self._cursor.toggle(
                    sample, round(self.plot.getViewBox().mapSceneToView(event.scenePos()).y())
                )

    def _hover(self, position: QPointF) -> None:
        self._document.selection.hover(Picked.SAMPLE, self._sample_at(position))
