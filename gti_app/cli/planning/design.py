"""`gti design`"""

from argparse import Namespace
from contextlib import suppress
from dataclasses import replace

from gti_app._errors import InputError
from gti_app.bench.pipetting.effort import Effort, describe_timings
from gti_app.bench.planning.alternatives import COLUMNS, alternatives, price_routes
from gti_app.bench.planning.cost import Cost, describe_spike
from gti_app.bench.planning.proofs import check_guarantee
from gti_app.bench.planning.request import Request, describe_binding_limit
from gti_app.bench.planning.suggested_bounds import chance_of_breaking, describe_breaking
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.words import counted
from gti_app.cli.output import aligned, answer, save_unless_it_loses_results
from gti_app.cli.planning._assay_given import new_batch
from gti_app.model import Progress
from gti_app.model.calls import BasisName
from gti_app.model.designs.families.economy import ECONOMY
from gti_app.model.designs.quotes import quote
from gti_app.model.need import Find


def execute(arguments: Namespace) -> None:
    request, designed, notes = new_batch(arguments, BasisName.BOUNDS)
    assay, bounds, setup = request.assay, request.need.bounds, designed.pipetting
    if assay.spike and (assay.scheme or assay.find is Find.POSITIVES or not bounds.inhibitors):
        notes.append("No well gets the spike: it serves only to name inhibitors, in the default design.")
    cost = Cost.of(designed.first.pooling).times(assay.replicates)
    guaranteed, promise = check_guarantee(designed, Progress())
    effort = Effort.of(designed, designed.first)

    headline = f"{cost.headline}: {cost.saving}" if cost.saves_wells else cost.headline
    lines = [headline, cost.dilution, cost.pipetting, describe_spike(designed)]
    lines = [*filter(None, lines), f"{effort.sentence}. {describe_timings(setup)}"]
    lines.append(promise)
    summary: dict[str, object] = {
        "samples": cost.samples,
        **cost.figures,
        **effort.figures,
        "spike_wells": len(designed.design.spiked),
        "scheme": designed.plan.scheme,
        "guaranteed": guaranteed,
        "warnings": notes,
    }
    if assay.terms:
        summary["risk"] = chance_of_breaking(designed, bounds, assay.terms.rates)
        lines.append(describe_breaking(designed, bounds, assay.terms.rates))
    if assay.scheme:
        with suppress(InputError):  # there may be no default to compare with
            default = Cost.quoted(cost.samples, quote(request.need, Progress())).times(assay.replicates)
            summary["default"] = _figures(default, setup)
            lines.append(f"The default design takes {default.in_short}.")
    else:
        notes += _advice(request, cost, is_economy=designed.plan.scheme == ECONOMY)
    lines += notes
    if arguments.alternatives:
        others = [other for batch in alternatives(request, Progress()) for other in batch]
        summary["alternatives"] = [
            {"name": other.name, **(_figures(other.cost, setup) if other.cost else {}), "note": other.note}
            for other in others
        ]
        lines += [
            "",
            *aligned((*COLUMNS, "Note"), ((*other.option(request).cells, other.note) for other in others)),
            "",
        ]
    if not arguments.dry_run:
        save_unless_it_loses_results(designed, arguments)
        lines.append(f"Saved as {arguments.output}")
    answer(arguments, summary, lines)


def _figures(cost: Cost, setup: PipettingSetup) -> dict[str, float]:
    return {**cost.figures, **cost.effort(setup).figures}


def _advice(request: Request, cost: Cost, is_economy: bool) -> list[str]:
    advice = [limit] if (limit := describe_binding_limit(request, Progress())) else []
    if is_economy:
        roomy = replace(request.need, limits=replace(request.need.limits, wells=None))
        advice.append(f"A guarantee takes {counted(quote(roomy, Progress()).wells, 'well')}.")
    elif not cost.saves_wells:
        offer = " For that, use --scheme individual --errors 0." if cost.wells > cost.wells_unpooled else ""
        advice.append(cost.saving + (offer if request.need.find is Find.POSITIVES else ""))
    if (
        request.need.find is Find.BOTH
        and request.need.bounds.inhibitors
        and not request.assay.internal_control
    ):
        wells = price_routes(request, Progress()).wells
        costs = (f"{count:,} with --control {route}" for route, count in wells.items() if count)
        advice.append(f"Wells to name the inhibitors with a guarantee: {', '.join(costs)}.")
    return advice
