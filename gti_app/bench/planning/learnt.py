"""The rates that a finished screening shows, and the next plan's."""

from dataclasses import replace

from gti_app.bench.run.calls import Calls
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import Terms
from gti_app.bench.words import joined, percent
from gti_app.model.screening.judgement import share_among
from gti_app.model.simulation.intervals import CONFIDENCE, Estimate

_LEAST_COUNT = 0.5  # a batch without one shows that they are rare, not that there are none


def shares_found(run: Run, calls: Calls) -> dict[str, Estimate]:
    """Of positives and, as only an internal control shows them, perhaps of inhibitors."""
    if calls.chances is None:
        return {}
    shares = {"positives": share_among(calls.chances.positive.tolist())}
    if run.internal_control:
        shares["inhibitors"] = share_among(calls.chances.inhibitor.tolist())
    return shares


def describe_learnt(run: Run, calls: Calls) -> str:
    """Nothing until a screening is finished."""
    if not (calls.is_finished and (shares := shares_found(run, calls))):
        return ""
    parts = [
        f"{percent(share.value)} {name} ({percent(share.low)} to {percent(share.high)})"
        for name, share in shares.items()
    ]
    unseen = "" if "inhibitors" in shares else " Only an internal control shows the share of inhibitors."
    return f"This batch held {joined(parts)}, with {CONFIDENCE:.0%} intervals for the population.{unseen}"


def offered_terms(run: Run, calls: Calls) -> Terms | None:
    """The run's terms at the rates that it found. Only a real, finished run whose controls passed has any."""
    terms, shares = run.assay.terms, shares_found(run, calls)
    if not (terms and shares and calls.is_finished) or run.planted or run.invalid_stages:
        return None

    def offered(found: Estimate | None, stated: float) -> float:
        if found is None:
            return stated
        least = _LEAST_COUNT / len(run.samples)
        return float(f"{found.value if found.value >= least else min(stated, least):.2g}")

    prevalence = offered(shares["positives"], terms.rates.prevalence)
    inhibitor_rate = min(offered(shares.get("inhibitors"), terms.rates.inhibitor_rate), 1 - prevalence)
    return replace(terms, rates=replace(terms.rates, prevalence=prevalence, inhibitor_rate=inhibitor_rate))
