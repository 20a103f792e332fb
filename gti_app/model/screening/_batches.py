"""Made-up batches on which plans are tried. The same ones serve every plan, so that luck favours none."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from gti_app.model.binomial import chances_of_each
from gti_app.model.kinds.kind import GOLDEN, Floats, Specimens, WellKind, WellReads
from gti_app.model.screening._graph import Round

_SMALL = 48  # smaller batches are not needed in greater numbers


@dataclass(frozen=True, eq=False)
class Batches:
    """The counts of positives and inhibitors are spread evenly over their distribution, and not drawn.

    Batches that hold some are over-represented, or rare positives would never be met. Weights undo that.
    """

    kind: WellKind
    count: int
    size: int
    specimens: Specimens
    weights: Floats

    @classmethod
    def draw(cls, kind: WellKind, size: int, samples: int) -> Self:
        """Enough batches of `size` to hold about `samples` in all."""
        count = max(samples // max(size, _SMALL), 1)
        luck, numbers = np.random.default_rng(count), np.arange(count) + 0.5
        flags, weights = [], np.ones(count)
        for rate, quantiles in (
            (kind.prevalence, numbers / count),
            (kind.inhibitor_rate, numbers * GOLDEN % 1),
        ):
            drawn = chances = np.array(chances_of_each(size, rate))
            if 0 < size * rate < 1:
                drawn = chances * (2 + np.arange(size + 1) / (size * rate)) / 3
            counts = np.minimum(np.searchsorted(np.cumsum(drawn), quantiles), size)
            weights *= chances[counts] / drawn[counts]
            flags.append(luck.permuted(np.arange(size) < counts[:, None], axis=1).ravel())
        return cls(kind, count, size, kind.plant(flags[0], flags[1], luck), weights / weights.sum())

    def read(self, wells: Round, number: int) -> WellReads:
        luck = np.random.default_rng([self.count, number])
        return self.kind.draw(self.specimens, wells.samples, wells.pools, wells.dilutions, luck)

    @property
    def sample_weights(self) -> Floats:
        return np.repeat(self.weights, self.size)
