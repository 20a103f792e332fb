"""All that is shown of the chosen runs, or of those among them that hold a sample."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from gti_app.bench.answers.table import ReportTable
from gti_app.bench.history import history_words as words
from gti_app.bench.history.entries import RunEntry
from gti_app.bench.history.trends import ControlChart, History, control_charts, moving_positivity


class Overview(NamedTuple):
    headline: str
    sentences: list[str]
    table: ReportTable
    entries: Sequence[RunEntry]  # one for each of the table's rows
    found: Sequence[words.FoundSample] = ()
    averages: Mapping[date, float] = {}
    charts: Sequence[ControlChart] = ()


def overview_of(history: History, entries: Sequence[RunEntry], sample: str = "") -> Overview:
    left_out = words.describe_left_out(history)
    if sample.strip():
        found = words.find_sample(entries, sample)
        headline = words.describe_found(sample, found, len(entries))
        return Overview(headline, left_out, words.found_table(found), [each.entry for each in found], found)
    averages = moving_positivity(entries)
    sentences = [*words.describe_totals(entries, averages), *left_out]
    table = words.runs_table(entries)
    return Overview(words.headline(entries), sentences, table, entries, (), averages, control_charts(entries))
