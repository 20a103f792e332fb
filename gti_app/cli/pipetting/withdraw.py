"""`gti withdraw`"""

from argparse import Namespace

from gti_app._errors import InputError
from gti_app.bench.answers.decisions import reinstated, withdrawn
from gti_app.cli.output import answer, save_change
from gti_app.files.runs.run_file import load_run
from gti_app.files.tables.rows import quoted


def execute(arguments: Namespace) -> None:
    before = load_run(arguments.run)
    if (sample := before.samples.find(arguments.sample)) is None:
        raise InputError(f"{arguments.run} has no sample {quoted(arguments.sample)}")
    after = reinstated(before, [sample]) if arguments.undo else withdrawn(before, [sample], arguments.reason)
    path = save_change(before, after, arguments)
    reasons = {after.samples.names[each]: reason for each, reason in sorted(after.withdrawn.items())}
    lines = [f"Withdrawn: {name} ({reason})" for name, reason in reasons.items()] or [
        "No sample is withdrawn."
    ]
    answer(arguments, {"withdrawn": reasons, "file": str(path)}, [*lines, f"Saved as {path}"])
