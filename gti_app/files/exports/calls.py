"""The calls as one row a sample, for a spreadsheet or a lab's records system."""

from collections.abc import Iterable, Iterator

from gti_app.bench.answers.answer import Answer, Reported
from gti_app.bench.answers.call_words import SIMULATED, describe_suspects, notices, warnings
from gti_app.bench.answers.chances import Chances
from gti_app.bench.answers.reasons import reasons_for
from gti_app.bench.answers.report import carried_titles, describe_estimate
from gti_app.bench.readings.reading_words import control_failure, describe_readout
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


def call_rows(
    run: Run, calls: Calls, samples: Iterable[int], estimate: Chances | None = None
) -> Iterator[list[str]]:
    """The first row's notes carry what was assumed and the warnings, so that the calls never travel bare.

    A failed control and a simulation are noted on every row, as rows get sorted and copied one by one.
    """
    answer, layout = Answer(run, calls, estimate), run.samples
    reasons, chances, retest = reasons_for(answer), answer.chances, set(calls.retest)
    note = _run_note(answer)
    on_every_row = f"{SIMULATED if run.planted else ''} {control_failure(run)}".strip()
    target, notice = run.target_name, " ".join(notices(run, calls))
    estimate_note = " ".join(describe_estimate(answer))
    yield [*COLUMNS, *map(escaped, carried_titles(layout, (*COLUMNS, *AFTER_THE_LISTS))), *AFTER_THE_LISTS]
    for sample in samples:
        place = layout.places[sample]
        row = [
            *(layout.names[sample], layout.plates[place.plate], place.well),
            *(calls[sample], "yes" if sample in retest else "no", note),
            *([answer.chance_number(of_role[sample]) for of_role in chances] if chances else ["", ""]),
            *(estimate_note, run.basis.name, reasons.of(sample), run.paperwork.batch, run.paperwork.operator),
            *(column.cells[sample] for column in layout.columns),
            *(answer.results[sample], target, *_own_well(answer, sample), notice),
        ]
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
        if stage.readout:
            notes.append(
                (f"{capitalised(run.title_of(stage))}. " if stage.number else "")
                + describe_readout(stage.readout)
            )
    return " ".join(notes)
