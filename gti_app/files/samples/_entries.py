"""A sample list's lines, and what a scanner or a spreadsheet may have made of their names."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from gti_app.bench.run.plates import SHAPES, Place, Shape
from gti_app.files.tables.cells import BLANK, is_error, tidy, whole_number
from gti_app.files.tables.rows import Row, quoted, some_of

_VACANT = re.compile(
    r"no (tube|vial|sample|trak ?mates?)( (found|detected|present))?|empty( (well|position|slot))?|vacant"
    r"|blank|not present|leer|kein röhrchen|vide|vacío|vuoto|leeg"
)
_UNREAD = re.compile(
    r"no (read|scan|code|bar ?code|decode|id|data|result)|not (read|scanned|decoded|found|readable)"
    r"|unread(able)?|(bad|mis) ?read|(read|scan|decode|decoding) (error|fail(ed|ure)?)|error|fail(ed)?"
    r"|nicht lesbar|\?+|0{6,}"
)
_JOINED = re.compile(r"^no(?=tube|vial|sample|trak|read|scan|code|barcode|decode)")
_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+[eE]|E)\+[0-9]{2}")
_MONTH = "(?:Feb|Mar|Apr|Sep|Oct|Nov|Dec)"
_MADE_A_DATE = re.compile(rf"[0-9]{{1,2}}-{_MONTH}|{_MONTH}-[0-9]{{2}}")


class Entry(NamedTuple):
    cell: str
    row: Row
    plate: str = "1"
    well: str | None = None


@dataclass
class Listed:
    entries: list[Entry]
    notes: list[str] = field(default_factory=list)
    columns: dict[int, str] = field(default_factory=dict)  # the titles of those that are carried along


def names_taken_from(title: str) -> str:
    return f"no column 'sample' holds names, so they were taken from {quoted(title)}."


def is_vacant(cell: str) -> bool:
    return bool(_VACANT.fullmatch(_word(cell)))


def is_unread(cell: str) -> bool:
    return bool(_UNREAD.fullmatch(_word(cell)))


def is_no_name(cell: str) -> bool:
    return cell in BLANK or is_vacant(cell) or is_unread(cell) or is_error(cell)


def _word(cell: str) -> str:
    if len(cell) > 24 or (cell[-1:].isdigit() and cell.strip("0")):
        return ""
    return _JOINED.sub("no ", tidy(cell).strip("<>[]()* ").replace("_", " ").replace("-", " "))


def with_numbered_places(listed: Listed, shape: Shape, along: str | None) -> Listed:
    """Places 1, 2, 5 keep their gaps. Without racks, they run on to the next plate."""
    counts = [whole_number(entry.well or "") for entry in listed.entries]
    gaps = [
        entry
        for entry in listed.entries
        if not entry.well and (is_vacant(entry.cell) or is_unread(entry.cell))
    ]
    if gaps:  # a scanner has written a line for each place
        counts, along = list(range(1, len(counts) + 1)), along or "rows"
        listed.notes.append(
            f"{gaps[0].row.where}: {quoted(gaps[0].cell)} was taken for a gap, counting along the {along}."
        )
    if not counts or None in counts:
        return listed
    first = 0 if 0 in counts else 1
    indices = [(count or 0) - first for count in counts]
    has_racks = any(entry.plate != "1" for entry in listed.entries)
    if has_racks:
        shape = next((each for each in SHAPES.values() if each >= shape and max(indices) < each.size), shape)

    def placed(entry: Entry, index: int) -> Entry:
        plate, well = divmod(index, shape.size)
        if plate and has_racks:
            return entry
        down, across = divmod(well, shape.rows)[::-1] if along == "columns" else divmod(well, shape.columns)
        return entry._replace(
            plate=entry.plate if has_racks else str(plate + 1), well=Place(0, down, across).well
        )

    listed.entries = list(map(placed, listed.entries, indices))
    if along is None:
        listed.notes.append(
            f"the numbered places were counted along the rows of a {shape.size}-well plate: "
            f"{first + 1} is A2, and {first + shape.columns} is B1."
        )
    return listed


def without_scanner_words(listed: Listed) -> Listed:
    """A place without a tube is a gap. A tube without a name cannot be reported on, so it is left out."""
    entries = listed.entries
    unread = [entry for entry in entries if is_unread(entry.cell)]
    if unread:
        places = some_of([_place(entry, entries) for entry in unread])
        listed.notes.append(
            f"{unread[0].row.where}: {quoted(unread[0].cell)} is no name, so a tube there is not tested: "
            f"{places}. Scan again, or type its name into the list."
        )
    if blanks := [entry for entry in entries if _word(entry.cell) == "blank"]:  # it may be a tube of water
        places = some_of([_place(entry, entries) for entry in blanks])
        listed.notes.append(
            f"{blanks[0].row.where}: {quoted(blanks[0].cell)} is no sample, and is not tested: {places}."
        )
    listed.entries = [
        entry
        for entry in entries
        if not (
            is_vacant(entry.cell)
            or is_unread(entry.cell)
            or (entry.well and entry.cell and entry.cell in BLANK)
        )
    ]
    return listed


def mangled_names(entries: list[Entry]) -> list[str]:
    notes = []
    for pattern, what in (
        (_ROUNDED, "rounded a long number to"),
        (_MADE_A_DATE, "turned a name into the date"),
    ):
        if mangled := [entry for entry in entries if pattern.fullmatch(entry.cell)]:
            lines = some_of([str(entry.row.line) for entry in mangled[1:]])
            notes.append(
                f"{mangled[0].row.where}: a spreadsheet seems to have {what} {quoted(mangled[0].cell)}"
                f"{lines and f' (see also line {lines})'}; "
                "format the column as text, and enter the names again."
            )
    if nothings := [
        entry for entry in entries if entry.well and entry.cell.lower() in ("null", "n/a", "none")
    ]:
        places = some_of([_place(entry, entries) for entry in nothings])
        notes.append(
            f"{nothings[0].row.where}: {quoted(nothings[0].cell)} was taken for a sample's name: {places}."
        )
    return notes


def _place(entry: Entry, entries: list[Entry]) -> str:
    is_one_rack = entry.plate == entries[0].plate == entries[-1].plate
    return (entry.well or entry.row.where) if is_one_rack else f"{entry.well} of {entry.plate}"
