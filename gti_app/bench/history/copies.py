"""Tells the saves of one run from the runs of one plan.

The same plan, even the same file, may serve many batches. So a run is known by its pools and samples together
with the moment at which its first results were entered, which its record keeps through every later save.
"""

from collections.abc import Iterable
from datetime import datetime

from gti_app.bench.history.entries import RunEntry


def without_copies(entries: Iterable[RunEntry]) -> list[RunEntry]:
    """The save of each run that has come furthest, oldest run first."""
    runs: dict[object, RunEntry] = {}
    for entry in sorted(entries, key=_progress):
        runs[(entry.fingerprint, entry.first_read) if entry.first_read else _content(entry)] = entry

    dated = {_content(entry) for entry in runs.values() if entry.first_read}
    last_saved: dict[tuple[str, str], datetime] = {}
    for entry in sorted(runs.values(), key=lambda entry: entry.saved_at):
        if entry.first_results:
            last_saved[entry.fingerprint, entry.batch] = last_saved[entry.fingerprint, ""] = entry.saved_at

    def is_superseded(entry: RunEntry) -> bool:
        if entry.first_read:
            return False
        if entry.first_results:
            return _content(entry) in dated
        # A plan that was saved after the last results is for another batch.
        later = last_saved.get((entry.fingerprint, entry.batch))
        return later is not None and entry.saved_at <= later

    kept = (entry for entry in runs.values() if not is_superseded(entry))
    return sorted(kept, key=lambda entry: (entry.day, entry.file))


def _content(entry: RunEntry) -> tuple[str, str, str]:
    """For a run whose record does not tell when it was read."""
    return entry.fingerprint, entry.batch, entry.first_results


def _progress(entry: RunEntry) -> tuple[object, ...]:
    """Among equals the shortest name wins, as a copy's is usually longer."""
    return entry.changes, entry.wells, bool(entry.assay), bool(entry.batch), -len(entry.file), entry.file
