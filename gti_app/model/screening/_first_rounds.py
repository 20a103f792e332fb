"""The first rounds that a pipette can make on given racks."""

from collections.abc import Sequence
from itertools import groupby
from math import ceil
from typing import NamedTuple

import numpy as np

from gti_app._errors import InputError
from gti_app.model.assembly import from_transfers
from gti_app.model.design import Design, Indices, transfers
from gti_app.model.pipetting import Head, Lane, Pipette, Tips
from gti_app.model.screening._spread import spread
from gti_app.model.screening.costs import Work
from gti_app.model.screening.racks import Racks, Well

_MULTICHANNEL_SHAPES = ((8, 12), (16, 24))
_SHUFFLES = 24
_MOST_SAMPLES_TO_SHUFFLE = 2_000


class Layers(NamedTuple):
    """Each head puts a sample into so many pools on average, of at most `size` samples."""

    weights: tuple[float, ...]
    size: int


class FirstRound(NamedTuple):
    design: Design
    work: Work  # without control wells
    places: tuple[Well, ...]  # of the pools, if known


class _Sources(NamedTuple):
    """The samples as one head meets them."""

    head: Head
    lanes: Indices  # of each sample, counted from 0
    channels: Indices
    lane_count: int
    targets: list[Lane]  # the lanes of a pool plate that it may use


class _Moves(NamedTuple):
    """What one head does, from lanes of samples into `pool_lanes` lanes of pools."""

    sources: _Sources
    pool_lanes: int
    origins: Indices  # of each move, in rising order
    targets: Indices


class FirstRounds:
    def __init__(self, racks: Racks, pipette: Pipette, tips: Tips) -> None:
        self.samples = len(racks.places)
        self._racks, self._tips = racks, tips
        self._sources = [_sources(racks, head) for head in pipette.heads or (Head.ONE,)]

    @property
    def heads(self) -> int:
        return len(self._sources)

    def layered(self, layers: Layers) -> FirstRound:
        parts = []
        for sources, weight in zip(self._sources, layers.weights, strict=True):
            count = round(sources.lane_count * weight)
            lanes = max(ceil(count / layers.size), ceil(weight))
            if count == sources.lane_count:  # neighbours share a pool, as a lab would have it
                parts.append(_Moves(sources, lanes, np.arange(count), np.arange(count) * lanes // count))
            elif count:
                parts.append(_Moves(sources, lanes, *spread(sources.lane_count, lanes, count)))
        if len(parts) == 1:
            return self._made(parts, *_follow(parts, None))
        # How the two heads' pools cross depends on which lane is which.
        random = np.random.default_rng(0)
        tries = _SHUFFLES if self.samples <= _MOST_SAMPLES_TO_SHUFFLE else 1
        return self._made(
            parts, *min((_follow(parts, random) for _ in range(tries)), key=lambda made: _likeness(*made))
        )

    def in_one_pool_each(self, size: int) -> FirstRound:
        return self.layered(Layers((1, 0)[: self.heads], size))

    def array(self, largest: int) -> FirstRound:
        """The rows and columns of each 96 wells that channels reach together, cut to at most `largest`."""
        plates, rows, columns = np.array(self._racks.places).T
        pitch = max(self._racks.sample_shape[0] // Head.COLUMN, 1)
        blocks = (plates * pitch + rows % pitch) * pitch + columns % pitch
        at_hand, parts = {sources.head: sources for sources in self._sources}, []
        for head, lines, along in ((Head.COLUMN, rows, columns), (Head.ROW, columns, rows)):
            sources = at_hand.get(head) or _sources(self._racks, Head.ONE)
            length = int(along.max()) // pitch + 1
            pieces = along // pitch * ceil(length / largest) // length
            keys = np.column_stack([blocks, pieces, lines // pitch * (sources.head is Head.ONE)])
            lanes, of_sample = np.unique(keys, axis=0, return_inverse=True)
            targets = np.empty(sources.lane_count, np.intp)
            targets[sources.lanes] = of_sample.ravel()
            parts.append(_Moves(sources, len(lanes), np.arange(len(targets)), targets))
        return self._made(parts, *_follow(parts, None))

    def joined(self, parts: Sequence[tuple[Indices, FirstRound]]) -> FirstRound:
        """Of one channel, from the first rounds of some samples each."""
        samples, pools, work = [], [], Work(0, 0, 0, 0, 0)
        for members, first in parts:
            its_samples, its_pools = transfers(first.design)
            samples.append(members[its_samples])
            pools.append(its_pools + int(work.wells))
            work = work.plus(first.work)
        count, free = int(work.wells), self._racks.free_wells()
        design = from_transfers(np.concatenate(samples), np.concatenate(pools), self.samples, count)
        return FirstRound(
            design, work, tuple((pool // len(free), *free[pool % len(free)]) for pool in range(count))
        )

    def _made(self, parts: Sequence[_Moves], samples: Indices, wells: Indices) -> FirstRound:
        """Wells are numbered along the lanes of pools, and some may stay empty."""
        used, pools = np.unique(wells, return_inverse=True)
        work, places = Work(len(used), len(samples), 0, 0, 0), list[Well]()
        for head, same_head in groupby(parts, lambda part: part.sources.head):
            own = list(same_head)
            sources, moves = own[0].sources, sum(len(part.origins) for part in own)
            changes = min(sources.lane_count, moves) if self._tips is Tips.EACH_SAMPLE else moves
            work = work.plus(Work(0, 0, moves, changes, changes * head))
            # Each head's pools begin a plate, because columns and rows would cross.
            first_plate = places[-1][0] + 1 if places else 0
            for lane in range(sum(part.pool_lanes for part in own)):
                plate, target = divmod(lane, len(sources.targets))
                placed = sources.targets[target]._replace(plate=first_plate + plate)
                places += placed.wells(self._racks.pool_shape[0])
        design = from_transfers(samples, pools, self.samples, len(used))
        return FirstRound(design, work, tuple(places[well] for well in used.tolist()))


def _follow(moves: Sequence[_Moves], random: np.random.Generator | None) -> tuple[Indices, Indices]:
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
