"""Takes a panel's targets: their names, prevalences, channels, cut-offs and controls."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QScrollArea,
    QWidget,
)

from gti_app._errors import InputError
from gti_app.bench.run.readout import Cutoffs
from gti_app.bench.run.targets import Target
from gti_app.bench.words import capitalised
from gti_app.files.readings.past_cts import read_past_cts
from gti_app.ui.files.questions import TABLES_AND_WORKBOOKS, Questions
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.forms import DecimalBox, PercentBox, add_field
from gti_app.ui.widgets.parts import STRETCH, Notice, button, column, holding, label, row

_ABOUT = (
    "Each target is called by itself, from the same pools. Give several channels, with commas between them, "
    "for a target of several genes. A row without a name is left out."
)
_TITLES = (
    "Target",
    "Positive",
    "Channels",
    "Genes needed",
    "Cut-off",
    "Own control",
    "Control wells",
    "Past Cts",
)
_HIGHEST_CUTOFF, _MOST_GENES = 1e9, 4


class _Row:
    def __init__(self, target: Target | None, prevalence: float, shared: Cutoffs | None) -> None:
        self._target, self._shared, self.past_cts = target, shared, target.past_cts if target else ()
        self.name = QLineEdit(target.name if target else "")
        self.prevalence = PercentBox(
            prevalence if not target or target.prevalence is None else target.prevalence
        )
        self.channels = QLineEdit(", ".join(target.channels if target else ()), placeholderText="its name")
        self.needed = QComboBox()
        self.needed.addItems(["any", *map(str, range(2, _MOST_GENES + 1)), "all"])
        if target and target.genes_needed > 1:
            is_all = target.genes_needed == len(target.genes)
            self.needed.setCurrentText("all" if is_all else str(target.genes_needed))
        self.cutoff = DecimalBox(_HIGHEST_CUTOFF, 1)
        self.cutoff.setSpecialValueText("as usual")
        self.cutoff.setValue(target.cutoffs.target.value if target and target.cutoffs else 0)
        self.control = QLineEdit(target.control_channel if target else "", placeholderText="the common one")
        self.wells = QLineEdit(", ".join(target.positive_controls if target else ()), placeholderText="all")
        self.wells.setToolTip("Wells of positive controls that hold just this target, such as H11")
        self.cts_button = button("", lambda: None, "The Cts of its past positives, each tested alone")
        self.cts_button.setAutoDefault(False)
        self.take_cts(self.past_cts)
        self.fields = (
            *(self.name, self.prevalence, self.channels, self.needed),
            *(self.cutoff, self.control, self.wells, self.cts_button),
        )

    def take_cts(self, cts: tuple[float, ...]) -> None:
        self.past_cts = cts
        self.cts_button.setText(f"{len(cts):,} Cts…" if cts else "Import…")

    @property
    def target(self) -> Target:
        channels, rule = _listed(self.channels), self.needed.currentText()
        target = Target(
            self.name.text().strip(),
            self.prevalence.share,
            channels,
            1 if rule == "any" else max(len(channels), 1) if rule == "all" else int(rule),
            self.control.text().strip(),
            self._target.cutoffs if self._target else None,
            self.past_cts,
            _listed(self.wells),
        )
        value = self.cutoff.value()
        return target.cut_off_at(value, self._shared) if value else replace(target, cutoffs=None)


class TargetsDialog(QDialog):
    def __init__(self, document: Document, questions: Questions, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Targets")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._questions, self._task = document, questions, Task(document)
        self.rows: list[_Row] = []
        self._grid, self.notice = QGridLayout(), Notice(wide=True)
        for at, title in enumerate(_TITLES):
            self._grid.addWidget(label(title, wrap=False, bold=True), 0, at)
        self.add_button = button("Add a target", lambda: self._add(None))
        self.add_button.setAutoDefault(False)
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QScrollArea.Shape.NoFrame)
        area.setWidget(holding(column(self._grid, row(self.add_button, STRETCH), STRETCH)))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.use_button = buttons.addButton("Use these", QDialogButtonBox.ButtonRole.AcceptRole)
        form, wells = QFormLayout(), QLineEdit(", ".join(document.request.assay.separate_wells))
        self.separate_wells = add_field(form, "&Separate wells", wells, "Each pool gets a well for each")
        wells.setPlaceholderText("none, or what each of a pool's wells tests, such as N1, N2, RP")
        self.setLayout(column(label(_ABOUT), area, form, self.notice, buttons, margin=12))
        for target in document.request.assay.targets or (None, None):
            self._add(target)
        fit_to_screen(self, QSize(940, 400))
        self.use_button.setDefault(True)
        self.use_button.clicked.connect(self._use)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self._task.cancel)

    def _add(self, target: Target | None) -> None:
        document = self._document
        usual = self.rows[-1].prevalence.share if self.rows else document.terms.rates.prevalence
        self.rows.append(line := _Row(target, usual, document.request.assay.cutoffs))
        for at, (title, field) in enumerate(zip(_TITLES, line.fields, strict=True)):
            field.setAccessibleName(f"{title}, row {len(self.rows)}")
            self._grid.addWidget(field, len(self.rows), at)
        line.cts_button.setEnabled(document.terms.pcr is not None)
        line.cts_button.clicked.connect(partial(self._import_cts, line))

    def _import_cts(self, line: _Row) -> None:
        def take(read: tuple[tuple[float, ...], list[str]]) -> None:
            line.take_cts(read[0])
            self.notice.say("\n".join(read[1]))

        if path := self._questions.file_to_open("Import the Cts of past positives", TABLES_AND_WORKBOOKS):
            self._task.start(lambda progress: read_past_cts(path), take, self._refuse)

    def _use(self) -> None:
        try:
            targets = [line.target for line in self.rows if line.name.text().strip()]
            self._document.use_targets(targets, _listed(self.separate_wells))
        except InputError as error:
            self._refuse(error)
        else:
            self.accept()

    def _refuse(self, problem: object) -> None:
        self.notice.say(f"{capitalised(str(problem))}.")


def _listed(field: QLineEdit) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, field.text().split(","))))
