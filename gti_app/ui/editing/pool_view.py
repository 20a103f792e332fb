"""The pool plates, on which a click or Space works the chosen tool while they are edited."""

from enum import Enum

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from gti_app.bench.run.plates import Place
from gti_app.ui.editing.editor import Editor
from gti_app.ui.plates.view import PlateView
from gti_app.ui.state.selection import Picked


class EditTool(Enum):
    """Each is also chosen by its first letter."""

    FILL = "Put the picked samples into a well, or take them out"
    MOVE = "Choose a pool, then its new well. You can also drag it"
    BLOCK = "Keep pools out of a well on every plate, or let them in again"


_KEYS: dict[int, EditTool] = {
    Qt.Key.Key_F: EditTool.FILL,
    Qt.Key.Key_M: EditTool.MOVE,
    Qt.Key.Key_B: EditTool.BLOCK,
}


class EditablePools(PlateView):
    tool_changed = Signal()

    tool = EditTool.FILL
    _pressed: Place | None = None
    _lifted: Place | None = None  # the pool that waits for its new well

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor.document, Picked.POOL, compact=True)
        self._editor = editor
        editor.changed.connect(lambda: self.show_every_row(editor.is_on))

    def use(self, tool: EditTool) -> None:
        self.tool, self._lifted = tool, None
        self._editor.say(f"{tool.value}.")
        self.tool_changed.emit()

    def move_to(self, place: Place) -> None:
        """The picked samples must last until they reach their well."""
        (self.move_cursor if self._editor.is_on and self._editor.samples else super().move_to)(place)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        is_plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        self._pressed = self._well_under(event) if self._editor.is_on and is_plain else None
        if self._pressed:
            self.move_cursor(self._pressed)
        else:
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._pressed:
            super().mouseMoveEvent(event)
        elif (well := self._well_under(event)) and well != self.cursor_place:
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self.move_cursor(well)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        start, end, self._pressed = self._pressed, self._well_under(event), None
        self.viewport().unsetCursor()
        if start and start == end:
            self._work_at(start)
        elif start and end:
            self._editor.move(start, end)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_ours = self._editor.is_on and not event.modifiers()
        if is_ours and event.key() == Qt.Key.Key_Space:
            self._work_at(self.cursor_place)
        elif is_ours and event.key() in _KEYS:
            self.use(_KEYS[event.key()])
        elif self._lifted and event.key() == Qt.Key.Key_Escape:
            self.use(self.tool)
        else:
            super().keyPressEvent(event)

    def _follow_run(self) -> None:
        self._lifted = None
        super()._follow_run()

    def _well_under(self, event: QMouseEvent) -> Place | None:
        place = self.map.place_at(self._point(event))
        return place if place and min(place) >= 0 else None

    def _work_at(self, place: Place) -> None:
        editor, lifted, self._lifted = self._editor, self._lifted, None
        if self.tool is EditTool.BLOCK:
            editor.toggle_block(place)
        elif lifted:
            editor.move(lifted, place)
        elif self.tool is EditTool.FILL and editor.samples:
            editor.toggle(editor.samples, place)
        else:
            super().move_to(place)
            if self.tool is EditTool.MOVE and place in self.plates.index_at:
                self._lifted = place
                editor.say(f"Choose the new well for the pool in {self.plates.address_of(place)}.")
