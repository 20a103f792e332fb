"""Makes a block of each of a list's columns of values, for each plate and target."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain

from gti_app._errors import InputError
from gti_app.bench.readings.channels import Keys
from gti_app.files.tables.cells import is_value, tidy, whole_number
from gti_app.files.tables.headers import DYE_NAMES, Role, columns_by_role, mentions_ct, plain
from gti_app.files.tables.rows import Row, column_of, quoted
from gti_app.files.tables.verdicts import NO, YES
from gti_app.files.wells._list_groups import Groups, by_replicate, grouped
from gti_app.files.wells._makers import fill_in_list
from gti_app.files.wells._value_columns import Listing, value_columns, with_mended_titles
from gti_app.files.wells.block import Block, FoundTable
from gti_app.files.wells.context import Context, name_from
from gti_app.files.wells.list_statuses import Notable

_DYE = re.compile(rf"\b({DYE_NAMES})\b")


def blocks_of(listing: Listing, context: Context) -> FoundTable:
    listing = with_mended_titles(listing)
    roles = {role: columns[0] for role, columns in columns_by_role(listing.header).items()}
    if Role.CYCLE in roles and not listing.values:
        cycles = set(column_of(listing.rows, roles[Role.CYCLE]))
        context.cycles = max(context.cycles, *(whole_number(cycle) or 0 for cycle in cycles))
        cause = "this table holds a value for every cycle; export the results, with a Ct for each well"
        return FoundTable(0, unusable=listing.header.error(cause))
    header, keys, rows = listing.header, listing.keys, listing.rows
    columns = list(listing.values) or value_columns(listing)
    taken = [listing.key_column, *columns]
    notable = Notable(header, keys, rows, taken, columns, column_of_names(header))
    if not columns:
        statuses = [
            replace(status, plate=group.plate, target=group.target or group.dye)
            for group, members in grouped(header, roles, keys, rows, taken, context.plate).items()
            for status in notable.statuses(None, members)
        ]
        cause = "this table names wells, but no column of it holds readings"
        return FoundTable(0, unusable=header.error(cause), statuses=statuses)
    titles, blocks = _titles(listing, columns, context.title), list[Block]()
    for own_roles, own_columns in _by_target_column(header, roles, columns):
        groups = grouped(header, own_roles, keys, rows, taken, context.plate)
        if listing.keyed_by is Keys.POOLS:
            groups = by_replicate(groups, header, keys, rows, columns)
        for block, column, members in _blocks(listing, groups, roles, titles, own_columns):
            block.statuses = notable.statuses(column, members)
            block.spilt = notable.spilt(column, block.rows) if context.delimiter == "," else {}
            blocks.append(block)
    fault = None if listing.values else _spilt_cell(listing)
    for block in blocks:
        if not fault and (fault := _clash(block)) and not (block.is_ct or listing.values):
            return FoundTable(0, unusable=fault)
    return FoundTable(0, blocks, fault=fault)


def _by_target_column(
    header: Row, roles: dict[Role, int], columns: list[int]
) -> list[tuple[dict[Role, int], list[int]]]:
    """Where each dye has its own columns, `Target FAM` goes with `Ct FAM`."""
    targets = columns_by_role(header).get(Role.TARGET, [])
    are_alike = len({_DYE.sub("", plain(header.cell(at))) for at in targets}) == 1
    if not (are_alike and len(targets) == len(columns)):
        return [(roles, columns)]
    return [(roles | {Role.TARGET: at}, [own]) for at, own in zip(targets, sorted(columns), strict=True)]


def _blocks(
    listing: Listing, groups: Groups, roles: dict[Role, int], titles: Mapping[int, str], columns: list[int]
) -> Iterator[tuple[Block, int, list[int]]]:
    """Each with its column, and with the lines of the list that it has."""
    names = roles.get(Role.POOL, column_of_names(listing.header))
    dyes = Counter(target for target, _ in {group[1:] for group in groups})
    for group, members in groups.items():
        keys, rows = [listing.keys[at] for at in members], [listing.rows[at] for at in members]
        may_omit = roles.keys() & {Role.OMIT, Role.INCLUDE}
        omitted = [at for at, row in enumerate(rows) if _is_omitted(row, roles)] if may_omit else []
        label = f"{group.target} ({group.dye})" if group.target and dyes[group.target] > 1 else group.target
        label = label or group.dye
        for column in columns:
            title, cells = titles[column], column_of(rows, column)
            for at in omitted:
                cells[at] = "omitted"
            if len(groups) > 1 and not label and not any(cells):  # the wells that were not set up
                continue
            name = f"{label} {title}".strip() if len(titles) > 1 or not mentions_ct(title) else label or title
            block = Block(name, group.plate, listing.keyed_by, mentions_ct(title), bool(title))
            block.aliases = tuple(filter(None, [group.target, group.dye, title]))
            block.keys, block.cells, block.rows = keys, cells, rows
            if names is not None and listing.keyed_by is not Keys.POOLS:
                block.pools = column_of(rows, names)
            fill_in_list(block, listing.header)
            yield block, column, members


def _titles(listing: Listing, columns: list[int], above: str) -> dict[int, str]:
    """Titles that are missing or alike are told apart by a line next to the header."""
    titles = [name_from(listing.header.cell(column)) for column in columns]
    if len(columns) == 1:
        return {columns[0]: titles[0]}
    for line in listing.subtitles:
        if all(titles) and len(set(titles)) == len(titles):
            break
        # A merged cell stands over its first column only.
        spread = [next(filter(None, reversed(line.cells[: at + 1])), "") for at in range(max(columns) + 1)]
        longer = [name_from(f"{spread[at]} {title}") for at, title in zip(columns, titles, strict=True)]
        titles = longer if len(set(longer)) > len(set(titles)) else titles
    if not listing.header.cell(listing.key_column) and all(map(is_value, titles)):
        titles = [f"{above} {title}".strip() for title in titles]
    return {at: title or f"Column {at + 1}" for at, title in zip(columns, titles, strict=True)}


def column_of_names(header: Row) -> int | None:
    """What the lab called each well."""
    columns = columns_by_role(header).get(Role.SAMPLE, [])
    named = (at for at in columns if plain(header.cells[at]).endswith("name"))
    bare = (at for at, cell in enumerate(header.cells) if cell.casefold() in ("name", "well name"))
    return next(chain(named, columns, bare), None)


def _spilt_cell(listing: Listing) -> InputError | None:
    """A decimal comma among commas splits a number in two, and shifts all that follows."""
    width = max((at + 1 for at, name in enumerate(listing.header.cells) if name), default=0)
    for row in listing.rows if width else ():
        if any(map(is_value, filter(None, row.cells[width:]))):
            return row.error(f"{len(row.cells)} cells, but the header has {width}")
    return None


def _is_omitted(row: Row, roles: dict[Role, int]) -> bool:
    return (Role.OMIT in roles and tidy(row.cell(roles[Role.OMIT])) in YES) or (
        Role.INCLUDE in roles and tidy(row.cell(roles[Role.INCLUDE])) in NO
    )


def _clash(block: Block) -> InputError | None:
    if len(set(block.keys)) == len(block.keys):
        return None
    first: dict[str, int] = {}
    for at, key in enumerate(block.keys):
        if block.cells[first.setdefault(key, at)] != block.cells[at]:
            noun = "pool" if block.keyed_by is Keys.POOLS else "well"
            line = block.rows[first[key]].line
            return block.rows[at].error(f"{noun} {quoted(key)} is repeated (first on line {line})")
    return None
