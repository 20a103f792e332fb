"""A design as a list: sample and pool in pairs, or a line of pools for each sample."""

import re
from collections.abc import Iterable, Iterator

from gti_app._limits import MAX_TRANSFERS
from gti_app.bench.run.plates import numbers, parse_well
from gti_app.files.designs.orientation import Hints, are_samples_down, role_of_series
from gti_app.files.designs.pooling import Pooling
from gti_app.files.tables.cells import pool_name
from gti_app.files.tables.headers import Role, plain, role_of
from gti_app.files.tables.rows import Row, Sheet, quoted
from gti_app.files.tables.table import MAX_TITLE_ROWS, Names, Table, checked_name
from gti_app.model import Progress

_POOL = r"(?:[0-9]+:)?(?:[A-Za-z]{1,8}[_#-]?)?[0-9]+(?:\.0+)?"
_POOLS = re.compile(rf"{_POOL}(?:[,;\s]+{_POOL})*|(?i:pool|sample) [0-9]+")
_NAME_AND_POOL = re.compile(rf"(.+?)(?:[:,]\s*|\s+)({_POOL})")

_ADDRESS = re.compile(r"[\[(] *(np\.int[0-9]*\()?[0-9]+([,\])]| +[0-9]|$)")

_STRAY_SHARE = 0.1

_Pair = tuple[str, str, Row]  # sample, pool


def read_pairs(sheet: Sheet, hints: Hints, progress: Progress) -> Pooling | None:
    """Under a header that names both. A column with a plural name may hold several in a cell."""
    table = _table_of_pairs(sheet) or _with_addresses(sheet)
    if table is None:
        return None
    pairs = list(_pairs_under(table))
    if Role.POOL not in table.roles and len({sample for sample, _, _ in pairs}) == len(pairs):
        return None  # these wells are where the samples sit
    if not pairs:
        raise table.header.error("there are no samples under the header")
    return _pooling(pairs, progress)


def read_lines(sheet: Sheet, hints: Hints, progress: Progress) -> Pooling | None:
    """Each line is a name and then its pools; or pools alone, or the samples of one pool."""
    rows = sheet.filled_rows
    if rows and any(map(_ADDRESS.match, rows[-1].cells)):
        rows = [row._replace(cells=[*map(_unlisted, row.cells)]) for row in rows]
    if rows and _is_a_header(rows[0]):
        rows = rows[1:]
    start = next((at for at, row in enumerate(rows[:MAX_TITLE_ROWS]) if _is_a_line(row)), None)
    if start is None or 2 * sum(map(_is_a_line, rows[start:])) <= len(rows) - start or len(rows) - start < 2:
        return None
    if sheet.damage:
        raise sheet.damage
    body = rows[start:]
    damaged = [
        row for row in rows[:start] if 2 * sum(cell.isdecimal() for cell in row.filled) >= len(row.filled)
    ]
    for row in damaged + body:
        if not _is_a_line(row) or plain(row.filled[0]) in ("total", "sum"):
            raise row.error(f"expected a name and then its pools, found {quoted(' '.join(row.filled))}")
    firsts, rests = _split_off_names(body)
    notes = tuple(
        f"{row.where} was taken for a title: {quoted(' '.join(row.filled))}." for row in rows[:start]
    )
    others = list(dict.fromkeys(name for rest in rests for name in rest))
    if len(others) == sum(map(len, rests)):  # nothing is shared, so nothing is pooled
        return None
    repeats = 2 * len(set(firsts)) <= len(firsts)
    if repeats and all(len(rest) == 1 for rest in rests):
        question = f"{body[0].where}: nothing shows which of these two columns holds the samples."
        samples_first = are_samples_down(list(dict.fromkeys(firsts)), others, "", hints, question)
    else:
        if are_unnamed := _are_pools_themselves(firsts, others, repeats):
            rests = [[pool_name(first), *rest] for first, rest in zip(firsts, rests, strict=True)]
            firsts = list(numbers(len(body)))
        is_by_pool = role_of_series(firsts) is Role.POOL or role_of_series(others) is Role.SAMPLE
        # Results for each line and not for each number on them: then the lines are the pools.
        if role_of_series(firsts) is not Role.SAMPLE and len(firsts) < len(others):
            is_by_pool = is_by_pool or hints.read_pools().size == len(firsts)
        samples_first = hints.choices.samples_in == "rows" if hints.choices.samples_in else not is_by_pool
        kind = "sample" if samples_first else "pool"
        if are_unnamed:
            notes += (f"its lines have no names, so they were taken for {kind}s 1, 2, … in order.",)
        names = Names(kind)
        firsts = [names.add(first, row) for first, row in zip(firsts, body, strict=True)]
    lines = zip(firsts, rests, body, strict=True)
    pairs = ((first, other, row) for first, rest, row in lines for other in rest)
    return _pooling(pairs if samples_first else ((b, a, row) for a, b, row in pairs), progress, notes)


def may_be_pairs(sheet: Sheet) -> bool:
    """No other form of design has more lines than it has samples or pools."""
    rows = sheet.filled_rows
    bare = sum(len(row.filled) == 2 and _is_a_line(row) for row in rows)
    return 2 * bare > len(rows) or _table_of_pairs(sheet) is not None


def _table_of_pairs(sheet: Sheet) -> Table | None:
    return Table.find(sheet, Role.SAMPLE, Role.POOL) or Table.find(sheet, Role.SAMPLE, Role.WELL)


def _with_addresses(sheet: Sheet) -> Table | None:
    """copepodTCR lists each peptide's pools as its address: `[0, 3]`."""
    table = Table.find(sheet, Role.SAMPLE)
    for column, cell in enumerate(table.body[0].cells if table and table.body else ()):
        if table and _ADDRESS.match(cell) and table.header.cell(column):
            table.roles[Role.POOL] = [column]
            table.header = table.header._replace(cells=[*table.header.cells])
            table.header.cells[column] = "pools"
            return table
    return None


def _pairs_under(table: Table) -> Iterator[_Pair]:
    samples = table.required_column(Role.SAMPLE)
    pools = table.required_column(Role.POOL if Role.POOL in table.roles else Role.WELL)
    are_wells = Role.POOL not in table.roles or all(parse_well(row.cell(pools)) for row in table.body)
    plates = table.column(Role.PLATE) if are_wells else None
    plate_names = (
        list(dict.fromkeys(pool_name(row.cell(plates)) for row in table.body)) if plates is not None else []
    )
    plate_numbers = {name: name if name.isdecimal() else str(at) for at, name in enumerate(plate_names, 1)}
    width = max(at + 1 for at, cell in enumerate(table.header.cells) if cell)

    def names(row: Row, column: int, separators: str) -> list[str]:
        if not plain(table.header.cells[column]).endswith("s"):
            return [row.cell(column)]
        cells = row.cells[column:] if column == width - 1 else [row.cell(column)]
        parts = (part.strip() for cell in map(_unlisted, cells) for part in re.split(separators, cell))
        return list(filter(None, parts)) or [""]

    for row in table.body:
        if any(row.cells[width:]) and not plain(table.header.cells[width - 1]).endswith("s"):
            raise row.error(f"{len(row.filled)} cells, but the header has {len(table.header.filled)}")
        for pool in names(row, pools, r"[,;|]|(?<=[0-9])\s"):
            if Role.POOL not in table.roles and (place := parse_well(pool)):
                pool = place.well
            if len(plate_names) > 1 and plates is not None:
                pool = f"{plate_numbers[pool_name(row.cell(plates))]}:{pool}"
            if re.fullmatch(rf"{_POOL}(?:[,;\s]+{_POOL})+", pool_name(pool)):
                raise row.error(f"{quoted(pool)} is several pools; call the column 'pools'")
            for sample in names(row, samples, r"[,;|]|(?<=[0-9])\s+(?=[0-9])"):
                yield sample, pool_name(pool), row


def _pooling(pairs: Iterable[_Pair], progress: Progress, notes: tuple[str, ...] = ()) -> Pooling:
    lines: dict[tuple[str, str], int] = {}
    for sample, pool, row in pairs:
        progress.report("Reading the design")
        pair = checked_name(sample, "sample", row), checked_name(pool, "pool", row)
        if pair in lines:
            raise row.error(
                f"sample {quoted(sample)} is put in pool {quoted(pool)} again (first on line {lines[pair]})"
            )
        if len(lines) == MAX_TRANSFERS:
            raise row.error(f"more transfers than the limit of {MAX_TRANSFERS:,}")
        lines[pair] = row.line
    named = [(pool, line) for (_, pool), line in lines.items() if not pool.isdecimal()]
    if 0 < len(named) < len(lines) * _STRAY_SHARE and len({pool for pool, _ in named}) == len(named):
        raise Row(named[0][1], []).error(f"{quoted(named[0][0])} is no pool's number, as the others are")
    return Pooling.of_pairs(lines, notes)


def _unlisted(cell: str) -> str:
    """Python writes `[1, 2]`, `(1, 2)` or `['A1', 'A2']`, and NumPy `[np.int64(1)]`. A comma may cut it."""
    if not (_ADDRESS.match(cell) or re.fullmatch(r"\[.*\]|[0-9]+[\])]", cell)):
        return cell
    return re.sub(r"np\.int[0-9]*|['\"()\[\]]", "", cell).strip()


def _is_a_header(row: Row) -> bool:
    """`sample, pool 1, pool 2` would pass for a sample in two pools."""
    return role_of(row.filled[0]) is Role.SAMPLE and role_of_series(row.filled[1:]) is Role.POOL


def _is_a_line(row: Row) -> bool:
    return len(row.filled) > 1 and all(_POOLS.fullmatch(pool_name(cell)) for cell in row.filled[1:])


def _split_off_names(body: list[Row]) -> tuple[list[str], list[list[str]]]:
    firsts = [row.filled[0].removesuffix(":") for row in body]
    rests = [
        [
            pool_name(name)
            for cell in row.filled[1:]
            for name in re.split(r"[,;]\s*|(?<=[0-9])\s+", pool_name(cell))
        ]
        for row in body
    ]
    # In `s1: 3, 8` the first pool hangs on to the name. In `Sample 1, 3, 8` it does not.
    glued = [match for first in firsts if (match := _NAME_AND_POOL.fullmatch(first))]
    if len({match[1] for match in glued}) == len(body):
        return [match[1] for match in glued], [
            [match[2], *rest] for match, rest in zip(glued, rests, strict=True)
        ]
    return firsts, rests


def _are_pools_themselves(firsts: list[str], others: list[str], repeats: bool) -> bool:
    """Many samples share their first pool; and numbered samples count up, or run past the pools."""
    if not all(name.isascii() and name.isdecimal() and len(name) < 10 for name in firsts + others):
        return repeats and all(map(_POOLS.fullmatch, firsts))
    leading = sorted(map(int, firsts))
    counts_up = leading[0] <= 1 and leading == list(range(leading[0], leading[0] + len(leading)))
    return not counts_up and leading[-1] <= max(map(int, others))
