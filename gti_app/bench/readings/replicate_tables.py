"""Tables with several readings for each pool, and how those come to lie in a stage's replicate wells."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from statistics import median

from gti_app._errors import InputError
from gti_app._limits import MAX_WELLS, refuse_past
from gti_app.bench.readings.channels import Channel, Export, pool_finder, series_on
from gti_app.bench.run.cutoff import Mark, Reading
from gti_app.bench.run.plates import Layout, Place, numbers
from gti_app.bench.run.readout import Series
from gti_app.bench.run.replicates import MAX_REPLICATES, repeated, replicate_names
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import counted

_LABELLED = re.compile(
    r"\(?(?<![a-z])(?:replicate|repl|rep)[ _.#-]*([0-9]{1,2}|[a-l])(?![a-z0-9])\)?", re.IGNORECASE
)
# A bare number may count donors or genes, unless it follows a word for the reading itself.
_NUMBERED = re.compile(
    r"(r|well|value|reading|signal|spots?|counts?|sfu|od|rlu)[ _.#-]*([0-9]{1,2})", re.IGNORECASE
)


def with_replicates_joined(export: Export) -> Export:
    """Channels such as `Spots rep 1` to `Spots rep 3` become one, which holds the others."""
    sets: dict[tuple[str, str], dict[int, Channel]] = {}
    for channel in export.channels:
        stem, nth = _stem_and_number(channel.name)
        if stem not in export.names:
            sets.setdefault((stem, channel.plate), {})[nth] = channel
    joined: dict[int, Channel | None] = {}
    for (stem, _), parts in sets.items():
        if 1 < len(parts) <= MAX_REPLICATES and set(parts) == set(range(1, len(parts) + 1)):
            first, *others = (parts[nth] for nth in sorted(parts))
            joined |= dict.fromkeys(map(id, others))
            name = stem or "Readings"
            joined[id(first)] = replace(first, name=name, replicates=tuple(others))
    channels = (joined.get(id(channel), channel) for channel in export.channels)
    return replace(export, channels=tuple(filter(None, channels))) if joined else export


def _stem_and_number(name: str) -> tuple[str, int]:
    if match := _LABELLED.search(name):
        stem = " ".join(f"{name[: match.start()]} {name[match.end() :]}".split()).strip(" _-,")
        return stem, int(match[1]) if match[1].isdigit() else ord(match[1].lower()) - ord("a") + 1
    if match := _NUMBERED.fullmatch(name):
        return "" if match[1].lower() in ("r", "well") else match[1], int(match[2])
    return name, 0


def with_wells_for(stage: Stage, channel: Channel) -> Stage:
    """A design from elsewhere does not say that it was tested in replicate. Its readings do."""
    times, pools = len(channel.replicates) + 1, stage.pools
    if times in (1, stage.replicates):
        return stage
    if stage.number or stage.replicates > 1 or stage.pipetted or stage.slips or stage.edits or stage.targets:
        raise InputError(
            f"it has {times} readings for each pool, "
            f"but the run has {counted(stage.replicates, 'well')} for each"
        )
    refuse_past(MAX_WELLS, len(pools) * times, "wells")
    names, plates, controls = replicate_names(pools.names, times), len(pools.plates), stage.controls
    if pools.fixed or controls or pools.is_named_by_well(0):  # then each replicate is a plate of its own
        places = tuple(place.shifted(nth * plates) for place in pools.places for nth in range(times))
        wells = replace(pools, names=names, places=places, plates=numbers(plates * times))
        controls = tuple(
            c._replace(place=c.place.shifted(nth * plates)) for nth in range(times) for c in controls
        )
    else:
        wells = Layout.in_order(names, pools.shape)
    blank = Stage.unread(repeated(stage.design, times), wells, stage.internal_control)
    return replace(
        stage.without_results(),
        design=blank.design,
        pools=wells,
        results=blank.results,
        controls=controls,
        replicates=times,
    )


def first_wells(stage: Stage) -> Layout:
    """A table names each pool by the first of its wells."""
    firsts, pools = [wells[0] for wells in stage.replicate_groups], stage.pools
    places = tuple(pools.places[well] for well in firsts)
    names, plates = tuple(pools.names[well] for well in firsts), pools.plates[: max(places).plate + 1]
    others = tuple(pools.other_names[well] for well in firsts) if pools.other_names else ()
    return replace(pools, names=names, places=places, plates=plates, other_names=others)


def series_in_replicates(stage: Stage, parts: Sequence[Channel | None]) -> tuple[Series, list[str]]:
    """Like `series_on`, for channels that may hold replicates."""
    counts = {len(part.replicates) + 1 for part in parts if part}
    if counts == {1}:
        return series_on(stage.pools, [part and _labelled_apart(part, stage) for part in parts])
    if counts != {stage.replicates}:
        raise InputError(f"each of its channels and plates must have {stage.replicates} readings for a pool")
    pools, places = first_wells(stage), stage.pools.places
    wells_of = {places[wells[0]]: [places[well] for well in wells] for wells in stage.replicate_groups}
    laid = [
        series_on(pools, [part and (part, *part.replicates)[nth] for part in parts])
        for nth in range(stage.replicates)
    ]
    readings: dict[Place, Reading] = {}
    for place in dict.fromkeys(chain.from_iterable(series.readings for series, _ in laid)):
        read = [series.readings.get(place) for series, _ in laid]
        if place in stage.pools.index_at and place not in wells_of:
            raise InputError(
                f"well {place.well} has several readings, but is itself one of a pool's replicates"
            )
        wells = wells_of.get(place) or _copies_of(place, stage, len(pools.plates))
        if len(wells) == 1 and (
            values := [each for each in read if each is not None and not isinstance(each, Mark)]
        ):
            read = [median(values)]
        readings |= {well: reading for well, reading in zip(wells, read, strict=False) if reading is not None}
    notes = dict.fromkeys(note for _, said in laid for note in said)
    return Series(laid[0][0].name, any(series.is_ct for series, _ in laid), readings), list(notes)


def _labelled_apart(channel: Channel, stage: Stage) -> Channel:
    """A list by well gives all replicates their pool's name, where the stage has `7` and `7 (2)`."""
    if stage.replicates == 1 or stage.pools.is_named_by_well(0):
        return channel
    find, labels = pool_finder(stage.pools), dict(channel.pools)
    waiting = {wells[0]: iter(wells) for wells in stage.replicate_groups}
    for key, label in channel.pools.items():
        if (pool := find(label)) is not None and pool in waiting:
            labels[key] = stage.pools.names[next(waiting[pool], pool)]
    return replace(channel, pools=labels)


def _copies_of(control: Place, stage: Stage, plates: int) -> list[Place]:
    """Where each replicate is a plate of its own, so are the control's."""
    has_own_plates = len(stage.pools.plates) == plates * stage.replicates
    return [control.shifted(nth * plates) for nth in range(stage.replicates if has_own_plates else 1)]
