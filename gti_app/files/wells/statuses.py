"""Columns that say something about a well without being its reading: calls, flags and comments."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gti_app.bench.readings.channels import is_control_name
from gti_app.files.tables.cells import BLANK, is_reading, meaning, number, tidy
from gti_app.files.tables.headers import (
    Role,
    is_bookkeeping,
    is_statistic,
    mentions_ct,
    mentions_signal,
    plain,
    role_of,
)
from gti_app.files.tables.rows import Row, column_of
from gti_app.files.tables.verdicts import (
    DENIALS,
    NO,
    SIGNALS,
    YES,
    Verdict,
    is_approval,
    is_negated,
    verdict_of,
    verdict_within,
)
from gti_app.model import Result

SIGNS = "+/-"  # as a title

_CALL = re.compile(
    r"\b(call|results?|outcome|verdict|interpretation|assessment|conclusion|qualitative|retest|pos neg"
    r"|ergebnis|bewertung|befund|résultat|resultado|risultato|esito|uitslag)\b"
)
_SOUND = re.compile(
    r"\b(valid(ity)?|pass(ed)?|ok|qc|quality|accepted|gültig)\b|^(use|used|usable|keep|curve|kurve)$"
)
_FLAG = re.compile(
    r"\b(status|state|statut|estado|stato|flag(s|ged)?|warnings?|errors?|alerts?|alarms?|issues?|failures?|fehler)\b"
)
_COMMENT = re.compile(
    r"\b(comments?|notes?|remarks?|messages?|observations?|bemerkung(en)?|kommentar|commentaires?|comentarios?)\b"
)
_ABOUT_THE_SAMPLE = re.compile(
    r"\b(expected|known|true|previous|condition|category|class|role|treatment|patient|clinical|description)\b"
    r"|^controls?$"
)
_CONFIDENCE = re.compile(r"c(t|q|rt) conf(idence)?")
_LOW_CONFIDENCE = 0.5  # of 1
_AMP_STATUS = {"1": Verdict.AMPLIFICATION, "0": Verdict.DOUBTFUL, "-1": Verdict.NO_AMPLIFICATION}
_BY_RESULT = {Result.POSITIVE: Verdict.POSITIVE, Result.NEGATIVE: Verdict.NEGATIVE}
_INITIALS = {"p": Verdict.POSITIVE, "n": Verdict.NEGATIVE, "nd": Verdict.NEGATIVE, "i": Verdict.DOUBTFUL}
_TELLING = {*DENIALS, Verdict.DOUBTFUL, Verdict.FAULTY, Verdict.OVERFLOW}
_ROWS_JUDGED, _MOST_CODES, _MOST_WORDS = 5000, 5, 50
_USUAL_SHARE, _FEWEST_FOR_A_HABIT = 0.9, 8


@dataclass
class StatusColumn:
    """One cell for each of some wells. A shared one is about the well, not about one of its targets."""

    title: str
    keys: Sequence[str]
    cells: Sequence[str]
    rows: Sequence[Row]
    verdicts: Mapping[str, Verdict]  # of the cells that say something
    is_shared: bool = False
    plate: str = ""
    target: str = ""

    @property
    def is_of_a_control(self) -> bool:
        """Then `positive` says that the well is sound."""
        return is_control_name(self.title)


def is_status_title(title: str) -> bool:
    words = plain(title)
    is_about_wells = not _ABOUT_THE_SAMPLE.search(words) and role_of(title) in (None, Role.RESULT)
    return title == SIGNS or (
        is_about_wells and any(pattern.search(words) for pattern in (_CALL, _SOUND, _FLAG, _COMMENT))
    )


def is_comment_title(title: str) -> bool:
    return bool(_COMMENT.search(plain(title)))


def status_columns(header: Row, rows: Sequence[Row], taken: Sequence[int]) -> dict[int, dict[str, Verdict]]:
    """The verdicts in each such column, known by its title or by its words. Some columns are `taken`."""
    found, has_titles = {}, len(header.filled) > 1
    for column in range(max(len(header.cells), *map(len, (row.cells for row in rows)))):
        title = header.cell(column)
        if _CONFIDENCE.fullmatch(plain(title)):
            found[column] = _unsure(column_of(rows, column))
        if column in taken or not _may_be_status(title):
            continue
        is_untitled = not title and has_titles
        if is_untitled or holds_statuses(title, column_of(rows[:_ROWS_JUDGED], column)):
            cells = column_of(rows, column)
            is_sparse = 2 * cells.count("") >= len(cells)  # or else it may only count the lines
            if not is_untitled or is_sparse or holds_statuses(title, cells[:_ROWS_JUDGED]):
                found[column] = verdicts_in(title, cells)
    return found


def verdicts_in(title: str, cells: Sequence[str]) -> dict[str, Verdict]:
    counts = Counter(cells)
    has_plus = "+" in counts
    verdicts = {cell: _verdict(title, cell, has_plus) for cell in counts if cell}
    usual, count = counts.most_common(1)[0]
    is_a_habit = (
        count >= max(_FEWEST_FOR_A_HABIT, _USUAL_SHARE * len(cells))
        and tidy(usual) not in YES
        and not is_negated(usual)
    )
    if (
        is_a_habit
        and verdicts.get(usual) is Verdict.REMARK
        and not re.search("flag|warn|error", plain(title))
    ):
        del verdicts[usual]  # this maker's word for a well like any other
    return {cell: verdict for cell, verdict in verdicts.items() if verdict is not Verdict.FINE}


def _unsure(cells: Sequence[str]) -> dict[str, Verdict]:
    """Software that has not worked out its confidence writes 0 throughout."""
    shares = {cell: share for cell in set(cells) if (share := number(cell)) is not None and share >= 0}
    low = (cell for cell, share in shares.items() if share < _LOW_CONFIDENCE)
    return dict.fromkeys(low, Verdict.WEAK) if any(shares.values()) else {}


def _may_be_status(title: str) -> bool:
    if is_status_title(title) or not title or role_of(title) in (Role.OMIT, Role.INCLUDE):
        return True
    is_a_number = is_statistic(title) or mentions_ct(title)
    return not (is_a_number or is_bookkeeping(title) or _ABOUT_THE_SAMPLE.search(plain(title)))


def holds_statuses(title: str, cells: Sequence[str], by_title: bool = False) -> bool:
    if by_title and not (_FLAG.search(plain(title)) or is_comment_title(title)):
        return False
    words = set(cells) - BLANK
    values = [value for value in map(number, words) if value is not None]
    if is_status_title(title):
        return is_comment_title(title) or not values or _are_codes(title, values)
    if role_of(title) in (Role.OMIT, Role.INCLUDE) or (is_control_name(title) and "+" in words):
        return True
    if words and {*map(tidy, words)} <= YES | NO:
        is_a_flag = title.isupper() and " " not in title and words <= {"Y", "N"}
        return is_a_flag or (bool(title) and verdict_of(title) not in (Verdict.REMARK, Verdict.FINE))
    has_verdicts = len(words) <= _MOST_WORDS and any(
        verdict_of(word) in _TELLING or is_approval(word) for word in words
    )
    return (
        has_verdicts
        and not values
        and not all(map(is_reading, words - {"Invalid", "Error", "No Amp"} or {""}))
    )


def _are_codes(title: str, values: list[float]) -> bool:
    """A score, a count of valid droplets, a standard error or a numeric result is no status."""
    if _CALL.search(plain(title)):
        return set(values) <= {-1, 0, 1}
    if not _FLAG.search(plain(title)) and max(values) > _MOST_CODES:
        return False
    return len(values) <= _MOST_CODES and all(map(float.is_integer, values)) and not mentions_signal(title)


def _verdict(title: str, cell: str, has_plus: bool) -> Verdict:
    word, words = tidy(cell), plain(title)
    if words == "amp status" and word in _AMP_STATUS:
        return _AMP_STATUS[word]
    if role_of(title) in (Role.OMIT, Role.INCLUDE):
        is_left_out = word in (YES if role_of(title) is Role.OMIT else NO)
        return Verdict.FAULTY if is_left_out else Verdict.FINE if word in YES | NO else verdict_of(cell)
    if _CALL.search(words) or title == SIGNS or is_control_name(title):
        if (result := meaning(cell)) in _BY_RESULT and (word != "-" or has_plus):
            return _BY_RESULT[result]
        if word in _INITIALS:
            return _INITIALS[word]
    if is_comment_title(title):
        return verdict_of(cell)
    if word in YES | NO and title:
        if _SOUND.search(words) and not _FLAG.search(words):
            return Verdict.FINE if word in YES else Verdict.FAULTY
        flagged = verdict_of(title)  # a flag's title is its message
        if flagged in SIGNALS:
            return flagged if word in YES else Verdict.NEGATIVE
        return flagged if word in YES else Verdict.FINE
    return verdict_within(cell)
