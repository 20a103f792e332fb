"""The parts of a transfer plan. Volumes are in picolitres."""

from typing import NamedTuple

from gti_app.bench.pipetting.devices import Size
from gti_app.bench.run.plates import Place, Shape
from gti_app.model.pipetting import Head


class NamedPlate(NamedTuple):
    name: str
    shape: Shape


class Transfer(NamedTuple):
    liquid: int
    source: Place | None  # on `TransferPlan.source_plates`; None is a tube
    pool: int
    volume: int


class Draw(NamedTuple):
    """The life of a head's tips: they are filled once, make their moves, and are dropped."""

    head: Head
    size: Size
    moves: list[list[Transfer]]  # for each, what the channels deliver: all the same volume

    @property
    def first(self) -> Transfer:
        return self.moves[0][0]

    @property
    def volume(self) -> int:
        """That each channel draws."""
        return self.size.needs(self.first.volume, len(self.moves))


class Supply(NamedTuple):
    """What one well or tube must hold at the start, its dead volume included."""

    liquid: int
    source: Place | None
    volume: int
