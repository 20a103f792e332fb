"""Splits a list's lines by plate, by target, and by whatever else makes a well come again."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gti_app.bench.run.replicates import MAX_REPLICATES
from gti_app.files.tables.cells import is_value, tidy
from gti_app.files.tables.headers import Role, is_statistic, mentions_ct, plain, role_of
from gti_app.files.tables.rows import Row, column_of
from gti_app.files.wells.context import name_from
from gti_app.files.wells.statuses import is_status_title

_CONDITION = re.compile(
    r"(gain|sensitivity|(elapsed |kinetic )?time ?(point|stamp)?|zeit|(plate ?)?repeat"
    r"|read(ing)? (no|nr|number))( (s|sec|min|h))?"
)
_PLATE_LIKE = re.compile(r"\b(plate|platte|plaque|placa|run|experiment|file|barcode|batch)\b")
_REPLICATE = re.compile(r"((technical|tech) )?(rep|repl|replicate)( (no|nr|number|id))?")
_MOST_TARGETS = 24


class Group(NamedTuple):
    plate: str
    target: str
    dye: str


Groups = dict[Group, list[int]]


def is_condition(title: str) -> bool:
    return bool(_CONDITION.fullmatch(plain(title)))


def grouped(
    header: Row, roles: Mapping[Role, int], keys: list[str], rows: list[Row], taken: Sequence[int], plate: str
) -> Groups:
    """`taken` are the columns of the wells and of their values."""
    named = (column_of(rows, roles.get(role, -1)) for role in (Role.PLATE, Role.TARGET, Role.DYE))
    members: dict[tuple[str, str, str], list[int]] = {}
    for at, (own_plate, target, dye) in enumerate(zip(*named, strict=True)):
        plate = own_plate or plate  # some name it only where it begins
        members.setdefault((plate, target, dye), []).append(at)
    spellings: dict[tuple[str, ...], Group] = {}
    groups: Groups = {}
    for names, lines in members.items():
        group = spellings.setdefault(tuple(map(tidy, names)), Group(*map(name_from, names)))
        groups.setdefault(group, []).extend(lines)
    if len(taken) == 1 and Role.TARGET in roles:
        return groups
    repeating = [lines for lines in groups.values() if len({keys[at] for at in lines}) < len(lines)]
    column = _telling_column(header, keys, rows, taken, repeating) if repeating else None
    return groups if column is None else _split(groups, header.cell(column), column_of(rows, column))


def by_replicate(
    groups: Groups, header: Row, keys: list[str], rows: list[Row], values: Sequence[int]
) -> Groups:
    """A list that names most of its pools equally often, with nothing but a count to tell the lines apart."""
    others = [at for at, title in enumerate(header.cells) if title and at not in values]
    split: Groups = {}
    for group, lines in groups.items():
        seen, turns = Counter[str](), list[int]()
        for at in lines:
            seen[keys[at]] += 1
            turns.append(seen[keys[at]])
        times = max(turns)
        is_even = 1 < times <= MAX_REPLICATES and 2 * turns.count(times) > len(seen)
        for column in range(len(header.cells)) if is_even else ():
            cells = [rows[at].cell(column) for at in lines]
            if is_replicate_title(header.cell(column)):
                is_even &= len({*zip(cells, (keys[at] for at in lines), strict=True)}) == len(lines)
            elif column in others:  # what differs among a pool's lines may be a donor or a day
                is_even &= len({*zip(cells, (keys[at] for at in lines), strict=True)}) == len(seen)
            else:  # and so may a number that only changes from one turn to the next
                is_even &= not len(set(cells)) == len({*zip(cells, turns, strict=True)}) == times
        for at, turn in zip(lines, turns, strict=True):
            part = group._replace(dye=f"{group.dye} replicate {turn}".strip()) if is_even else group
            split.setdefault(part, []).append(at)
    return split


def is_replicate_title(title: str) -> bool:
    return bool(_REPLICATE.fullmatch(plain(title)))


def _telling_column(
    header: Row, keys: list[str], rows: list[Row], taken: Sequence[int], repeating: list[list[int]]
) -> int | None:
    """The one with the fewest values that tells a well's lines apart: a target, however it is headed."""
    fitting = []
    for column in range(len(header.cells) or len(rows[0].cells)):
        title = header.cell(column)
        if column in taken or not (is_condition(title) or _may_name_targets(title)):
            continue
        cells = column_of(rows, column)
        values = set(cells)
        are_names = (
            len(values) <= _MOST_TARGETS
            and not any(map(is_value, values))
            and 2 * len(values) <= len(cells) + 2
        )
        is_fit = is_condition(title) or are_names or _PLATE_LIKE.search(plain(title))
        if is_fit and all(len({(keys[at], cells[at]) for at in lines}) == len(lines) for lines in repeating):
            fitting.append((len(values), column))
    return min(fitting)[1] if fitting else None


def _may_name_targets(title: str) -> bool:
    if (
        role_of(title)
        or is_replicate_title(title)
        or is_status_title(title)
        or is_statistic(title)
        or mentions_ct(title)
    ):
        return False
    return plain(title) not in ("name", "well name")


def _split(groups: Groups, title: str, cells: list[str]) -> Groups:
    is_plate, word = _PLATE_LIKE.search(plain(title)), "repeat" if role_of(title) is Role.REPEAT else title
    split: Groups = {}
    for group, lines in groups.items():
        for at in lines:
            if is_condition(title):
                part = group._replace(dye=name_from(f"{group.dye} {word} {cells[at]}"))
            elif is_plate:
                part = group._replace(plate=name_from(f"{group.plate} {cells[at]}"))
            else:
                part = group._replace(target=name_from(f"{group.target} {cells[at]}"))
            split.setdefault(part, []).append(at)
    return split
