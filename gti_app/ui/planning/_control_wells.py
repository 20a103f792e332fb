"""The dialog in which wells are reserved for controls, and the edge is kept empty."""

from dataclasses import replace

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication, QCheckBox, QDialog, QDialogButtonBox, QRadioButton, QWidget

from gti_app._errors import InputError
from gti_app.bench.planning.arrangement import arranged
from gti_app.bench.planning.screening_plan import SCREENING
from gti_app.bench.run.bench_work import ControlKind
from gti_app.bench.run.plates import Place, block_between
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import RunPlan
from gti_app.bench.words import counted
from gti_app.ui.plates.small_plate import SmallPlate
from gti_app.ui.plates.view import ARROWS
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.parts import STRETCH, Notice, column, label, row
from gti_app.ui.widgets.theme import colours
from gti_app.ui.widgets.well_art import CONTROL_LOOKS, Look, well_pixmap

_TITLES = {
    ControlKind.POSITIVE: "Positive control (P)",
    ControlKind.NO_TEMPLATE: "No-template control (N)",
    ControlKind.NEGATIVE: "Vehicle or negative control (N)",
}
_HOW = (
    "Click a well to reserve it on every pool plate, and again to free it. Shift and a click reserve a block."
)


class ControlWellsDialog(QDialog):
    chosen = Signal(Run)

    def __init__(self, run: Run, is_locked: bool, parent: QWidget) -> None:
        super().__init__(parent)
        self._run, self._is_locked, self._reserved = run, is_locked, run.assay.reserved
        self._proposal: Run | None = None
        self.replans = not (is_locked or run.has_bench_work) and run.plan.scheme == SCREENING
        if self.replans:  # the proposal is then only a sketch
            self._run = replace(run.without_results(), plan=RunPlan(scheme=run.plan.scheme, details=""))
        self.setWindowTitle("Control wells")
        blank = ControlKind.NEGATIVE if run.assay.is_signal else ControlKind.NO_TEMPLATE
        self.kinds = {kind: QRadioButton(_TITLES[kind]) for kind in (ControlKind.POSITIVE, blank)}
        self._last: Place | None = None
        self.kinds[ControlKind.POSITIVE].setChecked(True)
        self.empty_edge = QCheckBox("No pools on the edge")
        self.empty_edge.setChecked(run.assay.empty_edge)
        self.plate, self.outcome, self.notice = _ReservablePlate(), label(), Notice(wide=True)
        self.plate.shape = run.pools.shape
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.apply_button = buttons.addButton("", QDialogButtonBox.ButtonRole.AcceptRole)
        hint = label(_HOW, faint=True)
        tools = row(*self.kinds.values(), STRETCH, self.empty_edge)
        self.setLayout(column(tools, hint, self.plate, self.outcome, self.notice, buttons, margin=12))
        fit_to_screen(self, QSize(720, 580))
        buttons.accepted.connect(self._apply)
        buttons.rejected.connect(self.reject)
        self.plate.clicked.connect(self._toggle)
        self.empty_edge.toggled.connect(self._refresh)
        self._refresh()

    def _toggle(self, place: Place) -> None:
        kind = next(kind for kind, choice in self.kinds.items() if choice.isChecked())
        if self._last and QApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._reserved |= dict.fromkeys(block_between(self._last, place), kind)
        elif self._reserved.pop(place, None) is not kind:
            self._reserved[place] = kind
        self._last = place
        self._refresh()

    def _refresh(self) -> None:
        try:
            self._proposal, problem = arranged(self._run, self._reserved, self.empty_edge.isChecked()), ""
        except InputError as error:
            self._proposal, problem = None, f"This cannot be done: {error}."
        pools = (self._proposal or self._run).pools
        moved = sum(old != new for old, new in zip(self._run.pools.places, pools.places, strict=True))
        if moved and self._is_locked:
            problem = f"These pools may already be pipetted, and {moved:,} of them would move."
        self.notice.say(problem)
        outcome = f"{counted(len(pools), 'pool')} on {counted(len(pools.plates), 'plate')}."
        self.outcome.setText("The plan will be made again, around these wells." if self.replans else outcome)
        self.apply_button.setText(f"Move {counted(moved, 'pool')}" if moved and self._is_locked else "Apply")
        self.apply_button.setEnabled(self._proposal is not None)
        self.plate.looks = dict.fromkeys(() if self.replans else pools.places, Look.FILLED)
        self.plate.looks |= dict.fromkeys(self._run.assay.blocked_wells, Look.BLOCKED)
        self.plate.looks |= {place: CONTROL_LOOKS[kind] for place, kind in self._reserved.items()}
        self.plate.update()

    def _apply(self) -> None:
        self.accept()
        if self._proposal and self._proposal != self._run:
            self.chosen.emit(self._proposal)


class _ReservablePlate(SmallPlate):
    def __init__(self) -> None:
        super().__init__("Pool plate; arrows move, Space reserves")
        self.looks: dict[Place, Look] = {}
        self._cursor = Place(0, 0, 0)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ARROWS:
            down, across = ARROWS[event.key()]
            row_, column_ = self._cursor.row + down, self._cursor.column + across
            self._cursor = Place(0, row_ % self.shape.rows, column_ % self.shape.columns)
            self.update()
        elif event.key() == Qt.Key.Key_Space:
            self.clicked.emit(self._cursor)
        else:
            super().keyPressEvent(event)

    def paint_wells(self, painter: QPainter) -> None:
        painter.fillRect(self.wells_rect, QColor(colours().base))
        art = {look: well_pixmap(look, int(self.cell), self.devicePixelRatioF()) for look in Look}
        for well in range(self.shape.size):
            place = Place(0, *divmod(well, self.shape.columns))
            painter.drawPixmap(self.rect_of(place).topLeft(), art[self.looks.get(place, Look.VACANT)])
        if self.hasFocus():
            painter.setPen(QPen(QColor(colours().text), 1, Qt.PenStyle.DotLine))
            painter.drawRect(self.rect_of(self._cursor))
