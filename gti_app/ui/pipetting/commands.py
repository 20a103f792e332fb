"""Exports in any format, and the retest: the commands behind the dialogs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from gti_app._errors import InputError
from gti_app._export_formats import FORMATS, Options
from gti_app._robots import ROBOT_FORMATS
from gti_app.bench.run.run import Run
from gti_app.files.exports.export import export, plan_for
from gti_app.ui.files.commands import FileCommands
from gti_app.ui.pipetting._dialog import sentence
from gti_app.ui.pipetting._retest_dialog import RetestDialog
from gti_app.ui.pipetting._setup_dialog import SetupDialog, keep_setup
from gti_app.ui.pipetting.export_dialog import ExportDialog, usual_options
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.parts import Notice


class BenchCommands(QObject):
    exported = Signal(str)  # the format's name, once its file is written

    def __init__(
        self, document: Document, files: FileCommands, notice: Notice, show_pipette: Callable[[], object]
    ) -> None:
        super().__init__(document)
        self._document, self._files, self._notice, self._show_pipette = document, files, notice, show_pipette
        self.exporting = Task(document)
        self._format, self._options = "", usual_options()  # the last ones used

    def export(self, format_name: str = "", stage: int | None = None) -> None:
        options = replace(self._options, follow_up=stage)
        dialog = ExportDialog(
            self._document, format_name or self._usual_format, options, self._notice.window()
        )
        dialog.chosen.connect(self._write)
        dialog.open()

    def export_for_robot(self, stage: int | None = None) -> None:
        """Asks only for the file's name, if the run names its robot and its volumes work."""
        run, options = self._document.run, replace(self._options, follow_up=stage)
        if format_name := ROBOT_FORMATS.get(run.pipetting.robot):
            options = replace(options, follow_up=run.stage(stage).number)
            self.exporting.start(
                lambda progress: plan_for(run, format_name, options),
                lambda plan: self._write(self._document.run, format_name, options),
                lambda problem: self.export(format_name, stage),
            )
        else:
            self.export(stage=stage)

    def set_up(self, stage: int | None = None) -> None:
        """The robot, tips, labware, volumes and timings."""
        number = self._document.run.stage(stage).number
        SetupDialog(self._document, number, self._notice.window()).open()

    def retest(self) -> None:
        if calls := self._document.calls:
            try:
                dialog = RetestDialog(self._document, calls, self._notice.window())
            except InputError as error:
                self._refuse(error)
            else:
                dialog.accepted.connect(self._show_pipette)
                dialog.open()

    @property
    def _usual_format(self) -> str:
        return self._format or ROBOT_FORMATS.get(self._document.run.pipetting.robot, "checklist")

    def _write(self, run: Run, format_name: str, options: Options) -> None:
        document, chosen = self._document, FORMATS[format_name]
        self._format, self._options = format_name, options
        stage = f"-follow-up-{options.follow_up}" if options.follow_up and chosen.is_of_one_stage else ""
        name = f"{document.path.stem if document.path else 'run'}{stage}-{format_name}{chosen.suffix}"
        path = self._files.questions.file_to_write(chosen.title, f"{chosen.title} (*{chosen.suffix})", name)
        if path is None:
            return
        calls = document.calls
        document.lock()  # someone is about to pipette it
        keep_setup(document, run)

        def tell(notes: list[str]) -> None:
            self._notice.say("\n".join([f"Saved {path.name}.", *notes]), "Dismiss", problem=bool(notes))
            self.exported.emit(format_name)

        self._notice.hide()
        self.exporting.start(
            partial(export, run, format_name, path, options, calls=calls), tell, self._refuse
        )

    def _refuse(self, problem: object) -> None:
        self._notice.say(sentence(problem), "Dismiss")
