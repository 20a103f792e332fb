"""Changes the first stage's pools, and keeps all that counts on them in step."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from gti_app._errors import InputError
from gti_app._limits import MAX_TRANSFERS, MAX_WELLS, refuse_past
from gti_app.bench.planning.arrangement import filling, free_wells, with_controls
from gti_app.bench.planning.practice import simulated
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.bench_work import Portion
from gti_app.bench.run.plates import Layout, Place
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import BY_HAND
from gti_app.model import Design, Result
from gti_app.model.assembly import from_transfers, spike_flags
from gti_app.model.design import transfers


def done_pools(run: Run) -> set[int]:
    """Those of the first stage that liquid has gone into. Practice has results before that."""
    first = run.first
    if run.has_follow_ups:
        return set(range(len(first.pools)))
    if run.by_target:
        return set().union(*map(done_pools, run.by_target.values()))
    read = (pool for pool, result in enumerate(first.results) if result and run.planted is None)
    measured = (series.readings for series in (first.readout.channels if first.readout else ()))
    places = {place for readings in measured for place in readings} & first.pools.index_at.keys()
    return {
        *read,
        *map(first.pools.index_at.__getitem__, places),
        *(p.pool for p in first.pipetted | first.slips),
    }


def spare_wells(assay: Assay, taken: Iterable[Place], wanted: int) -> list[Place]:
    """The first that may take a new pool, on further plates if need be."""
    used = set(taken)
    return [well for well in filling(free_wells(assay), len(used) + wanted) if well not in used][:wanted]


def with_transfers(run: Run, cells: Collection[tuple[int, int]], places: Sequence[Place] = ()) -> Run:
    """Each sample joins or leaves that pool of the plan. New pools take these `places`, or spare wells."""
    return with_design(run, run.first.design.toggled(cells), places) if cells else run


def with_design(run: Run, design: Design, places: Sequence[Place] = ()) -> Run:
    """`design` begins with the run's own pools. Those that are now empty give up their wells."""
    _refuse_after_a_follow_up(run)
    first = run.first
    if first.replicates > 1 and design.sample_count == first.design.sample_count:
        raise InputError("a pool's replicate wells must stay alike, so its samples cannot be edited")
    is_kept = (design.pool_sizes > 0) | spike_flags(design)
    is_kept[sorted(done_pools(run))] = True
    is_kept[0] |= not is_kept.any()  # a run needs a well
    kept, number = np.flatnonzero(is_kept).tolist(), np.cumsum(is_kept) - 1
    refuse_past(MAX_WELLS, len(kept), "wells")
    refuse_past(MAX_TRANSFERS, int(design.pool_sizes.sum()), "transfers")

    def renumbered(portions: Iterable[Portion]) -> frozenset[Portion]:
        return frozenset(Portion(liquid, int(number[pool])) for liquid, pool in portions if is_kept[pool])

    old = [pool for pool in kept if pool < len(first.pools)]
    names, wells = tuple(first.pools.names[p] for p in old), tuple(first.pools.places[p] for p in old)
    places = places or spare_wells(run.assay, wells, len(kept) - len(old))
    samples, pools = transfers(design)
    stage = replace(
        first,
        design=from_transfers(
            samples, number[pools], design.sample_count, len(kept), number[list(design.spiked)].tolist()
        ),
        pools=_laid_out(replace(first.pools, names=names, places=wells), dict(enumerate(places, len(old)))),
        results=(*(first.results[pool] for pool in old), *[Result.UNREAD] * (len(kept) - len(old))),
        pipetted=renumbered(first.pipetted),
        slips=renumbered(first.slips),
        edits=renumbered(first.edits),
    )
    return _settled(replace(run, stages=(stage,)))


def with_places(run: Run, moves: Mapping[int, Place]) -> Run:
    _refuse_after_a_follow_up(run)
    return _settled(replace(run, stages=(replace(run.first, pools=_laid_out(run.first.pools, moves)),)))


def by_hand(run: Run) -> Run:
    """The parameters no longer move such pools, and what was said of their construction no longer holds."""
    scheme = run.plan.scheme if run.plan.is_imported else BY_HAND
    return replace(run, plan=replace(run.plan, scheme=scheme, details="Edited by hand."))


def _refuse_after_a_follow_up(run: Run) -> None:
    if run.has_follow_ups:
        raise InputError(
            f"{run.name_of(run.stages[1])} was made from the results of {run.name_of(run.first)}, whose "
            "pools can therefore no longer change; start a new batch"
        )


def _laid_out(pools: Layout, wells: Mapping[int, Place]) -> Layout:
    """With these pools moved or added. One that was named by its well takes the new well's name."""
    places = tuple((dict(enumerate(pools.places)) | dict(wells)).values())
    plates = tuple(_plate_names(pools, max(places).plate + 1))
    layout = replace(pools, places=places, plates=plates)
    names = {p: name for p, name in enumerate(pools.names) if not (p in wells and pools.is_named_by_well(p))}
    taken = set(names.values())
    for pool in wells.keys() - names.keys():
        names[pool] = layout.address(pool)
        while names[pool] in taken:  # an imported pool may bear the name of another well than its own
            names[pool] += "'"
    return replace(layout, names=tuple(names[pool] for pool in range(len(places))))


def _plate_names(pools: Layout, plates: int) -> Iterator[str]:
    yield from pools.plates[:plates]
    yield from map(str, range(len(pools.plates) + 1, plates + 1))


def _settled(run: Run) -> Run:
    """What was expected of the old pools goes, until the basis adopts the new ones."""
    run = with_controls(replace(run, plan=replace(run.plan, expected=None, warnings=())))
    return run if run.planted is None else simulated(run, run.planted)
