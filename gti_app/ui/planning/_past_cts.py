"""Takes the Cts of past positives, and shows the share of them that each pool size would hide."""

from dataclasses import replace

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from gti_app._errors import InputError
from gti_app.bench.planning.plan_words import DILUTION_COLUMNS, dilution_rows
from gti_app.bench.words import capitalised, counted
from gti_app.files.readings.past_cts import read_past_cts
from gti_app.model.screening.settings import Dilution
from gti_app.ui.files.questions import TABLES_AND_WORKBOOKS, Questions
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.figures_table import FiguresTable
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.forms import DecimalBox, add_field
from gti_app.ui.widgets.parts import Notice, button, column, label

_USUAL_CUTOFF, _LAST_CYCLE = 40, 100
_WHY = (
    "A pool dilutes each sample, so a weak positive can pass the cut-off unseen. Give the Cts of positives "
    "that you tested one by one. The plan counts those that a pool would hide as missed, and keeps its "
    "pools small enough."
)


class PastCtsDialog(QDialog):
    chosen = Signal(object)  # a Dilution, or None

    def __init__(self, document: Document, questions: Questions, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Cts of past positives")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._terms, self._questions, self._task = document.terms, questions, Task(document)
        self._dilution = known = document.terms.dilution
        self._cts, self._notes = known.past_cts if known else (), ""
        form = QFormLayout()
        self.import_button, self._count = button("Import a list of Cts…", self._import), label()
        form.addRow(self.import_button, self._count)
        self.cutoff = add_field(form, "&Cut-off (Ct)", DecimalBox(_LAST_CYCLE, 1), "Later is negative")
        self.cutoff.setValue(known.cutoff if known else _USUAL_CUTOFF)
        self.table, self.notice = FiguresTable("Positives diluted out", DILUTION_COLUMNS, {}), Notice()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.use_button = buttons.addButton("Plan with these", QDialogButtonBox.ButtonRole.AcceptRole)
        self.drop_button = buttons.addButton("Plan without", QDialogButtonBox.ButtonRole.ResetRole)
        self.setLayout(column(label(_WHY), form, self.notice, self.table, buttons, margin=12))
        self.drop_button.setVisible(known is not None)
        fit_to_screen(self, QSize(520, 440))

        buttons.rejected.connect(self.reject)
        self.use_button.clicked.connect(lambda: self._choose(self._dilution))
        self.drop_button.clicked.connect(lambda: self._choose(None))
        self.cutoff.valueChanged.connect(self._refresh)
        self.finished.connect(self._task.cancel)
        self._refresh()

    def _import(self) -> None:
        if path := self._questions.file_to_open("Import the Cts of past positives", TABLES_AND_WORKBOOKS):
            self._task.start(lambda progress: read_past_cts(path), self._take, self._refuse)

    def _take(self, read: tuple[tuple[float, ...], list[str]]) -> None:
        self._cts, self._notes = read[0], "\n".join(read[1])
        self._refresh()

    def _refuse(self, problem: object) -> None:
        self.notice.say(f"{capitalised(str(problem))}.")

    def _refresh(self) -> None:
        self._count.setText(counted(len(self._cts), "Ct") if self._cts else "A table with a column of Cts")
        self.notice.say(self._notes)
        try:
            self._dilution = Dilution(self._cts, self.cutoff.value()) if self._cts else None
        except InputError as error:
            self._dilution = None
            self._refuse(error)
        dilution = self._dilution
        self.table.show_rows(dilution_rows(replace(self._terms, dilution=dilution)) if dilution else [])
        self.use_button.setEnabled(dilution is not None)
        (self.use_button if dilution else self.import_button).setDefault(True)

    def _choose(self, dilution: Dilution | None) -> None:
        self.accept()
        self.chosen.emit(dilution)
