"""How well pools find the positives that testing alone finds."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import takewhile
from math import log2
from statistics import fmean, stdev
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.bench.run.readout import EARLIEST_CT, LATEST_CT
from gti_app.model.simulation.intervals import Estimate, estimate_share

WEAK_CYCLES = 3  # a weak positive comes at most so long before the cut-off


class NoCt(Enum):
    NO_SIGNAL = auto()
    INVALID = auto()


class Pair(NamedTuple):
    """One sample, alone and in a pool with negatives."""

    sample: str
    size: int
    alone: float | NoCt
    pooled: float | NoCt


class Pairs(NamedTuple):
    source: str
    pairs: tuple[Pair, ...]
    notes: tuple[str, ...] = ()
    cutoff: float | None = None  # a study has its own


@dataclass(frozen=True)
class PassingLimits:
    """Shares that the lab sets."""

    least_found: float = 0.85
    most_invalid: float = 0.05


@dataclass(frozen=True)
class SizeFigures:
    """Of the pools of one size whose sample was positive alone."""

    size: int
    cts: tuple[tuple[float, float | None], ...]  # alone and pooled, of the valid pools; None is no signal
    invalid: int
    cutoff: float

    @property
    def positives(self) -> int:
        return len(self.cts)

    @property
    def found(self) -> int:
        return sum(pooled is not None and pooled < self.cutoff for _, pooled in self.cts)

    @property
    def weak(self) -> int:
        return sum(alone >= self.cutoff - WEAK_CYCLES for alone, _ in self.cts)

    @cached_property
    def share(self) -> Estimate | None:
        return estimate_share(self.found, self.positives) if self.cts else None

    @cached_property
    def shifts(self) -> list[float]:
        """Cts past the cut-off count, or the late pools would drop out of the mean."""
        return [pooled - alone for alone, pooled in self.cts if pooled is not None]

    @property
    def shift(self) -> float | None:
        return fmean(self.shifts) if self.shifts else None

    @property
    def scatter(self) -> float | None:
        return stdev(self.shifts) if len(self.shifts) > 1 else None

    @property
    def expected_shift(self) -> float:
        return log2(self.size)

    def finds_enough(self, criteria: PassingLimits) -> bool:
        return bool(self.cts) and self.found / self.positives >= criteria.least_found

    def is_valid_enough(self, criteria: PassingLimits) -> bool:
        return self.invalid / (self.positives + self.invalid) <= criteria.most_invalid

    def passes(self, criteria: PassingLimits) -> bool:
        return self.finds_enough(criteria) and self.is_valid_enough(criteria)


@dataclass(frozen=True)
class Validation:
    given: Pairs
    cutoff: float
    criteria: PassingLimits
    sizes: tuple[SizeFigures, ...]  # the smallest first
    left_out: tuple[str, ...]  # the samples that were not positive alone

    @property
    def largest_passing(self) -> int | None:
        """A size that passes above one that fails is luck, since larger pools only dilute more."""
        passing = takewhile(lambda figures: figures.passes(self.criteria), self.sizes)
        return max((figures.size for figures in passing), default=None)


def validate(given: Pairs, cutoff: float | None, criteria: PassingLimits) -> Validation:
    cutoff = given.cutoff if cutoff is None else cutoff
    if cutoff is None:
        raise InputError("give the Ct below which a well is positive, with --positive-below")
    if not EARLIEST_CT <= cutoff <= LATEST_CT:
        raise InputError(f"the cut-off must be a Ct from {EARLIEST_CT} to {LATEST_CT}, not {cutoff:g}")
    by_size: dict[int, list[tuple[float, float | NoCt]]] = {}
    left_out = []
    for sample, size, alone, pooled in given.pairs:
        if isinstance(alone, NoCt) or alone >= cutoff:
            left_out.append(sample)
        else:
            by_size.setdefault(size, []).append((alone, pooled))
    if not by_size:
        raise InputError(f"{given.source}: no pooled sample has a Ct below {cutoff:g} when tested alone")
    sizes = tuple(_figures(size, by_size[size], cutoff) for size in sorted(by_size))
    return Validation(given, cutoff, criteria, sizes, tuple(dict.fromkeys(left_out)))


def _figures(size: int, wells: list[tuple[float, float | NoCt]], cutoff: float) -> SizeFigures:
    valid = tuple(
        (alone, None if isinstance(pooled, NoCt) else pooled)
        for alone, pooled in wells
        if pooled is not NoCt.INVALID
    )
    return SizeFigures(size, valid, len(wells) - len(valid), cutoff)
