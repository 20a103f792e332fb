"""The draws of the diluent and the spike, and the wells that they wait in."""

from collections.abc import Iterable, Iterator

from gti_app.bench.pipetting.devices import Device, Size
from gti_app.bench.pipetting.draws import Draw, NamedPlate, Supply, Transfer
from gti_app.bench.run.plates import Place
from gti_app.model.pipetting import Head


class Reagents:
    """Fills the reagent plates down their columns, and opens the next well before one runs dry."""

    def __init__(self, device: Device, first_plate: int, shares_tips: bool) -> None:
        self._device, self._first_plate, self._shares_tips = device, first_plate, shares_tips
        self.supplies: list[Supply] = []

    @property
    def plates(self) -> list[NamedPlate]:
        shape = self._device.reagent_plate
        if shape is None:
            return []
        needed = -(-len(self.supplies) // shape.size)
        return [
            NamedPlate(f"Reagents {plate + 1}" if needed > 1 else "Reagents", shape)
            for plate in range(needed)
        ]

    def dispense(self, liquid: int, volumes: Iterable[tuple[int, int]]) -> list[Draw]:
        """`volumes` pairs each pool with what it is to get."""
        draws = []
        for size, volume, pools in self._tipfuls(self._in_portions(volumes)):
            drawn = size.needs(volume, len(pools))
            if not self._can_give(liquid, drawn):
                self.supplies.append(Supply(liquid, self._next_well(), self._device.reagent_dead))
            supply = self.supplies[-1]
            self.supplies[-1] = supply._replace(volume=supply.volume + drawn)
            draws.append(
                Draw(Head.ONE, size, [[Transfer(liquid, supply.source, pool, volume)] for pool in pools])
            )
        return draws

    def _in_portions(self, volumes: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
        """Each pool's volume in the fewest, most nearly equal transfers that the device can make."""
        sizes, step = self._device.sizes, self._device.step
        for pool, volume in volumes:
            # A volume between the ranges of two pipettes takes several strokes of the smaller.
            most = max((size.most for size in sizes if size.least <= volume), default=step)
            parts, steps = -(-volume // most), volume // step
            for part in range(parts):
                yield pool, (steps + part) // parts * step

    def _tipfuls(self, portions: Iterable[tuple[int, int]]) -> list[tuple[Size, int, list[int]]]:
        """A shared tip takes as many portions of one volume as it holds."""
        device = self._device
        tipfuls: list[tuple[int, list[int]]] = []
        unfilled: dict[int, list[int]] = {}
        for pool, volume in portions:
            pools = unfilled.get(volume) if self._shares_tips else None
            if pools is None or device.size_for(volume, len(pools) + 1) is None:
                pools = unfilled[volume] = []
                tipfuls.append((volume, pools))
            pools.append(pool)
        return [
            (next(size for size in device.sizes if size.can_give(volume, len(pools))), volume, pools)
            for volume, pools in tipfuls
        ]

    def _can_give(self, liquid: int, volume: int) -> bool:
        if not self.supplies or self.supplies[-1].liquid != liquid:
            return False
        last = self.supplies[-1]
        return last.source is None or last.volume + volume <= self._device.reagent_well

    def _next_well(self) -> Place | None:
        shape = self._device.reagent_plate
        if shape is None:
            return None
        plate, well = divmod(len(self.supplies), shape.size)
        column, row = divmod(well, shape.rows)
        return Place(self._first_plate + plate, row, column)
