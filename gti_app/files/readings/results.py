"""Results as a table of `pool,result`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench.readings.channels import is_control_name, pool_finder
from gti_app.bench.run.plates import Place
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.files.disk import InUse, naming
from gti_app.files.readings._remarks import STANDS, UNREAD, Remarks
from gti_app.files.readings._verdicts import describe, out_of_order, said_in
from gti_app.files.tables.cells import NO_AMPLIFICATION, is_error, meaning, number, pool_name, tidy, unescaped
from gti_app.files.tables.headers import Role, is_statistic, mentions_ct, mentions_signal
from gti_app.files.tables.rows import Row, column_of, quoted
from gti_app.files.tables.source import Source
from gti_app.files.tables.table import Table, csv_bytes, escaped
from gti_app.files.tables.verdicts import DENIALS, SIGNALS, Verdict, verdict_of
from gti_app.files.wells.block import Block
from gti_app.files.wells.labels import well_name
from gti_app.files.wells.list_statuses import Notable
from gti_app.files.wells.statuses import StatusColumn
from gti_app.files.wells.summaries import is_summary_label
from gti_app.model import Result

_LATE_CT = 35  # from here on, a lab's own cut-off may be all that made it negative
_NOT_POSITIVE = (Result.NEGATIVE, Result.INHIBITED)
_AGREEING = {
    Verdict.POSITIVE: (Result.POSITIVE,),
    Verdict.AMPLIFICATION: (Result.POSITIVE,),
    Verdict.UNCONFIRMED: (Result.POSITIVE, Result.INHIBITED),
    Verdict.NEGATIVE: _NOT_POSITIVE,
    Verdict.NO_AMPLIFICATION: _NOT_POSITIVE,
    Verdict.WEAK: _NOT_POSITIVE,
    Verdict.FAULTY: (Result.INHIBITED,),
    Verdict.DOUBTFUL: (Result.INHIBITED,),
}


def find_results_tables(source: Source) -> list[Table]:
    """One at most in each sheet."""
    for sheets in source.splits():
        if tables := [table for sheet in sheets if (table := Table.find(sheet, Role.POOL, Role.RESULT))]:
            return tables
    return []


def find_results_table(source: Source) -> Table | None:
    return next(iter(find_results_tables(source)), None)


def parse_results(
    table: Table, stage: Run | Stage, elsewhere: Sequence[StatusColumn] = ()
) -> tuple[dict[Place, Result], list[str]]:
    """Of pools, and of control wells, which go by their address. With notes on what is said of them."""
    pool_column, result_column = table.required_column(Role.POOL), table.required_column(Role.RESULT)
    controls = {stage.pools.address_of(control.place): control.place for control in stage.controls}
    find = pool_finder(stage.pools)

    def place_of(cell: str) -> Place | None:
        pools = (find(name) for name in (unescaped(cell), pool_name(cell), well_name(cell) or cell))
        return next(
            (stage.pools.places[pool] for pool in pools if pool is not None), controls.get(cell.upper())
        )

    rows: dict[Place, Row] = {}
    for row in table.rows(is_data=lambda cells: place_of(cells[pool_column]) is not None):
        name, place = quoted(unescaped(row.cells[pool_column])), place_of(row.cells[pool_column])
        if place is None and is_summary_label(row.cells[pool_column]):
            continue
        if place is None:
            first, last = quoted(stage.pools.names[0]), quoted(stage.pools.names[-1])
            raise row.error(f"unknown pool {name}; the design's pools run from {first} to {last}")
        if place in rows:
            raise row.error(f"pool {name} is repeated (first on line {rows[place].line})")
        rows[place] = row
    if not rows:
        raise table.header.error("there are no results under the header")
    lines = list(rows.values())
    block = Block(
        "", "", keys=column_of(lines, pool_column), cells=column_of(lines, result_column), rows=lines
    )
    notable = Notable(table.header, block.keys, lines, [pool_column, result_column], [result_column])
    statuses = notable.statuses(result_column, list(range(len(lines))))
    keys = dict(zip(rows, block.keys, strict=True))
    for status in elsewhere:
        places = map(place_of, status.keys)
        statuses.append(replace(status, keys=[keys.get(place, "") if place else "" for place in places]))
    numbers = {
        title: column_of(lines, at) for at, title in enumerate(table.header.cells) if at != pool_column
    }
    results, notes = checked_results(block, statuses, stage, numbers)
    return dict(zip(rows, results, strict=True)), notes


def checked_results(
    block: Block, statuses: Sequence[StatusColumn], stage: Run | Stage, columns: Mapping[str, Sequence[str]]
) -> tuple[list[Result], list[str]]:
    """A result that a flag or an error cell puts in doubt is unread. The `columns` stand beside them."""
    remarks, results = Remarks(block.keys, block.rows), []
    for at, (cell, row) in enumerate(zip(block.cells, block.rows, strict=True)):
        if is_error(cell):
            remarks.add(at, "error", f"the spreadsheet shows the error {quoted(cell)}", UNREAD)
        elif is_void(cell):
            remarks.add(at, cell, f"the result is {quoted(cell)}", UNREAD)
        results.append(Result.UNREAD if is_error(cell) or is_void(cell) else parse_result(cell, row, stage))
    written = list(results)
    for status in statuses:
        for at, line, verdict in said_in(status, block.keys):
            if written[at] is Result.UNREAD or _agrees(written[at], verdict, status):
                continue
            stands = verdict in (Verdict.REMARK, Verdict.WEAK, Verdict.OVERFLOW)
            results[at] = results[at] if stands else Result.UNREAD
            cause = describe(status, line)
            remarks.add(at, cause, cause, STANDS if stands else UNREAD, status.rows[line])
    for at, cause in against_their_numbers(results, columns):
        remarks.add(at, "number", cause, STANDS)
    return results, remarks.notes()


def is_void(cell: str) -> bool:
    """Such as `invalid` or `inconclusive`."""
    return meaning(cell) is None and verdict_of(cell) in (Verdict.FAULTY, Verdict.DOUBTFUL)


def _agrees(result: Result, verdict: Verdict, status: StatusColumn) -> bool:
    if not status.is_of_a_control or verdict not in (*SIGNALS, *DENIALS, Verdict.FAULTY):
        return result in _AGREEING.get(verdict, ())
    return result is Result.POSITIVE or (result is Result.NEGATIVE) == (verdict in SIGNALS)


def against_their_numbers(
    results: Sequence[Result], columns: Mapping[str, Sequence[str]]
) -> Iterator[tuple[int, str]]:
    """Only where one of the `columns` is plainly what the results were read from."""
    titles = [title for title in columns if not (is_statistic(title) or is_control_name(title))]
    cts, signals = ([*filter(test, titles)] for test in (mentions_ct, mentions_signal))
    if len(cts) == 1:
        cells = columns[cts[0]]
        for at in _against_their_cts(results, cells):
            yield at, f"the result does not fit its Ct, {quoted(cells[at])}"
    elif len(signals) == 1 and not cts:
        cells = columns[signals[0]]
        read = (Result.POSITIVE, Result.NEGATIVE)
        calls = {str(at): result is Result.POSITIVE for at, result in enumerate(results) if result in read}
        for key in out_of_order({key: number(cells[int(key)]) for key in calls}, calls):
            cell = quoted(cells[int(key)])
            yield int(key), f"beside the other wells, the result does not fit its {signals[0]}, {cell}"


def _against_their_cts(results: Sequence[Result], cts: Sequence[str]) -> Iterator[int]:
    """A positive without a Ct, or a negative whose Ct is neither late nor after those of the positives."""
    values = [number(cell) or 0 for cell in cts]
    latest = max(
        (ct for ct, result in zip(values, results, strict=False) if result is Result.POSITIVE), default=0
    )
    for at, (cell, ct, result) in enumerate(zip(cts, values, results, strict=False)):
        is_bare_positive = result is Result.POSITIVE and tidy(cell) in NO_AMPLIFICATION
        if is_bare_positive or (result is Result.NEGATIVE and 0 < ct < max(latest, _LATE_CT)):
            yield at


def positive_pools(names: str, stage: Stage) -> Stage:
    """Those that are named are positive, and all others negative."""
    find, replicates = pool_finder(stage.pools), {wells[0]: wells for wells in stage.replicate_groups}
    listed = [part.strip() for part in re.split("[,;]", names.strip("[]() ")) if part.strip()]
    results = dict.fromkeys(range(len(stage.pools)), Result.NEGATIVE)
    for name in (name for part in listed for name in ([part] if find(part) is not None else part.split())):
        if (pool := find(name)) is not None:
            results[pool] = Result.POSITIVE
            if not stage.pools.is_named_by_well(pool):  # then the name is of all its replicates
                results |= dict.fromkeys(replicates.get(pool, ()), Result.POSITIVE)
        elif names.strip().lower() != "none":
            first, last = quoted(stage.pools.names[0]), quoted(stage.pools.names[-1])
            raise InputError(f"unknown pool {quoted(name)}; the design's pools run from {first} to {last}")
    if not listed:
        raise InputError("it names no pool; if none is positive, say 'none'")
    return stage.without_results().with_results(results)


def holds_results(path: Path) -> bool:
    """Whether the file is a results table in which some well was read."""
    try:
        with naming(path):
            table = find_results_table(source := Source.of_file(path))
            by_target = (Table.find(sheet, Role.POOL) for sheets in source.splits() for sheet in sheets)
            if table is None:
                rows = (row for each in by_target if each for row in each.body)
                return any(cell in ("+", "-", "x") for row in rows for cell in row.cells[1:])
        return any(row.cell(table.required_column(Role.RESULT)) for row in table.body)
    except InUse:
        raise
    except (InputError, OSError):
        return False


def parse_result(cell: str, row: Row, stage: Run | Stage) -> Result:
    result = meaning(cell)
    if result is None:
        raise row.error(f"{quoted(cell)} is not a result; use +, -, x, or nothing for an unread well")
    if result is Result.INHIBITED and not stage.internal_control:
        raise row.error(f"{quoted(cell)} (inhibited) needs an internal control, and this run has none")
    return result


def results_bytes(stage: Stage) -> bytes:
    pools = zip(map(escaped, stage.pools.names), stage.results, strict=True)
    controls = ((stage.pools.address_of(control.place), control.result) for control in stage.controls)
    return csv_bytes([("pool", "result"), *pools, *controls])
