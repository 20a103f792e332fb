"""Chooses bounds from expected rates, for a study in one batch or in several."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass, replace
from heapq import heappop, heappush
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app._limits import MAX_SAMPLES
from gti_app.model.binomial import chance_above, chances_above, chances_of_each, smallest_limit
from gti_app.model.bounds import Bounds
from gti_app.model.designs.quotes import Quote, quote
from gti_app.model.need import Need
from gti_app.model.progress import Progress
from gti_app.model.quiet import Quiet
from gti_app.model.rates import Rates

USUAL_RISK = 0.05
LEAST_RISK = 1e-6

_BATCH_SIZES = (6144, 3072, 1536, 768, 384, 192, 96, 48, 24, 12)
# More wells bring more wrong wells, which take more wells again; at high rates that never settles.
MOST_WELLS_A_SAMPLE = 3
_FINEST_STEP = 25  # a bound rises by one, or by one part in this many


class Risk(NamedTuple):
    """The chance of passing each bound, and of passing at least one."""

    positives: float
    inhibitors: float
    errors: float
    overall: float


def risk_of_exceeding(bounds: Bounds, samples: int, wells: int, rates: Rates) -> Risk:
    inhibitors = chance_above(bounds.inhibitors, samples, rates.inhibitor_rate)
    errors = chance_above(bounds.errors, wells, rates.error_rate)
    # No sample is both, so given i inhibitors the positives are binomial among the other samples − i.
    among_others = min(1, rates.prevalence / (1 - rates.inhibitor_rate)) if rates.prevalence else 0
    allowed = slice(bounds.inhibitors + 1)
    too_many = chances_above(bounds.positives, samples, among_others)[::-1]
    only_positives = float((chances_of_each(samples, rates.inhibitor_rate) * too_many)[allowed].sum())
    either = min(1.0, inhibitors + only_positives)
    return Risk(
        positives=chance_above(bounds.positives, samples, rates.prevalence),
        inhibitors=inhibitors,
        errors=errors,
        overall=either + errors * (1 - either),
    )


@dataclass(frozen=True)
class Tolerance:
    """The acceptable chance that any batch of the `whole_study`, or else a given one, exceeds its bounds.

    A risk for each batch favours many small ones, of which some nearly always fail.
    """

    risk: float = USUAL_RISK
    whole_study: bool = True

    def __post_init__(self) -> None:
        if not LEAST_RISK <= self.risk < 1:
            raise InputError(f"the risk must be at least {LEAST_RISK:f} and below 1, not {self.risk}")

    def for_each_of(self, batches: int) -> float:
        return float(1 - (1 - self.risk) ** (1 / batches)) if self.whole_study else self.risk


class Suggestion(NamedTuple):
    """Every batch uses the design for `need`. Batches differ by at most one sample."""

    batches: int
    need: Need
    quote: Quote
    risk: Risk  # of a full batch
    study_risk: float

    @property
    def total_wells(self) -> int:
        return self.batches * self.quote.wells


def assess(need: Need, rates: Rates, progress: Progress) -> Suggestion:
    """The bounds of `need` as they stand, in one batch."""
    _check_samples(need.samples)
    return _suggestion(need.samples, 1, need, quote(need, progress), rates)


def suggest(need: Need, rates: Rates, tolerance: Tolerance, progress: Progress) -> list[Suggestion]:
    """One for each way to split the samples of `need` that has one. The bounds of `need` play no part."""
    _check_samples(need.samples)
    splits = sorted({1, *(-(-need.samples // size) for size in _BATCH_SIZES)})
    suggestions = []
    for tried, batches in enumerate(splits):
        progress.report("Comparing batch sizes", tried / len(splits))
        batch = replace(need, samples=-(-need.samples // batches))
        if found := _cheapest_bounds(batch, rates, tolerance.for_each_of(batches), Quiet(progress)):
            suggestions.append(_suggestion(need.samples, batches, *found, rates))
    return suggestions


def _check_samples(samples: int) -> None:
    if not 1 <= samples <= MAX_SAMPLES:
        raise InputError(f"samples must be from 1 to the limit of {MAX_SAMPLES:,}, not {samples:,}")


def _suggestion(samples: int, batches: int, need: Need, cost: Quote, rates: Rates) -> Suggestion:
    full, short = (risk_of_exceeding(need.bounds, need.samples - less, cost.wells, rates) for less in (0, 1))
    short_batches = batches * need.samples - samples
    all_hold = (1 - full.overall) ** (batches - short_batches) * (1 - short.overall) ** short_batches
    return Suggestion(batches, need, cost, full, max(full.overall, 1 - all_hold))


def _cheapest_bounds(
    need: Need, rates: Rates, allowed: float, progress: Progress
) -> tuple[Need, Quote] | None:
    """Best first, from the bounds that each cause alone demands.

    Larger bounds never take fewer wells, so bounds wait in the queue under the wells of those they
    were raised from, and are quoted only if they could do even with that many.
    """
    samples = need.samples
    start = (
        max(1, smallest_limit(samples, rates.prevalence, allowed)),
        smallest_limit(samples, rates.inhibitor_rate, allowed),
        0,
    )
    queue: list[tuple[int, int, tuple[int, ...]]] = [(0, sum(start), start)]
    seen: set[tuple[int, ...]] = {start}
    quotes: dict[Bounds, Quote] = {}
    while queue:
        progress.check()
        wells, total, numbers = heappop(queue)
        bounds = Bounds(*numbers)
        risk = risk_of_exceeding(bounds, samples, wells, rates)
        if risk.overall > allowed:
            for raised in _raised(bounds, risk, allowed, smallest_limit(wells, rates.error_rate, allowed)):
                if raised not in seen:
                    seen.add(raised)
                    heappush(queue, (wells, sum(raised), raised))
        elif bounds in quotes:
            return replace(need, bounds=bounds), quotes[bounds]
        elif cost := _sensible_quote(replace(need, bounds=bounds), progress):
            quotes[bounds] = cost
            heappush(queue, (cost.wells, total, numbers))
    return None


def _raised(bounds: Bounds, risk: Risk, allowed: float, least_errors: int) -> Iterator[tuple[int, ...]]:
    """Any larger bounds that are safe enough lie at or above one of these."""
    numbers = astuple(bounds)
    if bounds.errors < least_errors:
        yield (bounds.positives, bounds.inhibitors, least_errors)
        return
    # Causes that together are smaller than the excess cannot remove it.
    excess = risk.overall - allowed
    for cause in sorted(range(len(numbers)), key=risk.__getitem__):
        excess -= risk[cause]
        if excess <= 0:
            step = max(1, numbers[cause] // _FINEST_STEP)
            yield tuple(number + step * (index == cause) for index, number in enumerate(numbers))


def _sensible_quote(need: Need, progress: Progress) -> Quote | None:
    try:
        cost = quote(need, progress)
    except InputError:
        return None
    return cost if cost.guaranteed and cost.wells <= MOST_WELLS_A_SAMPLE * need.samples else None
