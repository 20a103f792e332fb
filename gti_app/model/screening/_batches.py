"""Made-up batches on which plans are tried. The same ones serve every plan, so that luck favours none."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from gti_app.model.binomial import chances_of_each
from gti_app.model.kinds.kind import Flags, Floats, Specimens, WellKind, WellReads
from gti_app.model.screening._graph import Round

_SMALL = 48  # smaller batches are not needed in greater numbers


@dataclass(frozen=True, eq=False)
class Batches:
    """The counts of positives and inhibitors are spread evenly over their distribution, and not drawn.

    Batches that hold some are over-represented, or rare positives would never be met. Weights undo that.
    """

    kinds: Sequence[WellKind]  # one for each target
    specimens: Sequence[Specimens]  # likewise, with the same inhibitors
    count: int
    size: int
    weights: Floats

    @classmethod
    def draw(cls, kinds: Sequence[WellKind], size: int, samples: int, log_risks: Floats | None) -> Self:
        """Enough batches of `size` to hold about `samples` in all."""
        count = max(samples // max(size, _SMALL), 1)
        luck = np.random.default_rng(count)
        inhibitors, weights = _planted(kinds[0].inhibitor_rate, count, size, None, luck)
        specimens = []
        for kind in kinds:
            positives, their_weights = _planted(kind.prevalence, count, size, log_risks, luck)
            specimens.append(kind.plant(positives, inhibitors, np.random.default_rng([count, size])))
            weights *= their_weights
        return cls(kinds, specimens, count, size, weights / weights.sum())

    def read(self, wells: Round, number: int) -> list[WellReads]:
        luck = np.random.default_rng([self.count, number])
        return [
            kind.draw(specimens, wells.samples, wells.pools, wells.dilutions, luck)
            for kind, specimens in zip(self.kinds, self.specimens, strict=True)
        ]

    @property
    def sample_weights(self) -> Floats:
        return np.repeat(self.weights, self.size)


def _planted(
    rate: float, count: int, size: int, log_risks: Floats | None, luck: np.random.Generator
) -> tuple[Flags, Floats]:
    """The chosen samples of all batches, and each batch's weight."""
    drawn = chances = np.array(chances_of_each(size, rate))
    if 0 < size * rate < 1:
        drawn = chances * (2 + np.arange(size + 1) / (size * rate)) / 3
    counts = np.minimum(np.searchsorted(np.cumsum(drawn), (luck.permutation(count) + 0.5) / count), size)
    if log_risks is None:
        chosen = luck.permuted(np.arange(size) < counts[:, None], axis=1)
    else:
        chosen = np.argsort(np.argsort(-log_risks - luck.logistic(size=(count, size)))) < counts[:, None]
    return chosen.ravel(), chances[counts] / drawn[counts]
