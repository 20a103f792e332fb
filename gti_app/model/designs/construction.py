"""Builds the design that was planned for a need."""

from typing import NamedTuple

from gti_app._limits import MAX_WELLS, refuse_past
from gti_app.model.bounds import Bounds
from gti_app.model.design import Design
from gti_app.model.designs._impossible import Impossible, candidate_or_refuse
from gti_app.model.designs._pricing import check_request
from gti_app.model.designs.candidate import Candidate
from gti_app.model.designs.families.economy import ECONOMY
from gti_app.model.designs.families.individual import INDIVIDUAL, individual_candidate
from gti_app.model.need import Need
from gti_app.model.progress import Progress

__all__ = [
    "ECONOMY",
    "INDIVIDUAL",
    "Construction",
    "Impossible",
    "best_construction",
    "build_design",
    "design_for",
    "individual_testing",
]


class Construction(NamedTuple):
    design: Design
    scheme: str
    details: str


def design_for(need: Need, progress: Progress) -> Construction:
    """The guaranteed design with the fewest wells within the need's limits.

    If only the limit on wells rules that out, the scheme is `ECONOMY` and there is no guarantee.
    Raises `Impossible` if nothing fits.
    """
    return _built(candidate_or_refuse(need, progress), progress)


def build_design(samples: int, bounds: Bounds, *, progress: Progress | None = None) -> Design:
    """A design on which every plate within `bounds` has exactly its true positives called."""
    return best_construction(samples, bounds, progress or Progress()).design


def best_construction(samples: int, bounds: Bounds, progress: Progress) -> Construction:
    return design_for(Need(samples, bounds), progress)


def individual_testing(samples: int, bounds: Bounds) -> Construction:
    """Each sample alone, in enough wells to outvote the wrong ones."""
    check_request(samples, bounds)
    candidate = individual_candidate(samples, bounds)
    refuse_past(MAX_WELLS, candidate.wells, "wells")
    return _built(candidate, Progress())


def _built(candidate: Candidate, progress: Progress) -> Construction:
    progress.report("Designing pools")
    design = candidate.build(progress)
    progress.check()
    return Construction(design, candidate.scheme, candidate.details)
