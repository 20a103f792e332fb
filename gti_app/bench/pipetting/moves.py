"""Finds which of a stage's transfers a pipette can make together. No move is stored in the run."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from gti_app.bench.run.bench_work import Portion
from gti_app.bench.run.plates import SHAPES, Layout, Place, Shape
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.model.design import Design, pools_by_sample
from gti_app.model.pipetting import Head, Lane

MULTICHANNEL_SHAPES = SHAPES[96], SHAPES[384]


class Visit(NamedTuple):
    """All that one head takes from one lane of samples: for each move, what its channels deliver."""

    head: Head
    moves: list[list[Portion]]


class _Bench(NamedTuple):
    """All that a stage's moves depend on."""

    design: Design
    samples: Layout
    pool_shape: Shape
    pools: tuple[Place, ...]
    controls: tuple[Place, ...]


def visits_of(run: Run, stage: Stage, heads: Sequence[Head]) -> list[Visit]:
    """Plate by plate: the whole moves, then one channel for the rest. Pools count within the stage."""
    controls = tuple(control.place for control in stage.controls)
    bench = _Bench(stage.planned, run.samples, stage.pools.shape, stage.pools.places, controls)
    return list(_visits(bench, tuple(heads) if can_have_whole_moves(run, stage) else ()))


def can_have_whole_moves(run: Run, stage: Stage) -> bool:
    """Follow-ups pick single samples."""
    shapes = run.samples.shape, stage.pools.shape
    return not stage.number and all(shape in MULTICHANNEL_SHAPES for shape in shapes)


def lane_of(head: Head, place: Place, layout: Layout) -> Lane:
    return Lane.holding(head, place, layout.shape.rows)[0]


def first_well(lane: Lane) -> str:
    return Place(*lane[1:]).well


def wells_of(lane: Lane, layout: Layout) -> list[Place]:
    return [Place(*well) for well in lane.wells(layout.shape.rows)]


@lru_cache(maxsize=3)
def _visits(bench: _Bench, heads: tuple[Head, ...]) -> list[Visit]:
    """Slow for a large run, and asked for by its costs, its volumes and every later round's."""
    samples, left = bench.samples, pools_by_sample(bench.design)
    visits = []
    if heads:
        visits = [visit for head in heads for visit in _whole_moves(bench, head, left, lone=False)]
        # A lone sample keeps to the same pipette if that finishes the plate; else one channel saves tips.
        rest = [pools.copy() for pools in left]
        lone = [visit for head in heads for visit in _whole_moves(bench, head, rest, lone=True)]
        if visits and not any(rest):
            visits, left = visits + lone, rest
        visits.sort(key=lambda visit: _order(samples, visit))
    visits += [
        Visit(Head.ONE, [[Portion(sample, pool)] for pool in left[sample]])
        for _, sample in sorted(samples.index_at.items())
        if left[sample]
    ]
    return sorted(visits, key=lambda visit: samples.places[visit.moves[0][0].liquid].plate)


def _whole_moves(bench: _Bench, head: Head, left: list[list[int]], lone: bool) -> Iterator[Visit]:
    """Takes their pools out of `left`.

    Every channel draws, so a move must suit every sample of its lane. None may dip into a control's well.
    """
    samples, rows = bench.samples, bench.pool_shape.rows
    reserved = {Lane.holding(head, control, rows)[0] for control in bench.controls}
    reached = [Lane.holding(head, place, rows) for place in bench.pools]
    for members in _by_lane(samples, head).values():
        if (len(members) == 1) != lone:
            continue
        choices = [
            {reached[pool][0]: Portion(sample, pool) for pool in left[sample] if reached[pool][1] == channel}
            for channel, sample in members
        ]
        shared = set(choices[0]).intersection(*choices) - reserved
        if moves := [[choice[lane] for choice in choices] for lane in sorted(shared, key=_along)]:
            for sample, pool in (portion for move in moves for portion in move):
                left[sample].remove(pool)
            yield Visit(head, moves)


def _by_lane(samples: Layout, head: Head) -> dict[Lane, list[tuple[int, int]]]:
    """Each lane's channels, with their samples."""
    lanes: dict[Lane, list[tuple[int, int]]] = {}
    for place, sample in sorted(samples.index_at.items()):
        lane, channel = Lane.holding(head, place, samples.shape.rows)
        lanes.setdefault(lane, []).append((channel, sample))
    return lanes


def _along(lane: Lane) -> tuple[int, int, int]:
    """Columns from the left, and rows from the top."""
    return (
        (lane.plate, lane.row, lane.column) if lane.head is Head.ROW else (lane.plate, lane.column, lane.row)
    )


def _order(samples: Layout, visit: Visit) -> tuple[int, ...]:
    plate, *rest = _along(lane_of(visit.head, samples.places[visit.moves[0][0].liquid], samples))
    return plate, visit.head, *rest
