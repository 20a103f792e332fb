"""Plate sizes, well names, and where named things sit on plates."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from string import ascii_uppercase
from typing import NamedTuple, Self

ROW_NAMES = (*ascii_uppercase, *(f"A{letter}" for letter in "ABCDEF"))
_WELL = re.compile(r"([A-Z]{1,2})\s*0{0,2}([1-9][0-9]?)")
_PLATE_NUMBER = re.compile(r"[1-9][0-9]{0,3}")


class Shape(NamedTuple):
    rows: int
    columns: int

    @property
    def size(self) -> int:
        return self.rows * self.columns

    def holds(self, place: "Place") -> bool:
        return place.row < self.rows and place.column < self.columns


SHAPES = {96: Shape(8, 12), 384: Shape(16, 24), 1536: Shape(32, 48)}
DEFAULT_PLATE = 96


class Place(NamedTuple):
    """All three count from 0."""

    plate: int
    row: int
    column: int

    @property
    def well(self) -> str:
        return f"{ROW_NAMES[self.row]}{self.column + 1}"

    def shifted(self, plates: int) -> "Place":
        return Place(self.plate + plates, self.row, self.column)


@lru_cache(maxsize=8192)
def parse_well(text: str, plate: int = 0) -> Place | None:
    """Reads `A1`, `a01` or `A 1`, up to the last well of the largest plate."""
    match = _WELL.fullmatch(text.strip().upper())
    if not match or match[1] not in ROW_NAMES or int(match[2]) > SHAPES[1536].columns:
        return None
    return Place(plate, ROW_NAMES.index(match[1]), int(match[2]) - 1)


def parse_place(text: str) -> Place | None:
    """Reads a well of the first plate, or `2:A1`."""
    plate, colon, well = text.rpartition(":")
    if not colon:
        return parse_well(well)
    return parse_well(well, int(plate) - 1) if _PLATE_NUMBER.fullmatch(plate.strip()) else None


def wells_in(text: str) -> list[str]:
    """`A1:H2` is the block between two corners. Any other text stays as it is."""
    corners = [parse_well(corner) for corner in text.split(":")]
    if len(corners) != 2 or not (corners[0] and corners[1]):
        return [text]
    return [place.well for place in block_between(corners[0], corners[1])]


def block_between(corner: Place, opposite: Place) -> list[Place]:
    _, rows, columns = (range(min(ends), max(ends) + 1) for ends in zip(corner, opposite, strict=True))
    return [Place(corner.plate, row, column) for row in rows for column in columns]


def smallest_shape(places: Iterable[Place], least: Shape) -> Shape:
    """`least` or a larger plate, which has all these wells."""
    farthest = Place(*map(max, zip(Place(0, 0, 0), *places, strict=True)))
    return next(shape for shape in SHAPES.values() if shape >= least and shape.holds(farthest))


def numbers(count: int) -> tuple[str, ...]:
    """The names of things that have none."""
    return tuple(map(str, range(1, count + 1)))


class Column(NamedTuple):
    """One more column of a sample list, carried along as text."""

    title: str
    cells: tuple[str, ...]  # one for each name


@dataclass(frozen=True)
class Layout:
    """Named samples or pools, each in its own well. `fixed` places came from the user's file."""

    names: tuple[str, ...]
    places: tuple[Place, ...]
    plates: tuple[str, ...]
    shape: Shape
    fixed: bool = False
    columns: tuple[Column, ...] = ()
    other_names: tuple[str, ...] = field(default=(), compare=False)  # that `find` also knows them by
    notes: tuple[str, ...] = field(default=(), compare=False)  # what was odd about the user's file

    @classmethod
    def in_order(cls, names: Sequence[str], shape: Shape) -> Self:
        """Fills plate after plate, row by row."""
        places = _first_places(len(names), shape)
        return cls(tuple(names), places, numbers(places[-1].plate + 1), shape)

    @classmethod
    def named_by_well(cls, count: int, shape: Shape) -> Self:
        return cls.of_wells(_first_places(count, shape), shape)

    @classmethod
    def of_wells(cls, places: Sequence[Place], shape: Shape) -> Self:
        """Each is named after its well."""
        unnamed = cls((), tuple(places), numbers(max(places).plate + 1), shape)
        return replace(unnamed, names=tuple(map(unnamed.address_of, places)))

    @classmethod
    def at(cls, names: Sequence[str], places: Sequence[Place], plates: Sequence[str], least: Shape) -> Self:
        return cls(tuple(names), tuple(places), tuple(plates), smallest_shape(places, least), fixed=True)

    def __len__(self) -> int:
        return len(self.names)

    def moved_to(self, shape: Shape) -> Self:
        if self.fixed or shape == self.shape:
            return self
        return replace(self.in_order(self.names, shape), columns=self.columns, notes=self.notes)

    @cached_property
    def index_at(self) -> dict[Place, int]:
        return {place: index for index, place in enumerate(self.places)}

    @cached_property
    def is_numbered(self) -> bool:
        return not (self.fixed or self.columns) and self.names == numbers(len(self))

    def address(self, index: int) -> str:
        return self.address_of(self.places[index])

    def address_of(self, place: Place) -> str:
        """`A1`, or `2:A1` where there are several plates."""
        return place.well if len(self.plates) == 1 else f"{self.plates[place.plate]}:{place.well}"

    def has_well(self, place: Place) -> bool:
        return place.plate < len(self.plates) and self.shape.holds(place)

    def is_named_by_well(self, index: int) -> bool:
        return parse_place(self.names[index]) == self.places[index]

    def find(self, name: str) -> int | None:
        """By exact name, or by another spelling of a name that is a well."""
        if name in self._index_of:
            return self._index_of[name]
        place = parse_place(name)
        if place is None or (len(self.plates) > 1 and ":" not in name):
            return None
        index = self.index_at.get(place)
        return index if index is not None and self.is_named_by_well(index) else None

    def search(self, text: str) -> list[int]:
        """The names that contain `text` in any letter case, whole matches first."""
        wanted = text.casefold()
        hits = [index for index, name in enumerate(self.names) if wanted in name.casefold()]
        return sorted(hits, key=lambda index: self.names[index].casefold() != wanted)

    @cached_property
    def _index_of(self) -> dict[str, int]:
        return {name: index for names in (self.other_names, self.names) for index, name in enumerate(names)}


def _first_places(count: int, shape: Shape) -> tuple[Place, ...]:
    size = shape.size
    return tuple(Place(index // size, *divmod(index % size, shape.columns)) for index in range(count))
