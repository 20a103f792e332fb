"""The runs of a folder, chosen by assay and dates, and how they change over time."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from statistics import fmean, stdev
from typing import NamedTuple, Self

from gti_app._errors import InputError
from gti_app.bench.history.entries import RunEntry
from gti_app.bench.words import first_of

AVERAGE_DAYS = 7
BASELINE, FEWEST_FOR_LIMITS = 20, 5  # Cts that set a control chart's lines
_LEAST_SD = 0.05  # cycles; a cycler rounds, and Cts that agree by chance must not make the next an outlier


@dataclass(frozen=True)
class History:
    entries: tuple[RunEntry, ...]  # the oldest first
    skipped: tuple[str, ...] = ()  # each names a file and its fault
    copies: int = 0
    not_batches: int = 0  # practice runs and validation studies

    @property
    def assays(self) -> list[str]:
        return sorted({entry.assay for entry in self.entries}, key=str.casefold)

    @property
    def span(self) -> tuple[date, date]:
        days = [entry.day.date() for entry in self.entries] or [date.today()]
        return min(days), max(days)

    def chosen(
        self, assay: str | None, first: date | None = None, last: date | None = None
    ) -> list[RunEntry]:
        """None is every assay, and the empty name is the runs without one."""
        first, last = first or date.min, last or date.max
        if first > last:
            raise InputError(f"the first day, {first}, lies after the last, {last}")
        if assay and assay not in self.assays:
            known = first_of([repr(name) for name in self.assays if name], 8) or "none"
            raise InputError(f"no run here is of the assay {assay!r}; the assays are: {known}")
        return [e for e in self.entries if assay in (None, e.assay) and first <= e.day.date() <= last]


def moving_positivity(entries: Sequence[RunEntry]) -> dict[date, float]:
    """For each day with a finished run, over that day and those just before it."""
    positives, answered = Counter[date](), Counter[date]()
    for entry in entries:
        if entry.is_finished:
            positives[entry.day.date()] += entry.detected
            answered[entry.day.date()] += entry.answered

    def recent(counts: Counter[date], day: date) -> int:
        return sum(counts[day - timedelta(back)] for back in range(min(AVERAGE_DAYS, day.toordinal())))

    return {day: recent(positives, day) / recent(answered, day) for day in sorted(answered)}


class ControlChart(NamedTuple):
    """Levey and Jennings's. The first Cts set the lines, so that a drift cannot move them."""

    name: str
    points: tuple[tuple[RunEntry, float], ...]
    mean: float | None = None
    sd: float = 0

    @classmethod
    def of(cls, name: str, points: Sequence[tuple[RunEntry, float]]) -> Self:
        baseline = [ct for entry, ct in points if not entry.invalid_plates][:BASELINE]
        if len(baseline) < FEWEST_FOR_LIMITS:
            return cls(name, tuple(points))
        return cls(name, tuple(points), fmean(baseline), max(stdev(baseline), _LEAST_SD))

    def is_out(self, ct: float) -> bool:
        return self.mean is not None and abs(ct - self.mean) > 3 * self.sd


def control_charts(entries: Sequence[RunEntry]) -> list[ControlChart]:
    """None for several assays, whose controls have nothing to do with each other."""
    if len({entry.assay for entry in entries}) > 1:
        return []
    series = {
        "Positive control": [(entry, ct) for entry in entries for ct in entry.positive_control_cts],
        "Internal control": [(e, e.internal_control_ct) for e in entries if e.internal_control_ct],
    }
    return [ControlChart.of(name, points) for name, points in series.items() if points]
