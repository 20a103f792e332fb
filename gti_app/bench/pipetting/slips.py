"""Transfers that went astray. The run's design follows them, so the decoder sees the real pools."""

import re

from gti_app._errors import InputError
from gti_app.bench.pipetting.lanes import LANE_NOUNS, name_lanes, parse_lane
from gti_app.bench.pipetting.moves import wells_of
from gti_app.bench.run.bench_work import SPIKE, Portion
from gti_app.bench.run.plates import parse_place
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import capitalised, counted, name_pools, name_samples
from gti_app.model import Design
from gti_app.model.pipetting import Lane


def with_slip(run: Run, stage: Stage, liquid: int, wells: str, *, went_in: bool) -> Run:
    """Records that a sample or the spike went into `wells`, or missed them. The opposite takes it back."""
    portions = {Portion(liquid, pool) for pool in _pools_at(run, stage, wells)}
    for portion in sorted(portions):
        if _holds(stage.design, portion) == went_in:
            state = "is already recorded as in" if went_in else "is not in"
            raise InputError(
                f"{_name(run, liquid)} {state} {name_pools(run, [run.pools_of(stage)[portion.pool]])}"
            )
    return run.with_stage(stage.with_slips_toggled(portions))


def with_move_slip(run: Run, stage: Stage, source: Lane, lanes: str, *, went_in: bool) -> Run:
    """The same for a whole column or row of samples, and columns or rows of pools."""
    layout = stage.pools
    labels = re.findall(r"[^\s,;]+", lanes)
    if not labels:
        raise InputError(f"name the {LANE_NOUNS[source.head]} of the pools")
    samples = [run.samples.index_at.get(well) for well in wells_of(source, run.samples)]
    moved = name_lanes([source], run.samples.shape)
    if set(samples) == {None}:
        raise InputError(f"{moved} holds no sample")
    changed: set[Portion] = set()
    for label in labels:
        lane = parse_lane(label, source.head, layout, run.plate_names(stage))
        reached = {
            well: sample
            for well, sample in zip(wells_of(lane, layout), samples, strict=True)
            if sample is not None
        }
        if spoiled := [control.place.well for control in stage.controls if control.place in reached]:
            raise InputError(
                f"well {spoiled[0]} is a control's, not a pool's; set that control up afresh, "
                "and record each sample that went into a pool"
            )
        portions = {
            Portion(sample, layout.index_at[well])
            for well, sample in reached.items()
            if well in layout.index_at
        }
        name = f"pool {name_lanes([lane], layout.shape)}"
        if not portions:
            raise InputError(f"{name} holds no pool under these samples, so a slip there changes no call")
        if not (wrong := {portion for portion in portions if _holds(stage.design, portion) != went_in}):
            raise InputError(f"{moved} {'is already recorded as in' if went_in else 'is not in'} {name}")
        # Taking a slip back spares a sample that was planned for its well anyway.
        changed |= wrong if went_in else (wrong & stage.slips or wrong)
    return run.with_stage(stage.with_slips_toggled(changed))


def count_slips(run: Run) -> str:
    return f"The calls allow for {counted(len(run.slips), 'slip')}."


def describe_slip(run: Run, slip: Portion) -> str:
    verb = "also went into" if _holds(run.design, slip) else "missed"
    name = _name(run, slip.liquid)
    is_own_name = slip.liquid != SPIKE and name == run.samples.names[slip.liquid]
    return f"{name if is_own_name else capitalised(name)} {verb} {name_pools(run, [slip.pool])}"


def _pools_at(run: Run, stage: Stage, wells: str) -> list[int]:
    """By pool name, or by well."""
    layout = stage.pools
    names = [wells] if layout.find(wells) is not None else re.findall(r"[^\s,;]+", wells)
    if not names:
        raise InputError("name a well, such as C7")
    controls = {control.place for control in stage.controls}
    pools = []
    for name in names:
        pool, place = layout.find(name), parse_place(name)
        if pool is None:
            if place is None or not layout.has_well(place):
                raise InputError(f"{name[:40]!r} is not a well of {run.name_of(stage)}")
            if len(layout.plates) > 1 and ":" not in name:
                raise InputError(f"there are several pool plates; write 1:{place.well} or 2:{place.well}")
            if place in controls:
                raise InputError(f"well {name} is a control's, not a pool's; set that control up afresh")
            if (pool := layout.index_at.get(place)) is None:
                raise InputError(f"well {name} holds no pool, so a slip there changes no call")
        pools.append(pool)
    return pools


def _holds(design: Design, portion: Portion) -> bool:
    return portion.pool in (design.spiked if portion.liquid == SPIKE else design.pools_of(portion.liquid))


def _name(run: Run, liquid: int) -> str:
    return "the spike" if liquid == SPIKE else name_samples(run, [liquid])
