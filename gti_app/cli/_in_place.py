"""Saving for the commands that add to a run."""

from argparse import Namespace
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench._record import recorded
from gti_app.bench._run import Run
from gti_app.files._overwriting import loss_from_saving
from gti_app.files._run_file import save_run


def save_change(before: Run, after: Run, arguments: Namespace) -> Path:
    """Over the run that was read, unless `-o` names another file."""
    path: Path = arguments.output or arguments.run
    if not arguments.force and (loss := loss_from_saving(after, path, known=before)):
        raise InputError(f"{path} {loss}; choose another name, or overwrite it with --force")
    save_run(recorded(before, after, arguments.command), path)
    return path
