"""Gives each block a name and a plate."""

import re
from collections import Counter

from gti_app.files.wells.block import Block
from gti_app.files.wells.context import name_from

UNTITLED = "Readings"

_CONDITION = re.compile(
    r"\b(gain|sensitivity|pmt|(elapsed |kinetic )?time( ?point)?|cycle|read(ing)?|repeat|exposure|integration"
    r"|excitation|emission|zeit|verstärkung|messung|zyklus|temps|tiempo|ganancia)\b.*[0-9]"
    r"|^(t ?=? ?)?[0-9.,:]+ ?(s|sec|min|h|hrs?|hours?)\b|^t ?=? ?[0-9]",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"\b(date|start|end|[ap]m)\b|[0-9]{4}-[0-9]{2}|[0-9][./][0-9]+[./][0-9]", re.IGNORECASE)


def name_by_subject(blocks: list[Block]) -> None:
    """Tables of one name under different targets are channels, not plates."""
    subjects: dict[str, set[str]] = {}
    for block in blocks:
        subjects.setdefault(block.name, set()).add(block.subject)
    for block in blocks:
        if not block.subject or len(block.aliases) > 1:  # its own column names the target
            continue
        if len(subjects[block.name] - {""}) > 1:
            block.name = f"{block.subject} {block.name}".strip()
        elif len(subjects) == 1:
            block.aliases += (block.subject, block.subject.partition(" (")[0])


def name_by_condition(blocks: list[Block]) -> None:
    """So is one plate that was read again, at another gain or time. The lines above each table tell."""
    alike: dict[tuple[str, str], list[Block]] = {}
    for block in blocks:
        alike.setdefault((block.name, block.plate), []).append(block)
    for (name, _), group in alike.items():
        for block, title in zip(group, _telling_titles(group, name) if len(group) > 1 else (), strict=False):
            block.name = name_from(f"{name} {title}")


def _telling_titles(group: list[Block], name: str) -> list[str]:
    sheets = [block.rows[0].sheet for block in group]
    if len(set(sheets)) > 1:  # plates have a sheet each, and a reader finds each its own gain
        return sheets if _are_distinct(sheets) and all(map(_CONDITION.search, sheets)) else []
    settings = [_conditions(block.preamble) for block in group]
    varying = [key for key in settings[0] if len({each.get(key) for each in settings} - {None}) > 1]
    candidates = [
        *([each.get(key, "") for each in settings] for key in varying),
        [" ".join(each.get(key, "") for key in varying) for each in settings],
    ]
    if not name:
        candidates.append([block.preamble[-1] if block.preamble else "" for block in group])
    return next(filter(_are_distinct, candidates), [])


def _conditions(lines: tuple[str, ...]) -> dict[str, str]:
    """By their words without the numbers. Beside a date, a time is only when the plate was read."""
    has_date = any(map(_CLOCK.search, lines))
    return {
        re.sub(r"[\W\d]+", "", line): line
        for line in lines
        if _CONDITION.search(line) and not (has_date and re.search("[0-9]:[0-9]{2}", line))
    }


def _are_distinct(titles: list[str]) -> bool:
    return all(map(str.strip, titles)) and len(set(titles)) == len(titles)


def name_apart(blocks: list[Block]) -> None:
    """Gives each a name and a plate, and no two the same pair.

    The same title again, on plates without names, is taken for the next plate.
    """
    titles = Counter(block.name for block in blocks if not block.plate)
    on_sheets = {(block.name, block.rows[0].sheet) for block in blocks if not block.plate}
    has_a_sheet_each = len(on_sheets) == titles.total() > len(titles)
    plates: Counter[str] = Counter()
    reads: Counter[tuple[str, str]] = Counter()
    taken = set()
    for block in blocks:
        if not block.plate:
            plates[block.name] += 1
            block.plate = (
                block.rows[0].sheet if has_a_sheet_each else str(plates[block.name] if block.name else 1)
            )
        name = block.name = f"{UNTITLED} {block.name}".strip() if block.name[:1] in "(" else block.name
        while (block.name, block.plate) in taken:
            reads[name, block.plate] += 1
            block.name = f"{name} ({reads[name, block.plate] + 1})"
        taken.add((block.name, block.plate))
