"""python -m tests.benchmarks.screening_speed [batches] [requests]

Times are of the processor.
"""

import sys
from functools import partial
from itertools import product
from statistics import median
from time import process_time

import numpy as np

from gti_app.model import Pcr, Prices, Rates, plan_screening
from gti_app.model.screening.made_up import MadeUpBatch
from gti_app.model.screening.plan import trade_off
from gti_app.model.screening.racks import Racks
from tests.benchmarks.measuring import in_a_fresh_process, peak_megabytes, print_header, print_row

USUAL_RATES = 0.005, 0.0087, 0.005
KINDS = {
    "yes-no": {},
    "PCR": {"pcr": Pcr(), "max_missed": 0.15},
    "yes-no, four targets": {"targets": {"A": 0.01, "B": 0.005, "C": 0.003, "D": 0.002}},
}


def timed(work):
    start = process_time()
    result = work()
    return result, process_time() - start


def times(samples, kind):
    plan, planning = timed(
        partial(plan_screening, samples, Rates(*USUAL_RATES), internal_control=True, **KINDS[kind])
    )
    luck, rounds, settings = np.random.default_rng(0), [], plan.settings
    for _ in range(5):
        truths, screening = [MadeUpBatch(own, samples, luck) for own in settings.by_target], plan.start()
        while pools := screening.next_pools():
            read = [truth.read(pools, screening.next_dilutions()) for truth in truths]
            names = [target.name for target in settings.targets]
            screening = screening.with_wells(dict(zip(names, read, strict=True)) if names else read[0])
            rounds.append(timed(partial(getattr, screening, "calls"))[1])
    trading = timed(lambda: list(trade_off(Racks.in_order(samples), settings)))[1]
    return planning, trading, median(rounds), max(rounds), peak_megabytes()


def batches():
    print_header(
        "Samples", "Wells", "A plan", "The trade-off", "A round's calls, median", "Worst", "Peak memory"
    )
    for samples, kind in [*product([384], KINDS), *product((10_000, 100_000), list(KINDS)[:2])]:
        *seconds, usual, worst, memory = in_a_fresh_process(times, samples, kind)
        rounds = (f"{1000 * each:,.0f} ms" for each in (usual, worst))
        print_row(f"{samples:,}", kind, *(f"{each:.1f} s" for each in seconds), *rounds, f"{memory:.0f} MB")


def requests():
    """Planning times for 384 samples, over every combination of these rates and choices."""
    rates = [USUAL_RATES, (0.001, 0.002, 0.01), (0.02, 0.02, 0.01), (0.1, 0.01, 0.005)]
    choices = list(product(rates, (True, False)))
    print_header("Wells", "Rounds", "Requests", "Median", "Worst")
    for kind, rounds in product(list(KINDS)[:2], (1, 2, 3)):
        plan = partial(plan_screening, 384, rounds=rounds, prices=Prices(), **KINDS[kind])
        seconds = [
            timed(partial(plan, Rates(*each), internal_control=control))[1] for each, control in choices
        ]
        print_row(kind, rounds, len(seconds), f"{median(seconds):.1f} s", f"{max(seconds):.1f} s")


if __name__ == "__main__":
    tables = {table.__name__: table for table in (batches, requests)}
    for name in sys.argv[1:] or tables:
        tables[name]()
