"""Writes a design as a table: a row for each sample, a column of 0 and 1 for each pool."""

from collections.abc import Iterable, Iterator

from gti_app._errors import InputError
from gti_app._limits import MAX_FILE_BYTES
from gti_app.bench.run.plates import Layout
from gti_app.bench.run.stage import Stage
from gti_app.files.designs.pooling import SPIKE
from gti_app.files.tables.table import csv_bytes, escaped

_MAX_EXPORT_BYTES = 10 * MAX_FILE_BYTES


def matrix_bytes(samples: Layout, stage: Stage) -> bytes:
    if 2 * len(samples) * len(stage.pools) > _MAX_EXPORT_BYTES:
        raise InputError(f"this matrix would be larger than the limit of {_MAX_EXPORT_BYTES // 10**6} MB")
    return csv_bytes(_matrix_rows(samples, stage))


def _matrix_rows(samples: Layout, stage: Stage) -> Iterator[list[str]]:
    def row(name: str, pools: Iterable[int]) -> list[str]:
        cells = ["0"] * len(stage.pools)
        for pool in pools:
            cells[pool] = "1"
        return [escaped(name), *cells]

    yield ["sample", *map(escaped, stage.pools.names)]
    for sample, name in enumerate(samples.names):
        yield row(name, stage.design.pools_of(sample).tolist())
    if stage.design.spiked:
        yield row(SPIKE, stage.design.spiked)
