"""Plays one plan on batches whose positives come in pairs, with and without saying so."""

from dataclasses import replace

import numpy as np

from gti_app.model import Call, Progress, Rates, plan_screening
from gti_app.model.editing.neighbours import with_neighbours_apart

SAMPLES, RATES, BATCHES = 253, Rates(0.016, 0, 0.02), 200
PAIRS = 0.8  # of the stretches


def play(plan):
    wells = positives = missed = false = 0
    for batch in range(BATCHES):
        luck = np.random.default_rng(batch)
        starts = np.flatnonzero(luck.random(SAMPLES - 1) < RATES.prevalence / (1 + PAIRS))
        truth = {sample for start in starts for sample in range(start, start + 1 + (luck.random() < PAIRS))}
        screening = plan.start()
        while pools := screening.next_pools():
            wells += len(pools)
            lit = (bool(truth.intersection(pool)) != (luck.random() < RATES.error_rate) for pool in pools)
            screening = screening.with_results(["+" if each else "-" for each in lit])
        calls = screening.calls
        wells += calls.count(Call.UNDETERMINED)
        positives += len(truth)
        missed += sum(calls[sample] is Call.NEGATIVE for sample in truth)
        false += sum(call is Call.POSITIVE and sample not in truth for sample, call in enumerate(calls))
    return f"{wells / BATCHES:.1f} wells, {missed} of {positives} positives missed, {false} false"


if __name__ == "__main__":
    scattered = plan_screening(SAMPLES, RATES, max_missed=0.03)
    told = replace(scattered, settings=replace(scattered.settings, neighbours=2))
    print(f"Expected: {scattered.expected.wells:.1f} wells, {scattered.expected.missed:.1%} missed")
    print("Not told:", play(scattered))
    print("Told:", play(told))
    print("And kept apart:", play(replace(told, design=with_neighbours_apart(told.design, 2, Progress()))))
