"""Chooses an export's format and settings, and shows what it will take before anything is written."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QLocale, QSize, Signal
from PySide6.QtWidgets import QFormLayout, QListWidget, QWidget

from gti_app._export_formats import FORMATS, PAPERS, Options
from gti_app._robots import Robot
from gti_app.bench.pipetting.transfers import TransferPlan
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised
from gti_app.files.exports.export import plan_for, robot_for
from gti_app.ui.pipetting._dialog import Dialog
from gti_app.ui.pipetting._setup_fields import SetupFields
from gti_app.ui.pipetting._transfers_preview import TransfersPreview
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.fitting import fit_to_screen
from gti_app.ui.widgets.forms import choice, select
from gti_app.ui.widgets.parts import column, label, row

# They carry no label, and so could be taken for real data.
_NOT_FOR_PRACTICE = ("matrix", "results")


def usual_options() -> Options:
    uses_letter = QLocale().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    return Options(paper="letter" if uses_letter else "a4")


class ExportDialog(Dialog):
    chosen = Signal(object, str, object)  # the run with the dialog's set-up, the format, the options

    def __init__(self, document: Document, format_name: str, options: Options, parent: QWidget) -> None:
        super().__init__("Export", "Export…", parent)
        self._run = run = document.run
        self._names = [name for name in FORMATS if not (document.is_practice and name in _NOT_FOR_PRACTICE)]
        self.formats = QListWidget()
        self.formats.setAccessibleName("Format")
        self.formats.addItems([FORMATS[name].title for name in self._names])
        self.formats.setFixedWidth(self.formats.sizeHintForColumn(0) + 30)
        self.formats.setSpacing(2)
        self._title, self._summary = label(scale=1.2, bold=True), label(faint=True)

        self._form = form = QFormLayout()
        self.stage = choice(
            form, "Plate", {capitalised(run.title_of(stage)): stage.number for stage in run.stages}
        )
        self.paper = choice(form, "Paper", {title: name for name, title in PAPERS.items()})
        select(self.stage, run.stage(options.follow_up).number)
        select(self.paper, options.paper)
        self.setup = SetupFields(run)
        self.preview = TransfersPreview(self, document)

        settings = column(self._title, self._summary, form, self.setup)
        settings.addWidget(self.preview.area, 1)
        self.lay_out(row(self.formats, settings), filling=0)
        fit_to_screen(self, QSize(940, 620))
        self.pick(format_name if format_name in self._names else self._names[0])
        self.formats.currentRowChanged.connect(self._show_format)
        self.stage.currentIndexChanged.connect(self._refresh)
        self.setup.changed.connect(self._refresh)
        self._show_format()

    @property
    def format_name(self) -> str:
        return self._names[self.formats.currentRow()]

    def pick(self, format_name: str) -> None:
        self.formats.setCurrentRow(self._names.index(format_name))

    def accept(self) -> None:
        chosen = self._with_setup(), self.format_name, self._options()
        super().accept()
        self.chosen.emit(*chosen)

    def _with_setup(self) -> Run:
        return self.setup.applied_to(self._run) if FORMATS[self.format_name].uses_volumes else self._run

    def _options(self) -> Options:
        return Options(follow_up=self.stage.currentData(), paper=self.paper.currentData())

    def _show_format(self) -> None:
        name, chosen = self.format_name, FORMATS[self.format_name]
        self._title.setText(f"{chosen.title} ({chosen.suffix})")
        self._summary.setText(chosen.summary)
        self._form.setRowVisible(self.stage, chosen.is_of_one_stage and self.stage.count() > 1)
        self._form.setRowVisible(self.paper, chosen.uses_paper)
        self.setup.offer(
            {robot_for(name, robot) for robot in Robot}, robot_for(name, self._run.pipetting.robot)
        )
        self.setup.setVisible(chosen.uses_volumes)
        self._refresh()

    def _refresh(self) -> None:
        self.preview.follow(self._planning)

    def _planning(self) -> Callable[[], TransferPlan] | None:
        if not FORMATS[self.format_name].uses_volumes:
            return None
        return partial(plan_for, self._with_setup(), self.format_name, self._options())
