"""The wells of the next round, which serve the waiting samples of every target."""

from collections.abc import Sequence

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.screening._beliefs import weighed
from gti_app.model.screening._decisions import Decision
from gti_app.model.screening._graph import Round
from gti_app.model.screening._pool_crossing import crossed
from gti_app.model.screening._pool_cuts import cheapest_pools
from gti_app.model.screening._retests import cost_of_staying_open
from gti_app.model.screening._situation import Situation
from gti_app.model.screening.costs import Work
from gti_app.model.screening.policy import Policy

_FORBIDDEN = 1e7  # a cost that is never paid, and unlike infinity can be subtracted again


def next_round(decisions: Sequence[Decision], policy: Policy, rounds_left: int) -> Round:
    """Shared wells come first. With no round left, or by a fixed procedure, each sample gets one alone."""
    first = decisions[0].situation
    is_fixed, count = first.settings.is_fixed, first.graph.sample_count
    is_plain, open_cost = is_fixed or not rounds_left, cost_of_staying_open(policy, rounds_left)
    own_wells, dilutions, shares = np.zeros(count, np.intp), np.ones(count), np.zeros(count, bool)
    for situation, _, _, inhibitor, is_waiting in decisions:
        waiting, ways = np.flatnonzero(is_waiting), situation.ways
        prospects = situation.prospects(waiting, policy.doubt, alone=is_plain)
        way = prospects.cheapest(policy.miss_price * situation.settings.miss_weight, open_cost).way
        mildest = np.where(
            (inhibitor & situation.may_dilute)[waiting], situation.beliefs.kind.dilutions[0], 1
        )
        wanted = ways.dilutions[way] * (inhibitor[waiting] | (not is_fixed))
        dilutions[waiting] = np.maximum.reduce([dilutions[waiting], wanted, mildest])
        wells = 1 if is_plain else ways.wells[way] * (ways.sizes[way] == 1)
        own_wells[waiting] = np.maximum(own_wells[waiting], wells)
        shares |= is_waiting

    situations = [decision.situation for decision in decisions]
    shared, pools = _shared_pools(situations, np.flatnonzero(shares & (own_wells == 0)), policy, open_cost)
    alone, pool_count = np.repeat(np.arange(count), own_wells), int(pools.max(initial=-1)) + 1
    return Round(
        np.concatenate([shared, alone]),
        np.concatenate([pools, pool_count + np.arange(len(alone))]),
        np.concatenate([np.ones(pool_count), dilutions[alone]]),
    )


def _shared_pools(
    situations: Sequence[Situation], samples: Indices, policy: Policy, open_cost: float
) -> tuple[Indices, Indices]:
    """The sample and the pool of each transfer."""
    first = situations[0]
    suspicion = first.spoiler[samples] + sum(each.beliefs.visible[samples] for each in situations)
    samples = samples[np.lexsort((-suspicion, samples // first.batch_size))]
    sizes = np.arange(1, first.ways.sizes.max() + 1)
    neat, costs = np.ones(len(sizes)), np.zeros((len(samples), len(sizes)))
    hazards = weighed(first.beliefs.control.samples[samples], first.beliefs.kind.fails(sizes, neat).T)
    for situation in situations:
        kind, target = situation.beliefs.kind, situation.beliefs.target.samples[samples]
        shows = kind.shows(sizes, neat).T
        hazards += weighed(target, kind.is_positive[:, None] * shows) + shows[0] / sizes
        lost = weighed(target, kind.visible[:, None] * (1 - shows))
        costs = np.maximum(costs, policy.miss_price * situation.settings.miss_weight * lost)
    largest = np.minimum.reduce([each.holds.largest_retest[samples] for each in situations]).clip(
        max=sizes[-1]
    )
    costs[sizes > largest[:, None]] = _FORBIDDEN
    batches, well = samples // first.batch_size, Work(1, 0, 0, 0, 0).in_wells(first.settings)
    pools = cheapest_pools(batches, costs, hazards, well, open_cost)
    places, pools = crossed(pools, batches, costs, hazards, largest, first.settings, open_cost)
    return samples[places], pools
