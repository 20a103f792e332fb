"""`gti export`"""

from argparse import Namespace

from gti_app.cli._output import answer
from gti_app.files._exports import export
from gti_app.files._run_file import load_run


def run(arguments: Namespace) -> None:
    notes = export(load_run(arguments.run), arguments.format, arguments.output)
    summary = {"format": arguments.format, "file": str(arguments.output), "warnings": notes}
    answer(arguments, summary, [*notes, f"Saved as {arguments.output}"])
