"""Every other way to test the same samples within the same bounds, and what it costs."""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app._scheme_names import SCHEME_NAMES
from gti_app.bench.planning.cost import Cost, Option
from gti_app.bench.planning.request import Request, construct
from gti_app.bench.words import capitalised
from gti_app.model import Progress
from gti_app.model.designs.quotes import frontier, quote
from gti_app.model.need import NO_LIMITS, Find, Limits, Route

COLUMNS = ("Design", "Wells", "Largest pool", "Pools a sample", "Transfers", "Tips", "Racks", "Time")


class _Kind(Enum):
    UNBEATEN = auto()  # on wells, largest pool and transfers together
    REFERENCE = auto()
    SCHEME = auto()


class OtherDesign(NamedTuple):
    kind: _Kind
    name: str
    cost: Cost | None
    note: str
    limits: Limits = NO_LIMITS  # those that select an unbeaten design

    def option(self, request: Request) -> Option:
        cost, is_scheme = self.cost, self.kind is _Kind.SCHEME
        if cost is None:
            return Option((self.name, *["–"] * (len(COLUMNS) - 1)), None, self.note)
        effort = cost.effort(request.assay.pipetting)
        figures = (cost.wells, cost.largest_pool, cost.most_pools, cost.transfers, effort.tips, effort.racks)
        wanted = request.with_settings(scheme=self.name if is_scheme else None, limits=self.limits)
        return Option(
            (self.name, *(f"{figure:,.0f}" for figure in figures), effort.time),
            None if self.kind is _Kind.REFERENCE else wanted,
            self.note,
            None if is_scheme else (cost.largest_pool, cost.wells),
            cost.transfers,
            self.name if self.kind is _Kind.REFERENCE else "",
        )


def alternatives(request: Request, progress: Progress) -> Iterator[list[OtherDesign]]:
    """In batches, the quick ones first. The request's own scheme and limits play no part.

    Unbeaten designs that save no wells are left out; a limit on the pool size still reaches them.
    """
    times = request.assay.replicates
    for batch in _in_single_wells(request.with_settings(scheme=None, limits=NO_LIMITS), progress):
        yield [other._replace(cost=other.cost and other.cost.times(times)) for other in batch]


def _in_single_wells(request: Request, progress: Progress) -> Iterator[list[OtherDesign]]:
    samples = request.sample_count
    quotes = frontier(request.need, progress)
    yield [
        OtherDesign(
            _Kind.UNBEATEN,
            quote.scheme,
            Cost.quoted(samples, quote),
            "Guaranteed" if index else "Guaranteed; the default",
            Limits(quote.largest_pool, None, quote.pools_per_sample) if index else NO_LIMITS,
        )
        for index, quote in enumerate(quotes)
        if not index or quote.wells < samples
    ] + _references(samples, request.need.bounds.positives)
    for name in SCHEME_NAMES:
        try:
            cost = Cost.of(construct(request.with_settings(scheme=name), progress).design)
        except InputError as error:
            yield [OtherDesign(_Kind.SCHEME, name, None, capitalised(str(error).removeprefix(f"{name} ")))]
        else:
            note = (
                f"{cost.wells / quotes[0].wells:,.1f} × the default's "
                f"{quotes[0].wells * request.assay.replicates:,} wells"
                if quotes
                else ""
            )
            yield [OtherDesign(_Kind.SCHEME, name, cost, note)]


def _references(samples: int, positives: int) -> list[OtherDesign]:
    individual, risk = (
        Cost(samples, samples, 1, 1, samples),
        "an inhibitor or a wrong well can hide a positive",
    )
    return [
        OtherDesign(
            _Kind.REFERENCE, "Individual testing", individual, "For reference; catches no wrong well"
        ),
        OtherDesign(_Kind.REFERENCE, "Dorfman pooling", dorfman(samples, positives), f"Two rounds; {risk}"),
    ]


def dorfman(samples: int, positives: int) -> Cost:
    """Disjoint pools, then each sample of a positive pool alone: the best pool size for the worst plate."""

    def cost(size: int) -> Cost:
        retests = min(positives * size, samples) if size > 1 else 0
        return Cost(samples, -(-samples // size) + retests, size, 2 if retests else 1, samples + retests)

    return min(map(cost, range(1, int(2 * samples**0.5) + 1)), key=lambda each: each.wells)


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
