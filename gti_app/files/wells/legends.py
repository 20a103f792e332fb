"""What the lines around a table say of its wells: a key such as `-2 = off scale`, or a remark."""

import re
from typing import NamedTuple

from gti_app.bench.run.cutoff import Mark
from gti_app.files.tables.cells import number, tidy
from gti_app.files.tables.rows import Row, quoted, some_of

_CODE = r"[-−–]?[0-9]{1,9}(?:[.,]0+)?|[A-Za-z/.]{1,6}|[*#?!<>+-]{1,6}"
_ENTRY = re.compile(
    rf"""(?:^|(?<=[\t,;:(\[ ]))["']?(?P<code>{_CODE})["']?[\t ]*(?P<sign>=|:|\t|(?<= )-(?= )|means\b)[\t ]*
    (?P<meaning>[^\W\d](?:(?![ ](?:{_CODE})[ ]?=)[^\t,;=()\[\]]){{1,60}})""",
    re.VERBOSE,
)
_TURNED = re.compile(  # the meaning comes first
    r"""(?:^|(?<=[\t,;]))[ ]*(?P<meaning>[^\W\d][^\t,;=]{1,60}?)[ ]*(?:[=:\t(]|\b(?:as|with|by)\b)[\t ]*
    (?P<code>[-−–][0-9]{1,4}|[1-9][0-9]{2,8})(?=[\t,;)]|\.?$)""",
    re.VERBOSE,
)
_MEANINGS: dict[Mark | None, re.Pattern[str]] = {
    Mark.OVERFLOW: re.compile(
        r"off.?scale|overflow|over.?range|saturat|too (many|numerous|high)|tntc|confluent|above (the )?range"
        r"|out of (range|scale)|overgrown|uncountable|überlauf|zu viele|sättigt|hors échelle|satur[ée]"
    ),
    None: re.compile(
        r"\bnot (counted|done|measured|read|analy[sz]ed|tested|run|used|available|applicable|determined)"
        r"|reject|exclu|omit|mask|invalid|error|fail|missing|no (data|value|read|sample)|empty|unused|skipped"
        r"|contaminat|damaged|nicht (gezählt|gemessen|auswertbar)|fehler|non compté"
    ),
    Mark.NO_SIGNAL: re.compile(r"no (amp|ct|cq|cp|signal)|undetermined|(not |un)detected|^negative$"),
}
_WORD = re.compile(r"[^\W\d]{2}")
_NO_READING = re.compile(r"-[0-9]+|9{3,}")
_WELL = re.compile(r"(?<![\w.:/\\-])[A-P](?:0?[1-9]|1[0-9]|2[0-4])(?![\w/\\-]|[.:]+\w)")
_TROUBLE = re.compile(
    r"\b(exclu|omit|ignor|invalid|reject|discard|contamin|kontamin|bubble|luftblase|fail|error|fehler|saturat"
    r"|overflow|spil[lt]|evaporat|damaged|swapped|mixed up|(do )?not (use|load|pipett|count|measur)|no amp)",
    re.IGNORECASE,
)
_LONGEST_LINE = 2000
_LEAST_CODE = 100  # a smaller number that begins a line may only count the lines


class LegendCode(NamedTuple):
    meaning: str
    mark: Mark | None  # None leaves the well unread
    where: str
    is_sure: bool = True  # or else the line may be about something else


Legend = dict[float | str, LegendCode]  # by number, or by `tidy` word


def legend_in(row: Row) -> Legend:
    """Settings are written alike, so only a telling meaning counts, or a number that is plainly a code."""
    legend: Legend = {}
    line = "\t".join(row.filled)[:_LONGEST_LINE]
    if not _WORD.search(line):
        return legend
    for entry in _ENTRY.finditer(line):
        code, meaning = tidy(entry["code"]), entry["meaning"].strip()
        marks, value = _marks(meaning), number(code)
        is_plainly_a_code, is_explained = _NO_READING.fullmatch(code), entry["sign"] in ("=", "means")
        is_alone = value is not None and value >= _LEAST_CODE and entry[0] == line
        if (marks and (is_explained or is_plainly_a_code or is_alone)) or (
            is_plainly_a_code and is_explained
        ):
            legend[code if value is None else value] = LegendCode(
                meaning, marks[0] if marks else None, row.where
            )
        elif value and (is_explained or (is_alone and entry["sign"] == ":")):
            legend[value] = LegendCode(meaning, None, row.where, is_sure=False)
    for entry in () if legend else _TURNED.finditer(line):
        if (marks := _marks(entry["meaning"])) and (value := number(entry["code"])):
            is_sure = bool(_NO_READING.fullmatch(tidy(entry["code"]))) or marks[0] is Mark.OVERFLOW
            legend[value] = LegendCode(entry["meaning"], marks[0], row.where, is_sure)
    return legend


def remark_in(row: Row) -> str:
    """A note, if the line names wells and speaks of trouble."""
    line = " ".join(row.filled)[:_LONGEST_LINE]
    wells = _WELL.findall(line) if _TROUBLE.search(line) else []
    return f"{row.where} says {quoted(line)}. Taken as it reads: {some_of(wells)}." if wells else ""


def _marks(meaning: str) -> list[Mark | None]:
    return [mark for mark, pattern in _MEANINGS.items() if pattern.search(meaning.casefold())]
