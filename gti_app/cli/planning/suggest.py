"""`gti suggest`"""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict

from gti_app._errors import InputError
from gti_app.bench.planning import suggested_bounds
from gti_app.bench.planning.suggested_bounds import Advice
from gti_app.bench.words import percent
from gti_app.cli.output import aligned, answer
from gti_app.model import Bounds, Progress, Rates
from gti_app.model.designs.suggested_bounds import USUAL_RISK, Suggestion, Tolerance, assess
from gti_app.model.need import Find, Limits, Need, Route


def execute(arguments: Namespace) -> None:
    if arguments.prevalence is None:
        raise InputError("give --prevalence, the expected share of positives (such as 1%)")
    has_bounds = arguments.positives is not None
    if not has_bounds and (arguments.inhibitors is not None or arguments.errors is not None):
        raise InputError(
            "--inhibitors and --errors are bounds of your own, and need --positives; "
            "for expected shares, use --inhibitor-rate and --error-rate"
        )
    need = Need(
        arguments.samples,
        Bounds(arguments.positives or 0, arguments.inhibitors or 0, arguments.errors or 0),
        Find(arguments.find or ("both" if arguments.control == "spike" else "positives")),
        Route(arguments.control),
        Limits(arguments.max_pool_size, arguments.max_wells, arguments.max_pools_per_sample),
    )
    rates = Rates(arguments.prevalence, arguments.inhibitor_rate or 0, arguments.error_rate or 0)
    risk = USUAL_RISK if arguments.risk is None else arguments.risk
    tolerance = Tolerance(risk, whole_study=arguments.risk_for == "study")
    own = assess(need, rates, Progress()) if has_bounds else None
    advice = suggested_bounds.advise(need, rates, tolerance, Progress())
    summary = {
        "samples": need.samples,
        "acceptable_risk": risk,
        "risk_for": arguments.risk_for,
        "options": [_for_scripts(suggestion) for suggestion in advice.plans],
        "best": advice.best and _for_scripts(advice.best),
        "given": own and _for_scripts(own),
    }
    answer(arguments, summary, _lines(advice, tolerance, own))


def _for_scripts(suggestion: Suggestion) -> dict[str, object]:
    return {
        "batches": suggestion.batches,
        "batch_size": suggestion.need.samples,
        "bounds": asdict(suggestion.need.bounds),
        "wells": suggestion.quote.wells,
        "total_wells": suggestion.total_wells,
        "max_pool_size": suggestion.quote.largest_pool,
        "guaranteed": suggestion.quote.guaranteed,
        "batch_risk": suggestion.risk.overall,
        "study_risk": suggestion.study_risk,
        "risk_by_bound": {name: getattr(suggestion.risk, name) for name in asdict(suggestion.need.bounds)},
    }


def _pointer_to_plan(advice: Advice) -> str:
    need, rates = advice.need, advice.rates
    shares = {
        "prevalence": rates.prevalence,
        "inhibitor-rate": rates.inhibitor_rate,
        "error-rate": rates.error_rate,
    }
    flags = [f"--{name} {share:g}" for name, share in shares.items() if share or name == "prevalence"]
    flags += ["--control internal"] if need.control is Route.INTERNAL else []
    flags += [f"--max-pool-size {need.limits.pool_size}"] if need.limits.pool_size else []
    return (
        "That is with a guarantee. A screening by rates, in two rounds, usually takes fewer wells:\n"
        f"  gti plan --samples {need.samples} {' '.join(flags)} --dry-run"
    )


def _lines(advice: Advice, tolerance: Tolerance, own: Suggestion | None) -> Iterator[str]:
    yield advice.verdict
    yield _pointer_to_plan(advice)
    if advice.best:
        yield f"A batch: {suggested_bounds.describe_risk(advice.best)}"
    if own:
        yield f"Your bounds: {suggested_bounds.describe_risk(own)}"
    if advice.plans:
        scope = "the whole study" if tolerance.whole_study else "each batch"
        yield f"\nBounds with a risk of at most {percent(tolerance.risk)} for {scope}:\n"
        yield from aligned(suggested_bounds.COLUMNS, map(advice.cells, advice.plans))
        yield f"\n{suggested_bounds.ASSUMPTION}"
