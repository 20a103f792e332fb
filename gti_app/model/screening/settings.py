"""What a lab states before it plans a screening."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from math import log2
from numbers import Integral
from typing import NamedTuple, Self

import numpy as np

from gti_app._errors import InputError
from gti_app.model.kinds.kind import Floats, WellKind
from gti_app.model.kinds.pcr import Pcr
from gti_app.model.kinds.pcr_well import PcrWell
from gti_app.model.kinds.yes_no import YesNoWell
from gti_app.model.pipetting import USUAL_TIMINGS, Pipette, Timings, Tips
from gti_app.model.rates import Rates, is_number

MAX_ROUNDS = 3
USUAL_ROUNDS = 2
USUAL_POOL_SIZE = 32
USUAL_MISSED = 0.02

_FINEST_PROMISE = 1e-6
_RAREST, _RAREST_IN_A_BATCH = 1e-4, 0.02  # a stated rate of 0 means "rare", and never "impossible"


class Method(StrEnum):
    """All but the first are fixed: a sample with no negative pool is tested alone, and that well decides."""

    BEST = "best"
    INDIVIDUAL = "individual"
    DORFMAN = "dorfman"
    ARRAY = "array"


@dataclass(frozen=True)
class Prices:
    """Of a well, a tip and an hour of pipetting, in any one currency."""

    well: float = 5.0
    tip: float = 0.05
    hour: float = 30.0

    def __post_init__(self) -> None:
        for name, price in vars(self).items():
            if not (is_number(price) and price >= 0):
                thing = "an hour" if name == "hour" else f"a {name}"
                raise InputError(f"the price of {thing} must be 0 or more, not {price}; 0 leaves it out")

    def of(self, wells: float, tips: float, minutes: float) -> float:
        return self.well * wells + self.tip * tips + self.hour * minutes / 60


USUAL_PRICES = Prices()


@dataclass(frozen=True)
class Dilution:
    """The Cts of past positives, each tested alone, and the Ct above which a well reads negative."""

    past_cts: tuple[float, ...]
    cutoff: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "past_cts", tuple(self.past_cts))
        for ct in (*self.past_cts, self.cutoff):
            if not (is_number(ct) and ct > 0):
                raise InputError(f"a Ct must be a number above 0, not {ct}; leave out wells without a signal")
        if not any(ct <= self.cutoff for ct in self.past_cts):
            raise InputError(f"no past positive has a Ct within the cut-off of {self.cutoff:g}; check both")

    def share(self, pool_size: int) -> float:
        """Of the positives that show alone, those that a pool hides. Each halving costs one cycle."""
        seen = [ct for ct in self.past_cts if ct <= self.cutoff]
        latest = self.cutoff - log2(max(pool_size, 1))
        return sum(ct > latest for ct in seen) / len(seen)


class TargetRates(NamedTuple):
    name: str
    prevalence: float
    pcr: Pcr | None = None  # where it differs from the assay's


@dataclass(frozen=True, kw_only=True)
class Settings:
    rates: Rates
    internal_control: bool = False
    rounds: int = USUAL_ROUNDS
    max_pool_size: int = USUAL_POOL_SIZE
    max_missed: float = USUAL_MISSED
    pipette: Pipette = Pipette.SINGLE
    tips: Tips = Tips.EACH_TRANSFER
    timings: Timings = USUAL_TIMINGS
    prices: Prices = USUAL_PRICES
    dilution: Dilution | None = None  # only limits the pools of yes-no wells, and adds to their misses
    pcr: Pcr | None = None  # without it, wells are yes-no
    method: Method = Method.BEST
    control_wells: int = 0  # on each plate of each round
    is_signal: bool = False  # then the last round confirms every hit, and only a proved inhibitor is diluted
    # Either of these takes the place of the rates' prevalence.
    targets: tuple[TargetRates, ...] = ()
    risks: tuple[float, ...] | None = None  # each sample's chance of being positive
    neighbours: int = 1  # the longest stretch of positives; real batches are judged by it, plans are not
    miss_weight: float = 1.0  # set by `by_target`: a miss is a larger share of a rarer target's positives

    def __post_init__(self) -> None:
        if not isinstance(self.rates, Rates):
            raise InputError(f"rates must be Rates(prevalence, inhibitor_rate, error_rate), not {self.rates}")
        if not isinstance(self.prices, Prices):
            raise InputError(f"prices must be Prices(well, tip, hour), not {self.prices}")
        if not isinstance(self.rounds, Integral) or not 1 <= self.rounds <= MAX_ROUNDS:
            raise InputError(f"a screening has 1, 2 or 3 rounds, not {self.rounds}")
        if not isinstance(self.max_pool_size, Integral) or self.max_pool_size < 1:
            raise InputError(f"the largest pool must be a whole number, 1 or more, not {self.max_pool_size}")
        if not is_number(self.max_missed) or not 0 <= self.max_missed < 1:
            raise InputError(
                f"the share of positives missed must be from 0 to below 1 (0.02 is 2%), not {self.max_missed}"
            )
        if not isinstance(self.control_wells, Integral) or self.control_wells < 0:
            raise InputError(f"the control wells must be a whole number, 0 or more, not {self.control_wells}")
        if not isinstance(self.pcr, Pcr | None):
            raise InputError(f"pcr must be Pcr(past_cts), not {self.pcr!r}")
        if self.pcr and self.dilution:
            raise InputError("pcr already counts what pools dilute out of sight; leave out dilution")
        for name, kind in (("pipette", Pipette), ("tips", Tips), ("method", Method)):
            given = str(getattr(self, name))
            if given not in list(kind):
                raise InputError(f"{name} must be one of {', '.join(kind)}, not {given}")
            object.__setattr__(self, name, kind(given))
        self._check_targets_and_risks()

    def _check_targets_and_risks(self) -> None:
        names = [target.name for target in self.targets]
        if len(set(names)) < len(names) or not all(isinstance(name, str) and name for name in names):
            raise InputError(f"each target needs a name of its own, but they are {names}")
        if self.targets and self.risks is not None:
            raise InputError("risks are for one target; give either targets or risks")
        chances = {f"the prevalence of {target.name}": target.prevalence for target in self.targets}
        chances |= {f"the risk of sample {sample}": risk for sample, risk in enumerate(self.risks or ())}
        for what, chance in chances.items():
            if not (is_number(chance) and 0 <= chance <= 1):
                raise InputError(f"{what} must be from 0 to 1 (0.01 is 1%), not {chance!r}")

    @property
    def is_fixed(self) -> bool:
        return self.method is not Method.BEST

    @cached_property
    def by_target(self) -> tuple[Self, ...]:
        """The settings of each target, as if it were the only one, with its prevalence among the rates."""

        def at(prevalence: float) -> Rates:
            return replace(self.rates, prevalence=min(prevalence, 1 - self.rates.inhibitor_rate))

        if self.risks:
            return (replace(self, rates=at(sum(self.risks) / len(self.risks))),)
        prevalences = [max(target.prevalence, _RAREST) for target in self.targets]
        return tuple(
            replace(
                self,
                rates=at(target.prevalence),
                pcr=target.pcr or self.pcr,
                targets=(),
                miss_weight=max(prevalences) / prevalence,
            )
            for target, prevalence in zip(self.targets, prevalences, strict=True)
        ) or (self,)

    @cached_property
    def log_risks(self) -> Floats | None:
        """By how much each sample's log odds of being positive lie above those at the mean risk."""
        if not self.risks:
            return None
        risks = np.clip([*self.risks, np.mean(self.risks)], _rarest(len(self.risks)), 1 - _RAREST)
        log_odds = np.log(risks / (1 - risks))
        return np.asarray(log_odds[:-1] - log_odds[-1])

    def check_sample_count(self, samples: int) -> None:
        if self.risks is not None and len(self.risks) != samples:
            raise InputError(f"{len(self.risks)} risks were given for {samples} samples; give one for each")

    def diluted_out(self, pool_size: int) -> float:
        return self.dilution.share(pool_size) if self.dilution else 0.0

    @cached_property
    def largest_pool(self) -> int:
        """Within the user's limit, and short of what would dilute more out of sight than may be missed."""
        sizes = range(2, self.max_pool_size + 1)
        return 1 + bisect_left(sizes, True, key=lambda size: self.diluted_out(size) > 0.9 * self.max_missed)

    @property
    def limit(self) -> float:
        """On the share missed. A stated 0 is as good as kept by one in a million."""
        return max(self.max_missed, _FINEST_PROMISE)

    def with_pools_up_to(self, size: int) -> Self:
        """Later pools are no larger than the first round's."""
        return replace(self, max_pool_size=max(min(size, self.max_pool_size), 1))

    def least_error(self, samples: int) -> float:
        """What stands in for an error rate of 0. It must not use up the promise on misses."""
        return min(_rarest(samples) / 5, self.limit / 100)

    def well_kind(self, samples: int) -> WellKind:
        """For a batch of so many samples, with no rate at 0 or 1."""
        rarest, least_error = _rarest(samples), self.least_error(samples)
        positive = max(self.rates.prevalence, rarest)
        inhibitor = max(self.rates.inhibitor_rate, rarest if self.internal_control else least_error / 100)
        room = min(1, (1 - _RAREST) / (positive + inhibitor))
        rates = replace(self.rates, prevalence=positive * room, inhibitor_rate=inhibitor * room)
        if self.pcr:
            return PcrWell(self.pcr, rates, self.internal_control, least_error)
        return YesNoWell(rates, self.internal_control, least_error)


def _rarest(samples: int) -> float:
    return min(_RAREST, _RAREST_IN_A_BATCH / samples)
