"""Notes in a run each change to its pools, results, cut-offs, bounds and rates. Nothing is struck out."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from itertools import zip_longest

from gti_app.bench.editing.words import describe_edit, is_an_edit
from gti_app.bench.pipetting.slips import describe_slip
from gti_app.bench.planning.target_words import by_target
from gti_app.bench.run.paperwork import Change
from gti_app.bench.run.plates import Place
from gti_app.bench.run.readout import Readout
from gti_app.bench.run.run import Run
from gti_app.bench.words import (
    RESULT_NAMES,
    capitalised,
    counted,
    describe_cutoff,
    joined,
    name_samples,
)
from gti_app.model import Result

_MOST_NEW_WELLS = 24  # a replaced result is always named, as only the record still knows it


def recorded(old: Run, new: Run, cause: str) -> Run:
    """`new` with the record of `old`, and a line more if it differs. Simulated runs keep no record."""
    parts = list(_differences(old, new)) if new.planted is None else []
    record = old.record
    if parts:
        now = datetime.now().astimezone()  # with its microseconds, which tell two batches of one plan apart
        record += (Change(now, f"{capitalised(cause)}: {'; '.join(parts)}."),)
    return new if record == new.record else replace(new, record=record)


def first_read(run: Run) -> datetime | None:
    """When its first results were entered, if the record tells."""
    entered = f" from {RESULT_NAMES[Result.UNREAD]} to "
    return next((time for time, text in run.record if entered in text), None)


def _differences(old: Run, new: Run) -> Iterator[str]:
    if is_edit := is_an_edit(old, new):
        yield from describe_edit(old, new)
    if not (old.design is new.design or new.continues(old) or old.continues(new)):
        if is_edit and _read(old) == _read(new) and (old.basis, old.slips) == (new.basis, new.slips):
            return
        if old.record or old.has_results or new.has_results:  # trying out parameters is not worth a line
            before, after = (counted(sum(map(bool, run.results)), "result") for run in (old, new))
            yield (
                f"{counted(len(new.pools), 'well')} for {new.basis.assumption}, with {after}, "
                f"replace {counted(len(old.pools), 'well')} with {before}"
            )
        return
    if (was := old.basis.assumption) != (now := new.basis.assumption):
        are_bounds = old.assay.bounds and new.assay.bounds
        yield f"bounds are {now} (were {was})" if are_bounds else f"the calls assume {now} (was {was})"
    if old.subject != new.subject:
        yield f"the subject is {new.subject or 'unnamed'}" + (f" (was {old.subject})" if old.subject else "")
    if old.assay.neighbours != new.assay.neighbours:
        yield f"neighbours are {new.assay.neighbours} (were {old.assay.neighbours})"
    if old.internal_control != new.internal_control:
        yield f"the internal control is {'on' if new.internal_control else 'off'}"
    for slip in sorted(old.slips ^ new.slips):
        yield (
            describe_slip(new, slip) if slip in new.slips else f"no longer holds: {describe_slip(old, slip)}"
        )
    if len(old.stages) != len(new.stages):
        yield f"the run has {counted(new.latest.number, 'follow-up plate')}"
    for sample in sorted(old.withdrawn.keys() | new.withdrawn.keys()):
        if (reason := new.withdrawn.get(sample)) != old.withdrawn.get(sample):
            yield (
                f"{name_samples(new, [sample])} is "
                f"{f'withdrawn ({reason})' if reason else 'no longer withdrawn'}"
            )
    for earlier, stage in zip(old.stages, new.stages, strict=False):
        if earlier.acceptance != stage.acceptance:
            decision = f"accepted ({stage.acceptance})" if stage.acceptance else "no longer accepted"
            yield f"{new.name_of(stage)} is {decision}"
    if not new.by_target:
        yield from _changed_reads(old, new)
    texts = {name: _changed_reads(old.by_target.get(name, old), own) for name, own in new.by_target.items()}
    yield from by_target(texts)


def _changed_reads(old: Run, new: Run) -> Iterator[str]:
    for readouts in zip_longest(*([stage.readout for stage in run.stages] for run in (old, new))):
        yield from _changed_readings(*readouts)
    yield from _changed_results(old, new)


def _read(run: Run) -> dict[Place, Result]:
    return {place: result for place, result in run.well_results.items() if result}


def _changed_readings(before: Readout | None, after: Readout | None) -> Iterator[str]:
    if not after:
        if before:
            yield f"the readings of {before.source} are dropped"
        return
    if not before or before.channels != after.channels:
        yield f"readings come from {after.source}"
    elif before.empty_is_no_signal != after.empty_is_no_signal:
        yield f"an empty cell is {'no signal' if after.empty_is_no_signal else 'unread'}"
    for role in ("target", "control"):
        was, now = getattr(before, role, None), getattr(after, role)
        if was and now and was == replace(now, is_guess=True) != now:
            yield f"{role} cut-off {describe_cutoff(now)} is confirmed"
        elif was != now:
            yield f"{role} cut-off is {describe_cutoff(now)}" + (
                f" (was {describe_cutoff(was)})" if was else ""
            )


def _changed_results(old: Run, new: Run) -> Iterator[str]:
    moves: defaultdict[tuple[Result, Result], list[str]] = defaultdict(list)
    longer = max(old, new, key=lambda run: len(run.pools))
    for name, was, now in zip(longer.pools.names, *(_padded(run, longer) for run in (old, new)), strict=True):
        if was is not now:
            moves[was, now].append(name)
    earlier = {control.place: control.result for control in old.controls}
    for control in new.controls:
        if (was := earlier.get(control.place, Result.UNREAD)) is not control.result:
            moves[was, control.result].append(f"control {new.pools.address_of(control.place)}")
    for (was, now), names in moves.items():
        if was is Result.UNREAD and len(names) > _MOST_NEW_WELLS:
            names = [counted(len(names), "well")]
        yield f"{joined(names)} from {RESULT_NAMES[was]} to {RESULT_NAMES[now]}"


def _padded(run: Run, longer: Run) -> tuple[Result, ...]:
    return run.results + (Result.UNREAD,) * (len(longer.pools) - len(run.pools))
