"""One plate's list, cut into pieces that stand next to each other to fit a page."""

from itertools import islice, pairwise, takewhile

from gti_app.files.tables.cells import is_value
from gti_app.files.tables.headers import Role, role_of
from gti_app.files.tables.rows import Row
from gti_app.files.wells.block import Found
from gti_app.files.wells.context import Context
from gti_app.files.wells.labels import LARGEST, well_name
from gti_app.files.wells.lists import read_list, well_key

_WIDEST = 200


def lists_side_by_side(rows: list[Row], start: int, context: Context) -> Found | None:
    top = rows[start]
    if not 3 < len(top.cells) <= _WIDEST:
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
