"""The button atop the panel that names the assay, and the menu of all that is done with assays."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy

from gti_app.ui.files.assays import Assays
from gti_app.ui.state.document import Document

_ROOM_FOR_A_NAME = 130


class AssayPicker(QPushButton):
    def __init__(self, document: Document, assays: Assays) -> None:
        super().__init__()
        self._document, self._assays = document, assays
        self.setToolTip("An assay keeps the rates, limits, pipette, controls and cut-offs for the next batch")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.choices = QMenu("Assa&y", self)
        self.choices.aboutToShow.connect(self._list)
        self.setMenu(self.choices)
        document.changed.connect(self._refresh)
        self._refresh()
        self._list()

    def _refresh(self) -> None:
        assays, assay = self._assays, self._assays.current
        if assay is None:
            self.setText("Assay: none")
            return
        name = self.fontMetrics().elidedText(assay.name, Qt.TextElideMode.ElideRight, _ROOM_FOR_A_NAME)
        mark = (
            " (not saved)" if assay.name not in assays.saved else (" (changed)" if assays.is_changed else "")
        )
        self.setText(f"Assay: {_literal(name)}{mark}")

    def _list(self) -> None:
        assays, menu, is_ready = self._assays, self.choices, not self._document.awaits_design
        assays.look_again()
        menu.clear()
        current = assays.current.name if assays.current else ""
        for name in (*assays.saved, ""):
            use = partial(assays.use, assays.saved[name]) if name else partial(assays.use_none)
            action = menu.addAction(_literal(name) or "No assay", use)
            action.setCheckable(True)
            action.setChecked(name == current)
        menu.addSeparator()
        for text, command, is_usable in (
            ("&Save the changes", assays.save, assays.is_changed),
            ("Save as a &new assay…", assays.save_as, is_ready),
            ("&Open a shared assay…", assays.open, True),
            ("S&hare…", assays.share, is_ready and bool(current)),
            ("&Remove…", assays.remove, current in assays.saved),
        ):
            menu.addAction(text, partial(command)).setEnabled(is_usable)


def _literal(name: str) -> str:
    return name.replace("&", "&&")
