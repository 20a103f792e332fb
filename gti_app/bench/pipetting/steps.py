"""A plan as a person works through it: one source at a time, with its tick and its slips."""

from itertools import groupby
from typing import NamedTuple

from gti_app.bench.pipetting.labware import is_rack
from gti_app.bench.pipetting.lanes import name_lanes
from gti_app.bench.pipetting.moves import lane_of
from gti_app.bench.pipetting.slips import describe_slip
from gti_app.bench.pipetting.transfers import TransferPlan
from gti_app.bench.pipetting.units import amount
from gti_app.bench.run.bench_work import DILUENT, Portion
from gti_app.bench.run.plates import Place
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import capitalised, counted
from gti_app.model.pipetting import Head, Lane


class PipettingStep(NamedTuple):
    """The same volume into each of the stage's `pools`, from one liquid or from a lane of samples."""

    head: Head
    liquids: list[int]
    source: Place | None  # of the first liquid
    pools: list[int]
    volume: int
    key: Portion  # its first portion, by which the run remembers that it is done

    @property
    def liquid(self) -> int:
        return self.liquids[0]


def steps_of(plan: TransferPlan) -> list[PipettingStep]:
    """The diluent takes one step for each of its volumes."""
    steps = []
    for (head, liquid, source), draws in groupby(plan.draws, lambda draw: (draw.head, *draw.first[:2])):
        moves = [move for draw in draws for move in draw.moves]
        liquids = [transfer.liquid for transfer in moves[0]]
        volumes: dict[int, int] = {}
        for transfer in (transfer for move in moves for transfer in move):
            volumes[transfer.pool] = volumes.get(transfer.pool, 0) + transfer.volume
        for volume in sorted(set(volumes.values()), reverse=True):
            pools = [pool for pool in volumes if volumes[pool] == volume]
            steps.append(PipettingStep(head, liquids, source, pools, volume, Portion(liquid, pools[0])))
    return steps


def source_lane(plan: TransferPlan, step: PipettingStep) -> Lane:
    samples = plan.wells.samples
    return lane_of(step.head, samples.places[step.liquid], samples)


def sources_of(plan: TransferPlan, step: PipettingStep) -> list[Place]:
    """A reagent has a well only on a robot."""
    if step.liquid < 0:
        return [step.source] if step.source else []
    return [plan.wells.samples.places[sample] for sample in step.liquids]


def step_title(plan: TransferPlan, step: PipettingStep) -> str:
    if step.liquid < 0:
        return "Diluent" if step.liquid == DILUENT else "Spike"
    if step.head is not Head.ONE:
        plate = _plate_name(plan, source_lane(plan, step).plate)
        return f"{capitalised(describe_source(plan, step))} of {plate}"
    name = _on_one_line(plan.name_of(step.liquid))
    return f"Sample {name}" if name.isdigit() else name


def describe_source(plan: TransferPlan, step: PipettingStep) -> str:
    """`B3` or `column 3`"""
    if step.head is not Head.ONE:
        return name_lanes([source_lane(plan, step)], plan.wells.samples.shape)
    return step.source.well if step.source else "tube"


def describe_liquids(plan: TransferPlan, step: PipettingStep) -> str:
    """A lane's first and last names let the user check the rack."""
    first, *rest = (plan.name_of(liquid) for liquid in step.liquids)
    return f"{counted(len(step.liquids), 'sample')}: first {first}, last {rest[-1]}" if rest else first


def describe_source_plate(plan: TransferPlan, source: Place) -> str:
    return f"From {_plate_name(plan, source.plate)}"


def describe_delivery(plan: TransferPlan, step: PipettingStep) -> str:
    """What leads up to `describe_destinations`."""
    if step.head is not Head.ONE:
        some = f"{len(step.liquids)} of " if len(step.liquids) < step.head else ""
        return f"With {some}{step.head} channels, {amount(step.volume)} each into"
    plate = f" of {plan.pool_plates[0].name}" if len(plan.pool_plates) == 1 else ""
    each = "each of " if len(step.pools) > 1 else ""
    return f"{amount(step.volume)} into {each}{counted(len(step.pools), 'well')}{plate}"


def describe_destinations(plan: TransferPlan, step: PipettingStep) -> str:
    """`A1  C7  D2` or `pool columns 1 and 4`; where there are several pool plates, a line for each."""
    layout = plan.wells.pools
    lines = []
    for plate, own in groupby(sorted(layout.places[pool] for pool in step.pools), lambda place: place.plate):
        name = [f"{plan.pool_plates[plate].name}:"] if len(plan.pool_plates) > 1 else []
        if is_rack(layout.shape):
            labels = ((place.well, layout.names[layout.index_at[place]]) for place in own)
            wells = [well if well == label else f"{well}\xa0(pool\xa0{label})" for well, label in labels]
        elif step.head is Head.ONE:
            wells = [place.well for place in own]
        else:
            lanes = sorted({lane_of(step.head, place, layout) for place in own})
            wells = [("pool " if not name else "") + name_lanes(lanes, layout.shape)]
        lines.append("  ".join([*name, *wells]))
    return "\n".join(lines)


def _plate_name(plan: TransferPlan, plate: int) -> str:
    name = _on_one_line(plan.source_plates[plate].name)
    return f"plate {name}" if name.isdigit() else name


def _on_one_line(name: str) -> str:
    return " ".join(name.split())


def slips_in(run: Run, stage: Stage, step: PipettingStep) -> dict[str, set[Portion]]:
    """By their description."""
    layout, in_run = stage.pools, run.pools_of(stage)
    together: dict[tuple[Lane, bool], set[Portion]] = {}
    for liquid, pool in sorted(stage.slips):
        if liquid in step.liquids:
            missed = step.head is not Head.ONE and pool in stage.planned.pools_of(liquid)
            lane = lane_of(step.head, layout.places[pool], layout)
            together.setdefault((lane, missed), set()).add(Portion(liquid, pool))
    described: dict[str, set[Portion]] = {}
    for (lane, missed), portions in together.items():
        samples = len({portion.liquid for portion in portions})
        if samples == 1:
            described |= {
                describe_slip(run, slip._replace(pool=in_run[slip.pool])): {slip} for slip in sorted(portions)
            }
        else:
            who = f"{'All ' if samples == len(step.liquids) else ''}{counted(samples, 'sample')}"
            where = f"{name_lanes([lane], layout.shape)} of {run.plate_names(stage)[lane.plate]}"
            described[f"{who} {'missed' if missed else 'also went into'} {where}"] = portions
    return described
