"""The calls as one row a sample, for a spreadsheet or a lab's records system."""

from collections.abc import Iterable, Iterator

from gti_app.bench.answers.answer import Answer, Reported
from gti_app.bench.answers.call_words import SIMULATED, describe_suspects, notices, warnings
from gti_app.bench.answers.chances import Chances
from gti_app.bench.answers.epitopes import epitopes_of
from gti_app.bench.answers.reasons import reasons_for
from gti_app.bench.answers.report import carried_titles, describe_estimate
from gti_app.bench.readings.reading_words import control_failure, describe_readouts
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised
from gti_app.files.tables.table import escaped

# The same for every run, so that a records system is set up once. The sample list's own come between the two.
COLUMNS = (
    *("sample", "plate", "well", "call", "retest", "run note"),
    *("estimated chance positive", "estimated chance inhibitor", "estimate note"),
    *("basis", "evidence", "batch", "operator"),
)
AFTER_THE_LISTS = ("result", "target", "own Ct", "tested", "notice")


_OF_A_TARGET = ("call", "result", "own Ct")  # of a panel, after its name
_OF_A_LIBRARY = ("subject", "epitope")


def call_rows(
    run: Run, calls: Calls, samples: Iterable[int], estimate: Chances | None = None
) -> Iterator[list[str]]:
    """The first row's notes carry what was assumed and the warnings, so that the calls never travel bare.

    A failed control and a simulation are noted on every row, as rows get sorted and copied one by one.
    """
    answer = Answer(run, calls, estimate)
    return _rows(answer, answer, run.target_name, samples)


def call_rows_by_target(
    run: Run, calls: Calls, samples: Iterable[int], estimate: Chances | None = None
) -> Iterator[list[str]]:
    """A sample's targets follow each other."""
    whole, samples = Answer(run, calls, estimate), list(samples)
    tables = (
        _rows(own, whole, name, samples)
        for name, own in (whole.by_target or {run.target_name: whole}).items()
    )
    for nth, rows in enumerate(zip(*tables, strict=True)):
        yield from rows if nth else rows[:1]


def _rows(answer: Answer, whole: Answer, target: str, samples: Iterable[int]) -> Iterator[list[str]]:
    """Of one target, with the notes of the `whole` panel."""
    run, calls, layout, targets = answer.run, answer.calls, answer.run.samples, answer.by_target
    reasons, chances, retest = reasons_for(answer), answer.chances, set(calls.retest)
    note = _run_note(whole)
    on_every_row = f"{SIMULATED if run.planted else ''} {control_failure(run)}".strip()
    notice = " ".join(notices(whole.run, whole.calls))
    estimate_note = " ".join(describe_estimate(answer))
    last = [*AFTER_THE_LISTS, *(f"{name} {title}" for name in targets for title in _OF_A_TARGET)]
    epitopes = {each: found.sequence for found in epitopes_of(answer) for each in found.samples}
    is_of_a_library = bool(run.subject) or run.assay.neighbours > 1
    last += _OF_A_LIBRARY * is_of_a_library
    yield [*COLUMNS, *map(escaped, [*carried_titles(layout, (*COLUMNS, *last)), *last])]
    for sample in samples:
        place = layout.places[sample]
        found = [name for name, own in targets.items() if own.results[sample] is Reported.DETECTED]
        row = [
            *(layout.names[sample], layout.plates[place.plate], place.well),
            *(calls[sample], "yes" if sample in retest else "no", note),
            *([answer.chance_number(of_role[sample]) for of_role in chances] if chances else ["", ""]),
            *(estimate_note, run.basis.name, reasons.of(sample), run.paperwork.batch, run.paperwork.operator),
            *(column.cells[sample] for column in layout.columns),
            *(answer.results[sample], ", ".join(found) or target, *_own_well(answer, sample), notice),
        ]
        for own in targets.values():
            row += [own.calls[sample], own.results[sample], _own_well(own, sample)[0]]
        row += [run.subject, epitopes.get(sample, "")] * is_of_a_library
        yield list(map(escaped, row))
        note, estimate_note = on_every_row, ""


def _own_well(answer: Answer, sample: int) -> tuple[str, str]:
    """Its latest Ct in a well of its own, neat if it has one, and how it was tested."""
    own = answer.own_wells(sample)
    cts = [each for each in sorted(own, key=lambda each: each.dilution == 1) if each.ct]
    how = "alone" if any(each.dilution == 1 for each in own) else "alone, diluted" if own else "in a pool"
    if cts and cts[-1].dilution > 1:
        how = f"alone, diluted 1:{cts[-1].dilution:g}"
    return f"{cts[-1].ct:g}" if cts else "", "" if answer.results[sample] is Reported.NOT_TESTED else how


def _run_note(answer: Answer) -> str:
    run, calls = answer.run, answer.calls
    latest = run.basis.describe_round(run, calls)
    assumed = f"{run.basis.describe()} {latest}." if latest else f"Assumes {run.basis.assumption}."
    notes = [assumed, *warnings(run, calls)]
    if suspects := describe_suspects(run, calls):
        notes.insert(1, f"{suspects}.")
    for stage in run.stages:
        if cutoffs := describe_readouts(stage):
            notes.append((f"{capitalised(run.title_of(stage))}. " if stage.number else "") + cutoffs)
    return " ".join(notes)
