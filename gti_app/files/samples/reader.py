"""A sample list: one column, a table with plate and well, a rack scan, or a grid shaped like the plate."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path

from gti_app._errors import InputError
from gti_app._limits import MAX_NAME_LENGTH, MAX_SAMPLES
from gti_app.bench.run.plates import Column, Layout, Place, Shape, parse_well
from gti_app.bench.words import joined
from gti_app.files.choices import NO_CHOICES, Choices
from gti_app.files.designs.pooling import SPIKE
from gti_app.files.disk import naming
from gti_app.files.samples._bare import (
    from_bare_column,
    from_bare_grid,
    from_grids,
    from_numbered_scan,
    from_scan,
    from_spaced_scan,
)
from gti_app.files.samples._entries import (
    Entry,
    Listed,
    mangled_names,
    with_numbered_places,
    without_scanner_words,
)
from gti_app.files.samples._headed import from_pointing, from_table, names_column
from gti_app.files.samples.room import fitting_a_run
from gti_app.files.tables.capacity import SAMPLE_LISTS
from gti_app.files.tables.cells import BLANK, unescaped
from gti_app.files.tables.headers import Role, columns_by_role
from gti_app.files.tables.memory import Memory
from gti_app.files.tables.rows import Sheet, quoted
from gti_app.files.tables.source import SPACES, UNSPLIT, Source, collector_paused
from gti_app.files.tables.table import Table, checked_name
from gti_app.files.wells.labels import well_name
from gti_app.files.wells.pointed import pointed_grid
from gti_app.model import Progress

_MOST_REPEATS_NAMED = 10


@collector_paused()
def read_samples(
    path: Path,
    plate: Shape,
    progress: Progress | None = None,
    choices: Choices = NO_CHOICES,
    memory: Memory | None = None,
) -> tuple[Layout, list[str]]:
    """The samples, and notes on how the file was read."""
    with naming(path):
        source = Source.of_file(path, progress, SAMPLE_LISTS, choices)
        return samples_in(memory.applied_to(source) if memory else source, path.name, plate)


def samples_in(source: Source, name: str, plate: Shape) -> tuple[Layout, list[str]]:
    with source.minding_hidden_sheets(lambda hidden: _labelled(hidden.sheets, source.progress)):
        listed = _find(source)
    if len(listed.entries) > MAX_SAMPLES:
        raise listed.entries[MAX_SAMPLES].row.error(f"more samples than the limit of {MAX_SAMPLES:,}")
    read = {entry.row.sheet for entry in listed.entries}
    listed = with_numbered_places(listed, plate, source.choices.places_along)
    listed = without_scanner_words(listed)
    if not listed.entries:
        raise InputError("no place in it holds a sample")
    samples = fitting_a_run(replace(_layout(listed.entries, plate), columns=_carried(listed)))
    notes = [*source.notes(read, samples.names), *listed.notes, *mangled_names(listed.entries)]
    notes = [f"{name}: {note}" for note in notes]
    return replace(samples, notes=tuple(notes)), notes


def _find(source: Source) -> Listed:
    choices = source.choices
    if choices.grid_at:
        if choices.cells != list(choices.grid_at):
            raise InputError("point either at a grid, or at the names, racks and places")
        block, notes = pointed_grid(source.pointed_sheet(), choices.grid_at, are_values=False)
        cells = zip(block.cells, block.rows, block.keys, strict=True)
        return Listed([Entry(cell, row, well=well) for cell, row, well in cells if cell not in BLANK], notes)
    if choices.cells:
        return from_pointing(source.pointed_sheet(), choices)
    splits = list(_splits(source))
    for sheets in splits:
        if listed := _labelled(sheets, source.progress):
            return listed
    attempts = [(reader, sheets) for reader in (from_bare_grid, from_bare_column) for sheets in splits[:1]]
    if source.is_text and not choices.separator and splits[0][0].delimiter == UNSPLIT:
        attempts.insert(0, (from_spaced_scan, [source.split(SPACES)]))
    for reader, sheets in (*attempts, *product((from_scan, from_numbered_scan), splits)):
        if found := [listed for listed in map(reader, sheets) if listed]:
            return _first_of(found)
    raise source.lacks("a 'sample' column, one column of names, a rack scan, or a grid shaped like the plate")


def _splits(source: Source) -> Iterator[list[Sheet]]:
    splits = list(source.splits())
    if source.is_text and not source.choices.separator and all(_is_one_column(sheet) for (sheet,) in splits):
        yield [source.split(UNSPLIT)]
    else:
        yield from splits


def _is_one_column(sheet: Sheet) -> bool:
    """Then the few semicolons or commas are parts of names, such as `swab;left`."""
    rows = sheet.filled_rows
    parted = [row for row in rows if len(row.cells) > 1]
    are_names = not any(
        columns_by_role(row) or any(map(well_name, row.cells)) or not all(row.cells) for row in parted
    )
    has_wide_header = bool(parted) and any(map(names_column, parted[0].cells))
    return sheet.delimiter != "\t" and are_names and 2 * len(parted) <= len(rows) and not has_wide_header


def _labelled(sheets: list[Sheet], progress: Progress) -> Listed | None:
    grids = from_grids(sheets, progress)
    read = {entry.row.sheet for entry in grids.entries} if grids else set()
    unread = [sheet for sheet in sheets if sheet.name not in read]
    if grids:
        others = [sheet.name for sheet in unread if Table.find(sheet, Role.SAMPLE)]
        grids.notes += [_only(sorted(read), others)] if others else []
        return grids
    found = [listed for listed in map(from_table, unread) if listed]
    return _first_of(found) if found else None


def _first_of(found: list[Listed]) -> Listed:
    first, *others = found
    if others:
        first.notes.append(
            _only([first.entries[0].row.sheet], [other.entries[0].row.sheet for other in others])
        )
    return first


def _only(read: list[str], others: list[str]) -> str:
    return f"only sheet {joined([*map(quoted, read)])} was read, not {joined([*map(quoted, others)])}."


def _carried(listed: Listed) -> tuple[Column, ...]:
    """The other columns that hold anything, each under a title of its own."""
    columns: dict[str, tuple[str, ...]] = {}
    for at, title in listed.columns.items():
        cells = tuple(
            str(unescaped(entry.row.cell(at))).removesuffix(" 00:00:00") for entry in listed.entries
        )
        title = unescaped(title)[:MAX_NAME_LENGTH]
        if any(cells):
            columns[f"{title} ({at + 1})" if title in columns else title] = cells
    return tuple(Column(*column) for column in columns.items())


def _layout(entries: list[Entry], shape: Shape) -> Layout:
    names = [checked_name(entry.cell, "sample", entry.row) for entry in entries]
    if SPIKE in names:
        raise entries[names.index(SPIKE)].row.error(f"the name {SPIKE} is kept for the spike")
    if len(set(names)) < len(names):
        raise _repeats(names, entries)
    if entries[0].well is None:
        return Layout.in_order(names, shape)
    plates: dict[str, int] = {}
    lines: dict[Place, int] = {}
    for _, row, plate, well in entries:
        if not 0 < len(plate) <= MAX_NAME_LENGTH:
            raise row.error(f"the plate needs a name of 1 to {MAX_NAME_LENGTH} characters")
        place = parse_well(well or "", plates.setdefault(plate, len(plates)))
        if place is None:
            raise row.error(f"{quoted(well or '')} is not a well; expected A1 to AF48")
        if place in lines:
            raise row.error(f"well {place.well} already holds the sample on line {lines[place]}")
        lines[place] = row.line
    return Layout.at(names, list(lines), list(plates), shape)


def _repeats(names: list[str], entries: list[Entry]) -> InputError:
    """All at once, so that they can be mended in one go."""
    first: dict[str, int] = {}
    again = [at for at, name in enumerate(names) if first.setdefault(name, at) != at]

    def describe(at: int) -> str:
        one, other = entries[first[names[at]]], entries[at]
        wells = f", in {one.well} and {other.well}" if one.well else ""
        return (
            f"{other.row.where}: sample {quoted(names[at])} is repeated (first on line {one.row.line}{wells})"
        )

    more = [f"and {len(again) - _MOST_REPEATS_NAMED:,} more"] if len(again) > _MOST_REPEATS_NAMED else []
    return InputError("; ".join([*map(describe, again[:_MOST_REPEATS_NAMED]), *more]))
