"""A run's calls with any chances beside them, as the window, the report and the calls table show them."""

from functools import cached_property

from gti_app.bench.answers import call_words
from gti_app.bench.answers.chance_words import chance_text, describe_sample
from gti_app.bench.answers.chances import LIKELY, Chances
from gti_app.bench.readings.reading_words import control_failure
from gti_app.bench.run.calls import Calls, SampleChances
from gti_app.bench.run.run import Run
from gti_app.bench.words import percent
from gti_app.model import Call

POSITIVE_CALLS = (Call.POSITIVE, Call.INHIBITOR_AND_POSITIVE)
INHIBITOR_CALLS = (Call.INHIBITOR, Call.INHIBITOR_AND_POSITIVE)
CLEARED_CALLS = (Call.NEGATIVE, Call.NOT_POSITIVE)


class Answer:
    """An `estimate` stands only beside calls by bounds. Calls by rates have the chances that they rest on."""

    def __init__(self, run: Run, calls: Calls, estimate: Chances | None = None) -> None:
        self.run, self.calls = run, calls
        self.estimate = None if calls.chances else estimate

    @cached_property
    def chances(self) -> SampleChances | None:
        posterior = self.estimate.posterior if self.estimate else None
        return SampleChances(posterior.positive, posterior.inhibitor) if posterior else self.calls.chances

    @property
    def headline(self) -> str:
        return (
            call_words.headline(self.calls)
            + self.run.basis.mark
            + (" (a control failed)" if control_failure(self.run) else "")
        )

    @cached_property
    def positives(self) -> list[int]:
        return self.calls.samples_called(*POSITIVE_CALLS)

    @cached_property
    def open(self) -> list[int]:
        """Neither positive nor cleared. An inhibitor is open until a diluted well settles it."""
        unsettled = {*self.calls.retest, *self.calls.samples_called(Call.UNDETERMINED)}
        return sorted(unsettled.difference(self.positives))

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
        positive, inhibitor = (self.chance_text(of_role[sample]) for of_role in self.chances)
        return f"Chances by rates: {positive} positive, {inhibitor} inhibitor."

    def chance_text(self, chance: float) -> str:
        """Never none or all. A screening decides well below 1%, so it shows more digits."""
        return chance_text(chance) if self.estimate else percent(min(max(chance, 1e-9), 1 - 1e-9))

    def chance_number(self, chance: float) -> str:
        """For a records system. Never 0 or 1."""
        digits = 3 if self.estimate else 4
        return f"{min(max(chance, 10**-digits), 1 - 10**-digits):.{digits}f}"
