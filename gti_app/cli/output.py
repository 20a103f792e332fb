"""What the commands share in printing and saving."""

import json
from argparse import Namespace
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench.record import recorded
from gti_app.bench.run.run import Run
from gti_app.files.disk import naming
from gti_app.files.runs.as_read import as_first_read
from gti_app.files.runs.overwriting import loss_from_saving
from gti_app.files.runs.run_file import save_run


def answer(arguments: Namespace, for_scripts: Mapping[str, object], for_people: Iterable[str]) -> None:
    print(json.dumps(for_scripts) if arguments.json else "\n".join(for_people))


def save_unless_it_loses_results(run: Run, arguments: Namespace, known: Run | None = None) -> Path:
    """To `-o`, or else over the command's own run. Replacing the `known` run is no loss."""
    path: Path = arguments.output or arguments.run
    snapshot = as_first_read(path)
    if not arguments.force and (loss := loss_from_saving(run, path, known)):
        with naming(f"cannot write {path}"):  # --force is no advice if another's save is the cause
            snapshot.require_of(path)
        raise InputError(f"{path} {loss}; choose another name, or overwrite it with --force")
    save_run(run, path, over=snapshot)
    return path


def aligned(titles: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    table = [titles, *rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table]


def save_change(before: Run, after: Run, arguments: Namespace) -> Path:
    """Over the run that was read, unless `-o` names another file."""
    return save_unless_it_loses_results(recorded(before, after, arguments.command), arguments, known=before)
