"""Walks down a sheet and offers each line to the finders."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from gti_app._errors import InputError
from gti_app.bench.readings.channels import CONTROL_NAMES, Keys
from gti_app.files.tables.cells import is_value
from gti_app.files.tables.rows import Row, Sheet
from gti_app.files.wells._lettered_grids import grid_with_header, grid_without_header, turned_grid
from gti_app.files.wells._unlettered_grids import bare_grid, numbered_grid
from gti_app.files.wells.block import Block, FoundTable
from gti_app.files.wells.context import Context
from gti_app.files.wells.labels import numbered_columns, row_index
from gti_app.files.wells.legends import Legend
from gti_app.files.wells.lines import wells_across
from gti_app.files.wells.lists import (
    list_of_tubes,
    list_of_unnamed_wells,
    list_with_header,
    lists_side_by_side,
)
from gti_app.files.wells.statuses import StatusColumn
from gti_app.model import Progress

Finder = Callable[[list[Row], int, Context], FoundTable | None]

_LONGEST_LEGEND, _MOST_REMARKS = 20, 50

LETTERED_GRIDS: Sequence[Finder] = (grid_with_header, turned_grid, grid_without_header)
# The more labels a shape has, the earlier it is tried.
EVERY_SHAPE: Sequence[Finder] = (
    lists_side_by_side,
    list_with_header,
    list_of_tubes,
    *LETTERED_GRIDS,
    numbered_grid,
    wells_across,
    list_of_unnamed_wells,
    bare_grid,
)


@dataclass
class Findings:
    blocks: list[Block] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unusable: list[InputError] = field(default_factory=list)
    statuses: list[StatusColumn] = field(default_factory=list)  # from tables that hold no readings themselves
    legend: Legend = field(default_factory=dict)
    cycles: int = 0


def scan(sheets: list[Sheet], finders: Sequence[Finder], progress: Progress) -> Findings:
    findings, tables, remarks = Findings(), list[FoundTable](), list[str]()
    # Beside a sheet called IPC, the others are targets too, and no further plates.
    are_targets = any(CONTROL_NAMES.fullmatch(sheet.name) for sheet in sheets)
    for sheet in sheets:
        rows, context, index = sheet.rows, Context(sheet), 0
        context.subject = sheet.name if are_targets else ""
        while index < len(rows):
            found = None
            if any(rows[index].cells) and not rows[index].is_rule:
                progress.report("Looking for wells", index / len(rows))
                found = next(filter(None, (finder(rows, index, context) for finder in finders)), None)
                if found is None:
                    context.read(rows[index])
            if found:
                if not found.blocks and found.end - index <= _LONGEST_LEGEND:  # `999  TNTC` looks like values
                    for row in rows[index : found.end]:
                        context.read_legend(row)
                for block in found.blocks:
                    block.name, block.is_layout = f"{context.dye} {block.name}".strip(), context.is_layout
                    block.subject = context.subject or (context.title if block.is_column else "")
                    block.preamble = context.preamble
                context.pass_table(bool(found.blocks))
                tables.append(found)
            index = max(index + 1, found.end if found else 0)
        findings.legend |= context.legend
        findings.cycles = max(findings.cycles, context.cycles)
        remarks += context.remarks[:_MOST_REMARKS]
    counting = set(map(id, foremost([block for table in tables for block in table.blocks])))
    for table in tables:
        counts = not table.blocks or not counting.isdisjoint(map(id, table.blocks))
        if counts and table.fault:
            raise table.fault
        findings.statuses += table.statuses
        findings.blocks += [] if table.fault else table.blocks
        findings.notes += table.notes if counts else []
        findings.unusable += [table.unusable] if table.unusable else []
    findings.notes += remarks
    return findings


def foremost(blocks: list[Block]) -> list[Block]:
    """Beside a cycler's Cts, its other lists are settings or steps. So are numbered lines beside wells."""
    if any(block.is_ct and block.is_column and any(block.cells) for block in blocks):
        blocks = [block for block in blocks if block.is_ct or not block.is_column]
    if any(
        block.keyed_by is Keys.WELLS and any(map(is_value, filter(None, block.cells))) for block in blocks
    ):
        blocks = [block for block in blocks if block.keyed_by is not Keys.WELL_NUMBERS]
    return blocks


def aligned(sheet: Sheet) -> Sheet:
    """Spaces cannot mark an empty cell, so only a plain rectangle and complete grids keep their cells."""
    if len({len(row.cells) for row in sheet.filled_rows}) == 1:
        return sheet
    rows, width = [], 0
    for row in sheet.filled_rows:
        if runs := numbered_columns(row):
            width = sum(map(len, runs))
            rows.append(row._replace(cells=["", *row.cells[-width:]]))
        elif width and row_index(row.cells[0]) is not None and any(map(is_value, row.cells[1:])):
            if len(row.cells) != width + 1:
                raise row.error(
                    f"{len(row.cells) - 1} values for {width} columns; part the cells by tabs or commas"
                )
            rows.append(row)
        else:
            width = 0
            rows.append(Row(row.line, [f"{' '.join(row.cells)}:"]))
    return sheet._replace(rows=rows)
