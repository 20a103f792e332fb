"""Takes the column of the sample list that holds the risks, and a chance for each class in it."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from gti_app._errors import InputError
from gti_app.bench.run.risks import ALONE, Risks, classes_in
from gti_app.bench.words import capitalised
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.forms import PercentBox, choice
from gti_app.ui.widgets.parts import STRETCH, Notice, column, label

_ABOUT = (
    f"A column of the sample list can give each sample a chance such as 15%, a class, or “{ALONE}” for a "
    "well of its own. An empty cell is the usual chance. The plan puts likely positives into smaller pools."
)
_MOST_CLASSES = 10


class RisksDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Known risks")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._samples, self._own = (
            document,
            document.request.layout,
            document.request.assay.risks,
        )
        self._form, self.notice = QFormLayout(), Notice()
        self.chances: dict[str, PercentBox] = {}
        self.column = choice(self._form, "&Column", {"None": 0})
        self.column.addItems([each.title for each in self._samples.columns])
        if in_use := self._own and self._own.column_of(self._samples):
            self.column.setCurrentIndex(self._samples.columns.index(in_use) + 1)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.use_button = buttons.addButton("Plan with these", QDialogButtonBox.ButtonRole.AcceptRole)
        self.setLayout(column(label(_ABOUT), self._form, self.notice, STRETCH, buttons, margin=12))
        fit_to_screen(self, QSize(480, 320))
        self.use_button.setDefault(True)
        self.use_button.clicked.connect(self._use)
        buttons.rejected.connect(self.reject)
        self.column.currentIndexChanged.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        while self._form.rowCount() > 1:
            self._form.removeRow(1)
        chosen, columns = self.column.currentIndex(), self._samples.columns
        classes = classes_in(columns[chosen - 1]) if chosen else []
        is_unfit = len(classes) > _MOST_CLASSES
        known = {name.casefold(): chance for name, chance in (self._own.classes if self._own else ())}
        usual = self._document.terms.rates.prevalence
        self.chances = {
            name: PercentBox(known.get(name.casefold(), usual)) for name in classes if not is_unfit
        }
        for name, box in self.chances.items():
            box.setAccessibleName(name)
            self._form.addRow(label(name, wrap=False), box)
        self.use_button.setEnabled(not is_unfit)
        problem = "" if columns else "Import a sample list that has such a column first."
        self.notice.say(
            f"It holds {len(classes):,} different texts, too many for classes." if is_unfit else problem
        )

    def _use(self) -> None:
        # The classes that this batch lacks keep their chances, for the next one.
        classes = {
            name.casefold(): (name, chance) for name, chance in (self._own.classes if self._own else ())
        }
        classes |= {name.casefold(): (name, box.share) for name, box in self.chances.items()}
        try:
            risks = (
                Risks(self.column.currentText(), tuple(classes.values()))
                if self.column.currentIndex()
                else None
            )
        except InputError as error:
            self.notice.say(f"{capitalised(str(error))}.")
        else:
            self.accept()
            self._document.redesign(self._document.request.with_settings(risks=risks))
