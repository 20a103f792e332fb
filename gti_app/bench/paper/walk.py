"""The walk through one small instance: what can be planted, and the words for each step."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache

from gti_app.bench.words import capitalised, counted, joined
from gti_app.model import Bounds
from gti_app.model.paper.small_instance import Scenario, SmallInstance, Trace

POSITIVE, INHIBITOR, NEGATIVE = "+", "×", "−"
FINDINGS = ("Planted", "Repaired", "As printed")
_NEXT_ROLE = {NEGATIVE: POSITIVE, POSITIVE: INHIBITOR, INHIBITOR: NEGATIVE}


@cache
def instance() -> SmallInstance:
    """More samples than symbols, so that some share a row of M, and fewer than their bits can spell."""
    return SmallInstance(24, Bounds(2, 1, 1))


def examples() -> dict[str, Scenario]:
    small, three, nine = instance(), frozenset({3}), frozenset({9})
    shared_row = min(small.rows_of_g[3] & small.rows_of_g[9])
    return {
        "An inhibitor shares a row with a positive": Scenario(frozenset({10, 18}), frozenset({7})),
        "A wrong test hits a positive": Scenario(three, wrong_tests=frozenset({min(small.tests_of[3])})),
        "Two positives suggest false inhibitors": Scenario(frozenset({8, 13}), nine),
        "A wrong test hits the inhibitor": Scenario(
            three, nine, frozenset({small.tests_of_g_row(shared_row)[-1]})
        ),
        "Nothing gets in the way": Scenario(three, nine),
        "Nothing planted": Scenario(),
    }


def role_of(scenario: Scenario, sample: int) -> str:
    if sample in scenario.positives:
        return POSITIVE
    return INHIBITOR if sample in scenario.inhibitors else NEGATIVE


def with_role(scenario: Scenario, sample: int, role: str | None = None) -> Scenario:
    """Without a `role`, the sample takes the next in turn."""
    role = role or _NEXT_ROLE[role_of(scenario, sample)]
    positives, inhibitors = scenario.positives - {sample}, scenario.inhibitors - {sample}
    return replace(
        scenario,
        positives=positives | {sample} if role == POSITIVE else positives,
        inhibitors=inhibitors | {sample} if role == INHIBITOR else inhibitors,
    )


def with_test_turned(scenario: Scenario, test: int) -> Scenario:
    return replace(scenario, wrong_tests=scenario.wrong_tests ^ {test})


def invitation() -> str:
    scheme = instance().scheme
    d, h, e = scheme.bounds.positives, scheme.bounds.inhibitors, scheme.bounds.errors
    return (
        f"The paper's full scheme takes {scheme.test_count:,} tests for n = {scheme.sample_count} samples "
        f"with up to d = {d} positives, h = {h} inhibitor and e = {e} wrong test. Its Algorithms 2 and 4 are "
        "wrong as printed, so they run here beside their repairs. Click a sample, or press Space on it, to "
        f"make it positive ({POSITIVE}), an inhibitor ({INHIBITOR}) or negative ({NEGATIVE})."
    )


def lessons() -> dict[str, str]:
    """By the title of each step."""
    m, s, g = instance().m, instance().s, instance().g
    turn = "Click a reading, or press Space on it, to make it wrong (!)."
    return {
        "&1 The code and M": (
            f"A Reed–Solomon code gives each sample one of q = {m.q} symbols at each of {m.positions} "
            f"positions: the value there of a polynomial made of its digits in base q. So the first {m.q} "
            f"samples are constant. The code's dimension k = {m.k} is the most digits allowed, and no two "
            "samples agree at more than k − 1 positions. The matrix M has a row for each position and "
            "symbol, which holds the samples that have that symbol there. So a positive has most of its "
            "rows to itself."
        ),
        "&2 Signatures and tests": (
            f"A sample's signature, its column of S, is its number in {s.bits} bits over the opposite bits. "
            f"The tensor product M ⊚ S turns each row of M into a block of {s.height} tests: a copy of S "
            "with only that row's samples left. A test reads + when it holds a positive and no inhibitor. "
            f"Pick a row of M to see its block. {turn}"
        ),
        "&3 Find the positives": (
            f"Algorithm 1: a block in which exactly {s.bits} tests read + spells a number; add up the bits "
            "that read + in its first half. A second positive lights more tests, and an inhibitor puts some "
            "out. Algorithm 2 checks each sample that is spelled more than e times. As printed, it wants all "
            "the sample's tests to read +. The repair wants that in more than d(k − 1) + e blocks, the most "
            f"that another sample can borrow. {turn}"
        ),
        "&4 Find the inhibitors": (
            f"G is like M, with q = {g.q} and k = {g.k}, but a row takes two symbols, so that every two "
            "samples meet. Each row is tested as a block of G ⊚ S, and once whole. Algorithm 3 starts from a "
            "positive: where its test reads − the inhibitor has the same bit, and where it reads + the "
            "opposite. With no inhibitor in the row, that spells the positive's opposite, a false candidate. "
            f"Numbers past {instance().samples[-1]} are no samples. Algorithm 4 checks the rest, as an "
            "inhibitor's whole rows read −. As printed, it reads every block from every positive; the repair "
            "reads only the positive's own. Both start here from the positives that the repair found. "
            f"{turn}"
        ),
    }


def findings(trace: Trace) -> tuple[str, str, str]:
    """What was planted, and what the repaired and the printed algorithms make of it."""
    scenario, found = trace.scenario, trace.found
    planted = f"{_listed(scenario.positives, scenario.inhibitors)}; "
    planted += counted(len(scenario.wrong_tests), "wrong test") if scenario.wrong_tests else "no wrong test"
    if not scenario.size.within(instance().scheme.bounds):
        planted += ". That is past the bounds, so nothing is promised"
    elif scenario.inhibitors and not scenario.positives:
        planted += ". Without a positive, no test can show an inhibitor"
    repaired = _judged(scenario, found.positives, found.inhibitors)
    if not found.explained:
        repaired = f"✗ No answer: {found.problem}."
    printed_inhibitors = trace.inhibitors.printed.kept if trace.inhibitors else None
    printed = _judged(scenario, trace.positives.printed.kept, printed_inhibitors)
    return capitalised(f"{planted}."), repaired, printed


def _judged(scenario: Scenario, positives: Collection[int], inhibitors: Collection[int] | None) -> str:
    """`inhibitors` is None if Algorithm 4 did not run."""
    answers = [("Algorithm 2", "positive", set(positives), scenario.positives)]
    if scenario.positives and inhibitors is not None:
        answers.append(("Algorithm 4", "inhibitor", set(inhibitors), scenario.inhibitors))
    faults = []
    for algorithm, noun, named, true in answers:
        slips = {"loses": true - named, "invents": named - true}
        if made := [f"{verb} {_named(noun, samples)}" for verb, samples in slips.items() if samples]:
            faults.append(f"{algorithm} {joined(made)}")
    if faults:
        return f"✗ {'; '.join(faults)}."
    return f"✓ {capitalised(_listed(positives, inhibitors or ()))}."


def _listed(positives: Collection[int], inhibitors: Collection[int]) -> str:
    return f"{_named('positive', positives)}; {_named('inhibitor', inhibitors)}"


def _named(noun: str, samples: Collection[int]) -> str:
    numbers = joined([str(sample) for sample in sorted(samples)])
    return f"{noun}{'s' if len(samples) > 1 else ''} {numbers}" if samples else f"no {noun}"
