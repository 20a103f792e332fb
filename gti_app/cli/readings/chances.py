"""What `gti decode --probabilities` adds to its answer."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict
from math import isfinite

from gti_app.bench.answers import chance_words as words
from gti_app.bench.answers.chances import Chances, estimate_run, usual_rates
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.run import Run
from gti_app.cli.output import aligned
from gti_app.model import Progress

_WORTH_LISTING = 0.05
_MOST_LISTED = 40
_DIGITS = 6


def chances_if_asked(run: Run, arguments: Namespace) -> Chances | None:
    """Calls by rates have chances of their own."""
    given = (arguments.prevalence, arguments.inhibitor_rate, arguments.error_rate)
    is_asked = arguments.probabilities or given != (None, None, None) or run.assay.neighbours > 1
    if not (run.assay.bounds and is_asked):
        return None
    return estimate_run(
        run,
        usual_rates(run, *given),
        Progress(),
        use_strength=not arguments.ignore_strength,
        effort=arguments.effort,
        seed=arguments.seed,
    )


def chance_warnings(run: Run, calls: Calls, chances: Chances) -> list[str]:
    findings = words.findings(run, calls, chances)
    unsettled = words.unsettled_warning(chances)
    return [f"{unsettled} A higher --effort samples for longer.", *findings] if unsettled else findings


def chance_summary(run: Run, chances: Chances) -> dict[str, object]:
    posterior, names = chances.posterior, run.samples.names
    ranked = chances.ranked(range(len(names)))
    return {
        "probabilities": {
            names[sample]: {
                "positive": float(posterior.positive[sample]),
                "inhibitor": float(posterior.inhibitor[sample]),
            }
            for sample in ranked
        },
        "estimate": {
            "rates": asdict(posterior.rates),
            "method": "exact" if posterior.is_exact else "sampled",
            "converged": posterior.converged,
            "standard_errors": {names[sample]: round(posterior.errors[sample], _DIGITS) for sample in ranked},
            "signal": _signal(run, chances),
        },
    }


def chance_lines(run: Run, chances: Chances) -> Iterator[str]:
    posterior = chances.posterior
    yield "\nEstimated chances, which are not calls"
    yield words.describe_rates(chances)
    yield words.describe_method(chances)
    is_notable = (posterior.positive >= _WORTH_LISTING) | (posterior.inhibitor >= _WORTH_LISTING)
    # A likely inhibitor must not be crowded out by unlikely positives.
    notable = sorted(
        is_notable.nonzero()[0].tolist(), key=lambda s: -posterior.positive[s] - posterior.inhibitor[s]
    )
    listed = chances.ranked(notable[:_MOST_LISTED])
    rows = [
        [
            run.samples.names[sample],
            words.chance_text(posterior.positive[sample]),
            words.chance_text(posterior.inhibitor[sample]),
            words.own_strength(chances, sample),
        ]
        for sample in listed
    ]
    if rows:
        own = f"Own {chances.measured.scale.name}" if chances.measured else ""
        yield from aligned(["Sample", "Positive", "Inhibitor", own], rows)
    if len(notable) > len(listed):
        yield f"{len(notable) - len(listed):,} more reach {_WORTH_LISTING:.0%}; --json lists them all"
    elif len(listed) < len(run.samples):
        yield f"Every {'other ' if listed else ''}sample is below {_WORTH_LISTING:.0%}"


def _signal(run: Run, chances: Chances) -> dict[str, object] | None:
    fit = chances.posterior.fit
    if not (fit and chances.measured):
        return None
    scale = chances.measured.scale

    def reading(strength: float) -> float | None:
        return float(f"{scale.reading(strength):.{_DIGITS}g}") if isfinite(strength) else None

    return {
        "unit": scale.name.lower(),
        "noise": round(fit.noise, 2),
        "samples": {
            run.samples.names[sample]: {
                "own": reading(fit.samples[sample]),
                "spread": round(fit.spreads[sample], 2),
            }
            for sample in chances.likely_positives
        },
        "pools": {
            run.pools.names[pool]: {
                "observed": reading(observed),
                "fitted": reading(fitted),
                "weak": is_weak,
            }
            for pool, observed, fitted, is_weak in chances.fitted_pools
        },
    }
