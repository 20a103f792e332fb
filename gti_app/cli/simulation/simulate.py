"""`gti simulate`, of a run's design or of a scheme."""

from argparse import Namespace
from dataclasses import asdict

from gti_app._errors import InputError
from gti_app._scheme_names import DEFAULT_SEED
from gti_app.bench.paper.big_numbers import parse_number
from gti_app.bench.paper.simulation import Simulation, conduct, parse_planting
from gti_app.cli.assumptions import RATE_NAMES
from gti_app.cli.output import answer
from gti_app.cli.simulation import _of_run
from gti_app.model import Bounds, Progress

_FOR_A_SCHEME = ("scheme", "samples", "plant_positives", "plant_inhibitors", "plant_errors", "field_size")
_FOR_A_RUN = (
    "control",
    "true_inhibitors",
    "true_errors",
    "up_to",
    "samples_in",
    "design_sheet",
    "time_limit",
    *RATE_NAMES,
)


def execute(arguments: Namespace) -> None:
    if not arguments.run and not arguments.scheme:
        raise InputError("give a run or a design to simulate, or --scheme NAME (see 'gti simulate --help')")
    subject, foreign = ("a run or a design", _FOR_A_SCHEME) if arguments.run else ("--scheme", _FOR_A_RUN)
    for name in foreign:
        if getattr(arguments, name) is not None:
            raise InputError(f"--{name.replace('_', '-')} does not go with {subject}")
    (_of_run.execute if arguments.run else _of_scheme)(arguments)


def _of_scheme(arguments: Namespace) -> None:
    if arguments.samples is None or arguments.positives is None:
        raise InputError("--scheme needs --samples and --positives")
    simulation = Simulation(
        arguments.scheme,
        parse_number(arguments.samples, "--samples"),
        Bounds(arguments.positives, arguments.inhibitors or 0, arguments.errors or 0),
        parse_planting(arguments.plant_positives, "planted positives"),
        parse_planting(arguments.plant_inhibitors, "planted inhibitors"),
        parse_planting(arguments.plant_errors, "wrong tests"),
        trials=1 if arguments.trials is None else arguments.trials,
        seed=DEFAULT_SEED if arguments.seed is None else arguments.seed,
        field_size=arguments.field_size,
    )
    tally = conduct(simulation, Progress())
    trial, found = tally.shown, tally.shown.found
    summary = {
        "scheme": simulation.scheme,
        "samples": simulation.samples,
        "bounds": asdict(simulation.bounds),
        "tests": tally.tests,
        "trials": len(tally.trials),
        "success_rate": tally.exact / len(tally.trials),
        "seconds": tally.seconds,
        "planted": {
            "positives": trial.positives,
            "inhibitors": trial.inhibitors,
            "errors": trial.wrong_tests,
        },
        "found": {"positives": found.positives, "inhibitors": found.inhibitors, "explained": found.explained},
        "warnings": tally.notes,
    }
    lists = (f"{title + ':':20}{numbers}" for title, numbers in tally.lists.items())
    answer(arguments, summary, [tally.size, tally.headline, *lists, *tally.notes])
