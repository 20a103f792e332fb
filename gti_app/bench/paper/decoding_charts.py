"""The decoder's steps as tables: what each block spells, and why each candidate stays or goes."""

from collections.abc import Callable, Collection, Sequence
from enum import StrEnum

from gti_app.bench.paper.charts import Chart, ChartCell, Tone, m_row_name, reading, signature_lines
from gti_app.bench.paper.walk import instance, role_of
from gti_app.bench.words import counted
from gti_app.model.paper.small_instance import BothRules, Sifting, Trace


class BlockFilter(StrEnum):
    """A block with a wrong test passes every filter."""

    POSITIVE = "Blocks that hold a positive"
    MEETING = "Blocks where planted samples meet"
    ALL = "All blocks"


def m_blocks(trace: Trace, shown: BlockFilter) -> Chart:
    small = instance()

    def spelling(row: int) -> str:
        if row in trace.spelled:
            number = trace.spelled[row]
            return str(number) if number in small.samples else f"{number}, which is no sample"
        lit = len(trace.positive_tests.intersection(small.tests_of_m_row(row)))
        return f"nothing: {lit} read +, not {small.s.bits}"

    rows = _filtered(trace, shown, small.m.row_count, small.rows_of_m, small.tests_of_m_row)
    return Chart(
        f"Algorithm 1 on M ⊚ S: {len(rows):,} of {small.m.row_count:,} blocks",
        [("Planted", 3), *_test_columns(), ("Spells", 6.5)],
        [m_row_name(row) for row in rows],
        _block_cells(trace, rows, small.rows_of_m, small.tests_of_m_row, spelling),
    )


def g_blocks(trace: Trace, shown: BlockFilter) -> Chart:
    small = instance()

    def spelling(row: int) -> str:
        parts = [f"{other} from {x}" for x, other in trace.spelled_beside.get(row, {}).items()]
        return ", ".join(parts) or ("nothing: no positive" if trace.inhibitors else "not read")

    rows = _filtered(trace, shown, small.g.row_count, small.rows_of_g, small.tests_of_g_row)
    return Chart(
        f"Algorithm 3 on G ⊚ S: {len(rows):,} of {small.g.row_count:,} blocks",
        [("Planted", 4.2), *_test_columns(), ("Whole", 2.2), ("Spells", 7.5)],
        [f"row {row}" for row in rows],
        _block_cells(trace, rows, small.rows_of_g, small.tests_of_g_row, spelling),
    )


def positive_rulings(trace: Trace) -> Chart:
    def repaired(count: int, passing: range) -> str:
        return f"All its tests read + in {counted(count, 'block')}; it needs {passing[0]}."

    def printed(count: int, _: range) -> str:
        return f"{count} of its tests read −; none is allowed." if count else "All its tests read +."

    return _rulings("Algorithm 2", trace.positives, trace.scenario.positives, repaired, printed)


def inhibitor_rulings(trace: Trace) -> Chart:
    if not trace.inhibitors:
        most = instance().scheme.bounds.positives
        return Chart(
            f"Algorithm 4 runs only when Algorithm 2 finds 1 to {most} positives.", [], [], lambda _: []
        )
    first = min(trace.positives.repaired.kept)

    def repaired(count: int, passing: range) -> str:
        return f"{count or 'None'} of its whole rows read +; up to {passing[-1]} is allowed."

    def printed(count: int, _: range) -> str:
        return f"{count or 'None'} of its whole rows with positive {first} read +; none is allowed."

    return _rulings("Algorithm 4", trace.inhibitors, trace.scenario.inhibitors, repaired, printed)


def _rulings(
    algorithm: str, rules: BothRules, planted: Collection[int], *reasons: Callable[[int, range], str]
) -> Chart:
    errors = instance().scheme.bounds.errors

    def ruling(x: int, sifting: Sifting, reason: Callable[[int, range], str]) -> ChartCell:
        is_kept, times = x in sifting.kept, sifting.seen[x]
        why = f"Spelled {counted(times, 'time')}"
        if times <= errors:
            why += f"; it needs {errors + 1}."
        elif x in sifting.counts:
            why += f". {reason(sifting.counts[x], sifting.passing)}"
        else:
            why += ", and never checked: the loop ends at the first that it drops."
        decision = "Kept" if is_kept else "Dropped"
        if is_kept == (x in planted):
            return ChartCell(f"✓ {decision}. {why}", Tone.PROSE)
        return ChartCell(f"✗ {decision}, wrongly. {why}", Tone.FAULT)

    candidates = sorted({*planted, *rules.repaired.seen, *rules.printed.seen})
    cells = [[ruling(x, *rule) for rule in zip(rules, reasons, strict=True)] for x in candidates]
    return Chart(
        f"{algorithm}: {counted(len(candidates), 'candidate')}",
        [("Repaired", 1), ("As printed", 1)],
        [f"Sample {x}" for x in candidates],
        cells.__getitem__,
    )


def _filtered(
    trace: Trace,
    shown: BlockFilter,
    row_count: int,
    rows_of: Sequence[set[int]],
    tests_of: Callable[[int], list[int]],
) -> list[int]:
    scenario, company = trace.scenario, 2 if shown is BlockFilter.MEETING else 1
    with_a_positive = {row for x in scenario.positives for row in rows_of[x]}
    return [
        row
        for row in range(row_count)
        if shown is BlockFilter.ALL
        or (row in with_a_positive and len(_planted_in(trace, rows_of, row)) >= company)
        or not scenario.wrong_tests.isdisjoint(tests_of(row))
    ]


def _block_cells(
    trace: Trace,
    rows: Sequence[int],
    rows_of: Sequence[set[int]],
    tests_of: Callable[[int], list[int]],
    spelling: Callable[[int], str],
) -> Callable[[int], list[ChartCell]]:
    return lambda index: [
        ChartCell(" ".join(_planted_in(trace, rows_of, rows[index])), Tone.PROSE),
        *(reading(trace, test) for test in tests_of(rows[index])),
        ChartCell(spelling(rows[index]), Tone.PROSE),
    ]


def _planted_in(trace: Trace, rows_of: Sequence[set[int]], row: int) -> list[str]:
    planted = (*sorted(trace.scenario.positives), *sorted(trace.scenario.inhibitors))
    return [f"{role_of(trace.scenario, x)}{x}" for x in planted if row in rows_of[x]]


def _test_columns() -> list[tuple[str, float]]:
    return [(line, 1.1) for line in signature_lines("not\n")]
