"""Sample lists whose columns are known: by a header, or because the user has pointed at them."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.bench.run.plates import ROW_NAMES, parse_well
from gti_app.files.choices import Choices
from gti_app.files.samples._entries import Entry, Listed, is_no_name, is_unread, is_vacant, names_taken_from
from gti_app.files.tables.cells import is_reading, pool_name, unescaped, whole_number
from gti_app.files.tables.headers import Role, columns_by_role, plain, role_of
from gti_app.files.tables.rows import Row, Sheet, column_of, quoted, some_of
from gti_app.files.tables.table import Table, first_filled
from gti_app.files.wells.labels import row_index, well_name
from gti_app.files.wells.pointed import first_line, header_of
from gti_app.files.wells.statuses import is_status_title

# Above a single column, nothing tells a title from a sample, so few are allowed and each is reported.
_MAX_TITLES_WITHOUT_WELLS = 3
_OTHER_HEADERS = ("name", "names", "id", "ids", "barcode", "barcodes", "tube", "tube id", "accession")
_TUBE_CODE = re.compile(
    r"(tube|vial|cryo ?(tube|vial)|2d|matrix) ?(id|(bar ?)?code|name|label)|(bar )?code|scan result"
)
_PREFIXED = re.compile(r"\w+( \w+)? ?(sample|specimen|tube|vial) ?(id|name|(bar ?)?code)")
_WHOSE = re.compile(
    r"^(source|src|sample|tube|vial|rack|box|plate|stock|location|position)"
    r" ?(?=well|pos|loc|plate|rack|row|col)"
)
_PLACE = re.compile(r"(location|rack|tube|box) ?cell|slot|place|cavity|(sample )?coord(inate)?s?")
_RACK = re.compile(r"(box|tray|carrier|container|rack)( ?(id|name|no|nr|number|label|(bar ?)?code))?")
_WIDEST = 100
_FARTHEST_PLACE = 100_000


class _Columns(NamedTuple):
    names: int
    places: Sequence[int]  # one, or the row's and the column's
    racks: int | None


def from_table(sheet: Sheet) -> Listed | None:
    header = _header(sheet)
    if header is None:
        return None
    table = Table(sheet, header)
    own = [table.required_column(Role.SAMPLE)] if Role.SAMPLE in table.roles else []
    candidates = [*own, *table.roles.get(Role.SAMPLE, []), *_vaguer_columns(header)]
    names = next((at for at in candidates if any(row.cell(at) for row in table.body)), candidates[0])
    _drop_side_table(table, names)
    notes = _settle_places(table)
    columns = _columns(table, names)
    titles = iter(range(_MAX_TITLES_WITHOUT_WELLS))

    def is_data(cells: list[str]) -> bool:
        if columns.places:
            return bool(cells[names] and parse_well(_place(cells, columns.places) or ""))
        return sum(map(bool, cells)) >= len(table.header.filled) and next(titles, None) is None

    notes += _drop_footer(table, columns)
    listed = _listed(table.header, list(table.rows(is_data)), columns)
    if names not in own and (names != candidates[0] or _is_a_guess(header.cell(names), listed)):
        notes.append(names_taken_from(header.cell(names)))
    above = [] if columns.places else [row for row in table.titles if row.cell(names)]
    listed.notes = notes + [
        f"{row.where} was taken for a title: {quoted(' '.join(row.filled))}." for row in above
    ]
    return listed


def from_pointing(sheet: Sheet, choices: Choices) -> Listed:
    if choices.names_at is None:
        raise InputError("point at the names too")
    if choices.racks_at and not choices.places_at:
        raise InputError("racks need places, so point at those too")
    start = first_line(sheet, choices.cells)
    names, places, racks = (
        cell and cell.column - sheet.left for cell in (choices.names_at, choices.places_at, choices.racks_at)
    )
    top = sheet.rows[start].cell
    if names_column(top(names or 0)) or (places is not None and _role(top(places)) is Role.WELL):
        start += 1  # that was the header
    body = [row for row in sheet.rows[start:] if any(row.cells) and not row.is_rule]
    if not body:
        raise InputError(f"there are no samples from cell {choices.names_at} on")
    is_split = places is not None and row_index(body[0].cell(places)) is not None
    columns = _Columns(names or 0, [] if places is None else range(places, places + 1 + is_split), racks)
    width = max(choices.cells, key=lambda cell: cell.column).column + 2
    rows = [row._replace(cells=row.cells + [""] * (width - len(row.cells))) for row in body]
    header = header_of(sheet, start)
    return _listed(header if header.cell(columns.names) else Row(rows[0].line, []), rows, columns)


def _role(title: str) -> Role | None:
    """`Source Well` and `LocationCell` say where a sample sits."""
    words = plain(title)
    if _PLACE.fullmatch(words):
        return Role.WELL
    return Role.PLATE if _RACK.fullmatch(words) else role_of(_WHOSE.sub("", words))


def _settle_places(table: Table) -> list[str]:
    """A `Location` may hold neither wells nor the numbers of places."""
    roles = [_role(name) for name in table.header.cells]
    is_placed = Role.PLATE in table.roles
    for column, role in enumerate(roles if Role.WELL in roles or Role.ROW in roles else ()):
        if role in (Role.WELL, Role.PLATE, Role.ROW, Role.COLUMN):
            table.roles.setdefault(role, [column])
    columns = table.roles.get(Role.WELL, [])
    titles = [table.header.cells[column] for column in columns]
    if not table.roles.keys() & {Role.WELL, Role.COLUMN} and not is_placed:
        table.roles.pop(Role.PLATE, None)
    if not columns or is_placed or any("well" in plain(title) for title in titles):
        return []
    if any(well_name(row.cell(column)) for row in table.body for column in columns):
        return []
    racks = column_of(table.body, table.roles.get(Role.PLATE, [-1])[0])
    counts = [whole_number(cell) for cell in column_of(table.body, columns[0])]
    are_counts = all(count is not None and count <= _FARTHEST_PLACE for count in counts)
    if are_counts and (len(set(zip(racks, counts, strict=True))) == len(counts) or any(racks)):
        return []
    del table.roles[Role.WELL]
    if table.roles.keys() >= {Role.ROW, Role.COLUMN}:
        return []
    table.roles.pop(Role.PLATE, None)
    return [f"the column {quoted(titles[0])} holds no wells, so the samples fill the plate in order."]


def names_column(title: str) -> bool:
    words = plain(title)
    return role_of(title) is Role.SAMPLE or words in _OTHER_HEADERS or bool(_TUBE_CODE.fullmatch(words))


def _header(sheet: Sheet) -> Row | None:
    """A vaguer word than `sample` names the samples only on the first full line, or beside places."""
    rows = first_filled(sheet)
    if any(map(_has_places, rows)):  # then `Sample` beside a well is only what that well holds
        rows = [row for row in rows if _has_places(row) or not any(map(well_name, row.cells[:_WIDEST]))]
    named = [row for row in rows if Role.SAMPLE in columns_by_role(row)]
    if placed := next(filter(_has_places, named), None):
        return placed
    # On a form, `Samples, 24` stands above the header.
    rest = [
        row for row in rows if not (len(row.filled) == 2 and is_reading(row.filled[1]) and row in named[:-1])
    ]
    if table := Table.find(sheet._replace(rows=rest), Role.SAMPLE):
        return table.header
    tops = (*rows[:1], *[row for row in rows if len(row.filled) >= len(rows[-1].filled) > 2][:1])
    return next((row for row in rows if (row in tops or _has_places(row)) and _vaguer_columns(row)), None)


def _has_places(header: Row) -> bool:
    return not {Role.WELL, Role.ROW}.isdisjoint(map(_role, header.cells[:_WIDEST]))


def _vaguer_columns(header: Row) -> list[int]:
    """The likeliest first."""
    words = [plain(cell) for cell in header.cells[:_WIDEST]]
    prefixed = [word for word in words if _PREFIXED.fullmatch(word)]
    of_samples = [word for word in prefixed if "sample" in word]
    known = (*_OTHER_HEADERS, *filter(_TUBE_CODE.fullmatch, words), *of_samples, *prefixed)
    return [words.index(word) for word in known if word in words]


def _is_a_guess(title: str, listed: Listed) -> bool:
    """The code on a tube is none, unless another column differs on every line too."""
    if not _TUBE_CODE.fullmatch(plain(title)):
        return bool(listed.columns)
    rows = [entry.row for entry in listed.entries if not is_no_name(entry.cell)]
    return any(len(set(column_of(rows, at)) - {""}) == len(rows) for at in listed.columns)


def _drop_side_table(table: Table, names: int) -> None:
    """What stands past an empty column, and goes on below the list, is no part of it."""
    header = table.header
    gaps = (at for at in range(names, len(header.cells) + 1) if not header.cell(at))
    gap = next((at for at in gaps if not any(row.cell(at) for row in table.body)), len(header.cells))
    if not all(any(row.cells[:gap]) for row in table.body) and not _has_places(Row(0, header.cells[gap:])):
        table.header = header._replace(cells=header.cells[:gap])
        table.body = [row._replace(cells=row.cells[:gap]) for row in table.body if any(row.cells[:gap])]
        table.roles = columns_by_role(table.header)


def _drop_footer(table: Table, columns: _Columns) -> list[str]:
    """Lines at the end that have no place, and either no name or an empty line above them."""
    body = table.body
    placeless = takewhile(lambda at: not _is_placed(body[at], columns), range(len(body) - 1, 0, -1))
    ends = [
        at for at in placeless if body[at].line > body[at - 1].line + 1 or not body[at].cell(columns.names)
    ]
    if not (columns.places and ends):
        return []
    table.body = body[: ends[-1]]
    lines = [f"{row.where} ({quoted(' '.join(row.filled))})" for row in body[ends[-1] :]]
    return [f"left out, for want of a well: {some_of(lines)}."]


def _is_placed(row: Row, columns: _Columns) -> bool:
    """A mistyped well counts, so that it is refused."""
    return any(re.fullmatch(r"\w{0,3}\W?[0-9.]+|#.*", row.cell(at)) for at in columns.places)


def _columns(table: Table, names: int) -> _Columns:
    racks = table.column(Role.PLATE)
    is_split = Role.WELL not in table.roles and table.roles.keys() >= {Role.ROW, Role.COLUMN}
    places = [table.required_column(role) for role in (Role.ROW, Role.COLUMN)] if is_split else []
    if Role.WELL in table.roles:  # a cycler's `Well` is a number, with `Well Position` beside it
        table.column(Role.WELL)
        columns = table.roles[Role.WELL]
        places = [max(columns, key=lambda at: any(well_name(row.cell(at)) for row in table.body[:1]))]
    if racks is not None and not places:
        raise table.header.error("a 'plate' column needs a 'well' column beside it")
    return _Columns(names, places, racks)


def _place(cells: list[str], columns: Sequence[int]) -> str | None:
    parts = [pool_name(cells[at]) for at in columns]
    if len(parts) == 2 and 1 <= (down := whole_number(parts[0]) or 0) <= len(ROW_NAMES):
        parts[0] = ROW_NAMES[down - 1]
    return (well_name("".join(parts)) or "".join(parts)) if parts else None


def _listed(header: Row, rows: list[Row], columns: _Columns) -> Listed:
    used = {columns.names, columns.racks, *columns.places}
    is_of_place = (Role.WELL, Role.ROW, Role.COLUMN) if columns.places else ()
    others = {
        at: title
        for at, title in enumerate(header.cells)
        if title and at not in used and _role(title) not in is_of_place
    }
    entries = list(_entries(rows, columns, others))
    if not entries:
        raise header.error("there are no samples under the header")
    return Listed(entries, columns=others)


def _entries(rows: list[Row], columns: _Columns, others: dict[int, str]) -> Iterator[Entry]:
    names, places, racks = columns
    # A plate may be named only where it begins; a gap among repeated names is an omission.
    named = [] if racks is None else list(filter(None, column_of(rows, racks)))
    is_named_once, plate = len(set(named)) == len(named), "1" if racks is None else ""
    # A scanner writes its date on every line, also for a place without a tube.
    telling = [at for at in others if len(rows) < 2 or len(set(column_of(rows, at))) > 1]
    for row in rows:
        if racks is not None:
            plate = " ".join(unescaped(row.cells[racks]).split()) or (plate if is_named_once else "")
        name = row.cells[names]
        if not name and places:
            said = {at: cell for at in telling if (cell := row.cell(at))}
            if not said or any(map(is_vacant, said.values())):
                continue
            if any(map(is_unread, said.values())) or all(is_status_title(others[at]) for at in said):
                name = "no code"
        yield Entry(name, row, plate, _place(row.cells, places))
