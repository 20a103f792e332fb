"""The paper that goes to the bench: plate maps and the pipetting checklist."""

from collections.abc import Iterator
from itertools import groupby

from gti_app import __version__
from gti_app.bench.pipetting.cautions import cautions_of
from gti_app.bench.pipetting.labware import is_rack, racked, racked_pools
from gti_app.bench.pipetting.steps import (
    PipettingStep,
    describe_destinations,
    describe_liquids,
    describe_source,
    describe_source_plate,
    steps_of,
)
from gti_app.bench.pipetting.summary import describe_plan, ratio, tip_rule
from gti_app.bench.pipetting.transfers import TransferPlan, pool_plate_names, sample_plate_names
from gti_app.bench.pipetting.units import figure
from gti_app.bench.run.plates import Place
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.files.exports.pdf._pages import TICK, Pages
from gti_app.files.exports.pdf._plate_map import DrawnWell, draw_plate
from gti_app.model import Progress
from gti_app.model.pipetting import Head

CONTROL_MARKS = {"positive": "PC", "negative": "NC", "no-template": "NTC"}
_MAP_HEIGHT = 420  # one plate to a page


def footer(run: Run, stage: Stage) -> str:
    simulated = " · SIMULATED, not real data" if run.planted is not None else ""
    follow_up = f" ({run.title_of(stage)})" if stage.number else ""
    app = f"GTI Bench {__version__} · For research use only"
    return f"Fingerprint {stage.fingerprint(run.samples)}{follow_up} · {app}{simulated}"


def plate_maps(run: Run, stage: Stage, paper: str, progress: Progress) -> tuple[bytes, list[str]]:
    pages = Pages("Plate maps", footer(run, stage), paper, progress, wide=True)
    samples, shortened = racked(run), False
    legend = (
        "A well shows its number of samples (n), or its only one. Framed wells also get the spike, "
        "or are diluted. PC, NC and NTC are positive, negative and no-template controls."
    )
    for plate, wells in by_plate(_pool_wells(run, stage)):
        shortened |= draw_plate(pages, run.plate_names(stage)[plate], stage.pools.shape, wells, _MAP_HEIGHT)
        pages.paragraph(legend)
    if is_rack((tubes := racked_pools(run, stage)).shape):
        labels = {place: DrawnWell(tubes.names[pool]) for place, pool in tubes.index_at.items()}
        for rack, wells in by_plate(labels):
            draw_plate(pages, pool_plate_names(run, stage, tubes)[rack], tubes.shape, wells, _MAP_HEIGHT)
    used = {
        place: DrawnWell(samples.names[sample])
        for place, sample in samples.index_at.items()
        if stage.planned.pools_per_sample[sample]
    }
    names = sample_plate_names(samples)
    for plate, wells in by_plate(used):
        title = f"Sample plate {names[plate]}" if samples.fixed else names[plate]
        shortened |= draw_plate(pages, title, samples.shape, wells, _MAP_HEIGHT)
    data, notes = pages.finish()
    cut = "Names too long for their wells show only their ends, after '…'; the checklist has them in full."
    return data, [*notes, cut] if shortened else notes


def by_plate(wells: dict[Place, DrawnWell]) -> Iterator[tuple[int, dict[Place, DrawnWell]]]:
    for plate, places in groupby(sorted(wells), lambda place: place.plate):
        yield plate, {place: wells[place] for place in places}


def checklist(plan: TransferPlan, paper: str, progress: Progress) -> tuple[bytes, list[str]]:
    run, stage = plan.run, plan.stage
    pages = Pages("Pipetting checklist", footer(run, stage), paper, progress)
    pages.heading("Pipetting checklist" + (f": {run.title_of(stage)}" if stage.number else ""), 18)
    pages.paragraph(f"Fingerprint {stage.fingerprint(run.samples)}", 11, bold=True)
    pages.paragraph(f"\nName {'_' * 40}     Date {'_' * 24}\n ")
    pages.paragraph("\n".join([*describe_plan(plan), *cautions_of(plan)]))
    pages.paragraph(
        f"{tip_rule(plan)} Note any slip, and record it in GTI Bench before you read the plate.", bold=True
    )
    for title, steps in groupby(steps_of(plan), lambda step: _section(plan, step)):
        pages.heading(title)
        rows = (
            (
                "",
                describe_source(plan, step),
                describe_liquids(plan, step),
                figure(step.volume),
                describe_destinations(plan, step),
            )
            for step in steps
        )
        widths = (3, 7, 22, 10, 58) if plan.heads == {Head.ONE} else (3, 18, 33, 10, 36)
        pages.table((TICK, "From", "Sample", "µL each", "Into wells"), widths, rows, 10)
    pages.heading("What each pool should hold")
    pages.table(("Plate", "Well", "Pool", "Samples", "µL", "Dilution"), (3, 2, 4, 2, 2, 2), _pool_rows(plan))
    return pages.finish()


def _section(plan: TransferPlan, step: PipettingStep) -> str:
    if step.source:
        channels = "" if step.head is Head.ONE else f", with {step.head} channels"
        return describe_source_plate(plan, step.source) + channels
    return f"From the tube of {plan.name_of(step.liquid).strip('()')}"


def _pool_rows(plan: TransferPlan) -> Iterator[tuple[str, ...]]:
    layout, design = plan.wells.pools, plan.stage.planned
    for place, pool in sorted(layout.index_at.items()):
        held = f"{design.pool_sizes[pool]:,}" + (" + spike" if pool in design.spiked else "")
        volume, dilution = figure(plan.pool_volumes[pool]), ratio(plan.dilution(pool))
        yield plan.pool_plates[place.plate].name, place.well, layout.names[pool], held, volume, dilution


def _pool_wells(run: Run, stage: Stage) -> dict[Place, DrawnWell]:
    layout, design = stage.pools, stage.planned
    extras = dict.fromkeys(design.spiked, "spike")
    extras |= {pool: ratio(dilution) for pool, dilution in stage.dilutions.items()}
    wells = {control.place: DrawnWell(CONTROL_MARKS[control.kind], dark=True) for control in stage.controls}
    for pool, place in enumerate(layout.places):
        members = design.samples_in(pool)
        held = f"n={len(members)}"
        if len(members) == 1 and not run.samples.is_numbered:
            held = run.samples.names[members[0]]
        elif len(members) == 1:
            held = f"#{run.samples.names[members[0]]}"
        name = "" if layout.is_named_by_well(pool) else layout.names[pool]
        wells[place] = DrawnWell(
            "\n".join(filter(None, [name, held, extras.get(pool)])), framed=pool in extras
        )
    for place, reaction in stage.reactions.items():
        wells[place] = wells[place]._replace(text=f"{wells[place].text}\n{reaction}")
    return wells
