"""A Python protocol for an Opentrons OT-2 or Flex: tables of this plan, above a fixed program."""

from collections import Counter
from collections.abc import Iterable, Iterator

from gti_app import __version__
from gti_app._errors import InputError
from gti_app._resources import resource
from gti_app.bench.pipetting.cautions import FALLS_FREELY, cautions_of
from gti_app.bench.pipetting.draws import Draw, NamedPlate
from gti_app.bench.pipetting.labware import REAGENT_PLATE, Labware, usual
from gti_app.bench.pipetting.moves import first_well, lane_of, wells_of
from gti_app.bench.pipetting.summary import describe_plan
from gti_app.bench.pipetting.transfers import TransferPlan
from gti_app.bench.pipetting.units import MICROLITRE, amount
from gti_app.bench.words import joined
from gti_app.files.exports.robots._opentrons_deck import deck_for, pipettes_for, worktable_of

_API_LEVEL = "2.16"  # the first with Flex's trash bins
_TRASH_HOLDS = 192  # tips; more pile up until they meet the pipette


def protocol(plan: TransferPlan) -> tuple[bytes, list[str]]:
    """Users' text enters only through `ascii`, as string literals."""
    deck, places = deck_for(plan), plan.wells.pools.places
    # As many pool plates as fit stay on the deck while every source plate passes them once.
    draws = sorted(plan.draws, key=lambda draw: places[draw.first.pool].plate // len(deck.pool_slots))
    sources, pools = _source_plates(plan, draws), _pool_plates(plan)
    settings = {
        "metadata": {
            "protocolName": f"Pools {plan.fingerprint}",
            "description": f"Written by GTI Bench {__version__}. No tip goes back to a source.",
        },
        "requirements": {"robotType": worktable_of(plan).robot_type, "apiLevel": _API_LEVEL},
        "FROM_ABOVE": plan.from_above,
        "FALLS_FREELY": FALLS_FREELY / MICROLITRE,
        "TRASH_HOLDS": _TRASH_HOLDS,
        "SOURCE_SLOTS": deck.source_slots,
        "POOL_SLOTS": deck.pool_slots,
    }
    tables: dict[str, Iterable[object]] = {
        "NOTES": [*describe_plan(plan), *cautions_of(plan)],
        "PIPETTES": [(*pipette, slots) for pipette, slots in deck.tip_slots.items()],
        "SOURCE_PLATES": sources,
        "POOL_PLATES": pools,
        "DRAWS": _rows(plan, draws),
    }
    lines = [f"{name} = {value!a}" for name, value in settings.items()]
    for name, rows in tables.items():
        lines += [f"{name} = [", *(f"    {row!a}," for row in rows), "]"]
    head, _, program = resource("opentrons-protocol.txt").read_text("ascii").partition("# (tables)")
    pipettes = [f"{pipette.model} on the {pipette.mount}" for pipette in deck.tip_slots]
    labware = dict.fromkeys(load_name for _, load_name, *_ in (*sources, *pools))
    note = f"The protocol loads {joined([*pipettes, *labware])}."
    if plan.effort.tips > _TRASH_HOLDS:
        note += f" It pauses at least every {_TRASH_HOLDS} tips, for you to empty the trash."
    if advice := worktable_of(plan).advice:
        note += f" {advice}"
    return (head + "\n".join(lines) + program).encode("ascii"), [note]


def refuse_unfit_deck(plan: TransferPlan) -> None:
    """Whatever `protocol` would refuse, without the work of writing it."""
    deck_for(plan)
    _source_plates(plan, plan.draws)
    _pool_plates(plan)


def _rows(plan: TransferPlan, draws: list[Draw]) -> Iterator[tuple[object, ...]]:
    samples, layout, pipettes = plan.wells.samples, plan.wells.pools, pipettes_for(plan)
    destinations = {
        head: [
            (plan.pool_plates[at.plate].name, first_well(lane_of(head, at, layout))) for at in layout.places
        ]
        for head in plan.heads
    }
    for draw, mixing in zip(draws, _mixings(plan, draws), strict=True):
        if source := draw.first.source:
            yield (
                pipettes[draw.head, draw.size].mount,
                plan.source_plates[source.plate].name,
                first_well(lane_of(draw.head, source, samples)),
                draw.volume / MICROLITRE,
                draw.first.volume / MICROLITRE,
                [destinations[draw.head][move[0].pool] for move in draw.moves],
                mixing / MICROLITRE,
            )


def _mixings(plan: TransferPlan, draws: list[Draw]) -> Iterator[int]:
    """The tips that complete a pool mix it, with as much as leaves every one of them covered; else 0."""
    layout = plan.wells.pools
    labware = plan.wells.pool_labware or usual(layout.shape)
    awaited = Counter(transfer.pool for transfer in plan.transfers)
    is_mixture = {pool: count > 1 for pool, count in awaited.items()}
    held: Counter[int | None] = Counter()
    for draw in draws:
        move, mixing = draw.moves[0], 0
        for transfer in move:
            awaited[transfer.pool] -= 1
            held[transfer.pool] += transfer.volume
        if labware and not plan.from_above and any(is_mixture[t.pool] and not awaited[t.pool] for t in move):
            lane = wells_of(lane_of(draw.head, layout.places[draw.first.pool], layout), layout)
            least = min(filter(None, (held[layout.index_at.get(well)] for well in lane)))
            mixing = min(draw.size.most, least - labware.dead)
        yield mixing if mixing >= draw.size.least else 0


def _source_plates(plan: TransferPlan, draws: list[Draw]) -> list[tuple[str, str, int, float]]:
    """In the order of their first use."""
    wells = plan.wells
    fullest: dict[int, int] = {}
    for supply in plan.supplies:
        if supply.source:
            fullest[supply.source.plate] = max(supply.volume, fullest.get(supply.source.plate, 0))
    rows = []
    for index in dict.fromkeys(draw.first.source.plate for draw in draws if draw.first.source):
        plate, load_name = plan.source_plates[index], REAGENT_PLATE.load_name
        if index < len(wells.samples.plates):
            load_name = _load_name(
                wells.sample_labware, plan.setup.sample_labware, plate, wells.sample, "sample"
            )
        rows.append((plate.name, load_name, plate.shape.size, fullest[index] / MICROLITRE))
    return rows


def _pool_plates(plan: TransferPlan) -> list[tuple[str, str, int, float]]:
    wells, first = plan.wells, plan.pool_plates[0]
    load_name = _load_name(wells.pool_labware, plan.setup.pool_labware, first, wells.pool, "pool")
    fullest = max(plan.pool_volumes) / MICROLITRE
    return [(plate.name, load_name, plate.shape.size, fullest) for plate in plan.pool_plates]


def _load_name(labware: Labware | None, typed: str | None, plate: NamedPlate, room: int, kind: str) -> str:
    if load_name := labware.load_name if labware else typed:
        return load_name
    raise InputError(
        f"GTI Bench knows no Opentrons plate of {plate.shape.size} wells that holds {amount(room)}; "
        f"give the load name of the {kind} labware"
    )
