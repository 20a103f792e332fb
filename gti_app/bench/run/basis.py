"""What calls rest on. `bench/bases` has the two that there are: a guarantee and a screening."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from random import Random
from typing import TYPE_CHECKING, ClassVar, Self

from gti_app.bench.run.calls import Calls, KeptCalls
from gti_app.bench.run.stage import Stage
from gti_app.bench.run.terms import Terms
from gti_app.model import Bounds, Call, Progress, Rates
from gti_app.model.calls import BasisName

if TYPE_CHECKING:
    from gti_app.bench.answers.retest import Retest
    from gti_app.bench.planning.cost import Glance, Option
    from gti_app.bench.planning.request import Request
    from gti_app.bench.run.assay import Assay
    from gti_app.bench.run.run import Run


class Basis(ABC):
    """All that differs between the two. Other code asks the run's basis to act, and not which one it is."""

    name: ClassVar[BasisName]
    product: ClassVar[str]  # what its planning is said to give
    while_planning: ClassVar[str]
    mark: ClassVar[str]  # after a headline or a call
    suspect_label: ClassVar[str]
    suspect: ClassVar[tuple[str, str]]  # what one suspect well does, and several
    of_a_suspect_well: ClassVar[str]
    about_options: ClassVar[str]
    about_neighbours: ClassVar[str]
    while_checking: ClassVar[str] = ""  # stands for its promise, after an edit of the pools
    lookalike_label: ClassVar[str] = ""  # of samples for which an edit has broken that promise
    unused_calls: ClassVar[tuple[Call, ...]] = ()
    option_axes: ClassVar[tuple[str, str]]  # of the plot: across, and up
    option_columns: ClassVar[tuple[str, ...]]
    adopts_at_once: ClassVar[bool]  # else `adopt` belongs in a worker

    @property
    @abstractmethod
    def stated(self) -> tuple[Bounds | None, Terms | None]:
        """The bounds and the terms, as far as it has them."""

    @property
    def rounds(self) -> int:
        """That it counts on."""
        return 1

    @abstractmethod
    def with_terms(self, terms: Terms) -> Self: ...

    # Planning

    @abstractmethod
    def plan(self, request: Request, progress: Progress) -> Run: ...

    @abstractmethod
    def adopt(self, run: Run, progress: Progress) -> Run:
        """The same pools, wherever they came from, to be called on this basis."""

    def is_priced(self, run: Run) -> bool:
        """False from an edit of its pools until `adopt` has worked out what to expect of them."""
        return True

    @property
    def wells_alone(self) -> int:
        """For a sample that is tested on its own."""
        return 1

    @abstractmethod
    def pool_limit(self, run: Run) -> int | None:
        """The most samples that the user allows in a pool."""

    @abstractmethod
    def needs_new_pools(self, old: Request, new: Request) -> bool: ...

    @abstractmethod
    def options(self, request: Request, progress: Progress) -> Iterator[list[Option]]:
        """Other ways to test the same samples, in batches, the quick ones first."""

    @abstractmethod
    def mark_of(self, run: Run) -> tuple[float, float] | None:
        """Its own place among the options' marks."""

    def foresee(self, request: Request, progress: Progress) -> Glance | None:
        """What the pools will cost, if that is known well before they are."""
        return None

    @abstractmethod
    def glance(self, run: Run, rates: Rates, progress: Progress) -> Glance:
        """What the pools cost and promise, where these `rates` are expected."""

    # Calling

    @abstractmethod
    def call(self, run: Run, progress: Progress, time_limit: float) -> Calls: ...

    def call_targets(self, run: Run, progress: Progress, time_limit: float) -> dict[str, Calls]:
        """Of a panel. They share the time."""
        share = time_limit / len(run.by_target)
        return {name: own.basis.call(own, progress, share) for name, own in run.by_target.items()}

    def ignores_neighbours(self, assay: Assay) -> bool:
        return False

    def calls_to_keep(self, run: Run, may_call: bool) -> KeptCalls | None:
        """Those that a later release could not be trusted to make again."""
        return None

    def with_kept(self, run: Run, kept: KeptCalls) -> Run:
        return run

    @abstractmethod
    def retest(self, run: Run, calls: Calls) -> Retest:
        """The next stage."""

    def pooled(self, run: Run, calls: Calls, retest: Retest, progress: Progress) -> Retest | None:
        """The same retest in fewer wells, if there is one."""
        return None

    # Simulating

    @abstractmethod
    def draw_counts(self, run: Run, rng: Random) -> Bounds:
        """The positives, inhibitors and wrong wells of a plate to practise on."""

    # Wording

    @abstractmethod
    def title(self, run: Run, stage: Stage) -> str: ...

    @abstractmethod
    def next_title(self, run: Run, is_round: bool) -> str: ...

    @property
    @abstractmethod
    def assumption(self) -> str: ...

    @abstractmethod
    def describe(self) -> str:
        """How far its calls can be trusted."""

    def describe_misses(self, run: Run) -> str:
        return ""

    def describe_round(self, run: Run, calls: Calls | None) -> str:
        return ""

    @abstractmethod
    def describe_slips(self, run: Run, progress: Progress) -> tuple[str, bool]:
        """What they do to its promise, and whether that still holds."""

    @abstractmethod
    def cautions(self, run: Run, calls: Calls) -> Iterator[str]: ...

    @abstractmethod
    def method_rows(self, run: Run, calls: Calls | None, progress: Progress) -> Iterator[tuple[str, str]]:
        """For the report."""
