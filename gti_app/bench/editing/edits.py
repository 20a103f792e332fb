"""What a user does to the pools. Each edit gives the new run, or refuses and says why."""

from collections.abc import Collection
from dataclasses import replace

from gti_app._errors import InputError
from gti_app.bench.editing.pools import (
    by_hand,
    done_pools,
    spare_wells,
    with_design,
    with_places,
    with_transfers,
)
from gti_app.bench.editing.rules import describe_rule, unmet_rules
from gti_app.bench.planning.arrangement import free_wells
from gti_app.bench.planning.request import Request
from gti_app.bench.run.bench_work import Portion
from gti_app.bench.run.plates import Place, parse_place
from gti_app.bench.run.run import Run
from gti_app.bench.words import name_pools, name_samples
from gti_app.model import Design, Progress
from gti_app.model.editing.rules import Keep


def well_named(run: Run, name: str) -> Place:
    """By its pool's name, or as a well of the pool plates."""
    pools = run.pools
    if (pool := pools.find(name)) is not None:
        return pools.places[pool]
    if (place := parse_place(name)) is None or not pools.shape.holds(place):
        raise InputError(f"{name[:40]!r} is neither a pool nor a well of a plate of {pools.shape.size}")
    if len(pools.plates) > 1 and ":" not in name:
        raise InputError(f"there are several pool plates; write 1:{place.well} or 2:{place.well}")
    if place.plate > len(pools.plates):
        raise InputError(f"well {name} skips a plate; the next one is plate {len(pools.plates) + 1}")
    return place


def members_at(run: Run, place: Place) -> set[int]:
    pool = run.pools.index_at.get(place)
    return set() if pool is None else set(run.design.samples_in(pool).tolist())


def put(run: Run, samples: Collection[int], place: Place, *, into: bool) -> Run:
    """Into the pool in that well, perhaps a new one, or out of it. Once it is pipetted, that is a slip."""
    members, pool = members_at(run, place), run.pools.index_at.get(place)
    if not (moved := set(samples) - members if into else set(samples) & members):
        where = f"well {run.pools.address_of(place)}" if pool is None else name_pools(run, [pool])
        verb = "is" if len(samples) == 1 else "are"
        raise InputError(
            f"{name_samples(run, sorted(samples))} {verb} {'already' if into else 'not'} in {where}"
        )
    if pool is not None and (run.has_follow_ups or pool in done_pools(run)):
        stage, well = run.locate(place)
        return run.with_stage(
            stage.with_slips_toggled({Portion(s, stage.pools.index_at[well]) for s in moved})
        )
    if pool is None:
        _refuse_unless_free(run, place)
    cells = {Portion(sample, len(run.first.pools) if pool is None else pool) for sample in moved}
    after = toggled_by_hand(run, cells, (place,) if pool is None else ())
    if broken := [rule for rule in unmet_rules(after) if rule not in unmet_rules(run)]:
        raise InputError(f"that breaks the rule “{describe_rule(broken[0])}”; drop the rule first")
    return after


def toggled_by_hand(run: Run, cells: set[Portion], places: tuple[Place, ...] = ()) -> Run:
    noted = replace(run, stages=(replace(run.first, edits=run.first.edits ^ cells), *run.stages[1:]))
    return by_hand(with_transfers(noted, cells, places))


def move(run: Run, source: Place, target: Place) -> Run:
    """Two pools change places if the target holds one."""
    index_at = run.pools.index_at
    if source not in index_at:
        raise InputError(f"well {run.pools.address_of(source)} holds no pool to move")
    if source == target:
        raise InputError(f"that pool is in well {target.well} already")
    if target not in index_at:
        _refuse_unless_free(run, target)
    moves = {
        index_at[here]: there for here, there in ((source, target), (target, source)) if here in index_at
    }
    _refuse_if_done(run, moves, "so its pool cannot move")
    return by_hand(with_places(run, moves))


def block(run: Run, place: Place) -> Run:
    """On every pool plate. Its pools go to spare wells, and the others stay where they are."""
    well = place._replace(plate=0)
    if well in run.assay.blocked_wells:
        raise InputError(f"well {well.well} is blocked already")
    ousted = [pool for pool, at in enumerate(run.pools.places) if at[1:] == well[1:]]
    _refuse_if_done(run, ousted, "so it cannot be blocked; to do without its result, leave it unread")
    run = _blocking(run, run.assay.blocked_wells | {well})
    spare = spare_wells(run.assay, run.pools.places, len(ousted))
    return with_places(run, dict(zip(ousted, spare, strict=True))) if ousted else run


def unblock(run: Run, place: Place) -> Run:
    if (well := place._replace(plate=0)) not in run.assay.blocked_wells:
        raise InputError(f"well {well.well} is not blocked")
    return _blocking(run, run.assay.blocked_wells - {well})


def emptied(run: Run) -> Run:
    """The same samples, in no pool. Rules to keep samples together would all be broken, so they go."""
    _refuse_if_done(run, range(len(run.pools)), "so the plate cannot be emptied; design new pools first")
    rules = tuple(rule for rule in run.pool_rules if rule.keep is not Keep.TOGETHER)
    bare = with_design(run, Design([[]] * len(run.samples), len(run.pools)))
    return by_hand(replace(bare, pool_rules=rules, stages=(replace(bare.first, edits=frozenset()),)))


def redesigned(run: Run, progress: Progress) -> Run:
    _refuse_if_done(run, range(len(run.pools)), "so the pools cannot be designed anew; start a new run")
    return Request.behind(run).planned(progress, like=run)


def _blocking(run: Run, wells: Collection[Place]) -> Run:
    return run.with_settings(blocked=tuple(place.well for place in sorted(wells)))


def _refuse_unless_free(run: Run, place: Place) -> None:
    well, assay = place._replace(plate=0), run.assay
    if well in assay.blocked_wells:
        raise InputError(f"well {well.well} is blocked; unblock it first")
    if well not in free_wells(assay):
        use = f"the {assay.reserved[well]} control" if well in assay.reserved else "the empty edge"
        raise InputError(f"well {well.well} is kept for {use}")


def _refuse_if_done(run: Run, pools: Collection[int], outcome: str) -> None:
    if done := done_pools(run).intersection(pools):
        raise InputError(f"{name_pools(run, [min(done)])} is already pipetted or read, {outcome}")
