import random
from collections import Counter

import pytest

from gti_app.bench.paper import charts, decoding_charts, walk
from gti_app.bench.paper.decoding_charts import BlockFilter
from gti_app.model import Progress
from gti_app.model.paper.small_instance import Scenario
from tests.model.paper.outcomes import outcomes


def traced(scenario):
    return walk.instance().trace(scenario, Progress())


def texts(chart):
    return {name: [cell.text for cell in chart.cells(row)] for row, name in enumerate(chart.rows)}


def random_scenario(rng, positives, inhibitors, wrong):
    chosen = rng.sample(range(24), positives + inhibitors)
    tests = sorted(set().union(*(walk.instance().tests_of[x] for x in chosen)))
    return Scenario(*map(frozenset, (chosen[:positives], chosen[positives:], rng.sample(tests, wrong))))


@pytest.mark.parametrize(
    ("title", "printed"),
    [
        ("An inhibitor shares a row with a positive", "✗ Algorithm 2 loses positive 18"),
        ("A wrong test hits a positive", "✗ Algorithm 2 loses positive 3."),
        ("Two positives suggest false inhibitors", "✗ Algorithm 4 invents inhibitor 23."),
        ("A wrong test hits the inhibitor", "✗ Algorithm 4 loses inhibitor 9."),
        ("Nothing gets in the way", "✓ Positive 3; inhibitor 9."),
    ],
)
def test_each_example_shows_what_its_title_says_and_the_repair_holds(title, printed):
    planted, repaired, as_printed = walk.findings(traced(walk.examples()[title]))
    assert planted.startswith(repaired.removeprefix("✓ ").removesuffix("."))
    assert as_printed.startswith(printed)


@pytest.mark.parametrize("seed", range(20))
def test_the_blocks_shown_add_up_to_what_the_decoder_counted(seed):
    scenario = random_scenario(random.Random(seed), 1 + seed % 2, 1, 1)
    trace = traced(scenario)
    assert trace.positive_tests == outcomes(walk.instance().scheme, *vars(scenario).values())
    assert set(trace.positives.repaired.kept) == set(trace.found.positives) == scenario.positives
    assert set(trace.inhibitors.repaired.kept) == set(trace.found.inhibitors) == scenario.inhibitors

    blocks = texts(decoding_charts.m_blocks(trace, BlockFilter.POSITIVE)).values()
    assert Counter(int(row[-1]) for row in blocks if row[-1].isdigit()) == trace.positives.repaired.seen
    blocks = texts(decoding_charts.g_blocks(trace, BlockFilter.POSITIVE)).values()
    spelled = Counter(part.split()[0] for row in blocks for part in row[-1].split(", "))
    assert all(spelled[str(x)] == times for x, times in trace.inhibitors.repaired.seen.items())


def test_a_block_is_the_signatures_of_the_samples_in_its_row():
    trace = traced(Scenario(frozenset({18})))
    m, s = list(texts(charts.m_chart(trace.scenario)).values()), texts(charts.s_chart(trace.scenario))
    row, _ = charts.telling_cell(trace.scenario)
    block = texts(charts.block_chart(trace, row))
    for line, cells in block.items():
        assert cells[:-1] == [in_m and in_s for in_m, in_s in zip(m[row], s[line][:-1], strict=True)]
    assert "".join(cells[-1] for cells in block.values()) == "+−−+−" + "−++−+"  # 18 is 10010


def test_the_rulings_give_their_reasons():
    trace = traced(Scenario(frozenset({10, 18}), frozenset({7})))
    repaired, printed = texts(decoding_charts.positive_rulings(trace))["Sample 18"]
    assert repaired == "✓ Kept. Spelled 13 times. All its tests read + in 14 blocks; it needs 8."
    assert printed.startswith("✗ Dropped, wrongly. Spelled 13 times. 2 of its tests read −")
    repaired, printed = texts(decoding_charts.inhibitor_rulings(trace))["Sample 21"]
    assert repaired.startswith("✓ Dropped")
    assert printed.startswith("✗ Kept, wrongly")
    assert "never checked" in printed


@pytest.mark.parametrize("size", [(3, 0, 0), (24, 0, 0), (2, 9, 0), (1, 1, 40)])
def test_past_the_bounds_the_walk_goes_on_but_gives_no_answer(size):
    trace = traced(random_scenario(random.Random(0), *size))
    planted, repaired, _ = walk.findings(trace)
    assert "past the bounds" in planted
    assert repaired.startswith("✗ No answer")
    assert texts(decoding_charts.positive_rulings(trace))
    assert bool(texts(decoding_charts.inhibitor_rulings(trace))) == (size[0] <= 2)
