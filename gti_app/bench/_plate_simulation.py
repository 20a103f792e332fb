"""The simulation of a run's design, as a table and in sentences."""

from collections.abc import Sequence
from math import ceil, floor

from gti_app.bench._chances import percent
from gti_app.bench._run import Run
from gti_app.bench._words import counted, describe_bounds, joined
from gti_app.model import Bounds
from gti_app.model._estimates import CONFIDENCE, Estimate
from gti_app.model._need import Find
from gti_app.model._plate_simulation import USUAL_PLATES, Experiment, Outcome

MEANINGS = {
    "Fully resolved": "exactly the true positives are called, and no sample is left undetermined",
    "Retests": "samples on the retest list, named inhibitors included",
    "Missed": "positives that are neither called positive nor on the retest list",
    "False positives": "samples called positive that are not",
    "Unexplained": "plates that nothing within the bounds explains; the app says so and calls no sample",
}
COLUMNS = ("Positives", "Plates", *MEANINGS)
INTERVALS = f"Ranges are {CONFIDENCE:.0%} confidence intervals."


def experiment_on(run: Run, inhibitors: int | None = None, errors: int | None = None) -> Experiment:
    """Unless told otherwise, every plate has as many inhibitors and wrong wells as the bounds allow."""
    room = max(0, len(run.samples) - run.bounds.positives)
    return Experiment(
        design=run.design,
        bounds=run.bounds,
        internal_control=run.internal_control,
        name_inhibitors=run.find is Find.BOTH,
        true_inhibitors=min(run.bounds.inhibitors, room) if inhibitors is None else inhibitors,
        true_errors=min(run.bounds.errors, len(run.pools)) if errors is None else errors,
    )


def describe_experiment(experiment: Experiment) -> str:
    held = [counted(experiment.true_inhibitors, "inhibitor"), counted(experiment.true_errors, "wrong well")]
    naming = " To be resolved, it must name the inhibitors too." if experiment.name_inhibitors else ""
    return (
        f"Each simulated plate has {joined(held)}, placed at random, "
        f"and is read assuming {describe_bounds(experiment.bounds)}.{naming}"
    )


def cells(outcome: Outcome) -> tuple[str, ...]:
    """One for each of `COLUMNS`."""
    share, low, high = outcome.resolved
    return (
        f"{outcome.positives:,}",
        f"{outcome.plates:,}",
        f"{percent(share)} ({floor(100 * low)}–{ceil(100 * high)})",
        *map(_mean, (outcome.retests, outcome.missed, outcome.false_positives)),
        percent(outcome.unexplained / outcome.plates),
    )


def describe_findings(outcomes: Sequence[Outcome]) -> str:
    failing = next((step for step, outcome in enumerate(outcomes) if outcome.resolved.value < 1), None)
    sentences = []
    if failing != 0:
        most = outcomes[-1 if failing is None else failing - 1].positives
        held = f"up to {counted(most, 'positive')}" if most else "no positive"
        sentences.append(f"Every simulated plate with {held} was fully resolved.")
    if failing is not None:
        first = outcomes[failing]
        share = first.resolved.value
        how_many = f"{percent(share)} of the plates were" if share else "no plate was"
        sentences.append(
            f"With {counted(first.positives, 'positive')}, {how_many} fully resolved, "
            f"and a plate needed {first.retests.value:,.1f} retests on average."
        )
    for mistake, seen in (
        ("missed", [outcome.positives for outcome in outcomes if outcome.missed.value]),
        ("false", [outcome.positives for outcome in outcomes if outcome.false_positives.value]),
    ):
        if seen:
            sentences.append(f"The first {mistake} positives came with {counted(seen[0], 'true positive')}.")
    if not any(outcome.missed.value or outcome.false_positives.value for outcome in outcomes):
        sentences.append("No positive was missed or false.")
    return " ".join(sentences)


def caveats(experiment: Experiment, outcomes: Sequence[Outcome]) -> list[str]:
    notes = []
    if late := sum(outcome.timed_out for outcome in outcomes):
        notes.append(
            f"Decoding ran out of time on {counted(late, 'plate')}; "
            "they count as unresolved, and their retests may be overstated."
        )
    if not experiment.plates and any(outcome.plates < USUAL_PLATES for outcome in outcomes):
        notes.append(f"To save time, slow rows have fewer than {USUAL_PLATES} plates, and wider intervals.")
    return notes


def describe_proved(proved: Sequence[Bounds]) -> str:
    if not proved:
        return "No guarantee is proved for this design, not even for 1 positive."
    return f"This design is guaranteed for {'; or '.join(map(describe_bounds, proved))}."


def _mean(estimate: Estimate) -> str:
    """The interval is rounded outwards, so that rounding never claims more than is known."""
    digits = 2 if estimate.high < 1 else 1 if estimate.high < 20 else 0
    scale = 10**digits
    value, low, high = (
        f"{number:,.{digits}f}" if number else "0"
        for number in (
            estimate.value,
            floor(estimate.low * scale) / scale,
            ceil(estimate.high * scale) / scale,
        )
    )
    if 0 < estimate.value < 1 / scale:
        value = f"<{1 / scale:g}"
    return f"{value} ({low}–{high})" if estimate.high else "0"
