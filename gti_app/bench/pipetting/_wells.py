"""What the wells of a stage can hold and give, from their labware and from what the user says."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

from gti_app._errors import InputError
from gti_app.bench.pipetting import labware
from gti_app.bench.pipetting.devices import Device, Size
from gti_app.bench.pipetting.labware import Labware
from gti_app.bench.pipetting.units import amount, given, picolitres
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.plates import Layout, Shape
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import as_stated

# A common well of a 1536-well plate, for which no labware is listed
_SMALLEST_WELL, _SMALLEST_DEAD = picolitres(12), picolitres(4)
# What a well may hold while its plate hangs upside down
_UPSIDE_DOWN = {96: picolitres(50), 384: picolitres(50), 1536: picolitres(6)}
CLEAR_OF_THE_RIM = 0.75  # the share of a well that can be filled with a tip above it staying dry


@dataclass(frozen=True, kw_only=True)
class Capacities:
    """Volumes are in picolitres. Labware is None if it is not known, or does not matter to the device."""

    samples: Layout  # as they stand on the bench
    pools: Layout
    sample_labware: Labware | None = None
    pool_labware: Labware | None = None
    pool: int  # what a pool's well holds
    sample: int  # what there is of each
    dead: int  # what stays behind of it
    assumes_deep_wells: bool = False  # for the samples, as the usual ones could not give enough

    @classmethod
    def of(cls, run: Run, stage: Stage, device: Device) -> Self:
        run = run.with_settings(pipetting=replace(run.pipetting, robot=device.robot))
        wanted, name, shape = run.assay.volumes, run.pipetting.sample_labware, run.samples.shape
        pool_labware, pool = pool_well(run.assay, stage.pools.shape, device)
        source: Labware | None
        deep = None
        if device.traits.is_acoustic:
            source = labware.echo_source(name, shape)
            sample, dead = _filled(source, wanted.sample, shape), given(wanted.dead, source.dead)
        else:
            deep = _deep_source(run, pool)
            named = _named(name, wanted.sample, shape, "sample") or deep
            sample = _filled(named, wanted.sample, shape)
            source = named if name else labware.usual(shape, sample)
            like = source or labware.usual(shape)
            below_tip = like.dead if like else _SMALLEST_DEAD
            dead = given(wanted.dead, 0 if device.traits.is_by_hand else below_tip)
            if device.traits.worktable and source:  # other robots' tips go as deep as their own labware says
                dead = max(dead, below_tip)
        return cls(
            samples=labware.racked(run),
            pools=labware.racked_pools(run, stage),
            sample_labware=source,
            pool_labware=pool_labware,
            pool=pool,
            sample=sample,
            dead=dead,
            assumes_deep_wells=deep is not None,
        )


def pool_well(assay: Assay, shape: Shape, device: Device) -> tuple[Labware | None, int]:
    """The pools' labware, and what one of its wells holds."""
    name, stated = assay.pipetting.pool_labware, assay.volumes.well
    if device.traits.is_acoustic:
        return None, _filled(None, stated, shape)
    named = _named(name, stated, shape, "pool")
    holds = _filled(named, stated, shape)
    return named if name else labware.usual(shape, holds), holds


def ceilings(
    assay: Assay, shape: Shape, device: Device, size: Size, from_above: bool
) -> Iterator[tuple[int, str]]:
    """Why a pool's well may not be filled to the brim."""
    pool_labware, holds = pool_well(assay, shape, device)
    if device.traits.is_acoustic:
        yield _UPSIDE_DOWN[shape.size], f"it may run out, as {device.traits.name} turns it upside down"
    elif from_above:
        yield int(holds * CLEAR_OF_THE_RIM), "a tip that dispenses from above would touch it"
    elif pool_labware and size.tool.reach:
        yield pool_labware.within(size.tool.reach), "the pipette itself would dip into it"
    if assay.volumes.assay:
        yield picolitres(assay.volumes.assay), "it would be more than the whole assay"


def most_solvent(assay: Assay) -> tuple[int, str] | None:
    """What a pool's samples may come to, without any diluent, and why."""
    share, whole = assay.volumes.max_solvent, given(assay.volumes.assay, 0)
    if share is None:
        return None
    return round(share * whole), f"the solvent would pass {as_stated(share)} of the assay's {amount(whole)}"


def _deep_source(run: Run, pool: int) -> Labware | None:
    """Large volumes that go into large wells come from such, unless the user says otherwise."""
    wanted, flat = run.assay.volumes, labware.usual(run.samples.shape)
    if run.pipetting.sample_labware or wanted.sample is not None or flat is None or pool <= flat.holds:
        return None
    design, final = run.first.planned, given(wanted.final, 0)
    each = given(wanted.transfer, final // int(design.pool_sizes.max()))
    needed = int(design.pools_per_sample.max()) * each + flat.dead
    needed += (final or each) if run.basis.rounds > 1 else 0
    return labware.usual(flat.shape, flat.holds + 1) if needed > flat.holds else None


def _named(name: str | None, microlitres: float | None, shape: Shape, kind: str) -> Labware | None:
    named = labware.chosen(name, shape, kind)
    if name and named is None and microlitres is None:
        asked = "each sample has (--sample-volume)" if kind == "sample" else "a well holds (--well-volume)"
        raise InputError(f"GTI Bench has no definition of {name}; say how much {asked}")
    return named


def _filled(named: Labware | None, microlitres: float | None, shape: Shape) -> int:
    if named:
        return min(named.holds, given(microlitres, named.holds))
    usual = labware.usual(shape)
    return given(microlitres, usual.holds if usual else _SMALLEST_WELL)
