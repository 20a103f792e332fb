"""`gti subjects`"""

from argparse import Namespace

from gti_app._errors import InputError
from gti_app.bench.history.subjects import LEADING, LEGEND, SubjectTable
from gti_app.cli.output import aligned, answer
from gti_app.cli.readings.epitopes import epitopes_for_scripts
from gti_app.files.exports.subjects import export_subjects
from gti_app.files.history.subjects import read_subjects
from gti_app.model import Progress


def execute(arguments: Namespace) -> None:
    table = read_subjects(arguments.runs, Progress())
    if not table.subjects:
        why = f" {table.warnings[0]}" if table.warnings else ""
        raise InputError(f"no run there names a subject; decode each with --subject NAME -o RUN.gti.{why}")
    lines = [table.headline, "", *aligned(LEADING, (row[: len(LEADING)] for row in table.results.rows))]
    if table.hits:
        names = [subject.run.subject for subject in table.subjects]
        rows = ((hit, *(row[at].text for row in table.cells)) for at, hit in enumerate(table.hits))
        lines += ["", *aligned(("Hit", *names), rows), "", LEGEND]
    lines += (f"Warning: {warning}" for warning in table.warnings)
    if arguments.output:
        export_subjects(table, arguments.output)
        lines.append(f"Saved as {arguments.output}")
    answer(arguments, _for_scripts(table), lines)


def _for_scripts(table: SubjectTable) -> dict[str, object]:
    subjects = [
        {
            "subject": subject.run.subject,
            "file": str(subject.path),
            "outcome": subject.outcome,
            "results": {hit: cell.result for hit, cell in zip(table.hits, cells, strict=True)},
            "responses": {
                hit: cell.response._asdict()
                for hit, cell in zip(table.hits, cells, strict=True)
                if cell.response
            },
            "epitopes": epitopes_for_scripts(subject.answer) if subject.answer else [],
        }
        for subject, cells in zip(table.subjects, table.cells, strict=True)
    ]
    return {"subjects": subjects, "hits": table.responders, "warnings": table.warnings}
