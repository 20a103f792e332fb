"""python -m tests.benchmarks.screening [wells] [surprise] [moves] [speed] [requests]"""

import random
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from statistics import geometric_mean, median

from gti_app.model import Prices, Rates, plan_screening
from tests.benchmarks.measuring import in_a_fresh_process, peak_megabytes, print_header, print_row, timed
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
SAMPLES_PLAYED = 1_536_000


def played(samples, rates, control, rounds=2, met=None, pipette="single"):
    plan = plan_screening(
        samples, Rates(*rates), internal_control=control, rounds=rounds, pipette=pipette, prices=WELLS_ONLY
    )
    batches = SAMPLES_PLAYED // samples // (4 if met else 1)
    return plan.expected, play(plan, samples, met or rates, control, batches)


def percents(rates):
    return ", ".join(f"{100 * rate:g}%" for rate in rates)


def missed(totals):
    return f"{totals['missed'] / totals['positives']:.1%}"


def false_positives(totals, samples):
    return f"{totals['false_positives'] / totals['batches'] * 384 / samples:.3f}"


def named(totals, control):
    return f"{totals['named'] / totals['inhibitors']:.1%}" if control else ""


def wells(workers):
    outcomes = {rounds: [workers.submit(played, *row, rounds) for row in TO_BEAT] for rounds in (2, 3)}
    for rounds, rows in outcomes.items():
        titles = "Samples", "Rates", "Control", "Baseline", f"{rounds} rounds", "Ratio", "Promised"
        print_header(*titles, "Used", "Missed", "False positives", "Named")
        ratios = []
        for ((samples, rates, control), baseline), row in zip(TO_BEAT.items(), rows, strict=True):
            expected, totals = row.result()
            ratios.append(scored_wells(totals) / baseline)
            used = (totals["wells"] + totals["undetermined"]) / totals["batches"]
            print_row(
                *(f"{samples:,}", percents(rates), "yes" if control else "no", baseline),
                *(f"{scored_wells(totals):.1f}", f"{ratios[-1]:.2f}", f"{expected.wells:.1f}", f"{used:.1f}"),
                *(missed(totals), false_positives(totals, samples), named(totals, control)),
            )
        print(f"\nGeometric mean of the ratios: {geometric_mean(ratios):.3f}")


def surprise(workers):
    print_header("Planned for", "Met", "Control", "Wells", "Missed", "False positives")
    rows = [workers.submit(played, 384, rates, control, met=met) for rates, met, control in SURPRISES]
    for (rates, met, control), row in zip(SURPRISES, rows, strict=True):
        totals = row.result()[1]
        figures = f"{scored_wells(totals):.1f}", missed(totals), false_positives(totals, 384)
        print_row(percents(rates), percents(met), "yes" if control else "no", *figures)


def moves(_):
    print_header("Pipette", "Moves of round 1", "All moves", "Minutes", "Promised", "Used", "Missed")
    for pipette in ("single", "8", "8+12"):
        plan = plan_screening(384, Rates(*USUAL_RATES), internal_control=True, pipette=pipette)
        totals, expected = play(plan, 384, USUAL_RATES, True, 2000), plan.expected
        later = expected.transfers - plan.design.pool_sizes.sum()
        used = (totals["wells"] + totals["undetermined"]) / totals["batches"]
        work = (f"{each:,.0f}" for each in (expected.moves - later, expected.moves, expected.minutes))
        print_row(pipette, *work, f"{expected.wells:.1f}", f"{used:.1f}", missed(totals))


def times(samples, control):
    plan, planning = timed(lambda: plan_screening(samples, Rates(*USUAL_RATES), internal_control=control))
    luck, rounds = random.Random(0), []
    for _ in range(5):
        truth, screening = planted(samples, *USUAL_RATES[:2], luck), plan.start()
        while pools := screening.next_pools():
            screening = screening.with_results(
                [reading(pool, *truth, control, 0.005, luck) for pool in pools]
            )
            rounds.append(timed(lambda: screening.calls)[1])  # noqa: B023
    return planning, median(rounds), max(rounds), peak_megabytes()


def speed(_):
    print_header("Samples", "Control", "A plan", "A round's calls, median", "Worst", "Peak memory")
    for samples in (384, 10_000, 100_000):
        for control in (True, False):
            planning, usual, worst, memory = in_a_fresh_process(times, samples, control)
            rounds = (f"{1000 * each:,.0f} ms" for each in (usual, worst))
            print_row(
                f"{samples:,}", "yes" if control else "no", f"{planning:.1f} s", *rounds, f"{memory:.0f} MB"
            )


def requests(_):
    """Planning times for 384 samples, over every combination of these rates and choices."""
    rates = [USUAL_RATES, (0.001, 0.002, 0.01), (0.01, 0.03, 0), (0.02, 0.02, 0.01), (0.1, 0.01, 0.005)]
    choices = list(product(rates, (True, False), ("single", "8+12"), (Prices(), WELLS_ONLY)))
    print_header("Rounds", "May miss", "Requests", "Median", "Worst")
    for max_missed, rounds in product((0.02, 0.001), (1, 2, 3)):
        plan = partial(plan_screening, 384, rounds=rounds, max_missed=max_missed)
        seconds = [
            timed(partial(plan, Rates(*each), internal_control=control, pipette=pipette, prices=prices))[1]
            for each, control, pipette, prices in choices
        ]
        print_row(
            rounds,
            f"{100 * max_missed:g}%",
            len(seconds),
            f"{median(seconds):.1f} s",
            f"{max(seconds):.1f} s",
        )


if __name__ == "__main__":
    tables = {table.__name__: table for table in (wells, surprise, moves, speed, requests)}
    with ProcessPoolExecutor() as pool:
        for name in sys.argv[1:] or tables:
            tables[name](pool)
