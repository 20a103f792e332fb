"""The commands that could lose work. Each asks what must be asked, then hands over."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench.planning.request import Request
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.plates import Layout
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import Terms
from gti_app.files.assays.assay_file import SUFFIX as ASSAY_SUFFIX
from gti_app.files.exports.export import export
from gti_app.files.runs.examples import NEW_RUNS
from gti_app.files.runs.run_file import load_run
from gti_app.files.samples.racks import Lists
from gti_app.model.calls import BasisName
from gti_app.ui.files._adding_racks import Adding
from gti_app.ui.files._importing import Importing
from gti_app.ui.files.assays import NEW_BATCH, Assays
from gti_app.ui.files.profile import Profile
from gti_app.ui.files.questions import RUNS, TABLES, Questions
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.parts import Notice

_NEW_POOLS, _LATE = "Design new pools", "Add as late tubes"


def ready_made(profile: Profile) -> Run:
    """By rates, unless the user last chose a guarantee."""
    return NEW_RUNS.get(str(profile.settings.value("basis")), NEW_RUNS[BasisName.RATES]).load()


class FileCommands(Importing):
    def __init__(self, document: Document, questions: Questions, notice: Notice, profile: Profile) -> None:
        super().__init__(document, questions, notice, profile)
        self.assays = Assays(document, self, notice, profile, self._begin)

    def new(self) -> None:
        """From the assay that was last used, if there is one."""
        self.assays.look_again()
        self._begin(self.assays.last_used)

    def next_batch(self, samples: Layout | None = None, terms: Terms | None = None) -> bool:
        """Like this one, in all that is not given."""
        assay = self._document.run.assay.for_another_batch()
        return self._begin(
            replace(assay, basis=assay.basis.with_terms(terms or self._document.terms)), samples
        )

    def plan_by(self, basis: BasisName) -> None:
        self._profile.settings.setValue("basis", basis.value)
        self._document.plan_by(basis)

    def take_dropped(self, paths: list[Path]) -> None:
        if len(paths) == 1 and paths[0].suffix.lower() == ASSAY_SUFFIX:
            self.assays.open(paths[0])
        else:
            super().take_dropped(paths)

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

    def take_samples(self, lists: Lists, adding: Adding) -> bool:
        document = self._document
        clears_results = document.run.has_results and not document.awaits_new_pools
        late = [] if document.run.has_follow_ups or document.awaits_design else [_LATE]
        if clears_results:
            question = (
                "This run has results. Start a new batch with these samples, or design new pools here? "
                "New pools clear the results, which you can undo."
            )
            answer = self.questions.choose(question, NEW_BATCH, *late, _NEW_POOLS)
            if answer == _LATE:
                self._take_late(adding.alone(lists))
                return False
            if answer != _NEW_POOLS:
                return bool(answer) and self.next_batch(adding.alone(lists))
        if (samples := adding.beside(document.request.samples, lists)) is None:
            return False
        if clears_results:
            document.redesign(replace(document.request, samples=samples))
            return True
        if (answer := self._ask_for_new_pools(*late)) == _LATE:
            self._take_late(samples)
        elif answer:
            document.redesign(replace(document.request, samples=samples))
        return answer == _NEW_POOLS

    def take_design(self, run: Run) -> str:
        """It is read in the way that the panel shows."""
        document, basis = self._document, self._document.basis
        document.open(run.with_internal_control(document.request.assay.internal_control))
        document.plan_by(basis.name)
        return f"Design imported. Check its {basis.name}: {basis.assumption}."

    def export_design(self) -> None:
        if self._write_table(
            "Export the design", "design", lambda path: export(self._document.run, "matrix", path)
        ):
            self._document.lock()  # someone is about to pipette it

    def export_results(self) -> None:
        self._write_table(
            "Export the results", "results", lambda path: export(self._document.run, "results", path)
        )

    def redesign(self, request: Request) -> bool:
        if is_wanted := bool(self._ask_for_new_pools()):
            self._document.redesign(request)
        return is_wanted

    def undo(self) -> None:
        question = "These pools may already be pipetted. Go back to the design before them?"
        if not self._document.undo_moves_locked_pools or self.questions.choose(question, "Go back"):
            self._document.undo_group.undo()

    def _ask_for_new_pools(self, *others: str) -> str | None:
        document = self._document
        if not document.keeps_pools:
            return _NEW_POOLS
        state = "may already be pipetted" if document.is_locked else "were made by hand"
        loss = " The results will be cleared." if document.run.has_results else ""
        question = f"These pools {state}. Design new pools?{loss} You can undo this."
        return self.questions.choose(question, *others, _NEW_POOLS)

    def _begin(self, assay: Assay | None, samples: Layout | None = None) -> bool:
        if not self.may_leave_run():
            return False
        self._document.open(ready_made(self._profile))
        if assay:
            self._document.begin_with(assay, samples)
        return True

    def _write_table(self, title: str, ending: str, write: Callable[[Path], list[str] | None]) -> bool:
        path = self.questions.file_to_write(title, TABLES, f"{self.stem}-{ending}.csv")
        if path is None:
            return False
        try:
            self._tell("", write(path) or [])
        except InputError as error:
            self._refuse(f"{error}.")
            return False
        return True
