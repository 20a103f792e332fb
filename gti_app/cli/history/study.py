"""`gti study`"""

from argparse import Namespace

from gti_app.bench.history.study import USUAL_POSITIVES, USUAL_SIZES, sizes_in, study_run
from gti_app.bench.words import counted
from gti_app.cli.output import answer, save_unless_it_loses_results
from gti_app.files.assays.assay_file import load_assay


def execute(arguments: Namespace) -> None:
    run = study_run(
        USUAL_POSITIVES if arguments.positives is None else arguments.positives,
        USUAL_SIZES if arguments.sizes is None else sizes_in(arguments.sizes),
        load_assay(arguments.assay) if arguments.assay else None,
    )
    path = save_unless_it_loses_results(run, arguments)
    lines = [
        f"{counted(len(run.pools), 'well')}: {run.plan.details}",
        f"Saved as {path}",
        f"Pipette it from 'gti export', read it with 'gti decode -o', and then run 'gti validate {path}'.",
    ]
    answer(arguments, {"samples": len(run.samples), "wells": len(run.pools), "file": str(path)}, lines)
