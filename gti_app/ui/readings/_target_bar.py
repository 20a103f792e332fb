"""Chooses which of a panel's targets the grid shows and takes results for. It is their legend too."""

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QComboBox, QWidget

from gti_app.ui.state.document import Document
from gti_app.ui.widgets.parts import STRETCH, Legend, row
from gti_app.ui.widgets.target_art import Lit
from gti_app.ui.widgets.well_art import well_pixmap


class TargetBar(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._names, self._legend = document, list[str](), Legend()
        self.choice = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.choice.setAccessibleName("Target")
        self.choice.setToolTip("Choose one to enter its results, or to see its readings and cut-off")
        self.choice.activated.connect(lambda: document.choose_target(self.choice.currentData()))
        self.setLayout(row(self.choice, self._legend, STRETCH))
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        names, chosen = list(self._document.run.by_target), self._document.target
        self.setHidden(len(names) < 2)
        if names != self._names:
            self._names = names
            self.choice.clear()
            self.choice.addItem("All targets", "")
            for nth, name in enumerate(names):
                self.choice.addItem(QIcon(well_pixmap(Lit((nth,)), 16, self.devicePixelRatioF())), name, name)
        self.choice.setCurrentIndex(names.index(chosen) + 1 if chosen else 0)
        self._legend.explain({} if chosen else {Lit((nth,)): name for nth, name in enumerate(names)})
