"""The definition of the estimated chances, summed over every assignment with no code from the app."""

import numpy as np


def chances(matrix, results, rates, control=False, spiked=()):
    """Each sample's chances of being positive and of being an inhibitor, or None if nothing can occur."""
    prevalence, inhibitor_rate, error_rate = rates
    matrix = np.asarray(matrix, float)
    priors = np.array([max(0, 1 - prevalence - inhibitor_rate), prevalence, inhibitor_rate])
    possible = np.flatnonzero(priors > 1e-15)
    roles = possible[np.indices([len(possible)] * len(matrix), np.int8).reshape(len(matrix), -1).T]
    weights = priors[roles].prod(axis=1)
    for pool, read in enumerate(results):
        if read:
            members = roles[:, matrix[:, pool] > 0]
            lit = np.where((members == 1).any(axis=1) | (pool in spiked), "+", "-")
            true = np.where((members == 2).any(axis=1), "x" if control else "-", lit)
            weights *= np.where(true == str(read), 1 - error_rate, error_rate / 2 if control else error_rate)
    if not weights.any():
        return None
    return np.array([weights @ (roles == role) for role in (1, 2)]) / weights.sum()
