"""Each call's evidence in a sentence or two: which wells cleared a sample, or gave it away."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator
from typing import ClassVar

from gti_app.bench.answers._well_facts import FactsOfWells, Reads, WellFacts
from gti_app.bench.answers.answer import Answer, Reported
from gti_app.bench.answers.ct_words import describe_cts
from gti_app.bench.answers.diluted import describe_diluted
from gti_app.bench.pipetting.slips import describe_slip
from gti_app.bench.planning.target_words import by_target
from gti_app.bench.run.calls import CLEARED_CALLS, INHIBITOR_CALLS
from gti_app.bench.run.cutoff import Mark
from gti_app.bench.words import capitalised, joined, name_samples
from gti_app.model import Bounds, Call, Result, Status

_MOST_CLEARING, _MOST_WELLS, _MOST_SAMPLES = 4, 12, 6
_UNPROVED = {
    Status.NO_EXPLANATION: "Nothing within the bounds explains the plate, so no sample can be called.",
    Status.TIMED_OUT: "Time ran out before its call was proved.",
}
# Of one well, and of several.
_VERBS = {
    Reads.POSITIVE: ("reads positive", "read positive"),
    Reads.CLEAN: ("reads negative", "read negative"),
    Reads.SILENCED: ("reads negative", "read negative"),
    Reads.INHIBITED: ("is inhibited", "are inhibited"),
    Reads.SPIKED: ("holds the spike", "hold the spike"),
    Reads.VOID: ("is on a failed plate", "are on a failed plate"),
    Reads.UNREAD: ("is unread", "are unread"),
}
_OF_RESULT = {
    Result.POSITIVE: Reads.POSITIVE,
    Result.NEGATIVE: Reads.CLEAN,
    Result.INHIBITED: Reads.INHIBITED,
    Result.UNREAD: Reads.UNREAD,
}


class Reasons(ABC):
    """What the wells say is told alike on either basis. What follows from them is not."""

    _without_a_clearing_well: ClassVar[str]
    _suspect: ClassVar[tuple[str, str]]

    def __init__(self, answer: Answer) -> None:
        self._answer, self._run, self._calls = answer, answer.run, answer.calls
        self.wells = FactsOfWells(answer)
        self._targets = {name: reasons_for(own) for name, own in answer.by_target.items()}
        self._dilutions = answer.calls.diluted
        self._verbs = _VERBS | {Reads.WRONG: self._suspect}
        self._slips: defaultdict[int, list[str]] = defaultdict(list)
        for slip in sorted(answer.run.slips):
            self._slips[slip.liquid].append(f"{describe_slip(answer.run, slip)}.")

    def of(self, sample: int) -> str:
        if self._targets:
            return " ".join(by_target({name: [own.of(sample)] for name, own in self._targets.items()}))
        call = self._calls[sample]
        every = self.wells.of(sample)
        wells = [well for well in every if well.reads is not Reads.DILUTED]
        parts: list[str] = []
        if reason := self._run.withdrawn.get(sample):
            parts += [f"Withdrawn: {reason.rstrip('.')}.", self._told(wells)]
        elif self._answer.results[sample] is Reported.INVALID:
            parts += ["A control failed, so the plate is to be repeated.", self._told(wells)]
        elif sample in self._calls.held and call is not Call.INHIBITOR:
            parts += ["A well with signal stands against it until it is retested.", self._told(wells)]
        elif call in CLEARED_CALLS and self._only_dilution_clears(sample, wells):
            parts.append(self._told(wells))
        elif call in CLEARED_CALLS:
            parts += self._cleared(wells, call)
        elif call is Call.POSITIVE:
            parts += self._positive(wells)
        elif call in INHIBITOR_CALLS:
            parts += self._inhibitor(wells, is_diluted=sample in self._dilutions)
        else:
            parts += self._undetermined(wells, sample)
        if split := [well for well in every if well.is_own and self._is_inconclusive(well.pool)]:
            parts.append(f"{capitalised(self._saying(split, 'is', 'are'))} inconclusive: the genes disagree.")
        if diluted := [well for well in every if well.reads is Reads.DILUTED]:
            parts += self._diluted(diluted, sample)
        if self._calls.one_copy_ct and call not in CLEARED_CALLS:
            parts += describe_cts(self._run, sample)
        return " ".join([*parts, *self._slips.get(sample, ())])

    def _only_dilution_clears(self, sample: int, wells: list[WellFacts]) -> bool:
        diluted = self._dilutions.get(sample)
        is_negative = bool(self._calls.chances and diluted and diluted.result is Result.NEGATIVE)
        return is_negative and not any(well.reads is Reads.CLEAN for well in wells)

    def _is_inconclusive(self, pool: int) -> bool:
        stage, place = self._run.locate(self._run.pools.places[pool])
        readout = None if self._run.results[pool] else stage.readout
        return bool(readout and readout.reading(readout.target, place) is Mark.INCONCLUSIVE)

    def _cleared(self, wells: list[WellFacts], call: Call) -> Iterator[str]:
        if clean := [well for well in wells if well.reads is Reads.CLEAN]:
            yield f"Cleared by {self._listed(clean, _MOST_CLEARING)}, {self._why_they_clear(clean)}."
            if lit := list(filter(self._speaks_against, wells)):
                yield f"{capitalised(self._saying(lit, *self._suspect))}."
        else:
            yield f"No well clears it: {'; '.join(self._accounted_for(wells)) or 'it is in no pool'}."
            yield self._without_a_clearing_well
        if call is Call.NOT_POSITIVE:
            yield "Whether it inhibits is not known."

    def _speaks_against(self, well: WellFacts) -> bool:
        """Whether the well is positive, and no other sample is held to explain that."""
        if well.reads is Reads.WRONG:
            return self._run.results[well.pool] is Result.POSITIVE
        return well.reads is Reads.POSITIVE and well.is_own

    def _why_they_clear(self, clean: list[WellFacts]) -> str:
        if all(well.control_passed for well in clean):
            why = "whose control passed" if len(clean) == 1 else "whose controls passed"
        else:
            why = "which reads negative" if len(clean) == 1 else "which read negative"
        return why + self._proviso(clean)

    @abstractmethod
    def _proviso(self, clean: list[WellFacts]) -> str: ...

    @abstractmethod
    def _doubt(self, wells: list[WellFacts]) -> Iterator[str]:
        """Why a sample is undetermined, where nothing special is the cause."""

    def _accounted_for(self, wells: list[WellFacts]) -> Iterator[str]:
        """The wells of a cleared sample, none of which speaks for it."""
        lit = [well for well in wells if well.reads is Reads.POSITIVE]
        if explained := [well for well in lit if well.positives]:
            others = sorted({sample for well in explained for sample in well.positives})
            names = name_samples(self._run, others, _MOST_SAMPLES)
            yield f"{names} account{'s' if len(others) == 1 else ''} for {self._listed(explained)}"
        if unexplained := [well for well in lit if not well.positives]:
            yield f"{self._saying(unexplained, 'is', 'are')} put down to other samples or to error"
        if silenced := [well for well in wells if well.reads is Reads.SILENCED]:
            yield self._doubting(silenced)
        yield from self._tally([w for w in wells if w.reads not in (Reads.POSITIVE, Reads.SILENCED)])

    def _positive(self, wells: list[WellFacts]) -> Iterator[str]:
        yield self._told(wells)
        silenced = [
            well for well in wells if well.reads in (Reads.SILENCED, Reads.INHIBITED) and well.inhibitors
        ]
        if inhibitors := sorted({sample for well in silenced for sample in well.inhibitors}):
            names = name_samples(self._run, inhibitors, _MOST_SAMPLES)
            noun = "inhibitors" if len(inhibitors) > 1 else "inhibitor"
            yield f"It shares {self._listed(silenced)} with {noun} {names}."
        if unexplained := [well for well in wells if well.reads is Reads.SILENCED and not well.inhibitors]:
            yield f"{capitalised(self._doubting(unexplained))}."

    def _inhibitor(self, wells: list[WellFacts], is_diluted: bool) -> Iterator[str]:
        yield self._told(wells)
        silenced = [well for well in wells if well.reads is Reads.SILENCED]
        if masked := [well for well in silenced if well.positives or well.pool in self._run.design.spiked]:
            yield f"A positive sample or the spike should have lit {self._listed(masked)}."
        if not is_diluted:
            yield "It may hide a positive of its own: dilute and retest."

    def _undetermined(self, wells: list[WellFacts], sample: int) -> Iterator[str]:
        answer, diluted = self._answer, self._dilutions.get(sample)
        likely = "positive" if answer.is_likely_positive(sample) else "to inhibit"
        if answer.is_likely_positive(sample) or answer.is_likely_inhibitor(sample):
            yield from (f"Likely {likely}, but not yet sure enough to call.", self._told(wells))
        elif self._calls.status in _UNPROVED:
            yield from (_UNPROVED[self._calls.status], self._told(wells))
        elif diluted and diluted.result is Result.POSITIVE:
            yield from ("Its other wells do not bear out its diluted ones: retest it.", self._told(wells))
        else:
            yield from self._doubt(wells)

    def _diluted(self, wells: list[WellFacts], sample: int) -> Iterator[str]:
        """Each is named, so that one that was outvoted stays in sight."""
        groups = {
            result: [well._replace(is_own=False) for well in wells if self._run.results[well.pool] is result]
            for result in _OF_RESULT
        }
        told = (self._saying(group, *_VERBS[_OF_RESULT[result]]) for result, group in groups.items() if group)
        yield f"In the diluted retest, {'; '.join(told)}."
        if (diluted := self._dilutions.get(sample)) and len(groups[Result.UNREAD]) < len(wells):
            yield describe_diluted(diluted, self._run.internal_control)

    def _doubting(self, silenced: list[WellFacts]) -> str:
        """An internal control would have shown an inhibitor."""
        doubt = "wrong" if self._run.internal_control else "silenced or wrong"
        return f"{self._listed(silenced)} may be {doubt}"

    def _told(self, wells: list[WellFacts]) -> str:
        return f"{capitalised('; '.join(self._tally(wells)))}." if wells else "It is in no pool."

    def _tally(self, wells: list[WellFacts]) -> Iterator[str]:
        groups: dict[tuple[str, str], list[WellFacts]] = {verbs: [] for verbs in self._verbs.values()}
        for well in wells:
            groups[self._verbs[well.reads]].append(well)
        return (self._saying(group, *verbs) for verbs, group in groups.items() if group)

    def _saying(self, wells: list[WellFacts], of_one: str, of_several: str) -> str:
        return f"{self._listed(wells)} {of_one if len(wells) == 1 else of_several}"

    def _listed(self, wells: list[WellFacts], most: int = _MOST_WELLS) -> str:
        """A sample's own wells say the most, so they come first."""
        most += len(wells) == most + 1  # "1 more" is no shorter than its name
        named = sorted(wells, key=lambda well: not well.is_own)[:most]
        more = [f"{len(wells) - most:,} more"] if len(wells) > most else []
        own = [well.label for well in named if well.is_own]
        parts = [f"{joined(own)} (its own well{'s' if len(own) > 1 else ''})"] if own else []
        text = joined([*parts, *(well.label for well in named[len(own) :]), *more])
        return text if named[0].is_named_by_well else f"pool{'s' if len(wells) > 1 else ''} {text}"


class _Proved(Reasons):
    _without_a_clearing_well = "The bounds leave no room for it to be positive."
    _suspect = ("is taken as wrong", "are taken as wrong")

    def __init__(self, answer: Answer, bounds: Bounds) -> None:
        super().__init__(answer)
        self._spare_errors = bounds.errors - len(self._calls.suspect_wells)
        unnamed = bounds.inhibitors - len(self._calls.samples_called(*INHIBITOR_CALLS))
        self._may_hide_an_inhibitor = unnamed > 0 and not self._run.internal_control

    def _proviso(self, clean: list[WellFacts]) -> str:
        suffice = len(clean) > self._spare_errors and not self._may_hide_an_inhibitor
        return "" if suffice else ", together with the rest of the plate"

    def _positive(self, wells: list[WellFacts]) -> Iterator[str]:
        yield "Within the bounds, the plate can be explained only if it is positive."
        yield from super()._positive(wells)

    def _inhibitor(self, wells: list[WellFacts], is_diluted: bool) -> Iterator[str]:
        yield "Within the bounds, the plate can be explained only if it inhibits."
        yield from super()._inhibitor(wells, is_diluted)

    def _doubt(self, wells: list[WellFacts]) -> Iterator[str]:
        yield from ("The results fit both with and without it being positive: retest it.", self._told(wells))


class _Likely(Reasons):
    _without_a_clearing_well = "It is called negative only because its chance is so small."
    _suspect = ("is unexplained", "are unexplained")

    def _proviso(self, clean: list[WellFacts]) -> str:
        return "" if self._run.internal_control else " with no control to show inhibition"

    def _positive(self, wells: list[WellFacts]) -> Iterator[str]:
        yield from super()._positive(wells)
        if not any(well.is_own and well.reads is Reads.POSITIVE for well in wells):
            yield "No well of its own has confirmed it."

    def _doubt(self, wells: list[WellFacts]) -> Iterator[str]:
        yield from ("Not settled yet.", self._told(wells))
        if any(map(self._speaks_against, wells)):
            yield "A signal is never explained away, so it is tested again."
        elif any(well.reads in (Reads.CLEAN, Reads.SILENCED) for well in wells):
            unseen = "" if self._run.internal_control else " or be inhibited unseen"
            yield f"That is too little to clear it, as a well can read wrong{unseen}."


def reasons_for(answer: Answer) -> Reasons:
    proof = answer.calls.proof
    return _Proved(answer, proof.bounds) if proof else _Likely(answer)
