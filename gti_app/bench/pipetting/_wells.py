"""What the wells of a stage can hold and give, from their labware and from what the user says."""

from dataclasses import dataclass
from typing import Self

from gti_app.bench.pipetting import labware
from gti_app.bench.pipetting.devices import ECHO_SOURCES, Device
from gti_app.bench.pipetting.labware import Labware
from gti_app.bench.pipetting.units import given, picolitres
from gti_app.bench.run.pipetting_setup import Robot
from gti_app.bench.run.plates import Layout, Shape
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage

# A common well of a 1536-well plate, for which no labware is listed
_SMALLEST_WELL, _SMALLEST_DEAD = picolitres(12), picolitres(4)


@dataclass(frozen=True, kw_only=True)
class Capacities:
    """Volumes are in picolitres. Labware is None if it is not known, or does not matter to the device."""

    samples: Layout  # as they stand on the bench
    sample_labware: Labware | None = None
    pool_labware: Labware | None = None
    pool: int  # what a pool's well holds
    sample: int  # what there is of each
    dead: int  # what stays behind of it

    @classmethod
    def of(cls, run: Run, stage: Stage, device: Device) -> Self:
        pool_shape = stage.pools.shape
        wanted, setup, shape = run.assay.volumes, run.pipetting, run.samples.shape
        if device.robot is Robot.ECHO:
            dead, full = ECHO_SOURCES[shape.size]
            return cls(
                samples=run.samples,
                pool=_filled(None, wanted.well, pool_shape),
                sample=min(full, given(wanted.sample, full)),
                dead=given(wanted.dead, dead),
            )
        named_source = labware.chosen(setup.sample_labware, shape, "sample")
        named_pools = labware.chosen(setup.pool_labware, pool_shape, "pool")
        sample = _filled(named_source, wanted.sample, shape)
        pool = _filled(named_pools, wanted.well, pool_shape)
        source = named_source if setup.sample_labware else labware.usual(shape, sample)
        like = source or labware.usual(shape)
        below_tip = like.dead if like else _SMALLEST_DEAD
        # A hand can tilt the plate, and a Tecan's tips go as deep as its own labware says.
        dead = given(wanted.dead, 0 if device.robot is Robot.NONE else below_tip)
        return cls(
            samples=labware.racked(run),
            sample_labware=source,
            pool_labware=named_pools if setup.pool_labware else labware.usual(pool_shape, pool),
            pool=pool,
            sample=sample,
            dead=max(dead, below_tip) if device.is_opentrons and source else dead,
        )


def _filled(named: Labware | None, microlitres: float | None, shape: Shape) -> int:
    if named:
        return min(named.holds, given(microlitres, named.holds))
    usual = labware.usual(shape)
    return given(microlitres, usual.holds if usual else _SMALLEST_WELL)
