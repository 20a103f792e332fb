"""Columns and rows by name: `3` and `C`. On 384 wells, where a head skips every other, by first well."""

from collections.abc import Sequence

from gti_app._errors import InputError
from gti_app.bench.pipetting.moves import MULTICHANNEL_SHAPES, first_well, lane_of
from gti_app.bench.run.plates import ROW_NAMES, SHAPES, Layout, Place, Shape, parse_well
from gti_app.bench.words import joined
from gti_app.model.pipetting import Head, Lane

LANE_NOUNS = {Head.COLUMN: "column", Head.ROW: "row"}


def lane_label(lane: Lane, shape: Shape) -> str:
    if shape != SHAPES[96]:
        return first_well(lane)
    return str(lane.column + 1) if lane.head is Head.COLUMN else ROW_NAMES[lane.row]


def name_lanes(lanes: Sequence[Lane], shape: Shape) -> str:
    """`columns 1 and 4`, or `columns from A1 and B4`. All are of one head."""
    noun = (
        LANE_NOUNS[lanes[0].head] + ("s" if len(lanes) > 1 else "") + (" from" if shape != SHAPES[96] else "")
    )
    return f"{noun} {joined([lane_label(lane, shape) for lane in lanes])}"


def parse_lane(text: str, head: Head, layout: Layout, plate_names: Sequence[str]) -> Lane:
    """Reads a label, or any of the lane's wells. Among several plates, a name or number and `:` go first."""
    noun, shape = LANE_NOUNS[head], layout.shape
    if shape not in MULTICHANNEL_SHAPES:
        raise InputError(f"no pipette moves a whole {noun} of {shape.size} wells; record each sample's slip")
    plate_name, colon, label = (part.strip() for part in text.rpartition(":"))
    well = parse_well(label)
    if well is None and shape == SHAPES[96]:
        well = parse_well(f"A{label}" if head is Head.COLUMN else f"{label}1")
    example = lane_label(lane_of(head, Place(0, 2, 2), layout), shape)
    if well is None or not shape.holds(well):
        raise InputError(f"{label[:40]!r} is not a {noun} of {shape.size} wells; write one as {example}")
    if not colon and len(plate_names) > 1:
        raise InputError(f"there are several plates; write 1:{label} or 2:{label}")
    plate = _plate(plate_name, layout, plate_names) if colon else 0
    return lane_of(head, well._replace(plate=plate), layout)


def _plate(name: str, layout: Layout, plate_names: Sequence[str]) -> int:
    """A name counts before a number, as a plate called 2 may be the first."""
    for names in (plate_names, layout.plates, [str(at + 1) for at in range(len(plate_names))]):
        if name in names:
            return names.index(name)
    raise InputError(f"there is no plate {name[:40]!r}; the first is {plate_names[0]!r}")
