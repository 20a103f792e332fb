"""The targets and known risks that a command's flags describe, starting from an assay's."""

from argparse import Namespace
from dataclasses import replace
from typing import Any

from gti_app._errors import InputError
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.risks import Risks
from gti_app.bench.run.targets import Target
from gti_app.cli.flags import given
from gti_app.files.readings.past_cts import read_past_cts


def with_known_given(arguments: Namespace, assay: Assay) -> tuple[Assay, list[str]]:
    """With notes."""
    if named := arguments.targets:
        own = {target.name: target for target in assay.targets}
        kept = [
            (own.get(name) or Target(name), chance)
            for name, chance in named
            if (name, chance) != ("none", None)
        ]
        assay = replace(assay, targets=tuple(t if p is None else replace(t, prevalence=p) for t, p in kept))
    elif arguments.prevalence is not None and any(target.prevalence is not None for target in assay.targets):
        raise InputError("each target has a prevalence of its own; change them with --target NAME=P")
    if assay.terms:
        usual = assay.terms.rates.prevalence if arguments.prevalence is not None else None
        unpriced = [target for target in assay.targets if target.prevalence is None]
        if unpriced and usual is None and len(unpriced) < len(assay.targets):
            raise InputError(f"give the prevalence of {unpriced[0].name} too, as --target NAME=P")
        for target in unpriced:
            assay = _changed(assay, target, prevalence=usual)
    notes: list[str] = []
    for name, path in arguments.target_past_cts or ():
        if not (assay.terms and assay.terms.pcr):
            raise InputError("--target-past-cts goes with --kind pcr")
        cts, said = read_past_cts(path, arguments.ct_column)
        assay, notes = _changed(assay, assay.target(name), past_cts=cts), [*notes, *said]
    for name, wells in arguments.target_positive_controls or ():
        assay = _changed(assay, assay.target(name), positive_controls=wells)
    if names := arguments.separate_wells:
        if arguments.replicates is not None:
            raise InputError("give either --separate-wells or --replicates")
        assay = assay.with_separate_wells(() if names == ("none",) else names)
    assay = with_channels_given(arguments, assay)
    assay = replace(assay, internal_control=assay.internal_control or bool(arguments.target_control))
    return replace(assay.with_targets(assay.targets), risks=_risks(arguments, assay.risks)), notes


def with_channels_given(arguments: Namespace, assay: Assay) -> Assay:
    for name, channels in arguments.target_channel or ():
        target = assay.target(name)
        needed = target.genes_needed if len(channels) == len(target.genes) else 1
        assay = _changed(assay, target, channels=channels, genes_needed=needed)
    for name, needed in arguments.target_rule or ():
        target = assay.target(name)
        assay = _changed(assay, target, genes_needed=len(target.genes) if needed is None else needed)
    for name, channel in arguments.target_control or ():
        assay = _changed(assay, assay.target(name), control_channel=channel)
    for name, value in arguments.target_cutoff or ():
        target = assay.target(name)
        assay = _changed(assay, target, cutoffs=target.cut_off_at(value, assay.cutoffs).cutoffs)
    return assay


def _changed(assay: Assay, target: Target, **changes: Any) -> Assay:
    targets = (replace(each, **changes) if each.name == target.name else each for each in assay.targets)
    return replace(assay, targets=tuple(targets))


def _risks(arguments: Namespace, own: Risks | None) -> Risks | None:
    column = arguments.risk_column if given(arguments, "risk_column") else own.column if own else "none"
    if column == "none":
        if arguments.risk_class:
            raise InputError("--risk-class goes with --risk-column, the column that holds the classes")
        return None
    return Risks(column, tuple((dict(own.classes if own else ()) | dict(arguments.risk_class or ())).items()))
