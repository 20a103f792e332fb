"""Runs whose first plates a multichannel pipette can make."""

import random
from dataclasses import replace
from functools import cache

from gti_app._robots import Robot
from gti_app.bench.bases.screening import Screening
from gti_app.bench.pipetting.devices import device_of
from gti_app.bench.planning.arrangement import with_controls
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.run.plates import SHAPES, Layout, Place, numbers
from gti_app.bench.run.stage import Stage
from gti_app.bench.run.terms import Terms
from gti_app.model import Design
from gti_app.model.pipetting import Pipette
from gti_app.model.rates import Rates
from tests.bench_runs import made_up
from tests.runs import requested

HAND, TECAN, OT2, FLEX = (
    device_of(PipettingSetup(robot=Robot(name))) for name in ("hand", "tecan", "ot2", "flex")
)


def echo(droplet):
    return device_of(PipettingSetup(robot=Robot.ECHO, droplet=droplet))


def set_up(run, **changes):
    return run.with_settings(pipetting=replace(run.pipetting, **changes))


@cache
def screening(samples, pipette):
    terms, setup = Terms(rates=Rates(0.005, 0.0087, 0.005)), PipettingSetup(pipette=pipette)
    return requested(samples, Screening(terms), internal_control=True, pipetting=setup)


def in_lanes(samples, plate=96, plates=0, pipette=Pipette.EIGHT, controls=False, **volumes):
    """Sample column c goes into pool columns 1 + c % 3 and 4 + c % 2, counting c from 0.

    With 12 channels, each two rows also go into one row of a second pool plate.
    With `plates`, the samples are strewn over the first three columns of that many racks.
    """
    shape, layout = SHAPES[plate], Layout.in_order(numbers(samples), SHAPES[plate])
    if plates:
        wells = [Place(p, r, c) for p in range(plates) for r in range(shape.rows) for c in range(3)]
        names = [f"Rack {number}" for number in numbers(plates)]
        layout = Layout.at(layout.names, random.Random(samples).sample(wells, samples), names, shape)
    has_rows = pipette is Pipette.EIGHT_AND_TWELVE
    targets = [
        [Place(0, row, column % 3), Place(0, row, 3 + column % 2), *[Place(1, row // 2, column)] * has_rows]
        for _, row, column in layout.places
    ]
    places = sorted({place for own in targets for place in own})
    design = Design([[places.index(place) for place in own] for own in targets], len(places))
    stage = Stage.unread(design, Layout.of_wells(places, shape), internal_control=False)
    run = replace(set_up(made_up(plate=plate, **volumes), pipette=pipette), samples=layout, stages=(stage,))
    return with_controls(run.with_settings(positive_controls=("H12",))) if controls else run
