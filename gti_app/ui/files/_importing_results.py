"""Brings results and readings to the plate that they are of."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt

from gti_app._errors import InputError
from gti_app.bench.planning.subjects import may_serve_subjects
from gti_app.bench.readings.channels import Export, one_after_another
from gti_app.bench.readings.entering import entered, reading_for, waiting_stage
from gti_app.bench.readings.fit import Misfit
from gti_app.bench.readings.panel import with_some_read
from gti_app.bench.readings.panel_proposal import routine_panel
from gti_app.bench.readings.proposal import Proposal, count_replaced, routine, tally
from gti_app.bench.readings.reading_words import describe_export
from gti_app.bench.readings.unclaimed import readouts_of
from gti_app.bench.run.plates import Place
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import capitalised, counted
from gti_app.files.readings.instruments import read_export
from gti_app.files.readings.outcome import Entered, outcome_in
from gti_app.files.readings.panel_results import panel_results_in
from gti_app.files.tables.memory import Memory
from gti_app.files.tables.origin import Origin
from gti_app.files.tables.source import Source
from gti_app.model import Result
from gti_app.ui.files._asking import NOT_IN_PRACTICE, Reader
from gti_app.ui.files._subjects import Subjects
from gti_app.ui.files.profile import Profile
from gti_app.ui.files.questions import Questions
from gti_app.ui.readings.panel_preview import PanelPreview
from gti_app.ui.readings.preview import ImportPreview
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.parts import Notice

_EXPORTS = "Tables, workbooks and run files (*.csv *.tsv *.txt *.asc *.dat *.xls* *.rdml *.lc96p *.eds)"
ANOTHER_SUBJECT, IN_THEIR_PLACE = "Another subject’s…", "A correction: replace them"

_Outcome = Entered | Export | Proposal  # the last needs no preview


class _Import(NamedTuple):
    name: str
    run: Run
    stage: Stage
    is_guessed: bool  # the user has not said that this is the stage
    redo: Callable[[], None]  # from the start, asking all that can be asked


class ImportingResults(Subjects):
    def __init__(self, document: Document, questions: Questions, notice: Notice, profile: Profile) -> None:
        super().__init__(document, questions, notice, profile)
        self.on_results_imported: Callable[[], object] = lambda: None

    def import_results(self, path: Path | None = None) -> None:
        if file := path or self.questions.file_to_open("Import results or readings", _EXPORTS):
            self._import_results(Origin(file, "readings"))

    def paste_readings(self, text: str) -> None:
        if self._document.is_practice:
            self._refuse(NOT_IN_PRACTICE)
        else:
            self._import_results(Origin(text, "readings"))

    def _import_plates(self, paths: list[Path], asks: bool = False) -> None:
        """An export for each of a stage's plates."""
        memory = Memory(self._profile.folder, "readings")
        if (stage := self._stage(asks)) is not None:
            job = _Import(
                f"{len(paths)} files",
                self._document.run,
                stage,
                not asks,
                partial(self._import_plates, paths, True),
            )
            self._read_asking(
                lambda progress, choices: one_after_another(
                    [read_export(path, choices, progress, memory) for path in paths]
                ),
                lambda export: self._preview(job, export, None),
            )

    def _import_results(self, origin: Origin, asks: bool = False, points: bool = False) -> None:
        stage, run = self._stage(asks), self._document.run  # in this order, as it may start another subject
        if stage is None:
            return
        is_guessed, target = not asks and waiting_stage(run) is not None, self._document.target
        job = _Import(origin.name, run, stage, is_guessed, partial(self._import_results, origin, True))

        def read(source: Source) -> _Outcome:
            with reading_for(run, stage):
                outcome = _outcome_for(run, stage, target, source, origin.name)
            if isinstance(outcome, Export) and not (asks or points or source.choices.cells):
                if run.by_target:
                    return routine_panel(run, stage, outcome) or outcome
                return routine(stage, run.cutoffs_for(stage), outcome) or outcome
            return outcome

        def show(outcome: _Outcome, point: Callable[[], None]) -> None:
            if isinstance(outcome, Export):
                self._preview(job, outcome, point)
            elif isinstance(outcome, Proposal):
                self._enter(job, outcome.stage, outcome.notes)
            else:  # there is nothing to preview, so all that can differ is the plate or the cells
                self._enter(job if run.has_follow_ups and not asks else job._replace(redo=point), *outcome)

        reader = Reader(origin, read, _describe, show)
        if points:
            self._point(reader)
        else:
            self._read_table(reader)

    def _stage(self, asks: bool) -> Stage | None:
        """Every plate has a well A1. Unless just one is waiting, only the user can say which was read."""
        run = self._document.run
        waiting, others = waiting_stage(run), [ANOTHER_SUBJECT] * may_serve_subjects(run)
        if run.has_follow_ups and (asks or not waiting):
            question = "Which plate was read?"
            stages = {capitalised(run.title_of(stage)): stage for stage in reversed(run.stages)}
        elif waiting is run.first and others:
            question = f"This plate holds the results of {run.subject or 'a subject'}. What are the new ones?"
            stages = {IN_THEIR_PLACE: run.first}
        else:
            return waiting
        answer = self.questions.choose(question, *stages, *others)
        if answer == ANOTHER_SUBJECT:
            return self._document.run.first if self.next_subject() else None
        return stages.get(answer or "")

    def _preview(self, job: _Import, export: Export, point: Callable[[], None] | None) -> None:
        now, has_others = self._document.run, job.run.has_follow_ups
        if not (has_others or now.has_follow_ups):
            job = job._replace(run=now, stage=now.first)  # readings fit the run as it now is
        if job.run.by_target:
            self._preview_panel(job, export)
            return
        preview = ImportPreview(export, job.run, job.stage, self._notice.window())
        preview.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        preview.chosen.connect(partial(self._enter, job))
        preview.offer(preview.cells_button, point)
        preview.offer(preview.plate_button, job.redo if has_others else None)
        several = partial(self._preview_panel, job, export)
        preview.offer(preview.panel_button, several if len(export.names) > 1 else None)
        preview.open()

    def _preview_panel(self, job: _Import, export: Export) -> None:
        preview = PanelPreview(export, job.run, job.stage, self._notice.window())
        preview.chosen.connect(partial(self._enter, job))
        preview.open()

    def _enter(
        self,
        job: _Import,
        read: Stage,
        notes: list[str],
        elsewhere: Mapping[Place, Result] = {},
        is_shared: bool = False,
    ) -> None:
        stage, old = job.stage, job.run
        if self._document.run is not old or self._document.awaits_design:
            self._refuse("The run changed while the file was being read; import it again.")
            return
        try:
            run = old.with_settings(shared_plate=True) if is_shared else old
            new = entered(run, read.with_notes(notes), elsewhere, is_guessed=job.is_guessed)
        except InputError as error:
            way_out, action = "Import it differently…", job.redo
            if isinstance(error, Misfit) and not (job.is_guessed and old.has_follow_ups):
                way_out, action = (
                    "The plate is shared: import it",
                    partial(self._enter, job, read, notes, elsewhere, True),
                )
            self._notice.say(f"{job.name}: {error}. Nothing was changed.", way_out, action)
            return

        def redo() -> None:
            if self._document.run is new:
                self._document.undo_group.undo()
            job.redo()

        self._document.edit(f"import of {'readings' if readouts_of(read) else 'results'}", new)
        which = f" as {old.name_of(stage)}" if old.has_follow_ups else ""
        news = f"{job.name} was read{which}: {tally(read)}."
        if replaced := count_replaced(stage, read):
            news += f" The import replaced {counted(replaced, 'result')}; Undo reverses that."
        self._tell(news, notes, "Import it differently…", redo)
        self._notice.holds = lambda: self._document.run.well_results == new.well_results
        self.on_results_imported()


def _outcome_for(run: Run, stage: Stage, target: str, source: Source, name: str) -> Entered | Export:
    """One column of results is of the `target` that the grid shows."""
    if run.by_target and (typed := panel_results_in(source, name, run, stage)):
        return typed
    outcome = outcome_in(source, name, stage)
    if not run.by_target or isinstance(outcome, Export):
        return outcome
    if not target:
        raise InputError("it does not say which target its results are of; choose one above the plate first")
    return outcome._replace(stage=with_some_read(run, stage, {target: outcome.stage}))


def _describe(outcome: _Outcome) -> str:
    if isinstance(outcome, Export):
        return describe_export(outcome)
    return " ".join([f"The pools would read {tally(outcome.stage)}.", *outcome.notes])
