"""Designs that were found by search, kept in resources/ as recipes. scripts/catalogue/ writes the file."""

import gzip
import json
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from itertools import accumulate
from typing import Any, NamedTuple

from gti_app._resources import resource
from gti_app.model._bitsets import flags_of
from gti_app.model._bounds import Bounds, weight_needed
from gti_app.model._design import Design, Indices
from gti_app.model._designs import _geometries
from gti_app.model._designs._assembly import without_empty_wells
from gti_app.model._designs._plan import Plan
from gti_app.model._designs._shortening import evenly_first, shortened
from gti_app.model._progress import Progress

CATALOGUE_FILE = "catalogue.json.gz"


class _Family(NamedTuple):
    blocks: Callable[..., Indices]
    title: str  # formatted with the arguments of `blocks`


FAMILIES = {
    "reed-solomon": _Family(_geometries.polynomial_graphs, "Reed–Solomon code over GF({}), dimension {}"),
    "projective-plane": _Family(_geometries.projective_plane, "Projective plane of order {}"),
    "inversive-plane": _Family(_geometries.inversive_plane, "Inversive plane of order {}"),
    "witt": _Family(_geometries.witt_system, "Witt system on {} points"),
    "subsets": _Family(_geometries.all_subsets, "Subsets of {} points"),
    "packing": _Family(_geometries.orbits, "Packing found by search"),
    "separable": _Family(_geometries.orbits, "Design found by search and checked plate by plate"),
}


@dataclass(frozen=True)
class Entry:
    """The blocks of a family that have `weight` points among `points`. A point is a well, a block a sample.

    Its promise is either that two samples share at most `overlap` wells, or the bounds in `checked`.
    """

    family: str
    arguments: list[Any]
    points: int  # a bit set
    weight: int
    overlap: int | None
    checked: Bounds | None
    steps: bytes  # how many more samples fit each time the largest pool grows by one

    @cached_property
    def capacities(self) -> list[int]:
        """Item i is the number of samples that fit into pools of at most i."""
        return [0, *accumulate(self.steps)]

    def serves(self, bounds: Bounds) -> bool:
        if self.checked:
            return bounds.within(self.checked)
        return self.overlap is not None and self.weight >= weight_needed(bounds, self.overlap)

    def all_pools(self) -> Indices:
        """A row for each sample, in no useful order."""
        blocks = _blocks(self.family, json.dumps(self.arguments))
        return shortened(blocks, flags_of(self.points, int(blocks.max()) + 1), self.weight)


def catalogue_plans(samples: int, bounds: Bounds, pool_size: int) -> Iterator[Plan]:
    """The entry with the fewest wells for each weight and promise."""
    for shelf in _shelves():
        if not shelf[0].serves(bounds):
            continue
        fitting = (entry for entry in shelf if sum(entry.steps[:pool_size]) >= samples)
        if entry := next(fitting, None):
            wells, weight = entry.points.bit_count(), entry.weight
            title = FAMILIES[entry.family].title.format(*entry.arguments)
            details = f"{title}, on {wells} wells with {weight} for each sample."
            largest = bisect_left(entry.capacities, samples)
            build = partial(_build, entry, samples)
            yield Plan(wells, largest, weight, samples * weight, entry.family, details, build)


@cache
def entries() -> list[Entry]:
    stored = json.loads(gzip.decompress(resource(CATALOGUE_FILE).read_bytes()))
    return [
        Entry(
            source["family"],
            source["arguments"],
            int(cut["points"], 16),
            cut["weight"],
            source["overlap"],
            Bounds(*source["checked"]) if source["checked"] else None,
            bytes.fromhex(cut["steps"]),
        )
        for source in stored
        for cut in source["cuts"]
    ]


@cache
def _shelves() -> list[list[Entry]]:
    shelves: dict[object, list[Entry]] = {}
    for entry in sorted(entries(), key=lambda entry: entry.points.bit_count()):
        shelves.setdefault((entry.weight, entry.overlap, entry.checked), []).append(entry)
    return list(shelves.values())


@lru_cache(maxsize=4)
def _blocks(family: str, arguments: str) -> Indices:
    return FAMILIES[family].blocks(*json.loads(arguments))


def _build(entry: Entry, samples: int, progress: Progress) -> Design:
    progress.report("Designing pools")
    return without_empty_wells(evenly_first(entry.all_pools(), samples, progress), entry.points.bit_count())
