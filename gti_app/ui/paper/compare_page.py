"""The paper's schemes beside the others."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QFormLayout, QLineEdit, QWidget

from gti_app._errors import InputError
from gti_app._limits import MAX_BOUND
from gti_app.bench.paper.big_numbers import parse_number, write_number
from gti_app.bench.paper.comparison import (
    VARIABLES,
    Amount,
    Point,
    Quantity,
    Sweep,
    by_formula,
    measure,
    remarks,
)
from gti_app.bench.paper.figures import FIGURES, contradiction
from gti_app.bench.paper.terms import about, with_origin
from gti_app.bench.words import capitalised
from gti_app.files.exports.comparison import export_comparison
from gti_app.model.need import Find
from gti_app.ui.files.commands import FileCommands
from gti_app.ui.paper.comparison_plot import ComparisonPlot, picture_of
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.forms import choice, select, spin_box
from gti_app.ui.widgets.parts import (
    STRETCH,
    Notice,
    ProgressStrip,
    button,
    column,
    holding,
    label,
    row,
    show_text,
)

_KEY = (
    "The paper's own schemes are the “signature” ones. Lines are formulas with every constant taken as 1, "
    "so only their shapes count. "
    "Marks are real schemes, built and decoded on this computer. Ganesan's schemes allow no wrong tests."
)


class ComparePage(QWidget):
    def __init__(self, document: Document, files: FileCommands) -> None:
        super().__init__()
        self._files, self.task = files, Task(document)
        self.sweep: Sweep | None = None
        self._formulas: list[Point] = []
        self.measured: list[Point] = []
        self._is_filling = False

        form = QFormLayout()
        self.preset = QComboBox(placeholderText="Redraw a figure of the paper…")
        self.preset.setMinimumWidth(1)  # its longest title must not hold the page open
        self.preset.setAccessibleName("Figure of the paper")
        for number, sweep in FIGURES.items():
            warning = " (contradicts the text)" if contradiction(sweep) else ""
            self.preset.addItem(f"Figure {number}{warning}: {sweep.title}", sweep)
        self.task_choice = choice(form, "&Find", {"Positives": Find.POSITIVES, "Inhibitors too": Find.BOTH})
        self.quantity = choice(form, "S&how", {"Tests": Quantity.TESTS, "Decoding cost": Quantity.DECODING})
        self.against = choice(form, "&Against", {title: name for name, title in VARIABLES.items()})
        self.samples = QLineEdit()
        form.addRow(VARIABLES["n"], self.samples)
        self.positives = spin_box(form, VARIABLES["d"], 1, MAX_BOUND)
        self.inhibitors = _AmountBox(form, VARIABLES["h"], "d")
        self.errors = _AmountBox(form, VARIABLES["e"], "(d + h)")
        self.direct = QCheckBox(f"Add {with_origin('direct')}")
        self.direct.setToolTip(about("direct"))

        self.problem, self._remarks = Notice(), label()
        self.measure_button = button("&Measure", self._measure, "Build each scheme and time its decoder")
        self.save_buttons = {
            kind: button(kind.upper(), partial(self._export, kind)) for kind in ("png", "svg", "csv")
        }
        saving = row(label("Save as", wrap=False), *self.save_buttons.values())
        progress = ProgressStrip(self.task, self.task.cancel)
        controls = holding(
            column(form, self.direct, self.problem, self.measure_button, progress, STRETCH, saving)
        )
        controls.setFixedWidth(controls.minimumSizeHint().width())
        self.plot = ComparisonPlot()
        self.contradiction = Notice(wide=True)
        picture = column(self.preset, self.contradiction, self.plot, self._remarks, label(_KEY, faint=True))
        picture.setStretchFactor(self.plot, 1)
        self.setLayout(row(controls, picture, margin=10))

        self.preset.activated.connect(lambda: self.fill(self.preset.currentData()))
        for signal in (
            *(box.currentIndexChanged for box in (self.task_choice, self.quantity, self.against)),
            *(box.value.valueChanged for box in (self.inhibitors, self.errors)),
            *(box.unit.currentIndexChanged for box in (self.inhibitors, self.errors)),
            *(self.samples.textEdited, self.positives.valueChanged, self.direct.toggled),
        ):
            signal.connect(self._follow)
        self.plot.restyled.connect(self._draw)
        self.task.busy_changed.connect(self._draw)
        self.fill(Sweep())

    def fill(self, sweep: Sweep) -> None:
        self._is_filling = True
        select(self.task_choice, sweep.find)
        select(self.quantity, sweep.quantity)
        select(self.against, sweep.against)
        self.samples.setText(write_number(sweep.samples))
        self.positives.setValue(sweep.positives)
        self.inhibitors.show_amount(sweep.inhibitors)
        self.errors.show_amount(sweep.errors)
        self.direct.setChecked(sweep.with_direct)
        self._is_filling = False
        self._follow()

    def _follow(self) -> None:
        if self._is_filling:
            return
        old, against = self.sweep, self.against.currentData()
        try:
            self.sweep = Sweep(
                Find(self.task_choice.currentData()),
                Quantity(self.quantity.currentData()),
                against,
                Sweep.samples if against == "n" else parse_number(self.samples.text(), "samples"),
                self.positives.value(),
                self.inhibitors.amount,
                self.errors.amount,
                self.direct.isChecked(),
            )
            self.problem.say("")
        except InputError as error:
            self.sweep = None
            self.problem.say(capitalised(f"{error}."))
        for name, box in zip(
            "ndhe", (self.samples, self.positives, self.inhibitors, self.errors), strict=True
        ):
            box.setEnabled(name != against)
        self.direct.setEnabled(self.task_choice.currentData() == Find.POSITIVES)
        figures = list(FIGURES.values())
        self.preset.setCurrentIndex(figures.index(self.sweep) if self.sweep in figures else -1)
        self.contradiction.say(contradiction(self.sweep) if self.sweep else "")
        # One measurement gives both the tests and the time.
        if not (old and self.sweep and replace(old, quantity=self.sweep.quantity) == self.sweep):
            self._formulas, self.measured = by_formula(self.sweep) if self.sweep else [], []
            self.task.cancel()
        self._draw()

    def _draw(self) -> None:
        self.measure_button.setEnabled(bool(self.sweep) and not self.task.busy)
        for widget in self.save_buttons.values():
            widget.setEnabled(bool(self.sweep))
        show_text(self._remarks, "\n".join(remarks(self.measured)))
        self.plot.getPlotItem().setVisible(bool(self.sweep))
        if self.sweep:
            self.plot.draw(self.sweep, self._formulas + self.measured)

    def _measure(self) -> None:
        if self.sweep:
            self.measured = []
            self.task.stream(partial(measure, self.sweep), self._take, self._draw, self.problem.say)

    def _take(self, point: Point) -> None:
        self.measured.append(point)
        if self.sweep:
            self.plot.add_measurement(self.sweep, self._formulas + self.measured)

    def _export(self, kind: str) -> None:
        path = self._files.questions.file_to_write(
            "Save the comparison", f"{kind.upper()} files (*.{kind})", f"comparison.{kind}"
        )
        if path and self.sweep:
            points = self._formulas + self.measured
            try:
                export_comparison(points, path, partial(picture_of, self.sweep, points))
                self.problem.say(f"Saved as {path.name}.", problem=False)
            except InputError as error:
                self.problem.say(str(error))


class _AmountBox(QWidget):
    def __init__(self, form: QFormLayout, title: str, base: str) -> None:
        super().__init__()
        self.value = QDoubleSpinBox(maximum=9999, decimals=0)
        self.unit = QComboBox()
        self.unit.addItems(["exactly", f"× {base}"])
        self.unit.currentIndexChanged.connect(lambda relative: self.value.setDecimals(2 if relative else 0))
        self.value.setAccessibleName(title)
        self.setLayout(row(self.value, self.unit))
        form.addRow(title, self)

    @property
    def amount(self) -> Amount:
        return Amount(self.value.value(), bool(self.unit.currentIndex()))

    def show_amount(self, amount: Amount) -> None:
        self.unit.setCurrentIndex(int(amount.relative))
        self.value.setValue(amount.value)
