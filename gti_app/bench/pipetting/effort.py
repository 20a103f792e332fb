"""What pipetting costs: moves, tips, racks and time. It needs no volumes, so it is quick."""

from dataclasses import dataclass, replace
from math import ceil
from typing import Self

from gti_app.bench.pipetting.labware import is_rack, known
from gti_app.bench.pipetting.moves import can_have_whole_moves, visits_of
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import counted
from gti_app.model.pipetting import Head, Pipette, Tips

TIPS_A_RACK = 96


@dataclass(frozen=True)
class Effort:
    """A plan's expected figures need not be whole."""

    moves: float
    tips: float
    minutes: float

    @classmethod
    def of(cls, run: Run, stage: Stage) -> Self:
        """Of the samples and the spike. A top-up adds to it, which only a transfer plan knows."""
        design, setup, heads = stage.planned, run.pipetting, heads_of(run.pipetting)
        weights, spiked = design.pools_per_sample, len(design.spiked)
        if not (heads and can_have_whole_moves(run, stage)):
            return cls.one_by_one(int((weights > 0).sum()) + bool(spiked), int(weights.sum()) + spiked, setup)
        visits = [(visit.head, len(visit.moves)) for visit in visits_of(run, stage, heads)]
        visits += [(Head.ONE, spiked)] if spiked else []
        draws = [(head, 1 if setup.tips is Tips.EACH_SAMPLE else moves) for head, moves in visits]
        moves, tips = sum(moves for _, moves in visits), sum(head * count for head, count in draws)
        return cls.counted(moves, sum(count for _, count in draws), tips, setup)

    @classmethod
    def one_by_one(cls, samples: int, transfers: int, setup: PipettingSetup) -> Self:
        """Of a design that has no whole moves, such as a quoted one."""
        draws = samples if setup.tips is Tips.EACH_SAMPLE else transfers
        return cls.counted(transfers, draws, draws, setup)

    @classmethod
    def counted(cls, moves: int, draws: int, tips: int, setup: PipettingSetup) -> Self:
        if setup.robot.traits.is_acoustic:
            return cls(moves, 0, moves * setup.timings.shot / 60)
        draws = ceil(draws / setup.robot.traits.tips_at_once)  # filled together, but seldom emptied so
        return cls(moves, tips, setup.timings.minutes(moves, draws))

    @property
    def racks(self) -> int:
        return ceil(round(self.tips) / TIPS_A_RACK)

    @property
    def time(self) -> str:
        return describe_minutes(self.minutes)

    @property
    def in_short(self) -> str:
        """`768 tips, 34 min`"""
        return f"{counted(round(self.tips), 'tip') if self.tips else 'no tips'}, {self.time}"

    @property
    def sentence(self) -> str:
        """`96 moves, 768 tips (8 racks), about 34 min`"""
        tips = (
            f"{counted(round(self.tips), 'tip')} ({counted(self.racks, 'rack')})" if self.tips else "no tips"
        )
        return f"{counted(round(self.moves), 'move')}, {tips}, about {self.time}"

    @property
    def figures(self) -> dict[str, float]:
        """For a command's JSON."""
        return {
            "moves": self.moves,
            "tips": self.tips,
            "racks": self.racks,
            "minutes": round(self.minutes, 1),
        }


def heads_of(setup: PipettingSetup) -> tuple[Head, ...]:
    return tuple(head for head in setup.pipette.heads if head in setup.robot.traits.channels)


def describe_minutes(minutes: float) -> str:
    """No finer than the timings deserve."""
    if round(minutes) < 60:
        return f"{max(1, round(minutes))} min"
    if minutes >= 600:
        return f"{round(minutes / 60):,} h"
    hours, rest = divmod(5 * round(minutes / 5), 60)
    return f"{hours} h" + (f" {rest} min" if rest else "")


def describe_timings(setup: PipettingSetup) -> str:
    timings = setup.timings
    if setup.robot.traits.is_acoustic:
        return f"The time allows {timings.shot:g} s a transfer."
    return (
        f"The time allows {timings.tip_change:g} s to change tips, {timings.draw:g} s to draw "
        f"and {timings.dispense:g} s to dispense."
    )


def usable_pipette(setup: PipettingSetup) -> tuple[Pipette, str]:
    """The pipette, or the nearest that the robot and the labware allow, with the reason."""
    heads, name = heads_of(setup), setup.robot.traits.name
    labware = map(known, (setup.sample_labware, setup.pool_labware))
    if setup.pipette.heads and any(each and is_rack(each.shape) for each in labware):
        return Pipette.SINGLE, "the tubes of a rack stand too far apart for several channels"
    if heads == setup.pipette.heads:
        return setup.pipette, ""
    if heads:
        return Pipette.EIGHT, f"{name} has no 12-channel pipette and cannot turn a plate"
    return Pipette.SINGLE, f"{name} takes each sample on its own"


def usable_setup(setup: PipettingSetup) -> PipettingSetup:
    return replace(setup, pipette=usable_pipette(setup)[0])
