"""The calls as one row a sample, for a spreadsheet or a lab's records system."""

from collections.abc import Iterable, Iterator

from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.call_words import SIMULATED, describe_suspects, warnings
from gti_app.bench.answers.chances import Chances
from gti_app.bench.answers.reasons import reasons_for
from gti_app.bench.answers.report import carried_titles, describe_estimate
from gti_app.bench.readings.reading_words import control_failure, describe_readout
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised
from gti_app.files.tables.table import escaped

# The same for every run, so that a records system is set up once. New ones go at the end.
COLUMNS = (
    *("sample", "plate", "well", "call", "retest", "run note"),
    *("estimated chance positive", "estimated chance inhibitor", "estimate note"),
    *("basis", "evidence", "batch", "operator"),
)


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
    estimate_note = " ".join(describe_estimate(answer))
    yield [*COLUMNS, *map(escaped, carried_titles(layout, COLUMNS))]
    for sample in samples:
        place = layout.places[sample]
        row = [
            *(layout.names[sample], layout.plates[place.plate], place.well),
            *(calls[sample], "yes" if sample in retest else "no", note),
            *([answer.chance_number(of_role[sample]) for of_role in chances] if chances else ["", ""]),
            *(estimate_note, run.basis.name, reasons.of(sample), run.paperwork.batch, run.paperwork.operator),
            *(column.cells[sample] for column in layout.columns),
        ]
        yield list(map(escaped, row))
        note, estimate_note = on_every_row, ""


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
