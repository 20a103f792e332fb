"""The fields of a run file, as docs/reference/runs.md lists them."""

from datetime import datetime
from typing import Annotated, Literal

import msgspec
from msgspec import UNSET, UnsetType

from gti_app._limits import MAX_RUN_WELLS, MAX_SAMPLES
from gti_app.bench.run.bench_work import MAX_DILUTION, ControlKind, Portion
from gti_app.bench.run.cutoff import Mark
from gti_app.files.assays.layouts import (
    ColumnRecord,
    Index,
    ItemRecord,
    Name,
    PlatesRecord,
    SampleRecord,
    WithdrawalRecord,
)
from gti_app.files.assays.records import (
    AssayRecord,
    BoundsRecord,
    CutoffsRecord,
    LimitsRecord,
    PipettingRecord,
    TermsRecord,
    VolumesRecord,
)
from gti_app.files.strict import Record
from gti_app.model import Call, Result
from gti_app.model.editing.rules import Keep
from gti_app.model.need import Find

_Dilution = Annotated[int, msgspec.Meta(ge=1, le=MAX_DILUTION)]
_Chance = Annotated[float, msgspec.Meta(ge=0, le=1.000001)]  # with room for rounding


class PoolRecord(ItemRecord):
    result: Result
    spiked: bool


class PlantedRecord(Record):
    positives: list[Index]
    inhibitors: list[Index]


class WellRecord(Record):
    plate: Index
    well: str


class ControlRecord(WellRecord):
    kind: ControlKind
    result: Result


class ChannelRecord(Record):
    name: str
    is_ct: bool
    readings: list[dict[str, float | Mark]]  # by well, for each plate


class ReadoutRecord(CutoffsRecord, kw_only=True):
    source: str
    overridden: list[WellRecord]
    channels: list[ChannelRecord]


class ChangeRecord(Record):
    time: Annotated[datetime, msgspec.Meta(tz=True)]
    text: str


class FollowUpRecord(Record):
    first_pool: Index
    diluted: list[Index]
    dilution: Annotated[int, msgspec.Meta(ge=2, le=MAX_DILUTION)]
    readout: ReadoutRecord | None


class ImportNoteRecord(Record):
    text: str
    stage: Index


class DisagreementRecord(Record):
    rate: Literal["prevalence", "inhibitor_rate", "error_rate"]
    assumed: float
    seen: float
    target: str = ""


class CallsRecord(Record):
    rests_on: str
    digest_version: int
    calls: list[Call]
    positive: list[_Chance]
    inhibitor: list[_Chance]
    suspect_wells: list[Index]
    retest: list[Index]
    rounds_left: Index
    next_pools: list[tuple[Index, ...]]
    disagreements: list[DisagreementRecord]
    next_dilutions: tuple[_Dilution, ...] = ()
    one_copy_ct: float | None = None
    control_ct: float | None = None
    targets: dict[str, "CallsRecord"] | UnsetType = UNSET  # of a panel


class TargetReadsRecord(Record):
    wells: list[dict[str, Result]]  # by well, for each plate
    readout: ReadoutRecord | None


class StageRecord(Record):
    """What version 3 adds to a stage."""

    dilutions: tuple[_Dilution, ...] = ()  # for each of its `diluted` pools, where they differ
    acceptance: str = ""
    repeats: tuple[Index, tuple[Index, ...]] | None = None
    targets: dict[str, TargetReadsRecord] | UnsetType = UNSET  # of a panel


class PaperworkRecord(Record):
    operator: str = ""
    batch: str = ""
    notes: str = ""


class PolicyRecord(Record):
    miss_price: float
    inhibitor_price: float
    open_cost: float
    doubt: float


class ExpectedRecord(Record):
    wells: float
    moves: float
    tips: float
    minutes: float
    price: float
    false_positives: float
    missed: float
    wells_low: int
    wells_high: int
    transfers: float
    undetermined: float
    diluted_out: float
    inhibitors_named: float | None
    missed_low: float | None = None
    missed_high: float | None = None
    lost_from_ct: float | None = None


class PlanRecord(Record):
    terms: TermsRecord
    policy: PolicyRecord
    counts_on_control: bool
    pipetting: PipettingRecord
    expected: ExpectedRecord | None
    warnings: tuple[str, ...]


class PoolRuleRecord(Record):
    keep: Keep
    samples: tuple[Name, ...]


class RunRecord(Record):
    format: str
    version: int
    scheme: str
    details: str
    bounds: BoundsRecord | None  # a screening has none
    internal_control: bool
    simulated: PlantedRecord | None
    pool_plates: PlatesRecord
    sample_plates: PlatesRecord
    pools: Annotated[list[PoolRecord], msgspec.Meta(min_length=1, max_length=MAX_RUN_WELLS)]
    samples: Annotated[list[SampleRecord], msgspec.Meta(min_length=1, max_length=MAX_SAMPLES)]
    find: Find = Find.POSITIVES
    limits: LimitsRecord = msgspec.field(default_factory=LimitsRecord)
    # Left out unless they are in use
    controls: list[ControlRecord] | UnsetType = UNSET
    empty_edge: bool | UnsetType = UNSET
    readout: ReadoutRecord | UnsetType = UNSET
    volumes: VolumesRecord | UnsetType = UNSET
    pipetted: list[Portion] | UnsetType = UNSET
    slips: list[Portion] | UnsetType = UNSET
    follow_ups: list[FollowUpRecord] | UnsetType = UNSET
    record: list[ChangeRecord] | UnsetType = UNSET
    pipetting: PipettingRecord | UnsetType = UNSET
    paperwork: PaperworkRecord | UnsetType = UNSET
    sample_columns: list[ColumnRecord] | UnsetType = UNSET
    sample_notes: list[str] | UnsetType = UNSET
    import_notes: list[ImportNoteRecord] | UnsetType = UNSET
    assay: AssayRecord | UnsetType = UNSET  # where the other fields do not say all of it
    plan: PlanRecord | UnsetType = UNSET
    calls: CallsRecord | UnsetType = UNSET  # of a finished screening
    edits: list[Portion] | UnsetType = UNSET
    pool_rules: list[PoolRuleRecord] | UnsetType = UNSET
    stages: list[StageRecord] | UnsetType = UNSET
    withdrawn: list[WithdrawalRecord] | UnsetType = UNSET
    subject: Name | UnsetType = UNSET
    checksum: str | UnsetType = UNSET  # written last, by `sealed`
