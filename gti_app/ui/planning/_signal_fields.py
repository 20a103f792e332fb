"""What only a signal is asked, on either basis: its replicates and its counter-screen."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QFormLayout

from gti_app.bench.run.assay import Assay
from gti_app.bench.run.replicates import MAX_REPLICATES
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.forms import show_value, spin_box

SIGNAL = "Spots or light"


class SignalFields:
    """`replicates` is in the panel's form. The panel places `counter_screen`."""

    def __init__(self, document: Document, form: QFormLayout) -> None:
        self._document, self._form = document, form
        self.replicates = spin_box(form, "Replicates", 1, MAX_REPLICATES, "Wells for each pool")
        self.counter_screen = QCheckBox("Counter-screen")
        self.counter_screen.setToolTip(
            "Such as viability. Where it fails, a well is no hit, however it looks"
        )
        self.replicates.valueChanged.connect(
            lambda wells: document.ask_for(document.request.with_settings(replicates=wells))
        )
        self.counter_screen.toggled.connect(self._take_counter_screen)

    def show_assay(self, assay: Assay, is_locked: bool) -> None:
        show_value(self.replicates, assay.replicates)
        self._form.setRowVisible(self.replicates, assay.is_signal or assay.replicates > 1)
        self.replicates.setEnabled(not is_locked)
        with QSignalBlocker(self.counter_screen):
            self.counter_screen.setChecked(assay.counter_screen and assay.internal_control)
        self.counter_screen.setVisible(assay.is_signal)

    def _take_counter_screen(self, is_on: bool) -> None:
        request = self._document.request
        spike = request.assay.spike and not is_on
        self._document.ask_for(
            request.with_settings(counter_screen=is_on, internal_control=is_on, spike=spike)
        )
