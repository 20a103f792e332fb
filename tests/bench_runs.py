"""Runs with all that the bench can meet: spikes, controls, several plates and awkward names."""

import random

from gti_app.bench.bases.guarantee import Guarantee
from gti_app.bench.planning.arrangement import arranged
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.bench_work import ControlKind, Volumes
from gti_app.bench.run.plates import SHAPES, Layout, Place
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.run.terms import RunPlan
from gti_app.model import Bounds, Design, Result
from tests.runs import showing

AWKWARD = ["=1+1", "a;b", "<b>", '"); import os', "two\nlines", "{x}", "Проба, 7", "<r>&</r>", "-80", "a_b"]


def made_up(samples=30, pools=12, plates=("1",), plate=96, controls=False, spiked=(), **volumes):
    """Each sample is in three random pools, in a random well of a random one of `plates`."""
    rng, shape = random.Random(samples), SHAPES[plate]
    wells = [
        Place(p, r, c) for p in range(len(plates)) for r in range(shape.rows) for c in range(shape.columns)
    ]
    names = [*AWKWARD, *(f"S{number}" for number in range(samples))][:samples]
    design = Design([rng.sample(range(pools), 3) for _ in names], pools, spiked=spiked)
    run = Run(
        assay=Assay(
            basis=Guarantee(Bounds(2, 1)), plate=plate, spike=bool(spiked), volumes=Volumes(**volumes)
        ),
        samples=Layout.at(names, rng.sample(wells, samples), plates, shape),
        stages=(Stage.unread(design, Layout.named_by_well(pools, shape), internal_control=False),),
        plan=RunPlan(scheme="imported", details="Made up."),
    )
    reserved = {Place(0, 0, 1): ControlKind.POSITIVE, Place(0, 7, 11): ControlKind.NO_TEMPLATE}
    return arranged(run, reserved, empty_edge=False) if controls else run


def as_planned(run):
    """Every (sample plate, sample well, pool plate, pool well), straight from the design."""
    return sorted(
        (source.plate, source.well, run.pools.places[pool].plate, run.pools.places[pool].well)
        for sample, source in enumerate(run.samples.places)
        for pool in run.design.pools_of(sample)
    )


def assayed(run, positives=(), inhibitors=(), hidden=(), wrong=(), unread=()):
    """`hidden` are the inhibitors that are positive too, which shows only where they are diluted."""

    def read(pool):
        members = set(run.design.samples_in(pool).tolist())
        if pool in unread:
            return Result.UNREAD
        if pool not in run.dilutions and members & set(inhibitors):
            truth = Result.INHIBITED if run.internal_control else Result.NEGATIVE
        else:
            truth = (
                Result.POSITIVE
                if members & {*positives, *hidden} or pool in run.design.spiked
                else Result.NEGATIVE
            )
        flipped = Result.NEGATIVE if truth is Result.POSITIVE else Result.POSITIVE
        return flipped if pool in wrong else truth

    return showing(run, map(read, range(len(run.pools))))
