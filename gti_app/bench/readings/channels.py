"""The channels found in an export, and how they come to lie on a run's plates."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property

from gti_app._errors import InputError
from gti_app.bench.run.cutoff import Mark, Reading
from gti_app.bench.run.plates import Layout, Place, numbers, parse_place, parse_well
from gti_app.bench.run.readout import Series
from gti_app.bench.words import counted, first_of, joined

CONTROL_NAMES = re.compile(
    r"\b(ic|ipc|iac|iec|control|ms2|rnase ?p|rp|xeno|phhv|viability|counter)\b", re.IGNORECASE
)

_MOST_NAMED = 12
_POOL_NUMBER = re.compile(r"(?:pool[ _#-]*)?0*([0-9]+)(?:[.,]0+)?")


class Keys(Enum):
    """What a file puts beside each value."""

    WELLS = auto()
    POOLS = auto()
    ORDER = auto()  # nothing: the keys count the values from 1
    WELL_NUMBERS = auto()  # on a plate whose size is not stated
    TUBES = auto()  # the numbers of a rotor's places


@dataclass(frozen=True, kw_only=True)
class Channel:
    """One target or read of one plate. Unread wells are left out of `readings`, but count in `length`."""

    name: str
    plate: str
    readings: Mapping[str, Reading]
    length: int
    keyed_by: Keys = Keys.WELLS
    is_ct: bool = False
    aliases: tuple[str, ...] = ()
    pools: Mapping[str, str] = field(default_factory=dict)  # by well, where the file gives both
    lines: Mapping[str, str] = field(default_factory=dict)  # where the file names each pool
    notes: tuple[str, ...] = ()
    overruled: Mapping[str, Reading | None] = field(default_factory=dict)  # by the instrument's own call
    calls: Mapping[str, bool] = field(default_factory=dict)  # whether the file calls a number positive
    unconfirmed: frozenset[str] = frozenset()  # the file says that their internal control failed
    replicates: tuple["Channel", ...] = ()  # the second reading of each pool, the third, and so on

    @property
    def trusted(self) -> Mapping[str, Reading]:
        """The readings as a run takes them."""
        if not self.overruled:
            return self.readings
        return {key: value for key, value in {**self.readings, **self.overruled}.items() if value is not None}


@dataclass(frozen=True)
class Export:
    source: str
    channels: tuple[Channel, ...]
    notes: tuple[str, ...] = ()

    @cached_property
    def names(self) -> list[str]:
        return list(self._plates)

    @cached_property
    def aliases(self) -> dict[str, tuple[str, ...]]:
        return {channel.name: channel.aliases for channel in self.channels}

    def plates_of(self, name: str) -> list[str]:
        return self._plates[name]

    def channel(self, name: str, plate: str | None) -> Channel | None:
        return self._by_name_and_plate.get((name, plate))

    @cached_property
    def _plates(self) -> dict[str, list[str]]:
        plates: dict[str, list[str]] = {}
        for channel in self.channels:
            plates.setdefault(channel.name, []).append(channel.plate)
        return plates

    @cached_property
    def _by_name_and_plate(self) -> dict[tuple[str, str | None], Channel]:
        return {(channel.name, channel.plate): channel for channel in self.channels}


def is_control_name(name: str) -> bool:
    return bool(CONTROL_NAMES.search(name.replace("_", " ")))


def find_name(wanted: str, names: Mapping[str, Sequence[str]], kind: str) -> str:
    """By its name, by another that it goes by, or by whole words of its name; never by a part of a word."""
    folded = wanted.casefold().strip()
    words = re.compile(rf"(?<!\w){re.escape(folded)}(?!\w)")
    for hits in (
        [name for name in names if name == wanted],
        [name for name in names if name.casefold() == folded],
        [name for name, aliases in names.items() if folded in map(str.casefold, aliases)],
        [name for name in names if words.search(name.casefold())],
    ):
        if len(hits) == 1:
            return hits[0]
        if hits:
            raise InputError(f"{wanted!r} fits more than one {kind}: {list_names(hits)}")
    raise InputError(f"there is no {kind} {wanted!r}, only {list_names(list(names))}")


def list_names(names: Sequence[str]) -> str:
    return first_of([*map(repr, names[:_MOST_NAMED])], _MOST_NAMED, len(names))


def plates_in_order(plates: Sequence[str]) -> list[str]:
    """Plates called 2 and 1 are the run's second and first, in whichever order the file has them."""
    by_number = {re.sub(r"(?i)^plate\W*0*", "", plate): plate for plate in plates}
    expected = numbers(len(plates))
    return [by_number[number] for number in expected] if by_number.keys() == set(expected) else list(plates)


def own_series(channel: Channel, plate: int) -> Series:
    """In the wells that the file names, whatever the run."""
    wells = ((parse_well(key, plate), reading) for key, reading in channel.trusted.items())
    return Series(channel.name, channel.is_ct, {place: reading for place, reading in wells if place})


def series_on(pools: Layout, parts: Sequence[Channel | None]) -> tuple[Series, list[str]]:
    """`parts` are one channel's, for each pool plate in turn. Also returns notes on what was assumed."""
    present = {plate: channel for plate, channel in enumerate(parts) if channel}
    readings: dict[Place, Reading] = {}
    notes = []
    for plate, channel in present.items():
        places, note = places_of(channel, pools, plate)
        readings |= {places[key]: reading for key, reading in channel.trusted.items() if key in places}
        notes += [*channel.notes, *note]
    name = next(iter(present.values())).name
    return Series(name, any(part.is_ct for part in present.values()), readings), list(dict.fromkeys(notes))


def pool_finder(pools: Layout) -> Callable[[str], int | None]:
    """Also in another letter case, and `Pool 07` for `7`, unless that fits two pools."""

    def loosely(name: str) -> str:
        match = _POOL_NUMBER.fullmatch(name.casefold())
        return match[1] if match else name.casefold()

    alike: dict[str, int | None] = {}
    for pool, name in enumerate(map(loosely, pools.names)):
        alike[name] = None if name in alike else pool

    def find(name: str) -> int | None:
        pool = pools.find(name)
        return alike.get(loosely(name)) if pool is None else pool

    return find


def places_of(channel: Channel, pools: Layout, plate: int) -> tuple[dict[str, Place], list[str]]:
    """The well of the run that each key of the channel stands for."""
    if channel.keyed_by is Keys.ORDER:
        return _in_pool_order(channel, pools), []
    if channel.keyed_by is Keys.TUBES and (named := _by_label(channel, pools)):
        return named, []
    if channel.pools and not pools.is_named_by_well(0) and (named := _by_label(channel, pools)):
        are_moved = any(parse_well(key, plate) != place for key, place in named.items())
        return named, ["the pools were found by the names beside the wells."] if are_moved else []
    if channel.keyed_by in (Keys.WELL_NUMBERS, Keys.TUBES):
        return _by_well_number(channel, pools)
    # Names such as P1 or B1 may be a series, which the design has placed elsewhere.
    lists_names = not pools.is_named_by_well(0) and all(
        pools.find(key) is not None for key in channel.readings
    )
    if channel.keyed_by is Keys.WELLS and not lists_names:
        return _by_well(channel, pools, plate)
    return _by_name(channel, pools)


def _by_label(channel: Channel, pools: Layout) -> dict[str, Place]:
    """If the names beside the wells are all pools, or hold every pool beside some controls."""
    find = pool_finder(pools)
    found = {key: find(name) for key, name in channel.pools.items() if name}
    places = {key: pools.places[pool] for key, pool in found.items() if pool is not None}
    distinct = len(set(places.values()))
    if len(places) < len(found) and distinct < len(pools):
        return {}
    if distinct < len(places):
        first: dict[Place, str] = {}
        again = next(key for key, place in places.items() if first.setdefault(place, key) != key)
        raise InputError(
            f"wells {first[places[again]]} and {again} are both called {channel.pools[again][:40]!r}, "
            "but a pool takes one reading. If they are replicates, say how many each pool has"
        )
    return places


def _by_well_number(channel: Channel, pools: Layout) -> tuple[dict[str, Place], list[str]]:
    """Cyclers count along the rows, and the run knows how long those are."""
    if all(pools.find(key) is not None for key in channel.readings):
        return _by_name(channel, pools)[0], ["well numbers were taken for pool names."]
    size, columns = pools.shape.size, pools.shape.columns
    if len(pools.plates) > 1 or max(map(int, channel.readings), default=0) > size:
        raise InputError("the wells are numbered, but the plate's size is not stated; export well positions")
    wells = {key: Place(0, *divmod(int(key) - 1, columns)).well for key in channel.readings}
    readings = {wells[key]: reading for key, reading in channel.readings.items()}
    places, notes = _by_well(replace(channel, readings=readings), pools, 0)
    note = f"the numbered wells were counted along the rows of a {size}-well plate: {columns + 1} is B1."
    return {key: places[well] for key, well in wells.items()}, [note, *notes]


def _in_pool_order(channel: Channel, pools: Layout) -> dict[str, Place]:
    every_line = numbers(channel.length)
    filled = [key for key in every_line if channel.readings.get(key) is not Mark.EMPTY]
    for keys in (filled, every_line):
        if len(keys) == len(pools):
            return dict(zip(keys, pools.places, strict=True))
    raise InputError(
        f"there are {counted(len(filled), 'value')} for {counted(len(pools), 'pool')}; "
        "values without names need one for each pool, in order"
    )


def _by_name(channel: Channel, pools: Layout) -> tuple[dict[str, Place], list[str]]:
    found = dict(zip(channel.readings, map(pool_finder(pools), channel.readings), strict=True))
    places = {key: pools.places[pool] for key, pool in found.items() if pool is not None}
    if pools.is_named_by_well(0):  # then another well's name is a control's, or of no concern
        wells = {key: parse_place(key) for key in found if len(pools.plates) == 1 or ":" in key}
        places |= {key: place for key, place in wells.items() if place and pools.has_well(place)}
    if len(set(places.values())) < len(places):
        raise InputError("a pool is listed twice, in two spellings")
    if len(places) == len(found):
        return places, []
    in_order = dict(zip(numbers(len(pools)), pools.places, strict=True))
    if not places and channel.length == len(pools) and found.keys() <= in_order.keys():
        return in_order, [f"pools 1 to {len(pools)} were taken for {_span(pools)}, in that order."]
    unknown = next(key for key in found if key not in places)
    where = f"{channel.lines[unknown]}: " if unknown in channel.lines else ""
    raise InputError(f"{where}unknown pool {unknown[:40]!r}; the design's pools run from {_span(pools)}")


def _by_well(channel: Channel, pools: Layout, plate: int) -> tuple[dict[str, Place], list[str]]:
    places = {key: place for key in channel.readings if (place := parse_well(key, plate))}
    used = [place for key, place in places.items() if channel.readings[key] is not Mark.EMPTY]
    notes = []
    if beyond := [place for place in used if not pools.shape.holds(place)]:
        notes.append(
            f"there are readings beyond the run's {pools.shape.size}-well plate, as in {beyond[0].well}. "
            "Check that this is the right plate."
        )
    if not pools.is_named_by_well(0):
        own = {place for place in pools.places if place.plate == plate}
        if own - set(places.values()) and set(used) - own:
            raise InputError(
                "the design's pools have no wells of their own, and the readings do not fill the plate "
                "row by row from A1; name the pools after their wells, or list the readings by pool"
            )
        examples = [pool for pool in (0, 1, pools.shape.columns) if pool < len(pools)]
        where = joined([f"{pools.names[pool]!r} in {pools.address(pool)}" for pool in examples])
        notes.append(f"the pools were taken to fill the plate row by row: {where}.")
    elif moved := _named_elsewhere(channel, pools):
        notes.append(
            f"well {moved} is labelled {channel.pools[moved]!r}, which is another well's pool. "
            "The readings were taken by well; check the layout."
        )
    return {key: place for key, place in places.items() if pools.shape.holds(place)}, notes


def _named_elsewhere(channel: Channel, pools: Layout) -> str | None:
    """Where the labels are the run's pools, the first well whose label is not its own."""
    found = {key: pool for key, name in channel.pools.items() if (pool := pools.find(name)) is not None}
    moved = (key for key, pool in found.items() if pools.places[pool].well != key)
    return next(moved, None) if 2 * len(found) > len(channel.pools) else None


def _span(pools: Layout) -> str:
    return f"{pools.names[0]!r} to {pools.names[-1]!r}"


def one_after_another(exports: list[Export]) -> Export:
    """Several files as one export, each with plates of its own."""
    if len(exports) == 1:
        return exports[0]
    channels = tuple(
        replace(channel, plate=f"{export.source} (file {count}), {channel.plate}")
        for count, export in enumerate(exports, 1)
        for channel in export.channels
    )
    notes = tuple(f"in {export.source}, {note}" for export in exports for note in export.notes)
    return Export(", ".join(export.source for export in exports), channels, notes)
