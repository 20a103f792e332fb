"""A history in words and tables, the same in the window, the command and the export."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple, Self

from gti_app.bench.answers.table import ReportTable
from gti_app.bench.history.entries import RunEntry
from gti_app.bench.history.trends import AVERAGE_DAYS, ControlChart, History
from gti_app.bench.words import counted, joined, percent

RUN_COLUMNS = (
    *("Date", "File", "Assay", "Batch", "Samples", "Positives", "No answer", "Wells", "Wells saved"),
    *("Money saved", "Retested", "Invalid plates"),
)
FOUND_COLUMNS = ("Date", "File", "Assay", "Batch", "Sample", "Result")
TIPS = {
    "Date": "When its first results were entered, or else when its file was saved",
    "No answer": "Samples that are pending, invalid or not tested",
    "Wells": "The pools of all rounds, without the controls",
    "Wells saved": "The samples that have an answer, less the wells that were read",
    "Money saved": "In wells, tips and time, at the run's own prices, or else at the usual ones",
    "Retested": "Samples that were tested again after the first round",
}


class Totals(NamedTuple):
    samples: int
    positives: int
    wells: int
    wells_saved: int
    money_saved: float
    retested: int
    invalid_plates: int

    @classmethod
    def of(cls, entries: Sequence[RunEntry]) -> Self:
        return cls._make(sum(getattr(entry, name) for entry in entries) for name in cls._fields)


def headline(entries: Sequence[RunEntry]) -> str:
    if not entries:
        return "No runs"
    totals = Totals.of(entries)
    samples, positives = counted(totals.samples, "sample"), counted(totals.positives, "positive")
    return f"{counted(len(entries), 'run')}: {samples} in {counted(totals.wells, 'well')}, {positives}"


def describe_totals(entries: Sequence[RunEntry], averages: Mapping[date, float]) -> Iterator[str]:
    if not entries:
        return
    totals = Totals.of(entries)
    wells = f"{abs(totals.wells_saved):,} {'fewer' if totals.wells_saved >= 0 else 'more'} wells"
    money = f"{abs(totals.money_saved):,.0f} {'less' if totals.money_saved >= 0 else 'more'}"
    yield f"Pooling took {wells} than testing alone, and cost {money}."
    plates = counted(totals.invalid_plates, "invalid plate")
    yield f"The runs had {counted(totals.retested, 'retested sample')} and {plates}."
    if averages:
        day = max(averages)
        yield f"Positivity was {percent(averages[day])} in the {AVERAGE_DAYS} days up to {day}."
    if unfinished := sum(not entry.is_finished for entry in entries):
        yield f"Positivity leaves out {counted(unfinished, 'unfinished run')}."


def describe_chart(chart: ControlChart) -> str:
    if chart.mean is None:
        return "There are too few Cts to set limits."
    outliers = sum(chart.is_out(ct) for _, ct in chart.points)
    usual = f"It began at Ct {chart.mean:.2f} ± {chart.sd:.2f}"
    return f"{usual}, and {outliers:,} of {len(chart.points):,} Cts lie beyond 3 SD."


def why_no_chart(entries: Sequence[RunEntry]) -> str:
    if len({entry.assay for entry in entries}) > 1:
        return "Choose one assay to see the chart of its controls."
    return "These runs hold no Cts of controls to chart."


def describe_left_out(history: History) -> list[str]:
    parts = [
        f"{count:,} {one if count == 1 else several}"
        for count, one, several in (
            (history.copies, "copy or earlier save", "copies or earlier saves"),
            (history.not_batches, "practice run or study", "practice runs or studies"),
        )
        if count
    ]
    return [f"Left out {joined(parts)}."] if parts else []


def runs_table(entries: Sequence[RunEntry]) -> ReportTable:
    """Its numbers are bare, for a spreadsheet."""

    def figures(entry: RunEntry) -> tuple[int, ...]:
        return (
            *(entry.samples, entry.positives, entry.samples - entry.answered, entry.wells),
            *(entry.wells_saved, round(entry.money_saved), entry.retested, entry.invalid_plates),
        )

    return ReportTable("Runs", RUN_COLUMNS, [(*_naming(e), *map(str, figures(e))) for e in entries])


class FoundSample(NamedTuple):
    entry: RunEntry
    sample: str
    result: str


def find_sample(entries: Sequence[RunEntry], name: str) -> list[FoundSample]:
    return [FoundSample(entry, *each) for entry in entries for each in entry.results_of(name)]


def found_table(found: Sequence[FoundSample]) -> ReportTable:
    return ReportTable("Runs", FOUND_COLUMNS, [(*_naming(entry), *cells) for entry, *cells in found])


def describe_found(name: str, found: Sequence[FoundSample], among: int) -> str:
    runs = len({each.entry.file for each in found})
    return f"{name.strip()} is in {f'{runs:,}' if runs else 'none'} of {counted(among, 'run')}"


def _naming(entry: RunEntry) -> tuple[str, ...]:
    return f"{entry.day:%Y-%m-%d}", entry.file, entry.assay, entry.batch
