"""A table with a row for each positive: its Ct alone, and its Ct in a pool of each size."""

import re
from collections import Counter
from pathlib import Path

from gti_app._errors import InputError
from gti_app._limits import MAX_SAMPLES
from gti_app.bench.history.study import pairs_of_study
from gti_app.bench.history.validation import NoCt, Pair, Pairs
from gti_app.bench.run.readout import EARLIEST_CT, LATEST_CT
from gti_app.bench.words import counted
from gti_app.files.disk import naming
from gti_app.files.runs.run_file import is_run_file, load_run
from gti_app.files.tables.capacity import PAST_CTS
from gti_app.files.tables.cells import (
    BLANK,
    NO_AMPLIFICATION,
    NOT_A_NUMBER,
    NOT_FOUND,
    NOT_MEASURED,
    number,
    tidy,
)
from gti_app.files.tables.headers import Role, plain
from gti_app.files.tables.rows import Row, Sheet, quoted
from gti_app.files.tables.source import Source
from gti_app.files.tables.table import Names, Table, first_filled
from gti_app.model import Progress

_FILLERS = re.compile(r"\b(c[tqp]s?|values?|samples?|test(ed)?|pool(s|ed)?|size|of|in|x)\b")
_ALONE = re.compile(r"alone|single|singly|individual(ly)?|neat|undiluted|unpooled|(0?1 )?0?1( 00)?")
_POOLED = re.compile(r"(?:0?1 (?:to )?|pool)?0*([1-9][0-9]{0,4})x?(?: 00)?")  # Excel makes 01:05:00 of 1:5
_NO_SIGNAL = NO_AMPLIFICATION | NOT_A_NUMBER | NOT_FOUND | {"no signal", "nd", "n.d", "n/d"}
_INVALID = NOT_MEASURED | {"x", "inhibited", "failed"}
_UNIT = re.compile(r"|[(\[].*[)\]]|c[tqp]|cycles?")  # or an empty cell
_SUMMARIES = {"mean", "average", "median", "sd", "total", "sum"}
_LAST_CYCLES = (40, 45, 50, 55, 60)  # that cyclers and people write where nothing amplified
_EXPECTED = "a header such as sample,alone,1:5,1:10"


def read_pairs(path: Path, progress: Progress, *, empty_is_no_signal: bool = False) -> Pairs:
    """From a table, or from a study that the app laid out."""
    if is_run_file(path):
        run = load_run(path)
        with naming(path):
            return pairs_of_study(run, path.name)
    with naming(path):
        source = Source.of_file(path, progress, PAST_CTS)
        for sheets in source.splits():
            tables = {sheet.name: table for sheet in sheets if (table := _table_on(sheet))}
            if len(tables) > 1:
                raise InputError(f"{len(tables)} of its sheets hold pairs; keep one, or join them")
            for name, table in tables.items():
                pairs, notes = _pairs_in(table, empty_is_no_signal)
                notes += (f"{path.name}: {note}" for note in source.notes({name}, (p.sample for p in pairs)))
                return Pairs(path.name, tuple(pairs), tuple(notes))
        raise source.lacks(_EXPECTED)


def _size_in(title: str) -> int | None:
    """1 for the sample alone."""
    words = " ".join(_FILLERS.sub("", plain(title).replace("mean", "")).split())
    if _ALONE.fullmatch(words):
        return 1
    match = _POOLED.fullmatch(words)
    return int(match[1]) if match and not re.search("[0-9][.,][0-9]", title) else None


def _table_on(sheet: Sheet) -> Table | None:
    for row in first_filled(sheet):
        sizes = set(map(_size_in, row.cells)) - {None}
        # A row of Cts can look like sizes, but its sample is then numbered 1, and none of it is a word.
        if 1 in sizes and len(sizes) > 1 and any(number(cell) is None for cell in row.filled):
            return Table(sheet, row)
    return None


def _pairs_in(table: Table, empty_is_no_signal: bool) -> tuple[list[Pair], list[str]]:
    titles = table.header.cells
    sizes = {column: size for column, title in enumerate(titles) if (size := _size_in(title))}
    alone, *others = (column for column, size in sizes.items() if size == 1)
    if others:
        raise table.header.error("two columns hold the Ct alone; keep one")
    if repeated := [size for size, count in Counter(sizes.values()).items() if count > 1]:
        raise table.header.error(f"two columns hold pools of {repeated[0]}; keep one")
    if max(sizes.values()) > MAX_SAMPLES:
        raise table.header.error(f"a pool cannot hold more than {MAX_SAMPLES:,} samples")
    unknown = [column for column in range(len(titles)) if column not in sizes]
    named = table.column(Role.SAMPLE) if Role.SAMPLE in table.roles else next(iter(unknown), None)

    names, pairs, notes, empty = Names("sample"), [], [], 0
    for row in table.rows(is_data=lambda cells: all(number(cells[column]) for column in sizes)):
        is_of_units = all(_UNIT.fullmatch(tidy(row.cell(column))) for column in sizes)
        if row.cells == titles or row.is_rule or is_of_units:
            continue
        if named is not None and tidy(row.cell(named)) in _SUMMARIES:
            notes.append(f"Not read as a sample: {quoted(row.cell(named))}, on {row.where}.")
            continue
        name = row.where if named is None else names.add(row.cell(named), row)
        cts = {column: _ct(row, column, titles[column]) for column in sizes}
        empty += sum(ct is None for ct in cts.values())
        for column, size in sizes.items():
            if size > 1 and (cts[column] or empty_is_no_signal):
                pairs.append(Pair(name, size, cts[alone] or NoCt.NO_SIGNAL, cts[column] or NoCt.NO_SIGNAL))
    if not pairs:
        raise table.header.error("no Ct of a pool stands under this header")

    if empty and not empty_is_no_signal:
        notes.append(
            f"Took {counted(empty, 'empty cell')} for wells that were not tested. "
            "If they gave no signal, say so, as the shares found are then too high."
        )
    if passed_over := [quoted(titles[at]) for at in unknown if at != named and re.search(r"\d", titles[at])]:
        notes.append(f"Not read as pools: the columns {', '.join(passed_over)}.")
    return _without_last_cycle(pairs, notes)


def _ct(row: Row, column: int, title: str) -> float | NoCt | None:
    cell = row.cell(column)
    word, ct = tidy(cell), number(cell, "," if "," in cell else ".")
    if word in BLANK:
        return NoCt.NO_SIGNAL if word else None
    if ct == 0 or word in _NO_SIGNAL or (word.startswith(">") and number(word[1:])):
        return NoCt.NO_SIGNAL
    if word in _INVALID:
        return NoCt.INVALID
    if ct is None or not EARLIEST_CT <= ct <= LATEST_CT:
        raise row.error(
            f"{quoted(cell)} under {quoted(title)} is not a Ct from {EARLIEST_CT} to {LATEST_CT}; "
            "write Undetermined for no signal, or invalid"
        )
    return ct


def _without_last_cycle(pairs: list[Pair], notes: list[str]) -> tuple[list[Pair], list[str]]:
    last = max((ct for pair in pairs for ct in pair[2:] if isinstance(ct, float)), default=0)
    if last not in _LAST_CYCLES:
        return pairs, notes

    def mended(ct: float | NoCt) -> float | NoCt:
        return NoCt.NO_SIGNAL if ct == last else ct

    pairs = [pair._replace(alone=mended(pair.alone), pooled=mended(pair.pooled)) for pair in pairs]
    return pairs, [*notes, f"Took Ct {last:g}, the table's highest, to mean no signal."]
