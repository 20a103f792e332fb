"""The lab's own say: accepting or repeating a plate, and retesting or withdrawing the picked samples."""

from collections.abc import Callable
from functools import partial

from gti_app._errors import InputError
from gti_app.bench.answers import decisions
from gti_app.bench.answers.retest import retest_of, with_follow_up, with_repeat
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised, name_samples
from gti_app.ui.files.commands import FileCommands
from gti_app.ui.state.document import Document
from gti_app.ui.state.selection import Picked
from gti_app.ui.widgets.parts import Notice

_NEAT = "Neat"
_DILUTIONS = {_NEAT: None, "Diluted 1:10": 10, "Diluted 1:100": 100}


class Decisions:
    def __init__(
        self, document: Document, files: FileCommands, notice: Notice, show_pipette: Callable[[], object]
    ) -> None:
        self._document, self._files, self._notice, self._show_pipette = document, files, notice, show_pipette

    def accept_plate(self) -> None:
        if reason := self._files.questions.name(
            "Why can this plate be used? The report's first page will say so.", ""
        ):
            self._edit("acceptance of a plate", partial(decisions.accepted, reason=reason))

    def repeat_plate(self) -> None:
        if self._edit("repeat of a plate", with_repeat):
            self._show_pipette()

    def retest(self) -> None:
        run, picked = self._document.run, self._document.selection.picked
        members = picked.linked(Picked.SAMPLE, run.design).difference(run.withdrawn)
        if not (samples := sorted(picked.of(Picked.SAMPLE) | members)):
            self._notice.say("Pick the samples to retest, or their pool, first.", "Dismiss")
            return
        how = self._files.questions.choose(
            f"Retest {name_samples(run, samples)} on a further plate?", *_DILUTIONS
        )
        if how and self._edit(
            "retest", lambda run: with_follow_up(run, retest_of(run, samples, _DILUTIONS[how]))
        ):
            self._show_pipette()

    def withdraw(self) -> None:
        """Or takes them back in, if they all are withdrawn."""
        run, samples = self._document.run, self._document.selection.picked.of(Picked.SAMPLE)
        if not samples:
            self._notice.say("Pick the samples to withdraw first.", "Dismiss")
        elif samples <= run.withdrawn.keys():
            self._edit("return of a sample", partial(decisions.reinstated, samples=samples))
        elif reason := self._files.questions.name(
            f"Why withdraw {name_samples(run, sorted(samples), 4)}?", ""
        ):
            self._edit("withdrawal", partial(decisions.withdrawn, samples=samples, reason=reason))

    def _edit(self, description: str, change: Callable[[Run], Run]) -> bool:
        try:
            self._document.edit(description, change(self._document.run))
        except InputError as error:
            self._notice.say(f"{capitalised(str(error))}.", "Dismiss")
            return False
        return True
