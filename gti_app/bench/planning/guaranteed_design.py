"""The design that answers a request for a guarantee."""

from gti_app._errors import InputError
from gti_app._limits import MAX_SAMPLES, refuse_past
from gti_app.bench.planning.request import Request
from gti_app.model import Design, Progress
from gti_app.model.designs.construction import Construction, design_for, individual_testing
from gti_app.model.designs.families.individual import INDIVIDUAL
from gti_app.model.need import Find, Limits
from gti_app.model.paper.on_plates import design_of, plate_scheme


def construct(request: Request, progress: Progress) -> Construction:
    need, name = request.need, request.assay.scheme
    refuse_past(MAX_SAMPLES, need.samples, "samples")
    if name is None:
        return design_for(need, progress)
    if name == INDIVIDUAL:
        made, names_inhibitors = individual_testing(need.samples, need.bounds), False
    else:
        scheme = plate_scheme(name, need.samples, need.bounds)
        made = Construction(design_of(scheme, progress), name, f"{name}. {scheme._details}")
        names_inhibitors = scheme.names_inhibitors
    if (
        need.find is Find.BOTH
        and need.bounds.inhibitors
        and not (names_inhibitors or request.assay.internal_control)
    ):
        raise InputError(f"{name} does not name inhibitors without an internal control")
    _refuse_past_limits(name, made.design, need.limits)
    return made


def _refuse_past_limits(name: str, design: Design, limits: Limits) -> None:
    for count, limit, things in (
        (design.pool_count, limits.wells, "wells"),
        (design.pool_sizes.max(), limits.pool_size, "samples in a pool"),
        (design.pools_per_sample.max(), limits.pools_per_sample, "pools a sample"),
    ):
        if limit is not None and count > limit:
            raise InputError(f"{name} takes {count:,} {things}, more than the {limit:,} allowed")
