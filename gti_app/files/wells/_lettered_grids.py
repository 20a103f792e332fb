"""Grids whose rows carry their letters. A row may have further lines under it, one for each read."""

import re
from collections import Counter
from itertools import islice, takewhile
from typing import NamedTuple

from gti_app.bench.run.plates import ROW_NAMES, SHAPES
from gti_app.files.tables.cells import is_reading, number, whole_number
from gti_app.files.tables.headers import Role, is_bookkeeping, mentions_ct, plain, role_of
from gti_app.files.tables.rows import Row, column_of, quoted, some_of
from gti_app.files.wells._makers import fill_in_cfx
from gti_app.files.wells.block import Block, FoundTable
from gti_app.files.wells.context import Context, name_from
from gti_app.files.wells.labels import (
    AFTER_Z,
    LARGEST,
    ROWS_FOR_COLUMNS,
    WELLS,
    Columns,
    numbered_columns,
    row_index,
)
from gti_app.files.wells.summaries import are_sums, is_summary_label, sums_up

_NEAR = 2  # columns
_FROM_CTS = re.compile(r"\b(quantity|sq|copy|copies|content)\b|^[0-9]*$")

_Lines = dict[int, list[Row]]  # for each row of the plate


class _GridFrame(NamedTuple):
    header: Row
    letters: int  # the sheet's column that holds them
    columns: Columns


def grid_with_header(rows: list[Row], start: int, context: Context) -> FoundTable | None:
    header = rows[start]
    runs = numbered_columns(header)
    ahead = rows[start + 1 : start + 2 + LARGEST.rows] if runs else []
    below = list(islice((row for row in ahead if any(row.cells) and not row.is_rule), 1))
    blocks, notes, end, letters = [], [], start, None
    if not below:
        return None
    for columns, title in zip(runs, context.titles_for(len(runs)), strict=True):
        nearby = (min(columns) - 1, min(columns) - 2)
        letters = next((at for at in nearby if row_index(below[0].cell(at)) is not None), letters)
        if letters is None:
            return None
        frame = _GridFrame(header, letters, dict(columns))
        lines, last = _lines(rows, start + 1, frame)
        notes += _line_too_many(rows[last : last + 1], lines, frame)
        notes += _drop_sums(lines, frame)
        blocks += _blocks(lines, frame, context, title)
        end = max(end, last)
    notes += _cells_too_many(rows[start + 1 : end], header, max(runs[-1]) + 1, context)
    return FoundTable(end, blocks, notes) if blocks else None


def grid_without_header(rows: list[Row], start: int, context: Context) -> FoundTable | None:
    """Only the full width of a plate shows which columns these are."""
    first = rows[start]
    letters = first.cells.index(first.filled[0])
    if first.cells[letters] not in ("A", "a"):
        return None
    below = (row.cell(letters).upper() for row in rows[start + 1 : start + LARGEST.rows])
    if next(filter(None, below), None) != "B":
        return None
    reach = dict(enumerate(range(LARGEST.columns), letters + 1))
    lines, end = _lines(rows, start, _GridFrame(first, letters, reach))
    every_line = [row for group in lines.values() for row in group]
    width = max(max(at for at, cell in enumerate(row.cells) if cell) for row in every_line) - letters
    if len(lines) < 2 or width not in ROWS_FOR_COLUMNS:
        return FoundTable(end)
    columns = dict(enumerate(range(width), letters + 1))
    return FoundTable(end, _blocks(lines, _GridFrame(Row(first.line, []), letters, columns), context))


def turned_grid(rows: list[Row], start: int, context: Context) -> FoundTable | None:
    """Letters across the top and numbers down the side."""
    letters = {at: down for at, cell in enumerate(rows[start].cells) if (down := row_index(cell)) is not None}
    if len(letters) < 4 or sorted(letters.values()) != list(range(len(letters))):
        return None
    block, seen, end = Block(context.title, context.plate, is_ct=mentions_ct(context.title)), 0, start + 1
    while end < len(rows):
        row = rows[end]
        if any(row.cells):
            if whole_number(row.cell(min(letters) - 1)) != seen + 1 or seen == LARGEST.columns:
                break
            block.add([WELLS[letter][seen] for letter in letters.values()], [*map(row.cell, letters)], row)
            seen += 1
        end += 1
    return FoundTable(end, [block]) if seen else None


def _lines(rows: list[Row], start: int, frame: _GridFrame) -> tuple[_Lines, int]:
    lines: _Lines = {}
    end, letter, has_capitals = start, None, False
    is_wide = max(frame.columns.values()) >= LARGEST.columns // 2
    for index in range(start, len(rows)):
        row = rows[index]
        if not any(row.cells) or row.is_rule:
            continue
        label = row.cell(frame.letters)
        if letter is not None and label and _is_next_read(row, lines[letter], frame):
            lines[letter].append(row)
        elif label:
            letter = row_index(label)
            if letter is None or _is_past_the_plate(letter, lines, frame):
                break
            if label in AFTER_Z and (ROW_NAMES.index("Z") in lines or (is_wide and has_capitals)):
                letter = ROW_NAMES.index(f"A{label.upper()}")
            elif is_wide and _starts_over(rows, index, frame, lines):
                if ROW_NAMES.index("Z") not in lines:
                    name = label.upper()
                    raise row.error(f"{label} is out of order, and could be row {name} or row A{name}")
                letter = ROW_NAMES.index(f"A{label.upper()}")
            if letter in lines:
                if letter == min(lines) < max(lines):  # another grid begins
                    break
                raise row.error(f"row {label} is repeated (first on line {lines[letter][0].line})")
            has_capitals |= label.isupper()
            lines[letter] = [row]
        elif letter is None or not _continues(row, lines, frame, follows_gap=index > end):
            break
        else:
            lines[letter].append(row)
        end = index + 1
    return lines, end


def _is_next_read(row: Row, earlier: list[Row], frame: _GridFrame) -> bool:
    """CFX Maestro repeats the letter on each of a row's lines, with what the line holds beside it."""
    beside = frame.letters + 1
    if row.cell(frame.letters) != earlier[0].cell(frame.letters) or beside != min(frame.columns) - 1:
        return False
    name = row.cell(beside) or earlier[0].cell(beside)  # a quantity without a unit has none
    return bool(name) and not is_reading(name)


def _is_past_the_plate(letter: int, lines: _Lines, frame: _GridFrame) -> bool:
    """After the last row of a whole plate, S is for sum and M for mean."""
    height = ROWS_FOR_COLUMNS.get(max(frame.columns.values()) + 1, 0)
    if letter <= max(lines, default=letter) + 1 or not height or letter < height:
        return False
    return max(lines) == height - 1 or (max(lines) < height and ROW_NAMES[letter] == "S")


def _drop_sums(lines: _Lines, frame: _GridFrame) -> list[str]:
    """Under a letter or a number, they are known by their values, and by lying apart or past the plate."""
    if len(lines) < 3 or any(len(group) > 1 for group in lines.values()):
        return []
    notes, (*letters, last) = [], lines
    *rows, bottom = (group[0] for group in lines.values())
    is_apart = last > max(letters) + 1 or last in ROWS_FOR_COLUMNS.values()
    if is_apart and are_sums(
        [*map(bottom.cell, frame.columns)], [column_of(rows, at) for at in frame.columns]
    ):
        del lines[last]
        if ROW_NAMES[last] != "S":
            notes.append(f"{bottom.where} was left out: row {ROW_NAMES[last]} sums up the rows above it.")
    *others, right = frame.columns
    if frame.columns[right] in ROWS_FOR_COLUMNS and are_sums(
        column_of(rows, right), [[*map(row.cell, others)] for row in rows]
    ):
        notes.append(
            f"{frame.header.where}: column {frame.columns.pop(right) + 1} sums up its rows, and was left out."
        )
    return notes


def _line_too_many(after: list[Row], lines: _Lines, frame: _GridFrame) -> list[str]:
    """Numbers right under the grid are either its sums, or wells that have lost their letter."""
    if not after or not lines or numbered_columns(row := after[0]):
        return []
    label, firsts = row.cell(frame.letters), [group[0] for group in lines.values()]
    cells = {at: row.cell(at) for at in frame.columns if number(row.cell(at)) is not None}
    is_attached = row.line == lines[next(reversed(lines))][-1].line + 1
    if not is_attached or is_summary_label(label) or 2 * len(cells) <= len(frame.columns):
        return []
    if all(sums_up(cell, column_of(firsts, at)) for at, cell in cells.items()):
        return []
    return [f"{row.where} was left out: {quoted(' '.join(row.filled))} is no row of the plate."]


def _cells_too_many(rows: list[Row], header: Row, after: int, context: Context) -> list[str]:
    """Beside a few of the rows, under no title. What stands beside all of them is a label or a sum."""
    beside = [row._replace(cells=row.cells[after:]) for row in rows if any(row.cells[after:])]
    beside = [row for row in beside if not context.read_legend(row) and any(row.cells[:_NEAR])]
    if not beside or 2 * len(beside) > len(rows) or any(header.cells[after : after + _NEAR]):
        return []
    lines = [f"{row.where} ({quoted(row.filled[0])})" for row in beside]
    return [f"beside the grid, and not read: {some_of(lines)}."]


def _starts_over(rows: list[Row], index: int, frame: _GridFrame, lines: _Lines) -> bool:
    """Rows in order past P, then only some of A to F: a change of letter case has hidden AA to AF."""
    seen, last = list(lines), set(AFTER_Z.upper())
    if rows[index].cell(frame.letters).upper() not in last or not seen or seen[-1] < SHAPES[384].rows:
        return False
    below = filter(None, (row.cell(frame.letters).upper() for row in rows[index : index + 8 * len(last)]))
    rest = list(takewhile(lambda label: row_index(label) is not None, below))
    is_in_order = seen == sorted(seen) and rest == sorted(last.intersection(rest))
    return is_in_order and ROW_NAMES[seen[0]] <= rest[0] and seen[-1] < ROW_NAMES.index(f"A{rest[0]}")


def _continues(row: Row, lines: _Lines, frame: _GridFrame, follows_gap: bool) -> bool:
    if any(row.cells[: frame.letters]) or frame.columns in numbered_columns(row):
        return False
    first, last = lines[next(iter(lines))], lines[next(reversed(lines))]
    return len(last) < len(first) or (first is last and not follows_gap) or bool(_name(row, frame))


def _name(row: Row, frame: _GridFrame) -> str:
    """Of a read: between the letter and the values, or after them."""
    before, after = min(frame.columns) - 1, max(frame.columns) + 1
    leading = row.cell(before) if before == frame.letters + 1 else ""
    return leading or ("" if frame.header.cell(after) else row.cell(after))


def _blocks(lines: _Lines, frame: _GridFrame, context: Context, title: str = "") -> list[Block]:
    names = {letter: [_name(row, frame) for row in group] for letter, group in lines.items()}
    in_use = [letter for letter, group in lines.items() if len(group) > 1 or len(group[0].filled) > 1]
    first = names[in_use[0]] if in_use else [""]
    have_sums = len(in_use) > 1 and all(
        sums_up(row.cell(max(frame.columns) + 1), map(row.cell, frame.columns))
        for letter in in_use
        for row in lines[letter]
    )
    may_lack_names = min(frame.columns) == frame.letters + 2 and any(map(mentions_ct, first))
    are_named = (
        not have_sums
        and bool(first[0])
        and all((may_lack_names or all(names[letter])) and first[0] in names[letter] for letter in in_use)
    )
    if are_named or len(first) > 1:  # then a letter alone is a row that was not read
        lines = {letter: lines[letter] for letter in in_use}
    corner = frame.header.cell(min(frame.columns) - 1)
    is_a_title = len(plain(corner)) > 1 and not is_bookkeeping(corner) and not is_reading(corner)
    title, plate = context.name_and_plate(name_from(corner) if is_a_title else title)
    blocks: dict[tuple[str, int], Block] = {}
    width = max(frame.columns) + 1
    for letter, group in lines.items():
        if not are_named:
            _refuse_misfits(group, len(first), frame, have_sums)
        wells = [WELLS[letter][column] for column in frame.columns.values()]
        seen: Counter[str] = Counter()
        for row, own_name in zip(group, names[letter], strict=True):
            name = name_from(own_name) if are_named else title
            seen[name] += 1
            if (name, seen[name]) not in blocks:
                shown = name if seen[name] == 1 else f"{name} ({seen[name]})".strip()
                blocks[name, seen[name]] = Block(shown, plate, is_ct=mentions_ct(name))
            cells = row.cells + [""] * (width - len(row.cells))
            blocks[name, seen[name]].add(wells, [cells[at] for at in frame.columns], row)
    found = list(blocks.values())
    return _beside_cts(found) if are_named and any(block.is_ct for block in found) else found


def _beside_cts(blocks: list[Block]) -> list[Block]:
    """In a cycler's plate view, the other lines name the wells or are worked out from the Cts."""
    names = next((block for block in blocks if role_of(block.name) is Role.SAMPLE), None)
    contents = next((block for block in blocks if plain(block.name) == "content"), None)
    kept = [block for block in blocks if not _FROM_CTS.search(plain(block.name)) and block is not names]
    for block in kept:
        if contents and contents.keys == block.keys:
            fill_in_cfx(block, contents.cells)
        if names and names.keys == block.keys and any(names.cells):
            block.pools = names.cells
    return kept


def _refuse_misfits(group: list[Row], reads: int, frame: _GridFrame, have_sums: bool) -> None:
    after = max(frame.columns) + 1
    for row in group:
        if row.cell(after) and not (have_sums or frame.header.cell(after)) and is_reading(row.cell(after)):
            raise row.error(f"{quoted(row.cell(after))} stands beyond the grid's last column")
    if len(group) != reads:
        raise group[0].error(f"this row of the grid has {len(group)} line(s), but the first has {reads}")
