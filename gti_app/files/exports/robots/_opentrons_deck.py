"""Which pipettes an Opentrons carries for a plan, and what stands in each slot of its deck."""

from collections import Counter
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app._robots import Tool, Worktable
from gti_app.bench.pipetting.devices import Size
from gti_app.bench.pipetting.effort import TIPS_A_RACK, heads_of
from gti_app.bench.pipetting.transfers import TransferPlan
from gti_app.model.pipetting import Head

_POOL_SLOTS, _SOURCE_SLOTS = 3, 4  # at most; tip racks fill the rest of the deck


class Mounted(NamedTuple):
    model: str
    mount: str
    tips: str


class Deck(NamedTuple):
    pool_slots: list[str]
    source_slots: list[str]
    tip_slots: dict[Mounted, list[str]]


def worktable_of(plan: TransferPlan) -> Worktable:
    assert plan.device.traits.worktable
    return plan.device.traits.worktable


def pipettes_for(plan: TransferPlan) -> dict[tuple[Head, Size], Mounted]:
    """Eight channels go on the right, and stay there for the next batch unless two single ones are needed."""
    used = {(draw.head, draw.size) for draw in plan.draws}
    singles = {size.tool.rank for head, size in used if head is Head.ONE}
    if len(singles) > 1:
        on_the_left = min(singles)
    else:
        on_the_left = max(singles, default=0) if Head.COLUMN in heads_of(plan.setup) else 0

    def mounted(head: Head, tool: Tool) -> Mounted:
        if head is Head.COLUMN:
            return Mounted(tool.models[1], "right", tool.tips)
        return Mounted(tool.models[0], "left" if tool.rank == on_the_left else "right", tool.tips)

    return {(head, size): mounted(head, size.tool) for head, size in used}


def deck_for(plan: TransferPlan) -> Deck:
    tips: Counter[Mounted] = Counter()
    pipettes = pipettes_for(plan)
    for draw in plan.draws:
        tips[pipettes[draw.head, draw.size]] += draw.head
    slots, pools = list(worktable_of(plan).slots), len(plan.pool_plates)
    if not plan.from_above:
        pools = min(pools, _POOL_SLOTS)
    elif pools > (most := len(slots) - len(tips) - 1):
        raise InputError(
            f"one tip a sample needs all {pools} pool plates on the deck, which has room for {most}; "
            "a fresh tip for each transfer would work"
        )
    sources = min(len(plan.used_source_plates), _SOURCE_SLOTS, len(slots) - pools - len(tips))
    return Deck(slots[:pools], slots[pools : pools + sources], _tip_racks(tips, slots[pools + sources :]))


def _tip_racks(tips: Counter[Mounted], slots: list[str]) -> dict[Mounted, list[str]]:
    """The pipettes take the slots in turn until each has tips enough."""
    racks: dict[Mounted, list[str]] = {pipette: [] for pipette in sorted(tips, key=lambda each: each.mount)}
    for slot in slots:
        if short := [pipette for pipette in racks if TIPS_A_RACK * len(racks[pipette]) < tips[pipette]]:
            racks[min(short, key=lambda pipette: len(racks[pipette]))].append(slot)
    return racks
