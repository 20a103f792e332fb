"""Plain views of a design and plain checks of it, which share no code with the app's proofs."""

from itertools import combinations

import numpy as np

from tests import brute_force


def pools_of(design):
    return [set(design.samples_in(pool).tolist()) for pool in range(design.pool_count)]


def matrix_of(design):
    matrix = np.zeros((design.sample_count, design.pool_count), np.float32)
    for pool in range(design.pool_count):
        matrix[design.samples_in(pool), pool] = 1
    return matrix


def largest_overlap(matrix):
    shared = matrix @ matrix.T
    np.fill_diagonal(shared, 0)
    return shared.max()


def closest_plates(design, positives, inhibitors, control=False, name_inhibitors=False):
    """The fewest wells in which two plates differ that must be told apart. The guarantee needs 2e + 1."""
    pools, samples = pools_of(design), design.sample_count
    truths = brute_force.explanations(samples, pools, [""] * len(pools), (positives, inhibitors, 0))
    plates = np.array([brute_force.plate_for(pools, p, i, control, design.spiked) for p, i, _ in truths])
    readings = np.hstack([plates == result for result in "+-x"]).astype(np.float32)
    # With neither a control nor a spike, a plate without a positive cannot show its inhibitors.
    always_shown = control or design.spiked
    answers = [
        (frozenset(p), frozenset(i if name_inhibitors and (p or always_shown) else ())) for p, i, _ in truths
    ]
    numbers = {answer: number for number, answer in enumerate(answers)}
    labels = np.array([numbers[answer] for answer in answers])
    return len(pools) - max(
        (readings[first : first + 500] @ readings[first:].T).max(
            where=labels[first : first + 500, None] != labels[first:], initial=0
        )
        for first in range(0, len(labels), 500)
    )


def random_packing(rng, samples, wells, weight, overlap):
    """Up to `samples` rows of `weight` wells, as tight as chance makes them."""
    rows, taken = [], set()
    for _ in range(300):
        row = sorted(rng.choice(wells, weight, replace=False).tolist())
        cells = set(combinations(row, overlap + 1))
        if len(rows) < samples and not cells & taken:
            rows.append(row)
            taken |= cells
    return rows
