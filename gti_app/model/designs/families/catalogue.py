"""Designs that were found by search, kept in resources/ as recipes. scripts/catalogue/ writes the file."""

import gzip
import json
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from gti_app._resources import resource
from gti_app.model.assembly import finished
from gti_app.model.bitsets import flags_of
from gti_app.model.bounds import Bounds, has_a_well_to_spare, weight_needed
from gti_app.model.design import Design, Indices
from gti_app.model.designs.candidate import Candidate
from gti_app.model.designs.families import _geometries
from gti_app.model.designs.families.shortening import evenly_first, shortened
from gti_app.model.progress import Progress
from gti_app.model.proofs.exhaustion import can_list

CATALOGUE_FILE = "catalogue.json.gz"
STEP_TYPE = ">u2"  # the file holds the steps between the counts of an `CatalogueEntry`, in hexadecimal

_MOST_CHECKED_WELLS = 64


class _Family(NamedTuple):
    blocks: Callable[..., Indices]
    title: str  # formatted with the arguments of `blocks`


FAMILIES = {
    "reed-solomon": _Family(_geometries.polynomial_graphs, "Reed–Solomon code over GF({}), dimension {}"),
    "projective-plane": _Family(_geometries.projective_plane, "Projective plane of order {}"),
    "inversive-plane": _Family(_geometries.inversive_plane, "Inversive plane of order {}"),
    "suzuki-plane": _Family(_geometries.suzuki_plane, "Suzuki–Tits inversive plane of order 8"),
    "witt": _Family(_geometries.witt_system, "Witt system on {} points"),
    "subsets": _Family(_geometries.all_subsets, "Subsets of {} points"),
    "packing": _Family(_geometries.orbits, "Packing found by search"),
    "separable": _Family(_geometries.padded_orbits, "Design found by search and checked plate by plate"),
}


@dataclass(frozen=True)
class CatalogueEntry:
    """The blocks of a family that have `weight` points among `points`. A point is a well, a block a sample.

    Its promise is either that two samples share at most `overlap` wells, or the bounds in `checked`.
    In the second case the first well is only padding, and is always left out.
    """

    family: str
    arguments: list[Any]
    points: int  # a bit set
    weight: int
    overlap: int | None
    checked: Bounds | None
    # Item i counts the samples that fit, in the order of building, with at most i of them in the first
    # well and in any other. So the cost of any number of samples is known without building.
    fit_first_well: Sequence[int] = ()
    fit_other_wells: Sequence[int] = ()

    def spares_a_well(self, bounds: Bounds) -> bool:
        return self.overlap is None or has_a_well_to_spare(bounds, self.weight, self.overlap)

    def serves(self, bounds: Bounds) -> bool:
        if self.checked:
            return bounds.within(self.checked)
        return self.overlap is not None and self.weight >= weight_needed(bounds, self.overlap)

    def all_pools(self) -> Indices:
        """A row for each sample, in no useful order."""
        blocks = _blocks(self.family, json.dumps(self.arguments))
        return shortened(blocks, flags_of(self.points, int(blocks.max()) + 1), self.weight)


def catalogue_candidates(samples: int, bounds: Bounds, pool_size: int) -> Iterator[Candidate]:
    """The entry with the fewest wells for each weight and promise."""
    for shelf in _shelves():
        if not shelf[0].serves(bounds):
            continue
        if shelf[0].checked and not can_list(samples, _MOST_CHECKED_WELLS, bounds):
            continue  # the guarantee could not be proved again from the matrix
        spare = shelf[0].spares_a_well(bounds)
        for entry in shelf:
            fits = [entry.fit_other_wells] if spare else [entry.fit_other_wells, entry.fit_first_well]
            if (
                fits[0][-1] >= samples
                and (largest := max(bisect_left(fit, samples) for fit in fits)) <= pool_size
            ):
                yield _candidate(entry, samples, largest, spare)
                break


@cache
def entries() -> list[CatalogueEntry]:
    stored = json.loads(gzip.decompress(resource(CATALOGUE_FILE).read_bytes()))
    return [
        CatalogueEntry(
            source["family"],
            source["arguments"],
            int(cut["points"], 16),
            cut["weight"],
            source["overlap"],
            Bounds(*source["checked"]) if source["checked"] else None,
            _running_totals(cut["first_well"]),
            _running_totals(cut["other_wells"]),
        )
        for source in stored
        for cut in source["cuts"]
    ]


@cache
def _shelves() -> list[list[CatalogueEntry]]:
    shelves: dict[object, list[CatalogueEntry]] = {}
    for entry in sorted(entries(), key=lambda entry: entry.points.bit_count()):
        shelves.setdefault((entry.weight, entry.overlap, entry.checked), []).append(entry)
    return list(shelves.values())


@lru_cache(maxsize=4)
def _blocks(family: str, arguments: str) -> Indices:
    return FAMILIES[family].blocks(*json.loads(arguments))


def _running_totals(steps: str) -> Sequence[int]:
    return np.frombuffer(bytes.fromhex(steps), STEP_TYPE).cumsum().data


def _candidate(entry: CatalogueEntry, samples: int, largest_pool: int, spare: bool) -> Candidate:
    def build(progress: Progress) -> Design:
        return finished(evenly_first(entry.all_pools(), samples, progress), wells, 0 if spare else None)

    wells = entry.points.bit_count()
    transfers = samples * entry.weight - (bisect_left(entry.fit_first_well, samples) if spare else 0)
    details = FAMILIES[entry.family].title.format(*entry.arguments)
    details += f", cut to {wells - spare} wells with up to {entry.weight} for each sample."
    return Candidate(wells - spare, largest_pool, entry.weight, transfers, entry.family, details, build)
