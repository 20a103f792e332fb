"""What past batches suggest: at the report for the next batch, and at a new plan if they have drifted."""

from collections.abc import Callable
from pathlib import Path

from gti_app.bench.answers.standing import Step
from gti_app.bench.history.advice import BatchAdvice, advice_after, advice_before, with_learnt
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import Terms
from gti_app.files.history.folder import past_batches
from gti_app.model import Progress
from gti_app.ui.files.commands import FileCommands
from gti_app.ui.files.profile import Profile
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task
from gti_app.ui.widgets.parts import Notice

_AFTER_THE_PLAN = 0.3  # seconds, which go to what the user is waiting for


class AdviceBar(Notice):
    def __init__(
        self, document: Document, files: FileCommands, profile: Profile, step: Callable[[], Step]
    ) -> None:
        super().__init__(wide=True, closable=True)
        self._document, self._files, self._profile, self._step = document, files, profile, step
        self._task = Task(document)
        self._asked: tuple[Run | None, Step | None] = None, None
        document.changed.connect(self.refresh)
        document.answered.connect(self.refresh)

    def refresh(self) -> None:
        document, step = self._document, self._step()
        run, calls = document.run, document.calls
        is_new_plan = (
            step is Step.PLAN and run.assay.name and not (document.is_locked or document.is_practice)
        )
        is_due = not document.awaits_design and (is_new_plan or (step is Step.REPORT and calls))
        asked, asked_at = self._asked
        is_same = asked and asked_at is step and run.assay == asked.assay and run.is_called_like(asked)
        if is_due and is_same:
            return
        self._asked = (run, step) if is_due else (None, None)
        self._task.cancel()
        self.hide()
        if not is_due:
            return
        (folder, is_chosen), own = self._folder(), self._profile.folder

        def work(progress: Progress) -> BatchAdvice:
            entries = (
                past_batches(folder, own, progress, nested=is_chosen) if folder and run.assay.name else ()
            )
            if calls and not is_new_plan:
                return advice_after(run, calls, entries)
            return advice_before(run, entries, progress)

        show = self._warn if is_new_plan else self._offer
        self._task.start(work, show, self.say, delay=_AFTER_THE_PLAN if is_new_plan else 0)

    def _folder(self) -> tuple[Path | None, bool]:
        """The history's own, or else the one that the last run lies in."""
        if chosen := self._profile.history_folder:
            return chosen, True
        return next((path.parent for path in self._profile.recent_runs), None), False

    def _offer(self, advice: BatchAdvice) -> None:
        way_out, terms = "Plan the next batch at these rates", advice.terms
        self.say(
            " ".join(advice.sentences), way_out, lambda: self._files.next_batch(terms=terms), problem=False
        )

    def _warn(self, advice: BatchAdvice) -> None:
        if terms := advice.terms:
            self.say(" ".join(advice.sentences), "Update the assay", lambda: self._take(terms))
        else:
            self.say(" ".join(advice.sentences), "Dismiss")

    def _take(self, terms: Terms) -> None:
        self._document.expect(terms)
        self._files.assays.revise(self._document.run.assay.name, lambda assay: with_learnt(assay, terms))
