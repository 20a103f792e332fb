"""A design as 0 and 1, with labels on both sides, on one or on none."""

from itertools import compress
from typing import NamedTuple

from gti_app._limits import MAX_SAMPLES, MAX_TRANSFERS, MAX_WELLS
from gti_app.bench.run.plates import numbers
from gti_app.files.designs.orientation import Hints, are_samples_down
from gti_app.files.designs.pooling import Pooling
from gti_app.files.tables.cells import pool_name, unescaped, whole_number
from gti_app.files.tables.headers import Role
from gti_app.files.tables.rows import Row, Sheet, quoted
from gti_app.files.tables.table import MAX_TITLE_ROWS, Names, Table
from gti_app.model import Progress

_ROWS_JUDGED = 20
_TRUTHS = {"false": 0, "true": 1}


class _MatrixFrame(NamedTuple):
    header: Row | None
    labels: int | None  # the column that names the rows
    is_value: list[bool]  # for each column
    body: list[Row]


def read_matrix(sheet: Sheet, hints: Hints, progress: Progress) -> Pooling | None:
    frame = find_matrix(sheet)
    if frame is None:
        return None
    header, labels, is_value, body = frame
    if max(len(body), sum(is_value)) > max(MAX_SAMPLES + 1, MAX_WELLS):
        raise body[0].error(f"more samples or pools than the limit of {MAX_SAMPLES:,}")
    down = [*numbers(len(body))] if labels is None else [row.cell(labels) for row in body]
    across = [*compress(header.cells, is_value)] if header else [*numbers(sum(is_value))]
    corner = header.cell(labels) if header and labels is not None else ""
    question = (
        f"{body[0].where}: this matrix has {len(down):,} rows and {len(across):,} columns, "
        "and nothing shows which are the samples."
    )
    samples_down = are_samples_down(
        [*map(unescaped, down)], [*map(unescaped, across)], corner, hints, question
    )
    row_kind, column_kind = ("sample", "pool") if samples_down else ("pool", "sample")
    pools = across if samples_down else down
    if tuple(map(pool_name, pools)) == numbers(len(pools)):
        pools[:] = numbers(len(pools))
    row_names, column_names = Names(row_kind), Names(column_kind)
    across = [column_names.add(cell, header or body[0]) for cell in across]
    down = [row_names.add(cell, row) for cell, row in zip(down, body, strict=True)]

    # Only labels on both sides show where an empty cell stands, and only without any 0 can it mean one.
    cells = (cell for row in body for cell in compress(row.cells, is_value))
    blank = 0 if header and labels is not None and 0 not in map(_digit, cells) else None
    ones, transfers = [], 0
    for row in body:
        progress.report("Reading the design")
        ones.append(_ones_in(row, frame, across, column_kind, blank))
        transfers += len(ones[-1])
        if transfers > MAX_TRANSFERS:
            raise row.error(f"more transfers than the limit of {MAX_TRANSFERS:,}")
    if samples_down:
        return Pooling(across, dict(zip(down, ones, strict=True)))
    pools_by_sample: dict[str, list[int]] = {sample: [] for sample in across}
    for pool, samples in enumerate(ones):
        for sample in samples:
            pools_by_sample[across[sample]].append(pool)
    return Pooling(down, pools_by_sample)


def find_matrix(sheet: Sheet) -> _MatrixFrame | None:
    labelled = (_frame_with_corner(sheet, role) for role in (Role.SAMPLE, Role.POOL, Role.WELL))
    return next(filter(None, labelled), None) or _frame_by_shape(sheet)


def _frame_with_corner(sheet: Sheet, role: Role) -> _MatrixFrame | None:
    """Under a header that says what the rows are."""
    table = Table.find(sheet, role)
    if table is None or len(table.header.filled) < 2 or Role.RESULT in table.roles:
        return None
    labels = table.required_column(role)
    about_the_rows = {labels, *table.roles.get(Role.PLATE, []), *table.roles.get(Role.WELL, [])}
    is_value = [bool(cell) and at not in about_the_rows for at, cell in enumerate(table.header.cells)]
    if not table.body:
        raise table.header.error("there are no samples under the header")
    if not _is_binary(table.body, is_value, share=0.5):
        return None
    body = table.rows(is_data=lambda cells: set(compress(cells, is_value)) <= {"0", "1"})
    return _MatrixFrame(table.header, labels, is_value, list(body))


def _frame_by_shape(sheet: Sheet) -> _MatrixFrame | None:
    rows = sheet.filled_rows
    start = next((at for at, row in enumerate(rows[:MAX_TITLE_ROWS]) if _is_a_matrix_row(row)), None)
    if start is None:
        return None
    body = rows[start:]
    used = [at for at, cell in enumerate(body[0].cells) if cell]
    labels = next(
        (
            at
            for at in (used[0], used[-1])
            if 2 * sum(not _is_digit(row.cell(at)) for row in body) >= len(body)
        ),
        None,
    )
    is_value = [used[0] <= at <= used[-1] and at != labels for at in range(used[-1] + 1)]
    if sum(is_value) < 2 or not _is_binary(body, is_value, share=0.9):
        return None
    if sheet.damage:
        raise sheet.damage
    header = rows[start - 1] if start and len(rows[start - 1].filled) >= sum(is_value) else None
    if header and labels == 0 and len(header.cells) == sum(is_value):  # R leaves the corner out
        header = header._replace(cells=["", *header.cells])
    if header and (
        len(header.filled) > len(used) or not all(compress(map(header.cell, used), is_value[used[0] :]))
    ):
        raise header.error(f"this header does not line up with the {sum(is_value)} columns of 0 and 1 below")
    return _MatrixFrame(header, labels, is_value, body)


def _digit(cell: str) -> int | None:
    return _TRUTHS.get(cell.casefold(), whole_number(cell))


def _is_digit(cell: str) -> bool:
    return _digit(cell) in (0, 1)


def _is_a_matrix_row(row: Row) -> bool:
    digits = sum(map(_is_digit, row.filled))
    return digits >= max(2, min(len(row.filled) - 1, 0.9 * len(row.filled)))


def _is_binary(body: list[Row], is_value: list[bool], share: float) -> bool:
    cells = [cell for row in body[:_ROWS_JUDGED] for cell in compress(row.cells, is_value) if cell]
    return bool(cells) and sum(map(_is_digit, cells)) >= share * len(cells)


def _ones_in(row: Row, frame: _MatrixFrame, names: list[str], kind: str, blank: int | None) -> list[int]:
    cells = list(compress(row.cells, frame.is_value))
    cells += [""] * (len(names) - len(cells))
    values = {cell: _digit(cell) if cell else blank for cell in set(cells)}
    if not {*values.values()} <= {0, 1}:
        at = next(at for at, cell in enumerate(cells) if values[cell] not in (0, 1))
        found = quoted(cells[at]) if cells[at] else "no value"
        raise row.error(f"{kind} {quoted(names[at])} has {found}; expected 0 or 1")
    if len(row.filled) > len(cells) + (frame.labels is not None):
        for at, cell in enumerate(row.cells):
            is_used = at == frame.labels or any(frame.is_value[at : at + 1])
            if cell and not is_used and not (frame.header and frame.header.cell(at)):
                cause = "has no name" if frame.header else "the first row ends before it"
                raise row.error(f"column {at + 1} holds {quoted(cell)} but {cause}")
    return list(compress(range(len(cells)), map(values.__getitem__, cells)))
