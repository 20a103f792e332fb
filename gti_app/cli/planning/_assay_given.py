"""The assay and the new run that a command's flags describe, starting from a saved assay."""

import re
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from gti_app._errors import InputError
from gti_app._limits import MAX_SAMPLES
from gti_app.bench.bases.changes import basis_of, by_route, on_basis
from gti_app.bench.pipetting.cautions import bench_cautions
from gti_app.bench.pipetting.effort import usable_pipette
from gti_app.bench.planning.neighbours import neighbour_cautions
from gti_app.bench.planning.request import Request
from gti_app.bench.readings.channels import list_names
from gti_app.bench.readings.judging import USUAL_COUNTER_RULE, with_rule
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.basis import Basis
from gti_app.bench.run.cutoff import Cutoff
from gti_app.bench.run.plates import Layout, Shape
from gti_app.bench.run.readout import Cutoffs
from gti_app.bench.run.run import Run
from gti_app.cli.assumptions import RATE_NAMES, bounds_given, terms_given, with_kind_given
from gti_app.cli.flags import given
from gti_app.cli.pipetting.setup_flags import pipetting_from, robot_from, volumes_from
from gti_app.cli.readings.choosing import samples_in_file
from gti_app.cli.signal_given import control_wells_given, route_given, rule_given, with_signal_given
from gti_app.cli.targets_given import with_known_given
from gti_app.files.assays.assay_file import load_assay
from gti_app.model import Bounds, Progress
from gti_app.model.calls import BasisName
from gti_app.model.need import Find

_NEED_A_PREVALENCE = (
    *RATE_NAMES,
    *("rounds", "max_missed", "well_price", "tip_price", "hourly_rate", "past_cts", "ct_cutoff"),
    *("one_copy_ct", "usual_control_ct", "method"),
)


def assay_given(arguments: Namespace, own: Assay | None, name: BasisName | None) -> tuple[Assay, list[str]]:
    """With notes. Unless a basis is named, it has bounds if any are given."""
    basis = _basis(arguments, own, name)
    assay = (
        on_basis(own, basis, keeps_pool_size=not given(arguments, "max_pool_size"))
        if own
        else Assay(basis=basis)
    )
    if route := route_given(arguments):
        assay = by_route(assay, route)
    assay = with_signal_given(arguments, assay)
    if len(getattr(arguments, "channels", ())) > 1:
        raise InputError("give each of several targets with --target, and its channel with --target-channel")
    names = [name for name, _ in arguments.targets or ()] or [target.name for target in assay.targets]
    cutoffs = _cutoffs(arguments, assay.cutoffs, next(iter(names), None))
    if cutoffs and cutoffs.control and not assay.internal_control:
        if arguments.control is None:
            assay = replace(assay, internal_control=True)
        elif given(arguments, "control_channel", "control_below", "control_above"):
            raise InputError(f"a control channel needs --control internal, not {arguments.control}")
    notes: list[str] = []
    if assay.terms:
        terms, notes = with_kind_given(arguments, assay.terms, cutoffs)
        assay = replace(assay, basis=assay.basis.with_terms(terms))
    asked = given(
        arguments, pool_size="max_pool_size", wells="max_wells", pools_per_sample="max_pools_per_sample"
    )
    assay = replace(
        assay,
        find=Find(getattr(arguments, "find", None) or assay.find),
        limits=replace(assay.limits, **asked) if assay.bounds else assay.limits,
        pipetting=pipetting_from(arguments, robot_from(arguments, assay.pipetting)),
        volumes=volumes_from(arguments, assay.volumes),
        cutoffs=cutoffs,
        **given(arguments, "name", "scheme", "plate", "sample_plate", "empty_edge", "shared_plate"),
        **given(arguments, "replicates", "neighbours"),
        **control_wells_given(arguments),
    )
    assay, said = with_known_given(arguments, assay)
    notes += said
    usable, obstacle = usable_pipette(assay.pipetting)
    if obstacle and given(arguments, "pipette"):
        raise InputError(f"{obstacle}; --pipette {usable} would work")
    return assay.for_another_batch(), notes


def _basis(arguments: Namespace, own: Assay | None, name: BasisName | None) -> Basis:
    bounds = own.bounds if own else None
    if bounds or given(arguments, "positives"):
        bounds = bounds_given(arguments, bounds or Bounds(0))
    elif name is BasisName.BOUNDS or given(arguments, "inhibitors", "errors"):
        raise InputError("give --positives, the most that a batch may hold, or an assay with bounds")
    other_way = "or an assay with rates" if name or bounds else "or --positives for a guarantee"
    bounds, terms = (
        None if name is BasisName.RATES else bounds,
        terms_given(arguments, own.terms if own else None),
    )
    if terms is None and (not bounds or given(arguments, *_NEED_A_PREVALENCE)):
        raise InputError(f"give --prevalence, the expected share of positives (such as 1%), {other_way}")
    return basis_of(bounds, terms)


def _cutoffs(arguments: Namespace, own: Cutoffs | None, a_target: str | None) -> Cutoffs | None:
    """A panel's targets know their channels, so their common cut-off need not name one."""

    def cutoff(channel_flag: str, role: str, kept: Cutoff | None) -> Cutoff | None:
        channel = given(arguments, channel=channel_flag).get("channel")
        rule = rule_given(arguments, role)
        if kept is None and channel and role == "control" and arguments.control == "counter":
            rule = rule or USUAL_COUNTER_RULE
        if rule and role == "positive" and not (kept or channel):
            channel = a_target
        if kept is None and bool(channel) != bool(rule):
            flag = channel_flag.replace("_", "-")
            raise InputError(
                f"a cut-off needs both --{flag} and --{role}-below, --{role}-above or --{role}-fold"
            )
        kept = replace(kept, channel=channel) if kept and channel else kept
        return with_rule(kept or Cutoff(str(channel), rule.side, rule.value), rule) if rule else kept

    target = cutoff("channel", "positive", own.target if own else None)
    control = cutoff("control_channel", "control", own.control if own else None)
    if target is None:
        if control or given(
            arguments,
            "grey_zone",
            "empty",
            "positive_control_range",
            "blanks_lack_control",
            "background",
            "min_z_prime",
        ):
            raise InputError("give the target's cut-off too, with --channel and --positive-below or -above")
        return None
    empty = given(arguments, "empty")
    is_no_signal = empty["empty"] == "no-signal" if empty else bool(own and own.empty_is_no_signal)
    if blanks := given(arguments, fails_blanks="blanks_lack_control"):
        if control is None:
            raise InputError("--blanks-lack-control needs the cut-off of the internal control")
        control = replace(control, **blanks)
    target = replace(target, **given(arguments, "grey_zone", control_range="positive_control_range"))
    target = replace(target, **given(arguments, "background", least_z_prime="min_z_prime"))
    return Cutoffs(target, control, is_no_signal)


def new_batch(arguments: Namespace, basis: BasisName) -> tuple[Request, Run, list[str]]:
    """With notes."""
    assay, notes = assay_given(arguments, load_assay(arguments.assay) if arguments.assay else None, basis)
    if not arguments.output and not arguments.dry_run:
        raise InputError("give the run to write with -o RUN.gti, or --dry-run to see only the cost")
    samples, more_notes = _samples(arguments, assay.least_sample_shape)
    if assay.library:
        notes.append("These are new pools. The assay's own are read with 'gti decode ASSAY --subject NAME'.")
    request = Request(replace(assay, library=None), samples)
    if arguments.risk_column and assay.risks and not assay.risks.column_of(request.layout):
        titles = [column.title for column in request.layout.columns]
        others = f", only {list_names(titles)}" if titles else "; give a sample list that has it"
        raise InputError(f"the samples have no column {assay.risks.column!r}{others}")
    run = request.planned(Progress())
    return request, run, [*more_notes, *notes, *bench_cautions(run), *neighbour_cautions(run)]


def _samples(arguments: Namespace, plate: Shape) -> tuple[int | Layout, list[str]]:
    value = arguments.samples
    if not re.fullmatch(r"[-+]?[0-9][0-9.,]*", value):
        return samples_in_file(Path(value), plate, arguments)
    if not (value.isdecimal() and len(value) < 20 and 1 <= int(value) <= MAX_SAMPLES):
        raise InputError(
            f"--samples must be a whole number from 1 to the limit of {MAX_SAMPLES:,}, not {value}"
        )
    return int(value), []
