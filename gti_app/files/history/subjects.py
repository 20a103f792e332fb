"""Reads the runs of a library's subjects."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench.history.subjects import Subject, SubjectTable
from gti_app.bench.run.run import Run
from gti_app.files.disk import naming
from gti_app.files.runs.run_file import SUFFIX, load_run
from gti_app.model import Progress


def read_subjects(
    sources: Iterable[Path], progress: Progress, open_run: tuple[Run, Path | None] | None = None
) -> SubjectTable:
    """Of runs, and of folders of runs. An `open_run` counts in place of its file."""
    files = {os.path.realpath(path): path for source in sources for path in _run_files(source)}
    runs, skipped = [open_run] if open_run else [], []
    if open_run and open_run[1]:
        files.pop(os.path.realpath(open_run[1]), None)
    for path in progress.each(list(files.values())):
        try:
            runs.append((load_run(path), path))
        except InputError as error:
            skipped.append(str(error))
    has_real = any(run.subject and run.planted is None for run, _ in runs)
    subjects = []
    for done, (run, file) in enumerate(runs):
        progress.report(f"Calling subject {done + 1:,} of {len(runs):,}", done / len(runs))
        name = file.name if file else "the open run"
        if not run.subject:
            skipped += [f"{name}: it names no subject"] if run.has_results else []
        elif has_real and run.planted is not None:
            skipped.append(f"{name}: it is simulated")
        else:
            try:
                subjects.append(Subject.of(run, file, progress))
            except InputError as error:
                skipped.append(f"{name}: {error}")
    return SubjectTable(subjects, skipped)


def _run_files(source: Path) -> Iterator[Path]:
    with naming(source):
        source.stat()
        if source.is_dir():
            yield from sorted(path for path in source.iterdir() if path.suffix.lower() == SUFFIX)
        else:
            yield source
