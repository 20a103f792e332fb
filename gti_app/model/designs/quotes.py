"""What designs cost, known without building them."""

from dataclasses import replace
from typing import NamedTuple

from gti_app.model.designs._impossible import candidate_or_refuse
from gti_app.model.designs._pricing import check_request, guaranteed_candidates
from gti_app.model.designs.candidate import Candidate, cost
from gti_app.model.designs.families.economy import ECONOMY
from gti_app.model.need import Limits, Need
from gti_app.model.progress import Progress

# Large studies have a design for nearly every pool size. From this size on, the sizes tried thin out.
_POOL_SIZES_IN_FULL = 32


class Quote(NamedTuple):
    wells: int
    largest_pool: int
    pools_per_sample: int  # the most
    transfers: int  # of samples; the spike's are not counted
    scheme: str
    guaranteed: bool


def quote(need: Need, progress: Progress) -> Quote:
    """The exact figures of `design_for(need)`. Raises what that would raise."""
    return _quote_of(candidate_or_refuse(need, progress))


def frontier(need: Need, progress: Progress) -> list[Quote]:
    """The guaranteed designs that no other beats on wells, largest pool and transfers; fewest wells first.

    The need's own limits are ignored. To get one of these designs, ask for its largest pool and its
    pools a sample as the limits.
    """
    check_request(need.samples, need.bounds)
    candidates: list[Candidate] = []
    pool_size = need.samples
    while pool_size and (found := guaranteed_candidates(replace(need, limits=Limits(pool_size)))):
        progress.check()
        candidates += found
        pool_size = max(candidate.largest_pool for candidate in found)
        pool_size -= max(1, pool_size // _POOL_SIZES_IN_FULL)
    limits = [
        Limits(candidate.largest_pool, None, candidate.pools_per_sample)
        for candidate in _unbeaten(candidates)
    ]
    delivered = [candidate_or_refuse(replace(need, limits=each), progress) for each in limits]
    return [_quote_of(candidate) for candidate in _unbeaten(delivered)]


def _unbeaten(candidates: list[Candidate]) -> list[Candidate]:
    kept: list[Candidate] = []
    for candidate in sorted(candidates, key=cost):
        beaten = (
            other.largest_pool <= candidate.largest_pool and other.transfers <= candidate.transfers
            for other in kept
        )
        if not any(beaten):
            kept.append(candidate)
    return kept


def _quote_of(candidate: Candidate) -> Quote:
    figures = candidate.wells, candidate.largest_pool, candidate.pools_per_sample, candidate.transfers
    return Quote(*figures, candidate.scheme, guaranteed=candidate.scheme != ECONOMY)
