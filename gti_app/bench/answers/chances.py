"""A run's estimated chances, which stand beside its calls and never replace them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gti_app._errors import InputError
from gti_app.bench.readings.strengths import Measured
from gti_app.bench.run.run import Run
from gti_app.bench.words import name_pools
from gti_app.model import Bounds, Progress, Result
from gti_app.model.chances.posterior import Posterior, estimate
from gti_app.model.chances.problem import ImpossiblePlate
from gti_app.model.rates import Rates

LIKELY = 0.5
USUAL_ERROR_RATE = 0.01
_MOST_USUAL_RATE = 0.3


class FittedPool(NamedTuple):
    """In strengths. A pool that did not read positive is observed at minus infinity."""

    pool: int
    observed: float
    fitted: float
    is_weak: bool


@dataclass(frozen=True)
class Chances:
    posterior: Posterior
    measured: Measured | None  # if the strengths of the signals were used

    def ranked(self, samples: Iterable[int]) -> list[int]:
        """The likeliest positive first; among equals, the likeliest inhibitor."""
        return sorted(samples, key=self.rank)

    def rank(self, sample: int) -> tuple[float, float]:
        # Rounded, so that the last digits of two equal chances do not shuffle their samples.
        return -round(self.posterior.positive[sample], 4), -round(self.posterior.inhibitor[sample], 4)

    @property
    def likely_positives(self) -> list[int]:
        return self.ranked(np.flatnonzero(self.posterior.positive >= LIKELY).tolist())

    @property
    def fitted_pools(self) -> list[FittedPool]:
        fit = self.posterior.fit
        if not (fit and self.measured):
            return []
        observed = self.measured.strengths.pools
        return [
            FittedPool(pool, float(observed[pool]), float(fit.pools[pool]), pool in fit.weak_pools)
            for pool in np.flatnonzero(~np.isnan(observed) & ~np.isnan(fit.pools)).tolist()
        ]


def usual_rates(
    run: Run,
    prevalence: float | None = None,
    inhibitor_rate: float | None = None,
    error_rate: float | None = None,
) -> Rates:
    """A rate that is not given follows from the run: as many positives or inhibitors as its bounds allow."""

    def share(count: int, taken: float) -> float:
        return min(float(f"{count / len(run.samples):.2g}"), _MOST_USUAL_RATE, max(0, 1 - taken))

    bounds = run.assay.bounds or Bounds(0)
    if prevalence is None:
        prevalence = share(max(bounds.positives, 1), inhibitor_rate or 0)
    if inhibitor_rate is None:
        inhibitor_rate = share(max(bounds.inhibitors, Result.INHIBITED in run.results), prevalence)
    return Rates(prevalence, inhibitor_rate, USUAL_ERROR_RATE if error_rate is None else error_rate)


def estimate_run(
    run: Run, rates: Rates, progress: Progress, *, use_strength: bool = True, effort: float = 1, seed: int = 0
) -> Chances:
    measured = Measured.of(run) if use_strength else None
    try:
        posterior = estimate(
            run.design,
            run.telling_results,
            rates,
            internal_control=run.internal_control,
            strengths=measured.strengths if measured else None,
            neighbours=run.assay.neighbours,
            effort=effort,
            seed=seed,
            progress=progress,
        )
    except ImpossiblePlate as impossible:
        what = "these results" if impossible.pool is None else name_pools(run, [impossible.pool])
        raise InputError(
            f"at an error rate of {rates.error_rate:g} and these rates of positives and inhibitors, nothing "
            f"was found that explains {what}; try an error rate such as {USUAL_ERROR_RATE:g} (1 in 100)"
        ) from None
    return Chances(posterior, measured if posterior.fit else None)
