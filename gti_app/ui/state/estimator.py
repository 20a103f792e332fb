"""Estimated chances that follow the open run, computed in a worker while they are switched on."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal

from gti_app._errors import InputError
from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.chances import Chances, estimate_run, usual_rates
from gti_app.bench.run.calls import Calls
from gti_app.model import Progress
from gti_app.ui.state.document import Document
from gti_app.ui.state.tasks import Task

_LONGER = 4  # each request to sample longer halves the error


class Estimator(QObject):
    """`typed` holds the rates that the user set, by their names in `Rates`. The others follow the run."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.task = Task(document)
        self.is_on, self.use_strength = False, True
        self.typed: dict[str, float] = {}
        self.problem = ""
        self._effort = 1
        self._estimated: tuple[Calls, Chances] | None = None
        self._work: Callable[[Progress], Chances] | None = None
        document.answered.connect(self.restart)
        document.switched.connect(self._forget_rates)

    @property
    def chances(self) -> Chances | None:
        """None until they are known for the run and the rates as they now stand."""
        estimated = self._estimated
        return estimated[1] if estimated and estimated[0] is self._document.calls else None

    @property
    def answer(self) -> Answer | None:
        calls = self._document.calls
        return Answer(self._document.run, calls, self.chances) if calls else None

    def promised(self) -> Callable[[Progress], Chances | None]:
        """For another worker: the chances that are shown, or those that are about to be."""
        chances, is_due = self.chances, self.task.busy
        return self._work if self._work and is_due else lambda progress: chances

    @property
    def rates(self) -> dict[str, float]:
        """As they are shown, even if they are refused."""
        try:
            rates = usual_rates(self._document.run, **self.typed)
        except InputError:
            rates = usual_rates(self._document.run)
        return {name: rate for name, rate in vars(rates).items() if rate is not None} | self.typed

    def switch(self, on: bool) -> None:
        self.is_on = on
        self.restart()

    def set_rate(self, name: str, rate: float) -> None:
        self.typed[name] = rate
        self.restart()

    def set_use_strength(self, use: bool) -> None:
        self.use_strength = use
        self.restart()

    def restart(self) -> None:
        self._start(effort=1)

    def sample_longer(self) -> None:
        self._start(self._effort * _LONGER)

    def cancel(self) -> None:
        self.task.cancel()
        self._fail("The estimate was cancelled.")

    def _start(self, effort: int) -> None:
        self.task.cancel()
        self._estimated, self.problem, self._effort = None, "", effort
        run, calls = self._document.run, self._document.calls
        if self.is_on and calls and not calls.chances:
            try:
                rates = usual_rates(run, **self.typed)
            except InputError as error:
                self.problem = str(error)
            else:
                self._work = partial(estimate_run, run, rates, use_strength=self.use_strength, effort=effort)
                self.task.start(self._work, partial(self._take, calls), self._fail)
        self.changed.emit()

    def _forget_rates(self) -> None:
        self.typed = {}
        self.is_on |= self._document.run.assay.neighbours > 1  # only an estimate can use them within bounds
        self.restart()

    def _take(self, calls: Calls, chances: Chances) -> None:
        self._estimated = (calls, chances)
        self.changed.emit()

    def _fail(self, problem: str) -> None:
        self.problem = problem
        self.changed.emit()
