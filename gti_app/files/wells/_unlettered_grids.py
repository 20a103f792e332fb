"""Grids without row letters, in which only the count of the lines says where a value belongs."""

from gti_app.files.tables.cells import is_reading, is_value
from gti_app.files.tables.headers import mentions_ct
from gti_app.files.tables.rows import Row
from gti_app.files.wells.block import Block, FoundTable
from gti_app.files.wells.context import Context, name_from
from gti_app.files.wells.labels import ROWS_FOR_COLUMNS, WELLS, Columns, numbered_columns, row_index


def numbered_grid(rows: list[Row], start: int, context: Context) -> FoundTable | None:
    """Under the numbers of all of a plate's columns. A kinetic run has several plates under one header."""
    runs = _full_widths(rows[start])
    if not runs:
        return None
    height, left = ROWS_FOR_COLUMNS[len(runs[0])], min(runs[0])
    filled, end = _filled_lines(rows, start + 1, left)
    if not filled:
        return None
    notes = []
    plates = _whole_plates(filled, height)
    if not plates:
        # Each read of a kinetic run begins with its time, left of the values.
        tops = [line for line in range(start + 1, end) if any(rows[line].cells[:left])]
        tops = tops if 1 < len(tops) < len(filled) else [start + 1]
        plates = [list(range(top, top + height)) for top in tops]
        lines = [line for plate in plates for line in plate]
        are_rows = lines[-1] < end and all(len(rows[line].cells) > 1 for line in lines)
        if not are_rows or len(set(lines)) < len(lines) or not set(filled) <= set(lines):
            cause = f"its rows have no letters, and there are {len(filled)} where the plate has {height}"
            raise rows[start].error(f"the grid cannot be placed: {cause}")
        notes = [_counted(rows[tops[0]])]
    blocks: list[Block] = []
    titles = context.titles_for(len(runs))
    for plate in plates:
        time = rows[plate[0]].cell(0) if len(plates) > 1 and left else ""
        for columns, title in zip(runs, titles, strict=True):
            block = _block(rows, plate, columns, context)
            block.name, block.plate = context.name_and_plate(title)
            is_told_apart = (time or len(plates) == 1) and (title or len(runs) == 1)
            count = f"({len(blocks) + 1})" if blocks and not is_told_apart else ""
            block.name = name_from(f"{block.name} {time and f'Time {time}'} {count}")
            blocks.append(block)
    return FoundTable(end, blocks, notes)


def bare_grid(rows: list[Row], start: int, context: Context) -> FoundTable | None:
    """Values alone, exactly as many as a plate has wells."""
    if not all(map(is_value, rows[start].filled[:8])):
        return None
    filled, end = _filled_lines(rows, start, 0)
    if not filled:
        return None
    used = {at for line in filled for at, cell in enumerate(rows[line].cells) if cell}
    if len(used) > 1 and not any(is_value(rows[line].cell(max(used)) or "?") for line in filled):
        used.remove(max(used))  # a label at the end of each line
    width = max(used) - min(used) + 1
    if width in ROWS_FOR_COLUMNS and (plates := _whole_plates(filled, ROWS_FOR_COLUMNS[width])):
        columns = dict(enumerate(range(width), min(used)))
        has_gaps = any(lines[-1] - lines[0] >= len(lines) for lines in plates)
        blocks = [_block(rows, lines, columns, context) for lines in plates]
        return FoundTable(end, blocks, [_counted(rows[start])] if has_gaps else [])
    return _partly_filled(rows, filled, max(used), context) or FoundTable(end)


def _partly_filled(rows: list[Row], filled: list[int], rightmost: int, context: Context) -> FoundTable | None:
    """Its separators must outline the whole plate."""
    length = len(rows[filled[0]].cells)
    width = length if length in ROWS_FOR_COLUMNS else length - 1
    if width not in ROWS_FOR_COLUMNS or rightmost >= width or rows[filled[0]].sheet:
        return None
    top, end = filled[0], filled[-1] + 1
    while top > 0 and rows[top - 1].cells == [""] * length:
        top -= 1
    while end < len(rows) and rows[end].cells == [""] * length:
        end += 1
    if end - top != ROWS_FOR_COLUMNS[width] or any(len(row.cells) != length for row in rows[top:end]):
        return None
    block = _block(rows, list(range(top, end)), dict(enumerate(range(width))), context)
    return FoundTable(end, [block], [_counted(rows[top])])


def _counted(first: Row) -> str:
    return f"{first.where} was taken for row A, as the grid has no row letters."


def _full_widths(row: Row) -> list[Columns]:
    runs = numbered_columns(row)
    is_full = all(len(run) in ROWS_FOR_COLUMNS and max(run.values()) + 1 == len(run) for run in runs)
    return runs if is_full else []


def _filled_lines(rows: list[Row], start: int, left: int) -> tuple[list[int], int]:
    """The lines of values from `start` on, and the first line that is neither one of them nor blank."""
    filled: list[int] = []
    for index in range(start, len(rows)):
        row = rows[index]
        if not any(row.cells) or row.is_rule:
            continue
        cells = [cell for cell in row.cells[left:] if cell]
        if (
            any(cell and not (is_reading(cell) or cell[0].isdigit()) for cell in row.cells[:left])
            or (cells and row_index(cells[0]) is not None and not is_value(cells[0]))
            or 4 * sum(map(is_value, cells[:8])) < 3 * len(cells[:8])
            or _full_widths(row)
        ):
            return filled, index
        if cells:
            filled.append(index)
    return filled, len(rows)


def _whole_plates(filled: list[int], height: int) -> list[list[int]]:
    """Several plates must be set apart by blank lines."""
    are_apart = all(filled[at] > filled[at - 1] + 1 for at in range(height, len(filled), height))
    if len(filled) % height or not are_apart:
        return []
    return [filled[at : at + height] for at in range(0, len(filled), height)]


def _block(rows: list[Row], lines: list[int], columns: Columns, context: Context) -> Block:
    block = Block(context.title, context.plate, is_ct=mentions_ct(context.title))
    for wells, line in zip(WELLS, lines, strict=False):
        block.add(wells[: len(columns)], [*map(rows[line].cell, columns)], rows[line])
    return block
