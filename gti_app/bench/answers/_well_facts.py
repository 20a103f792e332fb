"""What each well can show about the samples in it, once the calls are known."""

from enum import Enum, auto
from typing import NamedTuple

from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.chances import LIKELY
from gti_app.bench.run.calls import INHIBITOR_CALLS
from gti_app.model import Call, Result


class Reads(Enum):
    """A result, parted by what it is worth as evidence."""

    CLEAN = auto()  # negative, and nothing that is known of its samples casts doubt on that
    SILENCED = auto()  # negative, though it holds the spike, or a called or likely positive or inhibitor
    POSITIVE = auto()
    SPIKED = auto()  # positive, as the spike alone would make it
    INHIBITED = auto()
    WRONG = auto()
    UNREAD = auto()
    VOID = auto()  # on a plate whose controls failed
    DILUTED = auto()  # judged apart from the other wells


class WellFacts(NamedTuple):
    pool: int
    reads: Reads
    positives: list[int]  # of its samples, as they are called
    inhibitors: list[int]
    is_own: bool  # it holds one sample
    control_passed: bool
    label: str
    is_named_by_well: bool


class FactsOfWells(dict[int, WellFacts]):
    """By pool. Each is worked out when first asked for, so that one sample of a large run costs little."""

    def __init__(self, answer: Answer) -> None:
        self._run, self._calls = answer.run, answer.calls.by_sample
        self._wrong, self._diluted = set(answer.calls.suspect_wells), answer.run.dilutions
        self._readings = {  # a pool's replicates speak as one
            pools[own]: reading
            for stage in answer.run.stages
            for pools in [answer.run.pools_of(stage)]
            for own, reading in stage.pool_readings.items()
        }
        self._spiked = set(answer.run.design.spiked)
        self._chances = answer.calls.chances

    def of(self, sample: int) -> list[WellFacts]:
        return [self[pool] for pool in self._run.design.pools_of(sample).tolist() if pool in self._readings]

    def __missing__(self, pool: int) -> WellFacts:
        run, calls = self._run, self._calls
        members = run.design.samples_in(pool).tolist()
        positives = [sample for sample in members if calls[sample] is Call.POSITIVE]
        inhibitors = [sample for sample in members if calls[sample] in INHIBITOR_CALLS]
        stage, place = run.locate(run.pools.places[pool])
        readout, is_own = stage.readout, len(members) == 1
        by_hand = readout is not None and place in readout.overridden
        # Readings without a control channel, or a result typed over a reading, do not show that it passed.
        passed = run.internal_control and not by_hand and (readout is None or bool(readout.control))
        label = run.pools.names[pool] + (" (set by hand)" if by_hand else "")
        is_likely = any(of_role[members].max(initial=0) >= LIKELY for of_role in self._chances or ())
        reads = self._reads(pool, holds_a_find=bool(positives or inhibitors or is_likely))
        is_a_well = run.pools.is_named_by_well(pool)
        facts = self[pool] = WellFacts(pool, reads, positives, inhibitors, is_own, passed, label, is_a_well)
        return facts

    def _reads(self, pool: int, holds_a_find: bool) -> Reads:
        reading = self._readings.get(pool)
        if reading and reading.is_void:
            return Reads.VOID
        if pool in self._diluted:
            return Reads.DILUTED
        if pool in self._wrong:
            return Reads.WRONG
        match reading.result if reading else self._run.results[pool]:
            case Result.POSITIVE:
                return Reads.SPIKED if pool in self._spiked else Reads.POSITIVE
            case Result.NEGATIVE:
                return Reads.SILENCED if holds_a_find or pool in self._spiked else Reads.CLEAN
            case Result.INHIBITED:
                return Reads.INHIBITED
        return Reads.UNREAD
