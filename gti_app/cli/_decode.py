"""`gti decode`"""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict, replace

from gti_app._errors import InputError
from gti_app.bench import _report
from gti_app.bench._plates import DEFAULT_PLATE, SHAPES
from gti_app.bench._run import Run
from gti_app.bench._words import describe_bounds
from gti_app.cli._output import answer, save_unless_it_loses_results
from gti_app.files._disk import naming
from gti_app.files._matrix import read_matrix
from gti_app.files._results import read_results
from gti_app.files._run_file import is_run_file, load_run
from gti_app.model import Bounds, Call, Decoding, Progress, Result, Status


def run(arguments: Namespace) -> None:
    plate, notes = _read_plate(arguments)
    if arguments.output:
        save_unless_it_loses_results(plate, arguments)
    decoding = plate.decode(time_limit=arguments.time_limit)
    warnings = notes + _report.warnings(plate, decoding)
    summary = {
        **_summary(plate, decoding),
        "calls": dict(zip(plate.samples.names, decoding.calls, strict=True)),
        "retest": [plate.samples.names[sample] for sample in decoding.retest],
        "warnings": warnings,
        "alternatives": [_alternative(plate, decoding, other) for other in decoding.alternatives],
    }
    answer(arguments, summary, _lines(plate, decoding, warnings))


def _read_plate(arguments: Namespace) -> tuple[Run, list[str]]:
    notes: list[str] = []
    if is_run_file(arguments.design):
        plate = load_run(arguments.design)
    else:
        plate, notes = read_matrix(arguments.design, Bounds(0), SHAPES[DEFAULT_PLATE], Progress())
        if arguments.positives is None:
            raise InputError(f"{arguments.design} is a design without bounds; give --positives")
    if arguments.results:
        plate = replace(plate, results=(Result.UNREAD,) * len(plate.pools), planted=None)
    elif not plate.has_results:
        raise InputError(f"{arguments.design} holds no results; give a results file after it")

    given = {name: value for name in asdict(plate.bounds) if (value := getattr(arguments, name)) is not None}
    plate = replace(plate, bounds=replace(plate.bounds, **given))
    with naming(arguments.design):
        if arguments.control == "spike" and not plate.design.spiked:
            raise InputError("--control spike needs a design with a (spike) row")
        if arguments.control:
            plate = replace(plate, internal_control=arguments.control == "internal")
    if arguments.results:
        plate, more_notes = read_results(arguments.results, plate)
        notes += more_notes
    return plate, notes


def _summary(plate: Run, decoding: Decoding) -> dict[str, object]:
    return {
        "status": decoding.status,
        "bounds": asdict(decoding.bounds),
        "suspect_wells": [plate.pools.names[pool] for pool in decoding.suspect_wells],
    }


def _alternative(plate: Run, decoding: Decoding, other: Decoding) -> dict[str, object]:
    changed = _report.changed_samples(decoding, other)
    return {
        **_summary(plate, other),
        "changed_calls": {plate.samples.names[sample]: other.calls[sample] for sample in changed},
    }


def _lines(plate: Run, decoding: Decoding, warnings: list[str]) -> Iterator[str]:
    yield _report.headline(decoding)
    if decoding.status is not Status.NO_EXPLANATION:
        yield from filter(
            None, [_report.describe_cleared(decoding), _report.describe_suspects(plate, decoding)]
        )
        yield f"Assuming {describe_bounds(plate.bounds)}"
    listed = {
        "Positive": decoding.samples_called(Call.POSITIVE),
        "Inhibitor (dilute before the retest)": decoding.samples_called(Call.INHIBITOR),
        "Retest": decoding.retest,
    }
    for title, samples in listed.items():
        if samples:
            yield f"\n{title}: {', '.join(plate.samples.names[sample] for sample in samples)}"
    for warning in warnings:
        yield f"\nWarning: {warning}"
