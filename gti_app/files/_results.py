"""Results as a table of `pool,result`."""

from dataclasses import replace
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench._run import Run
from gti_app.bench._words import name_pools
from gti_app.files._disk import naming, read_bytes
from gti_app.files._table import Row, Table, csv_bytes, escaped, quoted, unescaped
from gti_app.files._text import decode_text
from gti_app.model import Result

_SPELLINGS = {
    Result.POSITIVE: ["+", "1", "pos", "positive", "yes", "detected"],
    Result.NEGATIVE: ["-", "−", "–", "0", "neg", "negative", "no", "not detected"],
    Result.INHIBITED: ["x", "×", "inhibited"],
    Result.UNREAD: ["", "unread"],
}
_MEANINGS = {spelling: result for result, spellings in _SPELLINGS.items() for spelling in spellings}


def read_results(path: Path, run: Run) -> tuple[Run, list[str]]:
    """The run with the file's results in place of its own, and notes on how the file was read."""
    with naming(path):
        text, notes = decode_text(read_bytes(path))
        results = parse_results(text, run)
    if missing := [pool for pool in range(len(run.pools)) if pool not in results]:
        notes.append(f"missing, so taken as unread: {name_pools(run, missing)}.")
    read = tuple(results.get(pool, Result.UNREAD) for pool in range(len(run.pools)))
    return replace(run, results=read), [f"{path}: {note}" for note in notes]


def parse_results(text: str, run: Run) -> dict[int, Result]:
    table = Table(text, ["pool", "result"])
    pool_column, result_column = table.required_column("pool"), table.required_column("result")
    results: dict[int, Result] = {}
    lines: dict[int, int] = {}
    for row in table.rows(is_data=lambda cells: run.pools.find(cells[pool_column]) is not None):
        name = unescaped(row.cells[pool_column])
        pool = run.pools.find(name)
        if pool is None:
            first, last = quoted(run.pools.names[0]), quoted(run.pools.names[-1])
            raise row.error(f"unknown pool {quoted(name)}; the design's pools run from {first} to {last}")
        if pool in lines:
            raise row.error(f"pool {quoted(name)} is repeated (first on line {lines[pool]})")
        lines[pool] = row.line
        results[pool] = parse_result(row.cells[result_column], row, run)
    if not results:
        raise table.header.error("there are no results under the header")
    return results


def holds_results(path: Path) -> bool:
    """Whether the file is a results table in which some well was read."""
    try:
        table = Table(decode_text(read_bytes(path))[0], ["pool", "result"])
        column = table.required_column("result")
        return any(row.cells[column] for row in table.rows(is_data=lambda cells: False))
    except (InputError, OSError):
        return False


def meaning(cell: str) -> Result | None:
    return _MEANINGS.get(" ".join(unescaped(cell).casefold().split()))


def parse_result(cell: str, row: Row, run: Run) -> Result:
    result = meaning(cell)
    if result is None:
        raise row.error(f"{quoted(cell)} is not a result; use +, -, x, or nothing for an unread well")
    if result is Result.INHIBITED and not run.internal_control:
        raise row.error(f"{quoted(cell)} (inhibited) needs an internal control, and this run has none")
    return result


def results_bytes(run: Run) -> bytes:
    return csv_bytes([("pool", "result"), *zip(map(escaped, run.pools.names), run.results, strict=True)])
