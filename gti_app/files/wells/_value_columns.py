"""Which of a list's columns hold its readings. A title counts only if the cells bear it out."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from gti_app.bench.readings.channels import Keys
from gti_app.files.tables.cells import is_reading, is_value, meaning, number
from gti_app.files.tables.headers import (
    Role,
    columns_by_role,
    is_bookkeeping,
    is_statistic,
    mentions_concentration,
    mentions_ct,
    mentions_signal,
    plain,
    role_of,
)
from gti_app.files.tables.rows import Row, column_of
from gti_app.files.wells._list_groups import is_condition, is_replicate_title
from gti_app.files.wells.statuses import SIGNS, holds_statuses
from gti_app.model import Result

_END_POINTS = {"rn", "delta rn", "δrn"}
_PARTITIONS = re.compile(r"\b(droplets?|partitions?|positives)\b")
_CELLS_JUDGED = 200
_FEWEST_FOR_A_SETTING = 4


class Listing(NamedTuple):
    header: Row
    key_column: int
    keyed_by: Keys
    keys: list[str]
    rows: list[Row]
    values: Sequence[int] = ()  # the columns that the user pointed at
    subtitles: Sequence[Row] = ()  # the lines next to the header, which may tell like titles apart


def with_mended_titles(listing: Listing) -> Listing:
    """A title may go on in the line below, or span a column of signs and the Cts beside it."""
    titles = [*listing.header.cells, ""]
    for below in (row for row in listing.subtitles if row.line > listing.header.line):
        for at, cell in enumerate(below.cells[: len(titles)]):
            if mentions_concentration(cell) and mentions_ct(titles[at]):
                titles[at] = cell
            elif mentions_ct(cell) and not titles[at]:
                titles[at] = f"{below.cell(at - 1)} {cell}".strip()
    for at in [at for at, title in enumerate(titles) if mentions_ct(title) and not is_statistic(title)]:
        if not _are_signs(_judged(listing, at)):
            continue
        for beside in (at + 1, at - 1):
            is_untitled = beside >= 0 and beside != listing.key_column and not titles[beside]
            if is_untitled and any(map(is_reading, _judged(listing, beside))):
                titles[beside], titles[at] = titles[at], SIGNS
                break
    for at in () if any(map(mentions_ct, titles)) else range(len(titles)):
        if plain(titles[at]) in ("reporter", "target") and _are_measured(_judged(listing, at)):
            titles[at] += " signal"  # a cycler's column of this title would name dyes or genes
    return listing._replace(header=listing.header._replace(cells=titles if titles[-1] else titles[:-1]))


def value_columns(listing: Listing) -> list[int]:
    """A cycler's table is about its Cts, and a digital PCR's about its concentrations."""
    header = listing.header
    width = len(header.cells) or len(listing.rows[0].cells)
    names = {at: header.cell(at) for at in range(width) if at != listing.key_column}
    cts = [at for at, name in names.items() if mentions_ct(name) and not is_statistic(name)]
    calls = [at for at in cts if _holds_calls(listing, at)]
    others = {at: name for at, name in names.items() if at not in calls}
    if calls and any(
        any(map(is_reading, _judged(listing, at))) for at in others if not is_bookkeeping(others[at])
    ):
        names, cts = others, [at for at in cts if at in others]
    if any(_holds_values(listing, at) for at in cts):
        return [at for at in cts if _holds_values(listing, at) is not False]
    if cts:
        return cts + [at for at in names if plain(names[at]) in _END_POINTS and _holds_values(listing, at)]
    has_titles = len(header.filled) > 1
    candidates = [
        at
        for at, name in names.items()
        if (name or not has_titles)
        and not (is_bookkeeping(name) or is_replicate_title(name))
        and _holds_values(listing, at)
    ]
    candidates = [at for at in candidates if not _qualifies(listing, at)] or candidates
    # Ahead of the other numbers, a mean is that of one well's flashes; after them, of replicates.
    candidates = [
        at
        for at in candidates
        if not is_statistic(names[at]) or (at, plain(names[at])) == (candidates[0], "mean")
    ] or candidates
    return _concentrations(header, candidates) or _without_settings(listing, candidates)


def _concentrations(header: Row, columns: list[int]) -> list[int]:
    """Where each line names its target, those after the first are the same in other units."""
    if not any(_PARTITIONS.search(plain(title)) for title in header.filled):
        return []
    found = [at for at in columns if mentions_concentration(header.cell(at))]
    if Role.TARGET in columns_by_role(header):
        return [at for at in found if header.cell(at) == header.cell(found[0])]
    return found


def _without_settings(listing: Listing, columns: list[int]) -> list[int]:
    """Beside a column that names its signal, one number all the way down is a setting. 0 is a reading."""
    signals = [at for at in columns if mentions_signal(listing.header.cell(at))]
    if not signals or len(listing.rows) < _FEWEST_FOR_A_SETTING:
        return columns
    cells = {at: set(column_of(listing.rows, at)) for at in columns if at not in signals}
    settings = [
        at for at, (first, *others) in cells.items() if not others and number(first) not in (None, 0, 1)
    ]
    return [at for at in columns if at not in settings]


def _qualifies(listing: Listing, column: int) -> bool:
    """A flag of 0 and 1, or the gain at which a well was read."""
    title = listing.header.cell(column)
    if role_of(title) is Role.RESULT:
        return False
    cells = column_of(listing.rows[:_CELLS_JUDGED], column)
    return is_condition(title) or (bool(title) and holds_statuses(title, cells))


def _holds_calls(listing: Listing, column: int) -> bool:
    """Negatives alone may be Cts that did not come."""
    cells = _judged(listing, column)
    return _are_signs(cells) and Result.POSITIVE in map(meaning, cells)


def _are_measured(cells: list[str]) -> bool:
    """Numbers, and too many different ones to be names."""
    numbers = [cell for cell in cells if is_reading(cell)]
    return 2 * len(numbers) > len(cells) and len(set(numbers)) > max(_FEWEST_FOR_A_SETTING, len(cells) // 8)


def _are_signs(cells: list[str]) -> bool:
    return bool(cells) and all(meaning(cell) is not None and not is_reading(cell) for cell in cells)


def _holds_values(listing: Listing, column: int) -> bool | None:
    """None for an empty column."""
    cells = _judged(listing, column)
    return 2 * sum(map(is_value, cells)) >= len(cells) if cells else None


def _judged(listing: Listing, column: int) -> list[str]:
    return list(islice(filter(None, (row.cell(column) for row in listing.rows)), _CELLS_JUDGED))
