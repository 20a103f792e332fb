"""An instrument's export, as channels of readings."""

from collections import Counter
from collections.abc import Callable, Container, Iterator
from dataclasses import replace
from itertools import islice
from math import isclose
from pathlib import Path

from gti_app._limits import MAX_WELLS
from gti_app.bench.readings.channels import Channel, Export, Keys
from gti_app.bench.run.cutoff import Mark, Reading
from gti_app.files.choices import NO_CHOICES, Choices, OpenChoice, ShapeUnknownError
from gti_app.files.disk import naming
from gti_app.files.readings._values import Values, interpret
from gti_app.files.readings._verdicts import weigh
from gti_app.files.tables.cells import BLANK, NOT_FOUND, is_reading, is_value, meaning, tidy
from gti_app.files.tables.decimals import DecimalMarks
from gti_app.files.tables.headers import plain
from gti_app.files.tables.memory import Memory
from gti_app.files.tables.rows import Sheet, quoted
from gti_app.files.tables.source import SPACES, UNSPLIT, Source, collector_paused
from gti_app.files.wells.block import Block
from gti_app.files.wells.lines import bare_values
from gti_app.files.wells.lists import list_of_names
from gti_app.files.wells.naming import name_apart, name_by_condition, name_by_subject
from gti_app.files.wells.pointed import pointed_values
from gti_app.files.wells.scan import EVERY_SHAPE, Findings, aligned, foremost, scan
from gti_app.files.wells.statuses import StatusColumn, holds_statuses, is_status_title, verdicts_in
from gti_app.files.wells.summaries import is_summary_title
from gti_app.model import Progress

_CELLS_JUDGED = 12
_FEWEST_POOLS = 4
_NO_NUMBER = {"x", *NOT_FOUND}  # these can outnumber the readings among which they stand

_Filled = frozenset[tuple[str, Reading | None]]


@collector_paused()
def read_export(
    path: Path, choices: Choices = NO_CHOICES, progress: Progress | None = None, memory: Memory | None = None
) -> Export:
    with naming(path):
        source = Source.of_file(path, progress, choices=choices)
        source = memory.applied_to(source) if memory else source
        with source.minding_hidden_sheets(find_values):
            sheets, findings = find_values(source)
        return to_export(path.name, source, sheets, findings)


def find_values(source: Source) -> tuple[list[Sheet], Findings]:
    """The first way of splitting the source that shows wells with readings or results."""
    if source.choices.cells:
        sheet = source.pointed_sheet()
        return [sheet], pointed_values(sheet, source.choices)
    unusable = []
    for sheets in source.splits(UNSPLIT, SPACES):
        if sheets[0].delimiter == SPACES:
            sheets = [aligned(sheets[0])]
        findings = scan(sheets, EVERY_SHAPE, source.progress)
        if not findings.blocks and not findings.unusable:
            findings = scan(sheets, [list_of_names], source.progress)
        if not findings.blocks and not findings.unusable:
            findings.blocks = [block for block in map(bare_values, sheets) if block]
        elif len(sheets) > 1:
            findings.notes += _bare_sheets(sheets, findings)
        measured = [block for block in findings.blocks if not block.is_layout]
        findings.statuses += _tables_of_words(measured)
        findings.blocks = [block for block in measured if block.is_ct or _mostly(is_value, block)]
        if findings.blocks:
            return sheets, findings
        unusable += findings.unusable
    if unusable:
        raise ShapeUnknownError(str(unusable[-1]))
    raise source.lacks("a list or a grid of wells, or a column of values")


def _bare_sheets(sheets: list[Sheet], findings: Findings) -> list[str]:
    read = {block.rows[0].sheet for block in findings.blocks}
    small = (sheet for sheet in sheets if sheet.name not in read and len(sheet.rows) <= MAX_WELLS)
    return [
        f"sheet {quoted(sheet.name)} has values without wells, and was not read."
        for sheet in small
        if (block := bare_values(sheet)) and len(block.cells) >= _FEWEST_POOLS
    ]


def to_export(name: str, source: Source, sheets: list[Sheet], findings: Findings) -> Export:
    blocks = _measured(findings.blocks)
    if not blocks:
        raise findings.blocks[0].rows[0].error("these wells hold words, not an instrument's readings")
    name_by_subject(blocks)
    marks = {sheet.name: DecimalMarks(sheet, source.choices) for sheet in sheets}
    kept: list[Values] = []
    last_of_name: dict[str, Values] = {}
    for block in blocks:
        source.progress.check()
        values = interpret(block, marks[block.rows[0].sheet], findings.legend, findings.cycles)
        if not (block.name in last_of_name and _is_a_copy(values, last_of_name[block.name])):
            kept.append(values)
            last_of_name[block.name] = values
        else:
            last_of_name[block.name].block.statuses += block.statuses
    kept = _without_redrawn(kept)
    has_several = len({values.block.name for values in kept}) > 1
    for values in kept:
        weigh(values, [*values.block.statuses, *statuses_for(values.block, findings, has_several)])
    name_by_condition([values.block for values in kept])
    name_apart([values.block for values in kept])
    channels = tuple(_channel(values, has_several) for values in kept)
    read = {values.block.rows[0].sheet for values in kept}
    names = (name for channel in channels for name in (channel.name, channel.plate, *channel.lines))
    return Export(
        name, channels, (*source.notes(read, names), *findings.notes, *_passed_over(findings, read, marks))
    )


def statuses_for(block: Block, findings: Findings, is_shared: bool) -> Iterator[StatusColumn]:
    """Those from other tables, such as a sheet of flags."""
    for status in findings.statuses:
        is_own_plate = not (status.plate and block.plate) or status.plate == block.plate
        if is_own_plate and status.cells is not block.cells:
            if status.target and status.target in (block.name, *block.aliases):
                yield status
            elif not status.target:
                yield replace(status, is_shared=is_shared)


def _measured(found: list[Block]) -> list[Block]:
    blocks = [block for block in found if block.is_ct or _mostly(is_reading, block, _NO_NUMBER)]
    return foremost([block for block in blocks if not _is_worked_out(block)] or blocks)


def _is_worked_out(block: Block) -> bool:
    """A grid of the replicates' means, or of flags. In a list, `Mean` may be of one well's flashes."""
    return not block.is_column and (is_summary_title(block.name) or _holds_words(block))


def _holds_words(block: Block) -> bool:
    return bool(block.name) and not block.is_ct and holds_statuses(block.name, block.cells, by_title=True)


def _tables_of_words(blocks: list[Block]) -> Iterator[StatusColumn]:
    """Calls or flags in a table of their own. Those beside the values are already known."""
    first_lines = Counter(id(block.rows[0]) for block in blocks)
    for block in blocks if len(blocks) > 1 else ():
        if block.is_ct or (block.is_column and first_lines[id(block.rows[0])] > 1):
            continue
        are_words = not _mostly(is_reading, block, _NO_NUMBER)
        title = block.name
        if (
            are_words
            and all(meaning(cell) is not None for cell in block.cells)
            and not is_status_title(title)
        ):
            title = f"{title} result".strip()
        if _holds_words(block) or (are_words and holds_statuses(title, block.cells)):
            yield StatusColumn(
                title, block.keys, block.cells, block.rows, verdicts_in(title, block.cells), plate=block.plate
            )


def _passed_over(findings: Findings, read: set[str], marks: dict[str, DecimalMarks]) -> list[str]:
    """Sheets whose numbers look like Cts, though their title does not say so."""
    others = (
        block for block in findings.blocks if block.rows[0].sheet not in read and block.keyed_by is Keys.WELLS
    )
    sheets = {block.rows[0].sheet for block in others if not block.is_ct and _may_be_cts(block, marks)}
    return [f"sheet {quoted(sheet)} may hold Cts too, and was not read." for sheet in sorted(sheets)]


def _may_be_cts(block: Block, marks: dict[str, DecimalMarks]) -> bool:
    try:
        return interpret(block, marks[block.rows[0].sheet], {}).is_ct
    except OpenChoice:
        return False


def _channel(values: Values, is_one_of_several: bool) -> Channel:
    block = values.block
    return Channel(
        name=block.name,
        plate=block.plate,
        readings={
            key: value for key, value in zip(block.keys, values.readings, strict=True) if value is not None
        },
        keyed_by=block.keyed_by,
        length=len(block.keys),
        is_ct=values.is_ct,
        aliases=block.aliases,
        pools=dict(zip(block.keys, block.pools, strict=False)),
        lines=block.lines_of_pools,
        notes=(*values.notes, *values.remarks.notes(block.name if is_one_of_several else "")),
        overruled=values.overruled,
        calls=values.calls,
        unconfirmed=frozenset(values.unconfirmed),
    )


def _is_a_copy(values: Values, earlier: Values) -> bool:
    """Exports repeat a plate with more digits, or in a table of another kind. Two plates may read alike."""
    block, other = values.block, earlier.block
    is_another_kind = block.is_column and len(block.rows[0].cells) != len(other.rows[0].cells)
    return (
        (bool(block.plate) or is_another_kind)
        and (block.plate, block.keys) == (other.plate, other.keys)
        and all(
            isclose(one, two) if isinstance(one, float) and isinstance(two, float) else one == two
            for one, two in zip(values.readings, earlier.readings, strict=True)
        )
    )


def _without_redrawn(read: list[Values]) -> list[Values]:
    """A workbook may draw a column of its list again as a grid, without naming the plate."""
    lists = [values for values in read if values.block.is_column and values.block.plate]
    grids = [values for values in read if not values.block.is_column and not values.block.plate]
    if not (lists and grids):
        return read
    titles: dict[_Filled, set[str]] = {}
    for values in lists:
        titles.setdefault(_filled(values), set()).update(map(plain, values.block.aliases))

    def is_redrawn(grid: Values) -> bool:
        filled = _filled(grid)
        is_telling = len({reading for _, reading in filled}) > 2
        return filled in titles and (is_telling or plain(grid.block.name) in titles[filled])

    redrawn = {id(grid) for grid in grids if is_redrawn(grid)}
    return [values for values in read if id(values) not in redrawn]


def _filled(values: Values) -> _Filled:
    pairs = zip(values.block.keys, values.readings, strict=True)
    return frozenset(pair for pair in pairs if pair[1] is not Mark.EMPTY)


def _mostly(test: Callable[[str], bool], block: Block, passed_over: Container[str] = ()) -> bool:
    cells = (cell for cell in block.cells if cell not in BLANK and tidy(cell) not in passed_over)
    filled = list(islice(cells, _CELLS_JUDGED))
    if not filled:
        return any(map(test, filter(None, block.cells)))
    return 2 * sum(map(test, filled)) >= len(filled)
