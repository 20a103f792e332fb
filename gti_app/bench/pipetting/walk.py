"""Where a person stands in a plan. The ticks themselves live in the run."""

from dataclasses import replace

from gti_app._errors import InputError
from gti_app.bench.pipetting.devices import device_of
from gti_app.bench.pipetting.steps import PipettingStep, steps_of
from gti_app.bench.pipetting.transfers import make_plan
from gti_app.bench.run.bench_work import Portion
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage


class Walk:
    """`step` is None when all are done, or after a scan that found nothing: then the walk `is_lost`.

    Were the last sample still shown after such a scan, the tube in hand would go into its wells.
    """

    def __init__(self, run: Run, stage: Stage) -> None:
        self.plan = make_plan(run, stage, device_of(run.pipetting))
        self.steps = steps_of(self.plan)
        self.is_lost = False
        self._done: frozenset[Portion] = stage.pipetted
        self._position = self._next_open(0)
        self._trail: list[int] = []  # the steps that were ticked, for going back

    @property
    def step(self) -> PipettingStep | None:
        return None if self.is_lost or self._position == len(self.steps) else self.steps[self._position]

    @property
    def done_count(self) -> int:
        return sum(step.key in self._done for step in self.steps)

    def is_done(self, step: PipettingStep) -> bool:
        return step.key in self._done

    def follow(self, run: Run) -> None:
        """Catches up with ticks that changed elsewhere, as by Undo."""
        if (done := run.stages[self.plan.stage.number].pipetted) != self._done:
            reopened, self._done = self._done - done, done
            first = next((at for at, step in enumerate(self.steps) if step.key in reopened), self._position)
            self._position, self.is_lost = self._next_open(first), False
            self._trail = [at for at in self._trail if self.is_done(self.steps[at])]

    def resume(self, old: "Walk") -> None:
        """Keeps the place when the plan was only made again, as after a slip."""
        if [step.key for step in old.steps] == [step.key for step in self.steps] and old._done == self._done:
            self._position, self._trail = old._position, old._trail

    def advance(self, run: Run) -> Run:
        if step := self.step:
            if not self.is_done(step):
                self._trail.append(self._position)
            run = self._ticked(run, step, True)
            self._position = self._next_open(self._position)
        return run

    def go_back(self, run: Run) -> Run:
        """To the step that was ticked last, which is open again."""
        if self.is_lost:
            self.is_lost = False
            return run
        earlier = self._trail or [at for at in range(self._position) if self.is_done(self.steps[at])]
        if earlier:
            self._position = earlier.pop()
            run = self._ticked(run, self.steps[self._position], False)
        return run

    def jump_to(self, name: str) -> None:
        """By its exact name, or in another letter case if that fits only one sample. Open steps first."""
        self.is_lost, name = True, name.strip()
        names = self.plan.run.samples.names
        hits = (
            [names.index(name)]
            if name in names
            else [at for at, own in enumerate(names) if own.casefold() == name.casefold()]
        )
        if len(hits) != 1:
            raise InputError(f"no sample is called {name[:60]!r}")
        own = [at for at, step in enumerate(self.steps) if hits[0] in step.liquids]
        if not own:
            raise InputError(
                f"sample {name[:60]!r} goes into no well of {self.plan.run.name_of(self.plan.stage)}"
            )
        self._position, self.is_lost = min(own, key=lambda at: self.is_done(self.steps[at])), False

    def _ticked(self, run: Run, step: PipettingStep, done: bool) -> Run:
        stage = run.stages[self.plan.stage.number]
        self._done = stage.pipetted | {step.key} if done else stage.pipetted - {step.key}
        return run.with_stage(replace(stage, pipetted=self._done))

    def _next_open(self, start: int) -> int:
        """Past the end it returns to those that were skipped."""
        count = len(self.steps)
        return next(
            (at for at in (*range(start, count), *range(start)) if not self.is_done(self.steps[at])), count
        )
