"""What an import would do to a panel's stage. A channel's role is a target's name, or one of two others."""

from collections.abc import Mapping, Sequence

from gti_app._errors import InputError
from gti_app.bench.readings.channels import Export, is_control_name
from gti_app.bench.readings.judging import plates_needed
from gti_app.bench.readings.panel import (
    Choice,
    describe_lacking,
    including,
    own_control,
    read_panel,
    usual_choices,
)
from gti_app.bench.readings.proposal import Proposal, count_replaced
from gti_app.bench.readings.reading_words import reading_cautions
from gti_app.bench.readings.unclaimed import name_unclaimed, readouts_of
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import counted

UNUSED, CONTROL = "", "\n"  # no target can be called so


def likely_roles(run: Run, export: Export) -> dict[str, str]:
    """Of a run that is no panel yet, every channel that is no control would become a target."""
    roles = {name: CONTROL if is_control_name(name) else name for name in export.names}
    if not run.by_target:
        return roles
    roles = dict.fromkeys(roles, UNUSED)
    for name, choice in usual_choices(run, export).items():
        roles |= dict.fromkeys(choice.channels, name) | ({choice.control: CONTROL} if choice.control else {})
    return roles


def choices_from(run: Run, export: Export, roles: Mapping[str, str]) -> dict[str, Choice]:
    controls, usual = [name for name, role in roles.items() if role == CONTROL], usual_choices(run, export)
    rules = {target.name: target.genes_needed for target in run.assay.targets}
    choices = {}
    for name in dict.fromkeys([*run.by_target, *roles.values()]):
        genes = tuple(channel for channel, role in roles.items() if role == name)
        if genes and name not in (UNUSED, CONTROL):
            own = usual[name].control if name in usual and usual[name].control in controls else None
            choices[name] = Choice(genes, own or own_control(export, genes, controls), rules.get(name, 1))
    return choices


def propose_panel(
    run: Run, stage: Stage, export: Export, plates: Sequence[str | None], choices: Mapping[str, Choice]
) -> Proposal:
    read, notes = read_panel(run, stage, export, plates, choices)
    problems = [*notes, *describe_lacking(including(run, choices), read)]
    problems += name_unclaimed(read)
    for name in choices:
        problems += (f"{name}: {text}" for text in reading_cautions(read.for_target(name, read.well_results)))
    replaced = (count_replaced(stage.for_target(name, ()), read.for_target(name, ())) for name in choices)
    if count := sum(replaced) if stage.targets else count_replaced(stage, read):
        problems.insert(0, f"This replaces {counted(count, 'result')}; Undo reverses that.")
    if stage.internal_control and not read.internal_control:
        problems.insert(0, "Without a channel for it, the run's internal control is turned off.")
    return Proposal(read, notes, problems)


def routine_panel(run: Run, stage: Stage, export: Export) -> Proposal | None:
    """One that needs no look: the usual channels and cut-offs, every pool read, and nothing to report."""
    plates = list({channel.plate for channel in export.channels})
    if stage.has_results or not len(plates) == plates_needed(export, export.names[0], stage) == 1:
        return None
    try:
        proposal = propose_panel(run, stage, export, plates, usual_choices(run, export))
    except InputError:  # the preview says why
        return None
    is_guessed = any(each.is_guess for readout in readouts_of(proposal.stage) for each in readout.cutoffs)
    is_read = all(all(proposal.stage.for_target(name, ()).results) for name in run.by_target)
    return proposal if is_read and not (is_guessed or proposal.problems) else None
