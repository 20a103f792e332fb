"""python -m tests.benchmarks.screening [wells] [three_rounds] [surprise] [panels] [moves]"""

import random
import sys
from collections import Counter
from statistics import geometric_mean

from gti_app.model import Prices, Rates, plan_screening
from tests.benchmarks.measuring import print_header, print_row
from tests.model.screening.lab import planted, play, reading, scored_wells

WELLS_ONLY = Prices(1, 0, 0)
USUAL_RATES = 0.005, 0.0087, 0.005
# Samples, rates and internal control: the wells of the baseline. See docs/methods/screening.md.
TO_BEAT = {
    (384, (0.01, 0, 0), False): 49.4,
    (384, (0.02, 0, 0), False): 76.7,
    (384, (0.05, 0, 0), False): 144.2,
    (384, (0.01, 0, 0.01), False): 53.0,
    (384, USUAL_RATES, True): 59.1,
    (384, USUAL_RATES, False): 81.3,
    (384, (0.02, 0.0087, 0.005), True): 94.5,
    (96, (0.01, 0.0087, 0.005), True): 21.6,
    (4000, (0.002, 0.002, 0.01), False): 400,
}
# The rates planned for, the rates met, and the internal control.
SURPRISES = [
    (USUAL_RATES, (0.03, 0.0087, 0.005), True),
    (USUAL_RATES, (0.03, 0.0087, 0.005), False),
    ((0.005, 0, 0), (0.03, 0, 0), False),
    (USUAL_RATES, (0.005, 0.05, 0.005), True),
    (USUAL_RATES, (0.005, 0.0087, 0.03), True),
    (USUAL_RATES, (0.005, 0.03, 0.005), False),
    ((0.01, 0, 0), (0.01, 0.0087, 0), False),
]
SAMPLES_PLAYED = 768_000


def played(samples, rates, control, rounds=2, met=None):
    plan = plan_screening(samples, Rates(*rates), internal_control=control, rounds=rounds, prices=WELLS_ONLY)
    batches = SAMPLES_PLAYED // samples // (4 if met else rounds - 1)
    return plan.expected, play(plan, samples, met or rates, control, batches)


def percents(rates):
    return ", ".join(f"{100 * rate:g}%" for rate in rates)


def missed(totals):
    return f"{totals['missed'] / totals['positives']:.1%}"


def false_positives(totals, samples):
    return f"{totals['false_positives'] / totals['batches'] * 384 / samples:.3f}"


def named(totals, control):
    return f"{totals['named'] / totals['inhibitors']:.1%}" if control else ""


def used(totals):
    """Counted as a plan promises them."""
    return (totals["wells"] + totals["undetermined"]) / totals["batches"]


def wells(rounds=2):
    titles = "Samples", "Rates", "Control", "Baseline", f"{rounds} rounds", "Ratio", "Promised"
    print_header(*titles, "Used", "Missed", "False positives", "Named")
    ratios = []
    for (samples, rates, control), baseline in TO_BEAT.items():
        expected, totals = played(samples, rates, control, rounds)
        ratios.append(scored_wells(totals) / baseline)
        print_row(
            *(f"{samples:,}", percents(rates), "yes" if control else "no", baseline),
            *(
                f"{scored_wells(totals):.1f}",
                f"{ratios[-1]:.2f}",
                f"{expected.wells:.1f}",
                f"{used(totals):.1f}",
            ),
            *(missed(totals), false_positives(totals, samples), named(totals, control)),
        )
    print(f"\nGeometric mean of the ratios: {geometric_mean(ratios):.3f}")


def three_rounds():
    wells(3)


def surprise():
    print_header("Planned for", "Met", "Control", "Wells", "Missed", "False positives")
    for rates, met, control in SURPRISES:
        totals = played(384, rates, control, met=met)[1]
        figures = f"{scored_wells(totals):.1f}", missed(totals), false_positives(totals, 384)
        print_row(percents(rates), percents(met), "yes" if control else "no", *figures)


def play_with_risks(plan, risks, batches):
    """`risks` has each sample's chance for each target. Each target's wells err on their own."""
    luck, totals = random.Random(0), Counter(batches=batches)
    for _ in range(batches):
        screening, (_, inhibitors) = plan.start(), planted(384, 0, USUAL_RATES[1], luck)
        positives = {
            name: {sample for sample, risk in enumerate(own) if luck.random() < risk} - inhibitors
            for name, own in risks.items()
        }
        while pools := screening.next_pools():
            totals["wells"] += len(pools)
            results = {
                name: [reading(pool, own, inhibitors, True, USUAL_RATES[2], luck) for pool in pools]
                for name, own in positives.items()
            }
            screening = screening.with_results(results.get("", results))
        calls = {name: screening.calls_for(name) if name else screening.calls for name in risks}
        totals["undetermined"] += sum("undetermined" in own for own in zip(*calls.values(), strict=True))
        totals["misnamed"] += sum(
            call == "inhibitor" and at not in inhibitors for at, call in enumerate(screening.calls)
        )
        for name, own in positives.items():
            totals.update(positives=len(own), missed=sum(calls[name][sample] == "negative" for sample in own))
    return totals


def panels():
    four, two = dict(zip("ABCD", (0.01, 0.005, 0.003, 0.002), strict=True)), {"A": 0.025, "B": 0.025}
    risks = [0.005] * 344 + [0.15] * 40
    print_header("Positives", "Baseline", "Wells", "Promised", "Used", "Missed")
    for title, baseline, request, truth in (
        (
            "targets at 1%, 0.5%, 0.3%, 0.2%",
            75.8,
            {"targets": four},
            {name: [four[name]] * 384 for name in four},
        ),
        ("targets at 2.5%, 2.5%", 133.2, {"targets": two}, {name: [two[name]] * 384 for name in two}),
        ("344 samples at 0.5%, 40 at 15%", 84.0, {"risks": risks}, {"": risks}),
        ("the same, but all are at 2%", "", {"risks": risks}, {"": [0.02] * 384}),
    ):
        plan = plan_screening(384, Rates(*USUAL_RATES), internal_control=True, prices=WELLS_ONLY, **request)
        totals = play_with_risks(plan, truth, 600)
        figures = (f"{each:.1f}" for each in (scored_wells(totals), plan.expected.wells, used(totals)))
        print_row(title, baseline, *figures, missed(totals))


def moves():
    print_header("Pipette", "Moves of round 1", "All moves", "Minutes", "Promised", "Used", "Missed")
    for pipette in ("single", "8", "8+12"):
        plan = plan_screening(384, Rates(*USUAL_RATES), internal_control=True, pipette=pipette)
        totals, expected = play(plan, 384, USUAL_RATES, True, 1000), plan.expected
        later = expected.transfers - plan.design.pool_sizes.sum()
        work = (f"{each:,.0f}" for each in (expected.moves - later, expected.moves, expected.minutes))
        print_row(pipette, *work, f"{expected.wells:.1f}", f"{used(totals):.1f}", missed(totals))


if __name__ == "__main__":
    tables = {table.__name__: table for table in (wells, three_rounds, surprise, panels, moves)}
    for name in sys.argv[1:] or tables:
        tables[name]()
