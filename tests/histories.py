"""Folders of runs, and validation studies, with the Cts that a cycler would give."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache
from math import log2
from random import Random

from gti_app.bench.answers.retest import with_next_round
from gti_app.bench.bases.screening import Screening
from gti_app.bench.record import recorded
from gti_app.bench.run.cutoff import Cutoff, Mark, Side
from gti_app.bench.run.paperwork import Paperwork
from gti_app.bench.run.readout import Readout, Series
from gti_app.files.runs.run_file import save_run
from tests.runs import requested
from tests.screenings import TERMS

FIRST_DAY = datetime(2025, 3, 1, 12, tzinfo=UTC)


def with_cts(run, own_cts, control_ct=25.0, internal_ct=28.0):
    """Reads the latest stage. `own_cts` are those of the positives alone, and a well shows none past 40."""
    stage, cts = run.latest, {}
    for pool, place in enumerate(stage.pools.places):
        members = stage.design.samples_in(pool).tolist()
        copies = sum(2 ** -own_cts[sample] for sample in members if sample in own_cts) / len(members)
        cts[place] = -log2(copies) if copies > 2**-40 else Mark.NO_SIGNAL
    for control in stage.controls:
        cts[control.place] = control_ct if control.kind == "positive" else Mark.NO_SIGNAL
    readout = Readout(
        source="cycler.csv",
        channels=(Series("N1", True, cts), Series("IC", True, dict.fromkeys(cts, internal_ct))),
        target=Cutoff("N1", Side.BELOW, 38),
        control=Cutoff("IC", Side.BELOW, 33) if run.internal_control else None,
    )
    return recorded(run, run.with_stage(stage.with_readout(readout)), "import")


@cache
def plan_of(samples=96, name="Flu A", terms=TERMS):
    return requested(samples, Screening(terms), name=name, internal_control=True, positive_controls=("H12",))


def named(run, prefix):
    names = tuple(f"{prefix}-{number}" for number in range(len(run.samples)))
    return replace(run, samples=replace(run.samples, names=names), paperwork=Paperwork(batch=prefix))


def finished(run, own_cts, day=None, **controls):
    run = with_cts(run, own_cts, **controls)
    while not (calls := run.call()).is_finished:
        run = with_cts(recorded(run, with_next_round(run, calls), "retest"), own_cts, **controls)
    return run if day is None else on_day(run, day)


def on_day(run, day):
    return replace(run, record=tuple(c._replace(time=FIRST_DAY + timedelta(day)) for c in run.record))


def fill_folder(folder, plan, prevalences, late_from=None):
    """A run a day. From the run `late_from` on, the controls come two cycles late."""
    rng = Random(1)
    folder.mkdir(exist_ok=True)
    for day, prevalence in enumerate(prevalences):
        cts = {at: rng.uniform(18, 31) for at in range(len(plan.samples)) if rng.random() < prevalence}
        late = 2 if late_from is not None and day >= late_from else 0
        controls = {"control_ct": rng.gauss(25 + late, 0.3), "internal_ct": rng.gauss(28 + late, 0.2)}
        save_run(finished(named(plan, f"B{day}"), cts, day, **controls), folder / f"batch-{day:03}.gti")
