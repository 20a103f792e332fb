"""The little of a run that its line in a history needs."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from hashlib import sha256
from math import ceil
from statistics import median

import numpy as np

from gti_app.bench.answers.answer import Answer, Reported
from gti_app.bench.pipetting.effort import Effort, heads_of
from gti_app.bench.planning.learnt import Seen, seen_in
from gti_app.bench.record import first_read
from gti_app.bench.run.bench_work import ControlKind
from gti_app.bench.run.cutoff import Cutoff
from gti_app.bench.run.plates import Place
from gti_app.bench.run.readout import Readout
from gti_app.bench.run.run import Run
from gti_app.model import Prices, Progress, Result, Status

_RESULTS = tuple(Reported)
_CODES = {result: code for code, result in enumerate(_RESULTS)}
_DETECTED, _NOT_DETECTED = _CODES[Reported.DETECTED], _CODES[Reported.NOT_DETECTED]
_BETWEEN_NAMES = "\0"
_QUICK_LIMIT = 0.03  # seconds; the calls seldom need more, but the search for wider bounds takes all it gets


@dataclass(frozen=True, kw_only=True)
class RunEntry:
    """Names and results are packed, as a history may hold millions."""

    file: str  # within the folder
    day: datetime  # of its first results, or else of its file
    assay: str
    batch: str
    names: str
    results: bytes  # for each sample, its place in `_RESULTS`
    positives: int  # as its report names them, though some may be provisional
    wells: int  # of all stages, without the controls
    wells_read: int
    retested: int  # samples
    invalid_plates: int
    money_saved: float
    is_finished: bool
    positive_control_cts: tuple[float, ...]
    internal_control_ct: float | None  # the median of the first plate's negative pools
    seen: Seen | None
    # What tells a copy from another batch
    fingerprint: str
    first_read: datetime | None
    first_results: str  # a digest, or nothing while there are none
    changes: int
    saved_at: datetime

    @property
    def samples(self) -> int:
        return len(self.results)

    @property
    def detected(self) -> int:
        return self.results.count(_DETECTED)

    @property
    def answered(self) -> int:
        return self.detected + self.results.count(_NOT_DETECTED)

    @property
    def wells_saved(self) -> int:
        """A sample without an answer has saved nothing yet."""
        return self.answered - self.wells_read

    def results_of(self, name: str) -> list[tuple[str, str]]:
        """Each sample of that whole name in any letter case, as the run spells it, with its result."""
        wanted = name.strip().casefold()
        if not wanted or wanted not in self.names.casefold():
            return []
        named = zip(self.names.split(_BETWEEN_NAMES), self.results, strict=True)
        return [(own, _RESULTS[result]) for own, result in named if own.casefold() == wanted]


def entry_of(run: Run, file: str, saved_at: datetime, progress: Progress) -> RunEntry:
    answer = _answer(run, progress) if run.has_results else None
    results = bytes(map(_CODES.__getitem__, answer.results if answer else _before_results(run)))
    answered = results.count(_DETECTED) + results.count(_NOT_DETECTED)
    began, is_over = first_read(run), answer and answer.calls.is_finished
    return RunEntry(
        file=file,
        day=began or saved_at,
        assay=run.assay.name,
        batch=run.paperwork.batch,
        names=_BETWEEN_NAMES.join(name.replace(_BETWEEN_NAMES, " ") for name in run.samples.names),
        results=results,
        positives=len(answer.positives) if answer else 0,
        wells=len(run.pools),
        wells_read=sum(len(stage.pools) for stage in run.stages if stage.has_results),
        retested=_retested(run),
        invalid_plates=sum(len(stage.void_plates) for stage in run.stages),
        money_saved=_money_saved(run, answered),
        is_finished=bool(answered and is_over and run.latest.has_results and not run.invalid_stages),
        positive_control_cts=tuple(_positive_control_cts(run)),
        internal_control_ct=_internal_control_ct(run),
        seen=seen_in(run, answer.calls) if answer else None,
        fingerprint=run.first.fingerprint(run.samples),
        first_read=began,
        first_results=_digest_of_first_results(run),
        changes=len(run.record),
        saved_at=saved_at,
    )


def _answer(run: Run, progress: Progress) -> Answer:
    calls = run.call(progress, _QUICK_LIMIT)
    return Answer(run, run.call(progress) if calls.status is Status.TIMED_OUT else calls)


def _retested(run: Run) -> int:
    """A plate that is repeated counts as invalid, and not as a retest of all its samples."""
    later = [stage.design.pools_per_sample for stage in run.stages[1:] if not stage.repeats]
    return int(np.count_nonzero(sum(later)))


def _before_results(run: Run) -> list[Reported]:
    return [
        Reported.NOT_TESTED if at in run.withdrawn else Reported.PENDING for at in range(len(run.samples))
    ]


def _money_saved(run: Run, answered: int) -> float:
    """Against testing the answered samples alone, with the same pipette."""
    prices = run.assay.terms.prices if run.assay.terms else Prices()
    moves = ceil(answered / max(heads_of(run.pipetting), default=1))
    alone = Effort.counted(moves, moves, answered, run.pipetting)
    saved = prices.of(answered, alone.tips, alone.minutes)
    for stage in run.stages:
        if stage.has_results:
            effort = Effort.of(run, stage)
            saved -= prices.of(len(stage.pools), effort.tips, effort.minutes)
    return saved


def _cts(readout: Readout, cutoff: Cutoff, places: list[Place]) -> list[float]:
    return [float(ct) for place in places if (ct := readout.ct_at(cutoff, place))]


def _positive_control_cts(run: Run) -> Iterator[float]:
    for stage in run.stages:
        if readout := stage.readout:
            places = [control.place for control in stage.controls if control.kind is ControlKind.POSITIVE]
            yield from _cts(readout, readout.target, places)


def _internal_control_ct(run: Run) -> float | None:
    """A strong target delays the control, so only negative pools count."""
    readout, wells = run.first.readout, zip(run.first.pools.places, run.first.results, strict=True)
    if not (readout and readout.control):
        return None
    cts = _cts(readout, readout.control, [place for place, result in wells if result is Result.NEGATIVE])
    return median(cts) if cts else None


def _digest_of_first_results(run: Run) -> str:
    first = run.first
    readings = [list(series.readings.values()) for series in first.readout.channels] if first.readout else []
    text = repr(("|".join(first.results), readings))
    return sha256(text.encode()).hexdigest()[:16] if first.has_results else ""
