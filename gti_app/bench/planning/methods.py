"""A plan beside individual testing, Dorfman's pools, the plate array and the other pipettes."""

from collections.abc import Iterator
from dataclasses import replace

from gti_app.bench.pipetting.effort import usable_pipette
from gti_app.bench.planning.cost import Option
from gti_app.bench.planning.plan_words import describe_price, describe_rare, effort_expected
from gti_app.bench.planning.request import Request
from gti_app.bench.planning.screening_plan import plan_for_request, racks_for
from gti_app.bench.run.terms import Terms
from gti_app.bench.words import percent
from gti_app.model import Progress
from gti_app.model.pipetting import Pipette
from gti_app.model.screening.comparison import Alternative, Method, compare, compare_pipettes

COLUMNS = (
    "Method",
    "Wells",
    "Largest pool",
    "Moves",
    "Tips",
    "Racks",
    "Time",
    "Price",
    "Missed",
    "False positives",
)

_METHODS = {Method.INDIVIDUAL: "Individual testing", Method.DORFMAN: "Dorfman", Method.ARRAY: "Plate array"}
_PIPETTES = {
    Pipette.SINGLE: "1 channel",
    Pipette.EIGHT: "8 channels",
    Pipette.EIGHT_AND_TWELVE: "8 and 12 channels",
}


def methods(request: Request, terms: Terms, progress: Progress) -> Iterator[list[tuple[Alternative, Option]]]:
    """The plan and the usual methods come at once. The other pipettes follow: each needs its own plan."""
    plan, racks, setup = (
        plan_for_request(request, terms, progress),
        racks_for(request),
        request.assay.pipetting,
    )
    own = plan.settings.pipette
    yield [(each, _option(request, each, own)) for each in compare(plan, racks, progress)]
    usable = [each for each in Pipette if own is not each is usable_pipette(replace(setup, pipette=each))[0]]
    others = compare_pipettes(plan, racks, progress) if usable else ()
    yield [(each, _option(request, each, own)) for each in others if each.pipette in usable]


def _option(request: Request, alternative: Alternative, own: Pipette) -> Option:
    method, pipette, expected = alternative.method, alternative.pipette, alternative.expected
    is_plan = method is Method.PLAN
    is_chosen, effort = is_plan and pipette is own, effort_expected(expected, request.assay.pipetting)
    cells = (
        f"{'This plan' if is_chosen else 'Plan'}, {_PIPETTES[pipette]}" if is_plan else _METHODS[method],
        *(
            f"{count:,.0f}"
            for count in (expected.wells, alternative.largest_pool, effort.moves, effort.tips, effort.racks)
        ),
        effort.time,
        describe_price(expected.price),
        percent(expected.missed) + (" (too many)" if not alternative.keeps_promise else ""),
        describe_rare(expected.false_positives),
    )
    wanted = request.with_settings(pipetting=replace(request.assay.pipetting, pipette=pipette))
    return Option(cells, wanted if is_plan else None, is_chosen=is_chosen)
