"""Places the pools around control wells, blocked wells and an empty edge."""

from collections.abc import Mapping
from dataclasses import replace

from gti_app._errors import InputError
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.bench_work import Control, ControlKind
from gti_app.bench.run.plates import SHAPES, Layout, Place, Shape, numbers
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.model import Result

Reserved = Mapping[Place, ControlKind]  # wells of the first plate; every pool plate has the same


def arranged(run: Run, reserved: Reserved, empty_edge: bool) -> Run:
    """Pools move out of the way, unless they have been read or their wells came from the user's file."""
    assay = run.assay.with_reserved(reserved, empty_edge=empty_edge)
    run, first, free = replace(run, assay=assay), run.first, free_wells(assay)
    if not (reason := _why_fixed(run)):
        return with_controls(replace(run, stages=(replace(first, pools=_placed(first, free)),)))
    allowed = set(free)
    if taken := [place for place in run.pools.places if place._replace(plate=0) not in allowed]:
        raise InputError(f"well {taken[0].well} holds a pool, which cannot move because {reason}")
    return with_controls(run)


def _why_fixed(run: Run) -> str:
    if (run.has_results and run.planted is None) or run.first.readout:
        return "the plate has been read"
    if run.has_bench_work:
        return "pipetting has begun"
    if run.plan.pipetting.pipette.heads:
        return "it is filled with its whole column or row; plan again"
    if run.plan.is_by_hand:
        return "it was placed by hand; move it first"
    return "the design names its wells" if run.pools.fixed else ""


def with_controls(run: Run) -> Run:
    """The assay's, on every pool plate, and its way of reading them."""
    reserved, kind = run.assay.reserved, (run.assay.is_signal, run.assay.counter_screen)

    def controlled(stage: Stage) -> Stage:
        known = {(control.kind, control.place): control for control in stage.controls}
        wells = (
            (kind, place.shifted(plate))
            for plate in range(len(stage.pools.plates))
            for place, kind in sorted(reserved.items())
        )
        controls = tuple(
            known.get((kind, place), Control(kind, place, kind.expected if run.planted else Result.UNREAD))
            for kind, place in wells
        )
        if (controls, kind) == (stage.controls, (stage.is_signal, stage.counter_screen)):
            return stage
        stage = replace(stage, controls=controls, is_signal=kind[0], counter_screen=kind[1])
        return stage.with_readout(stage.readout) if stage.readout else stage

    return replace(run, assay=run.assay.with_reserved(reserved), stages=tuple(map(controlled, run.stages)))


def on_plate(assay: Assay, size: int) -> Assay:
    """Controls whose wells a smaller plate lacks take its last free ones."""
    shape, wanted = SHAPES[size], assay.reserved
    blocked = sorted(filter(shape.holds, assay.blocked_wells))
    spare = [place for place in _usable_wells(shape, assay.empty_edge) if place not in {*wanted, *blocked}]
    fitted = {
        place if shape.holds(place) or not spare else spare.pop(): kind
        for place, kind in sorted(wanted.items(), reverse=True)
    }
    return assay.with_reserved(fitted, plate=size, blocked=tuple(place.well for place in blocked))


def free_wells(assay: Assay) -> list[Place]:
    """Those of a plate that may take a pool."""
    taken = assay.blocked_wells.union(assay.reserved)
    return [place for place in _usable_wells(assay.shape, assay.empty_edge) if place not in taken]


def filling(free: list[Place], count: int, replicates: int = 1) -> tuple[Place, ...]:
    """A pool's replicates stay on one plate."""
    free = free[: len(free) - len(free) % replicates]
    if not free:
        raise InputError("the controls and blocked wells leave no well for a pool")
    return tuple(free[pool % len(free)].shifted(pool // len(free)) for pool in range(count))


def _usable_wells(shape: Shape, empty_edge: bool) -> list[Place]:
    margin = int(empty_edge)
    rows, columns = (range(margin, length - margin) for length in shape)
    return [Place(0, row, column) for row in rows for column in columns]


def _placed(stage: Stage, free: list[Place]) -> Layout:
    pools = stage.pools
    places = filling(free, len(pools), stage.replicates)
    if places == pools.places:
        return pools
    moved = replace(pools, places=places, plates=numbers(places[-1].plate + 1))
    if all(map(pools.is_named_by_well, range(len(pools)))):
        return replace(moved, names=tuple(map(moved.address_of, places)))
    return moved
