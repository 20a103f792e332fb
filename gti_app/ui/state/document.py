"""The open run, the request behind it, and the answers that follow from it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from gti_app._errors import InputError
from gti_app._limits import DEFAULT_TIME_LIMIT
from gti_app.bench.bases.changes import meeting, with_internal_control, within
from gti_app.bench.bases.guarantee import Guarantee
from gti_app.bench.bases.screening import Screening
from gti_app.bench.planning.arrangement import with_controls
from gti_app.bench.planning.cost import Glance
from gti_app.bench.planning.practice import simulated
from gti_app.bench.planning.proofs import check_guarantee
from gti_app.bench.planning.request import Request
from gti_app.bench.readings.panel import restated, with_target_changed
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.basis import Basis
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.plates import Layout
from gti_app.bench.run.run import Run
from gti_app.bench.run.targets import Target
from gti_app.bench.run.terms import Terms
from gti_app.files.runs.examples import FIRST_BOUNDS, FIRST_TERMS
from gti_app.model import Bounds, Pcr, Progress, Result
from gti_app.model.calls import BasisName
from gti_app.model.designs.construction import Impossible
from gti_app.ui.state._open_run import OpenRun
from gti_app.ui.state.tasks import Task

_BETWEEN_KEYS = 0.15  # seconds


class Document(OpenRun):
    """`calls` and `guaranteed` are None until they are known for the run as it now stands.

    `terms` and `bounds` are the user's latest, and outlast a visit to the other way of planning.
    """

    answered = Signal()  # the calls, or why there are none
    priced = Signal()
    guarantee_checked = Signal()

    def __init__(self, run: Run, parent: QObject) -> None:
        super().__init__(run, parent)
        self.designing, self.checking, self.decoder, self.reading = (Task(self) for _ in range(4))
        self._pricing = Task(self)
        self.terms, self.bounds = FIRST_TERMS, FIRST_BOUNDS
        self.request = Request.behind(run)
        self.request_problem = ""
        self.nearest_request: Request | None = None  # to one that is impossible
        self.foreseen: Glance | None = None  # known well before the design itself
        self.awaits_design = False
        self.awaits_new_pools = self._awaits_first_pools = False
        self.calls: Calls | None = None
        self.calls_problem = self._chosen_target = ""
        self.guaranteed: bool | None = None
        self.promise = ""
        self.switched.connect(self.reading.cancel)
        self._switch_to(self._real)

    @property
    def basis(self) -> Basis:
        """Of the request, which the run may still have to follow."""
        return self.request.assay.basis

    @property
    def tasks(self) -> list[Task]:
        return self.findChildren(Task)

    def edit(self, description: str, run: Run, *, typed: bool = False) -> None:
        old = self.run
        super().edit(description, run, typed=typed)
        is_set_up_anew = run.design is old.design and not run.assay.is_set_up_like(old.assay)
        if is_set_up_anew and run.basis.needs_new_pools(Request.behind(old), self.request):
            # Not at once: an export locks the pools right after it has noted its robot.
            QTimer.singleShot(0, self, self._plan_again)

    # One target of a panel, or the whole run

    @property
    def target(self) -> str:
        """The one that the grid shows and takes results for. Empty for all of them."""
        names = list(self.run.by_target)
        return names[0] if len(names) == 1 else self._chosen_target if self._chosen_target in names else ""

    @property
    def seen(self) -> Run:
        """The run as that target sees it."""
        return self.run.by_target.get(self.target, self.run)

    @property
    def seen_calls(self) -> Calls | None:
        return self.calls and self.calls.targets.get(self.target, self.calls)

    def choose_target(self, name: str) -> None:
        self._chosen_target = name
        self.changed.emit()

    def edit_seen(self, description: str, seen: Run) -> None:
        if seen != self.seen:
            self.edit(description, with_target_changed(self.run, self.target, seen) if self.target else seen)

    def enter_results(self, description: str, changes: Mapping[int, Result]) -> None:
        self.edit_seen(description, self.seen.with_results(changes))

    def use_targets(self, targets: Sequence[Target], separate_wells: tuple[str, ...]) -> None:
        assay = self.request.assay.with_targets(targets).with_separate_wells(separate_wells)
        request = replace(self.request, assay=assay)
        if self.keeps_pools:
            if separate_wells != self.run.assay.separate_wells:
                raise InputError("the pools are locked, so their wells cannot change; start a new batch")
            self.edit("change of targets", restated(self.run, targets))
        else:
            self.terms = request.assay.terms or self.terms
            self.redesign(request)

    # Planning and calling

    def read_within(self, bounds: Bounds) -> None:
        """Other bounds for the same pools."""
        self.edit("change of bounds", within(self.request, bounds).assay.basis.adopt(self.run, Progress()))

    def plan_by(self, name: BasisName) -> None:
        if name is not self.basis.name:
            bases = (
                Guarantee(self.bounds, self.terms if self.request.assay.name else None),
                Screening(self.terms),
            )
            self.ask_for(self.request.with_settings(basis=next(each for each in bases if each.name is name)))

    def expect(self, terms: Terms) -> None:
        """A screening follows them. A guarantee only shows how often they would break it."""
        self.terms, request = terms, self.request.with_settings(basis=self.basis.with_terms(terms))
        if self.basis.needs_new_pools(self.request, request):
            self.ask_for(request)
        else:
            self.refuse(self.request_problem if self.awaits_design else "")

    def take_kind(self, is_signal: bool, pcr: Pcr | None) -> None:
        """A signal's second channel is taken for a counter-screen, which never lets a doubtful hit stand."""
        terms, assay = self.terms.with_pcr(pcr), self.request.assay
        if is_signal == assay.is_signal:
            self.expect(terms)
            return
        self.terms, basis = terms, self.basis.with_terms(terms) if assay.terms else self.basis
        self.ask_for(self.request.with_settings(basis=basis, is_signal=is_signal, counter_screen=is_signal))

    def ask_for(self, request: Request) -> None:
        """The design follows the request, unless it is kept: then only the reading does."""
        assay = request.assay
        if self.awaits_new_pools or (
            not self.keeps_pools and assay.basis.needs_new_pools(self.request, request)
        ):
            self.redesign(request)
            return
        try:
            run = with_internal_control(self.run, assay.internal_control).with_settings(
                find=assay.find,
                neighbours=assay.neighbours,
                is_signal=assay.is_signal,
                counter_screen=assay.counter_screen,
            )
            run = with_controls(run)
        except InputError as error:
            self.refuse(f"The control stays as it is: {error}. Change that well first.")
            return
        adopt, take = partial(assay.basis.adopt, run), partial(self.edit, "change of parameters")
        if assay.basis.adopts_at_once:
            take(adopt(Progress()))
        else:
            self._await(request)
            self.designing.start(adopt, take, self.refuse)

    def redesign(self, request: Request) -> None:
        def foresee(progress: Progress) -> Glance | Impossible | None:
            try:
                return request.assay.basis.foresee(request, progress)
            except Impossible as refusal:
                return refusal

        self.awaits_new_pools = True
        self._await(request)
        self.designing.start(foresee, self._take_price, self.refuse)

    def use_assay(self, assay: Assay, samples: Layout | None = None) -> None:
        """New pools, for the same samples unless others are given."""
        self.terms = assay.terms or self.terms
        self.redesign(replace(self.request, assay=assay, samples=samples or self.request.samples))

    def begin_with(self, assay: Assay, samples: Layout | None = None) -> None:
        """For a ready-made run, which stands in until the assay's own is planned. That is no edit."""
        self._awaits_first_pools = True
        self.use_assay(assay, samples)

    def refuse(self, problem: str) -> None:
        self.request_problem = problem
        self.changed.emit()

    def drop_request(self) -> None:
        """Goes back to the design that is in place."""
        self._show(self.run, previous=None)

    def call(self, time_limit: float = DEFAULT_TIME_LIMIT, delay: float = 0) -> None:
        self._drop_calls()
        if self.run.has_results:
            work = partial(self.run.call, time_limit=time_limit)
            self.decoder.start(work, self._take_calls, self._fail_calls, delay)
        self.answered.emit()

    def stop_calling(self) -> None:
        self.decoder.cancel()
        self._fail_calls("Decoding was cancelled.")

    def shut_down(self) -> None:
        for task in self.tasks:
            task.shut_down()

    def _follow(self, previous: Run | None) -> None:
        run, was_waiting = self.run, self.awaits_design
        self.designing.cancel()
        self._take_request(Request.behind(run))
        self.awaits_design = self.awaits_new_pools = self._awaits_first_pools = False
        if run.assay.terms and not (previous and previous.assay.terms == run.assay.terms):
            self.terms = run.assay.terms
        self._pricing.cancel()
        if not run.basis.is_priced(run):
            self._pricing.start(partial(run.basis.adopt, run), self._take_priced, self.refuse)
        if not previous or _promise(previous) != _promise(run):
            self.guaranteed, self.promise = None, run.basis.while_checking
            self.checking.start(partial(check_guarantee, run), self._take_guarantee, self.refuse)
        if previous and not was_waiting and run.is_called_like(previous):
            self.changed.emit()
        else:
            is_overtaken = self.decoder.busy  # so the next key will probably overtake these calls too
            self._drop_calls()
            self.changed.emit()
            self.call(delay=_BETWEEN_KEYS if is_overtaken else 0)

    def _take_request(self, request: Request) -> None:
        self.request, self.request_problem = request, ""
        self.nearest_request = self.foreseen = None
        if bounds := request.assay.bounds:
            self.bounds = bounds
        else:
            self.terms = request.assay.terms or self.terms

    def _await(self, request: Request) -> None:
        self._take_request(request)
        self.awaits_design = True
        self._pricing.cancel()
        self._drop_calls()
        self.changed.emit()
        self.answered.emit()

    def _plan_again(self) -> None:
        if not (self.keeps_pools or self.awaits_design or self.run.has_bench_work):
            self.redesign(self.request)

    def _take_price(self, price: Glance | Impossible | None) -> None:
        if isinstance(price, Impossible):
            self.nearest_request = next(filter(None, (meeting(self.request, n) for n in price.nearest)), None)
            self.refuse(self.request.explained(price))
            return
        self.foreseen = price
        self.priced.emit()
        self.designing.start(partial(self.request.planned, like=self.run), self._take_design, self.refuse)

    def _take_design(self, run: Run) -> None:
        planted = self.run.planted
        if self._awaits_first_pools:
            self._show(run, previous=self.run)
        else:
            self.edit("new design", run if planted is None else simulated(run, planted))

    def _take_priced(self, run: Run) -> None:
        """It completes the edit before it, so it is no step of its own."""
        self._show(run, previous=self.run)

    def _take_guarantee(self, checked: tuple[bool, str]) -> None:
        self.guaranteed, self.promise = checked
        self.guarantee_checked.emit()

    def _drop_calls(self) -> None:
        self.decoder.cancel()
        self.calls, self.calls_problem = None, ""

    def _take_calls(self, calls: Calls) -> None:
        self.calls = calls
        self.answered.emit()

    def _fail_calls(self, problem: str) -> None:
        self.calls_problem = problem
        self.answered.emit()


def _promise(run: Run) -> tuple[object, ...]:
    return id(run.first.design), run.assay.bounds, run.assay.find, run.internal_control
