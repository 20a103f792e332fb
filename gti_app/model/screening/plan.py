"""The cheapest screening that keeps the promise on missed positives."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from threadpoolctl import threadpool_limits

from gti_app._errors import InputError
from gti_app.model.design import Design
from gti_app.model.kinds.pcr import Pcr
from gti_app.model.pipetting import USUAL_TIMINGS, Pipette, Timings, Tips
from gti_app.model.progress import Progress
from gti_app.model.rates import Rates
from gti_app.model.screening._first_rounds import FirstRound
from gti_app.model.screening._procedures import fixed_first_round
from gti_app.model.screening._rehearsal import Rehearsed
from gti_app.model.screening._risk_classes import risk_classes
from gti_app.model.screening._search import PlanSearch, promise
from gti_app.model.screening.costs import Expected, Work
from gti_app.model.screening.policy import USUAL_POLICY, Policy
from gti_app.model.screening.racks import Racks, Well
from gti_app.model.screening.rounds import Rounds
from gti_app.model.screening.settings import (
    USUAL_MISSED,
    USUAL_POOL_SIZE,
    USUAL_PRICES,
    USUAL_ROUNDS,
    Dilution,
    Method,
    Prices,
    Settings,
    TargetRates,
)

_USUAL_PLATE = 96
_FALSE_POSITIVES = 0.08  # in a batch, or in each 384 samples of a larger one
_YES_NO_LIMITS, _PCR_LIMITS = (0.002, 0.005, 0.01, 0.02, 0.05), (0.05, 0.1, 0.15, 0.2, 0.3)
_EFFORT_FOR_A_POINT = 0.1
_LOOSER_LIMITS = (0.005, 0.01, 0.02, 0.03, 0.05, 0.08, 0.1, 0.15, 0.2, 0.3, 0.5)


@dataclass(frozen=True, eq=False)
class Plan:
    """A first round, and the policy by which the later rounds and the calls follow from its results."""

    settings: Settings
    policy: Policy
    design: Design
    places: tuple[Well, ...]  # of the first round's pools
    expected: Expected
    warnings: tuple[str, ...]
    pooling_pays_at: float | None = None  # where it does not pay: a limit on misses at which it would

    @property
    def keeps_promise(self) -> bool:
        return self.expected.missed <= self.settings.limit

    def start(self) -> Rounds:
        return Rounds.begin(self.design, self.settings, self.policy)


class TradePoint(NamedTuple):
    """About the figures of the plan that `max_missed` gives."""

    max_missed: float
    missed: float
    wells: float


def plan_screening(
    samples: int,
    rates: Rates,
    *,
    internal_control: bool = False,
    rounds: int = USUAL_ROUNDS,
    max_pool_size: int = USUAL_POOL_SIZE,
    max_missed: float = USUAL_MISSED,
    pipette: Pipette | str = Pipette.SINGLE,
    prices: Prices = USUAL_PRICES,
    tips: Tips | str = Tips.EACH_TRANSFER,
    timings: Timings = USUAL_TIMINGS,
    dilution: Dilution | None = None,
    pcr: Pcr | None = None,
    method: Method | str = Method.BEST,
    control_wells: int = 0,
    targets: Mapping[str, float] | None = None,
    risks: Iterable[float] | None = None,
    progress: Progress | None = None,
) -> Plan:
    """The cheapest plan for samples that fill 96-well plates row by row."""
    if targets is not None and not (isinstance(targets, Mapping) and targets):
        raise InputError(f"targets must give each name's prevalence, as {{'A': 0.01}}, not {targets!r}")
    settings = Settings(
        rates=rates,
        internal_control=internal_control,
        rounds=rounds,
        max_pool_size=max_pool_size,
        max_missed=max_missed,
        pipette=pipette,  # type: ignore[arg-type]  # Settings checks and converts these
        tips=tips,  # type: ignore[arg-type]
        timings=timings,
        prices=prices,
        dilution=dilution,
        pcr=pcr,
        method=method,  # type: ignore[arg-type]
        control_wells=control_wells,
        targets=tuple(TargetRates(*target) for target in (targets or {}).items()),
        risks=None if risks is None else tuple(risks),
    )
    with threadpool_limits(1):  # many small products, which threads only slow down
        return make_plan(Racks.in_order(samples), settings, progress)


def make_plan(racks: Racks, settings: Settings, progress: Progress | None = None) -> Plan:
    """A fixed procedure is planned even if it misses too many, with a warning."""
    settings.check_sample_count(len(racks.places))
    _refuse_the_impossible(settings)
    search = PlanSearch(racks, settings, progress or Progress())
    if settings.is_fixed:
        first = fixed_first_round(search.rounds, settings)
        return _plan(first, settings, search.promise(first, settings, USUAL_POLICY))
    plan = _best(search, settings)
    if not plan.keeps_promise:
        raise InputError(
            f"no plan misses as few as {100 * settings.max_missed:g}% of positives with such wells; allow "
            f"{110 * plan.expected.missed:.2g}% or more"
        )
    return plan if _pays(plan) else _with_way_out(plan, search)


def plan_for_design(design: Design, settings: Settings, progress: Progress | None = None) -> Plan:
    """The best way to go on from a first round that was designed elsewhere."""
    settings.check_sample_count(design.sample_count)
    transfers = int(design.pool_sizes.sum())
    tips = design.sample_count if settings.tips is Tips.EACH_SAMPLE else transfers
    first = FirstRound(design, Work.with_one_channel(design.pool_count, transfers, tips), ())
    room = max(_USUAL_PLATE - settings.control_wells, 1)
    return _with_few_false_positives(
        lambda policy: _plan(first, settings, promise(first, settings, policy, room, progress or Progress()))
    )


def trade_off(racks: Racks, settings: Settings, progress: Progress | None = None) -> Iterator[TradePoint]:
    """Plans at the usual limits on misses, from loose to strict, as they are found.

    Each is played on fewer batches than a plan that is asked for, so that the whole comes quickly.
    """
    search = PlanSearch(racks, settings, progress or Progress())
    for limit in reversed(_PCR_LIMITS if settings.pcr else _YES_NO_LIMITS):
        asked = replace(settings, max_missed=limit, method=Method.BEST)
        _refuse_the_impossible(asked)
        first = search.rounds.layered(next(iter(search.ranked(asked, USUAL_POLICY))))
        plan = _plan(first, asked, search.promise(first, asked, USUAL_POLICY, _EFFORT_FOR_A_POINT))
        if asked.risks or not plan.keeps_promise:
            plan = _best(search, asked)
        if plan.keeps_promise:
            yield TradePoint(limit, plan.expected.missed, plan.expected.wells)
        if not (plan.keeps_promise and _pays(plan)):
            return


def _best(search: PlanSearch, settings: Settings) -> Plan:
    """The last resort is a well for each sample, whether or not that keeps the promise."""

    def planned(policy: Policy) -> Plan:
        kept = [
            each for each in _finalists(search, settings, policy) if each[1].most_missed <= settings.limit
        ]
        if kept:
            first, cheapest = min(kept, key=lambda each: each[1].cost)
            return _plan(first, settings, cheapest)
        alone = search.rounds.in_one_pool_each(1)
        return _plan(alone, settings, search.promise(alone, settings, policy))

    return _with_few_false_positives(planned)


def _with_few_false_positives(planned: Callable[[Policy], Plan]) -> Plan:
    """Where positives are many, the usual doubt about each adds up to too much."""
    plan = planned(USUAL_POLICY)
    samples, settings = plan.design.sample_count, plan.settings
    allowed = _FALSE_POSITIVES * max(samples / 384, 1)
    positives = max(samples * sum(each.rates.prevalence for each in settings.by_target), 1)
    for doubt in (3 * allowed / positives, allowed / positives):  # the last is sure to be enough
        if plan.expected.false_positives > allowed and doubt < plan.policy.doubt and not settings.is_fixed:
            plan = planned(Policy(doubt=doubt))
    return plan


def _finalists(
    search: PlanSearch, settings: Settings, policy: Policy
) -> Iterator[tuple[FirstRound, Rehearsed]]:

    # Several channels take whole columns, whatever the risks in them.
    if settings.risks and not settings.pipette.heads and len(classes := risk_classes(settings.risks)) > 1:
        parts = []
        for members in classes:
            racks = replace(search.racks, places=tuple(search.racks.places[sample] for sample in members))
            own = replace(settings, risks=tuple(settings.risks[sample] for sample in members))
            part = PlanSearch(racks, own, search.progress)
            parts.append((members, part.rounds.layered(next(iter(part.ranked(own, policy))))))
        first = search.rounds.joined(parts)
        yield first, search.promise(first, settings, policy)
    yield from search.finalists(settings, policy)


def _plan(first: FirstRound, settings: Settings, played: Rehearsed) -> Plan:
    plan = Plan(settings, played.policy, first.design, first.places, played.expected, ())
    if plan.keeps_promise:
        return plan
    warning = (
        f"These pools miss about {100 * plan.expected.missed:.2g}% of positives, where "
        f"{100 * settings.max_missed:g}% may be missed."
    )
    return replace(plan, warnings=(warning,))


def _pays(plan: Plan) -> bool:
    return bool(plan.design.pool_sizes.max() > 1 and plan.expected.wells < plan.design.sample_count)


def _with_way_out(plan: Plan, search: PlanSearch) -> Plan:
    def pays_at(limit: float) -> bool:
        return search.pays(replace(plan.settings, max_missed=limit), Policy(doubt=plan.policy.doubt))

    is_pooled = plan.design.pool_sizes.max() > 1
    advice = "the plan takes more wells than there are samples" if is_pooled else "test each sample alone"
    warning = f"Pooling does not pay at these rates, limits and prices: {advice}."
    looser = [limit for limit in _LOOSER_LIMITS if limit > plan.settings.max_missed]
    limit = next(filter(pays_at, looser)) if looser and pays_at(looser[-1]) else None
    if limit:
        warning += f" It would pay if {100 * limit:g}% of positives could be missed."
    return replace(plan, warnings=(warning,), pooling_pays_at=limit)


def _refuse_the_impossible(settings: Settings) -> None:
    confusion = settings.rates.confusion(settings.internal_control)
    if confusion[1, 1] <= confusion[0, 1]:
        raise InputError(
            "at this error rate a positive well reads + no more often than a negative one, so no plan can "
            "find positives; give the rate as a share (0.01 is 1%)"
        )
    if settings.max_missed == 0 and confusion[1, 0] > 0:
        raise InputError(
            "where wells can read wrong, every plan misses some positives; allow a share such as 0.02"
        )
    if settings.max_missed == 0 and settings.pcr:
        raise InputError("every plan misses some weak positives; allow a share such as 0.15")
