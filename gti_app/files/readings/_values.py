"""A block's cells as readings. Whatever is not plainly one is remarked on."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import isfinite
from statistics import median, median_low

from gti_app.bench.readings.suggested_cutoffs import likely_last_cycle
from gti_app.bench.run.cutoff import Mark, Reading
from gti_app.bench.run.readout import EARLIEST_CT, LATEST_CT
from gti_app.files.readings._remarks import NO_SIGNAL, STANDS, UNREAD, Remarks
from gti_app.files.tables.cells import (
    BLANK,
    NO_AMPLIFICATION,
    NOT_A_NUMBER,
    NOT_FOUND,
    NOT_MEASURED,
    OVERFLOW,
    is_error,
    is_reading,
    number,
    tidy,
)
from gti_app.files.tables.decimals import DecimalMarks
from gti_app.files.tables.headers import mentions_signal, plain
from gti_app.files.tables.rows import quoted
from gti_app.files.wells.block import Block
from gti_app.files.wells.legends import Legend

_USUAL_CTS = (12, 42)
_FEWEST_CYCLES = 25  # fewer are only a stage of the run
_COUNTS_PER_SECOND = re.compile(r"\b(cps|cts)\b")
_COUNT = re.compile(r"\b(spots?|counts?|sfu|sfc|colonies)\b")
_WORKED_OUT = re.compile(r"subtract|minus|correct|blank|\b(net|delta|diff|log|norm)")
_ABSORBANCE = re.compile(r"\b(od[0-9]*|abs[0-9]*|absorbance)\b")
_HIGHEST_ABSORBANCE = 9  # some readers write 9.999 for an overflow
_CODES = {"-1", "-2", "-3", "-4", "-5", "-9", "-99", "-999", "-9999"}


@dataclass
class Values:
    block: Block
    is_ct: bool
    readings: list[Reading | None]
    remarks: Remarks
    notes: list[str]
    overruled: dict[str, Reading | None] = field(default_factory=dict)
    calls: dict[str, bool] = field(default_factory=dict)
    unconfirmed: set[str] = field(default_factory=set)


def interpret(block: Block, marks: DecimalMarks, legend: Legend, cycles: int = 0) -> Values:
    """`cycles` are those of the run, if the file shows them."""
    text = "\n".join(block.cells)
    plain_numbers = _plain_numbers(text, len(block.cells))
    words = set() if plain_numbers else {tidy(cell) for cell in set(block.cells) if not cell[:1].isdigit()}
    is_ct = block.is_ct or not words.isdisjoint(NO_AMPLIFICATION)
    decimal, guess = marks.of(text, is_ct, block.rows[0].where)
    found: Sequence[float | None] = plain_numbers
    if not plain_numbers or ("," if decimal == "." else ".") in text:
        is_typed = bool(block.rows[0].sheet)  # a workbook's own numbers always come with a point
        found = [_number(cell, "." if is_typed and "," not in cell else decimal) for cell in block.cells]
    if is_ct and (not block.is_ct or _COUNTS_PER_SECOND.search(plain(block.name))):
        is_ct = _typical(found) <= LATEST_CT
    elif not is_ct and not mentions_signal(block.name):
        is_ct = _look_like_cts(found, has_gaps=not words.isdisjoint(NOT_A_NUMBER | NOT_FOUND))

    values = Values(block, is_ct, [*found], Remarks(block.keys, block.rows), [guess] if guess else [])
    is_coded = _decode(values, legend) if legend else set()
    for at, value in enumerate(found if found is not plain_numbers else ()):
        if value is None and at not in is_coded:
            values.readings[at] = _word(values, at)
    for at, whole in block.spilt.items():
        _unread(values, at, "spilt", f"a decimal comma may have cut {whole} into two cells")
    if is_ct:
        _check_cts(values, cycles)
    else:
        _check_others(values)
    return values


def _plain_numbers(text: str, count: int) -> list[float]:
    """The quick way, if any mark is the decimal one. Empty if a cell needs a closer look."""
    try:
        values = list(map(float, text.replace(",", ".").split("\n")))
    except ValueError:
        return []
    return values if len(values) == count and isfinite(sum(values)) and "_" not in text else []


def _number(cell: str, decimal: str) -> float | None:
    if cell.isascii() and cell.replace(decimal, "", 1).isdigit() and len(cell) < 100:
        return float(cell.replace(",", "."))
    return number(cell, decimal)


def _decode(values: Values, legend: Legend) -> set[int]:
    """Returns where the legend's codes stood."""
    coded = set()
    for at, (cell, value) in enumerate(zip(values.block.cells, values.readings, strict=True)):
        if code := legend.get(tidy(cell) if value is None else value):
            cause = f"{quoted(cell)} means {quoted(code.meaning)}, says {code.where}"
            if not code.is_sure:
                values.remarks.add(at, code.meaning, cause, STANDS)
                continue
            coded.add(at)
            values.readings[at] = code.mark
            if code.mark is None:
                values.remarks.add(at, code.meaning, cause, UNREAD)
            elif code.mark is Mark.NO_SIGNAL and isinstance(value, float) and value > 0:
                values.remarks.add(at, code.meaning, cause, NO_SIGNAL)
    return coded


def _word(values: Values, at: int) -> Reading | None:
    cell = values.block.cells[at]
    word = tidy(cell)
    is_beyond = word.startswith(">") and is_reading(word)
    if word in BLANK:
        return Mark.EMPTY
    if values.is_ct and (is_beyond or word in NO_AMPLIFICATION or word in NOT_A_NUMBER or word in NOT_FOUND):
        return Mark.NO_SIGNAL
    if is_beyond or word in OVERFLOW:
        return Mark.OVERFLOW
    if is_error(cell):
        values.remarks.add(at, "error", f"the spreadsheet shows the error {quoted(cell)}", UNREAD)
    elif word not in NOT_MEASURED:
        values.remarks.add(at, "word", f"{quoted(cell)} is no reading", UNREAD)
    return None


def _check_cts(values: Values, cycles: int) -> None:
    if cycles >= _FEWEST_CYCLES:
        values.readings = [Mark.NO_SIGNAL if value == cycles else value for value in values.readings]
    elif last := likely_last_cycle(values.readings):
        for at in (at for at, value in enumerate(values.readings) if value == last):
            values.remarks.add(at, "last", f"{last:g} may be the run's last cycle, and no Ct", STANDS)
    for at, value in enumerate(values.readings):
        if not isinstance(value, float) or EARLIEST_CT <= value <= LATEST_CT:
            continue
        cell = quoted(values.block.cells[at])
        if value in (0, -1):  # what cyclers write for no amplification
            values.readings[at] = Mark.NO_SIGNAL
        elif 1 <= value < EARLIEST_CT:
            values.remarks.add(at, "early", f"{cell} is so early a Ct that it may be an artefact", STANDS)
        else:
            _unread(values, at, "range", f"{cell} cannot be a Ct, which lies from 1 to {LATEST_CT}")


def _check_others(values: Values) -> None:
    name, cells = plain(values.block.name), values.block.cells
    is_raw = not _WORKED_OUT.search(name)
    if is_raw and _COUNT.search(name):
        for at, value in enumerate(values.readings):
            if isinstance(value, float) and value < 0:
                _unread(
                    values, at, "range", f"{quoted(cells[at])} cannot be a count, and no legend explains it"
                )
    elif _ABSORBANCE.search(name) and _typical(values.readings) < _HIGHEST_ABSORBANCE / 2:
        for at, value in enumerate(values.readings):
            if isinstance(value, float) and abs(value) > _HIGHEST_ABSORBANCE:
                values.remarks.add(at, "range", f"{quoted(cells[at])} is past any absorbance", STANDS)
    elif (
        is_raw
        and not _CODES.isdisjoint(cells)
        and all(cell in _CODES or cell.isdecimal() for cell in cells if cell)
    ):
        for at in (
            at for at, cell in enumerate(cells) if cell in _CODES and values.readings[at] == float(cell)
        ):
            values.remarks.add(at, "code", f"among counts, {quoted(cells[at])} may be a code", STANDS)


def _unread(values: Values, at: int, kind: str, cause: str) -> None:
    values.readings[at] = None
    values.remarks.add(at, kind, cause, UNREAD)


def _typical(values: Sequence[Reading | None]) -> float:
    numbers = [value for value in values[:: len(values) // 400 + 1] if isinstance(value, float) and value]
    return median_low(numbers) if numbers else 0


def _look_like_cts(values: Sequence[float | None], has_gaps: bool) -> bool:
    """For a column without a telling name. Small whole numbers are more likely counts."""
    numbers = list(filter(None, values))
    if not numbers or min(numbers) < 0 or max(numbers) > LATEST_CT:
        return False
    is_usual = _USUAL_CTS[0] <= median(numbers[:: len(numbers) // 100 + 1]) <= _USUAL_CTS[1]
    return is_usual and (has_gaps or not all(map(float.is_integer, numbers)))
