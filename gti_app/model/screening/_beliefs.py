"""Each sample's chances, at the stated rates or at higher ones where a batch shows them to be too low."""

from typing import NamedTuple, Self

import numpy as np

from gti_app.model.progress import Progress
from gti_app.model.screening._plates import INHIBITED, NEGATIVE, POSITIVE, UNREAD, Flags, Floats, Plates
from gti_app.model.screening._propagation import EXCHANGES, propagate, stands_out
from gti_app.model.screening.settings import Settings

_RAREST = 1e-4  # a stated rate of 0 means "rare", and never "impossible"
_RAREST_IN_A_BATCH = 0.05
FINEST_PROMISE = 1e-6
_LEAST_NEGATIVES = 1e-4
_MOST_ADDED_ERRORS = 0.1
# The log likelihood ratios at which a batch is believed as much as the stated rates. Wrong wells get more
# patience, because doubting every well is dear.
_SURPRISE_TO_DOUBT = np.array([[3.0], [3.5], [5.0]])
_SUSPECT_WELL = 0.2
_MOVED = 1.2
_MOST_PASSES = 8


class Model(NamedTuple):
    """The stated rates, with none at 0."""

    prevalence: float
    inhibitor_rate: float
    confusion: Floats
    internal_control: bool
    max_missed: float

    @classmethod
    def of(cls, settings: Settings, samples: int) -> Self:
        rates, control = settings.rates, settings.internal_control
        max_missed = max(settings.max_missed, FINEST_PROMISE)
        # What stands in for 0 must not use up the promise on misses.
        rarest = min(_RAREST, _RAREST_IN_A_BATCH / samples)
        slight = min(rarest / 5, max_missed / 200)
        prevalence = max(rates.prevalence, rarest)
        inhibitor_rate = max(rates.inhibitor_rate, rarest if control else slight / 100)
        room = min(1, (1 - _LEAST_NEGATIVES) / (prevalence + inhibitor_rate))
        confusion = np.maximum(rates.confusion(control), slight)
        return cls(prevalence * room, inhibitor_rate * room, confusion, control, max_missed)

    def may_lose(self, diluted_out: float) -> float:
        """The share of positives that may be missed beyond those that are diluted out of sight."""
        return max(self.max_missed - diluted_out, self.max_missed / 10)


class Beliefs(NamedTuple):
    positive: Floats
    inhibitor: Floats
    wrong: Floats  # by pool: the chance that it read wrong
    seen: Floats  # positives, inhibitors and wrong wells (rows) that each batch seems to hold
    foreseen: Floats  # the same at the stated rates

    @property
    def surprise(self) -> Floats:
        return _surprise(self.seen, self.foreseen)

    @property
    def trust(self) -> Floats:
        """From 0 to 1: how far a batch with more than was foreseen overrules each stated rate."""
        trust: Floats = (self.seen > self.foreseen) / (1 + np.exp(_SURPRISE_TO_DOUBT - self.surprise))
        return trust


def believe(plates: Plates, model: Model, progress: Progress, exchanges: int = EXCHANGES) -> Beliefs:
    """Batches are judged again while what they teach about the rates still changes."""
    samples = plates.count * plates.size
    beliefs = Beliefs(
        np.empty(samples), np.empty(samples), np.empty(len(plates.reads)), *np.empty((2, 3, plates.count))
    )
    rates = np.repeat([[model.prevalence], [model.inhibitor_rate], [0.0]], plates.count, axis=1)
    batches, pools, awake = np.arange(plates.count), np.arange(len(plates.reads)), np.zeros(samples, bool)
    for _ in range(_MOST_PASSES):
        progress.check()
        latest, awake, overslept = _believe_once(plates, model, rates, awake, exchanges, progress)
        beliefs.positive.reshape(-1, plates.size)[batches] = latest.positive.reshape(-1, plates.size)
        beliefs.inhibitor.reshape(-1, plates.size)[batches] = latest.inhibitor.reshape(-1, plates.size)
        beliefs.wrong[pools] = latest.wrong
        beliefs.seen[:, batches], beliefs.foreseen[:, batches] = latest.seen, latest.foreseen

        learnt = np.where(overslept, rates, _learnt(plates, model, latest))
        stated_errors = np.array([[0], [0], [1 - model.confusion[POSITIVE, POSITIVE] + _RAREST]])
        change = (learnt + stated_errors) / (rates + stated_errors)
        again = overslept | (change > _MOVED).any(axis=0)
        if not again.any():
            break
        rates, awake = np.maximum(learnt, rates)[:, again], awake[np.repeat(again, plates.size)]
        rates[:2] *= np.minimum(1, (1 - _LEAST_NEGATIVES) / rates[:2].sum(axis=0))
        batches, pools, plates = batches[again], pools[again[plates.batches]], plates.only(again)
    return beliefs


def _believe_once(
    plates: Plates, model: Model, rates: Floats, awake: Flags, exchanges: int, progress: Progress
) -> tuple[Beliefs, Flags, Flags]:
    """Also flags the samples to keep awake, and the batches in which one should have been."""
    right = np.array([[NEGATIVE], [POSITIVE], [INHIBITED if model.internal_control else NEGATIVE]])
    states = np.maximum(np.arange(3)[:, None], plates.spiked)
    is_read, reads = plates.reads != UNREAD, plates.reads % UNREAD
    is_wrong = (right[states, 0] != reads) & is_read
    added = rates[2][plates.batches]
    stated = model.confusion[states, reads]
    likelihoods = np.where(is_read, stated * (1 - added) + is_wrong * added / (1 + model.internal_control), 1)

    # Without a control nothing clears a sample of being an inhibitor, so only real suspects stand out.
    wake_above = rates[0] / 10, rates[1] / 10 if model.internal_control else np.minimum(rates[1] * 10, 0.1)
    found = propagate(plates, (rates[0], rates[1]), likelihoods, wake_above, awake, exchanges, progress)
    suspects = np.maximum(rates[0], 0.02), np.maximum(rates[1] * 2, 0.02 if model.internal_control else 0.2)
    wrong = (found.states * is_wrong).sum(axis=0)
    # Samples asleep go on telling a well what they first heard, which can make a right negative seem wrong.
    accused = plates.members_of((wrong > _SUSPECT_WELL) & (plates.reads == NEGATIVE))
    overslept = (stands_out(plates, (found.positive, found.inhibitor), suspects) | accused) & ~found.awake

    error_rates = 1 - model.confusion[np.arange(3), right[:, 0]]
    expected_wrong = (found.states * np.maximum(error_rates, model.confusion.min())[states]).sum(
        axis=0
    ) * is_read
    seen = [plates.by_batch(found.positive), plates.by_batch(found.inhibitor), _by_batch(plates, wrong)]
    foreseen = [
        np.full(plates.count, plates.size * model.prevalence),
        np.full(plates.count, plates.size * model.inhibitor_rate),
        _by_batch(plates, expected_wrong),
    ]
    beliefs = Beliefs(found.positive, found.inhibitor, wrong, np.array(seen), np.array(foreseen))
    return beliefs, found.awake | overslept, plates.by_batch(overslept) > 0


def _learnt(plates: Plates, model: Model, beliefs: Beliefs) -> Floats:
    """The prevalence, the inhibitor rate and the errors beyond those stated. Rates are only ever raised."""
    # A sample must not vouch for itself by raising the rate of its own kind.
    itself = np.array([[1], [model.internal_control], [0]])
    excess = beliefs.trust * np.maximum(beliefs.seen - itself - beliefs.foreseen, 0)
    if not model.internal_control:  # too many wells that seem wrong may be the work of inhibitors
        excess[1] = np.maximum(excess[1], excess[2] * (beliefs.trust[2] > 0.5))
    wells = _by_batch(plates, (plates.reads != UNREAD).astype(float))
    return np.array(
        [
            model.prevalence + excess[0] / (plates.size + 1),
            model.inhibitor_rate + excess[1] / (plates.size + 1),
            np.minimum(excess[2] / (wells + 1), _MOST_ADDED_ERRORS),
        ]
    )


def _surprise(seen: Floats, foreseen: Floats) -> Floats:
    """The log likelihood ratio of a Poisson count under its own mean and under the foreseen one."""
    seen, foreseen = np.maximum(seen, 1e-300), np.maximum(foreseen, 1e-12)
    surprise: Floats = seen * np.log(seen / foreseen) - seen + foreseen
    return surprise


def _by_batch(plates: Plates, of_pools: Floats) -> Floats:
    return np.bincount(plates.batches, of_pools, plates.count).astype(float)
