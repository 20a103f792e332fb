"""What moves the liquid, and the volumes that it can deliver."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from gti_app._robots import Robot, Tool, Traits
from gti_app.bench.pipetting.labware import REAGENT_PLATE, echo_source
from gti_app.bench.pipetting.units import NANOLITRE, picolitres
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.run.plates import SHAPES, Shape


class Size(NamedTuple):
    """A tool's volumes in picolitres."""

    least: int
    most: int
    spare: int
    tool: Tool

    def needs(self, volume: int, dispenses: int) -> int:
        return volume * dispenses + self.spare * (dispenses > 1)

    def can_give(self, volume: int, dispenses: int) -> bool:
        return volume >= self.least and self.needs(volume, dispenses) <= self.most


@dataclass(frozen=True, kw_only=True)
class Device:
    """Volumes are in picolitres. The spike and the diluent wait in the wells of a reagent plate."""

    name: str
    robot: Robot
    sizes: tuple[Size, ...]  # the first that can give a volume is used for it
    step: int = 10 * NANOLITRE
    reagent_plate: Shape | None = REAGENT_PLATE.shape  # None where they come from tubes
    reagent_well: int = REAGENT_PLATE.shallow
    reagent_dead: int = picolitres(100)

    @property
    def traits(self) -> Traits:
        return self.robot.traits

    @property
    def usual(self) -> int:
        return picolitres(self.traits.usual)

    @property
    def least(self) -> int:
        return min(size.least for size in self.sizes)

    @property
    def most(self) -> int:
        return max(size.most for size in self.sizes)

    def size_for(self, volume: int, dispenses: int = 1) -> Size | None:
        return next((size for size in self.sizes if size.can_give(volume, dispenses)), None)

    def carrying(self, ranks: Collection[int]) -> Self:
        return replace(self, sizes=tuple(size for size in self.sizes if size.tool.rank in ranks))

    def with_channels(self) -> Self:
        """Only the sizes that are also made with several channels."""
        if all(len(size.tool.models) != 1 for size in self.sizes):
            return self
        sizes = tuple(size for size in self.sizes if len(size.tool.models) > 1)
        return replace(self, name=f"{self.name} with 8 channels", sizes=sizes)

    def fitted_for(self, fills: Collection[tuple[int, int]]) -> Self | None:
        """With the first kit that can give each of these volumes so many times from one tip."""
        kits = (self.carrying(ranks) for ranks in self.traits.kits)
        return next((kit for kit in kits if all(kit.size_for(*fill) for fill in fills)), None)


def device_of(setup: PipettingSetup) -> Device:
    traits = setup.robot.traits
    sizes = tuple(
        Size(picolitres(tool.least), picolitres(tool.most), picolitres(tool.spare), tool)
        for tool in traits.tools
    )
    device = Device(name=traits.name, robot=setup.robot, sizes=sizes)
    if traits.is_by_hand:
        return replace(device, reagent_plate=None, reagent_dead=0)
    if not traits.is_acoustic:
        return device
    droplet, reagents = round(setup.droplet * NANOLITRE), echo_source(None, SHAPES[384])
    return replace(
        device,
        name=f"{traits.name} with droplets of {setup.droplet:g} nL",
        sizes=tuple(size._replace(least=droplet) for size in sizes),
        step=droplet,
        reagent_plate=reagents.shape,
        reagent_well=reagents.holds,
        reagent_dead=reagents.dead,
    )
