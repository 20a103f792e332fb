"""Writes resources/examples/. Run it after a change to the constructions or the planner."""

from gti_app._resources import resource
from gti_app._robots import Robot
from gti_app.bench.answers.widenings import widenings
from gti_app.bench.bases.guarantee import Guarantee
from gti_app.bench.bases.screening import Screening
from gti_app.bench.planning.practice import simulated
from gti_app.bench.planning.request import Request
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.run.plate_controls import Measure
from gti_app.bench.run.plates import wells_in
from gti_app.bench.run.readout import Cutoff, Cutoffs, Side
from gti_app.bench.run.run import Planted, Run
from gti_app.bench.run.terms import Terms
from gti_app.files.runs.examples import FIRST_BOUNDS, FIRST_TERMS
from gti_app.files.runs.run_file import save_run
from gti_app.model import Bounds, Call, Progress, Rates, Result, Status
from gti_app.model.need import NO_LIMITS, Limits
from gti_app.model.pipetting import Pipette


def examples() -> dict[str, Run]:
    large = _design(384, FIRST_BOUNDS)
    setup = PipettingSetup(pipette=Pipette.EIGHT)
    assay = Assay(basis=Screening(FIRST_TERMS), internal_control=True, pipetting=setup)
    screening = Request(assay, 384).planned(Progress())
    return {
        "new-run": large,
        "new-screening": screening,
        "screening": _planted(screening, positives={72, 142}, inhibitors={206}),
        "compound-screen": _compound_screen(),
        "two-positives": _planted(_design(96, Bounds(2)), positives={17, 58}),
        "inhibitor-and-wrong-well": _inhibitor_and_wrong_well(large),
        "internal-control": _planted(_design(96, Bounds(2, 1), control=True), {17, 58}, {80}),
        # The fewest wells leave no room to name a third positive; smaller pools do.
        "too-many-positives": _too_many_positives(_design(96, Bounds(2), limits=Limits(pool_size=16))),
    }


def _compound_screen() -> Run:
    reporter = Cutoff("Reporter", Side.ABOVE, 0.5, measure=Measure.EFFECT, least_z_prime=0.5)
    assay = Assay(
        basis=Screening(Terms(rates=Rates(0.003, 0.01, 0), max_pool_size=20)),
        is_signal=True,
        internal_control=True,
        counter_screen=True,
        plate=384,
        negative_controls=tuple(wells_in("A1:H2")),
        positive_controls=tuple(wells_in("I1:P2")),
        pipetting=PipettingSetup(robot=Robot.ECHO),
        cutoffs=Cutoffs(reporter, Cutoff("Viability", Side.ABOVE, 0.7, measure=Measure.FOLD)),
    )
    toxic = set(range(45, 1536, 101))
    return _planted(Request(assay, 1536).planned(Progress()), {72, 410, 777, 1203, 1388}, toxic)


def _inhibitor_and_wrong_well(run: Run) -> Run:
    """Without a control, only some plates show their inhibitor. This is the first that does."""
    for inhibitor in range(204, len(run.samples)):
        plate = _planted(run, positives={72, 142}, inhibitors={inhibitor})
        plate = plate.with_results({plate.pools_reading(Result.NEGATIVE)[24]: Result.POSITIVE})
        calls = plate.call()
        if calls.samples_called(Call.INHIBITOR) and calls.suspect_wells and not any(widenings(plate, calls)):
            return plate
    raise LookupError("no plate shows both its inhibitor and its wrong well")


def _too_many_positives(run: Run) -> Run:
    """The first plate on which wider bounds name all three."""
    for third in range(80, len(run.samples)):
        plate = _planted(run, positives={17, 58, third})
        calls = plate.call()
        if calls.status is Status.NO_EXPLANATION and len(calls.retest) == 3:
            return plate
    raise LookupError("no plate names its third positive")


def _design(samples: int, bounds: Bounds, control: bool = False, limits: Limits = NO_LIMITS) -> Run:
    return Request(Assay(basis=Guarantee(bounds), internal_control=control, limits=limits), samples).planned(
        Progress()
    )


def _planted(run: Run, positives: set[int], inhibitors: set[int] | None = None) -> Run:
    """Samples are given by their names, which count from 1."""
    groups = (frozenset(name - 1 for name in group) for group in (positives, inhibitors or set()))
    return simulated(run, Planted(*groups))


if __name__ == "__main__":
    for name, run in examples().items():
        save_run(run, resource(f"examples/{name}.gti"))
