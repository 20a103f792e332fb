"""Keeps a new file from destroying a plate."""

from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench._run import Run
from gti_app.files._run_file import is_run_file, load_run


def loss_from_saving(run: Run, path: Path, known: Run | None = None) -> str | None:
    """What saving `run` at `path` would destroy, if anything. Replacing the `known` run is no loss."""
    if _is_vacant(path):
        return None
    try:
        old = load_run(path)
    except InputError:
        return "exists and is not a run that this version can read"
    if old == known:
        return None
    keeps_every_result = (old.design, old.samples, old.pools) == (run.design, run.samples, run.pools) and all(
        not before or before is after for before, after in zip(old.results, run.results, strict=True)
    )
    if old.has_results and not keeps_every_result:
        return "holds results that would be lost"
    keeps_readings = not old.readout or (run.readout and run.readout.channels == old.readout.channels)
    return None if keeps_readings else "holds an instrument's readings that would be lost"


def refuse_to_export_over_a_run(path: Path) -> None:
    if not _is_vacant(path) and is_run_file(path):
        raise InputError(f"{path} is a run; an export never replaces one, so choose another name")


def _is_vacant(path: Path) -> bool:
    try:
        return not path.is_file() or path.stat().st_size == 0
    except OSError:  # the write that follows will say what is wrong
        return True
