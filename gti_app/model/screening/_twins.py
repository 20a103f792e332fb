"""Samples in the very same wells, and wells of the very same samples, taken as one.

Belief propagation hears each well as an independent witness. Twice the same pool is none: the inhibitor that
silences one silences the other. Merging is exact, and removes the loops that would mislead it most.
"""

from typing import NamedTuple, Self

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.screening._plates import UNREAD, Floats, Pair, Plates

_MOST_LOG_ODDS = 25  # larger ones would drown the other terms of a sum


class Twins(NamedTuple):
    """The first of each kind stands for the others, which keep their numbers but lose their transfers."""

    samples: Indices  # of each transfer that is left
    pools: Indices
    first_sample: Indices  # for each sample
    first_pool: Indices  # for each pool
    twins: Indices  # the samples that have a twin
    counts: Indices  # for each of those, how many they are

    @classmethod
    def of(cls, plates: Plates) -> Self:
        samples, pools = plates.samples, plates.pools
        sample_count, pool_count = plates.count * plates.size, len(plates.reads)
        if (plates.reads == UNREAD).any():
            is_read = plates.reads[pools] != UNREAD
            samples, pools = samples[is_read], pools[is_read]
        first_sample = _first_alike(samples, sample_count, pools, pool_count)
        first_pool = _first_alike(pools, pool_count, samples, sample_count)
        kept = (first_sample == np.arange(sample_count)).take(samples)
        kept &= (first_pool == np.arange(pool_count)).take(pools)
        if not kept.all():
            samples, pools = samples.compress(kept), pools.compress(kept)
        counts = np.bincount(first_sample)[first_sample]
        twins = np.flatnonzero(counts > 1)
        return cls(samples, pools, first_sample, first_pool, twins, counts[twins])

    def joint_likelihoods(self, likelihoods: Floats) -> Floats:
        """State by pool, scaled so that no number of copies can underflow."""
        copies = np.bincount(self.first_pool, minlength=len(self.first_pool))
        repeated = np.flatnonzero(copies.take(self.first_pool) > 1)
        firsts, kinds = np.unique(self.first_pool[repeated], return_inverse=True)
        logs = np.array([np.bincount(kinds, row) for row in np.log(likelihoods[:, repeated])])
        joint = np.where(copies > 0, likelihoods, 1)
        joint[:, firsts] = np.exp(logs - logs.max(axis=0))
        scaled: Floats = np.maximum(joint / joint.max(axis=0), np.exp(-_MOST_LOG_ODDS))
        return scaled

    def joint_odds(self, odds: Pair) -> Pair:
        """Twins act as an inhibitor if any is one, and otherwise as a positive if any is one."""
        positive, inhibitor = odds[0].copy(), odds[1].copy()
        own = odds[0][self.twins], odds[1][self.twins]
        positive[self.twins], inhibitor[self.twins] = _joint(*own, self.counts)
        return positive, inhibitor

    def own_chances(self, joint: Pair, odds: Pair) -> Pair:
        """Shares out the chances of each set of twins. Beside an inhibitor, one may still be positive."""
        twins, firsts = self.twins, self.first_sample[self.twins]
        own = odds[0][twins], odds[1][twins]
        everyone, others = _joint(*own, self.counts), _joint(*own, self.counts, less=1)
        if_positive, if_inhibitor = joint[0][firsts] / everyone[0], joint[1][firsts] / everyone[1]
        positive, inhibitor = joint[0].copy(), joint[1].copy()
        positive[twins] = own[0] * (if_positive * (1 + others[0]) + if_inhibitor * others[1])
        inhibitor[twins] = own[1] * if_inhibitor * (1 + others[0] + others[1])
        return np.minimum(positive, 1), np.minimum(inhibitor, 1)


def _joint(positive: Floats, inhibitor: Floats, counts: Indices, less: int = 0) -> Pair:
    """Against all being negative: the odds of a positive but no inhibitor among them, and of an inhibitor."""
    finite = np.minimum(counts, _MOST_LOG_ODDS / np.log1p(positive + inhibitor)) - less
    uninhibited = np.expm1(finite * np.log1p(positive))
    return uninhibited, (1 + uninhibited) * np.expm1(finite * np.log1p(inhibitor / (1 + positive)))


def _first_alike(owners: Indices, owner_count: int, partners: Indices, partner_count: int) -> Indices:
    """For each owner, the first that has the same partners. A sum of random marks stands for a set."""
    marks = np.random.default_rng(0).bit_generator.random_raw(partner_count)
    keys = np.zeros(owner_count, np.uint64)
    np.add.at(keys, owners, marks.take(partners))
    # With each owner's number in its key's low bits, a plain sort does the work of a stable argsort.
    firsts, low_bits = np.arange(owner_count), np.uint64(2 ** owner_count.bit_length() - 1)
    order = (np.sort(keys & ~low_bits | firsts.astype(np.uint64)) & low_bits).astype(np.intp)
    ordered = keys.take(order)
    is_new = ordered == 0  # those without a partner are not alike
    is_new[1:] |= ordered[1:] != ordered[:-1]
    firsts[order] = order.take(np.maximum.accumulate(firsts * is_new))
    return firsts
