"""What the commands share in printing and saving."""

import json
from argparse import Namespace
from collections.abc import Iterable, Mapping

from gti_app._errors import InputError
from gti_app.bench._run import Run
from gti_app.files._overwriting import loss_from_saving
from gti_app.files._run_file import save_run


def answer(arguments: Namespace, for_scripts: Mapping[str, object], for_people: Iterable[str]) -> None:
    print(json.dumps(for_scripts) if arguments.json else "\n".join(for_people))


def save_unless_it_loses_results(run: Run, arguments: Namespace) -> None:
    if not arguments.force and (loss := loss_from_saving(run, arguments.output)):
        raise InputError(f"{arguments.output} {loss}; choose another name, or overwrite it with --force")
    save_run(run, arguments.output)
