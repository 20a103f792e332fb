"""Samples and pools on their plates, as a run's file holds them, and an assay's with a library."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Annotated, Self

import msgspec

from gti_app._errors import InputError
from gti_app._limits import MAX_NAME_LENGTH, MAX_RUN_WELLS, MAX_SAMPLES, MAX_TRANSFERS, MAX_WELLS, refuse_past
from gti_app.bench.run.library import Library
from gti_app.bench.run.plates import SHAPES, Column, Layout, Place, parse_well
from gti_app.files.strict import Record
from gti_app.files.tables.rows import quoted
from gti_app.model import Design
from gti_app.model.design import pools_by_sample

Name = Annotated[str, msgspec.Meta(min_length=1, max_length=MAX_NAME_LENGTH)]
Index = Annotated[int, msgspec.Meta(ge=0, le=max(MAX_SAMPLES, MAX_RUN_WELLS))]


class ItemRecord(Record):
    name: Name
    plate: Index
    well: str


class SampleRecord(ItemRecord):
    pools: tuple[Index, ...]


class PlatesRecord(Record):
    size: int
    names: list[Name]
    fixed: bool


class ColumnRecord(Record):
    title: str
    cells: list[str]


class WithdrawalRecord(Record):
    sample: Index
    reason: str


class LibraryRecord(Record):
    sample_plates: PlatesRecord
    pool_plates: PlatesRecord
    samples: Annotated[list[SampleRecord], msgspec.Meta(min_length=1, max_length=MAX_SAMPLES)]
    pools: Annotated[list[ItemRecord], msgspec.Meta(min_length=1, max_length=MAX_WELLS)]
    spiked: tuple[Index, ...] = ()
    sample_columns: tuple[ColumnRecord, ...] = ()
    withdrawn: tuple[WithdrawalRecord, ...] = ()

    @classmethod
    def holding(cls, library: Library) -> Self:
        samples, pools = library.samples, library.pools
        wells = zip(pools.names, pools.places, strict=True)
        return cls(
            sample_plates=PlatesRecord(samples.shape.size, list(samples.plates), samples.fixed),
            pool_plates=PlatesRecord(pools.shape.size, list(pools.plates), pools.fixed),
            samples=sample_records(library.design, samples),
            pools=[ItemRecord(name, place.plate, place.well) for name, place in wells],
            spiked=library.design.spiked,
            sample_columns=tuple(ColumnRecord(title, list(cells)) for title, cells in samples.columns),
            withdrawn=tuple(WithdrawalRecord(*each) for each in sorted(library.withdrawn.items())),
        )

    def library(self) -> Library:
        rows = [sample.pools for sample in self.samples]
        refuse_past(MAX_TRANSFERS, sum(map(len, rows)), "transfers")
        return Library(
            samples=samples_of(self.samples, self.sample_plates, self.sample_columns),
            design=Design(rows, len(self.pools), spiked=self.spiked),
            pools=layout_of("pool", self.pools, self.pool_plates),
            withdrawn=withdrawn_of(self.withdrawn, len(rows)),
        )


def sample_records(design: Design, samples: Layout) -> list[SampleRecord]:
    return [
        SampleRecord(name, place.plate, place.well, tuple(pools))
        for name, place, pools in zip(samples.names, samples.places, pools_by_sample(design), strict=True)
    ]


def withdrawn_of(records: Iterable[WithdrawalRecord], samples: int) -> dict[int, str]:
    withdrawn = {each.sample: each.reason for each in records}
    if max(withdrawn, default=0) >= samples or not all(withdrawn.values()):
        raise InputError("a withdrawn sample does not exist, or has no reason")
    return withdrawn


def samples_of(items: Sequence[ItemRecord], plates: PlatesRecord, records: Iterable[ColumnRecord]) -> Layout:
    columns = tuple(Column(column.title, tuple(column.cells)) for column in records)
    if any(len(column.cells) != len(items) for column in columns):
        raise InputError("a column of the sample list does not have one cell for each sample")
    return replace(layout_of("sample", items, plates), columns=columns)


def layout_of(kind: str, items: Sequence[ItemRecord], plates: PlatesRecord) -> Layout:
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
