"""Advice on the bounds and on batches, as a table and in sentences."""

from dataclasses import dataclass, replace

from gti_app._errors import InputError
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised, counted, describe_bounds, describe_rates, joined, percent
from gti_app.model import Bounds, Progress, Rates
from gti_app.model.binomial import chance_above
from gti_app.model.designs.suggested_bounds import (
    MOST_WELLS_A_SAMPLE,
    Risk,
    Suggestion,
    Tolerance,
    assess,
    risk_of_exceeding,
    suggest,
)
from gti_app.model.need import NO_LIMITS, Need

MEANINGS = {
    "Batches": "how many batches, and the samples in each",
    "Positives ≤": "the bound on positives in one batch",
    "Inhibitors ≤": "the bound on inhibitors in one batch",
    "Wrong wells ≤": "the bound on wrong wells in one batch",
    "Largest pool": "the most samples in one well",
    "Total wells": "the wells of all batches, without retests",
    "Batch risk": "the chance that one batch exceeds a bound",
    "Study risk": "the chance that at least one batch does",
}
COLUMNS = tuple(MEANINGS)
ASSUMPTION = (
    "A batch that exceeds a bound may need retests or give wrong calls. The risks assume that samples and "
    "wells are independent; positives that come in clusters, as in a household, make them larger."
)


@dataclass(frozen=True)
class Advice:
    need: Need
    rates: Rates
    plans: list[Suggestion]

    @property
    def best(self) -> Suggestion | None:
        """The fewest wells, or None if testing each sample takes no more."""
        saving = [suggestion for suggestion in self.plans if suggestion.total_wells < self.need.samples]
        return min(
            saving, key=lambda suggestion: (suggestion.total_wells, suggestion.study_risk), default=None
        )

    @property
    def verdict(self) -> str:
        samples, best = self.need.samples, self.best
        if best:
            split = f"{best.batches:,} batches of {_batch_size(best, samples)} samples, each with"
            return (
                f"Fewest wells: {split if best.batches > 1 else 'one batch, with'} "
                f"{describe_bounds(best.need.bounds)}. That takes {counted(best.total_wells, 'well')}, "
                f"not {samples:,}, with a risk of {percent(best.study_risk)} for the whole study."
            )
        if self.plans:
            least = min(suggestion.total_wells for suggestion in self.plans)
            how = "is cheaper" if least > samples else "is as cheap as any plan"
            pooling = f"the best plan here takes {least:,}" if least > samples else "pooling saves none"
        else:
            how = "is cheaper" if self.need.limits == NO_LIMITS else "is the way out"
            within = "" if self.need.limits == NO_LIMITS else "within your limits and "
            pooling = f"no design {within}of up to {MOST_WELLS_A_SAMPLE} wells a sample is safe enough"
        verdict = f"Testing each sample once {how}: it takes {counted(samples, 'well')}, and {pooling}."
        if self.rates.error_rate:
            wrong = percent(chance_above(0, samples, self.rates.error_rate))
            verdict += f" But it catches no wrong well, and the chance of at least one is {wrong}."
        return verdict

    def cells(self, suggestion: Suggestion) -> tuple[str, ...]:
        """One for each of `COLUMNS`."""
        return (
            f"{suggestion.batches:,} × {_batch_size(suggestion, self.need.samples)}",
            *(f"{bound:,}" for bound in vars(suggestion.need.bounds).values()),
            f"{suggestion.quote.largest_pool:,}",
            f"{suggestion.total_wells:,}"
            + (" (no saving)" if suggestion.total_wells >= self.need.samples else ""),
            percent(suggestion.risk.overall),
            percent(suggestion.study_risk),
        )


def advise(need: Need, rates: Rates, tolerance: Tolerance, progress: Progress) -> Advice:
    return Advice(need, rates, suggest(need, rates, tolerance, progress))


def describe_risk(suggestion: Suggestion) -> str:
    unproved = "" if suggestion.quote.guaranteed else " This design is not guaranteed even within its bounds."
    return _describe(suggestion.need, suggestion.quote.wells, suggestion.risk) + unproved


def describe_current(need: Need, wells: int | None, rates: Rates, progress: Progress) -> str:
    """Without the `wells` of a design that is in place, those of a new one count."""
    if wells is not None:
        return _describe(need, wells, risk_of_exceeding(need.bounds, need.samples, wells, rates))
    try:
        return describe_risk(assess(need, rates, progress))
    except InputError as error:
        return capitalised(str(error))


def _describe(need: Need, wells: int, risk: Risk) -> str:
    causes = {"positives": risk.positives, "inhibitors": risk.inhibitors, "wrong wells": risk.errors}
    parts = [f"{percent(chance)} for {name}" for name, chance in causes.items() if chance]
    return (
        f"{counted(need.samples, 'sample')} in {counted(wells, 'well')}, with "
        f"{describe_bounds(need.bounds)}. The chance of exceeding a bound is {percent(risk.overall)}"
        + (f": {joined(parts)}." if len(parts) > 1 else ".")
    )


def _batch_size(suggestion: Suggestion, samples: int) -> str:
    size = suggestion.need.samples
    return f"{size - 1:,}–{size:,}" if suggestion.batches * size > samples else f"{size:,}"


def chance_of_breaking(run: Run, bounds: Bounds, rates: Rates) -> float:
    """An assay that errs more one way is taken at its worse rate."""
    errors = 1 - float(rates.confusion(run.internal_control).diagonal()[:2].min())
    worse = replace(rates, error_rate=errors)
    return risk_of_exceeding(bounds, len(run.samples), len(run.first.pools), worse).overall


def describe_breaking(run: Run, bounds: Bounds, rates: Rates) -> str:
    chance = percent(chance_of_breaking(run, bounds, rates))
    return f"At {describe_rates(rates)}, {chance} of batches would break these bounds."
