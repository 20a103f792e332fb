"""`gti assay`"""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench.planning.assay_words import describe_assay
from gti_app.bench.planning.subjects import assay_of
from gti_app.bench.run.assay import Assay
from gti_app.cli.output import answer
from gti_app.cli.planning._assay_given import assay_given
from gti_app.files.assays.assay_file import assay_fields, is_assay_file, load_assay, save_assay
from gti_app.files.runs.run_file import is_run_file, load_run
from gti_app.model.calls import BasisName


def execute(arguments: Namespace) -> None:
    source, output = arguments.source, arguments.output
    own = _assay_in(source, arguments.keep_pools) if source else None
    if arguments.keep_pools and not (own and own.library):
        raise InputError("--keep-pools needs the run that holds them: gti assay RUN.gti --keep-pools")
    assay, notes = assay_given(arguments, own, BasisName(arguments.basis) if arguments.basis else None)
    if arguments.name is not None and not arguments.name.strip():
        raise InputError("an assay needs a name, on one line")
    assay = replace(assay, name=assay.name or (output.stem if output else "Unnamed"))
    lines = [*(f"{item}: {text}" for item, text in describe_assay(assay)), *notes]
    if output:
        _refuse_to_replace(output, source, arguments.force)
        save_assay(assay, output)
        lines.append(f"Saved as {output}")
    answer(
        arguments, {"assay": assay_fields(assay), "file": output and str(output), "warnings": notes}, lines
    )


def _assay_in(path: Path, keeps_pools: bool | None) -> Assay:
    assay = (
        load_assay(path) if is_assay_file(path) else assay_of(load_run(path), keeps_pools=bool(keeps_pools))
    )
    return replace(assay, library=None) if keeps_pools is False else assay


def _refuse_to_replace(output: Path, source: Path | None, is_forced: bool) -> None:
    if not is_assay_file(output) and is_run_file(output):
        raise InputError(f"{output} is a run's name; an assay never replaces a run, so end it in .gti-assay")
    if output.is_file() and output.stat().st_size and not (is_forced or (source and output.samefile(source))):
        raise InputError(
            f"{output} exists; choose another name, start from it with 'gti assay {output} -o {output} …', "
            "or overwrite it with --force"
        )
