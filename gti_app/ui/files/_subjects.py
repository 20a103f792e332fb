"""Names the subject of a run, and starts the next one on the same pools."""

from collections.abc import Callable

from gti_app._errors import InputError
from gti_app.bench.planning.subjects import for_subject, named
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised
from gti_app.ui.files._asking import Asking


class Subjects(Asking):
    def name_subject(self, question: str = "Whose plate is this? Name the donor or condition") -> bool:
        document = self._document
        run = self._asking_a_name(question, document.run.subject, named)
        if run and run.subject != document.run.subject:
            document.edit("naming of the subject", run)
        return run is not None

    def next_subject(self) -> bool:
        """The open run is named and saved first, so that it keeps its row among the subjects."""
        document = self._document
        if not (document.run.subject or document.run.has_results):
            return self.name_subject()
        if not (document.run.subject or self.name_subject("First name the subject of the results so far")):
            return False
        run = self._asking_a_name("Name the next donor or condition", "", for_subject)
        if run and run.subject == document.run.subject:
            self._refuse(f"This run is of {run.subject} already. The next subject needs another name.")
            return False
        if not (run and self.may_leave_run()):
            return False
        document.open(run)
        return True

    def _asking_a_name(self, question: str, suggestion: str, use: Callable[[Run, str], Run]) -> Run | None:
        if not (name := self.questions.name(question, suggestion)):
            return None
        try:
            return use(self._document.run, name)
        except InputError as error:
            self._refuse(f"{capitalised(str(error))}.")
            return None
