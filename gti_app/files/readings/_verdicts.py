"""Holds each reading against what the file says beside it. Where they disagree, neither wins silently."""

from collections.abc import Iterator, Mapping, Sequence

from gti_app.bench.readings.channels import is_control_name
from gti_app.bench.run.cutoff import Mark, Reading
from gti_app.files.readings._remarks import OVERFLOWS, STANDS, UNREAD
from gti_app.files.readings._values import Values
from gti_app.files.tables.cells import tidy
from gti_app.files.tables.headers import PREVAILING_CALL
from gti_app.files.tables.rows import quoted
from gti_app.files.tables.verdicts import DENIALS, SIGNALS, YES, Verdict
from gti_app.files.wells.statuses import StatusColumn

_CALLS = (*SIGNALS, *DENIALS)

_Said = tuple[int, int, Verdict]  # where among the values, where in the status, and what


def weigh(values: Values, statuses: Sequence[StatusColumn]) -> None:
    before = list(values.readings) if statuses else []
    for status in statuses:
        said = [each for each in said_in(status, values.block.keys) if before[each[0]] is not None]
        if status.is_of_a_control and not is_control_name(values.block.name):
            said = list(_failed_controls(values, before, said))
        elif _is_about_the_target(values, before, said, status):
            said = [each for each in said if each[2] not in (*_CALLS, Verdict.WEAK, Verdict.DOUBTFUL)]
        for at, line, verdict in said:
            if _is_left_to_the_cutoff(values, at, before[at], verdict, status):
                continue
            if outcome := _outcome(values, at, before[at], verdict, status, status.cells[line]):
                kind = status.title if verdict is Verdict.WEAK else describe(status, line)
                cause = describe(status, line) + _contrast(verdict, before[at], values)
                values.remarks.add(at, kind, cause, outcome, status.rows[line])
    if values.calls and not values.is_ct:
        numbers = dict(zip(values.block.keys, values.readings, strict=True))
        for key in out_of_order(numbers, values.calls):
            cause = "the file's own call does not fit the readings that it gives the other wells"
            values.remarks.add(values.block.keys.index(key), "order", cause, STANDS)


def said_in(status: StatusColumn, keys: Sequence[str]) -> Iterator[_Said]:
    index = None if status.keys == keys else {key: at for at, key in enumerate(keys)}
    for line, verdict in enumerate(map(status.verdicts.get, status.cells)):
        if verdict and (at := line if index is None else index.get(status.keys[line])) is not None:
            yield at, line, verdict


def describe(status: StatusColumn, line: int) -> str:
    cell = quoted(status.cells[line])
    return f"{quoted(status.title)} says {cell}" if status.title else f"{cell} stands beside the value"


def out_of_order(readings: Mapping[str, Reading | None], calls: Mapping[str, bool]) -> list[str]:
    """The wells that keep any one cut-off from giving these calls, whichever side is the positive one."""
    numbers = {key: value for key in calls if isinstance(value := readings.get(key), float)}
    order = sorted(numbers, key=numbers.__getitem__)
    fewest, best = len(order), (0, True)
    for low in (True, False):
        wrong = sum(calls[key] is low for key in order)
        for cut in range(len(order) + 1):
            if wrong < fewest:
                fewest, best = wrong, (cut, low)
            if cut < len(order):
                wrong += -1 if calls[order[cut]] is low else 1
    return [key for at, key in enumerate(order) if (at < best[0]) != (calls[key] is best[1])]


def _is_about_the_target(
    values: Values, before: list[Reading | None], said: list[_Said], status: StatusColumn
) -> bool:
    """And not about these values, which are a control's: by name, or as they amplify in negative wells."""
    denied = [before[at] for at, _, verdict in said if verdict in DENIALS]
    acts_like_one = values.is_ct and len(denied) > 1 and all(isinstance(value, float) for value in denied)
    is_named = is_control_name(values.block.name)
    if status.is_shared:
        return is_named or acts_like_one
    # No software calls most of a control's own Cts negative.
    negatives = [
        at for at, _, verdict in said if verdict is Verdict.NEGATIVE and isinstance(before[at], float)
    ]
    are_most = len(negatives) > 1 and 2 * len(negatives) >= sum(isinstance(ct, float) for ct in before)
    return (
        is_named
        and values.is_ct
        and are_most
        and status.title != PREVAILING_CALL
        and not status.is_of_a_control
    )


def _failed_controls(values: Values, before: list[Reading | None], said: list[_Said]) -> Iterator[_Said]:
    """A target's Ct stands whatever became of the control."""
    for at, line, verdict in said:
        if verdict not in SIGNALS and not (values.is_ct and isinstance(before[at], float)):
            yield at, line, Verdict.REMARK if verdict is Verdict.REMARK else Verdict.FAULTY


def _is_left_to_the_cutoff(
    values: Values, at: int, value: Reading | None, verdict: Verdict, status: StatusColumn
) -> bool:
    """Whether such a call disagrees shows only in a run, so it is kept for that."""
    key, has_a_ct = values.block.keys[at], values.is_ct and isinstance(value, float)
    if verdict is Verdict.UNCONFIRMED and (not has_a_ct or is_control_name(values.block.name)):
        values.unconfirmed.add(key)
        return True
    if verdict is Verdict.WEAK and key in values.unconfirmed:  # that says it already
        return True
    if verdict in _CALLS and not values.is_ct:
        values.calls[key] = verdict in SIGNALS
        return True
    if verdict is Verdict.POSITIVE and has_a_ct and not status.is_shared:
        values.calls[key] = True
    return verdict in SIGNALS and has_a_ct


def _outcome(
    values: Values, at: int, value: Reading | None, verdict: Verdict, status: StatusColumn, cell: str
) -> str:
    """Changes the reading as the verdict demands. Returns what became of it, if that must be said."""
    key, has_signal = values.block.keys[at], isinstance(value, float) or value is Mark.OVERFLOW
    if verdict in DENIALS and not has_signal:
        values.readings[at] = values.readings[at] and Mark.NO_SIGNAL
        return ""
    if verdict is Verdict.OVERFLOW and not values.is_ct:
        values.readings[at] = Mark.OVERFLOW if values.readings[at] is not None else None
        return "" if value is Mark.OVERFLOW else OVERFLOWS
    if verdict is Verdict.WEAK and not has_signal:
        return ""
    if status.title == PREVAILING_CALL and has_signal:
        values.overruled[key] = Mark.NO_SIGNAL if verdict in DENIALS else None
        return f"A run takes it as {'no amplification' if verdict in DENIALS else 'unread'}"
    if (
        verdict in (Verdict.REMARK, Verdict.WEAK, Verdict.OVERFLOW)
        or (verdict is Verdict.DOUBTFUL and value is Mark.NO_SIGNAL)
        or (status.is_shared and verdict in _CALLS and (verdict in SIGNALS or tidy(cell) in YES))
    ) and not (verdict in SIGNALS and value is Mark.EMPTY):
        return STANDS
    values.readings[at] = None
    return UNREAD


def _contrast(verdict: Verdict, value: Reading | None, values: Values) -> str:
    if verdict in SIGNALS:
        return ", yet there is no Ct"
    has_a_ct = values.is_ct and isinstance(value, float)
    return ", yet there is a Ct" if has_a_ct and verdict in (*DENIALS, Verdict.DOUBTFUL) else ""
