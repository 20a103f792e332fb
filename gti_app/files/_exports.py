"""Writes a run's parts as plain files."""

from pathlib import Path

from gti_app._limits import MAX_FILE_BYTES
from gti_app.bench._report import SIMULATED
from gti_app.bench._run import Run
from gti_app.files._calls import call_rows
from gti_app.files._disk import write_atomically
from gti_app.files._matrix import matrix_bytes
from gti_app.files._overwriting import refuse_to_export_over_a_run
from gti_app.files._results import results_bytes
from gti_app.files._table import csv_bytes
from gti_app.model import Decoding

_FORMATS = {"matrix": matrix_bytes, "results": results_bytes}


def export(run: Run, format_name: str, path: Path) -> list[str]:
    """Returns notes for the user."""
    data = _FORMATS[format_name](run)
    _write(path, data)
    notes = [SIMULATED] if run.planted is not None else []
    if len(data) > MAX_FILE_BYTES:
        notes.append(
            f"{path} is over {MAX_FILE_BYTES // 10**6} MB, too large to import again; keep the run too."
        )
    return notes


def export_calls(run: Run, decoding: Decoding, path: Path) -> None:
    _write(path, csv_bytes(call_rows(run, decoding, range(len(run.samples)))))


def _write(path: Path, data: bytes) -> None:
    refuse_to_export_over_a_run(path)
    write_atomically(path, data)
