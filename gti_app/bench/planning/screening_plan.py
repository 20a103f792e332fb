"""The plan that answers a request by rates."""

from dataclasses import replace
from itertools import product

from gti_app._errors import InputError
from gti_app._limits import MAX_TRANSFERS, MAX_WELLS, refuse_past
from gti_app.bench.latest import Latest
from gti_app.bench.pipetting.effort import Effort, usable_pipette, usable_setup
from gti_app.bench.pipetting.pool_limit import describe_limit, pool_size_within
from gti_app.bench.planning.arrangement import free_wells, with_controls
from gti_app.bench.planning.known import describe_unused_risks, with_known
from gti_app.bench.planning.replication import in_replicate
from gti_app.bench.planning.request import Request
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.run.plates import Layout, Place
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import RunPlan, Terms
from gti_app.bench.words import capitalised, counted, describe_rates
from gti_app.model import Progress
from gti_app.model.screening.costs import Expected
from gti_app.model.screening.plan import Plan, make_plan, plan_for_design
from gti_app.model.screening.racks import Racks
from gti_app.model.screening.settings import Settings

SCREENING = "screening"

_latest: Latest[Plan] = Latest()  # the comparison follows on the plan


def racks_for(request: Request) -> Racks:
    samples, shape = request.layout, request.assay.shape
    free = {place[1:] for place in free_wells(request.assay)}
    blocked = frozenset(product(range(shape.rows), range(shape.columns))) - free
    return Racks(samples.places, samples.shape, shape, blocked)


def settings_for(assay: Assay, terms: Terms) -> Settings:
    terms = replace(terms, max_pool_size=pool_size_within(assay, terms.max_pool_size) or terms.max_pool_size)
    controls = len(assay.reserved) if assay.replicates == 1 else 0  # else `in_replicate` adds them
    settings = terms.settings(assay.internal_control, usable_setup(assay.pipetting), controls)
    return replace(settings, is_signal=assay.is_signal)


def expected_of(plan: Plan, assay: Assay, terms: Terms) -> Expected:
    return in_replicate(plan.expected, plan.design.pool_count, assay, terms)


def settings_of(request: Request, terms: Terms) -> Settings:
    return with_known(settings_for(request.assay, terms), request.assay, request.layout)


def plan_for_request(request: Request, terms: Terms, progress: Progress) -> Plan:
    racks, settings = racks_for(request), settings_of(request, terms)
    return _latest.answer((racks, settings), lambda: make_plan(racks, settings, progress))


def screening_run(request: Request, terms: Terms, progress: Progress) -> Run:
    plan = plan_for_request(request, terms, progress)
    refuse_past(MAX_WELLS, plan.design.pool_count, "wells")
    refuse_past(MAX_TRANSFERS, int(plan.design.pool_sizes.sum()), "transfers")
    pools = Layout.of_wells([Place(*well) for well in plan.places], request.assay.shape)
    details = f"Planned for {describe_rates(terms.rates)}, in up to {counted(terms.rounds, 'round')}."
    kept = _kept(plan, RunPlan(scheme=SCREENING, details=details), request.assay.pipetting)
    kept = replace(kept, expected=expected_of(plan, request.assay, terms))
    if limit := describe_limit(request.assay, min(terms.max_pool_size, request.sample_count)):
        kept = replace(kept, warnings=(*kept.warnings, limit))
    kept = replace(kept, warnings=(*kept.warnings, *describe_unused_risks(request.assay, request.layout)))
    return with_controls(request.run_of(plan.design, pools, kept))


def plan_to_go_on(run: Run, terms: Terms, progress: Progress) -> RunPlan:
    """From the run's first stage, wherever that came from."""
    bare = RunPlan(scheme=run.plan.scheme, details=run.plan.details, counts_on_control=run.internal_control)
    if not run.first.design.pool_sizes.any():
        return replace(bare, warnings=("The plate is empty, so there is nothing to expect of it yet.",))
    try:
        plan = plan_for_design(run.first.pooling, settings_of(Request.behind(run), terms), progress)
    except InputError as error:  # the pools are made, so they must still be read
        return replace(bare, warnings=(f"{capitalised(str(error))}.",))
    return replace(
        _kept(plan, bare, run.pipetting),
        expected=_with_whole_moves(expected_of(plan, run.assay, terms), run, terms),
    )


def _with_whole_moves(expected: Expected, run: Run, terms: Terms) -> Expected:
    """The model prices given pools one transfer at a time, as it does not know their wells."""
    if not usable_setup(run.pipetting).pipette.heads:
        return expected
    weights, real = run.first.design.pools_per_sample, Effort.of(run, run.first)
    assumed = Effort.one_by_one(len(weights), int(weights.sum()), run.pipetting)
    tips, minutes = real.tips - assumed.tips, real.minutes - assumed.minutes
    return replace(
        expected,
        moves=expected.moves + real.moves - assumed.moves,
        tips=expected.tips + tips,
        minutes=expected.minutes + minutes,
        price=expected.price + terms.prices.of(0, tips, minutes),
    )


def _kept(plan: Plan, bare: RunPlan, setup: PipettingSetup) -> RunPlan:
    usable, obstacle = usable_pipette(setup)
    adapted = [f"The plan is for the pipette '{usable}', as {obstacle}."] if obstacle else []
    return replace(
        bare,
        policy=plan.policy,
        counts_on_control=plan.settings.internal_control,
        pipetting=usable_setup(setup),
        warnings=(*plan.warnings, *adapted),
    )
