"""Keeps a new file from destroying a plate."""

from itertools import zip_longest
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.files.runs.run_file import is_run_file, load_run

_READINGS = "holds an instrument's readings that would be lost"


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
    if old.subject and old.subject != run.subject:
        return f"is the run of {old.subject}"
    for was, now in zip_longest(old.stages, run.stages[: len(old.stages)]):
        is_same = now is not None and now.fingerprint(run.samples) == was.fingerprint(old.samples)
        if loss := _loss_in(was, now if is_same else None, old.has_bench_work):
            return loss
    return None


def _loss_in(was: Stage, now: Stage | None, is_pipetted: bool) -> str | None:
    if now is None:
        if was.has_results:
            return "holds results that would be lost"
        if is_pipetted:
            return "holds pipetting that would be lost"
        return _READINGS if was.readout else None
    for name, reads in was.targets.items():
        if loss := _loss_in(
            was.for_target(name, reads.wells), now.for_target(name, reads.wells), is_pipetted
        ):
            return loss
    if not was.targets and any(
        before and before is not after for before, after in zip(was.results, now.results, strict=True)
    ):
        return "holds results that would be lost"
    if not (was.slips <= now.slips and was.pipetted <= now.pipetted):
        return "holds pipetting that would be lost"
    keeps_readings = not was.readout or (now.readout and now.readout.channels == was.readout.channels)
    return None if keeps_readings else _READINGS


def refuse_to_export_over_a_run(path: Path) -> None:
    if not _is_vacant(path) and is_run_file(path):
        raise InputError(f"{path} is a run; an export never replaces one, so choose another name")


def _is_vacant(path: Path) -> bool:
    try:
        return not path.is_file() or path.stat().st_size == 0
    except OSError:  # the write that follows will say what is wrong
        return True
