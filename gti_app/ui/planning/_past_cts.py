"""Takes what a lab knows of its PCR: the Cts of past positives, its cut-off, and the Ct of one copy."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from gti_app._errors import InputError
from gti_app.bench.planning.plan_words import describe_pcr
from gti_app.bench.words import capitalised
from gti_app.files.readings.past_cts import read_past_cts
from gti_app.model import Pcr
from gti_app.model.kinds.pcr import TYPICAL_CTS
from gti_app.ui.files.questions import TABLES_AND_WORKBOOKS, Questions
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.forms import DecimalBox, add_field
from gti_app.ui.widgets.parts import STRETCH, Notice, button, column, label, row

_LAST_CYCLE = 60
_WHY = (
    "A pool dilutes each sample, so a weak positive can go unseen. Give the Cts of positives that you tested "
    "one by one, and the plan will know how many are weak."
)


class PastCtsDialog(QDialog):
    chosen = Signal(object)  # a Pcr

    def __init__(self, document: Document, questions: Questions, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Cts of past positives")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._questions, self._task, terms = questions, Task(document), document.terms
        known = terms.pcr or terms.dilution
        self._start, self._pcr = terms.pcr or Pcr(), terms.pcr
        self._cts, self._notes = known.past_cts if known else TYPICAL_CTS, ""
        self.import_button = button("Import a list of Cts…", self._import)
        self.typical_button = button("Use the typical spread", partial(self._take, (TYPICAL_CTS, [])))
        form = QFormLayout()
        self.cutoff = add_field(form, "&Cut-off (Ct)", DecimalBox(_LAST_CYCLE, 1), "Later is not positive")
        self.one_copy = add_field(
            form, "&One copy (Ct)", DecimalBox(_LAST_CYCLE, 1), "What a single copy reads"
        )
        self.cutoff.setSpecialValueText("none")
        self.one_copy.setSpecialValueText("fitted")
        self.cutoff.setValue((known and known.cutoff) or 0)
        self.one_copy.setValue(self._start.one_copy_ct or 0)
        self.taken, self.notice = label(), Notice()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.use_button = buttons.addButton("Plan with these", QDialogButtonBox.ButtonRole.AcceptRole)
        sources = row(self.import_button, self.typical_button, STRETCH)
        self.setLayout(
            column(label(_WHY), sources, form, self.taken, self.notice, STRETCH, buttons, margin=12)
        )
        fit_to_screen(self, QSize(520, 320))
        buttons.rejected.connect(self.reject)
        self.use_button.clicked.connect(self._choose)
        self.use_button.setDefault(True)
        for box in (self.cutoff, self.one_copy):
            box.valueChanged.connect(self._refresh)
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
        self.notice.say(self._notes)
        cutoff, one_copy = self.cutoff.value() or None, self.one_copy.value() or None
        try:
            self._pcr = replace(self._start, past_cts=self._cts, cutoff=cutoff, one_copy_ct=one_copy)
        except InputError as error:
            self._pcr = None
            self._refuse(error)
        self.taken.setText(describe_pcr(self._pcr) if self._pcr else "")
        self.use_button.setEnabled(self._pcr is not None)

    def _choose(self) -> None:
        self.accept()
        self.chosen.emit(self._pcr)
