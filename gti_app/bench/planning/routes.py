"""The three ways to name inhibitors, and what each costs."""

from dataclasses import replace
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.bench.planning.request import Request
from gti_app.model import Progress
from gti_app.model.designs.quotes import quote
from gti_app.model.need import Find, Route

ROUTES = {Route.INTERNAL: "Internal control", Route.SPIKE: "Spike", Route.NONE: "Neither"}


class RoutePrices(NamedTuple):
    wells: dict[Route, int | None]  # for a guarantee; None where the limits allow none
    recommended: Route | None


def price_routes(request: Request, progress: Progress) -> RoutePrices:
    """Any assay can take a spike; only some have an internal control."""
    need = replace(request.need, find=Find.BOTH, limits=replace(request.assay.limits, wells=None))
    wells: dict[Route, int | None] = {}
    for route in ROUTES:
        try:
            wells[route] = quote(replace(need, control=route), progress).wells
        except InputError:
            wells[route] = None
    allowed = {
        route: count
        for route, count in wells.items()
        if count and (request.assay.internal_control or route is not Route.INTERNAL)
    }
    return RoutePrices(wells, min(allowed, key=allowed.__getitem__, default=None))
