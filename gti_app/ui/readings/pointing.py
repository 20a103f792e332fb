"""Shows a file's cells, for the user to point at what the readers did not find."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QPushButton,
    QTableView,
    QWidget,
)

from gti_app._errors import InputError
from gti_app.bench.words import capitalised
from gti_app.files.choices import SEPARATORS, Cell, Choices, OpenChoice
from gti_app.files.tables.origin import Origin
from gti_app.files.tables.rows import Sheet
from gti_app.files.tables.source import Source, collector_paused
from gti_app.model import Progress
from gti_app.ui.readings._cells import CellsModel
from gti_app.ui.readings._fields import choice_box
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.parts import STRETCH, FittedScrollArea, Notice, button, column, label, row

_ROLES = {
    "readings": {
        "wells_at": "&Wells",
        "values_at": "&Values",
        "targets_at": "&Targets",
        "plates_at": "&Plates",
    },
    "samples": {"names_at": "&Names", "places_at": "&Places", "racks_at": "&Racks"},
}
_ENCODINGS = {
    "Western": "cp1252",
    "Central European": "cp1250",
    "Cyrillic": "cp1251",
    "Greek": "cp1253",
    "Turkish": "cp1254",
    "Baltic": "cp1257",
    "Japanese": "cp932",
    "Chinese, simplified": "gb18030",
    "Chinese, traditional": "cp950",
    "Korean": "cp949",
    "Old Mac": "mac-roman",
    "DOS": "cp850",
}


class _Trial(NamedTuple):
    sheet: Sheet | None
    text: str
    is_read: bool


class PointingDialog(QDialog):
    chosen = Signal(Choices, bool)  # and whether to remember them

    def __init__(
        self,
        origin: Origin,
        source: Source,
        choices: Choices,
        describe: Callable[[Source], str],
        task: Task,
        parent: QWidget,
    ) -> None:
        """`describe` reads the source, in a worker, and says what it found."""
        super().__init__(parent)
        self._source, self.choices, self._describe, self._task = source, choices, describe, task
        self._roles = _ROLES[origin.kind]
        self._shown: tuple[str | None, ...] | None = None
        self.setWindowTitle(f"The cells of {origin.name}")
        self.table, self._model = QTableView(wordWrap=False), CellsModel(self)
        self.table.setTabKeyNavigation(False)
        self.table.setModel(self._model)
        self.table.setAccessibleName("The file's cells")
        self.table.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.table.horizontalHeader().setDefaultSectionSize(self.fontMetrics().horizontalAdvance("0" * 12))
        self.buttons = {
            field: button(text, partial(self._point, field)) for field, text in self._roles.items()
        }
        self.buttons["grid_at"] = button(
            "&Grid", self._point_at_grid, "Pick the cell of well A1, or all of the grid"
        )
        self.buttons["clear"] = button("C&lear", lambda: self._choose(self.choices.without_cells()))
        for each in self.buttons.values():
            each.setAutoDefault(False)
        self.boxes = self._boxes(origin)
        self.outcome = Notice(wide=True)
        self._outcome_area = FittedScrollArea(self.outcome, most=70)
        self.remember = QCheckBox("Re&member for files of this shape")
        self.remember.setChecked(True)
        answers = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.use_button: QPushButton = answers.addButton("Read it so", QDialogButtonBox.ButtonRole.AcceptRole)
        answers.accepted.connect(self.accept)
        answers.rejected.connect(self.reject)
        self.finished.connect(self._finish)
        self._lay_out(answers)
        self.use_button.setDefault(True)  # only now does the button know its dialog
        self._choose(self.choices)

    def _boxes(self, origin: Origin) -> dict[str, QComboBox]:
        source = self._source
        offered: dict[str, dict[str, str | None]] = {}
        if len(source.all_sheets) > 1 or len(source.sheets) < len(source.all_sheets):
            offered["sheet"] = {
                f"Sheet {s.name}{' (hidden)' if s.is_hidden else ''}": s.name for s in source.all_sheets
            }
            first = (source.sheets or source.all_sheets)[0]
            self.choices = replace(self.choices, sheet=self.choices.sheet or first.name)
        if source.is_text:
            offered["separator"] = {"Separator: as found": None, **{f"Separator: {n}": n for n in SEPARATORS}}
        if source.code_page:
            offered["encoding"] = {f"Encoding: {source.code_page}": None, **_ENCODINGS}
        if origin.kind == "readings":
            offered["decimal"] = {
                "Decimals: as found": None,
                "Decimal point": "point",
                "Decimal comma": "comma",
            }
        else:
            offered["places_along"] = {
                "Numbered places…": None,
                "1 is A1, 2 is A2": "rows",
                "1 is A1, 2 is B1": "columns",
            }
        return {field: self._box(field, options) for field, options in offered.items()}

    def _box(self, field: str, options: dict[str, str | None]) -> QComboBox:
        box, values = choice_box(capitalised(field.replace("_", " ")), list(options)), list(options.values())
        box.setCurrentIndex(values.index(now) if (now := getattr(self.choices, field)) in values else 0)
        box.currentIndexChanged.connect(lambda index: self._change(**{field: values[index]}))
        return box

    def _lay_out(self, answers: QDialogButtonBox) -> None:
        hint = label("Pick the first cell of a column, below its title, and say what the column holds.")
        self.setLayout(
            column(
                hint,
                row(*self.buttons.values(), STRETCH),
                self.table,
                row(*self.boxes.values()),
                self._outcome_area,
                row(self.remember, STRETCH, answers),
                margin=12,
            )
        )
        fit_to_screen(self, QSize(860, 560))
        self.table.setFocus()

    def _picked(self) -> tuple[Cell, Cell] | None:
        """The corners of the selection."""
        ranges, current = self.table.selectionModel().selection(), self.table.currentIndex()
        if ranges.isEmpty():
            return (self._model.cell_at(current),) * 2 if current.isValid() else None
        return self._model.cell_at(ranges.first().topLeft()), self._model.cell_at(ranges.last().bottomRight())

    def _point(self, field: str) -> None:
        if picked := self._picked():
            first, last = picked
            columns = range(first.column, last.column + 1 if field == "values_at" else first.column + 1)
            self._choose(self.choices.pointing_at(field, [Cell(first.line, at) for at in columns]))

    def _point_at_grid(self) -> None:
        if picked := self._picked():
            self._choose(replace(self.choices.without_cells(), grid_at=tuple(dict.fromkeys(picked))))

    def _change(self, **changes: Any) -> None:
        is_recut = "sheet" in changes or "separator" in changes
        self._choose(replace(self.choices.without_cells() if is_recut else self.choices, **changes))

    def _choose(self, choices: Choices) -> None:
        self.choices, view = choices, (choices.sheet, choices.separator, choices.encoding)
        is_shown = view == self._shown

        @collector_paused()
        def trial(progress: Progress) -> _Trial:
            sheet = None
            try:
                source = self._source.with_choices(choices)
                source.progress = progress
                sheet = None if is_shown else source.pointed_sheet()
                return _Trial(sheet, self._describe(source), True)
            except OpenChoice as choice:
                return _Trial(sheet, capitalised(choice.question), False)
            except InputError as error:
                return _Trial(sheet, f"{capitalised(str(error))}.", False)

        def show(found: _Trial) -> None:
            if found.sheet:
                self._model.show(found.sheet)
                self._shown = view
                self.table.setCurrentIndex(
                    self._model.index_of(next(iter(choices.cells), Cell(1, found.sheet.left)))
                )
            self.outcome.say(found.text, problem=not found.is_read)
            self._outcome_area.fit()
            self.use_button.setEnabled(found.is_read)

        roles = {
            cell: name.replace("&", "").lower()
            for field, name in self._roles.items()
            for cell in choices.cells_of(field)
        }
        self._model.mark(roles, choices.grid_at)
        self.use_button.setEnabled(False)
        self._task.start(trial, show, lambda problem: show(_Trial(None, problem, False)))
        if self.focusWidget() in self.buttons.values():
            self.table.setFocus(Qt.FocusReason.OtherFocusReason)

    def _finish(self, result: int) -> None:
        self._task.cancel()
        if result == QDialog.DialogCode.Accepted:
            self.chosen.emit(self.choices, self.remember.isChecked())
