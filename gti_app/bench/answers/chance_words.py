"""Estimated chances in words, the same for the window and the command line."""

from math import ceil

from gti_app.bench.answers.chances import LIKELY, Chances
from gti_app.bench.run.calls import CLEARED_CALLS, Calls
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised, name_pools, name_samples
from gti_app.model import Call

_WORTH_A_RETEST = 0.03
_ERRORS_IN_MARGIN = 2  # a margin covers about 95% of repeats


def chance_text(chance: float) -> str:
    """An estimate never claims certainty."""
    return "<1%" if chance < 0.01 else ">99%" if chance > 0.99 else f"{chance:.0%}"


def describe_rates(chances: Chances) -> str:
    rates = chances.posterior.rates
    shares = rates.prevalence, rates.inhibitor_rate, rates.error_rate
    prevalence, inhibitors, wrong = (f"{100 * share:.4g}%" for share in shares)
    count = chances.posterior.neighbours
    stretches = f" in stretches of up to {count}" if count > 1 else ""
    positives = f"{prevalence} of samples positive{stretches}"
    return f"Assuming {positives}, {inhibitors} inhibitors and {wrong} of wells wrong"


def describe_method(chances: Chances) -> str:
    posterior, measured = chances.posterior, chances.measured
    source = "yes/no results"
    if measured:
        source = "Ct values" if measured.scale.is_ct else "signal strengths"
    if posterior.is_exact:
        return f"From {source}, summed over every explanation"
    return f"From {source}; sampling error {_margin(posterior.errors.max())}"


def unsettled_warning(chances: Chances) -> str:
    if chances.posterior.converged:
        return ""
    margin = _margin(chances.posterior.errors.max())
    return f"The estimate has not converged: {margin} or worse."


def findings(run: Run, calls: Calls, chances: Chances) -> list[str]:
    """What the estimate sees that the calls do not."""
    doubts = _describe_doubts(run, calls, chances), _describe_drop_out(run, calls, chances)
    return list(filter(None, [*doubts, describe_weak_pools(run, chances)]))


def describe_weak_pools(run: Run, chances: Chances) -> str:
    weak = [point.pool for point in chances.fitted_pools if point.is_weak]
    if not weak:
        return ""
    verb = "is much weaker than its" if len(weak) == 1 else "are much weaker than their"
    pools = capitalised(name_pools(run, weak, 6))
    return f"{pools} {verb} samples predict: inhibition, or a pipetting slip?"


def describe_sample(chances: Chances, sample: int) -> str:
    posterior = chances.posterior
    text = f"Estimate: {chance_text(posterior.positive[sample])} positive"
    if posterior.rates.inhibitor_rate:
        text += f", {chance_text(posterior.inhibitor[sample])} inhibitor"
    if not posterior.is_exact:
        text += f" ({_margin(posterior.errors[sample])})"
    if chances.measured and (own := own_strength(chances, sample)):
        text += f"; own {chances.measured.scale.name} {own}"
    return f"{text}."


def describe_pool(chances: Chances, pool: int) -> str:
    point = next((point for point in chances.fitted_pools if point.pool == pool), None)
    if not (point and chances.measured):
        return ""
    scale = chances.measured.scale
    observed = f"{scale.name} {scale.text(point.observed)}" if point.observed > float("-inf") else "no signal"
    verdict = ", which is much stronger" if point.is_weak else ""
    return f"Estimate: it read {observed}, where its samples predict {scale.text(point.fitted)}{verdict}."


def own_strength(chances: Chances, sample: int) -> str:
    """What a likely positive would read alone and undiluted, with the range that the fit leaves open."""
    fit = chances.posterior.fit
    if not (fit and chances.measured and chances.posterior.positive[sample] >= LIKELY):
        return ""
    scale, strength, margin = (
        chances.measured.scale,
        fit.samples[sample],
        _ERRORS_IN_MARGIN * fit.spreads[sample],
    )
    low, high = sorted([strength - margin, strength + margin], key=scale.reading)
    return f"{scale.text(strength)} ({scale.text(low)}–{scale.text(high)})"


def _describe_doubts(run: Run, calls: Calls, chances: Chances) -> str:
    positive = chances.posterior.positive
    cleared = calls.samples_called(Call.NEGATIVE, Call.NOT_POSITIVE)
    # Past the bounds, the retest list covers only the explanations with the fewest changes.
    unlisted = sorted(set(calls.samples_called(Call.UNDETERMINED)).difference(calls.retest))
    called = calls.samples_called(Call.POSITIVE)
    doubts = {
        "likely positive though cleared": [sample for sample in cleared if positive[sample] >= LIKELY],
        "likely positive though not on the retest list": [s for s in unlisted if positive[s] >= LIKELY],
        "unlikely though called positive": [sample for sample in called if positive[sample] < LIKELY],
    }
    parts = [f"{name_samples(run, samples, 6)} {doubt}" for doubt, samples in doubts.items() if samples]
    return f"The estimate, which has no bounds, finds {'; '.join(parts)}." if parts else ""


def _describe_drop_out(run: Run, calls: Calls, chances: Chances) -> str:
    """A stretch that lost one of its pools can read exactly like another sample alone."""
    if chances.posterior.neighbours == 1:
        return ""
    positive = chances.posterior.positive
    doubtful = [s for s in calls.samples_called(*CLEARED_CALLS) if _WORTH_A_RETEST <= positive[s] < LIKELY]
    if not doubtful:
        return ""
    names = name_samples(run, chances.ranked(doubtful))
    return f"If a pool has dropped out, the hits may be among {names}, which are cleared. Consider a retest."


def _margin(error: float) -> str:
    points = max(1, ceil(100 * _ERRORS_IN_MARGIN * error))
    return f"±{points} point{'s' if points > 1 else ''}"
