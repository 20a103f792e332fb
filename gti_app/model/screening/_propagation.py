"""Belief propagation over the three roles.

A sample tells each of its pools how likely it is to be no inhibitor, and to be negative. A pool answers
with how much its result favours a positive, and an inhibitor, over a negative. Most samples are cleared
by the first answers, so only the others go on exchanging messages.
"""

from typing import NamedTuple

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.progress import Progress
from gti_app.model.screening._plates import INHIBITED, NEGATIVE, POSITIVE, Flags, Floats, Pair, Plates
from gti_app.model.screening._twins import Twins

EXCHANGES = 11
_MOST_ODDS = 1e100
_SAFE_FACTORS = 12  # so many answers cannot overflow when multiplied


class Propagated(NamedTuple):
    positive: Floats
    inhibitor: Floats
    states: Floats  # state by pool: its chance, given every well
    awake: Flags


def propagate(
    plates: Plates,
    rates: Pair,
    likelihoods: Floats,
    wake_above: Pair,
    awake: Flags,
    exchanges: int,
    progress: Progress,
) -> Propagated:
    """`rates` and `wake_above` are for positives and inhibitors, by batch; `likelihoods` is state by pool.

    Samples with a chance above `wake_above` after the first answers join those that are `awake`.
    """
    twins = Twins.of(plates)
    samples, pools, pool_count = twins.samples, twins.pools, len(plates.reads)
    negative_rate = 1 - rates[0] - rates[1]
    own_priors = (
        np.repeat(rates[0] / negative_rate, plates.size),
        np.repeat(rates[1] / negative_rate, plates.size),
    )
    priors, likelihoods = twins.joint_odds(own_priors), twins.joint_likelihoods(likelihoods)
    is_heavy = len(samples) > 0 and np.bincount(samples).max() > _SAFE_FACTORS
    terms = _terms(likelihoods)

    others = np.maximum(plates.pool_sizes - 1, 0)
    first = _answers(terms, (1 - rates[1])[plates.batches] ** others, negative_rate[plates.batches] ** others)
    odds = _odds(priors, samples, _at(first, pools), is_heavy)
    awake = awake | stands_out(plates, _chances(odds), wake_above)

    is_awake = awake[samples]
    asleep, talking = np.flatnonzero(~is_awake), np.flatnonzero(is_awake)
    sleepers, their_pools = samples[asleep], pools[asleep]
    told_once = _questions(_at(odds, sleepers), _at(first, their_pools))
    background = _products((np.ones(pool_count), np.ones(pool_count)), their_pools, told_once)

    talkers = np.flatnonzero(awake)
    who, where = (np.cumsum(awake) - 1)[samples[talking]], pools[talking]
    their_priors, their_terms = _at(priors, talkers), terms.take(where, axis=1)
    their_odds, answers = _at(odds, talkers), _at(first, where)
    for _ in progress.each(range(exchanges)):
        told = _questions(_at(their_odds, who), answers)
        totals = _products(background, where, told)
        fresh = _answers(their_terms, *_without(totals, where, told))
        # Undamped, all of a well's samples claim it at once, then all leave it to the others.
        answers = (np.sqrt(answers[0] * fresh[0]), np.sqrt(answers[1] * fresh[1]))
        their_odds = _odds(their_priors, who, answers, is_heavy)

    last = _answers(terms.take(their_pools, axis=1), *_without(totals, their_pools, told_once))
    odds = _odds(priors, sleepers, last, is_heavy)
    odds[0][talkers], odds[1][talkers] = their_odds
    uninhibited, empty = totals
    states = likelihoods * np.maximum([empty, uninhibited - empty, 1 - uninhibited], 0)
    return Propagated(
        *twins.own_chances(_chances(odds), own_priors),
        (states / states.sum(axis=0))[:, twins.first_pool],
        awake[twins.first_sample],
    )


def stands_out(plates: Plates, chances: Pair, limits: Pair) -> Flags:
    positive, inhibitor = (chance.reshape(plates.count, plates.size) for chance in chances)
    return ((positive > limits[0][:, None]) | (inhibitor > limits[1][:, None])).ravel()


def _terms(likelihoods: Floats) -> Floats:
    """A result's chance: the first, plus the second if nothing inhibits, plus the third if all is clear."""
    negative, positive, inhibited = likelihoods[NEGATIVE], likelihoods[POSITIVE], likelihoods[INHIBITED]
    return np.array([inhibited, positive - inhibited, negative - positive])


def _answers(terms: Floats, uninhibited: Floats, empty: Floats) -> Pair:
    """From the chances that the pool's other samples hold no inhibitor, and that all are negative."""
    if_positive = terms[1] * uninhibited
    if_positive += terms[0]
    if_negative = terms[2] * empty
    if_negative += if_positive
    if_positive /= if_negative
    return if_positive, np.divide(terms[0], if_negative, out=if_negative)


def _questions(odds: Pair, answers: Pair) -> Pair:
    """The chances of being no inhibitor and of being negative, by all wells but the one that is asked."""
    uninhibited, negative = odds[0] / answers[0], odds[1] / answers[1]
    uninhibited += 1
    negative += uninhibited
    np.reciprocal(negative, out=negative)
    uninhibited *= negative
    return uninhibited, negative


def _without(totals: Pair, pools: Indices, own: Pair) -> Pair:
    uninhibited, empty = _at(totals, pools)
    uninhibited /= own[0]
    empty /= own[1]
    return uninhibited, empty


def _odds(priors: Pair, samples: Indices, answers: Pair, is_heavy: bool) -> Pair:
    if not is_heavy:
        return _products(priors, samples, answers)
    logs = np.log(priors) + [np.bincount(samples, np.log(answer), len(priors[0])) for answer in answers]
    positive, inhibitor = np.exp(logs - np.maximum(logs.max(axis=0) - np.log(_MOST_ODDS), 0))
    return positive, inhibitor


def _products(starts: Pair, places: Indices, factors: Pair) -> Pair:
    products = starts[0].copy(), starts[1].copy()
    for product, factor in zip(products, factors, strict=True):
        np.multiply.at(product, places, factor)
    return products


def _at(pair: Pair, places: Indices) -> Pair:
    """No place is out of range. To wrap is only faster than to check."""
    return pair[0].take(places, mode="wrap"), pair[1].take(places, mode="wrap")


def _chances(odds: Pair) -> Pair:
    total = 1 + odds[0] + odds[1]
    return odds[0] / total, odds[1] / total
