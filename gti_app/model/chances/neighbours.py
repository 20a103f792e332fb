"""Each sample's chance where positives come in stretches of neighbours along the list.

A stretch begins at any sample with the same small chance, and lights every well that holds one of its
samples. Chains of explanations are cooled from the prior to the plate, and resampled by their weight on the
way, because the explanations of a crowded plate lie far apart. A step takes one stretch out of each chain and
draws its replacement from all stretches at once, so even a slight chance is summed, and not counted.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gti_app.model.design import Indices
from gti_app.model.kinds.kind import Floats
from gti_app.model.progress import Progress

_LENGTH_POWER = 3  # a stretch of full length is the rule: 8 pairs to a lone positive
_GROUPS, _FEWEST_CHAINS, _MOST_CHAINS = 4, 2, 48  # the groups are independent, and so show the error
_WORK = 250_000  # chains by stretches by slots
_COOLING, _SWEEPS = np.linspace(0, 1, 11)[1:] ** 1.5, 8
_SLIGHT = -7.0  # log odds
_MOST_WORK = 3e8  # stretches by wells by slots
_SPARE_SLOTS = 3
_MOST_EVIDENCE = 25.0


class InStretches(NamedTuple):
    positive: Floats
    errors: Floats  # standard errors
    lit: Floats  # for each well, the chance that it holds a positive


def _length_chances(neighbours: int) -> Floats:
    """Of a stretch of 1, 2, … samples."""
    weights = np.arange(1.0, neighbours + 1) ** _LENGTH_POWER
    return np.asarray(weights / weights.sum())


def allowing_for_inhibitors(
    likelihoods: Floats, transfers: tuple[Indices, Indices], silencing: Floats
) -> Floats:
    """Weighs each well's likelihoods, if negative, positive or inhibited, by its chance of being silenced.

    `silencing` is each sample's chance of hiding what its wells hold.
    """
    samples, pools = transfers
    audible = np.exp(np.bincount(pools, np.log1p(-silencing.clip(0, 1 - 1e-9))[samples], len(likelihoods)))
    return np.asarray(np.maximum(likelihoods * np.column_stack([audible, audible, 1 - audible]), 1e-30))


def evidence_of(weighed: Floats) -> Floats:
    """Each well's for a positive, from `allowing_for_inhibitors`."""
    dark, lit, hidden = weighed.T
    return np.asarray(np.log((lit + hidden) / (dark + hidden)))


def chances_in_stretches(
    count: int,
    transfers: tuple[Indices, Indices],
    evidence: Floats,
    prevalence: float,
    neighbours: int,
    progress: Progress,
    effort: float = 1,
    seed: int = 0,
) -> InStretches | None:
    """`evidence` is each well's log likelihood ratio of holding a positive. None if it is too much work."""
    evidence = evidence.clip(-_MOST_EVIDENCE, _MOST_EVIDENCE)
    every = _Stretches.of(count, transfers, len(evidence), prevalence, min(neighbours, count))
    scores = every.log_priors + every.summed(evidence)
    chosen = np.flatnonzero(scores >= min(_SLIGHT, scores.max()))
    wells = np.unique(every.wells[np.isin(every.owners, chosen)])
    if len(chosen) * len(wells) * (1 + (evidence > 0).sum() / 3) > _MOST_WORK:
        return None
    lit = np.zeros(len(evidence))
    chains = _Chains(every, chosen, wells, evidence[wells], np.random.default_rng(seed))
    by_group, lit[wells] = chains.sampled(round(effort * _SWEEPS), progress)

    # The others are too unlikely to matter to each other.
    lit = lit.clip(0, 1)
    log_odds = every.log_priors + every.summed(np.log(lit + (1 - lit) * np.exp(evidence)))
    slight = 1 / (1 + np.exp(-log_odds.clip(-60, 60)))
    slight[chosen] = 0
    lit = 1 - (1 - lit) * np.exp(-np.bincount(every.wells, slight[every.owners], len(lit)))
    steps = np.bincount(every.starts, slight, count + 1) - np.bincount(every.ends, slight, count + 1)
    positive = 1 - (1 - by_group.mean(axis=0).clip(0, 1)) * np.exp(-steps.cumsum()[:-1].clip(0))
    return InStretches(positive, by_group.std(axis=0, ddof=1) / np.sqrt(_GROUPS), lit)


class _Stretches(NamedTuple):
    starts: Indices
    ends: Indices
    log_priors: Floats
    owners: Indices  # with `wells`: each stretch and each well that it lights, once
    wells: Indices

    @classmethod
    def of(
        cls, count: int, transfers: tuple[Indices, Indices], wells: int, prevalence: float, neighbours: int
    ) -> "_Stretches":
        chances, (samples, pools) = _length_chances(neighbours), transfers
        lengths, starts = np.divmod(np.arange(neighbours * count), count)
        rate = -np.log1p(-np.clip(prevalence, 1e-9, 0.99)) / (chances @ np.arange(1, neighbours + 1))
        cells = [
            ((length * count + samples - back) * wells + pools)[samples >= back]
            for length in range(neighbours)
            for back in range(length + 1)
        ]
        owners, lit = np.divmod(np.unique(np.concatenate(cells)), wells)
        log_priors = np.log(rate * chances)[lengths]
        log_priors[starts + lengths >= count] = -np.inf
        return cls(starts, np.minimum(starts + lengths + 1, count), log_priors, owners, lit)

    def summed(self, by_well: Floats) -> Floats:
        return np.bincount(self.owners, by_well[self.wells], len(self.starts)).astype(float)


class _Chains:
    """Each has some slots, which hold a stretch or, as the last row of the tables, none."""

    def __init__(
        self, every: _Stretches, chosen: Indices, wells: Indices, evidence: Floats, luck: np.random.Generator
    ) -> None:
        self._luck, self._evidence, self._none = luck, evidence.astype(np.float32), len(chosen)
        is_chosen = np.isin(every.owners, chosen)
        self._lights = np.zeros((len(chosen) + 1, len(evidence)), np.float32)
        rows = np.searchsorted(chosen, every.owners[is_chosen])
        self._lights[rows, np.searchsorted(wells, every.wells[is_chosen])] = 1
        self._log_priors = np.append(every.log_priors[chosen], 0).astype(np.float32)
        # Samples between two neighbouring ends of stretches are alike, and count as one.
        starts, ends = np.append(every.starts[chosen], 0), np.append(every.ends[chosen], 0)
        self._marks = np.unique([*starts, *ends, every.ends.max()])
        self._starts, self._ends = np.searchsorted(self._marks, [starts, ends])
        self._count = len(self._marks) - 1

        expected = float(np.exp(every.log_priors[chosen]).sum())
        slots = self._needed() + int(2 * expected) + _SPARE_SLOTS
        self._size = int(np.clip(_WORK / (_GROUPS * len(chosen) * slots), _FEWEST_CHAINS, _MOST_CHAINS))
        self._slots = np.full((_GROUPS * self._size, slots), self._none)
        self._held = np.zeros((len(self._slots), len(evidence)), np.float32)  # stretches in each well

    def sampled(self, sweeps: int, progress: Progress) -> tuple[Floats, Floats]:
        """Each group's chances of the samples, and the chance of each well being lit."""
        slots, warmth = range(self._slots.shape[1]), 0.0
        for cooler in progress.each([0.0, *_COOLING]):
            self._resample(cooler - warmth)
            warmth = cooler
            for slot in slots:
                self._step(slot, warmth)
        chances, lit = np.zeros((len(self._slots), self._count)), np.zeros(len(self._evidence))
        for _ in progress.each(range(sweeps)):
            for slot in slots:
                chances += self._share_of(slot, self._step(slot, 1))
            lit += (self._held > 0).mean(axis=0)
        by_group = chances.reshape(_GROUPS, self._size, -1).mean(axis=1) / sweeps
        return by_group.repeat(np.diff(self._marks), axis=1), lit / sweeps

    def _needed(self) -> int:
        """The stretches of a greedy explanation."""
        left, count = self._evidence.copy(), 0
        while (scores := self._log_priors + self._lights @ left).max() > 0:
            left *= 1 - self._lights[scores.argmax()]
            count += 1
        return count + count // 3

    def _step(self, slot: int, warmth: float) -> NDArray[np.float32]:
        """Returns the chances from which it drew."""
        self._held -= self._lights[self._slots[:, slot]]
        self._slots[:, slot] = self._none
        logs = ((self._held == 0) * (np.float32(warmth) * self._evidence)) @ self._lights.T + self._log_priors
        # Any free slot could hold a new stretch, and an explanation must count once.
        logs[:, -1] += np.log((self._slots == self._none).sum(axis=1))
        weights: NDArray[np.float32] = np.exp(np.maximum(logs - logs.max(axis=1, keepdims=True), -60))
        sums = weights.cumsum(axis=1)
        drawn = (sums < self._luck.random((len(sums), 1)) * sums[:, -1:]).sum(axis=1)
        self._slots[:, slot] = drawn
        self._held += self._lights[drawn]
        weights /= sums[:, -1:]
        return weights

    def _share_of(self, slot: int, chances: NDArray[np.float32]) -> Floats:
        """Stretches that overlap share the credit for a sample, so that the slots add up to its chance."""
        others = np.delete(self._slots, slot, axis=1)
        sharers = self._covered(self._starts[others], self._ends[others], np.ones(others.shape))
        return self._covered(self._starts[None], self._ends[None], chances) / (1 + sharers)

    def _covered(self, starts: Indices, ends: Indices, weights: Floats | NDArray[np.float32]) -> Floats:
        """Chain by sample: the weights of the stretches that hold it."""
        width = self._count + 1
        rows, cells = np.arange(len(weights))[:, None] * width, len(weights) * width
        up, down = (np.bincount((rows + at).ravel(), weights.ravel(), cells) for at in (starts, ends))
        return np.asarray((up - down).reshape(-1, width).cumsum(axis=1)[:, :-1])

    def _resample(self, change: float) -> None:
        logs = change * ((self._held > 0) @ self._evidence).reshape(_GROUPS, -1).astype(float)
        sums = np.exp(logs - logs.max(axis=1, keepdims=True)).cumsum(axis=1)
        marks = (np.arange(self._size) + self._luck.random((_GROUPS, 1))) / self._size * sums[:, -1:]
        kept = (sums[:, None] < marks[..., None]).sum(axis=2) + self._size * np.arange(_GROUPS)[:, None]
        self._slots, self._held = self._slots[kept.ravel()], self._held[kept.ravel()]
