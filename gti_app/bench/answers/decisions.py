"""What a lab decides for itself, each time with a reason that the run keeps."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from gti_app._errors import InputError
from gti_app._limits import MAX_REASON_LENGTH, refuse_past
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage


def accepted(run: Run, reason: str, stage: Stage | None = None) -> Run:
    """The failed plates of that stage, or of the first one that has any, count after all."""
    stage = stage or next(iter(run.invalid_stages), run.latest)
    if not (stage.faults or stage.provisional_plates):
        raise InputError(
            f"no control of {run.name_of(stage)} has failed or is unread, so there is nothing to accept"
        )
    return run.with_stage(replace(stage, acceptance=_checked(reason, "accepting the plate")))


def withdrawn(run: Run, samples: Iterable[int], reason: str) -> Run:
    """They get no result, and no further well."""
    return replace(
        run, withdrawn={**run.withdrawn, **dict.fromkeys(samples, _checked(reason, "withdrawing it"))}
    )


def reinstated(run: Run, samples: Collection[int]) -> Run:
    return replace(
        run, withdrawn={sample: why for sample, why in run.withdrawn.items() if sample not in samples}
    )


def _checked(reason: str, act: str) -> str:
    if not (reason := " ".join(reason.split())):
        raise InputError(f"give a reason for {act}; the report shows it")
    refuse_past(MAX_REASON_LENGTH, len(reason), "characters for a reason")
    return reason
