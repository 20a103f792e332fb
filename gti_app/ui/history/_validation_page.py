"""A validation: where its pairs come from, its limits, its figures and its plot."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from gti_app._errors import InputError
from gti_app.bench.history import study
from gti_app.bench.history import validation_words as words
from gti_app.bench.history.validated_assay import validated
from gti_app.bench.history.validation import Pairs, PassingLimits, Validation, validate
from gti_app.bench.run.cutoff import Side
from gti_app.bench.run.readout import LATEST_CT
from gti_app.files.exports.history import export_validation
from gti_app.files.history.pairs import read_pairs
from gti_app.model import Progress
from gti_app.ui.files.commands import FileCommands
from gti_app.ui.history._plots import PairsPlot
from gti_app.ui.pipetting.export_dialog import usual_options
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.figures_table import FiguresTable
from gti_app.ui.widgets.forms import DecimalBox, PercentBox, add_field, show_value, spin_box
from gti_app.ui.widgets.parts import STRETCH, Notice, ProgressStrip, button, column, holding, label, row

_FILES = "Tables and studies (*.csv *.tsv *.txt *.xlsx *.xls *.gti)"
_FIRST_CUTOFF = 38
_MOST_ROWS_SHOWN = 5
_INVITATION = (
    "Test known positives alone and in pools with negatives, to show how many the pools find. Open a table "
    "with the columns sample, alone, 1:5, 1:10 and so on, or have a study laid out for you."
)


class ValidationPage(QWidget):
    def __init__(self, document: Document, files: FileCommands) -> None:
        super().__init__()
        self._document, self._files = document, files
        self._working, self._saving = Task(document), Task(document)
        self._read: Callable[[Progress, bool], Pairs] | None = None
        self.validation: Validation | None = None
        self.notice, self.headline = Notice(wide=True), label("Validate the pooling", scale=1.25, bold=True)
        self.about, self.notes = label(_INVITATION), label()
        tips = dict.fromkeys(words.COLUMNS[1:-1], words.ABOUT_COLUMNS)
        self.table, self.plot = FiguresTable("Figures by pool size", words.COLUMNS, tips), PairsPlot()
        self.plot.restyled.connect(lambda: self.validation and self.plot.show_validation(self.validation))
        self.pdf_button = button("Save as &PDF…", self._save_pdf)
        self.assay = QComboBox(minimumContentsLength=10)
        self.assay.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.assay.setAccessibleName("Assay to put the validation into")
        self.assay_button = button("Put into the &assay", self._put_into_assay)
        buttons = row(self.assay_button, self.assay), self.pdf_button
        beside = column(label(words.ABOUT_PLOT, faint=True), self.notes, STRETCH, *buttons)
        lower = row(self.plot, beside)
        lower.setStretch(0, 2)
        lower.setStretch(1, 1)
        self._figures = holding(column(self.table, lower))
        self._figures.hide()
        strips = (ProgressStrip(task, task.cancel) for task in (self._working, self._saving))
        right = column(*strips, self.notice, self.headline, self.about)
        right.addWidget(self._figures, 100)
        right.addStretch(1)
        whole = row(self._panel(), margin=6)
        whole.addLayout(right, 1)
        whole.setSpacing(14)
        self.setLayout(whole)
        document.changed.connect(self._follow_run)
        self._follow_run()

    def _panel(self) -> QWidget:
        self.open_button = button("&Open a table or a study…", self._open)
        self.open_study_button = button("&Use the open study", self._use_open_study)
        limits, usual = QFormLayout(), PassingLimits()
        self.cutoff = add_field(limits, "Positive &below Ct", DecimalBox(LATEST_CT, 0.5))
        self.least_found = add_field(limits, "&Found, at least", PercentBox(usual.least_found))
        self.most_invalid = add_field(limits, "&Invalid, at most", PercentBox(usual.most_invalid))
        cutoffs = self._document.run.assay.cutoffs
        is_stated = cutoffs and cutoffs.target.side is Side.BELOW
        self.cutoff.setValue(cutoffs.target.value if cutoffs and is_stated else _FIRST_CUTOFF)
        for box in (self.cutoff, self.least_found, self.most_invalid):
            box.valueChanged.connect(lambda: self._work_out())
        self.empty = QCheckBox("An &empty cell is no signal")
        self.empty.toggled.connect(lambda: self._work_out())

        layout = QFormLayout()
        self.positives = spin_box(layout, "Po&sitives", 1, study.MOST_POSITIVES)
        self.positives.setValue(study.USUAL_POSITIVES)
        self.sizes = add_field(layout, "Pool si&zes", QLineEdit(", ".join(map(str, study.USUAL_SIZES))))
        self.lay_out_button = button("&Lay out the study", self._lay_out)
        about_study = "It opens as a run with the present assay's settings. Pipette and read it, then return."
        panel = holding(
            column(
                *(label("Results", bold=True), self.open_button, self.open_study_button, self.empty),
                *(label("Limits", bold=True), limits),
                *(label("A new study", bold=True), layout, self.lay_out_button),
                *(label(about_study, faint=True), STRETCH),
            )
        )
        panel.setFixedWidth(panel.fontMetrics().horizontalAdvance("0" * 34))
        return panel

    def _follow_run(self) -> None:
        self.open_study_button.setEnabled(self._document.run.plan.is_study)
        saved, chosen = list(self._files.assays.saved), self.assay.currentText()
        if saved != [self.assay.itemText(at) for at in range(self.assay.count())]:
            last = self._files.assays.last_used
            self.assay.clear()
            self.assay.addItems(saved)
            self.assay.setCurrentText(chosen or (last.name if last else ""))
        self.assay.setVisible(bool(saved))

    def _open(self) -> None:
        if path := self._files.questions.file_to_open("Open a table of pairs, or a study", _FILES):
            self._read = lambda progress, is_silent: read_pairs(path, progress, empty_is_no_signal=is_silent)
            self._work_out(is_new=True)

    def _use_open_study(self) -> None:
        run, path = self._document.run, self._document.path
        self._read = lambda *_: study.pairs_of_study(run, path.name if path else "the open study")
        self._work_out(is_new=True)

    def _work_out(self, is_new: bool = False) -> None:
        """A new study brings its own cut-off."""
        if not (read := self._read):
            return
        cutoff, is_silent = self.cutoff.value(), self.empty.isChecked()
        criteria = PassingLimits(self.least_found.share, self.most_invalid.share)

        def work(progress: Progress) -> Validation:
            pairs = read(progress, is_silent)
            return validate(pairs, pairs.cutoff if is_new and pairs.cutoff else cutoff, criteria)

        self.validation = None
        self._working.start(work, self._show, self._refuse)

    def _refuse(self, problem: str) -> None:
        self._figures.hide()
        self.headline.setText("Validate the pooling")
        self.about.setText(_INVITATION)
        self.notice.say(f"{problem}.")

    def _show(self, validation: Validation) -> None:
        self.validation = validation
        self.notice.hide()
        show_value(self.cutoff, validation.cutoff)
        self.headline.setText(words.headline(validation))
        self.about.setText(f"From {validation.given.source}. {words.describe_criteria(validation)}")
        self.table.show_rows(words.size_rows(validation))
        self.table.setFixedHeight(self.table.height_for(min(len(validation.sizes), _MOST_ROWS_SHOWN)))
        self.notes.setText("\n\n".join(words.warnings(validation)))
        self.plot.show_validation(validation)
        self._figures.show()

    def _save_pdf(self) -> None:
        def tell(path: Path, notes: list[str]) -> None:
            self.notice.say(" ".join([f"Saved {path.name}.", *notes]), "Dismiss", problem=bool(notes))

        path = self._files.questions.file_to_write("Save the validation", "PDF (*.pdf)", "validation.pdf")
        if path and self.validation:
            self._saving.start(
                partial(export_validation, self.validation, path, usual_options().paper),
                partial(tell, path),
                lambda problem: self.notice.say(f"{problem}.", "Dismiss"),
            )

    def _put_into_assay(self) -> None:
        assays, document = self._files.assays, self._document
        if not (self.validation and (assay := assays.saved.get(self.assay.currentText()))):
            self.notice.say("Save an assay first, from the Assay menu of the main window.", "Dismiss")
            return
        try:
            changed, said = validated(assay, self.validation)
        except InputError as error:
            self.notice.say(f"The assay stays as it is: {error}.", "Dismiss")
            return
        if not assays.revise(assay.name, lambda _: changed):
            self.notice.say("The assay could not be saved; the main window says why.", "Dismiss")
            return
        self.notice.say(said, "Dismiss", problem=False)
        if document.request.assay.name == assay.name and not document.is_locked:
            document.use_assay(changed)

    def _lay_out(self) -> None:
        try:
            sizes = study.sizes_in(self.sizes.text())
            run = study.study_run(self.positives.value(), sizes, self._document.run.assay)
        except InputError as error:
            self.notice.say(f"The study cannot be laid out: {error}.", "Dismiss")
            return
        if self._files.may_leave_run():
            self._document.open(run)
            self.window().hide()  # it would cover the run
