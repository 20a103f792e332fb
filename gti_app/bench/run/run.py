"""A run: one batch of samples, tested by an assay in one stage or several."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import chain
from typing import Any, NamedTuple, Self

from gti_app._errors import InputError
from gti_app._limits import DEFAULT_TIME_LIMIT, MAX_NAME_LENGTH, refuse_past
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.basis import Basis
from gti_app.bench.run.bench_work import Control, Portion
from gti_app.bench.run.calls import Calls, KeptCalls
from gti_app.bench.run.panel_calls import for_all_targets
from gti_app.bench.run.paperwork import Change, Paperwork
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.run.plates import Layout, Place, numbers
from gti_app.bench.run.pool_rules import PoolRule
from gti_app.bench.run.readout import Cutoffs
from gti_app.bench.run.safety import CountedWells, enforced
from gti_app.bench.run.stage import Stage
from gti_app.bench.run.terms import RunPlan
from gti_app.model import Design, Progress, Result
from gti_app.model.assembly import side_by_side


class Planted(NamedTuple):
    """The truth behind a simulated run."""

    positives: frozenset[int] = frozenset()
    inhibitors: frozenset[int] = frozenset()

    def dealt(self, nth: int, targets: int) -> "Planted":
        """What one target of a panel sees. A positive's number decides which target it has."""
        return Planted(frozenset(each for each in self.positives if each % targets == nth), self.inhibitors)


@dataclass(frozen=True, kw_only=True)
class Run:
    """`design`, `pools`, `results` and the like join the stages, counting pools and plates through them."""

    assay: Assay  # its own copy, which follows every change to the run's settings
    samples: Layout
    stages: tuple[Stage, ...]
    plan: RunPlan
    planted: Planted | None = None
    subject: str = ""  # the donor or condition that a library's pools are tested on
    pool_rules: tuple[PoolRule, ...] = ()
    withdrawn: Mapping[int, str] = field(default_factory=dict, hash=False)  # samples, each with the reason
    paperwork: Paperwork = field(default_factory=Paperwork)
    kept_calls: KeptCalls | None = field(default=None, compare=False)
    record: tuple[Change, ...] = field(default=(), compare=False)  # how it came to be as it is

    def __post_init__(self) -> None:
        if self.subject and not (self.subject.strip() and self.subject.isprintable()):
            raise InputError("a subject needs a name, on one line")
        refuse_past(MAX_NAME_LENGTH, len(self.subject), "characters for a subject's name")

    @property
    def basis(self) -> Basis:
        return self.assay.basis

    @property
    def internal_control(self) -> bool:
        return self.assay.internal_control

    @property
    def pipetting(self) -> PipettingSetup:
        return self.assay.pipetting

    @property
    def first(self) -> Stage:
        return self.stages[0]

    @property
    def latest(self) -> Stage:
        return self.stages[-1]

    @property
    def has_follow_ups(self) -> bool:
        return len(self.stages) > 1

    @property
    def shares_pools(self) -> bool:
        """With the runs of other subjects."""
        return bool(self.subject) or self.plan.is_library

    @property
    def has_results(self) -> bool:
        return any(stage.has_results for stage in self.stages)

    @property
    def has_bench_work(self) -> bool:
        return bool(self.has_follow_ups or self.first.pipetted or self.first.slips)

    @property
    def target_name(self) -> str:
        """As the latest readings call it, or else the assay."""
        if self.assay.targets:
            return ", ".join(target.name for target in self.assay.targets)
        cutoffs = [self.assay.cutoffs, *(stage.readout for stage in self.stages)]
        return next((each.target.channel for each in reversed(cutoffs) if each), "")

    def call(self, progress: Progress | None = None, time_limit: float = DEFAULT_TIME_LIMIT) -> Calls:
        progress = progress or Progress()
        if not self.assay.targets:
            return enforced(self.basis.call(self, progress, time_limit), self.counted, self.withdrawn)
        calls = self.basis.call_targets(self, progress, time_limit)
        return for_all_targets(
            {name: enforced(calls[name], own.counted, self.withdrawn) for name, own in self.by_target.items()}
        )

    # One target of a panel

    @cached_property
    def by_target(self) -> dict[str, Self]:
        """The run as each target sees it: with no other. Empty unless it is a panel."""
        runs = {}
        for nth, target in enumerate(self.assay.targets):
            assay = self.assay.for_target(target)
            foreign = self.assay.reserved.keys() - assay.reserved.keys()
            wells = (control.place for stage in self.stages for control in stage.controls)
            own = {place for place in wells if place._replace(plate=0) not in foreign}
            stages = tuple(stage.for_target(target.name, own) for stage in self.stages)
            planted = self.planted and self.planted.dealt(nth, len(self.assay.targets))
            runs[target.name] = replace(self, assay=assay, stages=stages, planted=planted, kept_calls=None)
        return runs

    def with_targets(self, changed: Mapping[str, "Run"]) -> Self:
        """Takes the results, readings and cut-offs from changed runs of `by_target`."""
        runs: dict[str, Run] = {**self.by_target, **changed}
        stages = [
            stage.with_targets({name: own.stages[stage.number] for name, own in runs.items()}).with_notes(
                note for own in changed.values() for note in own.stages[stage.number].notes
            )
            for stage in self.stages
        ]
        has_control = next((s.internal_control for s in stages if s.has_results), self.internal_control)
        for stage in stages:
            if stage.has_results and stage.internal_control != has_control:
                raise InputError("all of a run's plates must be read with an internal control, or none")
        targets = (
            target.read_by(now)
            if (now := runs[target.name].assay.cutoffs) and now != target.cutoffs_among(self.assay.cutoffs)
            else target
            for target in self.assay.targets
        )
        run = replace(self, stages=tuple(replace(stage, internal_control=has_control) for stage in stages))
        return run.with_settings(targets=tuple(targets), internal_control=has_control)

    # One stage

    def stage(self, number: int | None) -> Stage:
        """None is the latest."""
        if number is not None and not 0 <= number < len(self.stages):
            raise InputError(f"there is no follow-up {number}; the run has {self.latest.number}")
        return self.latest if number is None else self.stages[number]

    def locate(self, place: Place) -> tuple[Stage, Place]:
        """The stage that holds one of the run's wells, and that well as the stage counts it."""
        stage = next(stage for stage in self.stages if place.plate in self.plates_of(stage))
        return stage, place.shifted(-self.plates_of(stage).start)

    def pools_of(self, stage: Stage) -> range:
        start = sum(len(earlier.pools) for earlier in self.stages[: stage.number])
        return range(start, start + len(stage.pools))

    def plates_of(self, stage: Stage) -> range:
        start = sum(len(earlier.pools.plates) for earlier in self.stages[: stage.number])
        return range(start, start + len(stage.pools.plates))

    def round_of(self, stage: Stage) -> int | None:
        """Counted from 1. A repeat is of the round that it does again."""
        if stage.repeats:
            return self.round_of(self.stages[stage.repeats[0]])
        return sum(each.is_round for each in self.stages[: stage.number + 1]) if stage.is_round else None

    def title_of(self, stage: Stage) -> str:
        if not stage.repeats:
            return self.basis.title(self, stage)
        original = self.stages[stage.repeats[0]]
        while original.repeats:
            original = self.stages[original.repeats[0]]
        nth = sum(bool(each.repeats) for each in self.stages[original.number : stage.number + 1])
        return f"repeat of {self.name_of(original)}" + (f", try {nth + 1}" if nth > 1 else "")

    def name_of(self, stage: Stage) -> str:
        """Its title, as it reads within a sentence."""
        title = self.title_of(stage)
        return title if title[-1].isdigit() and not stage.repeats else f"the {title}"

    def plate_names(self, stage: Stage) -> list[str]:
        """To write on the plates."""
        plates = stage.pools.plates
        if not stage.number:
            return [f"Pools {plate}" for plate in plates]
        name = self.title_of(stage).capitalize()
        return [name] if len(plates) == 1 else [f"{name}-{plate}" for plate in plates]

    def cutoffs_for(self, stage: Stage) -> Cutoffs | None:
        """For new readings: those that were stated for its last ones, or else the assay's."""
        stated = self.assay.cutoffs
        return Cutoffs.of(stage.readout).confirmed(stated) if stage.readout else stated

    # All stages as one

    @cached_property
    def design(self) -> Design:
        return _joined_design(*(s.design for s in self.stages)) if self.has_follow_ups else self.first.design

    @cached_property
    def pools(self) -> Layout:
        return _joined_pools(tuple(s.pools for s in self.stages)) if self.has_follow_ups else self.first.pools

    @cached_property
    def results(self) -> tuple[Result, ...]:
        return tuple(chain.from_iterable(stage.results for stage in self.stages))

    @cached_property
    def controls(self) -> tuple[Control, ...]:
        return tuple(
            control._replace(place=control.place.shifted(self.plates_of(stage).start))
            for stage in self.stages
            for control in stage.controls
        )

    @cached_property
    def dilutions(self) -> dict[int, int]:
        return {
            self.pools_of(stage)[pool]: dilution
            for stage in self.stages
            for pool, dilution in stage.dilutions.items()
        }

    @cached_property
    def slips(self) -> frozenset[Portion]:
        return frozenset(
            Portion(liquid, self.pools_of(stage)[pool])
            for stage in self.stages
            for liquid, pool in stage.slips
        )

    @cached_property
    def faults(self) -> dict[Control, str]:
        return {
            control._replace(place=control.place.shifted(self.plates_of(stage).start)): fault
            for stage in self.stages
            for control, fault in stage.faults.items()
        }

    @cached_property
    def counted(self) -> CountedWells:
        return CountedWells.of(self.stages, self.design)

    @property
    def invalid_stages(self) -> list[Stage]:
        """Those with a failed plate that is neither accepted nor repeated."""
        void = set(self.counted.void) if self.faults else set()
        return [stage for stage in self.stages if not void.isdisjoint(self.pools_of(stage))]

    @property
    def round_starts(self) -> tuple[int, ...]:
        return tuple(self.pools_of(stage).start for stage in self.stages if stage.is_round)

    @property
    def telling_results(self) -> tuple[Result, ...]:
        """For the paper's model. To it a diluted well is unread, like a failed plate and a study's pools.

        The first of a pool's replicates speaks for all.
        """
        on_trial = set((self.design.pool_sizes > 1).nonzero()[0] if self.plan.is_study else ())
        results = [Result.UNREAD] * len(self.results)
        for stage in self.stages:
            pools = self.pools_of(stage)
            for pool, each in stage.pool_readings.items():
                if not (each.is_void or each.dilution > 1 or pools[pool] in on_trial):
                    results[pools[pool]] = Result(each.result)
        return tuple(results)

    @property
    def well_results(self) -> dict[Place, Result]:
        """Of the pools, then of the controls."""
        of_controls = {control.place: control.result for control in self.controls}
        return dict(zip(self.pools.places, self.results, strict=True)) | of_controls

    def pools_reading(self, result: Result) -> list[int]:
        return [pool for pool, read in enumerate(self.results) if read is result]

    # Changes

    def with_settings(self, **changes: Any) -> Self:
        """Of its assay."""
        return replace(self, assay=replace(self.assay, **changes))

    def with_sample_plate(self, size: int | None) -> Self:
        """The same pools, drawn from sample plates of another format."""
        if size == self.assay.sample_plate:
            return self
        run = self.with_settings(sample_plate=size)
        samples = run.assay.laid_out(self.samples)
        if samples.places != self.samples.places and (self.has_bench_work or self.has_results):
            raise InputError("the samples cannot move to other plates once work on their pools has begun")
        return replace(run, samples=samples)

    def with_stage(self, stage: Stage) -> Self:
        """In place of the one of its number. The assay takes on how it was read, for the next plate."""
        old = self.stages[stage.number]
        if self.assay.targets and not stage.targets and (stage.has_results or stage.readout):
            raise InputError(self._which_target)
        # A negative well means something else with an internal control than without.
        if stage.internal_control != self.internal_control and any(
            other.has_results for other in self.stages if other is not old
        ):
            kind = "with" if self.internal_control else "without"
            raise InputError(f"the run's other plates were read {kind} an internal control, so all must be")
        run = self._with_stage(stage).with_internal_control(stage.internal_control)
        if stage.replicates != old.replicates:
            if self.has_follow_ups:
                raise InputError("the first plate cannot gain replicates once the run has a follow-up")
            unpriced = replace(run.plan, expected=None, warnings=())  # until the basis adopts the new wells
            run = replace(run, plan=unpriced).with_settings(replicates=stage.replicates)
        if stage.readout and (not old.readout or Cutoffs.of(stage.readout) != Cutoffs.of(old.readout)):
            return run.with_settings(cutoffs=Cutoffs.of(stage.readout).confirmed(run.assay.cutoffs))
        return run

    def with_internal_control(self, internal_control: bool) -> Self:
        """Refuses to drop it while a well reads x."""
        if internal_control == self.internal_control:
            return self
        for own in self.by_target.values():
            own.with_internal_control(internal_control)
        stages = tuple(replace(stage, internal_control=internal_control) for stage in self.stages)
        return replace(self, stages=stages).with_settings(internal_control=internal_control)

    def with_results(self, changes: Mapping[int, Result]) -> Self:
        return self.with_wells({self.pools.places[pool]: result for pool, result in changes.items()})

    def with_wells(self, changes: Mapping[Place, Result]) -> Self:
        if self.assay.targets:
            return self._with_wells_of_all_targets(changes)
        run = self
        for stage in self.stages:
            plates = self.plates_of(stage)
            if own := {at.shifted(-plates.start): new for at, new in changes.items() if at.plate in plates}:
                run = run._with_stage(stage.with_wells(own))
        return run

    def _with_wells_of_all_targets(self, changes: Mapping[Place, Result]) -> Self:
        """Only a positive control can be positive for all of them."""
        before, controls = self.well_results, {c.place for c in self.controls if c.kind.expected == "+"}
        if len(self.by_target) > 1 and any(new == "+" and at not in controls for at, new in changes.items()):
            raise InputError(self._which_target)
        changes = {at: new for at, new in changes.items() if not new or new is not before.get(at)}
        return self.with_targets({name: own.with_wells(changes) for name, own in self.by_target.items()})

    @property
    def _which_target(self) -> str:
        return f"say which target these results are of: {', '.join(self.by_target)}"

    def without_results(self) -> Self:
        return replace(self, stages=tuple(stage.without_results() for stage in self.stages))

    def _with_stage(self, stage: Stage) -> Self:
        return replace(self, stages=(*self.stages[: stage.number], stage, *self.stages[stage.number + 1 :]))

    # Beside another run

    def continues(self, earlier: "Run") -> bool:
        """Whether it plans every pool of the `earlier` run in the same well, slips and follow-ups aside."""
        if earlier.design is self.design:
            return earlier.pools.places == self.pools.places
        if not (earlier.has_bench_work or self.has_bench_work) or len(earlier.stages) > len(self.stages):
            return False
        return earlier.samples == self.samples and all(
            (old.pools.places, old.planned) == (new.pools.places, new.planned)
            for old, new in zip(earlier.stages, self.stages, strict=False)
        )

    def is_called_like(self, other: "Run") -> bool:
        """Whether it differs only in what no call rests on, such as a typed name or a ticked step."""

        def grounds(run: Run) -> list[object]:
            stages = [replace(stage, pipetted=frozenset()) for stage in run.stages]
            known = run.assay.targets, run.assay.risks, run.assay.neighbours, run.subject
            return [run.basis, known, run.samples, run.plan, run.planted, run.withdrawn, stages]

        return grounds(self) == grounds(other)


# Both are slow for a large run, and the same after every edit of its results.
_joined_design = lru_cache(maxsize=8)(side_by_side)


@lru_cache(maxsize=8)
def _joined_pools(layouts: tuple[Layout, ...]) -> Layout:
    first, *later = layouts
    places, plates = [], len(first.plates)
    for layout in later:
        places += [place.shifted(plates) for place in layout.places]
        plates += len(layout.plates)
    names = (f"{place.plate + 1}:{place.well}" for place in places)
    return Layout((*first.names, *names), (*first.places, *places), numbers(plates), first.shape, fixed=True)
