"""The report's tables, the same in the preview, the PDF, the workbook and the CSV file."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count, islice
from typing import NamedTuple

from gti_app.bench.answers import call_words, chance_words
from gti_app.bench.answers._summary import Rows, answer_rows, method_rows
from gti_app.bench.answers.answer import Answer, Reported
from gti_app.bench.answers.reasons import Reasons, reasons_for
from gti_app.bench.answers.table import ReportTable
from gti_app.bench.pipetting.slips import describe_slip
from gti_app.bench.readings.reading_words import describe_well_readings, is_set_by_hand
from gti_app.bench.run.calls import POSITIVE_CALLS, Calls
from gti_app.bench.run.plates import Layout
from gti_app.bench.run.run import Run
from gti_app.bench.words import RESULT_NAMES, call_name, joined
from gti_app.model import Call, Progress, Status

TITLE = "Pooled test report"
_MOST_UNDETERMINED = 100  # among the findings
_LEAST_ESTIMATE = 0.01  # below it, every chance reads the same
_ITEMS = ("Item", "Value")


class Report(NamedTuple):
    """In the order of the pages."""

    answer: ReportTable
    warnings: ReportTable
    findings: ReportTable
    notes: ReportTable
    estimate: ReportTable
    method: ReportTable
    slips: ReportTable
    wells: ReportTable
    calls: ReportTable
    record: ReportTable

    @property
    def sheets(self) -> list[ReportTable]:
        """For a workbook or a CSV file, where one table holds all the items."""
        items = [*self.answer.rows, *(("Notes", text) for (text,) in self.notes.rows), *self.method.rows]
        estimate = [self.estimate] if self.estimate.note else []
        items += [(table.title, table.note) for table in estimate]
        summary = self.answer._replace(rows=items)
        return [
            summary,
            self.warnings,
            self.findings,
            self.slips,
            self.wells,
            self.calls,
            self.record,
            *estimate,
        ]


def report_on(run: Run, answer: Answer | None, progress: Progress, most_rows: int | None = None) -> Report:
    """`answer` is None until a well is read. `most_rows` cuts the tables that grow with the run."""

    def cut(rows: Iterable[tuple[str, ...]]) -> list[tuple[str, ...]]:
        return list(progress.each(islice(rows, most_rows)))

    calls, reasons = (answer.calls, reasons_for(answer)) if answer else (None, None)
    simulated = [call_words.SIMULATED] if run.planted is not None else []
    warnings = answer.warnings if answer else simulated
    chances = ("Chance positive", "Chance inhibitor") if calls and calls.chances else ()
    titles = ("Sample", "Plate", "Well", "Call", "Retest", "Its pools", *chances, "Evidence", "Result")
    targets = tuple(f"{name} result" for name in run.by_target)
    carried, notes = carried_titles(run.samples, (*titles, *targets)), run.paperwork.notes.strip()
    return Report(
        answer=ReportTable("Summary", _ITEMS, list(answer_rows(run, answer))),
        warnings=ReportTable("Warnings", ("Warning",), [(warning,) for warning in warnings]),
        findings=ReportTable(
            "Findings",
            ("Sample", "Well", "Call", "Why", *chances),
            cut(_findings(answer, reasons)) if answer and reasons else [],
            prose=3,
        ),
        notes=ReportTable("Notes", ("Notes",), [(notes,)] if notes else []),
        estimate=ReportTable(
            "Estimated chances",
            ("Sample", "Well", "Estimated chance positive", "Estimated chance inhibitor"),
            cut(_estimates(answer)) if answer else [],
            note=" ".join(_introduce_estimate(answer)) if answer else "",
        ),
        method=ReportTable("How the calls were reached", _ITEMS, list(method_rows(run, answer, progress))),
        slips=ReportTable("Slips", ("Slip",), cut((describe_slip(run, slip),) for slip in sorted(run.slips))),
        wells=ReportTable(
            "Wells",
            ("Pool", "Plate", "Well", "Samples", "Read as", "Readings", "Note"),
            cut(_wells(run, calls)),
        ),
        calls=ReportTable(
            "Calls",
            (*titles, *targets, *carried),
            cut(_calls(answer, reasons)) if answer and reasons else [],
            prose=-2,
            off_page=("Its pools", *targets, *carried),
        ),
        record=ReportTable(
            "Record",
            ("Time", "Change"),
            cut((f"{time:%Y-%m-%d %H:%M %z}", text) for time, text in run.record),
        ),
    )


def carried_titles(samples: Layout, ours: Sequence[str]) -> list[str]:
    """Of the sample list's other columns. None may pass for one of `ours`, or for another."""
    taken, titles = {title.casefold() for title in ours}, []
    for column in samples.columns:
        own = column.title.strip() or "Untitled"
        choices = chain([own, f"{own} (sample list)"], (f"{own} (sample list {nth})" for nth in count(2)))
        title = next(choice for choice in choices if choice.casefold() not in taken)
        taken.add(title.casefold())
        titles.append(title)
    return titles


def describe_estimate(answer: Answer) -> Iterator[str]:
    """What an estimate beside calls by bounds assumed, and how far to trust it."""
    if estimate := answer.estimate:
        yield f"{chance_words.describe_rates(estimate)}."
        yield f"{chance_words.describe_method(estimate)}."
        yield from filter(None, [chance_words.unsettled_warning(estimate)])


def _introduce_estimate(answer: Answer) -> Iterator[str]:
    if answer.estimate:
        yield "These are estimates, and change no call."
        yield from describe_estimate(answer)
        yield from chance_words.findings(answer.run, answer.calls, answer.estimate)
        yield f"A sample that is not listed has chances below {_LEAST_ESTIMATE:.0%}."


def _estimates(answer: Answer) -> Rows:
    if answer.estimate and (chances := answer.chances):
        samples = answer.run.samples
        is_notable = (chances.positive >= _LEAST_ESTIMATE) | (chances.inhibitor >= _LEAST_ESTIMATE)
        for sample in answer.estimate.ranked(is_notable.nonzero()[0].tolist()):
            texts = answer.chance_texts(sample)
            yield samples.names[sample], samples.address(sample), *texts


def _own_chances(answer: Answer, sample: int) -> list[str]:
    """Those that a call by rates rests on. An estimate never shares a row with a proved call."""
    return answer.chance_texts(sample) if answer.calls.chances else []


def _findings(answer: Answer, reasons: Reasons) -> Rows:
    calls, samples = answer.calls, answer.run.samples
    if answer.by_target:
        yield from _findings_by_target(answer)
        return
    if calls.status is Status.NO_EXPLANATION:  # every sample is undetermined, and the warnings say why
        return
    undetermined = [sample for sample in answer.open if calls[sample] is not Call.INHIBITOR]
    undetermined = [s for s in undetermined if answer.results[s] is not Reported.INVALID] + list(
        answer.run.withdrawn
    )
    if chances := calls.chances:
        undetermined.sort(key=lambda sample: -chances.positive[sample])
    inhibitors = calls.samples_called(Call.INHIBITOR)
    for sample in [*answer.positives, *inhibitors, *undetermined[:_MOST_UNDETERMINED]]:
        call, why = call_name(answer.run, calls[sample]), reasons.of(sample)
        yield samples.names[sample], samples.address(sample), call, why, *_own_chances(answer, sample)
    if more := undetermined[_MOST_UNDETERMINED:]:
        blanks = ["" for _ in _own_chances(answer, more[0])]
        yield "", "", "", f"{len(more):,} more are listed under Calls.", *blanks


def _findings_by_target(answer: Answer) -> Rows:
    """The positives of every target come first. What is alike for several, as an inhibitor is, comes once."""
    found: dict[tuple[str, ...], tuple[list[str], list[str]]] = {}
    for target, own in answer.by_target.items():
        for name, well, call, why, *chances in _findings(own, reasons_for(own)):
            found.setdefault((name, well, call, why), ([], chances))[0].append(target)
    positive = [call_name(answer.run, call) for call in POSITIVE_CALLS]
    for name, well, call, why in sorted(found, key=lambda row: (not row[0], row[2] not in positive)):
        targets, chances = found[name, well, call, why]
        yield name, well, f"{call} for {joined(targets)}" if call else "", why, *chances


def _wells(run: Run, calls: Calls | None) -> Rows:
    pools = run.pools
    flags = {
        "spiked": set(run.design.spiked),
        "diluted": set(run.dilutions),
        "slip": {slip.pool for slip in run.slips},
        run.basis.suspect_label: set(calls.suspect_wells if calls else ()),
    }
    wells = {
        place: (
            pools.names[pool],
            str(run.design.pool_sizes[pool]),
            [flag for flag in flags if pool in flags[flag]],
        )
        for pool, place in enumerate(pools.places)
    }
    wells |= {
        c.place: (f"{c.kind} control", "", (["failed"] if c in run.faults else [])) for c in run.controls
    }
    for stage in run.stages:
        for local, result in sorted(stage.well_results.items()):
            place = local.shifted(run.plates_of(stage).start)
            name, size, notes = wells[place]
            notes += ["set by hand"] if is_set_by_hand(stage, local) else []
            readings = describe_well_readings(stage, local)
            yield (
                name,
                pools.plates[place.plate],
                place.well,
                size,
                RESULT_NAMES[result],
                readings,
                ", ".join(notes),
            )


def _calls(answer: Answer, reasons: Reasons) -> Rows:
    run, calls = answer.run, answer.calls
    samples, pools, retest = run.samples, run.pools.names, set(calls.retest)
    for sample, (name, place) in enumerate(zip(samples.names, samples.places, strict=True)):
        yield (
            *(name, samples.plates[place.plate], place.well),
            *(call_name(run, calls[sample]), "yes" if sample in retest else "no"),
            ", ".join([pools[pool] for pool in run.design.pools_of(sample).tolist()]),
            *_own_chances(answer, sample),
            reasons.of(sample),
            answer.results[sample],
            *(own.results[sample] for own in answer.by_target.values()),
            *(column.cells[sample] for column in samples.columns),
        )
