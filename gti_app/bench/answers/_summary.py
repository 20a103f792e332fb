"""The report's summary: the answer, and then how it was reached."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import accumulate, filterfalse, takewhile

from gti_app import __version__
from gti_app.bench.answers import call_words
from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.epitopes import describe_epitopes
from gti_app.bench.answers.panel_words import target_rows
from gti_app.bench.planning.learnt import describe_learnt
from gti_app.bench.planning.neighbours import describe_neighbours
from gti_app.bench.planning.target_words import describe_known
from gti_app.bench.readings.proposal import tally
from gti_app.bench.readings.reading_words import control_failure, describe_readouts
from gti_app.bench.readings.signal_words import describe_plates
from gti_app.bench.readings.unclaimed import readouts_of
from gti_app.bench.run.calls import CLEARED_CALLS, POSITIVE_CALLS
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import (
    RESEARCH_USE,
    capitalised,
    counted,
    name_samples,
)
from gti_app.model import Call, Progress, Status

_MOST_LETTERS, _FEWER_LETTERS = 700, 300  # of one list of names, so that the whole answer fits the first page
_MOST_EPITOPES = 8

Rows = Iterator[tuple[str, ...]]


def answer_rows(run: Run, answer: Answer | None) -> Rows:
    if run.subject:
        yield "Subject", run.subject
    yield "Outcome", answer.headline if answer else "No results yet"
    if answer:
        calls, inhibitors = answer.calls, answer.calls.samples_called(Call.INHIBITOR)
        if stop := control_failure(run):
            yield "Invalid", stop
        if notices := call_words.notices(run, calls):
            yield "Take note", "\n".join(notices)
        yield from target_rows(answer) if answer.by_target else [("Positive", _describe_positives(answer))]
        if epitopes := describe_epitopes(answer, _MOST_EPITOPES):
            yield "Epitopes", "\n".join(epitopes)
        yield "Still open", "\n".join(_describe_open(answer)) or "None"
        if settled := sorted(set(inhibitors).difference(answer.open)):
            yield "Inhibitors", f"{_named(run, settled, _FEWER_LETTERS)}, negative when diluted"
        if run.withdrawn:
            yield "Withdrawn", _named(run, sorted(run.withdrawn), _FEWER_LETTERS)
        yield "Cleared", "\n".join(_describe_cleared(answer))
        yield "Basis", " ".join(filter(None, [run.basis.describe(), run.basis.describe_misses(run)]))
        if latest := run.basis.describe_round(run, calls):
            yield "Latest plate", latest
        if learnt := describe_learnt(run, calls):
            yield "Rates found", learnt
    paperwork = run.paperwork
    for title, text in ("Batch", paperwork.batch), ("Operator", paperwork.operator):
        if text:
            yield title, text
    yield "Written", f"{datetime.now().astimezone():%Y-%m-%d %H:%M %Z} by GTI Bench {__version__}"


def method_rows(run: Run, answer: Answer | None, progress: Progress) -> Rows:
    if answer:
        retest = answer.calls.retest
        yield "To retest", counted(len(retest), "sample") if retest else "None"
        no_suspect = "None" if answer.calls.status is Status.OK else "Not known"
        yield "Suspect wells", call_words.describe_suspects(run, answer.calls) or no_suspect
    yield from run.basis.method_rows(run, answer.calls if answer else None, progress)
    yield from describe_known(run.assay)
    if neighbours := describe_neighbours(run.assay):
        yield "Neighbours", neighbours
    yield (
        "Counter-screen" if run.assay.counter_screen else "Internal control",
        "Yes" if run.internal_control else "No",
    )
    yield "Samples", f"{len(run.samples):,}, on {counted(len(run.samples.plates), 'plate')}"
    for stage in run.stages:
        yield capitalised(run.title_of(stage)), "\n".join(_describe_stage(run, stage))
    yield "Design", f"{run.plan.scheme}. {run.plan.details}"
    yield "Use", RESEARCH_USE


def _describe_positives(answer: Answer) -> str:
    if answer.positives:
        return _named(answer.run, answer.positives)
    if answer.calls.status is Status.NO_EXPLANATION or answer.run.invalid_stages:
        return "Not known"
    return "None so far" if answer.open else "None"


def _describe_open(answer: Answer) -> Iterator[str]:
    run, calls = answer.run, answer.calls.by_sample
    inhibitors = [sample for sample in answer.open if calls[sample] is Call.INHIBITOR]
    undetermined = [sample for sample in answer.open if calls[sample] is not Call.INHIBITOR]
    if found := [sample for sample in undetermined if calls[sample] in POSITIVE_CALLS]:
        yield f"Positive for one target, and open for another: {_named(run, found, _FEWER_LETTERS)}"
        undetermined = sorted(set(undetermined).difference(found))
    if likely := list(filter(answer.is_likely_positive, undetermined)):
        yield f"Likely positive, but not yet called: {_named(run, likely, _FEWER_LETTERS)}"
    if others := list(filterfalse(answer.is_likely_positive, undetermined)):
        names = "every sample" if len(others) == len(calls) > 1 else _named(run, others)
        yield f"{'Undetermined' if answer.calls.is_finished else 'Waiting for the next round'}: {names}"
    if answer.calls.status is Status.NO_EXPLANATION and (retest := answer.calls.retest):
        yield f"To retest first: {_named(run, retest)}"
    if inhibitors:
        yield f"Inhibiting, which may hide a positive: {_named(run, inhibitors, _FEWER_LETTERS)}"


def _describe_cleared(answer: Answer) -> Iterator[str]:
    calls = answer.calls
    counts = call_words.describe_cleared(calls)
    yield counts or "None"
    if Call.NOT_POSITIVE in calls.by_sample:
        yield "A sample that is “not positive” is cleared, but may inhibit."
    if calls.chances and (cleared := calls.samples_called(*CLEARED_CALLS)):
        highest = answer.chance_text(calls.chances.positive[cleared].max())
        yield f"The highest chance that any one of them is positive: {highest}"


def _named(run: Run, samples: Sequence[int], most: int = _MOST_LETTERS) -> str:
    letters = accumulate(len(run.samples.names[sample]) + 2 for sample in samples)
    fitting = sum(1 for _ in takewhile(lambda count: count <= most, letters))
    return name_samples(run, samples, fitting) if samples else ""


def _describe_stage(run: Run, stage: Stage) -> Iterator[str]:
    read = tally(stage)
    samples = counted(int((stage.design.pools_per_sample > 0).sum()), "sample")
    fingerprint = stage.fingerprint(run.samples)
    yield f"{counted(len(stage.pools), 'pool')} for {samples}: {read}. Fingerprint {fingerprint}."
    for dilution, wells in sorted(Counter(stage.dilutions.values()).items()):
        yield f"{counted(wells, 'well')} diluted 1:{dilution}."
    if readouts := readouts_of(stage):
        by_hand = {place for readout in readouts for place in readout.overridden}
        overridden = [run.pools.address_of(at.shifted(run.plates_of(stage).start)) for at in sorted(by_hand)]
        yield f"Readings from {', '.join(dict.fromkeys(readout.source for readout in readouts))}."
        yield f"Cut-offs. {describe_readouts(stage)}"
        for own in run.by_target.values() or [run]:
            yield from describe_plates(own.stages[stage.number])
        yield f"Overridden by hand: {', '.join(overridden) or 'no well'}."
    else:
        yield "No instrument readings, so no cut-offs or overrides."
