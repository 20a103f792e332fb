"""The table that the user has pointed at, where the finders see none or the wrong one."""

from itertools import takewhile

from gti_app._errors import InputError
from gti_app.bench.readings.channels import Keys
from gti_app.bench.run.plates import SHAPES, numbers
from gti_app.files.choices import Cell, Choices
from gti_app.files.tables.cells import is_value, pool_name, whole_number
from gti_app.files.tables.headers import Role, mentions_ct, role_of
from gti_app.files.tables.rows import Row, Sheet, column_of
from gti_app.files.wells.block import Block
from gti_app.files.wells.context import Context, name_from
from gti_app.files.wells.labels import LARGEST, WELLS, row_index, well_name
from gti_app.files.wells.lists import Key, number_key, read_list, split_key, well_key
from gti_app.files.wells.scan import Findings

_MOST_EDGE_LINES = 2  # of sums and means
_ROWS_JUDGED = 50
_MOST_READS = 12  # lines to a row of the plate
_SETTLED_BY_POINTING = (Role.WELL, Role.ROW, Role.COLUMN, Role.POOL, Role.CYCLE)


def pointed_values(sheet: Sheet, choices: Choices) -> Findings:
    context, findings = Context(sheet), Findings()
    if choices.grid_at:
        if choices.wells_at or choices.values_at:
            raise InputError("point either at a grid, or at the wells and their values")
        block, findings.notes = pointed_grid(sheet, choices.grid_at, are_values=True)
        findings.blocks = [block]
    elif not choices.values_at:
        raise InputError("point at the values too")
    else:
        start = first_line(sheet, choices.cells)
        values = [cell.column - sheet.left for cell in choices.values_at]
        if not any(is_value(sheet.rows[start].cell(at)) for at in values) and start + 1 < len(sheet.rows):
            wells = choices.wells_at and sheet.rows[start].cell(choices.wells_at.column - sheet.left)
            if not (wells and wells[-1].isdigit()):
                start += 1  # that was the header
        _read_columns(sheet, start, values, choices, context, findings)
    own_lines = {row.line for block in findings.blocks for row in block.rows}
    for row in sheet.filled_rows:
        if row.line not in own_lines:
            context.read_legend(row)
    findings.legend = context.legend
    return findings


def first_line(sheet: Sheet, cells: list[Cell]) -> int:
    """As an index of the sheet's rows."""
    if len({cell.line for cell in cells}) > 1:
        raise InputError(f"point at cells of one line, not at {' and '.join(map(str, cells))}")
    if len(set(cells)) < len(cells):
        raise InputError("each thing that is pointed at needs a column of its own")
    start = next((at for at, row in enumerate(sheet.rows) if row.line == cells[0].line), None)
    width = max(len(row.cells) for row in sheet.rows)
    for cell in cells:
        if start is None or not 0 <= cell.column - sheet.left < width:
            raise InputError(f"there is nothing in cell {cell}, or below it")
    return start or 0


def header_of(sheet: Sheet, start: int) -> Row:
    above = next((row for row in reversed(sheet.rows[:start]) if any(row.cells) and not row.is_rule), None)
    return above or Row(sheet.rows[start].line, [], sheet.name)


def pointed_grid(sheet: Sheet, corners: tuple[Cell, ...], are_values: bool) -> tuple[Block, list[str]]:
    """From the cell of well A1 to the other corner; without one, as far as the cells go."""
    top, left = first_line(sheet, [corners[0]]), corners[0].column - sheet.left
    notes = []
    lettered = _lettered_rows(sheet.rows, top, left)
    if len(corners) > 1:
        rows = list(takewhile(lambda row: row.line <= corners[1].line, lettered or sheet.rows[top:]))
        width = corners[1].column - corners[0].column + 1
    else:
        rows = lettered or list(
            takewhile(
                lambda row: _belong(row.cells[left:], are_values), sheet.rows[top : top + 2 * LARGEST.rows]
            )
        )
        columns_on = (column_of(rows, at) for at in range(left, left + 2 * LARGEST.columns))
        width = len(list(takewhile(lambda cells: _belong(cells, are_values), columns_on)))
        for height, columns in SHAPES.values():
            beyond = (len(rows) - height, width - columns)
            if min(beyond) >= 0 and 0 < max(beyond) <= _MOST_EDGE_LINES:
                rows, width = rows[:height], columns
                last = Cell(rows[-1].line, corners[0].column + width - 1)
                notes = [f"the grid was taken to end at cell {last}, with the {height * columns}-well plate."]
    if not (0 < len(rows) <= LARGEST.rows and 0 < width <= LARGEST.columns):
        raise sheet.rows[top].error(
            f"no plate has the {len(rows)} × {max(0, width)} wells that begin at {corners[0]}"
        )
    titles = (row.filled[0] for row in reversed(sheet.rows[max(0, top - 3) : top]) if len(row.filled) == 1)
    title = name_from(next(titles, "").strip("_=-:"))
    block = Block(title, "", is_ct=mentions_ct(title))
    for wells, row in zip(WELLS, rows, strict=False):
        block.add(wells[:width], [*map(row.cell, range(left, left + width))], row)
    return block, notes


def _lettered_rows(rows: list[Row], top: int, left: int) -> list[Row]:
    """Where the row letters do not simply go down the lines, the same line under each of them."""
    near = list(takewhile(lambda at: any(rows[at].cells), range(top, max(-1, top - _MOST_READS), -1)))
    corners = [(at, column) for column in range(left) for at in near if rows[at].cell(column) == "A"]
    if not corners:
        return []
    start, column = corners[-1]
    firsts = _first_lines(rows, start, column)
    if top >= min(list(firsts.values())[1:], default=0) or max(firsts.values()) - start == max(firsts):
        return []
    lines = [rows[top]._replace(cells=[])] * (max(firsts) + 1)
    for (letter, first), end in zip(firsts.items(), [*firsts.values(), len(rows)][1:], strict=True):
        if first + top - start < end:
            lines[letter] = rows[first + top - start]
    return lines


def _first_lines(rows: list[Row], start: int, column: int) -> dict[int, int]:
    """For each row of the plate. Past H, a letter out of turn is for a sum or a mean."""
    firsts, last = {0: start}, 0
    for at in range(start, len(rows)):
        label = rows[at].cell(column)
        letter = row_index(label) if label else last
        if letter is None or at > firsts[last] + _MOST_READS:
            break
        if not last <= letter < max(last + 2, SHAPES[96].rows):
            break
        firsts.setdefault(last := letter, at)
    return firsts


def _belong(cells: list[str], are_values: bool) -> bool:
    filled = list(filter(None, cells))
    return bool(filled) and (not are_values or 2 * sum(map(is_value, filled)) >= len(filled))


def _read_columns(
    sheet: Sheet, start: int, values: list[int], choices: Choices, context: Context, findings: Findings
) -> None:
    header = header_of(sheet, start)
    if choices.wells_at is None:
        rows = list(takewhile(lambda row: any(row.cells), sheet.rows[start:]))
        for column in values:
            title, cells = name_from(header.cell(column)), column_of(rows, column)
            keys = list(numbers(len(rows)))
            findings.blocks.append(
                Block(title, "", Keys.ORDER, mentions_ct(title), keys=keys, cells=cells, rows=rows)
            )
        return
    key = _key(sheet.rows[start : start + _ROWS_JUDGED], choices.wells_at.column - sheet.left, header)
    roles = {Role.TARGET: choices.targets_at, Role.PLATE: choices.plates_at}
    settled = (*_SETTLED_BY_POINTING, *(role for role, cell in roles.items() if cell))
    width = max(len(header.cells), *(cell.column - sheet.left + 1 for cell in choices.cells))
    titles = [
        "Name" if role_of(title) is Role.POOL else "Index" if role_of(title) in settled else title
        for title in map(header.cell, range(width))
    ]
    titles[key.column] = "Well"
    for role, cell in roles.items():
        if cell:
            titles[cell.column - sheet.left] = role.name.title()
    found = read_list(sheet.rows, start, header._replace(cells=titles), key, context, values)
    if found.fault:
        raise found.fault
    if not found.blocks:
        raise sheet.rows[start].error(f"no wells begin at cell {choices.wells_at}")
    findings.blocks, findings.notes = list(found.blocks), list(found.notes)


def _key(rows: list[Row], column: int, header: Row) -> Key:
    """Wells, a row's letter with the column's number beside it, numbers, or the names of pools."""
    cells = list(takewhile(bool, column_of(rows, column)))
    for fits, key in (
        (well_name, well_key(column)),
        (lambda cell: row_index(cell) is not None, split_key(column, column + 1)),
        (whole_number, number_key(column, None)),
    ):
        is_by_pool = key.kind is Keys.WELL_NUMBERS and (
            role_of(header.cell(column)) is Role.POOL or "0" in cells
        )
        if 2 * sum(bool(fits(cell)) for cell in cells) > len(cells) and not is_by_pool:
            return key
    return Key(column, Keys.POOLS, lambda row: pool_name(row.cell(column)))
