"""The plates and tube racks that can be asked for by name. The figures follow Opentrons' definitions."""

import csv
import re
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app._resources import resource
from gti_app.bench.pipetting.units import picolitres
from gti_app.bench.run.plates import SHAPES, Layout, Place, Shape
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage

REACHES = 28, 45, 70  # of the tips, in millimetres
_SHAPES = {**SHAPES, 24: Shape(4, 6), 15: Shape(3, 5)}


class Labware(NamedTuple):
    """Volumes are in picolitres, for one well or tube."""

    name: str
    title: str
    load_name: str
    shape: Shape
    holds: int
    dead: int  # up to 1.5 mm: a tip draws at 1 mm, and must stay covered
    levels: tuple[tuple[int, int], ...] = ()  # what it holds up to so many millimetres, if it is deeper

    def within(self, reach: int) -> int:
        """What a tip of that reach passes through with its pipette dry."""
        return dict(self.levels).get(reach, self.holds)

    @property
    def shallow(self) -> int:
        """What every tip reaches through."""
        return self.within(REACHES[0])


def _labware(name: str, title: str, load_name: str, shape: Shape, *volumes: float) -> Labware:
    holds, dead, *levels = map(picolitres, volumes)
    return Labware(name, title, load_name, shape, holds, dead, tuple(zip(REACHES, levels, strict=False)))


def _plate(name: str, title: str, load_name: str, *volumes: float) -> Labware:
    return _labware(name, title, load_name, _SHAPES[int(load_name.split("_")[1])], *volumes)


def _tubes(name: str, title: str, tube: str, *volumes: float, count: int = 24) -> Labware:
    return _plate(name, f"{count} tubes, {title}", f"opentrons_{count}_tuberack_{tube}", *volumes)


LABWARE = (
    _plate("flat-96", "Flat, 360 µL (Corning)", "corning_96_wellplate_360ul_flat", 360, 56),
    _plate("deep-96", "Deep wells, 2 mL (NEST)", "nest_96_wellplate_2ml_deep", 2_000, 37, 1_600),
    _plate("pcr-96", "PCR, 200 µL (Opentrons)", "opentrons_96_wellplate_200ul_pcr_full_skirt", 200, 6),
    _plate("pcr-96-biorad", "PCR, 200 µL (Bio-Rad)", "biorad_96_wellplate_200ul_pcr", 200, 7),
    _plate("pcr-96-nest", "PCR, 100 µL (NEST)", "nest_96_wellplate_100ul_pcr_full_skirt", 100, 7),
    _plate("flat-96-nest", "Flat, 200 µL (NEST)", "nest_96_wellplate_200ul_flat", 200, 56),
    _plate("flat-384", "Flat, 112 µL (Corning)", "corning_384_wellplate_112ul_flat", 112, 20),
    _plate("pcr-384", "PCR, 50 µL (Bio-Rad)", "biorad_384_wellplate_50ul", 50, 3),
    _plate(
        "pcr-384-microamp", "PCR, 40 µL (MicroAmp)", "appliedbiosystemsmicroamp_384_wellplate_40ul", 40, 3
    ),
    _tubes("tubes-1.5ml", "1.5 mL Eppendorf", "eppendorf_1.5ml_safelock_snapcap", 1_500, 10, 1_100),
    _tubes("tubes-2ml", "2 mL Eppendorf", "eppendorf_2ml_safelock_snapcap", 2_000, 17, 1_600),
    _tubes("screwcap-0.5ml", "0.5 mL screw cap", "nest_0.5ml_screwcap", 500, 8),
    _tubes("screwcap-1.5ml", "1.5 mL screw cap", "nest_1.5ml_screwcap", 1_500, 7, 1_100),
    _tubes("screwcap-2ml", "2 mL screw cap", "nest_2ml_screwcap", 2_000, 13, 1_400),
    _tubes("tubes-15ml", "15 mL Falcon", "falcon_15ml_conical", 15_000, 15, 2_300, 4_800, 8_600, count=15),
    _tubes("tubes-15ml-nest", "15 mL NEST", "nest_15ml_conical", 15_000, 6, 2_100, 4_700, 8_600, count=15),
)
# An Echo works between a least and a greatest filling. The first of each shape is the usual one.
ECHO_SOURCES = (
    _labware("384pp", "384PP, 20 to 65 µL", "", SHAPES[384], 65, 20),
    _labware("384ldv", "384LDV, 3.75 to 12 µL", "", SHAPES[384], 12, 3.75),
    _labware("1536ldv", "1536LDV, 1 to 5.5 µL", "", SHAPES[1536], 5.5, 1),
)
_BY_NAME = {name: labware for labware in LABWARE for name in (labware.name, labware.load_name)}
REAGENT_PLATE = _BY_NAME["deep-96"]


@cache
def defined() -> dict[str, Labware]:
    """Opentrons' own plates and racks, by load name."""
    _, *rows = csv.reader(resource("opentrons-labware.csv").read_text("ascii").splitlines())
    return {
        name: _labware(name, name, name, Shape(int(down), int(across)), *map(float, volumes))
        for name, down, across, *volumes in rows
    }


def known(name: str | None) -> Labware | None:
    return _BY_NAME.get(name) or defined().get(name) if name else None


def is_rack(shape: Shape) -> bool:
    """Its places stand too far apart for several channels, and are filled in order."""
    return shape not in SHAPES.values()


def usual(shape: Shape, holding: int = 0) -> Labware | None:
    return next((each for each in LABWARE if each.shape == shape and each.holds >= holding), None)


def fitting(shape: Shape, *, tubes: bool) -> list[Labware]:
    return [each for each in LABWARE if each.shape == shape or (tubes and is_rack(each.shape))]


def named_echo_source(name: str | None) -> Labware | None:
    return next((each for each in ECHO_SOURCES if name and each.name == name.lower()), None)


def echo_sources(shape: Shape) -> list[Labware]:
    """Samples that are laid out on 96 wells take the same wells of 384."""
    return [each for each in ECHO_SOURCES if each.shape == max(shape, SHAPES[384])]


def echo_source(name: str | None, shape: Shape) -> Labware:
    """Labware that is named for a pipette does not count."""
    offered = echo_sources(shape)
    source = named_echo_source(name) or offered[0]
    if source not in offered:
        raise InputError(f"{_misfit(source, shape, 'sample')}; {_those_that_fit(offered)}")
    return source


def chosen(name: str | None, shape: Shape, kind: str) -> Labware | None:
    """None also for a load name that only the robot knows. `kind` is `sample` or `pool`."""
    labware = known(name)
    if name is None or (labware and (labware.shape == shape or is_rack(labware.shape))):
        return labware
    if labware:
        problem = _misfit(labware, shape, kind)
    elif named_echo_source(name):
        problem = f"{name} is a source plate for an Echo only"
    elif not re.fullmatch(r"[a-z0-9._]+", name):
        problem = (
            f"{name[:60]!r} is no labware known here, and not a load name, which has only a-z, 0-9, _ and ."
        )
    elif (wells := re.search(r"_([0-9]{1,4})_", name)) and int(wells[1]) != shape.size:
        problem = (
            f"GTI Bench has no definition of {name}, whose name says {wells[1]} places "
            f"where the {kind} plates have {shape.size}"
        )
    else:
        return None
    raise InputError(f"{problem}; {_those_that_fit(fitting(shape, tubes=True))}")


def _misfit(labware: Labware, shape: Shape, kind: str) -> str:
    return f"{labware.name} has {labware.shape.size} places, but the {kind} plates have {shape.size}"


def _those_that_fit(offered: list[Labware]) -> str:
    return f"these fit: {', '.join(each.name for each in offered)}"


def _rack(name: str | None, run: Run) -> Labware | None:
    labware = None if run.pipetting.robot.traits.is_acoustic else known(name)
    return labware if labware and is_rack(labware.shape) else None


def racked(run: Run) -> Layout:
    """Where the samples stand. Tubes that have no place from the sample list fill their racks in order."""
    samples, rack = run.samples, _rack(run.pipetting.sample_labware, run)
    if rack is None:
        return samples
    if not samples.fixed:
        return samples.moved_to(rack.shape)
    if outside := next((place for place in samples.places if not rack.shape.holds(place)), None):
        last = Place(0, rack.shape.rows - 1, rack.shape.columns - 1).well
        raise InputError(
            f"the sample list puts a sample in {outside.well}, but a rack of {rack.name} ends at {last}; "
            f"name a plate as the sample labware, or give places from A1 to {last}"
        )
    return replace(samples, shape=rack.shape)


def racked_pools(run: Run, stage: Stage) -> Layout:
    """Where the pools are made. Tubes fill their racks in order, and keep their pools' names."""
    rack = _rack(run.pipetting.pool_labware, run)
    return Layout.in_order(stage.pools.names, rack.shape) if rack else stage.pools
