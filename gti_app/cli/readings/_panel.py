"""How `gti decode` reads a plate for several targets, and what it says of them."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace

from gti_app._errors import InputError
from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.panel_words import target_rows
from gti_app.bench.readings.channels import Export, find_name, is_control_name, list_names
from gti_app.bench.readings.judging import Rule
from gti_app.bench.readings.panel import (
    Choice,
    including,
    own_control,
    read_panel,
    usual_choices,
    with_some_read,
)
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.cli.flags import given
from gti_app.cli.readings._cutoffs import (
    criteria_given,
    export_given,
    naming_flags,
    plates_given,
    with_outcome,
)
from gti_app.cli.targets_given import with_channels_given
from gti_app.files.disk import naming
from gti_app.files.readings.outcome import Entered
from gti_app.files.readings.panel_results import read_panel_results
from gti_app.files.readings.results import holds_results

TARGET_FLAGS = ("target_channel", "target_rule", "target_cutoff", "target_control")


def is_for_a_panel(run: Run, arguments: Namespace) -> bool:
    return bool(run.assay.targets or len(set(arguments.channels)) > 1 or given(arguments, *TARGET_FLAGS))


def with_panel_outcome(run: Run, stage: Stage, arguments: Namespace) -> tuple[Run, Entered]:
    """The run with the targets that the flags name, and its stage as the files have it."""
    paths = arguments.results
    if len(paths) == 1 and (typed := read_panel_results(paths[0], run, stage)):
        return run, typed
    try:
        export = export_given(arguments)
    except InputError:
        if len(paths) > 1 or not (run.by_target and holds_results(paths[0])):
            raise
        return run, _of_the_only_target(run, stage, arguments)
    with naming(", ".join(map(str, paths))), naming_flags():
        run = _with_named_channels(run, export, arguments)
        choices = _choices(run, export, arguments)
        first = next((choice.channels[0] for choice in choices.values()), export.names[0])
        plates, notes = plates_given(stage, export, first, arguments.from_plate)
        read, assumed = read_panel(run, run.stage(stage.number), export, plates, choices)
    if run.internal_control and not read.internal_control:
        if stage.counter_screen:
            raise InputError("the assay has a counter-screen; name it with --control-channel")
        notes.append("No --control-channel was given, so the plate was decoded without its internal control.")
    return run, Entered(read, assumed + notes)


def _of_the_only_target(run: Run, stage: Stage, arguments: Namespace) -> Entered:
    name, *others = run.by_target
    if others:
        raise InputError(
            f"{arguments.results[0]} does not say which target its results are of; add --target NAME, or "
            f"give it a column for each of {', '.join(run.by_target)}"
        )
    typed = with_outcome(stage, None, arguments)
    return typed._replace(stage=with_some_read(run, stage, {name: typed.stage}))


def _with_named_channels(run: Run, export: Export, arguments: Namespace) -> Run:
    """A channel that no target has goes to the next one that lacks its own, or else becomes a target."""
    run = including(run, [name for name, _ in arguments.target_channel or ()] if not run.by_target else ())
    run = replace(run, assay=with_channels_given(arguments, run.assay) if run.by_target else run.assay)
    usual = usual_choices(run, export)
    named = dict.fromkeys(find_name(name, export.aliases, "channel") for name in arguments.channels)
    spare = [name for name in named if not any(name in choice.channels for choice in usual.values())]
    lacking = [target.name for target in run.assay.targets if target.name not in usual]
    if spare and lacking:
        if not len(spare) == len(lacking) == len(run.by_target):
            raise InputError(
                f"it is not clear which of {list_names(lacking)} channel {spare[0]!r} shows; "
                "say so with --target-channel NAME=CHANNEL"
            )
        pairs = zip(run.assay.targets, spare, strict=True)
        return run.with_settings(targets=tuple(replace(t, channels=(c,), genes_needed=1) for t, c in pairs))
    run = including(run, spare)
    return replace(run, assay=with_channels_given(arguments, run.assay))


def _choices(run: Run, export: Export, arguments: Namespace) -> dict[str, Choice]:
    criteria = criteria_given(arguments)
    controls = [find_name(name, export.aliases, "channel") for name in arguments.control_channels]
    if not controls and criteria.control and not run.internal_control:
        controls = list(filter(is_control_name, export.names))
    own_cutoffs = {run.assay.target(name).name: value for name, value in arguments.target_cutoff or ()}
    own_controls = {run.assay.target(name).name: channel for name, channel in arguments.target_control or ()}
    choices = usual_choices(run, export)
    for nth, (name, choice) in enumerate(choices.items()):
        # Of controls that were read in the same wells, the first target takes the first, and so on.
        in_turn = [*controls[nth : nth + 1], *controls] if len(controls) == len(choices) else controls
        control = own_control(export, choice.channels, in_turn) or choice.control
        if name in own_controls:
            control = find_name(own_controls[name], export.aliases, "channel")
        own = criteria
        if name in own_cutoffs:
            usual = run.assay.target(name).cut_off_at(own_cutoffs[name], run.assay.cutoffs).cutoffs
            like = criteria.target or (usual and usual.target)
            rule = Rule(like.side, own_cutoffs[name], like.measure) if like else None
            own = criteria._replace(target=rule)
        choices[name] = choice._replace(control=control, criteria=own)
    return choices


def panel_summary(answer: Answer) -> dict[str, object]:
    names, targets = answer.run.samples.names, answer.by_target.items()
    if not targets:
        return {}
    return {
        "targets": {name: dict(zip(names, own.calls.by_sample, strict=True)) for name, own in targets},
        "target_results": {name: dict(zip(names, own.results, strict=True)) for name, own in targets},
    }


def panel_lines(answer: Answer) -> Iterator[str]:
    return (f"{name}: {text}" for name, text in target_rows(answer))
