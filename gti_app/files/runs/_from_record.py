"""Turns the fields of a file into a run, refusing fields that contradict each other."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
from msgspec.structs import replace as with_fields

from gti_app._errors import InputError
from gti_app._limits import MAX_RUN_TRANSFERS, refuse_past
from gti_app._scheme_names import SCHEME_NAMES
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.bench_work import DEFAULT_DILUTION, DILUENT, SPIKE, Control, ControlKind, Portion
from gti_app.bench.run.calls import Calls, KeptCalls, SampleChances
from gti_app.bench.run.paperwork import Change, Paperwork
from gti_app.bench.run.plates import Layout, Place, parse_well
from gti_app.bench.run.pool_rules import PoolRule, rules_among
from gti_app.bench.run.readout import Readout, Series
from gti_app.bench.run.run import Planted, Run
from gti_app.bench.run.stage import Stage, later_pools
from gti_app.bench.run.targets import TargetReads
from gti_app.bench.run.terms import RunPlan
from gti_app.files.assays.layouts import layout_of, samples_of, withdrawn_of
from gti_app.files.assays.records import AssayRecord, PipettingRecord, VolumesRecord
from gti_app.files.runs import _schema as schema
from gti_app.files.tables.rows import quoted
from gti_app.model import Design
from gti_app.model.assembly import pools_in_order
from gti_app.model.screening.costs import Expected
from gti_app.model.screening.judgement import Disagreement
from gti_app.model.screening.policy import Policy


def from_record(record: schema.RunRecord) -> Run:
    samples = _samples(record)
    planted = None
    if record.simulated:
        planted = Planted(frozenset(record.simulated.positives), frozenset(record.simulated.inhibitors))
        if any(sample >= len(samples) for group in planted for sample in group):
            raise InputError("a planted sample does not exist")
    rules = tuple(PoolRule(rule.keep, rule.samples) for rule in record.pool_rules or ())
    if rules_among(rules, samples) != rules:
        raise InputError("a rule names too few samples, one twice, or one that does not exist")
    assay = assay_in(record)
    run = Run(
        pool_rules=rules,
        samples=samples,
        stages=tuple(_stages(record, assay)),
        assay=assay,
        plan=_plan(record),
        planted=planted,
        paperwork=Paperwork(**record.paperwork.fields) if record.paperwork else Paperwork(),
        withdrawn=withdrawn_of(record.withdrawn or (), len(samples)),
        subject=record.subject or "",
        record=tuple(Change(change.time, change.text) for change in record.record or ()),
    )
    return run.basis.with_kept(run, _kept_calls(record, record.calls)) if record.calls else run


def assay_in(record: schema.RunRecord) -> Assay:
    """The run's own fields count. Its `assay` adds what they do not say."""
    own = record.assay or AssayRecord(
        name="",
        spike=any(pool.spiked for pool in record.pools),
        scheme=record.scheme if record.scheme in SCHEME_NAMES else None,
    )
    if own.library:
        raise InputError("its assay holds a library beside the run's own pools")
    readouts = [
        with_fields(each, control=None) if each.control and each.control.is_guess else each
        for each in (record.readout, *(stage.readout for stage in record.follow_ups or ()))
        if each and not each.target.is_guess
    ]
    positive, no_template, negative = (
        tuple(control.well for control in record.controls or () if (control.plate, control.kind) == (0, kind))
        for kind in ControlKind
    )
    return with_fields(
        own,
        terms=record.plan.terms if record.plan else own.terms,
        bounds=record.bounds,
        find=record.find,
        limits=record.limits,
        internal_control=record.internal_control,
        plate=record.pool_plates.size,
        positive_controls=positive,
        no_template_controls=no_template,
        negative_controls=negative,
        empty_edge=record.empty_edge is True,
        pipetting=record.pipetting or PipettingRecord(),
        volumes=with_fields(own.volumes, **(record.volumes or VolumesRecord()).fields),
        cutoffs=own.cutoffs or (readouts[-1] if readouts else None),
    ).assay()


def _plan(record: schema.RunRecord) -> RunPlan:
    plan = RunPlan(scheme=record.scheme, details=record.details)
    if not (kept := record.plan):
        return plan
    return replace(
        plan,
        policy=Policy(**kept.policy.fields),
        counts_on_control=kept.counts_on_control,
        pipetting=kept.pipetting.setup(),
        expected=Expected(**kept.expected.fields) if kept.expected else None,
        warnings=kept.warnings,
    )


def _samples(record: schema.RunRecord) -> Layout:
    samples = samples_of(record.samples, record.sample_plates, record.sample_columns or ())
    return replace(samples, notes=tuple(record.sample_notes or ()))


def _stages(record: schema.RunRecord, assay: Assay) -> Iterator[Stage]:
    rows, pools = (
        [sample.pools for sample in record.samples],
        layout_of("pool", record.pools, record.pool_plates),
    )
    refuse_past(MAX_RUN_TRANSFERS, sum(map(len, rows)), "transfers")
    design = Design(rows, len(pools), spiked=(at for at, pool in enumerate(record.pools) if pool.spiked))
    controls = [Control(c.kind, _place(pools, c.plate, c.well), c.result) for c in record.controls or ()]
    if len({*pools.places, *(control.place for control in controls)}) < len(pools) + len(controls):
        raise InputError("a control shares its well with a pool or another control")
    for portions, least in ((record.pipetted, DILUENT), (record.slips, SPIKE), (record.edits, 0)):
        if not all(least <= liquid < len(rows) and 0 <= pool < len(pools) for liquid, pool in portions or ()):
            raise InputError(
                "an edit, a slip or a pipetting step names a sample or a pool that does not exist"
            )
    parts = [
        schema.FollowUpRecord(0, [], DEFAULT_DILUTION, record.readout or None),
        *(record.follow_ups or ()),
    ]
    if any(note.stage >= len(parts) for note in record.import_notes or ()):
        raise InputError("a note is of a follow-up that does not exist")
    spans, additions = _spans(parts, pools), record.stages or [schema.StageRecord()] * len(parts)
    if len(additions) != len(parts):
        raise InputError("it does not hold one of its `stages` for each plate that was read in one go")
    for number, (part, added, (own, plates)) in enumerate(zip(parts, additions, spans, strict=True)):
        dilutions = added.dilutions or (part.dilution,) * len(part.diluted)
        if len(dilutions) != len(part.diluted) or (added.repeats and added.repeats[0] >= number):
            raise InputError("a stage lacks a dilution, or repeats one that does not come before it")
        if not all(pool in own for pool in part.diluted):
            raise InputError("a diluted well is not of its follow-up")
        places = tuple(place.shifted(-plates.start) for place in pools.places[own.start : own.stop])
        first = replace(
            pools, names=pools.names[: len(own)], places=places, plates=pools.plates[: len(plates)]
        )
        stage = Stage(
            number=number,
            design=pools_in_order(design, own),
            pools=later_pools(places, pools.shape, plates.start) if number else first,
            results=tuple(record.pools[pool].result for pool in own),
            internal_control=record.internal_control,
            controls=tuple(
                c._replace(place=c.place.shifted(-plates.start)) for c in controls if c.place.plate in plates
            ),
            dilutions={pool - own.start: fold for pool, fold in zip(part.diluted, dilutions, strict=True)},
            acceptance=added.acceptance,
            repeats=added.repeats,
            is_signal=assay.is_signal,
            counter_screen=assay.counter_screen,
            replicates=assay.replicates,
            separate_wells=assay.separate_wells,
            notes=tuple(note.text for note in record.import_notes or () if note.stage == number),
            pipetted=_portions_in(own, record.pipetted or ()),
            slips=_portions_in(own, record.slips or ()),
            edits=_portions_in(own, record.edits or ()),
        )
        stage = replace(stage, readout=_readout(part.readout, stage)) if part.readout else stage
        names = [target.name for target in record.assay.targets] if record.assay else []
        yield _with_targets(stage, added.targets or {}, names) if names or added.targets else stage


def _with_targets(stage: Stage, records: dict[str, schema.TargetReadsRecord], names: list[str]) -> Stage:
    if records and list(records) != names:
        raise InputError("a stage's targets are not those of the assay")
    stages = {}
    for name, record in records.items():
        wells = {
            _place(stage.pools, plate, well): result
            for plate, results in enumerate(record.wells)
            for well, result in results.items()
        }
        own = replace(stage, targets={name: TargetReads(wells)}).for_target(name, wells)
        stages[name] = replace(own, readout=_readout(record.readout, own)) if record.readout else own
    whole = stage.with_targets(stages)
    if whole.results != stage.results or stage.readout:
        raise InputError("the results of its pools do not sum up those of their targets")
    return whole


def _spans(parts: list[schema.FollowUpRecord], pools: Layout) -> list[tuple[range, range]]:
    """The pools and the plates of each stage."""
    plates, starts = (
        [place.plate for place in pools.places],
        [*(part.first_pool for part in parts), len(pools)],
    )
    if any(start >= end for start, end in pairwise(starts)) or not all(
        max(plates[:start]) < plates[start] == min(plates[start:]) for start in starts[1:-1]
    ):
        raise InputError("a follow-up does not begin on a plate of its own")
    first_plates = [0, *(plates[start] for start in starts[1:-1]), len(pools.plates)]
    return [(range(*a), range(*b)) for a, b in zip(pairwise(starts), pairwise(first_plates), strict=True)]


def _portions_in(pools: range, portions: Iterable[Portion]) -> frozenset[Portion]:
    return frozenset(Portion(liquid, pool - pools.start) for liquid, pool in portions if pool in pools)


def _readout(record: schema.ReadoutRecord, stage: Stage) -> Readout:
    def series(channel: schema.ChannelRecord) -> Series:
        readings = {
            _place(stage.pools, plate, well): reading
            for plate, wells in enumerate(channel.readings)
            for well, reading in wells.items()
        }
        return Series(channel.name, channel.is_ct, readings)

    readout = Readout(
        source=record.source, channels=tuple(map(series, record.channels)), **vars(record.cutoffs())
    )
    readout = stage.placed(readout)
    # A saved result stands, whether or not the file says that it departs from its reading.
    departing = {
        place for place, result in stage.well_results.items() if result is not readout.result_at(place)
    }
    listed = {_place(stage.pools, well.plate, well.well) for well in record.overridden}
    return replace(readout, overridden=frozenset(departing | listed))


def _kept_calls(run: schema.RunRecord, record: schema.CallsRecord) -> KeptCalls:
    samples = len(run.samples)
    if not run.plan:
        raise InputError("it holds calls by rates, but no plan")
    if {len(record.calls), len(record.positive), len(record.inhibitor)} != {samples}:
        raise InputError("it does not hold one call and one chance for each sample")
    named = [*record.retest, *(sample for pool in record.next_pools for sample in pool)]
    if max(named, default=0) >= samples or max(record.suspect_wells, default=0) >= len(run.pools):
        raise InputError("its calls name a sample or a pool that does not exist")
    if not all(0 < len(pool) == len(set(pool)) for pool in record.next_pools):
        raise InputError("a pool of its next round is empty, or holds a sample twice")
    calls = Calls(
        by_sample=tuple(record.calls),
        retest=tuple(record.retest),
        suspect_wells=tuple(record.suspect_wells),
        chances=SampleChances(np.array(record.positive), np.array(record.inhibitor)),
        rounds_left=record.rounds_left,
        next_pools=tuple(record.next_pools),
        next_dilutions=record.next_dilutions or (1,) * len(record.next_pools),
        one_copy_ct=record.one_copy_ct,
        control_ct=record.control_ct,
        is_saved=True,
        targets={name: _kept_calls(run, own).calls for name, own in (record.targets or {}).items()},
        disagreements=tuple(Disagreement(**each.fields) for each in record.disagreements),
    )
    return KeptCalls(record.rests_on, record.digest_version, calls)


def _place(pools: Layout, plate: int, well: str) -> Place:
    place = parse_well(well, plate)
    if not place or not pools.has_well(place):
        raise InputError(f"well {quoted(well)} of plate {plate + 1} does not exist")
    return place
