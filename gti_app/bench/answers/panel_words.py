"""Who is positive for what."""

from collections.abc import Iterator

from gti_app.bench.answers.answer import Answer
from gti_app.bench.words import counted, name_samples
from gti_app.model import Status

_MOST_POSITIVES, _MOST_OPEN = 24, 6


def target_rows(answer: Answer) -> Iterator[tuple[str, str]]:
    """A target, and a sentence or two. Nothing unless the run is a panel."""
    for name, own in answer.by_target.items():
        run, positives, still_open = own.run, own.positives, own.open
        if own.calls.status is Status.NO_EXPLANATION or run.invalid_stages or not run.has_results:
            yield name, "Not known."
            continue
        found = f"Positive: {name_samples(run, positives, _MOST_POSITIVES)}." if positives else ""
        found = found or ("No positive so far." if still_open else "No positive.")
        few = (
            name_samples(run, still_open)
            if len(still_open) <= _MOST_OPEN
            else counted(len(still_open), "sample")
        )
        yield name, f"{found} Still open: {few}." if still_open else found
