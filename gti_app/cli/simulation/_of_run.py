"""`gti simulate RUN.gti|DESIGN`"""

import sys
from argparse import Namespace
from dataclasses import asdict, replace

from gti_app._errors import InputError
from gti_app.bench.planning import plan_words
from gti_app.bench.planning import simulation as report
from gti_app.bench.planning.batches import BatchSimulation, PlayedBatches, describe_played, play
from gti_app.bench.planning.proofs import describe_proved, proved_bounds
from gti_app.bench.run.plates import DEFAULT_PLATE, SHAPES
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import Terms
from gti_app.bench.words import counted
from gti_app.cli.assumptions import RATE_NAMES, bounds_given, with_control_given
from gti_app.cli.flags import given
from gti_app.cli.output import aligned, answer
from gti_app.cli.readings.choosing import choices_of
from gti_app.files.designs.reader import read_design
from gti_app.files.disk import naming
from gti_app.files.runs.run_file import is_run_file, load_run
from gti_app.model import Bounds, Progress
from gti_app.model.simulation.intervals import CONFIDENCE, Estimate
from gti_app.model.simulation.outcomes import Experiment, Outcome, simulate_plates


def execute(arguments: Namespace) -> None:
    run, notes = _read_design(arguments)
    if run.assay.terms and not run.assay.bounds and arguments.positives is None:
        _play(run, run.assay.terms, arguments)
        return
    bounds = bounds_given(arguments, run.assay.bounds or Bounds(0))
    for name in given(arguments, *RATE_NAMES):
        raise InputError(f"--{name.replace('_', '-')} is for a screening; bounds are tried with --up-to")
    asked = given(arguments, "seed", "time_limit", most_positives="up_to", plates="trials")
    experiment = replace(
        report.experiment_on(run, bounds, arguments.true_inhibitors, arguments.true_errors), **asked
    )
    outcomes = _simulate(experiment)
    is_imported = run.plan.is_imported
    proved = proved_bounds(run, Progress()) if is_imported else None
    warnings = notes + report.caveats(experiment, outcomes)
    summary = {
        "samples": len(run.samples),
        "wells": len(run.pools),
        "bounds": asdict(bounds),
        "guarantees": None if proved is None else [asdict(bounds) for bounds in proved],
        "true_inhibitors": experiment.true_inhibitors,
        "true_errors": experiment.true_errors,
        "seed": experiment.seed,
        "confidence": CONFIDENCE,
        "outcomes": [_for_scripts(outcome) for outcome in outcomes],
        "warnings": warnings,
    }
    lines = [
        f"{counted(len(run.samples), 'sample')} in {counted(len(run.pools), 'well')}",
        *([describe_proved(run, proved)] if is_imported else []),
        report.describe_experiment(experiment),
        "",
        *aligned(report.COLUMNS, map(report.cells, outcomes)),
        "",
        report.describe_findings(outcomes),
        "",
        *(f"{name}: {meaning}." for name, meaning in report.MEANINGS.items()),
        f"Counts are means for one plate. {report.INTERVALS}",
        *(f"\nWarning: {warning}" for warning in warnings),
    ]
    answer(arguments, summary, lines)


def _read_design(arguments: Namespace) -> tuple[Run, list[str]]:
    path = arguments.run
    notes: list[str] = []
    if is_run_file(path):
        run = load_run(path)
    else:
        choices = choices_of(arguments)
        run, notes = read_design(path, Bounds(0), SHAPES[DEFAULT_PLATE], Progress(), choices)
        if arguments.positives is None:
            raise InputError(f"{path} is a design without bounds; give --positives")
    with naming(path):
        return with_control_given(run.without_results(), arguments), notes


def _simulate(experiment: Experiment) -> list[Outcome]:
    """Shows how far it is, if someone is watching."""
    if not sys.stderr.isatty():
        return list(simulate_plates(experiment, Progress()))
    watched = Progress(lambda stage, done: print(f"\r{stage}: {done:.0%}", end="", file=sys.stderr))
    try:
        return list(simulate_plates(experiment, watched))
    finally:
        print("\r".ljust(40), end="\r", file=sys.stderr)


def _for_scripts(outcome: Outcome | PlayedBatches) -> dict[str, object]:
    return {
        name: value._asdict() if isinstance(value, Estimate) else value
        for name, value in vars(outcome).items()
    }


_FOR_BOUNDS = ("inhibitors", "errors", "true_inhibitors", "true_errors", "up_to", "time_limit")


def _play(run: Run, terms: Terms, arguments: Namespace) -> None:
    for name in given(arguments, *_FOR_BOUNDS):
        raise InputError(f"--{name.replace('_', '-')} is for bounds; leave it out, or add --positives")
    simulation = BatchSimulation.of(run, terms, given(arguments, *RATE_NAMES))
    truth, played = simulation.truth, play(simulation, Progress(), arguments.trials, arguments.seed or 0)
    summary = {
        "basis": run.basis.name,
        "samples": len(run.samples),
        "true_rates": asdict(truth),
        **_for_scripts(played),
    }
    answer(
        arguments,
        summary,
        [f"The plan: {plan_words.headline(run).lower()}.", *describe_played(played, simulation)],
    )
