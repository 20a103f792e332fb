"""A run's calls with any chances beside them, as the window, the report and the calls table show them."""

from collections.abc import Iterable
from enum import StrEnum
from functools import cached_property

import numpy as np

from gti_app.bench.answers import call_words
from gti_app.bench.answers.chance_words import chance_text, describe_sample
from gti_app.bench.answers.chances import LIKELY, Chances
from gti_app.bench.run.calls import POSITIVE_CALLS, Calls, SampleChances
from gti_app.bench.run.run import Run
from gti_app.bench.words import percent
from gti_app.model import Call
from gti_app.model.screening.readings import WellReading

_UNKNOWN, _SLIGHT = "unknown", 0.01


class Reported(StrEnum):
    """A sample's result, as a lab gives it out."""

    DETECTED = "detected"
    NOT_DETECTED = "not detected"
    INVALID = "invalid"
    NOT_TESTED = "not tested"
    PENDING = "pending"


class Answer:
    """An `estimate` stands only beside calls by bounds. Calls by rates have the chances that they rest on."""

    def __init__(self, run: Run, calls: Calls, estimate: Chances | None = None) -> None:
        self.run, self.calls = run, calls
        self.estimate = None if calls.chances else estimate

    @cached_property
    def chances(self) -> SampleChances | None:
        posterior = self.estimate.posterior if self.estimate else None
        return SampleChances(posterior.positive, posterior.inhibitor) if posterior else self.calls.chances

    @cached_property
    def by_target(self) -> dict[str, "Answer"]:
        """Empty unless the run is a panel."""
        return {name: Answer(self.run.by_target[name], own) for name, own in self.calls.targets.items()}

    @property
    def headline(self) -> str:
        run = self.run
        if run.invalid_stages:
            return "Invalid plate: a control failed"
        provisional = " (provisional)" if any(stage.provisional_plates for stage in run.stages) else ""
        withdrawn = sum(self.calls[sample] is Call.UNDETERMINED for sample in run.withdrawn)
        return call_words.headline(self.calls, withdrawn, run.assay) + run.basis.mark + provisional

    @property
    def warnings(self) -> list[str]:
        return [*call_words.warnings(self.run, self.calls), *call_words.notices(self.run, self.calls)]

    @cached_property
    def results(self) -> list[Reported]:
        run = self.run
        results = [Reported.NOT_DETECTED] * len(run.samples)
        provisional = [
            pool
            for stage in run.stages
            for pool, place in zip(run.pools_of(stage), stage.pools.places, strict=True)
            if place.plate in stage.provisional_plates
        ]
        for result, samples in (
            (Reported.DETECTED, self.positives),
            (
                Reported.PENDING,
                [*self.open, *self._members(set(provisional).intersection(run.counted.pools))],
            ),
            (Reported.INVALID, self._members(run.counted.void).intersection(self.open)),
            (
                Reported.NOT_TESTED,
                [*run.withdrawn, *np.flatnonzero(run.design.pools_per_sample == 0).tolist()],
            ),
        ):
            for sample in samples:
                results[sample] = result
        for own in self.by_target.values():
            for sample in own.positives:
                is_final = own.results[sample] is Reported.DETECTED
                results[sample] = Reported.DETECTED if is_final else results[sample]
        return results

    def own_wells(self, sample: int) -> list[WellReading]:
        """Those that were read and count, in the order of the rounds."""
        wells = self.run.counted
        own = (
            wells.readings[pool]
            for pool in wells.design.pools_of(sample)
            if wells.design.pool_sizes[pool] == 1
        )
        return [reading for reading in own if (reading.result or reading.ct) and not reading.is_void]

    def _members(self, pools: Iterable[int]) -> set[int]:
        return {sample for pool in pools for sample in self.run.design.samples_in(pool).tolist()}

    @cached_property
    def positives(self) -> list[int]:
        return self.calls.samples_called(*POSITIVE_CALLS)

    @cached_property
    def open(self) -> list[int]:
        """Neither positive nor cleared. An inhibitor is open until a diluted well settles it."""
        if self.by_target:  # a positive may still be open for another target
            return sorted({sample for own in self.by_target.values() for sample in own.open})
        unsettled = {*self.calls.retest, *self.calls.samples_called(Call.UNDETERMINED)}
        return sorted(unsettled.union(self.calls.held).difference(self.positives, self.run.withdrawn))

    def is_likely_positive(self, sample: int) -> bool:
        """By rates, whatever its call."""
        return bool(self.calls.chances and self.calls.chances.positive[sample] >= LIKELY)

    def is_likely_inhibitor(self, sample: int) -> bool:
        return bool(self.calls.chances and self.calls.chances.inhibitor[sample] >= LIKELY)

    def describe_chances(self, sample: int) -> str:
        if self.estimate:
            return describe_sample(self.estimate, sample)
        if self.chances is None:
            return ""
        positive, inhibitor = self.chance_texts(sample)
        if positive == _UNKNOWN:
            return f"Chances by rates: {inhibitor} inhibitor. Whether it is positive is not known."
        return f"Chances by rates: {positive} positive, {inhibitor} inhibitor."

    def chance_texts(self, sample: int) -> list[str]:
        """Of being positive, and an inhibitor. No pool can show what an inhibitor hides."""
        texts = [self.chance_text(of_role[sample]) for of_role in self.chances or ()]
        is_hidden = self.calls[sample] is Call.INHIBITOR and sample not in self.calls.diluted
        # Nor do the rates describe a sample that lit its own well and none of its pools.
        is_at_odds = self.calls[sample] is Call.UNDETERMINED and any(
            well.had_signal or well.result == "+" for well in self.own_wells(sample)[-1:]
        )
        is_unknown = self.chances and (is_hidden or (is_at_odds and self.chances.positive[sample] < _SLIGHT))
        return [_UNKNOWN, *texts[1:]] if is_unknown else texts

    def chance_text(self, chance: float) -> str:
        """Never none or all. A screening decides well below 1%, so it shows more digits."""
        return chance_text(chance) if self.estimate else percent(min(max(chance, 1e-9), 1 - 1e-9))

    def chance_number(self, chance: float) -> str:
        """For a records system. Never 0 or 1."""
        digits = 3 if self.estimate else 4
        return f"{min(max(chance, 10**-digits), 1 - 10**-digits):.{digits}f}"
