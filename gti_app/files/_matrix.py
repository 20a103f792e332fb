"""A design as a table: a row for each sample, a column of 0 and 1 for each pool."""

from collections.abc import Iterable, Iterator
from itertools import compress
from pathlib import Path

from gti_app._errors import InputError
from gti_app._limits import MAX_FILE_BYTES, MAX_SAMPLES, MAX_TRANSFERS, MAX_WELLS
from gti_app.bench._plates import Shape
from gti_app.bench._run import Run, imported_run
from gti_app.files._disk import naming, read_bytes
from gti_app.files._table import Names, Row, Table, csv_bytes, escaped, quoted
from gti_app.files._text import decode_text
from gti_app.model import Bounds, Design, Progress

SPIKE = "(spike)"

_DIGITS = {"0": 0, "1": 1}
_MAX_EXPORT_BYTES = 10 * MAX_FILE_BYTES


def read_matrix(path: Path, bounds: Bounds, plate: Shape, progress: Progress) -> tuple[Run, list[str]]:
    """A new run with this design, and notes on how the file was read."""
    with naming(path):
        text, notes = decode_text(read_bytes(path))
        table = Table(text, ["sample"])
        header = table.header
        name_column = [cell.casefold() for cell in header.cells].index("sample")
        is_pool = [bool(cell) and column != name_column for column, cell in enumerate(header.cells)]
        unnamed = [column for column, cell in enumerate(header.cells) if not cell]
        pools = Names("pool")
        pool_names = [pools.add(cell, header) for cell in compress(header.cells, is_pool)]
        if not pool_names:
            raise header.error("the header names no pools after 'sample'")
        if len(pool_names) > MAX_WELLS:
            raise header.error(f"more pools than the limit of {MAX_WELLS:,}")

        samples = Names("sample")
        pools_by_name: dict[str, list[int]] = {}
        transfers = 0
        for row in table.rows(is_data=lambda cells: set(compress(cells, is_pool)) <= _DIGITS.keys()):
            progress.report("Reading the design")
            for column in unnamed:
                if row.cells[column]:
                    raise row.error(f"column {column + 1} holds {quoted(row.cells[column])} but has no name")
            name = samples.add(row.cells[name_column], row)
            pools_by_name[name] = _pools_in(row, list(compress(row.cells, is_pool)), pool_names)
            transfers += len(pools_by_name[name])
            if len(pools_by_name) - (SPIKE in pools_by_name) > MAX_SAMPLES:
                raise row.error(f"more samples than the limit of {MAX_SAMPLES:,}")
            if transfers > MAX_TRANSFERS:
                raise row.error(f"more transfers than the limit of {MAX_TRANSFERS:,}")
        spiked = pools_by_name.pop(SPIKE, [])
        if not pools_by_name:
            raise header.error("there are no samples under the header")
        design = Design(list(pools_by_name.values()), len(pool_names), spiked=spiked)
    return imported_run(design, list(pools_by_name), pool_names, bounds, plate), [
        f"{path}: {n}" for n in notes
    ]


def matrix_bytes(run: Run) -> bytes:
    if 2 * len(run.samples) * len(run.pools) > _MAX_EXPORT_BYTES:
        raise InputError(f"this matrix would be larger than the limit of {_MAX_EXPORT_BYTES // 10**6} MB")
    return csv_bytes(_matrix_rows(run))


def _matrix_rows(run: Run) -> Iterator[list[str]]:
    def row(name: str, pools: Iterable[int]) -> list[str]:
        cells = ["0"] * len(run.pools)
        for pool in pools:
            cells[pool] = "1"
        return [escaped(name), *cells]

    yield ["sample", *map(escaped, run.pools.names)]
    for sample, name in enumerate(run.samples.names):
        yield row(name, run.design.pools_of(sample).tolist())
    if run.design.spiked:
        yield row(SPIKE, run.design.spiked)


def _pools_in(row: Row, cells: list[str], pool_names: list[str]) -> list[int]:
    values = {cell: _zero_or_one(cell) for cell in set(cells)}
    if None in values.values():
        pool = next(pool for pool, cell in enumerate(cells) if values[cell] is None)
        found = quoted(cells[pool]) if cells[pool] else "no value"
        raise row.error(f"pool {quoted(pool_names[pool])} has {found}; expected 0 or 1")
    return list(compress(range(len(cells)), map(values.__getitem__, cells)))


def _zero_or_one(cell: str) -> int | None:
    if cell in _DIGITS:
        return _DIGITS[cell]
    try:
        number = float(cell.replace(",", "."))
    except ValueError:
        return None
    return int(number) if number in (0, 1) else None
