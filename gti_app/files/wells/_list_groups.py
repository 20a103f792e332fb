"""Splits a list's lines by plate, by target, and by whatever else makes a well come again."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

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
    if role_of(title) or is_status_title(title) or is_statistic(title) or mentions_ct(title):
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
