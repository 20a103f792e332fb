"""Writes resources/examples/. Run it after a change to the constructions or the planner."""

from dataclasses import replace
from random import Random

from gti_app._resources import resource
from gti_app._robots import Robot
from gti_app.bench.answers.retest import retest_of, with_follow_up
from gti_app.bench.answers.widenings import widenings
from gti_app.bench.bases.guarantee import Guarantee
from gti_app.bench.bases.screening import Screening
from gti_app.bench.planning.practice import simulated
from gti_app.bench.planning.request import Request
from gti_app.bench.planning.subjects import for_subject
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.bench_work import ControlKind
from gti_app.bench.run.cutoff import Cutoff, Side
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.run.plate_controls import Measure
from gti_app.bench.run.plates import SHAPES, Layout, wells_in
from gti_app.bench.run.readout import Cutoffs, Readout, Series
from gti_app.bench.run.run import Planted, Run
from gti_app.bench.run.terms import Terms
from gti_app.files.runs.examples import FIRST_BOUNDS, FIRST_TERMS
from gti_app.files.runs.run_file import save_run
from gti_app.model import Bounds, Call, Progress, Rates, Result, Status
from gti_app.model.need import NO_LIMITS, Limits
from gti_app.model.pipetting import Pipette

_PEPTIDES, _LENGTH, _STEP = 96, 15, 4
# Each donor's background, and the spots that each peptide adds to it
_DONORS: tuple[tuple[int, dict[int, int]], ...] = (
    (3, {20: 140, 21: 95, 63: 45, 64: 60}),
    (6, {20: 70, 21: 55}),
    (2, {}),
    (4, {41: 210, 42: 180, 63: 30, 64: 35}),
    (8, {20: 260, 21: 190, 82: 75}),
    (3, {41: 50, 42: 65}),
)


def examples() -> dict[str, Run]:
    large = _design(384, FIRST_BOUNDS)
    setup = PipettingSetup(pipette=Pipette.EIGHT)
    assay = Assay(basis=Screening(FIRST_TERMS), internal_control=True, pipetting=setup)
    screening = Request(assay, 384).planned(Progress())
    return {
        **{f"donors/donor-{number}": run for number, run in enumerate(_donors(), 1)},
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


def _donors() -> list[Run]:
    """Made-up ELISpot plates, on one library of overlapping peptides. The last still waits for its retest."""
    luck = Random(0)
    protein = "".join(luck.choices("ACDEFGHIKLMNPQRSTVWY", k=_LENGTH + _STEP * _PEPTIDES))
    names = [protein[start : start + _LENGTH] for start in range(0, _STEP * _PEPTIDES, _STEP)]
    assay = Assay(
        basis=Screening(Terms(rates=Rates(0.03, 0, 0.005))),
        is_signal=True,
        replicates=3,
        neighbours=2,
        negative_controls=("H7", "H8", "H9"),
        positive_controls=("H10", "H11", "H12"),
    )
    pools, runs = Request(assay, Layout.in_order(names, SHAPES[96])).planned(Progress()), []
    for number, (background, responses) in enumerate(_DONORS, 1):
        run = _read(for_subject(pools, f"Donor {number}"), background, responses, luck)
        if responses and number < len(_DONORS):
            dark = {
                sample
                for pool in run.pools_reading(Result.NEGATIVE)
                for sample in run.design.samples_in(pool)
            }
            run = with_follow_up(run, retest_of(run, set(range(_PEPTIDES)) - dark))
            run = _read(run, background, responses, luck)
        runs.append(replace(run, planted=Planted(frozenset(responses))))
    return runs


def _read(run: Run, background: int, responses: dict[int, int], luck: Random) -> Run:
    stage = run.latest
    added = {c.place: 700 * (c.kind is ControlKind.POSITIVE) for c in stage.controls} | {
        place: sum(responses.get(sample, 0) for sample in stage.design.samples_in(pool).tolist())
        for pool, place in enumerate(stage.pools.places)
    }
    spots = {at: float(round((background + more) * luck.uniform(0.75, 1.25))) for at, more in added.items()}
    rule = Cutoff("Spots", Side.ABOVE, 3, measure=Measure.FOLD)
    readout = Readout(source="simulated counts", channels=(Series("Spots", False, spots),), target=rule)
    return run.with_stage(stage.with_readout(readout))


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
