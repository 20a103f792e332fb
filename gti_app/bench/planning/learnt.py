"""What finished batches show of the rates and the Cts, and the terms that the next plan takes from them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from math import log2
from typing import NamedTuple

import numpy as np

from gti_app._errors import InputError
from gti_app.bench.run.calls import CLEARED_CALLS, INHIBITOR_CALLS, POSITIVE_CALLS, Calls
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import Terms
from gti_app.bench.words import joined, percent
from gti_app.model import Pcr, Result, Status
from gti_app.model.screening.judgement import share_among
from gti_app.model.simulation.intervals import CONFIDENCE, Estimate, estimate_share

_LEAST_COUNT = 0.5  # batches without one show that they are rare, not that there are none
_ENOUGH_CASES, _ENOUGH_SAMPLES = 40, 20_000  # 40 cases give a share to within a third
_MOST_MISSED = 0.5
_FEWEST_CTS, _KEPT_CTS, _MOST_CTS = 40, 200, 1_000


class SeenCt(NamedTuple):
    ct: float  # of a positive alone
    portions: float  # how much of it the first round tested, where a well of its own is 1


class Seen(NamedTuple):
    """What one batch teaches."""

    samples: int
    positives: float
    inhibitors: float | None  # only an internal control shows them
    cts: tuple[SeenCt, ...]


class Learnt(NamedTuple):
    terms: Terms
    batches: int  # behind the prevalence
    prevalence: Estimate
    inhibitors: Estimate | None
    cts: int  # behind the past Cts; 0 if those stay as they were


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


def seen_in(run: Run, calls: Calls) -> Seen | None:
    """Only a real, finished run whose controls passed teaches anything."""
    tested = np.array([sample not in run.withdrawn for sample in range(len(run.samples))])
    is_sound = calls.status is Status.OK and not (run.planted or run.invalid_stages or run.plan.is_study)
    is_sound &= not run.by_target  # the share of positives is no one target's
    is_read = 2 * len(run.pools_reading(Result.UNREAD)) < len(run.pools) and run.latest.has_results
    if not (is_sound and is_read and calls.is_finished and tested.any()):
        return None
    positives = calls.samples_called(*POSITIVE_CALLS)
    counts = float(len(positives)), float(len(calls.samples_called(*INHIBITOR_CALLS)))
    if calls.chances:
        # The cleared samples' chances would echo the stated rate, so the plan's misses stand in for them.
        in_sight = tested & [call not in CLEARED_CALLS for call in calls.by_sample]
        missed = min(run.plan.expected.missed, _MOST_MISSED) if run.plan.expected else 0
        positive, inhibitor = calls.chances
        counts = float(positive[in_sight].sum()) / (1 - missed), float(inhibitor[tested].sum())
    cts = ((sample, _own_ct(run, sample)) for sample in positives)
    return Seen(
        samples=int(tested.sum()),
        positives=min(counts[0], float(tested.sum())),
        inhibitors=counts[1] if run.internal_control else None,
        cts=tuple(SeenCt(ct, _first_pools(run, sample)) for sample, ct in cts if ct),
    )


def learn(terms: Terms, batches: Sequence[Seen]) -> Learnt:
    """`batches` come oldest first. Each rate rests on as few of the latest as hold enough cases."""
    recent, prevalence = _latest_share([(batch.positives, batch.samples) for batch in batches])
    controlled = [(batch.inhibitors, batch.samples) for batch in batches if batch.inhibitors is not None]
    inhibitors = _latest_share(controlled)[1] if controlled else None

    def offered(found: Estimate | None, stated: float) -> float:
        if found is None:
            return stated
        least = _LEAST_COUNT / sum(batch.samples for batch in batches)
        return float(f"{found.value if found.value >= least else min(stated, least):.2g}")

    positive_rate = offered(prevalence, terms.rates.prevalence)
    inhibitor_rate = min(offered(inhibitors, terms.rates.inhibitor_rate), 1 - positive_rate)
    terms = replace(
        terms, rates=replace(terms.rates, prevalence=positive_rate, inhibitor_rate=inhibitor_rate)
    )
    cts = [ct for batch in batches for ct in batch.cts][-_MOST_CTS:]
    # A few of the lab's own must not replace a longer list that it gave.
    if terms.pcr and len(cts) >= max(_FEWEST_CTS, min(len(terms.pcr.past_cts), _KEPT_CTS)):
        with suppress(InputError):  # they contradict the stated cut-off or Ct of one copy
            pcr = replace(terms.pcr, past_cts=_as_if_tested_alone(cts, terms.pcr))
            return Learnt(replace(terms, pcr=pcr), recent, prevalence, inhibitors, len(cts))
    return Learnt(terms, recent, prevalence, inhibitors, 0)


def offered_terms(run: Run, calls: Calls) -> Terms | None:
    """By this batch alone, if it was called by rates."""
    terms, seen = run.assay.terms, seen_in(run, calls)
    return learn(terms, [seen]).terms if terms and seen and calls.chances else None


def _own_ct(run: Run, sample: int) -> float | None:
    """From its smallest wells, the latest Ct: an earlier one may come from a second positive."""
    wells = run.counted
    cts = [
        (-size, reading.ct - log2(size * reading.dilution))
        for pool in wells.design.pools_of(sample).tolist()
        for size, reading in [(int(wells.design.pool_sizes[pool]), wells.readings[pool])]
        if reading.ct and not reading.is_void
    ]
    return round(max(cts)[1], 2) if cts else None


def _first_pools(run: Run, sample: int) -> float:
    return float((1 / run.first.design.pool_sizes[run.first.design.pools_of(sample)]).sum()) or 1.0


def _latest_share(counts: Sequence[tuple[float, int]]) -> tuple[int, Estimate]:
    """With the number of batches that it took."""
    total, samples, taken = 0.0, 0, 0
    for count, size in reversed(counts):
        total, samples, taken = total + count, samples + size, taken + 1
        if total >= _ENOUGH_CASES or samples >= _ENOUGH_SAMPLES:
            break
    share, interval = total / samples, estimate_share(round(total), samples)
    return taken, Estimate(share, min(interval.low, share), max(interval.high, share))


def _as_if_tested_alone(seen: Sequence[SeenCt], pcr: Pcr) -> tuple[float, ...]:
    """Evenly spaced quantiles, in which each Ct also stands for its like that no pool showed.

    A well shows a positive if it draws one copy, so a Ct weighs as much as a well of its own is likelier to
    do so than any of its pools.
    """
    cts, portions = np.array(sorted(seen)).T
    copies = (1 + pcr.efficiency) ** (pcr.one_copy_ct_taken - cts)
    weights = np.expm1(-copies) / np.expm1(-copies * portions)
    middles = (weights.cumsum() - weights / 2) / weights.sum()
    count = min(len(cts), _KEPT_CTS)
    return tuple(np.interp((np.arange(count) + 0.5) / count, middles, cts).round(2).tolist())
