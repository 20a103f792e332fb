"""The Cts of past positives: a bare list, or a column of any table."""

from collections.abc import Iterator
from pathlib import Path

from gti_app._errors import InputError
from gti_app._limits import MAX_PAST_CTS, refuse_past
from gti_app.bench.readings.channels import find_name, list_names
from gti_app.bench.run.readout import EARLIEST_CT, LATEST_CT
from gti_app.bench.words import counted
from gti_app.files.disk import naming
from gti_app.files.tables.capacity import PAST_CTS
from gti_app.files.tables.cells import BLANK, NO_AMPLIFICATION, NOT_A_NUMBER, NOT_FOUND, number, tidy
from gti_app.files.tables.headers import Role, columns_by_role, is_statistic, mentions_ct
from gti_app.files.tables.rows import Row, Sheet, quoted
from gti_app.files.tables.source import UNSPLIT, Source
from gti_app.files.tables.table import MAX_TITLE_ROWS

_NO_CT = NO_AMPLIFICATION | NOT_A_NUMBER | NOT_FOUND | BLANK

_Cells = list[tuple[Row, str]]


def read_past_cts(path: Path, wanted: str | None = None) -> tuple[tuple[float, ...], list[str]]:
    """`wanted` names the column or the target, where there are several. Also returns notes."""
    with naming(path):
        source, problems = Source.of_file(path, capacity=PAST_CTS), []
        for sheets in source.splits(UNSPLIT):
            try:
                if lists := _lists_in(sheets):
                    cts, notes = _cts(_chosen(lists, wanted))
                    return cts, [f"{path.name}: {note}" for note in notes]
            except InputError as problem:
                problems.append(problem)
        raise problems[0] if problems else source.lacks("one Ct a line, or a column headed Ct")


def _lists_in(sheets: list[Sheet]) -> dict[str, _Cells]:
    found = [(sheet.name, name, cells) for sheet in sheets for name, cells in _lists_on(sheet)]
    has_several_sheets = len({sheet for sheet, _, _ in found}) > 1
    lists = {f"{sheet} {name}" if has_several_sheets else name: cells for sheet, name, cells in found}
    if len(lists) < len(found):
        raise InputError("two columns of Cts have the same title; rename one")
    return lists


def _lists_on(sheet: Sheet) -> Iterator[tuple[str, _Cells]]:
    rows = sheet.filled_rows
    if sheet.damage:
        raise sheet.damage
    if sheet.delimiter == UNSPLIT and any(_is_several_titles(row.cell(0)) for row in rows[:MAX_TITLE_ROWS]):
        return  # then 25,30 is two cells, and no Ct with a decimal comma
    headers = [at for at, row in enumerate(rows[:MAX_TITLE_ROWS]) if _ct_columns(row)]
    for at in headers:
        header, body = rows[at], rows[at + 1 :]
        if (
            any(number(row.cell(column)) for row in body[:1] for column in _ct_columns(header))
            or at == headers[-1]
        ):
            yield from _columns_under(header, body)
            return
    is_a_line = (
        len(rows) == 1 and sheet.delimiter is not None and (sheet.delimiter != "," or len(rows[0].filled) > 2)
    )
    if rows and (is_a_line or all(len(row.filled) == 1 for row in rows)) and number(rows[0].filled[0]):
        yield "Ct", [(row, cell) for row in rows for cell in row.filled]


def _is_several_titles(line: str) -> bool:
    return mentions_ct(line) and "," in line


def _ct_columns(header: Row) -> list[int]:
    columns = [column for column, title in enumerate(header.cells) if mentions_ct(title)]
    return [column for column in columns if not is_statistic(header.cells[column])] or columns


def _columns_under(header: Row, body: list[Row]) -> Iterator[tuple[str, _Cells]]:
    """A column that mixes targets is a list for each, as an internal control's Cts must not count."""
    roles, columns = columns_by_role(header), _ct_columns(header)
    targets = roles.get(Role.TARGET) or roles.get(Role.DYE) or []
    groups: dict[str, list[Row]] = {}
    for row in body:
        if any(row.cells[len(header.cells) :]):
            raise row.error(f"{len(row.cells)} cells, but the header has {len(header.cells)}")
        if any(map(row.cell, columns)):
            groups.setdefault(row.cell(targets[0]) if targets else "", []).append(row)
    for target, rows in groups.items():
        for column in columns:
            name = f"{target} {header.cells[column]}".strip()
            yield name, [(row, row.cell(column)) for row in rows if row.cell(column)]


def _chosen(lists: dict[str, _Cells], wanted: str | None) -> _Cells:
    if wanted is None and len(lists) > 1:
        raise InputError(
            f"it holds several lists of Cts, {list_names(list(lists))}; keep only the target's, "
            "or name it with --ct-column"
        )
    return lists[find_name(wanted, dict.fromkeys(lists, ()), "column") if wanted else next(iter(lists))]


def _cts(cells: _Cells) -> tuple[tuple[float, ...], list[str]]:
    refuse_past(MAX_PAST_CTS, len(cells), "Cts")
    cts = []
    for row, cell in cells:
        ct = number(cell, "," if "," in cell else ".")
        if ct is not None and EARLIEST_CT <= ct <= LATEST_CT:
            cts.append(ct)
        elif ct != 0 and tidy(cell) not in _NO_CT:
            raise row.error(
                f"{quoted(cell)} is not a Ct from {EARLIEST_CT} to {LATEST_CT}; mend or remove it"
            )
    if not cts:
        raise InputError("it holds no Ct; list those of past positives, each tested alone")
    skipped = len(cells) - len(cts)
    return tuple(cts), [f"left out {counted(skipped, 'cell')} without a Ct."] if skipped else []
