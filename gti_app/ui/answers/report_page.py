"""The Report step: what is written on the report, how it will read, and saving it."""

import re
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from gti_app._export_formats import FORMATS
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised
from gti_app.files.exports.export import export
from gti_app.model import Progress
from gti_app.ui.answers._paperwork_fields import PaperworkFields
from gti_app.ui.answers._preview import Preview
from gti_app.ui.files.commands import FileCommands
from gti_app.ui.pipetting.export_dialog import usual_options
from gti_app.ui.state.document import Document
from gti_app.ui.state.estimator import Estimator
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.parts import STRETCH, Notice, ProgressStrip, button, column, row

_BUTTONS = {
    "report": ("Save as PDF…", "The report, to print or to file"),
    "workbook": ("Save as workbook…", "The report, with a sheet for each table"),
    "calls": ("Save the calls…", "A CSV file with one row a sample, for a records system"),
    "calls-by-target": ("By target…", "The calls as a CSV file with a row for each sample and target"),
}


class ReportPage(QWidget):
    saved_changed = Signal()

    def __init__(self, document: Document, estimator: Estimator, files: FileCommands, notice: Notice) -> None:
        super().__init__()
        self._document, self._estimator, self._files, self._notice = document, estimator, files, notice
        self._reported: Run | None = None
        self.saving = Task(document)
        self.fields, self.preview = PaperworkFields(document), Preview(document, estimator)
        self.buttons = {
            name: button(text, partial(self.save, name), tip) for name, (text, tip) in _BUTTONS.items()
        }
        layout = column(self.fields, margin=6)
        layout.addWidget(self.preview, 1)
        layout.addWidget(ProgressStrip(self.saving, self.saving.cancel))
        layout.addLayout(row(STRETCH, *self.buttons.values()))
        self.setLayout(layout)
        self.setFocusProxy(self.fields.batch)
        document.changed.connect(self._refresh)
        self._refresh()

    @property
    def is_saved(self) -> bool:
        """Whether a report of the run as it now stands has been written."""
        return self._reported == self._document.run

    def save(self, format_name: str = "report") -> None:
        if self.saving.busy:  # a second job would cancel the first, and leave no file
            self._notice.say("Wait for the file that is being saved, then try again.", "Dismiss")
            return
        chosen = FORMATS[format_name]
        name = f"{self._stem}-{format_name}{chosen.suffix}"
        path = self._files.questions.file_to_write(chosen.title, f"{chosen.title} (*{chosen.suffix})", name)
        if path is None:
            return
        run, calls, options = self._document.run, self._document.calls, usual_options()
        estimate = self._estimator.promised()

        def write(progress: Progress) -> list[str]:
            return export(run, format_name, path, options, progress, calls, estimate(progress))

        def tell(notes: list[str]) -> None:
            self._notice.say("\n".join([f"Saved {path.name}.", *notes]), "Dismiss", problem=bool(notes))
            self._notice.holds = lambda: self._document.run.is_called_like(run)
            if not format_name.startswith("calls"):
                self._reported = run
                self.saved_changed.emit()

        self._notice.hide()
        self.saving.start(
            write, tell, lambda problem: self._notice.say(f"{capitalised(problem)}.", "Dismiss")
        )

    @property
    def _stem(self) -> str:
        """The run's own file names the report, or else its batch does."""
        batch = re.sub(r"\W+", "-", self._document.run.paperwork.batch)[:60].strip("-")
        return batch if batch and not self._document.path else self._files.stem

    def _refresh(self) -> None:
        run = self._document.run
        self.buttons["calls"].setEnabled(run.has_results)
        self.buttons["calls-by-target"].setVisible(run.has_results and len(run.assay.targets) > 1)
