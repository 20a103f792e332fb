"""Each sample's posterior chance of being positive and of being an inhibitor.

Every sample is independently positive, an inhibitor or neither, and every read well is independently
wrong, all at the given `Rates`. No bounds apply. The answer is an estimate, and never a call.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gti_app._errors import InputError
from gti_app._limits import refuse_past
from gti_app.model.chances._fit import Fit, summarise
from gti_app.model.chances._sampler import SETTLED_ERROR, sample
from gti_app.model.chances._trellis import exact_chances
from gti_app.model.chances.neighbours import allowing_for_inhibitors, chances_in_stretches, evidence_of
from gti_app.model.chances.problem import INHIBITOR, POSITIVE, ROLES, Floats, Problem, pose
from gti_app.model.chances.signal import Strengths, graded, yes_or_no
from gti_app.model.decoding.decoder import checked_results
from gti_app.model.design import Design, transfers
from gti_app.model.progress import Progress
from gti_app.model.rates import Rates
from gti_app.model.results import Result

_MOST_CELLS = 30_000_000


@dataclass(frozen=True, eq=False)
class Posterior:
    """`errors` holds the larger standard error of each sample's two chances."""

    rates: Rates
    positive: Floats
    inhibitor: Floats
    errors: Floats
    is_exact: bool
    converged: bool
    fit: Fit | None = None  # if the strengths of the signals were used
    neighbours: int = 1  # that positives were taken to come in


def estimate(
    design: Design,
    results: Sequence[Result | str],
    rates: Rates,
    *,
    internal_control: bool = False,
    strengths: Strengths | None = None,
    neighbours: int = 1,
    effort: float = 1,
    seed: int = 0,
    progress: Progress | None = None,
) -> Posterior:
    """Exact where that is affordable, and otherwise sampled for a number of steps in proportion to `effort`.

    Raises `ImpossiblePlate` if rates of 0 or 1 leave the results no chance.
    """
    if not 1 <= effort < np.inf:
        raise InputError(f"effort must be 1 or more, not {effort}")
    progress = progress or Progress()
    problem = pose(design, checked_results(design, results, internal_control), rates, internal_control)
    chances = rates.priors(design.sample_count)
    if problem is None:
        return _exactly(rates, chances)
    if neighbours > 1:
        if rates.inhibitor_rate:
            chances[:, INHIBITOR] = estimate(
                design, results, rates, internal_control=internal_control, seed=seed, progress=progress
            ).inhibitor
        if found := _in_stretches(
            design, problem, rates, chances[:, INHIBITOR], neighbours, effort, seed, progress
        ):
            return found
    if strengths and not _can_use(strengths, problem):
        strengths = None
    if not strengths and (exact := exact_chances(problem, progress)) is not None:
        chances[problem.samples] = exact
        return _exactly(rates, chances)

    refuse_past(_MOST_CELLS, len(problem.samples) * len(problem.pools), "samples × read wells to estimate")
    signal = graded(problem, strengths, design.pool_sizes) if strengths else yes_or_no(problem)
    sampled = sample(problem, signal, effort, seed, progress)
    errors = np.zeros(design.sample_count)
    chances[problem.samples], errors[problem.samples] = sampled.chances, sampled.errors.max(axis=1)
    fit = summarise(design, problem, signal, strengths, sampled.snapshots) if strengths else None
    converged = sampled.is_steady and bool(errors.max() <= SETTLED_ERROR)
    return Posterior(rates, *_by_role(chances), errors, is_exact=False, converged=converged, fit=fit)


def _in_stretches(
    design: Design,
    problem: Problem,
    rates: Rates,
    inhibitor: Floats,
    neighbours: int,
    effort: float,
    seed: int,
    progress: Progress,
) -> Posterior | None:
    likelihoods, edges = np.ones((design.pool_count, len(ROLES))), transfers(design)
    likelihoods[problem.pools] = problem.likelihoods
    evidence = evidence_of(allowing_for_inhibitors(likelihoods, edges, inhibitor))
    found = chances_in_stretches(
        len(inhibitor), edges, evidence, rates.prevalence, neighbours, progress, effort, seed
    )
    if found is None:
        return None
    positive, converged = np.minimum(found.positive, 1 - inhibitor), bool(found.errors.max() <= SETTLED_ERROR)
    return Posterior(rates, positive, inhibitor, found.errors, False, converged, neighbours=neighbours)


def _can_use(strengths: Strengths, problem: Problem) -> bool:
    return bool(problem.priors[:, POSITIVE].any() and np.isfinite(strengths.pools[problem.pools]).any())


def _exactly(rates: Rates, chances: Floats) -> Posterior:
    return Posterior(rates, *_by_role(chances), np.zeros(len(chances)), is_exact=True, converged=True)


def _by_role(chances: Floats) -> tuple[Floats, Floats]:
    return chances[:, POSITIVE].clip(0, 1), chances[:, INHIBITOR].clip(0, 1)
