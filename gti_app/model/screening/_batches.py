"""Made-up batches on which plans are tried. The same ones serve every plan, so that luck favours none."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from gti_app.model.binomial import chances_of_each
from gti_app.model.design import Indices
from gti_app.model.screening._beliefs import Model
from gti_app.model.screening._plates import GOLDEN, INHIBITED, NEGATIVE, POSITIVE, Floats, Pair, Plates, Pools
from gti_app.model.screening.settings import Settings

_FEWEST = 4
_SMALL = 60  # smaller batches are not needed in greater numbers
_NEVER = 1e-30


@dataclass(frozen=True, eq=False)
class Batches:
    """The counts of positives and inhibitors are spread evenly over their distribution, and not drawn.

    Batches that hold some are over-represented, or rare positives would never be met. Weights undo that.
    """

    count: int
    size: int
    roles: Indices
    weights: Floats  # at the stated rates
    model_weights: Floats  # at `rates`
    rates: tuple[float, float]  # of positives and inhibitors: as stated, unless a share of none is asked for
    confusion: Floats

    @classmethod
    def draw(cls, settings: Settings, model: Model, size: int, samples: int) -> Self:
        """Enough batches of `size` to hold about `samples` in all."""
        count = min(max(samples // size, _FEWEST), samples // _SMALL)
        random, rates, numbers = np.random.default_rng(count), settings.rates, np.arange(count) + 0.5
        roles, weights = np.full((count, size), NEGATIVE), np.ones((2, count))
        inhibitor_rate = model.inhibitor_rate * (model.internal_control or rates.inhibitor_rate > 0)
        # Positives then take the place of inhibitors, so these are drawn among all samples at a higher rate.
        inhibitor_rates = (
            min(rates.inhibitor_rate / max(1 - rates.prevalence, 1e-9), 1),
            inhibitor_rate / (1 - model.prevalence),
        )
        for role, (stated, modelled), quantiles in (
            (INHIBITED, inhibitor_rates, numbers * GOLDEN % 1),
            (POSITIVE, (rates.prevalence, model.prevalence), numbers / count),
        ):
            chances = np.array([chances_of_each(size, stated), chances_of_each(size, modelled)])
            drawn = chances.mean(axis=0)
            if modelled:
                drawn = (2 * drawn + chances[1] * np.arange(size + 1) / (size * modelled)) / 3
            counts = np.minimum(np.searchsorted(np.cumsum(drawn), quantiles), size)
            weights *= chances[:, counts] / drawn[counts]
            roles[random.permuted(np.arange(size) < counts[:, None], axis=1)] = role
        stated_weights, model_weights = weights / weights.sum(axis=1, keepdims=True)
        confusion = rates.confusion(settings.internal_control)
        modelled_rates = model.prevalence, inhibitor_rate
        return cls(count, size, roles.ravel(), stated_weights, model_weights, modelled_rates, confusion)

    def read(self, pools: Pools, round_number: int) -> Indices:
        states = np.zeros(len(pools.batches), np.intp)
        np.maximum.at(states, pools.pools, self.roles[pools.samples])
        luck = np.random.default_rng([self.count, round_number]).random(len(states))
        reads: Indices = (luck[:, None] >= np.cumsum(self.confusion, axis=1)[states, :2]).sum(axis=1)
        return reads

    def hindsight(self, plates: Plates) -> Pair:
        """Each sample's chances for someone who knows what all the others are.

        They are exact, so on average they count misses as the planted positives would, and far more steadily.
        """
        roles, pools = self.roles[plates.samples], plates.pools
        positives, inhibitors = (
            np.bincount(pools[own], minlength=len(plates.reads))[pools] > own
            for own in (roles == POSITIVE, roles == INHIBITED)
        )
        # By the role that the sample might have, the state that the others give the well, and what it read.
        logs = np.log(np.maximum(self.confusion, _NEVER))[np.maximum(*np.indices((3, 3)))]
        cases = np.maximum(positives, inhibitors * INHIBITED) * 3 + plates.reads[pools]
        odds = []
        for role, rate in zip((POSITIVE, INHIBITED), self.rates, strict=True):
            evidence = np.bincount(plates.samples, (logs[role] - logs[NEGATIVE]).take(cases), len(self.roles))
            odds.append(rate / (1 - sum(self.rates)) * np.exp(np.clip(evidence, -600, 600)))
        total = 1 + odds[0] + odds[1]
        return odds[0] / total, odds[1] / total
