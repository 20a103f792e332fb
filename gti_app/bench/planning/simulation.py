"""The simulation of a run's design, as a table and in sentences."""

from collections.abc import Iterator, Sequence
from math import ceil, floor
from typing import NamedTuple

from gti_app._limits import DEFAULT_TIME_LIMIT
from gti_app.bench.run.run import Run
from gti_app.bench.words import counted, describe_bounds, joined, percent
from gti_app.model import Bounds, Progress
from gti_app.model.need import Find
from gti_app.model.simulation.intervals import CONFIDENCE, Estimate
from gti_app.model.simulation.outcomes import USUAL_PLATES, Experiment, Outcome, simulate_plates

MEANINGS = {
    "Fully resolved": "exactly the true positives are called, and no sample is left undetermined",
    "Retests": "samples on the retest list, named inhibitors included",
    "Missed": "positives that are neither called positive nor on the retest list",
    "False positives": "samples called positive that are not",
    "Unexplained": "plates that nothing within the bounds explains; the app says so and calls no sample",
    "Timed out": "plates whose calls or retest list were not finished within the time limit",
}
COLUMNS = ("Positives", "Plates", *MEANINGS)
INTERVALS = f"Ranges are {CONFIDENCE:.0%} confidence intervals."


class Simulated(NamedTuple):
    """As far as a simulation has come."""

    outcomes: tuple[Outcome, ...] = ()
    text: str = ""
    caveats: str = ""


def experiment_on(
    run: Run, bounds: Bounds, inhibitors: int | None = None, errors: int | None = None
) -> Experiment:
    """Unless told otherwise, every plate has as many inhibitors and wrong wells as the bounds allow."""
    room = max(0, len(run.samples) - bounds.positives)
    return Experiment(
        design=run.first.pooling,
        bounds=bounds,
        internal_control=run.internal_control,
        name_inhibitors=run.assay.find is Find.BOTH,
        true_inhibitors=min(bounds.inhibitors, room) if inhibitors is None else inhibitors,
        true_errors=min(bounds.errors, len(run.pools)) if errors is None else errors,
    )


class PlateSimulation(NamedTuple):
    experiment: Experiment

    @property
    def introduction(self) -> str:
        return describe_experiment(self.experiment)

    def findings(self, progress: Progress) -> Iterator[Simulated]:
        """Outcomes appear one by one, as the slow ones come last."""
        outcomes: tuple[Outcome, ...] = ()
        for outcome in simulate_plates(self.experiment, progress):
            outcomes += (outcome,)
            yield Simulated(outcomes)
        yield Simulated(outcomes, describe_findings(outcomes), " ".join(caveats(self.experiment, outcomes)))


def describe_experiment(experiment: Experiment) -> str:
    counts = {"inhibitor": experiment.true_inhibitors, "wrong well": experiment.true_errors}
    held = [counted(count, noun) if count else f"no {noun}" for noun, count in counts.items()]
    naming = " To be resolved, it must name the inhibitors too." if experiment.name_inhibitors else ""
    return (
        f"Besides its positives, each simulated plate has {joined(held)}. "
        f"It is read assuming {describe_bounds(experiment.bounds)}.{naming}"
    )


def cells(outcome: Outcome) -> tuple[str, ...]:
    """One for each of `COLUMNS`."""
    share, low, high = outcome.resolved
    return (
        f"{outcome.positives:,}",
        f"{outcome.plates:,}",
        percent(share) + (f" ({floor(100 * low)}–{ceil(100 * high)})" if high else ""),
        *map(_mean, (outcome.retests, outcome.missed, outcome.false_positives)),
        *(percent(count / outcome.plates) for count in (outcome.unexplained, outcome.timed_out)),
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
        what = (
            f"decoding ran out of time on {first.timed_out:,} of {counted(first.plates, 'plate')}, "
            "so the design may be better than it looks"
            if first.timed_out
            else f"{how_many} fully resolved, with {_mean(first.retests)} retests a plate"
        )
        sentences.append(f"With {counted(first.positives, 'positive')}, {what}.")
    for mistake, seen in (
        ("Missed", [outcome.positives for outcome in outcomes if outcome.missed.value]),
        ("False", [outcome.positives for outcome in outcomes if outcome.false_positives.value]),
    ):
        if seen:
            sentences.append(f"{mistake} positives were first seen at {counted(seen[0], 'true positive')}.")
    if not any(outcome.missed.value or outcome.false_positives.value for outcome in outcomes):
        sentences.append("No missed or false positive was seen.")
    return " ".join(sentences)


def caveats(experiment: Experiment, outcomes: Sequence[Outcome]) -> list[str]:
    notes = []
    if late := sum(outcome.timed_out for outcome in outcomes):
        notes.append(
            f"Decoding ran out of time on {counted(late, 'plate')}. Such plates count as unresolved and "
            f"may show too many retests. The time limit is {experiment.time_limit:g} s; a real plate gets "
            f"{DEFAULT_TIME_LIMIT:g} s."
        )
    if not experiment.plates and any(outcome.plates < USUAL_PLATES for outcome in outcomes):
        notes.append(f"To save time, slow rows have fewer than {USUAL_PLATES} plates, and wider intervals.")
    return notes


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
