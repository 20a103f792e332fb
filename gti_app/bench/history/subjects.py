"""Subjects by hits: what the runs of one library's donors or conditions add up to."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from math import log1p
from pathlib import Path
from typing import NamedTuple

from gti_app.bench.answers.answer import Answer, Reported
from gti_app.bench.answers.chances import estimate_run, usual_rates
from gti_app.bench.answers.epitopes import epitopes_of, hits_of
from gti_app.bench.answers.table import ReportTable
from gti_app.bench.readings.strengths import Response, response_to
from gti_app.bench.run.run import Run
from gti_app.bench.words import counted, first_of
from gti_app.model import Progress

LEADING = ("Subject", "Outcome", "Epitopes")
GLYPHS = {
    Reported.DETECTED: "+",
    Reported.NOT_DETECTED: "-",
    Reported.PENDING: "?",
    Reported.INVALID: "x",
    Reported.NOT_TESTED: "/",
}
LEGEND = "   ".join(f"{glyph} {result}" for result, glyph in GLYPHS.items())
_PALEST, _RANGE = 0.15, 10
_MOST_WARNINGS = 4


class HitCell(NamedTuple):
    result: Reported
    response: Response | None = None  # of a hit

    @property
    def text(self) -> str:
        return GLYPHS[self.result] + (f" {self.response.text}" if self.response else "")


@dataclass(frozen=True)
class Subject:
    run: Run
    path: Path | None
    answer: Answer | None  # once a well is read

    @classmethod
    def of(cls, run: Run, path: Path | None, progress: Progress) -> "Subject":
        if not run.has_results:
            return cls(run, path, None)
        calls = run.call(progress)
        is_wanted = run.assay.neighbours > 1 and calls.retest and not calls.chances
        estimate = estimate_run(run, usual_rates(run), progress) if is_wanted else None
        return cls(run, path, Answer(run, calls, estimate))

    @property
    def outcome(self) -> str:
        return self.answer.headline if self.answer else "No results yet"

    @cached_property
    def hits(self) -> dict[str, int]:
        """Each by its name, with its place in the list."""
        return {self.run.samples.names[hit]: hit for hit in hits_of(self.answer)} if self.answer else {}

    @cached_property
    def epitopes(self) -> str:
        """In short."""
        names = self.run.samples.names
        return ", ".join(
            (sequence or " to ".join(dict.fromkeys([names[samples[0]], names[samples[-1]]])))
            + ("" if is_confirmed else "?")
            for samples, sequence, is_confirmed in (epitopes_of(self.answer) if self.answer else ())
        )

    def cell(self, name: str) -> HitCell:
        sample = self.run.samples.find(name)
        if sample is None or not self.answer:
            return HitCell(Reported.NOT_TESTED if sample is None else Reported.PENDING)
        return HitCell(
            self.answer.results[sample], response_to(self.run, sample) if name in self.hits else None
        )


class SubjectTable:
    """A row for each subject, and a column for each sample that is a hit in any."""

    def __init__(self, subjects: Iterable[Subject], skipped: Iterable[str] = ()) -> None:
        self.subjects = sorted(subjects, key=lambda subject: _as_people_sort(subject.run.subject))
        places = {name: at for subject in self.subjects for name, at in subject.hits.items()}
        self.hits = sorted(places, key=places.__getitem__)
        self.cells = [[subject.cell(hit) for hit in self.hits] for subject in self.subjects]
        self.warnings = [*self._cautions(), *(f"Skipped {problem}." for problem in skipped)]
        responses = sorted(cell.response for row in self.cells for cell in row if cell.response)
        self._strongest = {measure: value for value, measure in responses}

    @property
    def headline(self) -> str:
        found = sum(any(cell.result is Reported.DETECTED for cell in row) for row in self.cells)
        unfinished = sum(not each.answer or Reported.PENDING in each.answer.results for each in self.subjects)
        text = f"{counted(len(self.subjects), 'subject')}, {found:,} with a detected hit"
        return text + (f", {unfinished:,} with results pending" if unfinished else "")

    @property
    def warnings_in_short(self) -> list[str]:
        more = len(self.warnings) - _MOST_WARNINGS
        return [*self.warnings[:_MOST_WARNINGS], *([f"{more:,} more are in the export."] if more > 0 else [])]

    @property
    def responders(self) -> dict[str, int]:
        """For each hit, the subjects in whom it is detected."""
        columns = zip(self.hits, zip(*self.cells, strict=True), strict=False)
        return {hit: sum(cell.result is Reported.DETECTED for cell in cells) for hit, cells in columns}

    def heat(self, cell: HitCell) -> float:
        """From 0 to 1, on a log scale. Only what is detected has any."""
        if cell.result is not Reported.DETECTED:
            return 0
        if not cell.response or (strongest := self._strongest[cell.response.measure]) <= 0:
            return 1
        share = max(cell.response.value, 0) / strongest
        return _PALEST + (1 - _PALEST) * log1p(_RANGE * share) / log1p(_RANGE)

    @property
    def results(self) -> ReportTable:
        """In words, for a records system."""
        rows = [
            (each.run.subject, each.outcome, each.epitopes, *(cell.result.value for cell in cells))
            for each, cells in zip(self.subjects, self.cells, strict=True)
        ]
        return ReportTable("Results", (*LEADING, *self.hits), rows)

    def _cautions(self) -> Iterable[str]:
        runs = [subject.run for subject in self.subjects]
        if any(run.planted is not None for run in runs):
            yield "These runs are simulated, not real data."
        for name, count in Counter(run.subject for run in runs).items():
            if count > 1:
                paths = (each.path for each in self.subjects if each.run.subject == name)
                files = first_of([path.name if path else "the open run" for path in paths], 4)
                yield f"{name} has {count} runs, each with a row of its own: {files}."
        if len({run.samples.names for run in runs}) > 1:
            yield "The subjects were not all tested on the same samples."


def _as_people_sort(name: str) -> list[tuple[int, str]]:
    """Donor 2 comes before donor 10."""
    parts = re.split(r"([0-9]+)", name.casefold())
    return [(int(part), "") if at % 2 else (0, part) for at, part in enumerate(parts)]
