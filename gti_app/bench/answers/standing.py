"""Where a run stands, and what comes next."""

from dataclasses import dataclass
from enum import Enum, IntEnum, auto

from gti_app.bench.answers.retest import unsettled_inhibitors
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import capitalised
from gti_app.model import Call

_MOST_UNREAD = 0.1  # a few wells may have failed; more means that results are still being typed


class Step(IntEnum):
    PLAN = 0
    PIPETTE = 1
    READ = 2
    REPORT = 3


class Next(Enum):
    PIPETTE = auto()
    READ = auto()
    WAIT = auto()  # for the calls
    REPEAT = auto()  # a plate whose controls failed
    CONTROLS = auto()  # they are still to be read
    NEXT_ROUND = auto()
    RETEST = auto()  # of samples that are still open, where no round is planned
    DILUTED_RETEST = auto()
    REPORT = auto()
    NOTHING = auto()  # the results are still to come in


@dataclass(frozen=True)
class Standing:
    step: Step
    next: Next
    label: str  # of the button that offers it
    title: str  # such as `Round 1 of 2`

    @property
    def done(self) -> frozenset[Step]:
        done = {step for step in Step if step < self.step}
        is_read = self.step is Step.READ and self.next not in (Next.NOTHING, Next.REPEAT, Next.CONTROLS)
        return frozenset(done | {Step.READ} if is_read else done)


def standing(run: Run, calls: Calls | None, reached: Step = Step.PLAN) -> Standing:
    """`reached` is the step that the user went on to with the latest plate: no run sees a robot finish."""
    stage = run.latest
    if stage.has_results or (run.plan.is_library and not stage.number):
        step = Step.READ
    elif stage.number or run.has_bench_work or run.plan.is_imported:
        step = max(Step.PIPETTE, min(reached, Step.READ))
    else:
        step = min(reached, Step.READ)

    if run.invalid_stages:
        step, action = Step.READ, Next.REPEAT
    elif step < Step.READ:
        action = Next.PIPETTE if step is Step.PLAN else Next.READ
    elif not all(_is_read(own.latest) for own in run.by_target.values() or [run]):
        action = Next.NOTHING
    else:
        action = _after_reading(run, calls) if calls else Next.WAIT
    title = run.basis.describe_round(run, calls) or (capitalised(run.title_of(stage)) if stage.number else "")
    return Standing(Step.REPORT if action is Next.REPORT else step, action, _label(action, run), title)


def _is_read(stage: Stage) -> bool:
    results = stage.results
    return any(results) and bool(stage.readout or results.count("") <= _MOST_UNREAD * len(results))


def _after_reading(run: Run, calls: Calls) -> Next:
    if not calls.is_finished:
        return Next.NEXT_ROUND
    if any(calls[sample] is not Call.INHIBITOR for sample in (*calls.retest, *calls.held)):
        return Next.RETEST
    if unsettled_inhibitors(calls):
        return Next.DILUTED_RETEST
    return Next.CONTROLS if any(stage.provisional_plates for stage in run.stages) else Next.REPORT


def _label(action: Next, run: Run) -> str:
    latest = run.name_of(run.latest)
    return {
        Next.PIPETTE: f"Pipette {latest}",
        Next.READ: f"Read {latest}",
        Next.NOTHING: f"Import the results of {latest}",
        Next.WAIT: "Working out the calls…",
        Next.REPEAT: "Repeat the plate",
        Next.CONTROLS: "Enter the control wells",
        Next.NEXT_ROUND: f"Make round {len(run.round_starts) + 1}",
        Next.RETEST: "Retest the open samples",
        Next.DILUTED_RETEST: "Make the diluted retest",
        Next.REPORT: "Save the report",
    }[action]
