"""Reads one export for every target of a panel."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.bench.readings.channels import Export, find_name, is_control_name, list_names
from gti_app.bench.readings.judging import AS_THEY_ARE, Criteria, with_export
from gti_app.bench.run.readout import Cutoffs
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.run.targets import Target, refuse_clashes


class Choice(NamedTuple):
    """Which of an export's channels show one target."""

    channels: tuple[str, ...]
    control: str | None = None
    genes_needed: int = 1
    criteria: Criteria = AS_THEY_ARE


def with_panel(run: Run, targets: Sequence[Target]) -> Run:
    """The same pools for these targets. No result is dropped, and none passes to another target."""
    names, read = [target.name for target in targets], run.by_target
    if not read and (run.has_results or run.first.readout):
        owners = [target.name for target in targets if run.target_name in target.genes]
        read = {next(iter(owners), run.target_name or "its one target"): run}
    if lost := [name for name, own in read.items() if own.has_results and name not in names]:
        raise InputError(f"the run has results for {lost[0]}, which is not among {list_names(names)}")
    assay = run.assay.with_targets(targets)
    if added := assay.reserved.keys() - run.assay.reserved.keys():
        raise InputError(f"well {min(added).well} is no positive control of this run's plates")
    before, after = (
        [(t.name, t.prevalence, t.past_cts) for t in each] for each in (run.assay.targets, targets)
    )
    plan = run.plan if before == after else replace(run.plan, expected=None, warnings=())
    stages = tuple(stage.with_targets({}) for stage in run.stages)
    panel = replace(run, stages=stages, plan=plan, assay=assay)
    kept = {
        name: replace(own, stages=read[name].stages) for name, own in panel.by_target.items() if name in read
    }
    return panel.with_targets(kept)


def restated(run: Run, targets: Sequence[Target]) -> Run:
    """Like `with_panel`, and a target whose genes, rule or cut-off changed has its readings judged again."""

    def rule(target: Target) -> object:
        return target.genes, target.genes_needed, target.cutoffs and target.cutoffs.target.value

    before, run = {target.name: rule(target) for target in run.assay.targets}, with_panel(run, targets)
    for target in (each for each in targets if before.get(each.name) != rule(each)):
        own = run.by_target[target.name]
        for stage in own.stages:
            if stage.readout and (cutoffs := target.cutoffs_among(Cutoffs.of(stage.readout))):
                own = own.with_stage(stage.with_readout(replace(stage.readout, target=cutoffs.target)))
        run = run.with_targets({target.name: own})
    return run


def including(run: Run, names: Collection[str]) -> Run:
    """With a target for each of these names that it lacks."""
    new = [Target(name) for name in names if name not in run.by_target]
    return with_panel(run, [*run.assay.targets, *new]) if new else run


def usual_choices(run: Run, export: Export, controls: Sequence[str] | None = None) -> dict[str, Choice]:
    """For the targets whose genes the export has. Unless given, the `controls` are found by their names."""
    choices = {}
    for target in run.assay.targets:
        found = [_found(gene, export) for gene in target.genes]
        if None not in found:
            channels = tuple(filter(None, found))
            offered = usual_controls(run, export, target) if controls is None else controls
            choices[target.name] = Choice(
                channels, own_control(export, channels, offered), target.genes_needed
            )
    return choices


def usual_controls(run: Run, export: Export, target: Target) -> list[str]:
    if not run.internal_control:
        return []
    usual = target.cutoffs_among(run.assay.cutoffs)
    named = _found(usual.control.channel if usual and usual.control else target.control_channel, export)
    if named and target.control_channel:
        return [named]
    return list(filter(None, [named, *filter(is_control_name, export.names)]))


def own_control(export: Export, channels: Collection[str], controls: Sequence[str]) -> str | None:
    """The one that was read in the most of a target's wells: a plate may hold several panels."""

    def wells(names: Collection[str]) -> set[tuple[str, str]]:
        return {
            (each.plate, well) for each in export.channels if each.name in names for well in each.readings
        }

    own = wells(channels)
    return max(
        (name for name in controls if name not in channels),
        key=lambda name: len(own & wells([name])),
        default=None,
    )


def read_panel(
    run: Run, stage: Stage, export: Export, plates: Sequence[str | None], choices: Mapping[str, Choice]
) -> tuple[Stage, list[str]]:
    """With notes. A target without a choice keeps what it has, and a new name adds a target."""
    if not choices:
        raise InputError(
            f"none of its channels, {list_names(export.names)}, is that of a target: "
            f"{list_names([gene for target in run.assay.targets for gene in target.genes])}"
        )
    refuse_clashes(
        [Target(name, None, c.channels, c.genes_needed, c.control or "") for name, c in choices.items()]
    )
    stages, notes = {}, []
    run = including(run, choices)
    for name, own in run.by_target.items():
        old = own.stages[stage.number]
        if choice := choices.get(name):
            stages[name], assumed = _read(old, own.cutoffs_for(old), export, plates, choice)
            notes += assumed
        elif old.has_results:
            notes.append(f"{export.source}: it has no channel for {name}, which keeps its earlier results.")
    read = with_some_read(run, stage, stages)
    return read.with_notes(stage.notes if None in plates else ()), list(dict.fromkeys(notes))


def with_some_read(run: Run, stage: Stage, read: Mapping[str, Stage]) -> Stage:
    """The other targets keep their results, and with those the notes on them."""
    stages = {name: own.stages[stage.number] for name, own in run.by_target.items()}
    keeps_some = any(own.has_results for name, own in stages.items() if name not in read)
    blank = replace(stage, notes=stage.notes if keeps_some else (), acceptance="")
    return blank.with_targets({**stages, **read})


def with_target_changed(run: Run, name: str, changed: Run) -> Run:
    """A new cut-off for an internal control holds for every target that shares its channel."""
    runs = {**run.by_target, name: changed}
    for old, new in zip(run.by_target[name].stages, changed.stages, strict=True):
        was, now = (stage.readout.control if stage.readout else None for stage in (old, new))
        if not (was and now and was != now and was.channel == now.channel):
            continue
        for other, own in runs.items():
            stage = own.stages[new.number]
            if stage.readout and stage.readout.control_channel == now.channel:
                runs[other] = own.with_stage(stage.with_readout(replace(stage.readout, control=now)))
    return run.with_targets(runs)


def describe_lacking(run: Run, stage: Stage) -> Iterator[str]:
    for target in run.assay.targets if stage.has_results else ():
        if not stage.targets[target.name].has_results:
            yield (
                f"There are no results for {target.name} in {run.name_of(stage)}, so the samples stay open "
                f"for it. Import a file with {list_names(target.genes)}, or enter them by hand."
            )


def _read(
    stage: Stage, usual: Cutoffs | None, export: Export, plates: Sequence[str | None], choice: Choice
) -> tuple[Stage, list[str]]:
    first, *others = choice.channels
    if usual:  # a target keeps its cut-offs, whatever this file calls its channels
        control = replace(usual.control, channel=choice.control) if usual.control and choice.control else None
        target = replace(usual.target, channel=first, other_genes=(), genes_needed=0)
        usual = replace(usual, target=target, control=control)
    read, notes = with_export(stage, usual, export, plates, first, choice.control, choice.criteria)
    if read.replicates != stage.replicates:
        raise InputError("a panel takes replicate wells only where they were planned")
    if others and (readout := read.readout):
        target = replace(readout.target, other_genes=tuple(others), genes_needed=choice.genes_needed)
        read = read.with_readout(replace(readout, target=target))
    return read, notes


def _found(name: str, export: Export) -> str | None:
    """Never by a word of a longer name: `RSV` is not `RSV B`, and a panel has many such pairs."""

    def bare(text: str) -> str:
        return "".join(filter(str.isalnum, text.casefold()))

    alike = {
        each: others for each, others in export.aliases.items() if bare(name) in map(bare, (each, *others))
    }
    if len(alike) == 1 and bare(name):
        return next(iter(alike))
    with suppress(InputError):
        return find_name(name, alike, "channel")
    return None
