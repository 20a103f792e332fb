"""The posterior by sampling, with an uncertainty that comes from how far independent ladders agree."""

from math import exp
from typing import NamedTuple

import numpy as np

from gti_app.model.chances._chains import Chains
from gti_app.model.chances.compiling import compiling
from gti_app.model.chances.problem import POSITIVE, Floats, ImpossiblePlate, Problem
from gti_app.model.chances.signal import Loads, Signal
from gti_app.model.design import Indices
from gti_app.model.progress import Progress

SETTLED_ERROR = 0.025  # the largest standard error of an estimate that has converged

_STAGE = "Estimating the chances"
_LADDERS, _RUNGS = 16, 4
_WARM_UP, _FEWEST_SPELLS, _USUAL_SPELLS, _MOST_SPELLS = 20, 35, 100, 300
_FEWEST_STEPS = 32  # in a spell
_GOOD_ENOUGH = 0.003  # a standard error at which the chances are good to a point in a hundred
_HARMLESS_DRIFT = 0.1  # samples


class ChainState(NamedTuple):
    """The cold chains at one moment."""

    samples: Indices  # with `loads`, the positives of all of them
    loads: Loads
    held: Loads  # chain by well
    noises: Floats


class Sampled(NamedTuple):
    chances: Floats  # sample by role, except for the negative one
    errors: Floats  # the standard error of each
    is_steady: bool
    snapshots: list[ChainState]


def sample(problem: Problem, signal: Signal, effort: float, seed: int, progress: Progress) -> Sampled:
    """Runs in short spells. The longer it has run, the larger the error at which it stops."""
    progress.report("Preparing the sampler, which takes longest the first time")
    with compiling:
        from gti_app.model.chances._ladders import Ladders  # loads numba, which an exact sum does not need

        ladders = Ladders(problem, signal, (_LADDERS, _RUNGS), np.random.default_rng(seed))
        ladders.compile()
    steps, most_spells = _plan(problem, signal, effort)
    totals, snapshots, sizes = np.zeros((_LADDERS, len(problem.samples), 2)), [], []
    for spell in range(most_spells):
        progress.report(_STAGE, 1 - exp(-spell / _USUAL_SPELLS))
        if spell < _WARM_UP:
            if spell > _WARM_UP / 3 and spell % 3 == 0:
                ladders.respace()
            ladders.tune(warmth=max(0, 1 - 3 * spell / _WARM_UP))
            ladders.run(steps)
            continue
        totals += (latest := ladders.run(steps))
        sizes.append(latest.sum(axis=(1, 2)))
        snapshots.append(_snapshot(ladders.chains, ladders.cold, signal))
        tolerated = _GOOD_ENOUGH + (0.9 * SETTLED_ERROR - _GOOD_ENOUGH) * min(spell / _USUAL_SPELLS, 1) ** 3
        if spell >= _FEWEST_SPELLS and _errors(totals / len(sizes)).max() < tolerated and _is_steady(sizes):
            break

    if (ladders.chains.fits[ladders.cold] <= np.float32(problem.floor)).any(axis=1).all():
        raise ImpossiblePlate
    chances, errors = np.zeros((2, *problem.priors.shape))
    chances[:, POSITIVE:], errors[:, POSITIVE:] = (
        totals.mean(axis=0) / len(sizes),
        _errors(totals / len(sizes)),
    )
    return Sampled(chances, errors, _is_steady(sizes), snapshots)


def _is_steady(sizes: list[Floats]) -> bool:
    """Ladders that are all still gaining or shedding picks agree with each other, and are all wrong."""
    early, late = (half.mean(axis=0) for half in np.array_split(np.array(sizes), 2))
    return bool(abs(np.mean(late - early)) <= max(_HARMLESS_DRIFT, 4 * _errors(late - early)))


def _errors(by_ladder: Floats) -> Floats:
    return np.asarray(by_ladder.std(axis=0, ddof=1) / np.sqrt(len(by_ladder)))


def _snapshot(chains: Chains, cold: Indices, signal: Signal) -> ChainState:
    most = chains.sizes.max()
    samples, grades = chains.samples[cold, :most], chains.grades[cold, :most]
    is_positive = (np.arange(most) < chains.sizes[cold, None]) & (grades < len(signal.loads))
    loads, noises = signal.loads[grades[is_positive]], signal.noises[chains.noises[cold]]
    return ChainState(samples[is_positive], loads, chains.held[cold], noises)


def _plan(problem: Problem, signal: Signal, effort: float) -> tuple[int, int]:
    """The steps of a spell, and the most spells.

    Work is reckoned in nanoseconds, not timed, so a seed has one answer.
    """
    design, picks = problem.design, problem.priors[:, POSITIVE:].sum()
    weighing = design.pool_sizes.mean() * (8 + 1.2 * design.pools_per_sample.mean())
    move = 150 + 100 * signal.is_graded + 5 * design.pool_count + 3 * picks + weighing
    scale = np.clip(design.sample_count / 384, 1, 8)
    steps = effort * max(_FEWEST_STEPS, 8e8 * scale / (move * _USUAL_SPELLS * _LADDERS * _RUNGS))
    return 4 * int(steps / 4), int(max(_MOST_SPELLS / scale, _USUAL_SPELLS))  # swaps repeat every four steps
