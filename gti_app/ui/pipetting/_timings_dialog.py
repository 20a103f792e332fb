"""Changes the seconds from which every pipetting time is reckoned."""

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QWidget

from gti_app.model.pipetting import MAX_SECONDS, USUAL_TIMINGS, Timings
from gti_app.ui.pipetting._dialog import Dialog
from gti_app.ui.widgets.parts import STRETCH, button, label, row
from gti_app.ui.widgets.scrolling import fit_to_screen

_TITLES = {
    "tip_change": "Pick up and drop tips",
    "draw": "Draw",
    "dispense": "Dispense",
    "shot": "A transfer by an Echo",
}


class TimingsDialog(Dialog):
    chosen = Signal(Timings)

    def __init__(self, timings: Timings, parent: QWidget) -> None:
        super().__init__("Timings", "Use these timings", parent)
        form = QFormLayout()
        self.fields = {name: QDoubleSpinBox(maximum=MAX_SECONDS, decimals=2, suffix=" s") for name in _TITLES}
        for name, field in self.fields.items():
            form.addRow(_TITLES[name], field)
        self.reset_button = button("Usual timings", lambda: self._show(USUAL_TIMINGS))
        self.reset_button.setAutoDefault(False)
        hint = label(
            "For the whole pipette, travel included. The usual timings are an OT-2’s; "
            "time ten moves of your own for a better estimate.",
            faint=True,
        )
        self.lay_out(hint, form, row(self.reset_button, STRETCH))
        fit_to_screen(self, QSize(380, 280))
        self._show(timings)

    def accept(self) -> None:
        self.chosen.emit(Timings(**{name: field.value() for name, field in self.fields.items()}))
        super().accept()

    def _show(self, timings: Timings) -> None:
        for name, field in self.fields.items():
            field.setValue(getattr(timings, name))
