"""`gti design`"""

import re
from argparse import Namespace
from pathlib import Path

from gti_app._errors import InputError
from gti_app._limits import MAX_SAMPLES
from gti_app.bench._cost import Cost, describe_guarantee, is_guaranteed
from gti_app.bench._plates import SHAPES, Layout, Shape
from gti_app.bench._request import Request, design_run
from gti_app.cli._output import answer, save_unless_it_loses_results
from gti_app.files._samples import read_samples
from gti_app.model import Bounds, Progress


def run(arguments: Namespace) -> None:
    plate = SHAPES[arguments.plate]
    samples, notes = _samples(arguments.samples, plate)
    bounds = Bounds(arguments.positives, arguments.inhibitors or 0, arguments.errors or 0)
    request = Request(samples, bounds, arguments.control == "internal", plate, arguments.scheme)
    designed = design_run(request, Progress())
    save_unless_it_loses_results(designed, arguments)

    cost, guaranteed = Cost.of(designed), is_guaranteed(designed, Progress())
    lines = [cost.headline, cost.dilution, cost.pipetting, describe_guarantee(designed, guaranteed)]
    if cost.saves_wells:
        lines[0] += f": {cost.saving}"
    elif not arguments.scheme:
        offer = " For that, use --scheme individual --errors 0." if cost.wells > cost.samples else ""
        notes.append(cost.saving + offer)
    summary = {
        "samples": cost.samples,
        "wells": cost.wells,
        "max_pool_size": cost.largest_pool,
        "pools_per_sample": cost.most_pools,
        "scheme": designed.scheme,
        "guaranteed": guaranteed,
        "warnings": notes,
    }
    answer(arguments, summary, [*lines, *notes, f"Saved as {arguments.output}"])


def _samples(value: str, plate: Shape) -> tuple[int | Layout, list[str]]:
    if not re.fullmatch(r"[-+]?[0-9][0-9.,]*", value):
        return read_samples(Path(value), plate)
    if not (value.isdecimal() and len(value) < 20 and 1 <= int(value) <= MAX_SAMPLES):
        raise InputError(
            f"--samples must be a whole number from 1 to the limit of {MAX_SAMPLES:,}, not {value}"
        )
    return int(value), []
