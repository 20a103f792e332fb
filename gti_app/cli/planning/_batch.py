"""The new run that the flags of `plan` or `design` ask for."""

import re
from argparse import Namespace
from pathlib import Path

from gti_app._errors import InputError
from gti_app._limits import MAX_SAMPLES
from gti_app.bench.planning.request import Request
from gti_app.bench.run.plates import Layout, Shape
from gti_app.bench.run.run import Run
from gti_app.cli.planning._assay_given import assay_given
from gti_app.cli.readings.choosing import samples_in_file
from gti_app.files.assays.assay_file import load_assay
from gti_app.model import Progress
from gti_app.model.calls import BasisName


def new_batch(arguments: Namespace, basis: BasisName) -> tuple[Request, Run, list[str]]:
    """With notes."""
    assay, notes = assay_given(arguments, load_assay(arguments.assay) if arguments.assay else None, basis)
    if not arguments.output and not arguments.dry_run:
        raise InputError("give the run to write with -o RUN.gti, or --dry-run to see only the cost")
    samples, more_notes = _samples(arguments, assay.shape)
    request = Request(assay, samples)
    return request, request.planned(Progress()), [*more_notes, *notes]


def _samples(arguments: Namespace, plate: Shape) -> tuple[int | Layout, list[str]]:
    value = arguments.samples
    if not re.fullmatch(r"[-+]?[0-9][0-9.,]*", value):
        return samples_in_file(Path(value), plate, arguments)
    if not (value.isdecimal() and len(value) < 20 and 1 <= int(value) <= MAX_SAMPLES):
        raise InputError(
            f"--samples must be a whole number from 1 to the limit of {MAX_SAMPLES:,}, not {value}"
        )
    return int(value), []
