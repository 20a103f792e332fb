"""A plan beside individual testing, Dorfman's pools, the plate array and the other pipettes."""

from collections.abc import Iterator
from dataclasses import replace

from gti_app.bench.pipetting.effort import usable_pipette
from gti_app.bench.planning.cost import Option
from gti_app.bench.planning.plan_words import describe_price, describe_rare, effort_expected
from gti_app.bench.planning.replication import in_replicate
from gti_app.bench.planning.request import Request
from gti_app.bench.planning.screening_plan import plan_for_request, racks_for
from gti_app.bench.run.terms import Terms
from gti_app.bench.words import as_stated, percent
from gti_app.model import Progress
from gti_app.model.pipetting import Pipette
from gti_app.model.screening.comparison import Compared, compare, compare_pipettes
from gti_app.model.screening.costs import Expected
from gti_app.model.screening.plan import TradePoint, trade_off
from gti_app.model.screening.settings import Method, Settings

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


def methods(request: Request, terms: Terms, progress: Progress) -> Iterator[list[tuple[Compared, Option]]]:
    """The plan and the other methods come first. The other pipettes follow: each needs its own plan."""
    plan, racks = plan_for_request(request, terms, progress), racks_for(request)
    own, setup = plan.settings, request.assay.pipetting

    def row(single: Compared) -> tuple[Compared, Option]:
        each = single._replace(
            expected=in_replicate(single.expected, plan.design.pool_count, request.assay, terms)
        )
        return each, _option(request, terms, each, own)

    yield [*map(row, compare(plan, racks, progress))]
    usable = [
        each for each in Pipette if own.pipette is not each is usable_pipette(replace(setup, pipette=each))[0]
    ]
    others = compare_pipettes(plan, racks, progress) if usable else ()
    yield [row(each) for each in others if each.pipette in usable]


def trade(request: Request, terms: Terms, progress: Progress) -> Iterator[TradePoint]:
    plan = plan_for_request(request, terms, progress)
    for point in trade_off(racks_for(request), plan.settings, progress):
        single = replace(plan.expected, wells=point.wells)
        yield point._replace(wells=in_replicate(single, plan.design.pool_count, request.assay, terms).wells)


def trade_options(request: Request, terms: Terms, progress: Progress) -> Iterator[Option]:
    """The best plans at other limits on misses."""
    for point in trade(request, terms, progress):
        if (point.max_missed, Method.BEST) != (terms.max_missed, terms.method):
            cells = dict.fromkeys(COLUMNS, "–") | {
                "Method": f"Plan, may miss {as_stated(point.max_missed)}",
                "Wells": f"{point.wells:,.0f}",
                "Missed": percent(point.missed),
            }
            asked = replace(terms, max_missed=point.max_missed, method=Method.BEST)
            wanted = request.with_settings(basis=request.assay.basis.with_terms(asked))
            yield Option(tuple(cells.values()), wanted, mark=mark_of(point))


def mark_of(figures: Expected | TradePoint) -> tuple[float, float]:
    return figures.wells, 100 * (1 - figures.missed)


def _option(request: Request, terms: Terms, alternative: Compared, own: Settings) -> Option:
    method, pipette, expected = alternative.method, alternative.pipette, alternative.expected
    is_chosen, effort = (
        (method, pipette) == (own.method, own.pipette),
        effort_expected(expected, request.assay.pipetting),
    )
    name = _METHODS.get(method, "This plan" if is_chosen else "Plan")
    cells = (
        f"{name}, {_PIPETTES[pipette]}" if method is own.method or method is Method.BEST else name,
        *(
            f"{count:,.0f}"
            for count in (expected.wells, alternative.largest_pool, effort.moves, effort.tips, effort.racks)
        ),
        effort.time,
        describe_price(expected.price),
        percent(expected.missed) + (" (too many)" if not alternative.keeps_promise else ""),
        describe_rare(expected.false_positives),
    )
    wanted = request.with_settings(
        basis=request.assay.basis.with_terms(
            replace(terms, method=method, rounds=alternative.settings.rounds)
        ),
        pipetting=replace(request.assay.pipetting, pipette=pipette),
    )
    mark = mark_of(expected) if pipette is own.pipette else None
    return Option(
        cells, wanted, mark=mark, label="" if is_chosen else _METHODS.get(method, ""), is_chosen=is_chosen
    )
