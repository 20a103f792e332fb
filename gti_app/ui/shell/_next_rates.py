"""Offers the rates that a finished screening found for the next plan."""

from gti_app.bench.answers.standing import Step
from gti_app.bench.planning.learnt import offered_terms
from gti_app.bench.words import describe_rates
from gti_app.ui.files.commands import FileCommands
from gti_app.ui.shell._steps import Steps
from gti_app.ui.state.document import Document
from gti_app.ui.widgets.parts import Notice


class NextRates(Notice):
    def __init__(self, document: Document, files: FileCommands, steps: Steps) -> None:
        super().__init__(wide=True)
        self._document, self._files, self._steps = document, files, steps
        steps.currentChanged.connect(self._refresh)
        document.answered.connect(self._refresh)

    def _refresh(self) -> None:
        run, calls = self._document.run, self._document.calls
        terms = offered_terms(run, calls) if calls and self._steps.step is Step.REPORT else None
        self.say(
            f"This batch suggests {describe_rates(terms.rates)}." if terms else "",
            "Plan the next batch at these rates",
            lambda: self._files.next_batch(terms=terms),
            problem=False,
        )
