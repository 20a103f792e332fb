"""Asks what a plate's control wells must read for the plate to count."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QWidget

from gti_app.bench.run.plate_controls import GOOD_Z_PRIME
from gti_app.bench.run.readout import Readout
from gti_app.ui.readings._fields import NumberBox
from gti_app.ui.widgets.parts import STRETCH, column, label, row


class ControlRulesDialog(QDialog):
    chosen = Signal(object)  # the Readout, with the new rules

    def __init__(self, readout: Readout, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Rules for the control wells")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._readout, usual = readout, readout.target.control_range
        self.has_range = QCheckBox("A positive control must read from")
        self.low, self.high = NumberBox("Lowest reading"), NumberBox("Highest reading")
        self.lacks_control = QCheckBox("A no-template control must lack the internal control too")
        self.lacks_control.setToolTip("For a human gene, such as RNase P")
        self.has_range.setChecked(usual is not None)
        for box, value in zip((self.low, self.high), usual or (0, readout.target.value), strict=True):
            box.setValue(value)
            box.valueChanged.connect(lambda: self.has_range.setChecked(True))
        self.lacks_control.setEnabled(readout.control is not None)
        self.lacks_control.setChecked(bool(readout.control and readout.control.fails_blanks))
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.has_background = QCheckBox("Without negative controls, the background is")
        self.has_limit = QCheckBox("Z′ must be at least")
        self.background, self.least_z_prime = NumberBox("Background"), NumberBox("Least Z′", least=-100)
        self.least_z_prime.setMaximum(0.99)
        of_a_signal = []
        for tick, box, stated, offered in (
            (self.has_limit, self.least_z_prime, readout.target.least_z_prime, GOOD_Z_PRIME),
            (self.has_background, self.background, readout.target.background, 0),
        ):
            tick.setChecked(stated is not None)
            box.setValue(offered if stated is None else stated)
            box.setEnabled(stated is not None)
            tick.toggled.connect(box.setEnabled)
            of_a_signal += [row(tick, box, STRETCH)] if readout.is_signal else []
        span = row(self.has_range, self.low, label("to", wrap=False), self.high, STRETCH)
        hint = label("A plate that breaks a rule is invalid. The assay keeps the rules.", faint=True)
        self.setLayout(column(span, self.lacks_control, *of_a_signal, hint, buttons, margin=12))
        self.lacks_control.setHidden(readout.is_signal)

    def accept(self) -> None:
        super().accept()
        readout, (low, high) = self._readout, sorted((self.low.value(), self.high.value()))
        target = replace(readout.target, control_range=(low, high) if self.has_range.isChecked() else None)
        target = replace(
            target,
            background=self.background.value() if self.has_background.isChecked() else None,
            least_z_prime=self.least_z_prime.value() if self.has_limit.isChecked() else None,
        )
        control = readout.control and replace(readout.control, fails_blanks=self.lacks_control.isChecked())
        self.chosen.emit(replace(readout, target=target, control=control))
