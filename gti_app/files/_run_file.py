"""A run as one file of versioned JSON. docs/files.md describes it."""

import codecs
from dataclasses import asdict, astuple, replace
from datetime import datetime
from pathlib import Path
from typing import Annotated

import msgspec
from msgspec import UNSET, UnsetType

from gti_app._errors import InputError
from gti_app._limits import (
    MAX_BOUND,
    MAX_FILE_BYTES,
    MAX_NAME_LENGTH,
    MAX_SAMPLES,
    MAX_TRANSFERS,
    MAX_WELLS,
    refuse_past,
)
from gti_app.bench._bench_work import DILUENT, MAX_DILUTION, SPIKE, FollowUp, Portion, Volumes
from gti_app.bench._change import Change
from gti_app.bench._controls import Control, ControlKind
from gti_app.bench._plates import SHAPES, Layout, Place, parse_well
from gti_app.bench._readings import Cutoff, Mark, Readout, Series, Side
from gti_app.bench._run import Planted, Run
from gti_app.bench._stages import Stage
from gti_app.files._checksum import check_seal, sealed
from gti_app.files._disk import naming, read_bytes, write_atomically
from gti_app.files._rows import quoted
from gti_app.files._text import decode_text
from gti_app.model import Bounds, Design, Result
from gti_app.model._need import Find, Limits

SUFFIX = ".gti"
_FORMAT = "gti-run"
_VERSION = 1

_Name = Annotated[str, msgspec.Meta(min_length=1, max_length=MAX_NAME_LENGTH)]
_Index = Annotated[int, msgspec.Meta(ge=0, le=max(MAX_SAMPLES, MAX_WELLS))]
_Bound = Annotated[int, msgspec.Meta(ge=0, le=MAX_BOUND)]


class _Envelope(msgspec.Struct):
    format: object = None
    version: object = None


class _Record(msgspec.Struct, forbid_unknown_fields=True, gc=False):
    """A field that we do not know would be lost at the next save, so it is refused."""


class _Item(_Record):
    name: _Name
    plate: _Index
    well: str


class _Sample(_Item):
    pools: tuple[_Index, ...]


class _Pool(_Item):
    result: Result
    spiked: bool


class _Plates(_Record):
    size: int
    names: list[_Name]
    fixed: bool


class _Bounds(_Record):
    positives: _Bound
    inhibitors: _Bound
    errors: _Bound


class _Limits(_Record):
    pool_size: _Index | None
    wells: _Index | None
    pools_per_sample: _Index | None


class _Planted(_Record):
    positives: list[_Index]
    inhibitors: list[_Index]


class _Well(_Record):
    plate: _Index
    well: str


class _Control(_Well):
    kind: ControlKind
    result: Result


class _Cutoff(_Record):
    channel: str
    side: Side
    value: float
    grey_zone: float


class _Channel(_Record):
    name: str
    is_ct: bool
    readings: list[dict[str, float | Mark]]  # by well, for each plate


class _Readout(_Record):
    source: str
    target: _Cutoff
    control: _Cutoff | None
    empty_is_no_signal: bool
    overridden: list[_Well]
    channels: list[_Channel]


class _Change(_Record):
    time: Annotated[datetime, msgspec.Meta(tz=True)]
    text: str


class _Volumes(_Record):
    transfer: float | None
    top_up: bool
    top_up_to: float | None
    well: float | None
    sample: float | None
    dead: float | None


class _FollowUp(_Record):
    first_pool: _Index
    diluted: list[_Index]
    dilution: Annotated[int, msgspec.Meta(ge=2, le=MAX_DILUTION)]
    readout: _Readout | None


class _RunRecord(_Record):
    format: str
    version: int
    scheme: str
    details: str
    bounds: _Bounds
    internal_control: bool
    simulated: _Planted | None
    pool_plates: _Plates
    sample_plates: _Plates
    pools: Annotated[list[_Pool], msgspec.Meta(min_length=1, max_length=MAX_WELLS)]
    samples: Annotated[list[_Sample], msgspec.Meta(min_length=1, max_length=MAX_SAMPLES)]
    find: Find = Find.POSITIVES
    limits: _Limits = msgspec.field(default_factory=lambda: _Limits(None, None, None))
    # Left out unless they are in use
    controls: list[_Control] | UnsetType = UNSET
    empty_edge: bool | UnsetType = UNSET
    readout: _Readout | UnsetType = UNSET
    volumes: _Volumes | UnsetType = UNSET
    pipetted: list[Portion] | UnsetType = UNSET
    slips: list[Portion] | UnsetType = UNSET
    follow_ups: list[_FollowUp] | UnsetType = UNSET
    record: list[_Change] | UnsetType = UNSET
    checksum: str | UnsetType = UNSET  # written last, by `sealed`


def is_run_file(path: Path) -> bool:
    """By its name or, failing that, by its first character."""
    if path.suffix.lower() == SUFFIX:
        return True
    with naming(path):
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(64).removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"{")


def load_run(path: Path) -> Run:
    with naming(path):
        text, _ = decode_text(read_bytes(path))
        _check_version(text)
        try:
            record = msgspec.json.decode(text, type=_RunRecord)
            run = _with_bench_work(_from_record(record), record)
            if record.checksum is not UNSET:
                check_seal(text, record.checksum)
            return run
        except (msgspec.DecodeError, InputError) as error:
            raise InputError(f"the run is damaged: {error}") from None


def save_run(run: Run, path: Path) -> None:
    # One line for each sample and pool keeps the file readable and its changes easy to compare.
    data = sealed(msgspec.json.encode(_to_record(run)).replace(b'{"name":', b'\n{"name":')) + b"\n"
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            f"cannot write {path}: the run is larger than the limit of {MAX_FILE_BYTES // 10**6} MB"
        )
    write_atomically(path, data)


def _check_version(text: str) -> None:
    if not text.lstrip().startswith("{"):
        raise InputError("line 1: this is not a GTI Bench run")
    try:
        envelope = msgspec.json.decode(text, type=_Envelope)
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError(
            f"line {_broken_line(text, error)}: the run is damaged or cut short ({error})"
        ) from None
    if isinstance(envelope.version, int) and envelope.version > _VERSION and envelope.format == _FORMAT:
        raise InputError(
            f"this run is from a newer version of GTI Bench (format {envelope.version}; this version reads "
            f"up to {_VERSION}). Update GTI Bench to open it"
        )
    if (envelope.format, envelope.version) != (_FORMAT, _VERSION):
        raise InputError("this is not a GTI Bench run: it lacks a known format and version")


def _broken_line(text: str, error: Exception) -> int:
    _, found, offset = str(error).rpartition("(byte ")
    return text.encode()[: int(offset.rstrip(")")) if found else None].count(b"\n") + 1


def _to_record(run: Run) -> _RunRecord:
    spiked = set(run.design.spiked)
    return _RunRecord(
        format=_FORMAT,
        version=_VERSION,
        scheme=run.scheme,
        details=run.details,
        bounds=_Bounds(run.bounds.positives, run.bounds.inhibitors, run.bounds.errors),
        internal_control=run.internal_control,
        find=run.find,
        limits=_Limits(run.limits.pool_size, run.limits.wells, run.limits.pools_per_sample),
        simulated=None if run.planted is None else _Planted(*map(sorted, run.planted)),
        pool_plates=_Plates(run.pools.shape.size, list(run.pools.plates), run.pools.fixed),
        sample_plates=_Plates(run.samples.shape.size, list(run.samples.plates), run.samples.fixed),
        pools=[
            _Pool(name, place.plate, place.well, run.results[pool], pool in spiked)
            for pool, (name, place) in enumerate(zip(run.pools.names, run.pools.places, strict=True))
        ],
        samples=[
            _Sample(name, place.plate, place.well, tuple(run.design.pools_of(sample).tolist()))
            for sample, (name, place) in enumerate(zip(run.samples.names, run.samples.places, strict=True))
        ],
        controls=[_Control(c.place.plate, c.place.well, c.kind, c.result) for c in run.controls] or UNSET,
        empty_edge=run.empty_edge or UNSET,
        readout=_readout_record(run.readout, run.first_plate_count) if run.readout else UNSET,
        volumes=UNSET if run.volumes == Volumes() else _Volumes(**asdict(run.volumes)),
        pipetted=sorted(run.pipetted) or UNSET,
        slips=sorted(run.slips) or UNSET,
        follow_ups=[_follow_up_record(stage) for stage in Stage.all_of(run)[1:]] or UNSET,
        record=[_Change(*change) for change in run.record] or UNSET,
    )


def _follow_up_record(stage: Stage) -> _FollowUp:
    first_pool, diluted, dilution, readout = stage.run.follow_ups[stage.number - 1]
    readings = _readout_record(readout, len(stage.plates)) if readout else None
    return _FollowUp(first_pool, sorted(diluted), dilution, readings)


def _readout_record(readout: Readout, plates: int) -> _Readout:
    channels = []
    for series in readout.channels:
        channels.append(_Channel(series.name, series.is_ct, [{} for _ in range(plates)]))
        for place, reading in series.readings.items():
            channels[-1].readings[place.plate][place.well] = reading
    return _Readout(
        source=readout.source,
        target=_Cutoff(*astuple(readout.target)),
        control=_Cutoff(*astuple(readout.control)) if readout.control else None,
        empty_is_no_signal=readout.empty_is_no_signal,
        overridden=[_Well(place.plate, place.well) for place in sorted(readout.overridden)],
        channels=channels,
    )


def _from_record(record: _RunRecord) -> Run:
    rows = [sample.pools for sample in record.samples]
    refuse_past(MAX_TRANSFERS, sum(map(len, rows)), "transfers")
    planted = None
    if record.simulated:
        planted = Planted(frozenset(record.simulated.positives), frozenset(record.simulated.inhibitors))
        if any(sample >= len(rows) for group in planted for sample in group):
            raise InputError("a planted sample does not exist")
    pools = _layout("pool", record.pools, record.pool_plates)
    controls = tuple(Control(c.kind, _place(pools, c.plate, c.well), c.result) for c in record.controls or ())
    if len({*pools.places, *(control.place for control in controls)}) < len(pools) + len(controls):
        raise InputError("a control shares its well with a pool or another control")
    return Run(
        design=Design(
            rows, len(record.pools), spiked=(i for i, pool in enumerate(record.pools) if pool.spiked)
        ),
        scheme=record.scheme,
        details=record.details,
        samples=_layout("sample", record.samples, record.sample_plates),
        pools=pools,
        bounds=Bounds(*msgspec.structs.astuple(record.bounds)),
        internal_control=record.internal_control,
        results=tuple(pool.result for pool in record.pools),
        planted=planted,
        find=record.find,
        limits=Limits(*msgspec.structs.astuple(record.limits)),
        controls=controls,
        empty_edge=record.empty_edge is True,
        readout=None if record.readout is UNSET else _readout(record.readout, pools),
        record=tuple(Change(change.time, change.text) for change in record.record or ()),
    )


def _with_bench_work(run: Run, record: _RunRecord) -> Run:
    for portions, least in ((record.pipetted, DILUENT), (record.slips, SPIKE)):
        for liquid, pool in portions or ():
            if not (least <= liquid < len(run.samples) and 0 <= pool < len(run.pools)):
                raise InputError("a slip or a pipetting step names a sample or a pool that does not exist")
    follow_ups, plates = [], [place.plate for place in run.pools.places]
    starts = [0, *(each.first_pool for each in record.follow_ups or ()), len(plates)]
    for each, before, end in zip(record.follow_ups or (), starts, starts[2:], strict=False):
        first = each.first_pool
        if not (
            before < first < end <= len(plates) and max(plates[:first]) < plates[first] == min(plates[first:])
        ):
            raise InputError("a follow-up does not begin on a plate of its own")
        if not all(first <= pool < end for pool in each.diluted):
            raise InputError("a diluted well is not of its follow-up")
        own = replace(run.pools, plates=run.pools.plates[plates[first] : max(plates[first:end]) + 1])
        readout = _readout(each.readout, own) if each.readout else None
        follow_ups.append(FollowUp(first, frozenset(each.diluted), each.dilution, readout))
    run = replace(
        run,
        volumes=Volumes(**msgspec.structs.asdict(record.volumes)) if record.volumes else Volumes(),
        pipetted=frozenset(record.pipetted or ()),
        slips=frozenset(record.slips or ()),
        follow_ups=tuple(follow_ups),
    )
    if run.readout and any(
        at.plate >= run.first_plate_count for each in run.readout.channels for at in each.readings
    ):
        raise InputError("the first plate's readings reach onto a follow-up")
    return run


def _readout(record: _Readout, pools: Layout) -> Readout:
    def series(channel: _Channel) -> Series:
        readings = {
            _place(pools, plate, well): reading
            for plate, wells in enumerate(channel.readings)
            for well, reading in wells.items()
        }
        return Series(channel.name, channel.is_ct, readings)

    return Readout(
        source=record.source,
        channels=tuple(map(series, record.channels)),
        target=Cutoff(*msgspec.structs.astuple(record.target)),
        control=Cutoff(*msgspec.structs.astuple(record.control)) if record.control else None,
        empty_is_no_signal=record.empty_is_no_signal,
        overridden=frozenset(_place(pools, well.plate, well.well) for well in record.overridden),
    )


def _place(pools: Layout, plate: int, well: str) -> Place:
    place = parse_well(well, plate)
    if not place or not pools.has_well(place):
        raise InputError(f"well {quoted(well)} of plate {plate + 1} does not exist")
    return place


def _layout(kind: str, items: list[_Sample] | list[_Pool], plates: _Plates) -> Layout:
    shape = SHAPES.get(plates.size)
    if shape is None:
        raise InputError(f"there is no plate of {plates.size} wells")
    places: dict[str, Place] = {}
    taken = set()
    for item in items:
        place = parse_well(item.well, item.plate)
        if item.name in places:
            raise InputError(f"{kind} {quoted(item.name)} is repeated")
        if not place or place.plate >= len(plates.names) or not shape.holds(place):
            raise InputError(f"{kind} {quoted(item.name)} is in a well that does not exist")
        if place in taken:
            raise InputError(f"{kind} {quoted(item.name)} shares well {place.well} with another")
        places[item.name] = place
        taken.add(place)
    return Layout(tuple(places), tuple(places.values()), tuple(plates.names), shape, plates.fixed)
