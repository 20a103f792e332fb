"""The safety rules, checked after every step of random work by code that shares nothing with the calls."""

import os
import random
from dataclasses import replace
from functools import cache
from math import log2
from typing import NamedTuple

import pytest

from gti_app._errors import InputError
from gti_app.bench.answers import decisions
from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.retest import retest_of, with_follow_up, with_next_round, with_repeat
from gti_app.bench.bases.guarantee import Guarantee
from gti_app.bench.bases.screening import Screening
from gti_app.bench.run.bench_work import Portion
from gti_app.bench.run.cutoff import Cutoff, Mark, Side
from gti_app.bench.run.readout import Readout, Series
from gti_app.bench.run.terms import Terms
from gti_app.model import Bounds, Pcr, Rates, Result, Status
from gti_app.model.screening.settings import Method
from tests.runs import requested

CUTOFF, CLEARED = 38, ("negative", "not_positive")
RATES = Rates(0.04, 0.02, 0.01)
BASES = {
    "yes-no": Screening(Terms(rates=RATES)),
    "pcr": Screening(Terms(rates=RATES, pcr=Pcr(), max_missed=0.15, rounds=3)),
    "dorfman": Screening(Terms(rates=RATES, method=Method.DORFMAN, max_missed=0.2)),
    "bounds": Guarantee(Bounds(2, 1, 1)),
}


@cache
def blank(basis):
    return requested(
        40, BASES[basis], internal_control=True, positive_controls=("H11",), no_template_controls=("H12",)
    )


class Well(NamedTuple):
    turn: int
    members: set
    has_signal: bool
    is_negative: bool
    is_void: bool
    awaits_controls: bool


def wells_of(run):
    """Straight from the stages' fields. A plate that was repeated gives way to its repeat."""
    turns, repeated = [], {stage.repeats[0] for stage in run.stages if stage.repeats}
    for stage in run.stages:
        turns.append(turns[stage.repeats[0]] if stage.repeats else stage.number)
        read = {control.kind: control.result for control in stage.controls}
        is_void = (read["positive"] in ("-", "x") or read["no-template"] == "+") and not stage.acceptance
        awaits = "" in read.values() and any(stage.results) and not stage.acceptance
        for pool, (place, result) in enumerate(zip(stage.pools.places, stage.results, strict=True)):
            is_measured = stage.readout and place not in stage.readout.overridden
            has_ct = is_measured and isinstance(stage.readout.channels[0].readings.get(place), float)
            has_signal = result == "+" or bool(has_ct)
            if not (stage.number in repeated and (is_void or not (result or has_signal))):
                members = set(stage.design.samples_in(pool).tolist())
                yield Well(turns[-1], members, has_signal, result == "-" and not has_signal, is_void, awaits)


def check(run, answer, is_proved):
    wells, results = list(wells_of(run)), answer.results
    cleared = {
        s for s, call in enumerate(answer.calls.by_sample) if call in CLEARED or results[s] == "not detected"
    }

    def retested(sample, well):
        return any(
            later.turn > well.turn
            and later.is_negative
            and not later.is_void
            and sample in later.members
            and len(later.members) < max(len(well.members), 2)
            for later in wells
        )

    for well in wells:
        owing = {sample for sample in well.members & cleared if not retested(sample, well)}
        if well.is_void:
            assert is_proved or not owing, "a failed plate cleared someone"
        elif well.has_signal and len(well.members) == 1 and (well.turn or not is_proved):
            assert not owing, "its own well had signal"
        elif well.has_signal and not is_proved:
            assert not owing or well.members - cleared - set(run.withdrawn), "signal was explained away"
        if well.awaits_controls:
            assert all(results[sample] in ("pending", "invalid", "not tested") for sample in well.members)
    for sample in range(len(run.samples)):
        if not any(sample in well.members and not well.is_void for well in wells) or sample in run.withdrawn:
            assert sample not in cleared and results[sample] != "detected"
    assert all(
        results[sample] == "not tested" and sample not in answer.calls.retest for sample in run.withdrawn
    )
    return cleared


class Lab:
    """Each step gives the run after it. Those that begin with `lose` only take evidence away."""

    def __init__(self, rng):
        self.rng = rng
        self.positives = {sample: rng.uniform(20, 37) for sample in rng.sample(range(40), rng.randrange(4))}
        self.inhibitors = set(rng.sample(range(40), rng.randrange(2)))

    def read(self, run):
        stage, rng = next((s for s in run.stages if not s.has_results), self.rng.choice(run.stages)), self.rng
        target, control = {}, {}
        for pool, place in enumerate(stage.pools.places):
            members = stage.design.samples_in(pool).tolist()
            cts = [
                self.positives[s] + log2(len(members)) + rng.random() for s in members if s in self.positives
            ]
            is_inhibited = bool(self.inhibitors.intersection(members)) and pool not in stage.dilutions
            ct = (
                rng.uniform(24, 41)
                if rng.random() < 0.04
                else None
                if is_inhibited
                else min(cts, default=None)
            )
            target[place], control[place] = (
                ct or Mark.NO_SIGNAL,
                Mark.NO_SIGNAL if is_inhibited else 28 + rng.random(),
            )
        for each in stage.controls:
            target[each.place], control[each.place] = (
                27.5 if each.kind == "positive" else Mark.NO_SIGNAL,
                28.5,
            )
        readout = Readout(
            source="cycler",
            channels=(Series("N1", True, target), Series("IC", True, control)),
            target=Cutoff("N1", Side.BELOW, CUTOFF),
            control=Cutoff("IC", Side.BELOW, 33),
        )
        read = stage.without_results().with_readout(readout)
        return run.with_stage(read if rng.random() < 0.7 else replace(read, readout=None))

    def go_on(self, run):
        return with_repeat(run) if run.invalid_stages else with_next_round(run, run.call())

    def correct(self, run):
        return run.with_wells({self.rng.choice(list(run.well_results)): self.rng.choice(list(Result))})

    def slip(self, run):
        stage = self.rng.choice(run.stages)
        return run.with_stage(
            stage.with_slips_toggled({Portion(self.rng.randrange(40), self.rng.randrange(len(stage.pools)))})
        )

    def move_cutoff(self, run):
        role = self.rng.choice(["target", "control"])
        return self._judged(
            run, role, lambda cutoff: replace(cutoff, value=cutoff.value + self.rng.uniform(-6, 3))
        )

    def withdraw(self, run):
        return decisions.withdrawn(
            run, [self.rng.choice([*self.positives, self.rng.randrange(40)])], "tube empty"
        )

    def accept(self, run):
        return decisions.accepted(run, "the control was left out")

    def retest(self, run):
        return with_follow_up(run, retest_of(run, self.rng.sample(range(40), 2), self.rng.choice([None, 10])))

    def lose_to_grey(self, run):
        return self._judged(
            run, "target", lambda cutoff: replace(cutoff, grey_zone=cutoff.grey_zone + self.rng.uniform(0, 9))
        )

    def lose_a_signal(self, run):
        lit = run.pools_reading(Result.POSITIVE)
        return run.with_results({self.rng.choice(lit): Result.UNREAD}) if lit else run

    def lose_a_control(self, run):
        if any(stage.repeats for stage in run.stages):  # a repeat rightly stands in for a plate that fails
            return run
        control = self.rng.choice(run.controls)
        return run.with_wells(
            {control.place: Result.NEGATIVE if control.kind == "positive" else Result.POSITIVE}
        )

    def _judged(self, run, role, change):
        stage = self.rng.choice(run.stages)
        if not stage.readout:
            return run
        return run.with_stage(
            stage.with_readout(replace(stage.readout, **{role: change(getattr(stage.readout, role))}))
        )


STEPS = [*["read", "go_on"] * 4, "undo", *(name for name in vars(Lab) if not name.startswith("_"))]


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("seed", range(int(os.environ.get("GTI_SAFETY_SEEDS", 8))))
def test_no_sequence_of_work_breaks_a_rule(basis, seed):
    lab, is_proved = Lab(random.Random(seed)), basis == "bounds"
    history, before = [lab.read(blank(basis))], None
    for step in ["undo", *lab.rng.choices(STEPS, k=24)]:
        try:
            history = (
                history[: max(1, len(history) - 1)]
                if step == "undo"
                else [*history, getattr(lab, step)(history[-1])]
            )
        except InputError:
            continue
        answer = Answer(history[-1], history[-1].call())
        cleared = check(history[-1], answer, is_proved)
        # Within bounds, a typed result that is struck out leaves nothing behind that says it was there.
        had_no_calls = is_proved and step == "lose_a_signal" and before and before[1] is Status.NO_EXPLANATION
        if step.startswith("lose") and not had_no_calls:
            assert cleared <= before[0], f"{step} cleared someone"
        before = cleared, answer.calls.status
