"""The commands that could lose work. Each asks what must be asked, then hands over."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from gti_app._errors import InputError
from gti_app.bench._plates import Layout
from gti_app.bench._request import Request
from gti_app.bench._run import Run
from gti_app.bench._words import counted, describe_bounds
from gti_app.files._examples import NEW_RUN
from gti_app.files._exports import export, export_calls
from gti_app.files._matrix import read_matrix
from gti_app.files._overwriting import loss_from_saving
from gti_app.files._results import read_results
from gti_app.files._run_file import SUFFIX, load_run, save_run
from gti_app.files._samples import read_samples
from gti_app.model import Progress, Result
from gti_app.ui._document import Document
from gti_app.ui._questions import RUNS, TABLES, Questions
from gti_app.ui._widgets import Notice

T = TypeVar("T")

SAVE, DISCARD = "Save", "Discard"


class FileCommands:
    def __init__(self, document: Document, questions: Questions, notice: Notice) -> None:
        self._document, self.questions, self._notice = document, questions, notice

    def new(self) -> None:
        if self.may_leave_run():
            self._document.open_example(NEW_RUN)

    def open(self, path: Path | None = None) -> None:
        def show(run: Run) -> None:
            had_unsaved_work = self._document.has_unsaved_work
            if run.planted is None and not self.may_leave_run():
                return
            if had_unsaved_work and not self._document.has_unsaved_work:
                self.open(source)  # it was just saved, perhaps into the very file that we read
            else:
                self._document.open(run, source)

        if source := path or self.questions.file_to_open("Open a run", RUNS):
            self._read(lambda progress: load_run(source), show)

    def take_dropped(self, paths: list[Path]) -> None:
        self.open(paths[0])

    def save(self) -> bool:
        return self._save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = self.questions.file_to_write("Save the run", RUNS, f"{self._stem}{SUFFIX}")
        return path is not None and self._save_to(path)

    def import_design(self) -> None:
        request = self._document.request

        def show(read: tuple[Run, list[str]]) -> None:
            if self.may_leave_run():
                self._document.open(replace(read[0], internal_control=request.internal_control))
                self._tell(f"Design imported. Check its bounds: {describe_bounds(request.bounds)}.", read[1])

        if path := self.questions.file_to_open("Import a design", TABLES):
            self._read(lambda progress: read_matrix(path, request.bounds, request.plate, progress), show)

    def import_samples(self) -> None:
        def show(read: tuple[Layout, list[str]]) -> None:
            if self.redesign(replace(self._document.request, samples=read[0])):
                self._tell("", read[1])

        if path := self.questions.file_to_open("Import a sample list", TABLES):
            plate = self._document.request.plate
            self._read(lambda progress: read_samples(path, plate), show)

    def import_results(self) -> None:
        def show(read: tuple[Run, list[str]]) -> None:
            results, now = read[0].results, self._document.run
            if (now.pools, now.internal_control) != (run.pools, run.internal_control):
                self._refuse("The run changed while the file was being read; import it again.")
                return
            replaced = sum(
                old not in (new, Result.UNREAD) for old, new in zip(now.results, results, strict=True)
            )
            self._document.edit("import of results", replace(now, results=results))
            news = f"The file replaced {counted(replaced, 'result')}; Undo reverses that."
            self._tell(news if replaced else "", read[1])

        if path := self.questions.file_to_open("Import results", TABLES):
            run = self._document.run
            self._read(lambda progress: read_results(path, run), show)

    def export_design(self) -> None:
        if self._write_table(
            "Export the design", "design", lambda path: export(self._document.run, "matrix", path)
        ):
            self._document.lock()  # someone is about to pipette it

    def export_results(self) -> None:
        self._write_table(
            "Export the results", "results", lambda path: export(self._document.run, "results", path)
        )

    def export_calls(self) -> None:
        run, decoding = self._document.run, self._document.decoding
        if decoding:
            self._write_table("Save the calls", "calls", lambda path: export_calls(run, decoding, path))

    def redesign(self, request: Request) -> bool:
        question = "These pools may already be pipetted. Design new pools?"
        if self._document.run.has_results:
            question += " The results will be cleared."
        if self._document.is_locked and not self.questions.choose(
            f"{question} You can undo this.", "Design new pools"
        ):
            return False
        self._document.redesign(request)
        return True

    def undo(self) -> None:
        question = "These pools may already be pipetted. Go back to the design before them?"
        if not self._document.undo_moves_locked_pools or self.questions.choose(question, "Go back"):
            self._document.undo_group.undo()

    def may_leave_run(self) -> bool:
        if not self._document.has_unsaved_work:
            return True
        self._document.leave_practice()  # the question is about the real run, so show it
        answer = self.questions.choose("This run has unsaved changes. Save them?", SAVE, DISCARD)
        return answer == DISCARD or (answer == SAVE and self.save())

    @property
    def _stem(self) -> str:
        document = self._document
        return document.path.stem if document.path else "practice" if document.is_practice else "run"

    def _save_to(self, path: Path) -> bool:
        run, saved = self._document.run, self._document.saved
        # Correcting a well of the open run is no loss. Anything else that drops results is asked about.
        is_correction = path == self._document.path and saved is not None and saved.design is run.design
        loss = loss_from_saving(run, path, known=saved if is_correction else None)
        if loss and not self.questions.choose(f"{path.name} {loss}. Replace it?", "Replace"):
            return False
        try:
            save_run(run, path)
        except InputError as error:
            self._refuse(f"{error}. The run is still open; save it somewhere else.")
            return False
        self._notice.hide()
        self._document.mark_saved(path)
        return True

    def _write_table(self, title: str, ending: str, write: Callable[[Path], list[str] | None]) -> bool:
        path = self.questions.file_to_write(title, TABLES, f"{self._stem}-{ending}.csv")
        if path is None:
            return False
        try:
            self._tell("", write(path) or [])
        except InputError as error:
            self._refuse(f"{error}.")
            return False
        return True

    def _read(self, work: Callable[[Progress], T], show: Callable[[T], None]) -> None:
        self._notice.hide()
        self._document.reading.start(
            work, show, lambda problem: self._refuse(f"{problem}. Nothing was changed.")
        )

    def _tell(self, news: str, notes: list[str]) -> None:
        self._notice.say("\n".join(filter(None, [news, *notes])), "Dismiss", problem=bool(notes))

    def _refuse(self, problem: str) -> None:
        self._notice.say(problem, "Dismiss")
