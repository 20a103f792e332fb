"""Puts `gti decode`'s results files into the run, as its channel and cut-off flags say."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from gti_app._errors import InputError
from gti_app.bench.readings.channels import Export, find_name, list_names, one_after_another, plates_in_order
from gti_app.bench.readings.judging import (
    Criteria,
    CutoffNeeded,
    plates_needed,
    usual_channels,
    with_channels,
    with_export,
)
from gti_app.bench.readings.replicate_tables import with_replicates_joined
from gti_app.bench.run.cutoff import Side
from gti_app.bench.run.plate_controls import Measure
from gti_app.bench.run.readout import Cutoffs, Readout
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import counted
from gti_app.cli.readings.choosing import choices_of, remembering
from gti_app.cli.signal_given import RULE_FLAGS, rule_given
from gti_app.files.disk import naming
from gti_app.files.readings.instruments import read_export
from gti_app.files.readings.outcome import Entered, read_outcome
from gti_app.files.readings.results import positive_pools

_FLAGS = (
    *("channel", "positive_below", "positive_above", "grey_zone", "empty", "from_plate"),
    *("control_channel", "control_below", "control_above"),
    *("positive_control_range", "blanks_lack_control"),
    *RULE_FLAGS,
)


def with_outcome(stage: Stage, usual: Cutoffs | None, arguments: Namespace) -> Entered:
    """Without a file, the flags judge the readings that the run has kept."""
    flags = [f"--{flag.replace('_', '-')}" for flag in _FLAGS if getattr(arguments, flag) is not None]
    choices, paths = choices_of(arguments), arguments.results
    if arguments.control in ("none", "spike") and any(flag.startswith("--control") for flag in flags):
        raise InputError(f"a control channel needs --control internal, not {arguments.control}")
    if arguments.positive_pools is not None:
        if paths or flags:
            raise InputError(
                f"--positive-pools takes the place of {flags[0] if flags else paths[0]}; give one of them"
            )
        with naming("--positive-pools"):
            return Entered(positive_pools(arguments.positive_pools, stage), [])
    if not paths:
        if flags and not stage.readout:
            raise InputError(f"{flags[0]} needs an instrument's readings, and {arguments.design} holds none")
        return Entered(
            _judged_again(stage, stage.readout, arguments) if flags and stage.readout else stage, []
        )
    if flags or len(paths) > 1:
        outcome: Entered | Export = export_given(arguments)
    else:
        with remembering(paths[0], arguments, "readings") as memory:
            outcome = read_outcome(paths[0], stage, choices, None, memory)
    if isinstance(outcome, Entered):
        return outcome
    with naming(", ".join(map(str, paths))), naming_flags():
        return Entered(_judged(stage, usual, outcome, arguments), [])


def export_given(arguments: Namespace) -> Export:
    choices, paths = choices_of(arguments), arguments.results
    with remembering(paths[0], arguments, "readings") as memory:
        return one_after_another([read_export(path, choices, None, memory) for path in paths])


def _judged(stage: Stage, usual: Cutoffs | None, export: Export, arguments: Namespace) -> Stage:
    if arguments.channel not in export.names:  # else one replicate is wanted by itself
        export = with_replicates_joined(export)
    target, control = usual_channels(export, usual)
    if arguments.control in ("none", "spike"):
        control = None
    if arguments.channel is not None and find_name(arguments.channel, export.aliases, "channel") == control:
        control = None
    target, control = _channels(export.aliases, arguments, target, control)
    plates, notes = plates_given(stage, export, target, arguments.from_plate)
    read, assumed = with_export(stage, usual, export, plates, target, control, criteria_given(arguments))
    if stage.internal_control and stage.counter_screen and not control:
        raise InputError(
            "the assay has a counter-screen, without which toxic samples pass for hits; name it with "
            "--control-channel, or do without it by --control none"
        )
    if stage.internal_control and not control:
        notes.append("No --control-channel was given, so the plate was decoded without its internal control.")
    return read.with_notes(assumed + notes)


def _judged_again(stage: Stage, old: Readout, arguments: Namespace) -> Stage:
    kept = old.target.channel, old.control_channel
    with naming(arguments.design), naming_flags():
        target, control = _channels({series.name: () for series in old.channels}, arguments, *kept)
        readout = with_channels(old, stage, target, control, criteria_given(arguments))
    return stage.with_readout(readout)


def _channels(
    names: dict[str, tuple[str, ...]],
    arguments: Namespace,
    target: str | None = None,
    control: str | None = None,
) -> tuple[str, str | None]:
    """A channel need not be named where it is the only one left."""

    def the_only(other: str | None, flag: str) -> str:
        left = [name for name in names if name != other]
        if not left:
            raise InputError(f"its only channel, {other!r}, cannot be both the target and the control")
        if len(left) > 1:
            raise InputError(f"it holds {len(left):,} channels; choose with {flag} among {list_names(left)}")
        return left[0]

    if arguments.control_channel is not None:
        control = find_name(arguments.control_channel, names, "channel")
    if arguments.channel is not None:
        target = find_name(arguments.channel, names, "channel")
    target = target or the_only(control, "--channel")
    if rule_given(arguments, "control") or arguments.control == "counter":
        control = control or the_only(target, "--control-channel")
    return target, control


def plates_given(
    stage: Stage, export: Export, target: str, wanted: list[str] | None
) -> tuple[list[str], list[str]]:
    """The export's plate for each of the run's, and a note if only their order matched them."""
    offered, needed = export.plates_of(target), plates_needed(export, target, stage)
    plates = [find_name(name, dict.fromkeys(offered, ()), "plate") for name in wanted or ()]
    if len(set(plates)) < len(plates):
        raise InputError("--from-plate names the same plate twice")
    if len(plates or offered) != needed:
        way_out = "choose with --from-plate" if len(offered) >= needed else "give an export for each"
        raise InputError(
            f"the run has {counted(needed, 'pool plate')}, but the readings are of {list_names(offered)}; "
            f"{way_out}"
        )
    if plates or needed == 1:
        return plates or offered, []
    plates = plates_in_order(offered)
    return plates, [f"The run's plates were taken to be {list_names(plates)}, in that order."]


def criteria_given(arguments: Namespace) -> Criteria:
    empty = arguments.empty == "no-signal" if arguments.empty else None
    return Criteria(
        rule_given(arguments, "positive"),
        rule_given(arguments, "control"),
        arguments.grey_zone,
        empty,
        arguments.positive_control_range,
        arguments.blanks_lack_control,
        arguments.background,
        arguments.min_z_prime,
        may_suggest=False,
    )


@contextmanager
def naming_flags() -> Iterator[None]:
    try:
        yield
    except CutoffNeeded as need:
        flag, cutoff = f"--{need.role}", need.suggested
        name = cutoff.side if cutoff.measure is Measure.READING else cutoff.measure
        by_controls = "" if cutoff.side is name is Side.BELOW else f", or {flag}-fold to go by the controls"
        raise InputError(
            f"{cutoff.channel!r} holds numbers, which need {flag}-below or {flag}-above{by_controls}; "
            f"they suggest {flag}-{name} {cutoff.value:.10g}"
        ) from None
