"""Writes a run in one of the export formats: the whole file, or none of it."""

from pathlib import Path

from gti_app._export_formats import FORMATS, USUAL_OPTIONS, Options
from gti_app._limits import MAX_FILE_BYTES
from gti_app.bench.answers.call_words import SIMULATED
from gti_app.bench.answers.chances import Chances
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.run import Run
from gti_app.files.disk import write_atomically
from gti_app.files.exports.writers import written
from gti_app.files.runs.overwriting import refuse_to_export_over_a_run
from gti_app.model import Progress


def export(
    run: Run,
    format_name: str,
    path: Path,
    options: Options = USUAL_OPTIONS,
    progress: Progress | None = None,
    calls: Calls | None = None,
    chances: Chances | None = None,
) -> list[str]:
    """Returns notes for the user."""
    progress = progress or Progress()
    refuse_to_export_over_a_run(path)
    result = written(run, format_name, options, progress, calls, chances)
    progress.check()
    write_atomically(path, result.data)
    notes = [SIMULATED] if run.planted is not None else []
    if run.has_follow_ups and FORMATS[format_name].is_of_one_stage:
        notes.append(f"The file covers only {run.name_of(run.stage(options.follow_up))}.")
    if format_name == "matrix" and len(result.data) > MAX_FILE_BYTES:
        notes.append(
            f"{path} is over {MAX_FILE_BYTES // 10**6} MB, too large to import again; keep the run too."
        )
    return [*notes, *result.notes]


def export_calls(run: Run, calls: Calls, path: Path) -> None:
    export(run, "calls", path, calls=calls)
