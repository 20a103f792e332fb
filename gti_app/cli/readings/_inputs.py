"""The run or design, and the results, that `gti decode` was given."""

from argparse import Namespace
from dataclasses import replace
from functools import partial

from gti_app._errors import InputError
from gti_app.bench.answers.decisions import accepted
from gti_app.bench.planning.arrangement import with_controls
from gti_app.bench.planning.replication import replicated
from gti_app.bench.planning.subjects import for_subject, named, run_on_library
from gti_app.bench.readings.entering import emptied, entered, reading_for, rejudged, stage_to_read
from gti_app.bench.readings.fit import Misfit
from gti_app.bench.run.plates import DEFAULT_PLATE, SHAPES
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.cli.assumptions import refuse_without_basis, with_control_given
from gti_app.cli.flags import given
from gti_app.cli.readings._cutoffs import with_outcome
from gti_app.cli.readings._panel import TARGET_FLAGS, is_for_a_panel, with_panel_outcome
from gti_app.cli.readings.choosing import choices_of
from gti_app.cli.signal_given import control_wells_given, with_signal_given
from gti_app.files.assays.assay_file import is_assay_file, load_assay
from gti_app.files.designs.orientation import ReadPools
from gti_app.files.designs.reader import read_design
from gti_app.files.disk import naming
from gti_app.files.readings.outcome import pools_read_in
from gti_app.files.runs.run_file import is_run_file, load_run
from gti_app.model import Bounds, Progress


def with_results(run: Run, arguments: Namespace) -> Run:
    is_given = bool(arguments.results) or arguments.positive_pools is not None
    with naming(arguments.design):
        stage = stage_to_read(run, arguments.follow_up, has_results=is_given)
    if is_given:
        with naming(arguments.design):
            run = emptied(run, stage) if run.planted or not run.by_target else run
    elif not (run.has_results or run.first.readout):
        raise InputError(f"{arguments.design} holds no results; give a results file after it")

    with naming(arguments.design):
        run = _with_wells_given(with_control_given(run, arguments), arguments)
    run = run.with_settings(**given(arguments, "shared_plate", "neighbours"))
    try:
        is_panel = arguments.target is not None or is_for_a_panel(run, arguments)
        run = (_read_for_a_panel if is_panel else _read)(run, run.stage(stage.number), arguments)
    except Misfit as misfit:
        raise InputError(f"{misfit}. If the plate is shared with other work, add --shared-plate") from None
    if arguments.accept_plate is None:
        return run
    is_named = is_given or arguments.follow_up is not None
    return accepted(run, arguments.accept_plate, run.stage(stage.number) if is_named else None)


def of_subject_given(run: Run, arguments: Namespace) -> Run:
    """A first plate that is another subject's never joins this run."""
    subject = arguments.subject
    is_first_plate = (arguments.results or arguments.positive_pools is not None) and not arguments.follow_up
    if subject is None:
        if is_first_plate and run.subject and run.first.has_results:
            raise InputError(
                f"{arguments.design} holds the results of {run.subject}; "
                "say whose these are with --subject NAME"
            )
        return run
    if subject.strip() == run.subject:
        return named(run, subject)
    if is_first_plate and (run.subject or run.has_results):
        return for_subject(run, subject)
    if run.subject and arguments.follow_up:
        raise InputError(f"{arguments.design} is the run of {run.subject}, and so are its follow-up plates")
    return named(run, subject)


def _with_wells_given(run: Run, arguments: Namespace) -> Run:
    run = replace(run, assay=with_signal_given(arguments, run.assay))
    if arguments.replicates is not None:
        if not run.plan.is_imported and arguments.replicates != run.assay.replicates:
            raise InputError("--replicates would move the run's pools; give it when you plan")
        run = replicated(run, arguments.replicates)
    run = run.with_settings(**control_wells_given(arguments))
    if taken := run.assay.reserved.keys() & {place._replace(plate=0) for place in run.pools.places}:
        raise InputError(f"well {min(taken).well} holds a pool, so it cannot hold a control")
    return with_controls(run)


def _read(run: Run, stage: Stage, arguments: Namespace) -> Run:
    with reading_for(run, stage):
        read, notes, elsewhere = with_outcome(stage, run.cutoffs_for(stage), arguments)
    with naming(", ".join(map(str, arguments.results or [arguments.design]))):
        return entered(run, read.with_notes(notes), elsewhere) if arguments.results else rejudged(run, read)


def _read_for_a_panel(run: Run, stage: Stage, arguments: Namespace) -> Run:
    """What is not an export of all its targets goes to each target as to a run of its own."""
    if arguments.results and arguments.target is None:
        with reading_for(run, stage):
            run, (read, notes, elsewhere) = with_panel_outcome(run, stage, arguments)
        with naming(", ".join(map(str, arguments.results))):
            return entered(run, read.with_notes(notes), elsewhere)
    if given(arguments, *TARGET_FLAGS) or len(arguments.channels) > 1:
        raise InputError("several --channel, and the --target-… flags, need the export of all the targets")
    if arguments.target is not None:
        names = [run.assay.target(arguments.target).name]
    elif len(run.by_target) > 1 and given(arguments, "positive_pools", "channel"):
        raise InputError(f"say with --target which target that is of: {', '.join(run.by_target)}")
    else:
        names = [name for name, reads in stage.targets.items() if reads.readout] or list(run.by_target)
    for name in names:
        own = run.by_target[name]
        if arguments.results:
            own = own.with_stage(replace(own.stages[stage.number].without_results(), notes=stage.notes))
        run = run.with_targets({name: _read(own, own.stages[stage.number], arguments)})
    return run


def given_run(arguments: Namespace) -> tuple[Run, list[str]]:
    if is_assay_file(arguments.design):
        assay = load_assay(arguments.design)
        if not assay.library:
            raise InputError(
                f"{arguments.design} is an assay without pools; save it with 'gti assay RUN.gti --keep-pools'"
            )
        return run_on_library(assay, assay.library, Progress()), []
    if is_run_file(arguments.design):
        return load_run(arguments.design), []
    choices = choices_of(arguments)
    read_pools = (
        partial(pools_read_in, arguments.results[0], choices) if len(arguments.results) == 1 else ReadPools
    )
    design = read_design(arguments.design, Bounds(0), SHAPES[DEFAULT_PLATE], Progress(), choices, read_pools)
    refuse_without_basis(arguments)
    return design
