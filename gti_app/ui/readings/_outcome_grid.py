"""The pool plates as a grid into which results are typed, clicked and pasted."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QGuiApplication, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QMenu

from gti_app._errors import InputError
from gti_app.bench.readings.entering import with_rest_negative
from gti_app.bench.run.bench_work import Control
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.plates import Place
from gti_app.bench.run.run import Run
from gti_app.bench.words import RESULT_NAMES, counted
from gti_app.files.readings.clipboard import copy_text, holds_readings, parse_paste, with_wells_named
from gti_app.model import Result
from gti_app.ui.plates.view import PlateView
from gti_app.ui.state.document import Document
from gti_app.ui.state.selection import Picked
from gti_app.ui.widgets.well_art import set_by_hand

_KEYS: dict[int, Result] = {
    **dict.fromkeys([Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_P, Qt.Key.Key_1], Result.POSITIVE),
    **dict.fromkeys([Qt.Key.Key_Minus, Qt.Key.Key_N, Qt.Key.Key_0], Result.NEGATIVE),
    Qt.Key.Key_X: Result.INHIBITED,
    **dict.fromkeys([Qt.Key.Key_Delete, Qt.Key.Key_Backspace], Result.UNREAD),
}
_WHICH_TARGET = "Choose a target above the plate first: a well is positive for one of them."
_COMMAND_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.MetaModifier


class OutcomeGrid(PlateView):
    cautioned = Signal(str)
    readings_pasted = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document, Picked.POOL)
        self.setAccessibleName("Results of the pools")

    @property
    def seen(self) -> tuple[Run, Calls | None]:
        return self.document.seen, self.document.seen_calls

    @property
    def possible_results(self) -> list[Result]:
        return [
            result
            for result in Result
            if result is not Result.INHIBITED or self.document.run.internal_control
        ]

    def mark(self, result: Result) -> None:
        if result not in self.possible_results:
            self.cautioned.emit(
                "A well can read x (inhibited) only with an internal control. Tick it among the parameters."
            )
        elif self._control:
            self._enter(f"marking a control {RESULT_NAMES[result]}", {self._control.place: result})
        elif not self.picked:
            self.cautioned.emit("Pick one or more wells first.")
        elif result is Result.POSITIVE and self.document.seen.by_target:
            self.cautioned.emit(_WHICH_TARGET)
        else:
            description = f"marking {counted(len(self.picked), 'well')} {RESULT_NAMES[result]}"
            self.document.enter_results(description, dict.fromkeys(self.picked, result))

    def mark_rest_negative(self) -> None:
        """Of the latest plate: a well that was left unread before a follow-up was left so on purpose."""
        self.document.edit_seen("marking the rest negative", with_rest_negative(self.document.seen))

    def restore_readings(self) -> None:
        """Ends the overrides of the picked wells."""
        run = self.document.seen
        located = [run.locate(well) for well in self._picked_wells]
        for stage in run.stages:
            if wells := [well for holder, well in located if holder is stage]:
                run = run.with_stage(stage.without_overrides(wells))
        self.document.edit_seen("return to the readings", run)

    def copy(self) -> None:
        QGuiApplication.clipboard().setText(
            copy_text(self.document.seen, self.picked or range(len(self.plates)))
        )

    def paste(self) -> None:
        text, places = QGuiApplication.clipboard().text(), self._picked_wells or [self.cursor_place]
        plate = min(places).plate
        corner = Place(*map(min, zip(*(place for place in places if place.plate == plate), strict=True)))
        if holds_readings(text):
            self.readings_pasted.emit(with_wells_named(text, self.document.run, corner))
            return
        try:
            changes, note = parse_paste(text, self.document.seen, corner, self._picked_wells)
        except InputError as error:
            self.cautioned.emit(f"{error}. Nothing was changed.")
        else:
            if not self._enter("paste", changes):
                return
            index_at = self.plates.index_at
            self.document.selection.pick(
                Picked.POOL, (index_at[place] for place in changes if place in index_at)
            )
            self.cautioned.emit(note)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.key() in _KEYS and not event.modifiers() & _COMMAND_KEYS:
            self._type(_KEYS[event.key()])
        else:
            super().keyPressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Steps a well through its possible results."""
        self.mousePressEvent(event)
        if len(self._picked_wells) == 1 and event.button() == Qt.MouseButton.LeftButton:
            cycle = self.possible_results
            current = self.document.seen.well_results[self._picked_wells[0]]
            self.mark(cycle[(cycle.index(current) + 1) % len(cycle)])

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for result in self.possible_results:
            menu.addAction(f"Mark {RESULT_NAMES[result]}", partial(self.mark, result))
        if not set_by_hand(self.document.seen).isdisjoint(self._picked_wells):
            menu.addAction("Go by the reading again", self.restore_readings)
        menu.addSeparator()
        menu.addAction("Copy", self.copy)
        menu.addAction("Paste", self.paste)
        menu.popup(event.globalPos())

    @property
    def _control(self) -> Control | None:
        """Controls lie outside the selection, so the cursor stands for it."""
        return None if self.picked else self.controls.get(self.cursor_place)

    @property
    def _picked_wells(self) -> list[Place]:
        return [self._control.place] if self._control else [self.plates.places[pool] for pool in self.picked]

    def _enter(self, description: str, changes: Mapping[Place, Result]) -> bool:
        try:
            self.document.edit_seen(description, self.document.seen.with_wells(changes))
        except InputError:  # only a panel refuses
            self.cautioned.emit(_WHICH_TARGET)
            return False
        return True

    def _type(self, result: Result) -> None:
        """Moves on to the next well, in reading order. Only a picked well is ever overwritten."""
        under_cursor = self.plates.index_at.get(self.cursor_place)
        if not self.picked and under_cursor is not None and not self.document.seen.results[under_cursor]:
            self.move_to(self.cursor_place)
        self.mark(result)
        if len(self.picked) == 1 and result and self.document.seen.results[min(self.picked)] is result:
            here = self.plates.places[min(self.picked)]
            if following := min((place for place in self.plates.places if place > here), default=None):
                self.move_to(following)
            else:
                self.document.selection.pick(Picked.POOL, ())
