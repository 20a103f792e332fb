"""A plan beside the usual ways to screen, and beside other pipettes, at the same rates and prices."""

from dataclasses import replace
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.model.pipetting import Pipette
from gti_app.model.progress import Progress
from gti_app.model.screening.costs import Expected
from gti_app.model.screening.plan import Plan, make_plan
from gti_app.model.screening.racks import Racks
from gti_app.model.screening.settings import Method, Settings


class Compared(NamedTuple):
    settings: Settings  # with which `make_plan` gives this very plan
    expected: Expected
    largest_pool: int
    keeps_promise: bool  # on missed positives

    @property
    def method(self) -> Method:
        return self.settings.method

    @property
    def pipette(self) -> Pipette:
        return self.settings.pipette


def compare(plan: Plan, racks: Racks, progress: Progress | None = None) -> tuple[Compared, ...]:
    """The plan, then each other method with the same pipette. Dorfman and the array take two rounds."""
    found, settings = [_of(plan)], plan.settings
    may_pool = min(settings.max_pool_size, len(racks.places)) > 1
    for method in Method:
        is_pooled = method in (Method.DORFMAN, Method.ARRAY)
        if method is not settings.method and (may_pool or not is_pooled):
            other = replace(settings, method=method, rounds=max(settings.rounds, 1 + is_pooled))
            found += _if_possible(racks, other, progress)
    return tuple(found)


def compare_pipettes(plan: Plan, racks: Racks, progress: Progress | None = None) -> tuple[Compared, ...]:
    """The plan's method with each pipette that fits the plates."""
    found = []
    for pipette in Pipette:
        settings = replace(plan.settings, pipette=pipette)
        found += [_of(plan)] if settings == plan.settings else _if_possible(racks, settings, progress)
    return tuple(found)


def _if_possible(racks: Racks, settings: Settings, progress: Progress | None) -> list[Compared]:
    try:
        return [_of(make_plan(racks, settings, progress))]
    except InputError:
        return []


def _of(plan: Plan) -> Compared:
    return Compared(plan.settings, plan.expected, int(plan.design.pool_sizes.max()), plan.keeps_promise)
