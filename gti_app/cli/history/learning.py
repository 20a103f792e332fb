"""What `gti plan` and `gti history` take from an assay's past batches."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench.history.advice import advice_before, describe_offer, learnt_by, with_learnt
from gti_app.bench.history.entries import RunEntry
from gti_app.bench.run.run import Run
from gti_app.files.assays.assay_file import load_assay, save_assay
from gti_app.files.disk import users_folder
from gti_app.files.history.folder import past_batches, read_history
from gti_app.model import Progress


def drift_warnings(run: Run, arguments: Namespace) -> list[str]:
    if arguments.history:
        if not run.assay.name:
            raise InputError("--history needs --assay, as only the runs of the same assay tell of its rates")
        folder, entries = (
            arguments.history,
            read_history(arguments.history, users_folder(), Progress()).entries,
        )
    elif run.assay.name and arguments.output:
        folder = arguments.output.parent
        entries = past_batches(folder, users_folder(), Progress(), nested=False)
    else:
        return []
    sentences, terms = advice_before(run, entries, Progress())
    way_out = [f"'gti history {folder} --update-assay {arguments.assay}' takes that over."] if terms else []
    return [" ".join([*sentences, *way_out])] if sentences else []


def teach_assay(path: Path, entries: Sequence[RunEntry]) -> str:
    assay = load_assay(path)
    if not assay.terms:
        raise InputError(f"{path}: the assay has no rates to update; give it some with 'gti assay'")
    if not (learnt := learnt_by(assay, entries)):
        raise InputError(f"none of these runs is a finished, valid batch of the assay {assay.name!r}")
    save_assay(with_learnt(assay, learnt.terms), path)
    return f"{describe_offer(learnt)} Saved as {path}"
