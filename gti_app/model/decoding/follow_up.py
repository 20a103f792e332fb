"""A pooled plate that settles the undetermined samples in fewer wells than testing each.

The first plate leaves only so many scenarios for who is positive. The follow-up needs no more than to
tell those apart, in enough wells to outvote the wrong ones that the bounds still allow.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from gti_app._errors import InputError
from gti_app.model.bounds import Bounds
from gti_app.model.calls import Call, Decoding, Status
from gti_app.model.decoding._masks import PlateMasks
from gti_app.model.decoding._search import INHIBITOR, POSITIVE, ROLES, Branch, SampleRole, Search
from gti_app.model.design import Design
from gti_app.model.designs.construction import build_design
from gti_app.model.progress import Progress
from gti_app.model.quiet import Quiet
from gti_app.model.results import Result

_STAGE = "Designing the pooled retest"
_MOST_SCENARIOS, _MOST_SAMPLES = 2_000, 400
_MOST_SEARCH_STEPS = 40_000  # steps, not seconds, so that the same plate gets the same follow-up

# What a sample does to its pool. The pool shows the largest.
_NOTHING, _LIGHTS, _SILENCES = range(3)
_EFFECTS = {None: _NOTHING, POSITIVE: _LIGHTS, INHIBITOR: _SILENCES}


class PooledFollowUp(NamedTuple):
    """Row i of `design` is sample `samples[i]` of the first plate."""

    samples: tuple[int, ...]
    design: Design


def pooled_follow_up(
    design: Design,
    results: Sequence[Result],
    decoding: Decoding,
    *,
    internal_control: bool,
    wells_to_beat: int | None = None,
    progress: Progress | None = None,
) -> PooledFollowUp | None:
    """Wells that, decoded together with the first plate and within its bounds, leave nothing undetermined.

    None unless they are fewer than `wells_to_beat`, by default one for each undetermined sample.
    """
    progress = progress or Progress()
    samples = decoding.samples_called(Call.UNDETERMINED)
    if decoding.status is not Status.OK or len(samples) < 2:
        return None
    progress.report(_STAGE)
    limit = (len(samples) if wells_to_beat is None else wells_to_beat) - 1
    largest_pool = int(design.pool_sizes.max())
    plate = PlateMasks(design, results, internal_control, progress)
    spare, scenarios = _survey(plate, decoding.bounds, samples, _Rationed(progress))

    options = [_ordinary_follow_up(decoding, samples, spare, progress)]
    if scenarios is not None:
        pools = _telling_pools(scenarios, 2 * spare + 1, internal_control, largest_pool, progress)
        with threadpool_limits(1):  # many small products, which threads only slow down
            matrix = np.transpose(list(islice(pools, max(0, limit) + 1)))
        needed = np.flatnonzero(matrix.any(axis=1))
        options.append(
            PooledFollowUp(tuple(samples[row] for row in needed), Design.from_matrix(matrix[needed]))
        )
    usable = (
        option
        for option in options
        if option and option.design.pool_count <= limit and option.design.pool_sizes.max() <= largest_pool
    )
    return min(
        usable, key=lambda option: (option.design.pool_count, option.design.pool_sizes.sum()), default=None
    )


class _TooMuchWork(Exception):
    pass


class _Rationed(Quiet):
    _steps = 0

    def check(self) -> None:
        super().check()
        self._steps += 1
        if self._steps > _MOST_SEARCH_STEPS:
            raise _TooMuchWork


def _survey(
    plate: PlateMasks, bounds: Bounds, samples: list[int], progress: Progress
) -> tuple[int, NDArray[np.int8] | None]:
    """How many more wells may read wrong, and the scenarios by samples, or None if they are too many."""
    spare = bounds.errors
    try:
        for wrong in range(bounds.errors):
            stricter = Search(plate, replace(bounds, errors=wrong), progress)
            if stricter.first(stricter.root):
                break
            spare -= 1
        if len(samples) > _MOST_SAMPLES:
            return spare, None
        found = list(islice(_scenarios(Search(plate, bounds, progress), samples), _MOST_SCENARIOS + 1))
    except _TooMuchWork:
        return spare, None
    return spare, np.array(found, np.int8) if len(found) <= _MOST_SCENARIOS else None


def _scenarios(search: Search, samples: list[int]) -> Iterator[list[int]]:
    """Each way in which the explanations give roles to `samples`, once."""
    waiting = [(search.root, 0)]  # a branch, and how many of the samples it has fixed
    while waiting:
        search.progress.check()
        start, fixed = waiting.pop()
        branch = search.tightened(start)
        if branch is None or (leaf := search.first(branch)) is None:
            continue
        roles = [next((role for role in ROLES if leaf.chosen[role] >> s & 1), None) for s in samples]
        yield [_EFFECTS[role] for role in roles]
        # Every other scenario of this branch departs from that one at some first sample.
        for position in range(fixed, len(samples)):
            options = _options(search, branch, samples[position])
            branch = options.pop(roles[position])
            waiting += [(other, position + 1) for other in options.values()]


def _options(search: Search, branch: Branch, sample: int) -> dict[SampleRole | None, Branch]:
    bit = 1 << sample
    options: dict[SampleRole | None, Branch] = {None: branch.narrowed((~bit, ~bit))}
    for role, most in zip(ROLES, (search.bounds.positives, search.bounds.inhibitors), strict=True):
        if branch.candidates[role] & bit and branch.chosen[role].bit_count() < most:
            options[role] = search.choose(branch, role, sample)
    return options


def _telling_pools(
    scenarios: NDArray[np.int8], distance: int, internal_control: bool, largest: int, progress: Progress
) -> Iterator[NDArray[np.bool_]]:
    """Pools, until scenarios with different positives differ in `distance` of them.

    Each pool takes in samples for as long as that parts more of the pairs that are still too close.
    """
    shown = np.array([_NOTHING, _LIGHTS, _SILENCES if internal_control else _NOTHING])
    verdicts = np.unique(scenarios == _LIGHTS, axis=0, return_inverse=True)[1].ravel()
    lacking = (verdicts[:, None] != verdicts) * np.float32(distance)
    while lacking.any():
        pool = np.zeros(scenarios.shape[1], bool)
        effects = np.full(len(scenarios), _NOTHING, np.int8)
        best = 0.0
        while pool.sum() < largest:
            progress.check()
            outcomes = shown[np.maximum(scenarios, effects[:, None])]  # with each sample added in turn
            parted = np.zeros(len(pool))
            for read in np.unique(shown):
                parted += (lacking @ (outcomes == read) * (outcomes != read)).sum(axis=0)
            sample = int(np.argmax(np.where(pool, 0, parted)))
            if pool[sample] or parted[sample] <= best:
                break
            best, pool[sample] = parted[sample], True
            effects = np.maximum(effects, scenarios[:, sample])
        yield pool
        lacking = np.maximum(0, lacking - (shown[effects][:, None] != shown[effects]))


def _ordinary_follow_up(
    decoding: Decoding, samples: list[int], spare: int, progress: Progress
) -> PooledFollowUp | None:
    """A guaranteed design for as many positives and inhibitors as are still unaccounted for."""
    bounds = Bounds(
        decoding.bounds.positives - decoding.calls.count(Call.POSITIVE),
        decoding.bounds.inhibitors - decoding.calls.count(Call.INHIBITOR),
        spare,
    )
    try:
        return PooledFollowUp(tuple(samples), build_design(len(samples), bounds, progress=Quiet(progress)))
    except InputError:  # it would pass the app's limits
        return None
