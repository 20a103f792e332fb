"""The chance that a plate holds more than its bounds allow."""

from typing import NamedTuple

from gti_app.model.binomial import chance_above, chances_above, chances_of_each
from gti_app.model.bounds import Bounds
from gti_app.model.rates import Rates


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
