"""Prices every family for a need, and picks the cheapest candidate within its limits.

A candidate that serves a need also serves fewer samples and smaller bounds, and each family offers its
cheapest candidate that serves. So asking for less never costs more wells.
"""

from collections.abc import Iterable
from functools import lru_cache

from gti_app._errors import InputError
from gti_app._limits import MAX_SAMPLES, MAX_TRANSFERS, MAX_WELLS, refuse_past
from gti_app.model.assembly import all_spiked, side_by_side
from gti_app.model.bounds import Bounds, inhibitors_as_positives
from gti_app.model.design import Design
from gti_app.model.designs.candidate import Candidate, cost
from gti_app.model.designs.families.binary import binary_candidates
from gti_app.model.designs.families.catalogue import catalogue_candidates
from gti_app.model.designs.families.economy import ECONOMY, economy_candidate
from gti_app.model.designs.families.for_two import candidates_for_two
from gti_app.model.designs.families.individual import individual_candidate
from gti_app.model.designs.families.paired_layers import paired_layer_candidates
from gti_app.model.designs.families.reed_solomon import reed_solomon_candidates
from gti_app.model.designs.families.tight_codes import tight_code_candidates
from gti_app.model.need import Find, Need, Route
from gti_app.model.progress import Progress


def check_request(samples: int, bounds: Bounds) -> None:
    if samples < 1:
        raise InputError(f"samples must be 1 or more, not {samples}")
    if bounds.positives < 1:
        raise InputError("positives must be 1 or more: with 0 there is nothing to design for")
    refuse_past(MAX_SAMPLES, samples, "samples")


def best_candidate(need: Need) -> Candidate | None:
    """A guaranteed candidate, or else an economy candidate if only the limit on wells stands in the way."""
    candidate = min(guaranteed_candidates(need), key=cost, default=None)
    if candidate and need.limits.wells is not None and candidate.wells > need.limits.wells:
        return _economy(need, need.limits.wells)
    return candidate


def guaranteed_candidates(need: Need) -> list[Candidate]:
    """Within every limit of the need but the one on wells."""
    samples, bounds, pool_size = need.samples, need.bounds, _pool_size(need)
    candidates = _for_positives(samples, bounds, pool_size)
    if _needs_pools_for_inhibitors(need):
        spike = need.control is Route.SPIKE
        if spike:
            naming = _for_positives(samples, inhibitors_as_positives(bounds), pool_size)
        else:
            naming = _worthwhile(paired_layer_candidates(samples, bounds, pool_size), pool_size)
        candidates = [_joined(first, second, spike) for first in candidates for second in naming]
    return [
        candidate
        for candidate in candidates
        if candidate.pools_per_sample <= _weight(need) and _fits_the_app(candidate)
    ]


def _needs_pools_for_inhibitors(need: Need) -> bool:
    if need.find is not Find.BOTH or need.control is Route.INTERNAL or not need.bounds.inhibitors:
        return False
    return need.control is Route.SPIKE or need.samples > 1  # a lone sample has no positive beside it


@lru_cache(maxsize=1024)
def _for_positives(samples: int, bounds: Bounds, pool_size: int) -> list[Candidate]:
    candidates = [
        individual_candidate(samples, bounds),
        *binary_candidates(samples, bounds),
        *candidates_for_two(samples, bounds),
        *reed_solomon_candidates(samples, bounds, pool_size),
        *tight_code_candidates(samples, bounds, pool_size),
        *catalogue_candidates(samples, bounds, pool_size),
    ]
    return _worthwhile(candidates, pool_size)


def _worthwhile(candidates: Iterable[Candidate], pool_size: int) -> list[Candidate]:
    """Those that fit, and that no cheaper candidate matches in both pools a sample and transfers."""
    kept: list[Candidate] = []
    for candidate in sorted(candidates, key=cost):
        beaten = (
            other.pools_per_sample <= candidate.pools_per_sample and other.transfers <= candidate.transfers
            for other in kept
        )
        if candidate.largest_pool <= pool_size and _fits_the_app(candidate) and not any(beaten):
            kept.append(candidate)
    return kept


def _economy(need: Need, wells: int) -> Candidate | None:
    """Spiked pools get up to a third of the wells and of each sample. Paired layers are given up."""
    candidate = None
    if _needs_pools_for_inhibitors(need) and need.control is Route.SPIKE:
        naming = _best_effort(need, inhibitors_as_positives(need.bounds), wells // 3, -(-_weight(need) // 3))
        if naming:
            candidate = _best_effort(
                need, need.bounds, wells - naming.wells, _weight(need) - naming.pools_per_sample
            )
            candidate = candidate and _joined(candidate, naming, spike=True)
    candidate = candidate or _best_effort(need, need.bounds, wells, _weight(need))
    return candidate and candidate._replace(scheme=ECONOMY)


def _best_effort(need: Need, bounds: Bounds, wells: int, weight: int) -> Candidate | None:
    weight = min(weight, MAX_TRANSFERS // 2 // need.samples)  # leaves room for a second part
    for candidate in _for_positives(need.samples, bounds, _pool_size(need)):
        if candidate.wells <= wells and candidate.pools_per_sample <= weight:
            return candidate
    return economy_candidate(need.samples, bounds, wells, _pool_size(need), weight)


def _joined(first: Candidate, second: Candidate, spike: bool) -> Candidate:
    def build(progress: Progress) -> Design:
        added = second.build(progress)
        return side_by_side(first.build(progress), all_spiked(added) if spike else added)

    purpose = f"{second.wells:,} {'spiked' if spike else 'further'} wells name the inhibitors."
    return Candidate(
        wells=first.wells + second.wells,
        largest_pool=max(first.largest_pool, second.largest_pool),
        pools_per_sample=first.pools_per_sample + second.pools_per_sample,
        transfers=first.transfers + second.transfers,
        scheme=f"{first.scheme}+{'spike' if spike else second.scheme}",
        details=f"{first.details} {purpose} {second.details}",
        build=build,
    )


def _pool_size(need: Need) -> int:
    return min(need.limits.pool_size or need.samples, need.samples)


def _weight(need: Need) -> int:
    return need.limits.pools_per_sample or MAX_WELLS


def _fits_the_app(candidate: Candidate) -> bool:
    return candidate.wells <= MAX_WELLS and candidate.transfers <= MAX_TRANSFERS
