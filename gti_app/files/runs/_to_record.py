"""Turns a run into the fields of its file, which counts pools and plates through all stages."""

from functools import lru_cache

from msgspec import UNSET

from gti_app.bench.run.bench_work import DEFAULT_DILUTION, Portion, Volumes
from gti_app.bench.run.calls import KeptCalls
from gti_app.bench.run.paperwork import Paperwork
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.files.assays.layouts import ColumnRecord, PlatesRecord, WithdrawalRecord, sample_records
from gti_app.files.assays.records import (
    AssayRecord,
    BoundsRecord,
    CutoffsRecord,
    LimitsRecord,
    PipettingRecord,
    TermsRecord,
    VolumesRecord,
)
from gti_app.files.runs import _schema as schema
from gti_app.files.runs._from_record import assay_in
from gti_app.files.runs._versions import FORMAT, oldest_version_for


def to_record(run: Run, may_call: bool) -> schema.RunRecord:
    assay, pools, spiked = run.assay, run.pools, set(run.design.spiked)
    kept = run.basis.calls_to_keep(run, may_call)
    pipetted = [
        Portion(at.liquid, run.pools_of(stage)[at.pool]) for stage in run.stages for at in stage.pipetted
    ]
    stages = list(map(_stage_record, run.stages))
    record = schema.RunRecord(
        format=FORMAT.name,
        version=FORMAT.version,
        scheme=run.plan.scheme,
        details=run.plan.details,
        bounds=BoundsRecord.of(assay.bounds) if assay.bounds else None,
        internal_control=run.internal_control,
        find=assay.find,
        limits=LimitsRecord.of(assay.limits),
        simulated=None if run.planted is None else schema.PlantedRecord(*map(sorted, run.planted)),
        pool_plates=PlatesRecord(pools.shape.size, list(pools.plates), run.first.pools.fixed),
        sample_plates=PlatesRecord(run.samples.shape.size, list(run.samples.plates), run.samples.fixed),
        pools=[
            schema.PoolRecord(name, place.plate, place.well, run.results[pool], pool in spiked)
            for pool, (name, place) in enumerate(zip(pools.names, pools.places, strict=True))
        ],
        samples=_sample_records(run.design, run.samples),
        controls=[schema.ControlRecord(c.place.plate, c.place.well, c.kind, c.result) for c in run.controls]
        or UNSET,
        empty_edge=assay.empty_edge or UNSET,
        readout=_readout_record(run.first) or UNSET,
        volumes=UNSET if assay.volumes == Volumes() else VolumesRecord.of(assay.volumes),
        pipetted=sorted(pipetted) or UNSET,
        slips=sorted(run.slips) or UNSET,
        follow_ups=[_follow_up_record(run, stage) for stage in run.stages[1:]] or UNSET,
        record=[schema.ChangeRecord(*change) for change in run.record] or UNSET,
        pipetting=UNSET if run.pipetting == PipettingSetup() else PipettingRecord.of(run.pipetting),
        paperwork=UNSET if run.paperwork == Paperwork() else schema.PaperworkRecord.of(run.paperwork),
        sample_columns=[ColumnRecord(title, list(cells)) for title, cells in run.samples.columns] or UNSET,
        sample_notes=list(run.samples.notes) or UNSET,
        import_notes=[schema.ImportNoteRecord(text, s.number) for s in run.stages for text in s.notes]
        or UNSET,
        plan=UNSET if assay.bounds else _plan_record(run),
        calls=_calls_record(kept) if kept else UNSET,
        edits=sorted(run.first.edits) or UNSET,
        pool_rules=[schema.PoolRuleRecord(*rule) for rule in run.pool_rules] or UNSET,
        stages=stages if any(stage != schema.StageRecord() for stage in stages) else UNSET,
        withdrawn=[WithdrawalRecord(*each) for each in sorted(run.withdrawn.items())] or UNSET,
        subject=run.subject or UNSET,
    )
    if assay_in(record) != assay:
        record.assay = AssayRecord.of(assay)
    record.version = oldest_version_for(record)
    return record


def _plan_record(run: Run) -> schema.PlanRecord:
    plan = run.plan
    return schema.PlanRecord(
        terms=TermsRecord.of(run.assay.terms),
        policy=schema.PolicyRecord.of(plan.policy),
        counts_on_control=plan.counts_on_control,
        pipetting=PipettingRecord.of(plan.pipetting),
        expected=schema.ExpectedRecord.of(plan.expected) if plan.expected else None,
        warnings=plan.warnings,
    )


def _stage_record(stage: Stage) -> schema.StageRecord:
    dilutions = tuple(stage.dilutions.values())
    record = schema.StageRecord(dilutions if len(set(dilutions)) > 1 else (), stage.acceptance, stage.repeats)
    record.targets = {name: _target_record(stage, name) for name in stage.targets} or UNSET
    return record


def _target_record(stage: Stage, name: str) -> schema.TargetReadsRecord:
    own = stage.for_target(name, stage.targets[name].wells)
    record = schema.TargetReadsRecord([{} for _ in stage.pools.plates], _readout_record(own))
    for place, result in own.well_results.items():
        record.wells[place.plate][place.well] = result
    return record


def _follow_up_record(run: Run, stage: Stage) -> schema.FollowUpRecord:
    pools, dilution = run.pools_of(stage), max(stage.dilutions.values(), default=DEFAULT_DILUTION)
    return schema.FollowUpRecord(
        pools.start, [pools[pool] for pool in stage.dilutions], dilution, _readout_record(stage)
    )


# Most of the work, and the same from one recovery file to the next.
_sample_records = lru_cache(maxsize=1)(sample_records)


def _readout_record(stage: Stage) -> schema.ReadoutRecord | None:
    if (readout := stage.readout) is None:
        return None
    channels = []
    for series in readout.channels:
        channels.append(schema.ChannelRecord(series.name, series.is_ct, [{} for _ in stage.pools.plates]))
        for place, reading in series.readings.items():
            channels[-1].readings[place.plate][place.well] = reading
    overridden = [schema.WellRecord(place.plate, place.well) for place in sorted(readout.overridden)]
    cutoffs = CutoffsRecord.of(readout)
    return schema.ReadoutRecord(
        **cutoffs.fields, source=readout.source, overridden=overridden, channels=channels
    )


def _calls_record(kept: KeptCalls) -> schema.CallsRecord:
    calls = kept.calls
    positive, inhibitor = (of_role.tolist() for of_role in calls.chances or ())
    targets = {name: _calls_record(kept._replace(calls=own)) for name, own in calls.targets.items()}
    return schema.CallsRecord(
        rests_on=kept.rests_on,
        digest_version=kept.digest_version,
        calls=list(calls.by_sample),
        positive=positive,
        inhibitor=inhibitor,
        suspect_wells=list(calls.suspect_wells),
        retest=list(calls.retest),
        rounds_left=calls.rounds_left,
        next_pools=list(calls.next_pools),
        disagreements=[schema.DisagreementRecord(*each) for each in calls.disagreements],
        next_dilutions=calls.next_dilutions,
        one_copy_ct=calls.one_copy_ct,
        control_ct=calls.control_ct,
        targets=targets or UNSET,
    )
