"""Lists with a line for each well or pool: where they begin and end, and what names the wells."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, pairwise, takewhile
from typing import NamedTuple

from gti_app.bench.readings.channels import Keys
from gti_app.bench.run.plates import SHAPES
from gti_app.files.tables.cells import is_error, is_value, pool_name, whole_number
from gti_app.files.tables.headers import Role, columns_by_role, mentions_ct, plain, role_of
from gti_app.files.tables.rows import Row, quoted, some_of
from gti_app.files.wells._list_columns import blocks_of, column_of_names
from gti_app.files.wells._value_columns import Listing
from gti_app.files.wells.block import FoundTable
from gti_app.files.wells.context import Context
from gti_app.files.wells.labels import AFTER_Z, LARGEST, WELLS, numbered_columns, row_index, well_name
from gti_app.files.wells.summaries import is_summary_label

_MOST_STRAYS = 3  # lines without a well that a list survives, such as units under the header
_WIDEST_LIST = 200
_TUBE = re.compile(r"no|nr|#|tube( (no|nr|number))?")


class Key(NamedTuple):
    column: int
    kind: Keys
    of: Callable[[Row], str | None]


def lists_side_by_side(rows: list[Row], start: int, context: Context) -> FoundTable | None:
    """One plate's list, cut into pieces that stand next to each other to fit a page."""
    top = rows[start]
    if not 3 < len(top.cells) <= _WIDEST_LIST:
        return None
    headed = [at for at, cell in enumerate(top.cells) if cell[:1] > "9" and role_of(cell) is Role.WELL]
    lefts = headed or [at for at, cell in enumerate(top.cells) if cell[:1] > "9" and well_name(cell)]
    steps = {right - left for left, right in pairwise(lefts)}
    if len(steps) != 1 or (width := steps.pop()) < 2:
        return None

    def pieces(row: Row) -> list[Row]:
        return [row._replace(cells=[*map(row.cell, range(left, left + width))]) for left in lefts]

    if headed and len({tuple(piece.cells) for piece in pieces(top)}) > 1:
        return None
    first = start + bool(headed)
    lines = list(takewhile(lambda row: well_name(row.cell(lefts[0])), rows[first : first + LARGEST.size]))
    listed = [piece for row in lines for piece in pieces(row) if any(piece.cells)]
    wells = [well_name(piece.cells[0]) for piece in listed]
    has_values = all(any(map(is_value, piece.cells[1:])) for piece in islice(listed, len(lefts)))
    if not (lines and has_values and all(wells) and len(set(wells)) == len(wells)):
        return None
    header = pieces(top)[0] if headed else top._replace(cells=[])
    return read_list(listed, 0, header, well_key(0), context)._replace(end=first + len(lines))


def list_with_header(rows: list[Row], start: int, context: Context) -> FoundTable | None:
    header = rows[start]
    roles = columns_by_role(header)
    if not roles.keys() & {Role.WELL, Role.POOL, Role.ROW} or len(header.filled) < 2:
        return None
    below = _next_filled(rows, start + 1, _MOST_STRAYS)
    key = next((key for key in _keys(roles, context) if any(map(key.of, below))), None)
    if key is None:
        return None
    if [plain(name) for name in header.cells].count(plain(header.cells[key.column])) > 1:
        raise header.error(f"the column {quoted(header.cells[key.column])} is repeated")
    return read_list(rows, start + 1, header, key, context)


def list_of_tubes(rows: list[Row], start: int, context: Context) -> FoundTable | None:
    """A rotor has no wells. Its tubes are numbered, and replicates share a name."""
    header = rows[start]
    first = next(filter(None, header.cells))
    if first == "ID" and header.cell(1).startswith("Page "):  # a Rotor-Gene's curves
        return FoundTable(start + len(list(takewhile(lambda row: any(row.cells), islice(rows, start, None)))))
    if (
        len(first) > 12
        or not _TUBE.fullmatch(plain(first) or first)
        or not any(map(mentions_ct, header.filled))
    ):
        return None
    key = number_key(header.cells.index(first), None)._replace(kind=Keys.TUBES)
    is_a_list = any(map(key.of, _next_filled(rows, start + 1, 1)))
    return read_list(rows, start + 1, header, key, context) if is_a_list else None


def list_of_names(rows: list[Row], start: int, context: Context) -> FoundTable | None:
    """To a cycler, a pool is a sample. Without wells, its name is all there is to go by."""
    header = rows[start]
    if len(header.cells) > _WIDEST_LIST:
        return None
    roles = columns_by_role(header)
    column = column_of_names(header)
    if column is None or not (Role.RESULT in roles or any(map(mentions_ct, header.filled))):
        return None
    key = Key(column, Keys.POOLS, lambda row: pool_name(row.cell(column)))
    return read_list(rows, start + 1, header, key, context)


def list_of_unnamed_wells(rows: list[Row], start: int, context: Context) -> FoundTable | None:
    """With no header, or one in words that we do not know. Names such as S1, S2 are no wells."""
    columns = [at for at, cell in enumerate(rows[start].cells) if cell[:1] > "9" and well_name(cell)]
    if not columns or not any(map(is_value, rows[start].filled)):
        return None
    ahead = _next_filled(rows, start, 2 * SHAPES[384].columns + 1)
    keys = []
    for key in map(well_key, columns):
        letters = {well.rstrip("0123456789") for well in map(key.of, ahead) if well}
        if len(ahead) > 1 and key.of(ahead[1]) and (len(letters) > 1 or letters == {"A"}):
            keys.append(key)
    if len(keys) != 1:
        return None
    return read_list(rows, start, _header_above(rows, start, keys[0].column), keys[0], context)


def _header_above(rows: list[Row], start: int, wells: int) -> Row:
    """Titles may be numbers, such as wavelengths, and the wells' own column may have none."""
    first = rows[start]
    values = [at for at, cell in enumerate(first.cells) if cell and at != wells]
    for above in reversed(rows[max(0, start - 4) : start]):
        if any(above.cells) and not above.is_rule:
            are_words = len(above.filled) > 1 and not any(map(is_value, above.filled))
            covers_values = len(values) > 1 and all(map(above.cell, values[1:]))
            is_offset = not above.cell(wells) and all(map(above.cell, values))
            if are_words or ((covers_values or is_offset) and not above.cell(wells)[-1:].isdigit()):
                return above
            break
    return Row(first.line, [], first.sheet)


def _keys(roles: dict[Role, list[int]], context: Context) -> Iterator[Key]:
    """The ways in which the list may name its wells, the surest first."""
    yield from map(well_key, roles.get(Role.WELL, []))
    if Role.ROW in roles and Role.COLUMN in roles:
        yield split_key(roles[Role.ROW][0], roles[Role.COLUMN][0])
    for column in roles.get(Role.POOL, [])[:1]:
        yield Key(column, Keys.POOLS, lambda row: pool_name(row.cell(roles[Role.POOL][0])))
    for column in roles.get(Role.WELL, []):
        yield number_key(column, context.plate_size)


def well_key(column: int) -> Key:
    return Key(column, Keys.WELLS, lambda row: well_name(row.cell(column)))


def split_key(down: int, across: int) -> Key:
    def name(row: Row) -> str | None:
        is_letter = row_index(row.cell(down)) is not None
        return well_name(f"{row.cell(down)}{whole_number(row.cell(across))}") if is_letter else None

    return Key(down, Keys.WELLS, name)


def number_key(column: int, plate_size: int | None) -> Key:
    """Cyclers count their wells along the rows."""

    def name(row: Row) -> str | None:
        count = whole_number(row.cell(column))
        if not count or plate_size is None:
            return str(count) if count else None
        down, across = divmod(count - 1, SHAPES[plate_size].columns)
        return WELLS[down][across] if count <= plate_size else None

    return Key(column, Keys.WELLS if plate_size else Keys.WELL_NUMBERS, name)


def read_list(
    rows: list[Row], start: int, header: Row, key: Key, context: Context, values: Sequence[int] = ()
) -> FoundTable:
    """`values` are the columns to read, if the user has pointed at them."""
    listing, end = Listing(header, key.column, key.kind, [], [], values), start
    strays: list[Row] = []
    pending: list[Row] = []  # strays only if more wells follow
    title = header.cell(key.column)
    is_title_a_name = bool(key.of(header)) or not title  # then a repeated header would pass for a line
    roles = columns_by_role(header)
    targets = roles.get(Role.TARGET, []) + roles.get(Role.DYE, [])
    for index in range(start, len(rows)):
        row = rows[index]
        name = key.of(row)
        if not name and index == end > start and not row.cell(key.column) and any(map(row.cell, targets)):
            name = listing.keys[-1]  # the same well's next target
        is_a_grid = key.kind is Keys.WELL_NUMBERS and index > end and numbered_columns(row)
        if name and (is_a_grid or (key.kind is Keys.POOLS and is_summary_label(name))):
            name = None
        if name and not (is_title_a_name and row.cell(key.column) == title):
            listing.keys.append(name)
            listing.rows.append(row)
            if pending:
                strays += pending
                pending = []
            end = index + 1
        elif any(row.cells) and not row.is_rule:
            pending.append(row)
            is_past_a_gap = key.kind is Keys.TUBES and not any(rows[index - 1].cells)
            if len(pending) > _MOST_STRAYS or name or is_past_a_gap or _begins_another_table(row):
                break
    if len(listing.rows) > 1 and _is_a_title(rows, end - 1):
        del listing.keys[-1], listing.rows[-1]
        end -= 1
    if context.is_summary or not listing.rows:
        return FoundTable(max(end, start + 1))
    if key.kind is Keys.WELLS:
        _restore_last_rows(listing)
    first = listing.rows[0].line
    above = [row for row in rows[max(0, start - 2) : start] if row.line == header.line - 1]
    strays = [row for row in strays if not is_summary_label(row.cell(key.column))]
    listing = listing._replace(subtitles=(*(row for row in strays if row.line < first), *above))
    strays = [row for row in (header, *strays) if not context.read_legend(row) and row is not header]
    found = blocks_of(listing, context)._replace(end=end)
    last = takewhile(
        lambda row: any(row.cells) and not _begins_another_table(row), rows[end : end + _MOST_STRAYS]
    )
    strays += [
        row for row in last if len(row.filled) >= len(listing.rows[-1].filled) and _may_be_a_well(row, key)
    ]
    return found._replace(notes=_left_out(strays, key, first) if found.blocks else [])


def _may_be_a_well(row: Row, key: Key) -> bool:
    """At the end of a list, a mistyped well differs from a line of settings by its digits."""
    cell = row.cell(key.column)
    return not key.of(row) and (is_error(cell) or not cell or (len(cell) < 8 and any(map(str.isdigit, cell))))


def _left_out(strays: list[Row], key: Key, first_line: int) -> list[str]:
    lost = [
        row
        for row in strays
        if any(map(is_value, row.filled))
        and not any(map(is_summary_label, row.filled[:2]))
        and (row.line > first_line or row.cell(key.column))  # or else it belongs to the header
    ]
    if not lost:
        return []
    rest = [row.where for row in lost[1:]]
    others = f" So {'was' if len(rest) == 1 else 'were'} {some_of(rest)}." if rest else ""
    return [f"{lost[0].where} was left out: {quoted(lost[0].cell(key.column))} is not a well.{others}"]


def _restore_last_rows(listing: Listing) -> None:
    """Among capitals that run past a 384-well plate, a to f are the rows after Z."""
    if max(listing.keys) < "Q":
        return
    initials = [row.cell(listing.key_column)[:1] for row in listing.rows]
    letters = set(initials)
    if letters & set(AFTER_Z) and letters & set("QRSTUVWXYZ"):
        for at, initial in enumerate(initials):
            if initial and initial in AFTER_Z and listing.keys[at][1].isdigit():
                listing.keys[at] = f"A{listing.keys[at]}"


def _is_a_title(rows: list[Row], index: int) -> bool:
    """N2, alone between a blank line and the next table, is a target and no well."""
    is_apart = len(rows[index].filled) == 1 and not any(rows[index - 1].cells)
    return is_apart and any(map(_begins_another_table, _next_filled(rows, index + 1, 1)))


def _begins_another_table(row: Row) -> bool:
    is_header = columns_by_role(row).keys() & {Role.WELL, Role.POOL, Role.ROW}
    return row.filled[0].startswith("[") or bool(is_header or numbered_columns(row))


def _next_filled(rows: list[Row], start: int, count: int) -> list[Row]:
    following = (rows[index] for index in range(start, len(rows)))
    return list(islice((row for row in following if any(row.cells)), count))
