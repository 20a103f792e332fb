"""`gti export`"""

from argparse import Namespace

from gti_app._errors import InputError
from gti_app.cli._output import answer
from gti_app.files._exports import export
from gti_app.files._results import holds_results
from gti_app.files._run_file import load_run


def run(arguments: Namespace) -> None:
    if not arguments.force and arguments.output.is_file() and holds_results(arguments.output):
        raise InputError(
            f"{arguments.output} holds results; choose another name, or overwrite it with --force"
        )
    notes = export(load_run(arguments.run), arguments.format, arguments.output)
    summary = {"format": arguments.format, "file": str(arguments.output), "warnings": notes}
    answer(arguments, summary, [*notes, f"Saved as {arguments.output}"])
