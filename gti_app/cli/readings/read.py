"""`gti read`"""

from argparse import Namespace
from collections.abc import Iterator

from gti_app.bench.readings.channels import Channel, Export, Keys
from gti_app.bench.readings.reading_words import show_number
from gti_app.bench.run.cutoff import Mark, Reading
from gti_app.bench.run.plates import ROW_NAMES, parse_well
from gti_app.bench.words import counted
from gti_app.cli.output import answer
from gti_app.cli.readings._cells import show_cells
from gti_app.cli.readings.choosing import choices_of, remembering
from gti_app.files.readings.instruments import read_export

_MOST_DRAWN = 12
_SIGNS = {Mark.NO_SIGNAL: "none", Mark.OVERFLOW: "over"}


def execute(arguments: Namespace) -> None:
    if arguments.cells:
        show_cells(arguments)
        return
    with remembering(arguments.file, arguments, "readings") as memory:
        export = read_export(arguments.file, choices_of(arguments), None, memory)
    read = [_without_empty_cells(channel) for channel in export.channels]
    warnings = list(dict.fromkeys(_warnings(export, read)))
    channels = [
        {"name": channel.name, "plate": channel.plate, "readings": readings}
        for channel, readings in zip(export.channels, read, strict=True)
    ]
    answer(arguments, {"channels": channels, "warnings": warnings}, _lines(export, read, warnings))


def _without_empty_cells(channel: Channel) -> dict[str, Reading]:
    """A rotor's tubes go by their names, if each has its own."""
    names = channel.pools if channel.keyed_by is Keys.TUBES else {}
    if len(set(names.values()) - {""}) < len(names):
        names = {}
    return {names.get(key, key): value for key, value in channel.readings.items() if value is not Mark.EMPTY}


def _warnings(export: Export, read: list[dict[str, Reading]]) -> Iterator[str]:
    yield from (f"{export.source}: {note}" for note in export.notes)
    for channel, readings in zip(export.channels, read, strict=True):
        yield from (f"{export.source}: {note}" for note in channel.notes)
        if empty := len(channel.readings) - len(readings):
            yield f"{_title(channel)}: {counted(empty, 'empty cell')} taken as unread."


def _title(channel: Channel) -> str:
    return f"Channel {channel.name!r}, plate {channel.plate!r}"


def _lines(export: Export, read: list[dict[str, Reading]], warnings: list[str]) -> Iterator[str]:
    yield f"{export.source} holds {counted(len(export.channels), 'channel')}."
    for count, (channel, readings) in enumerate(zip(export.channels, read, strict=True)):
        is_drawn = count < _MOST_DRAWN and readings
        if count <= _MOST_DRAWN:
            yield ""
        yield f"{_title(channel)}: {_summary(channel, readings)}"
        if is_drawn and channel.keyed_by is Keys.WELLS:
            yield from _plate(readings)
        elif is_drawn:
            yield from (f"  {key}\t{_show(reading)}" for key, reading in readings.items())
    yield from (f"\nWarning: {warning}" for warning in warnings)


def _summary(channel: Channel, readings: dict[str, Reading]) -> str:
    values = list(readings.values())
    numbers = [value for value in values if not isinstance(value, Mark)]
    parts = [counted(len(values), "reading")]
    if numbers:
        span = f"{show_number(min(numbers))} to {show_number(max(numbers))}"
        parts.append(f"Ct {span}" if channel.is_ct else span)
    for mark, words in ((Mark.NO_SIGNAL, "without amplification"), (Mark.OVERFLOW, "overflowing")):
        if mark in values:
            parts.append(f"{values.count(mark):,} {words} ({_SIGNS[mark]})")
    return ", ".join(parts)


def _plate(readings: dict[str, Reading]) -> Iterator[str]:
    cells = {place[1:]: _show(reading) for well, reading in readings.items() if (place := parse_well(well))}
    rows, columns = (sorted(set(axis)) for axis in zip(*cells, strict=True))
    width = max(2, *map(len, cells.values())) + 1
    yield "  " + "".join(f"{column + 1:>{width}}" for column in columns)
    for row in rows:
        yield f"{ROW_NAMES[row]:<2}" + "".join(
            f"{cells.get((row, column), '.'):>{width}}" for column in columns
        )


def _show(reading: Reading) -> str:
    return _SIGNS[reading] if isinstance(reading, Mark) else show_number(reading)
