"""Values in a single line or column."""

from gti_app.bench.readings.channels import Keys
from gti_app.bench.run.plates import numbers
from gti_app.files.tables.cells import is_value, whole_number
from gti_app.files.tables.headers import Role, mentions_ct, role_of
from gti_app.files.tables.rows import Row, Sheet
from gti_app.files.wells.block import Block, FoundTable
from gti_app.files.wells.context import Context, name_from
from gti_app.files.wells.labels import well_name

_FEWEST_WELLS = 3
_MOST_TITLES = 10


def wells_across(rows: list[Row], start: int, context: Context) -> FoundTable | None:
    """A column for each well, and a line for each read."""
    header = rows[start]
    wells = {at: well for at, cell in enumerate(header.cells) if cell[:1] > "9" and (well := well_name(cell))}
    keys = list(wells.values())
    if len(set(keys)) < max(_FEWEST_WELLS, len(keys), len(header.filled) - 3) or not _span_a_plate(keys):
        return None
    blocks, end = [], start + 1
    for index in range(start + 1, len(rows)):
        row = rows[index]
        cells = [*map(row.cell, wells)]
        judged = [cell for cell in cells if cell][:8]
        if any(row.cells) and 2 * sum(map(is_value, judged)) <= len(judged) and not row.cell(0)[:1].isdigit():
            break
        if judged:
            label = row.cell(0) if min(wells) > 0 else ""
            name = name_from(f"{header.cell(0)} {label}" if label[:1].isdigit() else label) or context.title
            blocks.append(Block(name, context.plate, is_ct=mentions_ct(name)))
            blocks[-1].add(keys, cells, row)
            end = index + 1
    if role_of(header.cell(0)) is Role.SAMPLE and len(blocks) > 1:
        digits = {cell for block in blocks for cell in block.cells}
        if digits <= {"0", "1", ""}:  # a design
            return FoundTable(end)
    return FoundTable(end, blocks) if blocks else None


def bare_values(sheet: Sheet) -> Block | None:
    """A sheet with nothing else in it: a value for each pool in order, perhaps after the pool's number."""
    filled = sheet.filled_rows
    first = next((at for at, row in enumerate(filled[:_MOST_TITLES]) if all(map(is_value, row.filled))), None)
    if first is None:
        return None
    body, title = filled[first:], name_from(filled[first - 1].filled[-1]) if first else ""
    if role_of(title) in (Role.POOL, Role.WELL, Role.SAMPLE):  # then these are names
        return None
    if len(body) > 2 and not body[0].cell(0) and all(len(row.filled) == 2 for row in body[1:]):
        body = body[1:]  # R and pandas call an unnamed column x and 0
    if first and _is_cut_wrongly(filled[first - 1], body):
        return None
    column = body[0].cells.index(body[0].filled[0])
    block = Block(title, "", Keys.ORDER, mentions_ct(title))
    if all(row.filled == [row.cell(column)] for row in body):
        lines = [row for row in sheet.rows if body[0].line <= row.line <= body[-1].line]
        block.cells, block.rows = [row.cell(column) for row in lines], lines
    elif len(body) == 1 and len(body[0].filled) >= _FEWEST_WELLS:
        last = max(at for at, cell in enumerate(body[0].cells) if cell)
        block.cells = body[0].cells[column : last + 1]
        block.rows = body * len(block.cells)
    elif keys := _numbered_pools(body, column):
        block.cells, block.rows, block.keyed_by = [row.cell(column + 1) for row in body], body, Keys.POOLS
        block.keys = keys
    block.keys = block.keys or list(numbers(len(block.cells)))
    return block if len(block.cells) > 1 else None


def _is_cut_wrongly(title: Row, body: list[Row]) -> bool:
    """Under `Tube,Ct`, the line `7,31` is two cells and no number."""
    lines = [title, *body]
    return ", " not in title.cells[0] and all(len(row.cells) == 1 and "," in row.cells[0] for row in lines)


def _numbered_pools(body: list[Row], column: int) -> list[str]:
    """If the first of two columns counts them from 1 or from 0, in any order."""
    if any(any(row.cells[column + 2 :]) for row in body):
        return []
    keys = [whole_number(row.cell(column)) for row in body]
    firsts = (1, 0) if len(keys) > _FEWEST_WELLS else (1,)
    is_a_count = any(set(keys) == set(range(first, first + len(keys))) for first in firsts)
    return list(map(str, keys)) if is_a_count else []


def _span_a_plate(wells: list[str]) -> bool:
    """S1, S2, S3 are names."""
    letters = {well.rstrip("0123456789") for well in wells}
    return len(letters) > 1 or letters <= set("ABCDEFGH")
