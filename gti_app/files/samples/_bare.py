"""Sample lists without a header: grids, a scanner's lines, or one column of names."""

import re

from gti_app._limits import MAX_SAMPLES
from gti_app.bench.run.plates import SHAPES, Place
from gti_app.files.samples._entries import Entry, Listed, is_no_name, names_taken_from
from gti_app.files.tables.cells import BLANK, is_value, whole_number
from gti_app.files.tables.headers import Role, mentions_ct, mentions_signal, role_of
from gti_app.files.tables.rows import Row, Sheet, column_of, quoted, some_of
from gti_app.files.tables.table import MAX_TITLE_ROWS
from gti_app.files.wells.block import FoundTable
from gti_app.files.wells.context import Context
from gti_app.files.wells.labels import row_index, well_name
from gti_app.files.wells.naming import name_apart
from gti_app.files.wells.scan import LETTERED_GRIDS, scan
from gti_app.model import Progress

_RACK_TITLE = re.compile(
    r"\W*(?:rack|plate|box|tray)(?:[ _]?(?:id|(?:bar)?code|(?:base )?name))?\s*[:=\t]\s*([^\t]+)",
    re.IGNORECASE,
)
_DATE_OR_TIME = re.compile(r".*[0-9]:[0-9]{2}.*|[0-9]+([-./])[0-9]+\1[0-9]+|20[0-9]{2}[01][0-9][0-3][0-9]")
_WIDEST = 20
_LONGEST_COUNT = 6  # digits; a longer number is a barcode


class _CountedGrids:
    """Finds grids as long as their names stay within the limit."""

    def __init__(self) -> None:
        self._names = 0

    def __call__(self, rows: list[Row], start: int, context: Context) -> FoundTable | None:
        found = next(filter(None, (finder(rows, start, context) for finder in LETTERED_GRIDS)), None)
        for block in found.blocks if found else ():
            self._names += sum(cell not in BLANK for cell in block.cells)
        if self._names > MAX_SAMPLES:
            raise rows[start].error(f"more samples than the limit of {MAX_SAMPLES:,}")
        return found


def from_grids(sheets: list[Sheet], progress: Progress) -> Listed | None:
    short = {cell for sheet in sheets for row in sheet.rows for cell in row.cells if len(cell) < 3}
    if all(row_index(cell) is None for cell in short):  # spares a long list the search
        return None
    findings = scan(sheets, [_CountedGrids()], progress)
    blocks = [block for block in findings.blocks if any(block.cells)]
    titles = [block.name for block in blocks]
    are_titles_plates = len(blocks) > 1 and all(titles) and len(set(titles)) == len(titles)
    for block in blocks:
        block.name, block.plate = "sample", block.plate or (block.name if are_titles_plates else "")
    name_apart(blocks)
    for block in blocks:
        if block.name != "sample":
            raise block.rows[0].error(f"here begins a second grid for plate {quoted(block.plate)}")
    for sheet in sheets:
        if blocks and sheet.damage:
            raise sheet.damage
    entries = [
        Entry(cell, row, block.plate, well)
        for block in blocks
        for well, cell, row in zip(block.keys, block.cells, block.rows, strict=True)
        if cell not in BLANK
    ]
    return Listed(entries, findings.notes) if entries else None


def from_bare_grid(sheet: Sheet) -> Listed | None:
    rows = sheet.filled_rows
    used = {at for row in rows for at, cell in enumerate(row.cells) if cell}
    if not used or (len(rows), max(used) - min(used) + 1) not in SHAPES.values() or sheet.damage:
        return None
    return Listed(
        [
            Entry(cell, row, well=Place(0, down, across).well)
            for down, row in enumerate(rows)
            for across, cell in enumerate(row.cells[min(used) :])
            if cell
        ]
    )


def from_bare_column(sheet: Sheet) -> Listed | None:
    rows = sheet.filled_rows
    if len({at for row in rows for at, cell in enumerate(row.cells) if cell}) != 1:
        return None
    if sheet.damage:
        raise sheet.damage
    note = f"it has no header 'sample', so its first line, {quoted(rows[0].filled[0])}, is a sample too."
    return Listed([Entry(row.filled[0], row) for row in rows], [note])


def from_scan(sheet: Sheet) -> Listed | None:
    """One column holds wells, one differs on every line, and one may name the rack, as may a title."""
    rows = _with_wells_joined(sheet.filled_rows)
    width = max((len(row.cells) for row in rows), default=0)
    wells = _column_of_wells(rows, width) if 1 < width <= _WIDEST and not sheet.damage else None
    if wells is None:
        return None
    body = [row for row in rows if well_name(row.cell(wells))]
    above = rows[max(0, rows.index(body[0]) - 1)]
    if any(map(_heads_results, above.cells)):
        return None
    others = {at: column_of(body, at) for at in range(width) if at != wells}
    others = {at: cells for at, cells in others.items() if not _repeats_the_place(cells, body, wells)}
    named = {at: [cell for cell in cells if not is_no_name(cell)] for at, cells in others.items()}
    candidates = [at for at, names in named.items() if names and not all(map(_DATE_OR_TIME.fullmatch, names))]
    if not (candidates := candidates or [at for at in named if named[at]]):
        return None
    names = max(candidates, key=lambda at: (len(set(named[at])), sum(map(len, named[at]))))
    if len(candidates) > 1 and 2 * len(set(named[names])) <= len(named[names]):
        return None
    rivals = [at for at in candidates if at != names and len(set(named[at])) == len(set(named[names])) > 1]
    racks = next((at for at in candidates if at not in (names, *rivals) and _may_be_racks(others[at])), None)
    listed = _scanned(rows, wells, names, racks)
    if above is not body[0] and len(above.filled) >= len(body[0].filled) and len(candidates) > 1:
        listed.notes.append(names_taken_from(above.cell(names)))
    elif rivals:
        listed.notes.append(
            f"it has no header, so the names were taken to be those such as {quoted(named[names][0])}."
        )
    return listed


def from_spaced_scan(sheet: Sheet) -> Listed | None:
    """`A01 TB4401` may as well be one name, unless every line begins with a well."""
    rows = [row._replace(cells=[row.cells[0], " ".join(row.cells[1:])]) for row in sheet.filled_rows]
    are_pairs = all(
        well_name(row.cells[0]) and (" " not in row.cells[1] or is_no_name(row.cells[1])) for row in rows
    )
    return from_scan(sheet._replace(rows=rows)) if are_pairs and all(row.cells[1] for row in rows) else None


def from_numbered_scan(sheet: Sheet) -> Listed | None:
    """A place's number and a name, perhaps after the rack's."""
    rows = sheet.filled_rows
    if len(rows) < 2 or sheet.damage or {len(row.filled) for row in rows} not in ({2}, {3}):
        return None
    entries = [
        Entry(row.filled[-1], row, row.filled[0] if len(row.filled) > 2 else "1", row.filled[-2])
        for row in rows
    ]
    places = {(entry.plate, whole_number(entry.well or "")) for entry in entries}
    are_places = len(places) == len(rows) and all(count and count <= max(SHAPES) for _, count in places)
    are_names = all(
        (entry.cell.isdecimal() and len(entry.cell) > _LONGEST_COUNT) or not is_value(entry.cell)
        for entry in entries
    )
    return (
        Listed(entries)
        if are_places and are_names and 2 * len({rack for rack, _ in places}) <= len(rows)
        else None
    )


def _with_wells_joined(rows: list[Row]) -> list[Row]:
    """Where every line has a row's letter, and a column's number after it."""
    for at in range(len(rows[-1].cells) if rows and 2 < len(rows[-1].cells) <= _WIDEST else 0):
        wells = [
            well_name(row.cell(at) + row.cell(at + 1)) for row in rows if row_index(row.cell(at)) is not None
        ]
        if len(wells) == len(rows) and all(wells) and not any(map(well_name, rows[-1].cells)):
            return [
                row._replace(cells=[*row.cells[:at], well or "", *row.cells[at + 2 :]])
                for row, well in zip(rows, wells, strict=True)
            ]
    return rows


def _heads_results(title: str) -> bool:
    is_a_title = not any(map(str.isdigit, title))
    return is_a_title and (
        role_of(title) in (Role.POOL, Role.RESULT) or mentions_ct(title) or mentions_signal(title)
    )


def _column_of_wells(rows: list[Row], width: int) -> int | None:
    """S1, S2, S3 are names; and a rack called R1 is the same on every line."""
    fitting = []
    for column in range(width):
        wells = [well for cell in column_of(rows, column) if (well := well_name(cell))]
        is_most = len(wells) > 1 and len(rows) - len(wells) <= min(MAX_TITLE_ROWS, 4 * len(wells))
        if is_most and min(wells)[0] <= "H" and len(set(wells)) > 1:
            fitting.append(column)
    return fitting[0] if len(fitting) == 1 else None


def _repeats_the_place(cells: list[str], body: list[Row], wells: int) -> bool:
    """Its row, its column, or a count of the lines; but only beside something else."""
    if max(len(row.filled) for row in body) < 3:
        return False
    places = [well_name(row.cell(wells)) or "" for row in body]
    return (
        all(
            row_index(cell) is not None and place.startswith(cell.upper())
            for cell, place in zip(cells, places, strict=True)
        )
        or all(
            cell.isdecimal() and place.endswith(cell.lstrip("0"))
            for cell, place in zip(cells, places, strict=True)
        )
        or list(map(whole_number, cells)) == list(range(1, len(cells) + 1))
    )


def _may_be_racks(cells: list[str]) -> bool:
    """Each rack's lines stand together. A status such as `OK` has no digit."""
    runs = [cell for cell, before in zip(cells, ["", *cells], strict=False) if cell != before]
    return (
        all(cells)
        and len(runs) == len(set(runs))
        and all(re.search("[0-9]|rack|box", run, re.I) for run in runs)
    )


def _scanned(rows: list[Row], wells: int, names: int, racks: int | None) -> Listed:
    entries: list[Entry] = []
    strays, rack = [], "1"
    for row in rows:
        if well := well_name(row.cell(wells)):
            if row.cell(names):
                entries.append(Entry(row.cell(names), row, rack if racks is None else row.cell(racks), well))
        elif title := _RACK_TITLE.match("\t".join(row.filled)):
            rack = title[1].strip()
        elif entries and row.cell(names) and row.cell(wells):
            raise row.error(f"{quoted(row.cell(wells))} is not a well; expected A1 to AF48")
        elif (
            row.cell(names)
            and (entries or any(map(str.isdigit, row.cell(names))))
            and len(row.cells) == len(rows[-1].cells)
        ):
            strays.append(f"{row.where} ({quoted(' '.join(row.filled))})")
    return Listed(entries, [f"left out, for want of a well: {some_of(strays)}."] if strays else [])
