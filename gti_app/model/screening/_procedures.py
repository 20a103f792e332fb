"""The first rounds of the fixed procedures: a well for each sample, Dorfman's pools and the plate array."""

from dataclasses import replace

import numpy as np

from gti_app.model.screening._first_rounds import FirstRound, FirstRounds
from gti_app.model.screening.costs import Work
from gti_app.model.screening.settings import Method, Settings


def fixed_first_round(rounds: FirstRounds, settings: Settings) -> FirstRound:
    largest = min(settings.max_pool_size, rounds.samples)
    if settings.method is Method.INDIVIDUAL or largest == 1:
        return rounds.in_one_pool_each(1)
    if settings.method is Method.ARRAY:
        return rounds.array(largest)
    return rounds.in_one_pool_each(_dorfman_size(settings, rounds.samples, largest))


def _dorfman_size(settings: Settings, samples: int, largest: int) -> int:
    """The cheapest of the sizes that keep the limit on misses, or if none does, of all."""
    rates = settings.rates  # a pool is retested for any target
    prevalence = min(sum(each.rates.prevalence for each in settings.by_target), 1 - rates.inhibitor_rate)
    kind = replace(settings.by_target[0], rates=replace(rates, prevalence=prevalence)).well_kind(samples)
    sizes = np.arange(2, largest + 1)
    shows, fails = kind.shows(sizes, np.ones(len(sizes))), kind.fails(sizes, np.ones(len(sizes)))
    quiet = (1 - shows[:, 1:] @ kind.prior[1:]) * (1 - fails @ kind.control_prior)
    costs = Work(1, 0, 0, 0, 0).in_wells(settings) / sizes + 1 - (1 - shows[:, 0]) * quiet**sizes
    positives = kind.prior * kind.visible
    found = (shows * kind.shows(sizes[:1] // 2, np.ones(1))) @ positives / positives.sum()
    found *= [1 - settings.diluted_out(size) for size in sizes.tolist()]
    keeps = 1 - found <= settings.limit
    return int(sizes[np.argmin(np.where(keeps, costs, np.inf) if keeps.any() else costs)])
