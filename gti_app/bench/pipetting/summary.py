"""A plan in words, the same on screen, on paper and in a robot's file."""

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import TypeVar

from gti_app.bench.pipetting.effort import describe_timings
from gti_app.bench.pipetting.transfers import TransferPlan
from gti_app.bench.pipetting.units import amount, figure, given
from gti_app.bench.run.bench_work import DILUENT, SPIKE
from gti_app.bench.run.concentration import Concentration
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import as_stated, counted, joined
from gti_app.model.pipetting import Head

_Number = TypeVar("_Number", int, float)


def tip_rule(plan: TransferPlan) -> str:
    if plan.device.traits.is_acoustic:
        return f"These transfers are for {plan.device.name}."
    tips = "a fresh tip" if plan.heads == {Head.ONE} else "fresh tips"
    if not plan.from_above:
        return f"Take {tips} for every {'transfer' if plan.heads == {Head.ONE} else 'move'}."
    spare = max(draw.size.spare for draw in plan.draws)
    return (
        f"Take {tips} for every source. Draw once, with {amount(spare)} to spare; dispense from above, "
        "and never go back."
    )


def describe_plan(plan: TransferPlan) -> list[str]:
    filled = [pool for pool, volume in enumerate(plan.pool_volumes) if volume]
    sources = counted(len(plan.used_source_plates), "source plate")
    portions = [plan.portions[pool] for pool in filled] or [plan.volume]
    lines = [
        f"{counted(len(plan.transfers), 'transfer')}, {_span(portions, figure)} µL of sample each time; "
        f"{sources} and {counted(len(plan.pool_plates), 'pool plate')}.",
        f"{plan.effort.sentence}. {describe_timings(plan.setup)}",
    ]
    if needed := [supply.volume for supply in plan.supplies if supply.liquid >= 0]:
        kept = [f"{figure(plan.wells.dead)} stay behind"] if plan.wells.dead else []
        kept += [f"{figure(plan.kept)} wait for a retest"] if plan.kept else []
        left = f", of which {joined(kept)}" if kept else ""
        lines.append(
            f"Each sample needs {_span(needed, figure)} µL{left}; "
            f"its well is taken to hold {amount(plan.wells.sample)}."
        )
    if volumes := [plan.pool_volumes[pool] for pool in filled]:
        dilutions = _span(map(plan.dilution, filled), ratio)
        lines.append(
            f"Pools hold {_span(volumes, figure)} µL, in wells of {amount(plan.wells.pool)}; "
            f"a sample is diluted {dilutions}."
        )
        lines += describe_solutions(plan, filled)
    return [*lines, *describe_reagents(plan), *filter(None, [describe_controls(plan.stage)])]


def describe_solutions(plan: TransferPlan, pools: list[int]) -> list[str]:
    """In the assay's volume, or else in the pools themselves. A sample counts as all solvent."""
    volumes, design, lines = plan.run.assay.volumes, plan.stage.planned, []
    wholes = {pool: given(volumes.assay, plan.pool_volumes[pool]) for pool in pools}
    where = f"in the assay's {volumes.assay:g} µL" if volumes.assay else "in its pool"
    if volumes.stock:
        stock = Concentration.read(volumes.stock)
        final = _span((plan.portions[pool] / wholes[pool] for pool in pools), stock.diluted_to)
        lines.append(f"From stocks of {volumes.stock}, each sample is at {final} {where}.")
    if volumes.assay:
        spiked = set(design.spiked)
        counts = {pool: int(design.pool_sizes[pool]) + (pool in spiked) for pool in pools}
        shares = _span((counts[pool] * plan.portions[pool] / wholes[pool] for pool in pools), _share)
        allowed = f" (you allow {as_stated(volumes.max_solvent)})" if volumes.max_solvent else ""
        lines.append(f"The samples bring {shares} of solvent {where}{allowed}.")
        if any(plan.pool_volumes[pool] > counts[pool] * plan.portions[pool] for pool in pools):
            topped_up = _span((plan.pool_volumes[pool] / wholes[pool] for pool in pools), _share)
            lines[-1] += f" If the diluent is solvent too, that makes {topped_up}."
    return lines


def _share(share: float) -> str:
    return f"{100 * share:.3g}%"


def describe_reagents(plan: TransferPlan) -> list[str]:
    lines = []
    for liquid, noun in ((DILUENT, "Diluent"), (SPIKE, "Spike")):
        supplies = [supply for supply in plan.supplies if supply.liquid == liquid]
        if not supplies:
            continue
        places = [supply.source for supply in supplies if supply.source]
        parts = []
        for plate, group in groupby(places, lambda place: place.plate):
            first, *rest = (place.well for place in group)
            wells = f"each well from {first} down the columns to {rest[-1]}" if rest else f"well {first}"
            parts.append(f"{wells} of {plan.source_plates[plate].name}")
        where = f" in {joined(parts)}" if parts else ""
        lines.append(f"{noun}: {amount(max(supply.volume for supply in supplies))}{where}.")
    return lines


def describe_controls(stage: Stage) -> str:
    wells = [f"{c.place.well} ({c.kind})" for c in stage.controls if c.place.plate == 0]
    each = " on each pool plate" if len(stage.pools.plates) > 1 else ""
    return f"Add the controls yourself{each}: {joined(wells)}." if wells else ""


def ratio(dilution: float) -> str:
    return f"1:{round(dilution, 1):.10g}" if dilution else ""


def _span(volumes: Iterable[_Number], write: Callable[[_Number], str]) -> str:
    distinct = set(volumes)
    return " to ".join(dict.fromkeys([write(min(distinct)), write(max(distinct))]))
