"""A plate and its rates as arrays of chances, without the wells and samples that say nothing."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gti_app._errors import InputError
from gti_app.model.assembly import spike_flags
from gti_app.model.design import Design, Indices, transfers
from gti_app.model.kinds.kind import READ_AS
from gti_app.model.kinds.yes_no import by_state
from gti_app.model.rates import Rates
from gti_app.model.results import Result

Floats = NDArray[np.float64]

# A sample's role. A well is in the state of the highest role among its samples.
NEGATIVE, POSITIVE, INHIBITOR = ROLES = range(3)


class ImpossiblePlate(InputError):
    """The rates give these results no chance at all. `pool` is one that shows it, where one is known."""

    def __init__(self, pool: int | None = None) -> None:
        super().__init__("these results cannot occur at these rates")
        self.pool = pool


class Problem(NamedTuple):
    """Samples and wells are numbered afresh: `samples` and `pools` give their numbers in the design."""

    samples: Indices
    pools: Indices
    design: Design
    priors: Floats  # sample by role; 0 for a role that some well rules out
    likelihoods: Floats  # well by state: the chance of what it read
    floor: float  # a sampler's stand-in for the logarithm of 0


def pose(design: Design, results: Sequence[Result], rates: Rates, internal_control: bool) -> Problem | None:
    """None if no sample is in a read well."""
    reads = np.array([READ_AS.index(result) for result in results])
    likelihoods = by_state(rates.confusion(internal_control), reads, spike_flags(design))
    priors = rates.priors(design.sample_count)
    _rule_out_roles(design, priors, likelihoods)

    samples, pools = transfers(design)
    is_read = np.array([result is not Result.UNREAD for result in results])[pools]
    if not is_read.any():
        return None
    kept_samples, starts = np.unique(samples[is_read], return_index=True)
    kept_pools, wells = np.unique(pools[is_read], return_inverse=True)
    kept = Design(np.split(wells, starts[1:]), len(kept_pools))
    return Problem(
        kept_samples, kept_pools, kept, priors[kept_samples], likelihoods[kept_pools], _floor(rates)
    )


def logarithm(chances: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log(chances)


def _floor(rates: Rates) -> float:
    """Far below what several of the rarest possible events cost together."""
    rarest = min(rate for rate in (*vars(rates).values(), rates.negative_rate, 0.5) if rate)
    return float(4 * np.log(rarest) - 30)


def _rule_out_roles(design: Design, priors: Floats, likelihoods: Floats) -> None:
    """Where a rate of 0 or 1 forbids a state of a well, takes from its samples the roles that force it."""
    samples, pools = transfers(design)
    for role in (INHIBITOR, POSITIVE):
        allowed = _possible_states(design, priors, likelihoods)[:, role:]
        priors[samples[~allowed[pools].any(axis=1)], role] = 0

    if not priors.any(axis=1).all():
        raise ImpossiblePlate
    hopeless = np.flatnonzero(~_possible_states(design, priors, likelihoods).any(axis=1))
    if len(hopeless):
        raise ImpossiblePlate(int(hopeless[0]))


def _possible_states(design: Design, priors: Floats, likelihoods: Floats) -> NDArray[np.bool_]:
    """Well by state: its reading allows that state, and one of its samples can take that role."""
    samples, pools = transfers(design)
    takers = [np.bincount(pools, priors[samples, role] > 0, design.pool_count) for role in ROLES]
    takers[NEGATIVE] += design.pool_sizes == 0
    return (likelihoods > 0) & (np.transpose(takers) > 0)
