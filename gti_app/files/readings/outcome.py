"""What a plate gave: either results, which fit a run at once, or readings, which need a cut-off."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import compress
from pathlib import Path
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.bench.readings.channels import Channel, Export, Keys, places_of, plates_in_order
from gti_app.bench.readings.replicate_tables import with_replicates_joined
from gti_app.bench.run.cutoff import Mark
from gti_app.bench.run.plates import Place
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import counted, name_pools
from gti_app.files.choices import NO_CHOICES, Choices, OpenChoice
from gti_app.files.designs.orientation import ReadPools
from gti_app.files.disk import naming
from gti_app.files.readings.instruments import find_values, statuses_for, to_export
from gti_app.files.readings.results import (
    against_their_numbers,
    checked_results,
    find_results_table,
    find_results_tables,
    is_void,
    parse_results,
)
from gti_app.files.tables.cells import BLANK, is_error, is_reading, meaning, pool_name
from gti_app.files.tables.headers import Role, mentions_signal, role_of
from gti_app.files.tables.memory import Memory
from gti_app.files.tables.rows import Sheet, column_of, quoted, some_of
from gti_app.files.tables.source import Source, collector_paused, succeeds, which_sheet
from gti_app.files.tables.table import Table
from gti_app.files.wells.block import Block
from gti_app.files.wells.lists import list_with_header
from gti_app.files.wells.naming import name_apart
from gti_app.files.wells.scan import Findings, scan
from gti_app.files.wells.statuses import StatusColumn
from gti_app.model import Progress, Result

_MOST_TITLES = 10


class Entered(NamedTuple):
    """The stage with a file's results in place of its own, and notes on how the file was read."""

    stage: Stage
    notes: list[str]
    elsewhere: Mapping[Place, Result] = {}  # what it says of wells that hold nothing


@collector_paused()
def read_outcome(
    path: Path,
    stage: Stage,
    choices: Choices = NO_CHOICES,
    progress: Progress | None = None,
    memory: Memory | None = None,
) -> Entered | Export:
    with naming(path):
        source = Source.of_file(path, progress, choices=choices)
        return outcome_in(memory.applied_to(source) if memory else source, path.name, stage)


def pools_read_in(path: Path, choices: Choices = NO_CHOICES) -> ReadPools:
    """Says nothing of a file that cannot be read; its own reader will."""
    try:
        source = Source.of_file(path, choices=choices)
        if not choices.cells and (table := find_results_table(source)):
            names = frozenset(pool_name(row.cell(table.required_column(Role.POOL))) for row in table.body)
            return ReadPools(names, len(names))
        block = find_values(source)[1].blocks[0]
    except (InputError, OSError):
        return ReadPools()
    keys = [
        key for key, cell in zip(block.keys, block.cells, strict=True) if cell or block.keyed_by is Keys.POOLS
    ]
    names = frozenset(keys if block.keyed_by is Keys.POOLS else ())
    return ReadPools(names, len(keys), are_wells=block.keyed_by is Keys.WELLS)


def outcome_in(source: Source, name: str, stage: Stage) -> Entered | Export:
    with source.minding_hidden_sheets(_holds_wells):
        tables = [] if source.choices.cells else find_results_tables(source)
        tables = [table for table in tables if not _holds_readings(table)]
        sheets, findings = ([], Findings()) if tables else find_values(source)
    elsewhere: dict[Place, Result] = {}
    if tables:
        wells, notes, read = _from_tables(tables, source, stage)
    elif blocks := _blocks_of_results(findings.blocks, sheets):
        wells, elsewhere, notes = _place(blocks, findings, stage)
        read = {block.rows[0].sheet for block in blocks}
        notes += findings.notes + _not_read({block.rows[0].sheet for block in findings.blocks} - read)
    else:
        return with_replicates_joined(to_export(name, source, sheets, findings))
    if missing := [pool for pool, place in enumerate(stage.pools.places) if place not in wells]:
        notes.append(f"missing, so taken as unread: {name_pools(stage, missing)}.")
    notes = [f"{name}: {note}" for note in source.notes(read, ()) + notes]
    return Entered(stage.without_results().with_wells(wells), notes, elsewhere)


def _holds_wells(source: Source) -> object:
    return find_results_table(source) or find_values(source)


def _holds_results(source: Source) -> object:
    sheets, findings = find_values(source)
    return _blocks_of_results(findings.blocks, sheets)


def _from_tables(
    tables: list[Table], source: Source, stage: Stage
) -> tuple[dict[Place, Result], list[str], set[str]]:
    """Sheets may share out the pools among them. Where they compete, only the user can choose."""
    tabled = {table.header.sheet for table in tables}
    others = (
        [source.only(sheet) for sheet in source.sheets if sheet.name not in tabled] if any(tabled) else []
    )
    flags = [status for other in others for status in _flags_in(other)]
    others = [other for other in others if succeeds(_holds_wells, other)]
    rivals = [other.sheets[0].name for other in others if succeeds(_holds_results, other)]
    tables = [
        table for table in tables if any(column_of(table.body, table.required_column(Role.RESULT)))
    ] or tables[:1]
    names = [table.header.sheet for table in tables]
    wells: dict[Place, Result] = {}
    notes = _not_read({other.sheets[0].name for other in others})
    for table in tables:
        try:
            results, said = parse_results(table, stage, flags)
        except InputError:
            if len(tables) > 1:
                raise _which_results([*names, *rivals]) from None
            raise
        if rivals or any(wells.setdefault(place, result) != result for place, result in results.items()):
            raise _which_results([*names, *rivals])
        notes += said
    if rivals := [other.sheets[0].name for other in others if _contradicts(other, wells, stage)]:
        raise _which_results([*names, *rivals])
    return wells, notes, set(names)


def _flags_in(sheet: Source) -> list[StatusColumn]:
    return scan(sheet.sheets, [list_with_header], sheet.progress).statuses


def _contradicts(sheet: Source, wells: dict[Place, Result], stage: Stage) -> bool:
    """Whether its readings cannot be those behind the results, as they would be in another day's sheet."""
    try:
        (block,) = find_values(sheet)[1].blocks
        places = places_of(_outline(block), stage.pools, 0)[0]
    except ValueError:  # of several channels, or of other pools: the note must do
        return False
    results = [
        wells.get(places[key], Result.UNREAD) if key in places else Result.UNREAD for key in block.keys
    ]
    return any(against_their_numbers(results, {"Ct" if block.is_ct else block.name: block.cells}))


def _which_results(sheets: list[str]) -> OpenChoice:
    return which_sheet(f"sheets {some_of([*map(quoted, sheets)])} each hold results.", sheets)


def _not_read(sheets: set[str]) -> list[str]:
    return [f"sheet {quoted(sheet)} has values for wells too, and was not read." for sheet in sorted(sheets)]


def _holds_readings(table: Table) -> bool:
    cells = [cell for row in table.body if (cell := row.cell(table.required_column(Role.RESULT)))]
    are_numbers = 2 * sum(map(is_reading, cells)) > len(cells)
    return are_numbers and any(meaning(cell) is None and cell[:1].isdigit() for cell in cells)


def _blocks_of_results(blocks: list[Block], sheets: list[Sheet]) -> list[Block]:
    """Only where nothing else can be meant: an export may also hold flags of 0 and 1, or a map of dashes."""
    if any(block.is_ct for block in blocks):
        return []
    named = [block for block in blocks if block.is_column and role_of(block.name) is Role.RESULT]
    blocks = named or blocks
    cells = {cell for block in blocks for cell in block.cells}
    has_words = any(cell not in BLANK and not cell[:1].isdigit() and not is_error(cell) for cell in cells)
    if any(
        meaning(cell) is None and is_reading(cell) and not (is_error(cell) or (named and is_void(cell)))
        for cell in cells
    ):
        return []
    if not named:
        own_lines = {(row.sheet, row.line) for block in blocks for row in block.rows}
        other_lines = sum(len(sheet.filled_rows) for sheet in sheets) - len(own_lines)
        may_be_readings = any(block.is_column or mentions_signal(block.name) for block in blocks)
        if not has_words and (other_lines > _MOST_TITLES or may_be_readings):
            return []
    if len({block.name for block in blocks if block.is_column}) > 1:
        if len(names := list(dict.fromkeys(block.rows[0].sheet for block in blocks))) > 1:
            raise _which_results(names)
        raise blocks[1].rows[0].error("more than one column holds results; call the right one 'result'")
    return blocks


def _place(
    blocks: list[Block], findings: Findings, stage: Stage
) -> tuple[dict[Place, Result], dict[Place, Result], list[str]]:
    own = {id(block.cells) for block in blocks}
    findings.statuses = [status for status in findings.statuses if id(status.cells) not in own]
    statuses = {id(block): [*block.statuses, *statuses_for(block, findings, False)] for block in blocks}
    beside = [block for block in findings.blocks if id(block.cells) not in own]
    for block in blocks:
        block.name = "results"
    name_apart(blocks)
    by_plate = {block.plate: block for block in blocks}
    wanted = len(stage.pools.plates) if blocks[0].keyed_by is Keys.WELLS else 1
    if not len(blocks) == len(by_plate) == wanted:
        if len(sheets := list(dict.fromkeys(block.rows[0].sheet for block in blocks))) > wanted:
            raise _which_results(sheets)
        raise InputError(f"it holds {counted(len(blocks), 'set')} of results, but the run needs {wanted}")
    wells: dict[Place, Result] = {}
    elsewhere: dict[Place, Result] = {}
    known, notes = stage.well_results, []
    for plate, name in enumerate(plates_in_order(list(by_plate))):
        block = by_plate[name]
        places, assumed = places_of(_outline(block), stage.pools, plate)
        notes += assumed
        is_known = [places.get(key) in known for key in block.keys]
        cells = list(zip(block.cells, is_known, strict=True))
        elsewhere |= {
            places[key]: result
            for key, (cell, is_in) in zip(block.keys, cells, strict=True)
            if key in places and not is_in and (result := meaning(cell))
        }
        on_pools = replace(block, cells=[cell if is_in else "" for cell, is_in in cells])
        columns = {other.name: other.cells for other in beside if other.rows == block.rows}
        results, said = checked_results(on_pools, statuses[id(block)], stage, columns)
        wells |= {
            places[key]: result for key, result in compress(zip(block.keys, results, strict=True), is_known)
        }
        notes += said
    if len({block.rows[0].sheet for block in blocks}) > 1:
        sheets = [by_plate[name].rows[0].sheet for name in plates_in_order(list(by_plate))]
        notes.append(
            f"the run's plates were taken to be sheets {some_of([*map(quoted, sheets)])}, in that order."
        )
    if not any(wells.values()):
        raise InputError("no result lands on a pool")
    if positives := [*elsewhere.values()].count(Result.POSITIVE):
        notes.append(
            f"left out {counted(positives, 'positive')} in wells that hold no pool; check the layout."
        )
    return wells, elsewhere, notes


def _outline(block: Block) -> Channel:
    """Results are placed as readings are, for which it matters only where the cells are filled."""
    return Channel(
        name=block.name,
        plate=block.plate,
        readings={
            key: 1.0 if cell else Mark.EMPTY for key, cell in zip(block.keys, block.cells, strict=True)
        },
        length=len(block.keys),
        keyed_by=block.keyed_by,
        lines=block.lines_of_pools,
        pools=dict(zip(block.keys, block.pools, strict=False)),
    )
