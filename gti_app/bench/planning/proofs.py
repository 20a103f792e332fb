"""Which bounds a run's first stage is guaranteed for."""

from dataclasses import replace

from gti_app._scheme_names import SCHEME_NAMES
from gti_app.bench.run.run import Run
from gti_app.bench.words import counted, describe_bounds
from gti_app.model import Bounds, Design, Progress
from gti_app.model.designs.families.economy import ECONOMY
from gti_app.model.designs.guarantee import guaranteed_bounds, is_proved
from gti_app.model.need import Find
from gti_app.model.paper.on_plates import has_a_theorem
from gti_app.model.progress import Deadline, OutOfTime

_TIME_LIMIT = 20.0
_MOST_LISTED = 6


def is_guaranteed(run: Run, design: Design, bounds: Bounds, progress: Progress) -> bool:
    """Proved afresh from the pools, so it holds for imported designs and changed bounds too."""
    scheme, find = run.plan.scheme, run.assay.find
    without_control = find is Find.BOTH and not run.internal_control
    return (
        scheme in SCHEME_NAMES and has_a_theorem(scheme, design, bounds, without_control, progress)
    ) or is_proved(design, bounds, find, run.internal_control, progress)


def bounds_after_slips(run: Run, bounds: Bounds, progress: Progress) -> Bounds | None:
    """These bounds if the first stage is guaranteed as pipetted; else with fewer wrong wells, or None.

    A slip spoils at most its own well, so the planned design can pay for it with one of its wrong wells.
    """
    if is_guaranteed(run, run.first.pooling, bounds, progress):
        return bounds
    if spoiled := len({slip.pool for slip in run.first.slips}):
        for errors in range(bounds.errors, max(-1, bounds.errors - spoiled - 1), -1):
            if is_guaranteed(
                run,
                replace(run.first, design=run.first.planned).pooling,
                replace(bounds, errors=errors + spoiled),
                progress,
            ):
                return replace(bounds, errors=errors)
    return None


def check_guarantee(run: Run, progress: Progress) -> tuple[bool, str]:
    """Whether the run is guaranteed as pipetted, and that in words. Only a batch with bounds has one."""
    if (bounds := run.assay.bounds) is None or run.plan.is_study:
        return False, ""
    stated = describe_bounds(bounds)
    names_inhibitors = run.assay.find is Find.BOTH and bounds.inhibitors
    if bounds_after_slips(run, bounds, progress) != bounds:
        lead = "Economy design, not guaranteed" if run.plan.scheme == ECONOMY else "No guarantee is proved"
        doubt = "need a retest, and inhibitors may go unnamed" if names_inhibitors else "need a retest"
        return False, f"{lead} for {stated}: calls stay exact, but some samples may {doubt}."
    promise = " and no other sample is called positive"
    if names_inhibitors:
        proviso = "" if run.internal_control or run.first.design.spiked else ", if the plate holds a positive"
        promise = f", and every inhibitor is named{proviso}"
    return True, f"Guaranteed: with {stated}, every positive is found{promise}."


def proved_bounds(run: Run, progress: Progress, seconds: float = _TIME_LIMIT) -> list[Bounds] | None:
    """The largest ones, most positives first, or None if time ran out."""
    try:
        proved = guaranteed_bounds(run.first.pooling, run.internal_control, Deadline(progress, seconds))
    except OutOfTime:
        return None
    return sorted(proved, key=lambda bounds: (-bounds.positives, -bounds.inhibitors))


def describe_proved(run: Run, proved: list[Bounds] | None) -> str:
    if proved is None:
        return "Time ran out before this design’s guarantees were known."
    if not proved:
        return "No guarantee is proved for this design, not even for 1 positive."
    parts = [_describe(run, bounds) for bounds in proved[:_MOST_LISTED]]
    if len(proved) > _MOST_LISTED:
        parts.append(counted(len(proved) - _MOST_LISTED, "other combination"))
    return f"This design is guaranteed for {'; or '.join(parts)}."


def _describe(run: Run, bounds: Bounds) -> str:
    if min(bounds.positives, bounds.inhibitors) < len(run.samples):
        return describe_bounds(bounds)
    wrong = f"up to {counted(bounds.errors, 'wrong well')}" if bounds.errors else "no wrong wells"
    return f"any number of positives and inhibitors, with {wrong}"
