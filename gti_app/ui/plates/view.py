"""Plates on which wells are picked with the mouse and the keyboard."""

from html import escape

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QHelpEvent, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QToolTip

from gti_app.bench.answers.evidence import describe_control, pool_title, sample_title
from gti_app.bench.run.plates import Place
from gti_app.ui.plates._canvas import PlateCanvas
from gti_app.ui.state.selection import Picked
from gti_app.ui.widgets.parts import announce
from gti_app.ui.widgets.well_art import Look

_SHIFT, _CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
_FAR = 100
ARROWS: dict[int, tuple[int, int]] = {  # down and across
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
}
_MOVES: dict[int, Place] = {
    **{key: Place(0, *step) for key, step in ARROWS.items()},
    Qt.Key.Key_Home: Place(0, 0, -_FAR),
    Qt.Key.Key_End: Place(0, 0, _FAR),
    Qt.Key.Key_PageUp: Place(-1, 0, 0),
    Qt.Key.Key_PageDown: Place(1, 0, 0),
}


class PlateView(PlateCanvas):
    _anchor: Place | None = None  # the fixed corner of a range
    _kept: frozenset[int] = frozenset()  # what was picked before a Ctrl-click
    _dragging = False

    @property
    def picked(self) -> frozenset[int]:
        return self.document.selection.picked.of(self.kind)

    def move_to(self, place: Place) -> None:
        self._anchor, self._kept = place, frozenset()
        self._extend_to(place)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self.document.selection.hover(self.kind, None)
        elif isinstance(event, QHelpEvent):
            place = self.map.place_at(event.pos() + self.scroll_offset)
            if place in self.controls and place:
                text = escape(describe_control(self.document.run, self.controls[place]))
                QToolTip.showText(event.globalPos(), f"<nobr>{text}</nobr>", self)
                return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        place = self.map.place_at(self._point(event))
        index = self.plates.index_at.get(place) if place else None
        self._dragging = place is not None and event.button() == Qt.MouseButton.LeftButton
        if place is None:
            self.document.selection.pick(self.kind, ())
        elif event.button() == Qt.MouseButton.RightButton and index in self.picked:
            return
        elif event.modifiers() & _SHIFT:
            self._extend_to(place)
        elif event.modifiers() & _CONTROL and index in self.picked:
            self._dragging = False
            self.document.selection.pick(self.kind, self.picked - {index})
        else:
            self._anchor, self._kept = place, self.picked if event.modifiers() & _CONTROL else frozenset()
            self._extend_to(place)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self._point(event)
        if self._dragging and self._anchor and event.buttons() & Qt.MouseButton.LeftButton:
            self._extend_to(self.map.nearest(self._anchor.plate, point))
        else:
            place = self.map.place_at(point)
            self.document.selection.hover(self.kind, self.plates.index_at.get(place) if place else None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _MOVES:
            moved = self.map.clamped(
                Place(*map(sum, zip(self.cursor_place, _MOVES[event.key()], strict=True)))
            )
            go = self.move_cursor if event.modifiers() & _CONTROL else self.move_to
            (self._extend_to if event.modifiers() & _SHIFT else go)(moved)
        elif event.key() == Qt.Key.Key_Space and self.cursor_place in self.plates.index_at:
            place = self.cursor_place
            self.document.selection.pick(self.kind, self.picked ^ {self.plates.index_at[place]})
            self.move_cursor(place)
        elif event.matches(QKeySequence.StandardKey.SelectAll):
            self.document.selection.pick(self.kind, range(len(self.plates)))
        elif event.key() == Qt.Key.Key_Escape:
            self.document.selection.pick(self.kind, ())
        else:
            super().keyPressEvent(event)

    def _point(self, event: QMouseEvent) -> QPoint:
        return event.position().toPoint() + self.scroll_offset

    def _follow_run(self) -> None:
        super()._follow_run()
        if not self.picked:
            self._anchor, self._kept = None, frozenset()

    def _follow_pick(self) -> None:
        super()._follow_pick()
        self._anchor, self._kept = None, frozenset()  # a pick made elsewhere ends the range

    def _extend_to(self, place: Place) -> None:
        if self._anchor is None or self._anchor.plate != place.plate:
            self._anchor = self.cursor_place if self.cursor_place.plate == place.plate else place
        block = (self.plates.index_at.get(well) for well in self.map.block(self._anchor, place))
        anchor, kept = self._anchor, self._kept
        self.document.selection.pick(self.kind, kept.union(index for index in block if index is not None))
        self._anchor, self._kept = anchor, kept
        self.move_cursor(place)

    def move_cursor(self, place: Place) -> None:
        """Without picking."""
        self.cursor_place = self.map.clamped(place)
        self.reveal(self.cursor_place)
        self.viewport().update()
        self.setAccessibleDescription(words := self._describe_cursor())
        announce(self, words)

    def _describe_cursor(self) -> str:
        """A painted well is invisible to a screen reader."""
        document, place = self.document, self.cursor_place
        if (index := self.plates.index_at.get(place)) is not None:
            title = sample_title if self.kind is Picked.SAMPLE else pool_title
            return title(*self.seen, index)
        control = self.controls.get(place)
        state = "blocked" if self._looks_of_others.get(place) is Look.BLOCKED else "empty"
        return describe_control(document.run, control) if control else f"{place.well}: {state}"
