"""All that is known of each robot. It imports nothing heavy, because `gti --help` lists them."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, Self


class RobotFile(NamedTuple):
    """The export format that a robot reads."""

    name: str
    title: str
    suffix: str
    summary: str


class Tool(NamedTuple):
    """A pipette with its tips, in one of its modes. Volumes are in microlitres."""

    least: float  # that it dispenses
    most: float  # that it holds
    spare: float = 0  # drawn on top of several dispenses, so that the last is as exact as the first
    rank: int = 0  # the same for the modes of one pipette, and higher for a larger one
    reach: int = 0  # the millimetres of liquid that its tip passes with the pipette dry; 0 is any
    models: tuple[
        str, ...
    ] = ()  # what a protocol calls it: with one channel, then with eight if there is one
    tips: str = ""


class Worktable(NamedTuple):
    """Of a robot whose protocol places the labware and the tips itself."""

    robot_type: str
    slots: tuple[str, ...]
    advice: str = ""


@dataclass(frozen=True, kw_only=True)
class Traits:
    title: str
    name: str  # within a sentence
    file: RobotFile | None = None
    tools: tuple[Tool, ...]  # the first that can give a volume is used for it
    kits: tuple[tuple[int, ...], ...] = ((0,),)  # the ranks that it can carry together, the usual ones first
    usual: float = 10  # microlitres a transfer
    channels: tuple[int, ...] = ()  # of the fixed heads that it can use
    tips_at_once: int = 1  # independent ones, which are changed and filled together
    is_acoustic: bool = False  # it shoots droplets up into a plate that hangs upside down, with no tips
    is_by_hand: bool = False  # so reagents come from tubes, and a tilted well gives all that it has
    worktable: Worktable | None = None


_PROTOCOL = RobotFile("opentrons", "Opentrons protocol", ".py", "It pauses for tips and plates.")
_OT2_TIPS, _FLEX_TIPS = "opentrons_96_filtertiprack_", "opentrons_flex_96_filtertiprack_"
_FLEX_50, _FLEX_1000 = ("flex_1channel_50", "flex_8channel_50"), ("flex_1channel_1000", "flex_8channel_1000")


class Robot(StrEnum):
    """Its value is its name in files and flags."""

    traits: Traits

    def __new__(cls, value: str, *traits: Traits) -> Self:
        robot = str.__new__(cls, value)
        robot._value_, (robot.traits,) = value, traits
        return robot

    NONE = (
        "hand",
        Traits(
            title="By hand",
            name="a hand pipette",
            tools=(Tool(0.1, 1_000, 2),),
            channels=(8, 12),
            is_by_hand=True,
        ),
    )
    OT2 = (
        "ot2",
        Traits(
            title="Opentrons OT-2",
            name="an OT-2",
            file=_PROTOCOL,
            tools=(
                Tool(1, 20, 1, 0, 28, ("p20_single_gen2", "p20_multi_gen2"), f"{_OT2_TIPS}20ul"),
                Tool(20, 200, 20, 1, 45, ("p300_single_gen2", "p300_multi_gen2"), f"{_OT2_TIPS}200ul"),
                Tool(100, 1_000, 100, 2, 70, ("p1000_single_gen2",), f"{_OT2_TIPS}1000ul"),
            ),
            kits=((0, 1), (1, 2), (0, 2)),
            channels=(8,),
            worktable=Worktable(
                "OT-2",
                tuple(map(str, range(1, 12))),
                "Open it in the Opentrons-OT2 app: version 10 of Opentrons' software rejects OT-2 protocols.",
            ),
        ),
    )
    FLEX = (
        "flex",
        Traits(
            title="Opentrons Flex",
            name="a Flex",
            file=_PROTOCOL,
            tools=(
                Tool(5, 50, 5, 0, 45, _FLEX_50, f"{_FLEX_TIPS}50ul"),
                Tool(5, 200, 5, 1, 45, _FLEX_1000, f"{_FLEX_TIPS}200ul"),
                Tool(1, 30, 1, 0, 45, _FLEX_50, f"{_FLEX_TIPS}50ul"),  # its mode for less than 5 µL
                Tool(5, 1_000, 5, 2, 70, _FLEX_1000, f"{_FLEX_TIPS}1000ul"),
            ),
            kits=((0, 1), (0, 2)),
            channels=(8,),
            # A3 holds the trash.
            worktable=Worktable("Flex", tuple(row + column for row in "DCBA" for column in "123")[:-1]),
        ),
    )
    TECAN = (
        "tecan",
        Traits(
            title="Tecan",
            name="a Tecan",
            file=RobotFile("tecan", "Tecan worklist", ".gwl", "For disposable tips."),
            # It splits a transfer that is too large for a tip, and may go back to the sample with that tip.
            tools=(Tool(0.5, 200), Tool(10, 1_000, rank=1)),
            kits=((0,), (1,)),
            tips_at_once=8,
        ),
    )
    ECHO = (
        "echo",
        Traits(
            title="Echo",
            name="an Echo",
            file=RobotFile("echo", "Echo pick list", ".csv", "In nanolitres, with few plate swaps."),
            tools=(Tool(0, 10),),  # from one droplet, whose size is part of the set-up
            usual=0.1,
            is_acoustic=True,
        ),
    )


DROPLETS = (2.5, 25.0)
ROBOT_FORMATS = {robot: robot.traits.file.name for robot in Robot if robot.traits.file}
