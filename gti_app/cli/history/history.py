"""`gti history`"""

from argparse import Namespace

from gti_app._errors import InputError
from gti_app.bench.history import history_words as words
from gti_app.bench.history.entries import RunEntry
from gti_app.bench.history.overview import overview_of
from gti_app.cli.history.learning import teach_assay
from gti_app.cli.output import aligned, answer
from gti_app.files.disk import users_folder
from gti_app.files.exports.history import export_history
from gti_app.files.history.folder import read_history
from gti_app.model import Progress

_FIGURES = (
    *("file", "samples", "positives", "wells", "answered", "wells_saved", "money_saved", "retested"),
    *("invalid_plates", "assay", "batch", "positive_control_cts", "internal_control_ct"),
)


def execute(arguments: Namespace) -> None:
    if arguments.find is not None and not arguments.find.strip():
        raise InputError("--find needs the name of a sample")
    history = read_history(arguments.folder, users_folder(), Progress())
    entries = history.chosen(arguments.assay_name, arguments.first, arguments.last)
    overview = overview_of(history, entries, arguments.find or "")
    runs = {entry.file: _for_scripts(entry) for entry in overview.entries}
    for entry, sample, result in overview.found:
        runs[entry.file] |= {"sample": sample, "result": result}
    summary = {"runs": list(runs.values()), "warnings": [f"Skipped {each}" for each in history.skipped]}
    totals = {
        "totals": words.Totals.of(entries)._asdict(),
        "positivity": {str(day): share for day, share in overview.averages.items()},
    }
    table = overview.table
    lines = [
        overview.headline,
        *overview.sentences,
    ]
    lines += (f"{chart.name}: {words.describe_chart(chart)}" for chart in overview.charts)
    if table.rows:
        lines += ["", *aligned(table.columns, ([" ".join(c.split()) for c in row] for row in table.rows))]
    lines += (f"Warning: skipped {problem}" for problem in history.skipped)
    if arguments.output:
        export_history(table, arguments.output)
        lines.append(f"Saved as {arguments.output}")
    if arguments.update_assay:
        lines.append(teach_assay(arguments.update_assay, entries))
    answer(arguments, summary if arguments.find else {**summary, **totals}, lines)


def _for_scripts(entry: RunEntry) -> dict[str, object]:
    figures = {name: getattr(entry, name) for name in _FIGURES}
    return {**figures, "date": str(entry.day.date()), "finished": entry.is_finished}
