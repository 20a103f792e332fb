"""A worklist (.gwl) for Tecan's EVOware and FluentControl."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from gti_app import __version__
from gti_app._robots import Robot
from gti_app.bench.pipetting.draws import Draw
from gti_app.bench.pipetting.transfers import TransferPlan
from gti_app.bench.pipetting.units import amount, figure
from gti_app.bench.run.plates import Place, Shape
from gti_app.bench.words import joined
from gti_app.files.exports.robots._labels import Labels

_TIPS = Robot.TECAN.traits.tips_at_once
_LONGEST_LABEL = 32
_MOST_NAMED = 8


def worklist(plan: TransferPlan) -> tuple[bytes, list[str]]:
    labels = Labels(plan, "A worklist", forbidden=";", longest=_LONGEST_LABEL)
    layout = plan.wells.pools
    pools = [_well(labels.pools[place.plate], place, layout.shape) for place in layout.places]
    lines = [f"C;GTI Bench {__version__}, design {plan.fingerprint}", "C;For disposable tips only"]
    for batch in _batches(plan):
        for draw in batch:
            if source := draw.first.source:
                well = _well(labels.sources[source.plate], source, plan.source_plates[source.plate].shape)
                lines.append(f"A;{well};;{figure(draw.volume)};;;;")
                lines += [f"D;{pools[each.pool]};;{figure(each.volume)};;;;" for (each,) in draw.moves]
                lines.append("W;")
        lines.append("B;")
    racks = [repr(label) for label in (*labels.pools, *labels.sources.values())]
    more = [f"{len(racks) - _MOST_NAMED:,} more"] if len(racks) > _MOST_NAMED else []
    largest = max((draw.volume for draw in plan.draws), default=0)
    advice = (
        f"Select all eight tips: disposable ones that hold {amount(largest)}, as fixed tips would only be "
        f"washed. Label the racks {joined(racks[:_MOST_NAMED] + more)}."
    )
    if plan.from_above:
        advice += " Use a liquid class that dispenses freely, above the pools, and draws an excess."
    return "".join(f"{line}\r\n" for line in lines).encode("ascii"), [*labels.notes, advice]


def _batches(plan: TransferPlan) -> Iterator[list[Draw]]:
    """Each A record takes the next tip, and a break sets the queued tips to work and starts at the first.

    The robot may regroup records, but not across a break: diluent, then samples, then the spike.
    """
    for _, draws in groupby(plan.draws, lambda draw: min(draw.first.liquid, 0)):
        groups = _side_by_side(plan, draws)
        # Whole columns go first, so that no short one shifts them against the tips.
        queue = [draw for group in sorted(groups, key=lambda group: len(group) < _TIPS) for draw in group]
        yield from (queue[start : start + _TIPS] for start in range(0, len(queue), _TIPS))


def _side_by_side(plan: TransferPlan, draws: Iterable[Draw]) -> list[list[Draw]]:
    """Draws that the tips can make in one go: one each from the wells of a column, from back to front."""
    pools = plan.wells.pools.places
    turns: Counter[Place] = Counter()
    groups: dict[tuple[int, ...], list[Draw]] = {}
    # Taken column by column, the pools of a plan for 8 channels lie side by side too.
    for draw in sorted(draws, key=lambda draw: (draw.first.source, pools[draw.first.pool][::2])):
        if source := draw.first.source:
            pitch = max(1, plan.source_plates[source.plate].shape.rows // _TIPS)
            groups.setdefault((source.plate, source.column, source.row % pitch, turns[source]), []).append(
                draw
            )
            turns[source] += 1
    return [groups[key] for key in sorted(groups)]


def _well(label: str, place: Place, shape: Shape) -> str:
    """Rack label, rack ID, rack type, and the position, which counts from 1 down the columns."""
    return f"{label};;;{place.column * shape.rows + place.row + 1}"
