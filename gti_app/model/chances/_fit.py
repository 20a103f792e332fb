"""What the sampled explanations say of each sample's own signal, and of each pool's."""

from dataclasses import dataclass

import numpy as np

from gti_app.model.chances._sampler import ChainState
from gti_app.model.chances.problem import Floats, Problem
from gti_app.model.chances.signal import INHIBITOR_LOAD, Signal, Strengths
from gti_app.model.design import Design

# A pool is weak when it falls short of its samples by this many doublings, and this many times the noise.
_WEAK_BY, _WEAK_NOISES = 2.0, 3.0


@dataclass(frozen=True)
class Fit:
    """Strengths in doublings, NaN where there is none."""

    samples: Floats  # each one's own, undiluted, if it is positive
    spreads: Floats  # the standard deviation of that
    pools: Floats  # what their samples predict, for the pools that more likely than not hold a positive
    noise: float
    weak_pools: tuple[int, ...]


def summarise(
    design: Design, problem: Problem, signal: Signal, strengths: Strengths, snapshots: list[ChainState]
) -> Fit:
    samples, loads, held, noises = map(np.concatenate, zip(*snapshots, strict=True))
    samples, own = problem.samples[samples], np.log2(loads) + signal.zero
    counts, sums, squares = (np.bincount(samples, own**power, design.sample_count) for power in range(3))
    with np.errstate(invalid="ignore"):
        means = sums / counts
        spreads = np.sqrt(np.maximum(0, squares / counts - means**2))

    held = held % INHIBITOR_LOAD
    is_lit = (held > 0).mean(axis=0) > 0.5
    lit = problem.pools[is_lit]
    predicted = np.log2(np.where(held > 0, held, np.nan)[:, is_lit] / design.pool_sizes[lit]) + signal.zero
    pools = np.full(design.pool_count, np.nan)
    pools[lit] = np.nanmedian(predicted, axis=0)

    shortfalls = predicted - strengths.at_most[lit]
    is_weak = (shortfalls > np.maximum(_WEAK_BY, _WEAK_NOISES * noises)[:, None]).mean(axis=0) > 0.5
    return Fit(means, spreads, pools, float(np.median(noises)), tuple(lit[is_weak].tolist()))
