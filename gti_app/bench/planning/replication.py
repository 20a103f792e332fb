"""Gives each pool its replicate wells, and a plan their cost."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from math import ceil

from gti_app._errors import InputError
from gti_app._limits import MAX_TRANSFERS, MAX_WELLS, refuse_past
from gti_app.bench.planning.arrangement import filling, free_wells, with_controls
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.plates import Layout, Place, numbers
from gti_app.bench.run.replicates import repeated, replicate_names
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.run.terms import Terms
from gti_app.model.screening.costs import Expected


def replicated(run: Run, replicates: int) -> Run:
    """Of a run with one well a pool, before any of them is filled."""
    first = run.first
    if replicates == first.replicates:
        return run
    if first.replicates > 1 or run.has_results or run.has_bench_work:
        raise InputError(
            f"the run's pools have {first.replicates} well{'s' * (first.replicates > 1)} each, "
            f"not {replicates}; plan it with its replicates"
        )
    run = run.with_settings(replicates=replicates)
    refuse_past(MAX_WELLS, len(first.pools) * replicates, "wells")
    refuse_past(MAX_TRANSFERS, int(first.design.pool_sizes.sum()) * replicates, "transfers")
    stage = Stage.unread(repeated(first.design, replicates), _wells(run), run.internal_control)
    return with_controls(
        replace(run, stages=(replace(stage, replicates=replicates, separate_wells=run.assay.separate_wells),))
    )


def _wells(run: Run) -> Layout:
    """Side by side, unless a file or a pipette with several channels fixes the pools' pattern."""
    pools, times, free = run.first.pools, run.assay.replicates, free_wells(run.assay)
    if pools.fixed or run.plan.pipetting.pipette.heads:
        copies = _copies(pools.places, free, pools.shape.columns)
        places = tuple(
            well for own in zip(*(next(copies) for _ in range(times)), strict=True) for well in own
        )
    else:
        places = filling(free, len(pools) * times, times)
    wells = replace(pools, places=places, plates=numbers(max(places).plate + 1))
    if all(map(pools.is_named_by_well, range(len(pools)))):
        return replace(wells, names=tuple(map(wells.address_of, places)))
    return replace(wells, names=replicate_names(pools.names, times))


def _copies(places: Sequence[Place], free: list[Place], columns: int) -> Iterator[Sequence[Place]]:
    """The pattern, and then again and again: to its right while there is room, else on further plates."""
    yield places
    taken, allowed = set(places), {place[1:] for place in (*free, *places)}
    for plates in count():
        for shift in range(columns):
            copy = [Place(plate + plates, row, column + shift) for plate, row, column in places]
            if taken.isdisjoint(copy) and all(place[1:] in allowed for place in copy):
                taken.update(copy)
                yield copy


def in_replicate(expected: Expected, first_pools: int, assay: Assay, terms: Terms) -> Expected:
    """From what is expected of single wells without controls. No credit is taken for outvoted wells."""
    times, room = assay.replicates, len(free_wells(assay)) // assay.replicates or 1
    if times == 1:
        return expected

    def controls(pools: float) -> int:
        return len(assay.reserved) * (ceil(first_pools / room) + ceil(max(pools - first_pools, 0) / room))

    return replace(
        expected,
        **{name: times * getattr(expected, name) for name in ("moves", "tips", "minutes", "transfers")},
        wells=times * expected.wells + controls(expected.wells),
        wells_low=times * expected.wells_low + controls(expected.wells_low),
        wells_high=times * expected.wells_high + controls(expected.wells_high),
        price=times * expected.price + terms.prices.of(controls(expected.wells), 0, 0),
    )
