"""The small instance's matrices as pictures, with a column for each sample."""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from gti_app.bench.paper.walk import INHIBITOR, NEGATIVE, POSITIVE, instance, role_of
from gti_app.model.paper.small_instance import Scenario, Trace


class Tone(Enum):
    """It only ever repeats what the text of a cell, or of its column, says."""

    PLAIN = auto()
    MEMBER = auto()
    POSITIVE = auto()
    INHIBITOR = auto()
    WRONG = auto()
    PROSE = auto()
    FAULT = auto()  # prose that tells of one


class ChartCell(NamedTuple):
    text: str
    tone: Tone = Tone.PLAIN
    test: int | None = None  # the test whose reading this is


class Chart(NamedTuple):
    caption: str
    columns: Sequence[tuple[str, float]]  # titles, and shares of the width
    rows: Sequence[str]
    cells: Callable[[int], Sequence[ChartCell]]  # of one row; made on demand, as G has thousands


_TONES = {POSITIVE: Tone.POSITIVE, INHIBITOR: Tone.INHIBITOR}


def samples_chart(scenario: Scenario) -> Chart:
    roles = [role_of(scenario, sample) for sample in instance().samples]
    cells = [ChartCell(role, _TONES.get(role, Tone.PLAIN)) for role in roles]
    return Chart("", [(str(sample), 1) for sample in instance().samples], ["Sample"], lambda _: cells)


def code_chart(scenario: Scenario) -> Chart:
    def cells(position: int) -> list[ChartCell]:
        return [
            ChartCell(str(word[position]), _TONES.get(role_of(scenario, sample), Tone.PLAIN))
            for sample, word in enumerate(instance().codewords)
        ]

    rows = [f"position {position}" for position in range(instance().m.positions)]
    return Chart("The code. Pick a symbol to find its row of M.", _sample_columns(scenario), rows, cells)


def m_chart(scenario: Scenario) -> Chart:
    small = instance()
    return Chart(
        f"M, whose {small.m.row_count} rows are named “position: symbol”",
        _sample_columns(scenario),
        [m_row_name(row) for row in range(small.m.row_count)],
        lambda row: _members(scenario, small.rows_of_m, row),
    )


def s_chart(scenario: Scenario) -> Chart:
    return Chart(
        "S, the signatures",
        [*_sample_columns(scenario), ("", 2.4)],  # lines it up with the block below
        signature_lines(),
        lambda line: [*_members(scenario, instance().signatures, line), ChartCell("")],
    )


def block_chart(trace: Trace, row: int) -> Chart:
    tests = instance().tests_of_m_row(row)

    def cells(line: int) -> list[ChartCell]:
        return [*_members(trace.scenario, instance().tests_of, tests[line]), reading(trace, tests[line])]

    columns = [*_sample_columns(trace.scenario), ("Reads", 2.4)]
    return Chart(f"The block of M ⊚ S for row {m_row_name(row)}", columns, signature_lines(), cells)


def telling_cell(scenario: Scenario) -> tuple[int, int]:
    """A row of M and a sample in it. Best is a wrong test, then an inhibitor that meets a positive."""
    small = instance()

    def interest(row: int) -> tuple[int, int, int]:
        positives, inhibitors = (
            sum(row in small.rows_of_m[x] for x in kind) for kind in (scenario.positives, scenario.inhibitors)
        )
        wrong = scenario.wrong_tests.intersection(small.tests_of_m_row(row))
        return len(wrong), min(positives, inhibitors), positives

    row = max(range(small.m.row_count), key=interest)
    return row, next(x for x in (*sorted(scenario.positives), *small.samples) if row in small.rows_of_m[x])


def reading(trace: Trace, test: int) -> ChartCell:
    sign = POSITIVE if test in trace.positive_tests else NEGATIVE
    if test in trace.scenario.wrong_tests:
        return ChartCell(f"{sign}!", Tone.WRONG, test)
    return ChartCell(sign, _TONES.get(sign, Tone.PLAIN), test)


def m_row_name(row: int) -> str:
    return "{}: {}".format(*divmod(row, instance().m.q))


def signature_lines(opposite: str = "not ") -> list[str]:
    """A row of S holds the samples whose numbers have that bit, or do not."""
    values = [str(2**bit) for bit in reversed(range(instance().s.bits))]
    return [*values, *(opposite + value for value in values)]


def _sample_columns(scenario: Scenario) -> list[tuple[str, float]]:
    return [(f"{role_of(scenario, x).strip(NEGATIVE)}\n{x}", 1) for x in instance().samples]


def _members(scenario: Scenario, columns: Sequence[set[int]], row: int) -> list[ChartCell]:
    return [
        ChartCell("1", _TONES.get(role_of(scenario, x), Tone.MEMBER)) if row in column else ChartCell("")
        for x, column in enumerate(columns)
    ]
