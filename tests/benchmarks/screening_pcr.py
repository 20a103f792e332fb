"""python -m tests.benchmarks.screening_pcr FOLDER [wells] [assays]

The folder holds chop.csv and ghent.csv: a title, then one Ct a line. See docs/methods/screening.md.
"""

import sys
from pathlib import Path
from statistics import geometric_mean

import numpy as np

from gti_app.model import Pcr, Prices, Rates, plan_screening
from tests.benchmarks.measuring import print_header, print_row
from tests.model.screening.pcr_lab import Assay, play, scored_wells

SPREADS = {"CHOP": (40, 0.15), "Ghent": (38, 0.10)}  # the Ct of one copy, and the share that may be missed
# The spread, the positives and the inhibitors: the wells of the baseline.
TO_BEAT = {
    ("CHOP", 0.005, 0.0087): 61.7,
    ("CHOP", 0.02, 0.0087): 85.7,
    ("CHOP", 0.05, 0.0087): 131.3,
    ("CHOP", 0.01, 0.1): 74.3,
    ("Ghent", 0.005, 0.0087): 47.3,
    ("Ghent", 0.02, 0.0087): 74.3,
    ("Ghent", 0.05, 0.0087): 132.5,
    ("Ghent", 0.01, 0.1): 58.6,
}
# How the assay differs, and what of that the plan is told.
ASSAYS = {
    "as modelled": ({}, {}),
    "85% efficiency": ({"efficiency": 0.85}, {}),
    "85% efficiency, stated": ({"efficiency": 0.85}, {"efficiency": 0.85}),
    "twice the noise": ({"noise": 1.0}, {}),
    "inhibitors ten times stronger": ({"inhibition": 10}, {}),
}
POSITIVES_PLAYED, FEWEST_BATCHES = 3_000, 400


def played(folder, spread, prevalence, inhibitor_rate, differs=None, stated=None):
    cts, (one_copy, limit) = tuple(np.loadtxt(folder / f"{spread.lower()}.csv", skiprows=1)), SPREADS[spread]
    rates, pcr = (prevalence, inhibitor_rate, 0.005), Pcr(cts, one_copy, 28, **stated or {})
    plan = plan_screening(
        384, Rates(*rates), internal_control=True, max_missed=limit, prices=Prices(1, 0, 0), pcr=pcr
    )
    batches = max(round(POSITIVES_PLAYED / 384 / prevalence), FEWEST_BATCHES)
    return plan.expected, play(plan, 384, rates, Assay(cts, one_copy, **differs or {}), batches)


def errors(expected, totals):
    shares = expected.missed, totals["missed"] / totals["positives"]
    return *(f"{share:.1%}" for share in shares), f"{totals['false_positives'] / totals['batches']:.3f}"


def wells(folder):
    titles = "Cts", "Positives", "Inhibitors", "Baseline", "Wells", "Ratio", "Promised", "Used"
    print_header(*titles, "Promised to miss", "Missed", "False positives", "Chances")
    ratios = []
    for row, baseline in TO_BEAT.items():
        expected, totals = played(folder, *row)
        ratios.append(scored_wells(totals) / baseline)
        used = scored_wells(totals) - totals["undetermined"] / totals["batches"]
        print_row(
            *(row[0], *(f"{100 * rate:g}%" for rate in row[1:]), baseline),
            *(f"{scored_wells(totals):.1f}", f"{ratios[-1]:.2f}", f"{expected.wells:.1f}", f"{used:.1f}"),
            *(*errors(expected, totals), f"{totals['chances_cleared'] / totals['positives_cleared']:.2f}"),
        )
    print(f"\nGeometric mean of the ratios: {geometric_mean(ratios):.3f}")


def assays(folder):
    print_header("Cts", "Assay", "Wells", "Promised to miss", "Missed", "False positives")
    for spread in SPREADS:
        for title, (differs, stated) in ASSAYS.items():
            expected, totals = played(folder, spread, 0.02, 0.0087, differs, stated)
            print_row(spread, title, f"{scored_wells(totals):.1f}", *errors(expected, totals))


if __name__ == "__main__":
    tables = {table.__name__: table for table in (wells, assays)}
    for name in sys.argv[2:] or tables:
        tables[name](Path(sys.argv[1]))
