"""Small runs for tests."""

from dataclasses import replace

from gti_app.bench.bases.guarantee import Guarantee
from gti_app.bench.planning.request import Request
from gti_app.bench.run.assay import Assay
from gti_app.model import Bounds, Progress, Result
from tests import brute_force


def requested(samples, basis, **settings):
    return Request(Assay(basis=basis, **settings), samples).planned(Progress())


def within_bounds(run, bounds):
    return Guarantee(bounds).adopt(run, Progress())


def with_first(run, **changes):
    return replace(run, stages=(replace(run.first, **changes), *run.stages[1:]))


def with_readout(run, readout):
    return run.with_stage(run.first.with_readout(readout))


def showing(run, results):
    return run.with_results(dict(enumerate(results)))


def designed(samples=96, bounds=(2, 1, 1), control=False, plate=96):
    return requested(samples, Guarantee(Bounds(*bounds)), internal_control=control, plate=plate)


def plate_of(run, positives=(), inhibitors=(), flipped=()):
    pools = [set(run.design.samples_in(pool).tolist()) for pool in range(len(run.pools))]
    plate = brute_force.plate_for(pools, set(positives), set(inhibitors), run.internal_control)
    return tuple(
        Result({"+": "-"}.get(read, "+") if pool in flipped else read) for pool, read in enumerate(plate)
    )


def read(run, positives=(), inhibitors=(), flipped=()):
    return showing(run, plate_of(run, positives, inhibitors, flipped))
