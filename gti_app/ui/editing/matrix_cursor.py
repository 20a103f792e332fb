"""The cell of the matrix that a click or Space changes."""

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QRectF, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QGraphicsRectItem

from gti_app.bench.words import name_pools, name_samples
from gti_app.ui.editing.editor import Editor
from gti_app.ui.plates.view import ARROWS
from gti_app.ui.state.selection import Picked
from gti_app.ui.widgets.theme import colours

_ZOOMS: dict[int, float] = {Qt.Key.Key_Plus: 0.5, Qt.Key.Key_Minus: 2}


class MatrixCursor(QObject):
    def __init__(self, editor: Editor, plot: pg.PlotWidget) -> None:
        super().__init__(plot)
        self._editor, self._view, self._frame = editor, plot.getViewBox(), QGraphicsRectItem()
        self._sample = self._pool = 0
        self._frame.setZValue(1)
        plot.addItem(self._frame, ignoreBounds=True)
        plot.installEventFilter(self)
        editor.changed.connect(self._draw)
        editor.document.selection.picked_changed.connect(self._draw)
        self._draw()

    def toggle(self, sample: int, pool: int) -> None:
        self._go_to(sample, pool)
        self._editor.toggle([self._sample], self._editor.document.run.pools.places[self._pool])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and self._editor.is_on):
            return False
        if event.key() in ARROWS:
            down, across = ARROWS[event.key()]
            self._go_to(self._sample + across, self._pool + down)
            self._describe()
        elif event.key() in _ZOOMS:
            self._view.scaleBy(s=(_ZOOMS[event.key()],) * 2, center=(self._sample, self._pool))
        elif event.key() == Qt.Key.Key_Space:
            self.toggle(self._sample, self._pool)
        else:
            return False
        return True

    def _go_to(self, sample: int, pool: int) -> None:
        document = self._editor.document
        self._pool = pool
        document.selection.pick(Picked.SAMPLE, [max(0, min(sample, len(document.run.samples) - 1))])
        self._draw()
        across, down = (
            min(at - 0.5 - low, 0) + max(at + 0.5 - high, 0)
            for at, (low, high) in zip((self._sample, self._pool), self._view.viewRange(), strict=True)
        )
        self._view.translateBy(x=across, y=down)

    def _describe(self) -> None:
        run = self._editor.document.run
        verb = "is in" if self._pool in run.design.pools_of(self._sample) else "is not in"
        self._editor.say(f"Here: {name_samples(run, [self._sample])} {verb} {name_pools(run, [self._pool])}.")

    def _draw(self) -> None:
        run = self._editor.document.run
        self._sample = min(min(self._editor.samples, default=self._sample), len(run.samples) - 1)
        self._pool = max(0, min(self._pool, len(run.pools) - 1))
        self._frame.setRect(QRectF(self._sample - 0.5, self._pool - 0.5, 1, 1))
        self._frame.setPen(pg.mkPen(colours().accent, width=3))
        self._frame.setVisible(self._editor.is_on)
