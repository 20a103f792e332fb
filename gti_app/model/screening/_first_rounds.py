"""The first rounds that a pipette can make on given racks."""

from collections.abc import Sequence
from functools import cache
from math import ceil
from typing import NamedTuple

import numpy as np

from gti_app._errors import InputError
from gti_app.model.assembly import from_transfers
from gti_app.model.design import Design, Indices
from gti_app.model.pipetting import Head, Lane, Pipette, Tips
from gti_app.model.screening._spread import spread
from gti_app.model.screening.costs import Work
from gti_app.model.screening.racks import Racks, Well

_MULTICHANNEL_SHAPES = ((8, 12), (16, 24))
_SHUFFLES = 24
_MOST_SAMPLES_TO_SHUFFLE = 2_000


class Part(NamedTuple):
    """What one head does: it makes `moves` moves into `lanes` lanes of pools."""

    lanes: int
    moves: int


Recipe = tuple[Part, ...]  # a part for each head


class FirstRound(NamedTuple):
    design: Design
    work: Work

    @property
    def weight(self) -> float:
        """The pools that a sample goes into, on average."""
        return self.work.transfers / self.design.sample_count


class _Sources(NamedTuple):
    """The samples as one head meets them."""

    head: Head
    lanes: Indices  # of each sample, counted from 0
    channels: Indices
    lane_count: int
    targets: list[Lane]  # the lanes of a pool plate that it may use


class FirstRounds:
    def __init__(self, racks: Racks, pipette: Pipette, tips: Tips) -> None:
        self.samples = len(racks.places)
        self._racks, self._tips = racks, tips
        self._sources = [_sources(racks, head) for head in pipette.heads or (Head.ONE,)]
        self._transfers = cache(self._lay_out)

    @property
    def heads(self) -> int:
        return len(self._sources)

    @property
    def has_one_channel(self) -> bool:
        return self._sources[0].head is Head.ONE

    def recipe(self, weights: Sequence[float], size: float) -> Recipe:
        """Each head puts a sample into so many pools on average, of at most `size` samples."""
        parts = []
        for sources, weight in zip(self._sources, weights, strict=True):
            moves = round(sources.lane_count * weight)
            parts.append(Part(max(ceil(moves / size - 1e-9), ceil(weight)), moves))
        return tuple(parts)

    def build(self, recipe: Recipe) -> FirstRound:
        samples, wells = self._transfers(recipe)
        used, pools = np.unique(wells, return_inverse=True)
        work = Work(len(used), len(samples), 0, 0, 0)
        for sources, part in zip(self._sources, recipe, strict=True):
            changes = min(sources.lane_count, part.moves) if self._tips is Tips.EACH_SAMPLE else part.moves
            work = work.plus(Work(0, 0, part.moves, changes, changes * sources.head))
        return FirstRound(from_transfers(samples, pools, self.samples, len(used)), work)

    def places(self, recipe: Recipe) -> tuple[Well, ...]:
        """Of the pools of `build`. Each head's pools begin a plate, because columns and rows would cross."""
        wells: list[Well] = []
        for sources, part in zip(self._sources, recipe, strict=True):
            first_plate = wells[-1][0] + 1 if wells else 0
            for lane in range(part.lanes):
                plate, target = divmod(lane, len(sources.targets))
                placed = sources.targets[target]._replace(plate=first_plate + plate)
                wells += placed.wells(self._racks.pool_shape[0])
        return tuple(wells[well] for well in np.unique(self._transfers(recipe)[1]).tolist())

    def _lay_out(self, recipe: Recipe) -> tuple[Indices, Indices]:
        """Wells are numbered along the lanes of pools. Some may stay empty."""
        moves = [
            (sources, part.lanes, *spread(sources.lane_count, *part))
            for sources, part in zip(self._sources, recipe, strict=True)
            if part.moves
        ]
        if len(moves) == 1:
            return _follow(moves, None)
        # How the two heads' pools cross depends on which lane is which.
        random = np.random.default_rng(0)
        tries = _SHUFFLES if self.samples <= _MOST_SAMPLES_TO_SHUFFLE else 1
        return min((_follow(moves, random) for _ in range(tries)), key=lambda made: _likeness(*made))


def _follow(
    moves: Sequence[tuple[_Sources, int, Indices, Indices]], random: np.random.Generator | None
) -> tuple[Indices, Indices]:
    """The sample and the well of each transfer that these moves from lane to lane make."""
    samples, wells, first_well = [], [], 0
    for sources, pool_lanes, origins, targets in moves:
        lanes = random.permutation(sources.lane_count)[sources.lanes] if random else sources.lanes
        counts = np.bincount(origins, minlength=sources.lane_count)
        starts, weights = (np.cumsum(counts) - counts)[lanes], counts[lanes]
        moved = np.repeat(np.arange(len(lanes)), weights)
        turns = np.arange(len(moved)) - (np.cumsum(weights) - weights)[moved]
        samples.append(moved)
        wells.append(first_well + targets[starts[moved] + turns] * sources.head + sources.channels[moved])
        first_well += pool_lanes * sources.head
    return np.concatenate(samples), np.concatenate(wells)


def _likeness(samples: Indices, wells: Indices) -> int:
    """Grows with the pairs of samples that share two pools, and much faster with those that share all."""
    order = np.lexsort((wells, samples))
    samples, wells, width = samples[order], wells[order], wells.max() + 1
    pairs = [
        (wells[:-gap] * width + wells[gap:])[samples[:-gap] == samples[gap:]]
        for gap in range(1, np.bincount(samples).max())
    ]
    marks = np.bincount(samples, np.sqrt(wells + np.pi))
    return sum(
        weight * int((np.unique(keys, return_counts=True)[1] ** 2).sum())
        for weight, keys in ((1, np.concatenate(pairs)), (8, marks))
    )


def _sources(racks: Racks, head: Head) -> _Sources:
    count = len(racks.places)
    if head is Head.ONE:
        targets = [Lane(head, 0, *well) for well in racks.free_wells()]
        return _Sources(head, np.arange(count), np.zeros(count, np.intp), count, targets)
    if not {racks.sample_shape, racks.pool_shape} <= set(_MULTICHANNEL_SHAPES):
        raise InputError(
            f"{head} channels fit only plates of 96 or 384 wells; choose those, or a single channel"
        )
    held = [Lane.holding(head, place, racks.sample_shape[0]) for place in racks.places]
    numbers = {lane: number for number, lane in enumerate(sorted({lane for lane, _ in held}))}
    rows = racks.pool_shape[0]
    targets = [
        lane
        for lane in sorted(
            {Lane.holding(head, (0, *well), rows)[0] for well in racks.free_wells()},
            key=lambda lane: (lane.column, lane.row) if head is Head.COLUMN else (lane.row, lane.column),
        )
        if not any(well[1:] in racks.blocked for well in lane.wells(rows))
    ]
    if not targets:
        line = "column" if head is Head.COLUMN else "row"
        raise InputError(
            f"{head} channels fill a whole {line} of pools, but each {line} has a well that must stay free; "
            f"use the edge, put the controls in one {line}, or choose a single channel"
        )
    lanes, channels = np.array([(numbers[lane], channel) for lane, channel in held]).T
    return _Sources(head, lanes, channels, len(numbers), targets)
