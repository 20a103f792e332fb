"""Plays a screening's plan on simulated batches, at its own rates or at others."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from time import monotonic
from typing import Self

import numpy as np

from gti_app._errors import InputError
from gti_app.bench.planning.known import with_known
from gti_app.bench.planning.plan_words import describe_rare
from gti_app.bench.planning.simulation import Simulated
from gti_app.bench.run.calls import INHIBITOR_CALLS, POSITIVE_CALLS
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import Terms
from gti_app.bench.words import counted, describe_rates, percent
from gti_app.model import Call, Design, Progress
from gti_app.model.rates import Rates
from gti_app.model.screening.made_up import MadeUpBatch
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.rounds import Rounds
from gti_app.model.screening.settings import Settings
from gti_app.model.simulation.intervals import CONFIDENCE, Estimate, estimate_share

USUAL_BATCHES = 200

_USUAL_SECONDS, _FEWEST_BATCHES = 10, 5


@dataclass(frozen=True, kw_only=True)
class PlayedBatches:
    """Counts are means for a batch. A share is None where no batch held such a sample."""

    batches: int
    wells: float  # with one for each sample that stays undetermined, as in the plan
    undetermined: float
    false_positives: float
    missed: Estimate | None
    inhibitors_named: Estimate | None


@dataclass(frozen=True)
class BatchSimulation:
    design: Design
    settings: Settings
    policy: Policy
    true_rates: Mapping[str, float]  # those that differ from the plan's, by their names in `Rates`
    replicates: int = 1

    introduction = (
        "Your rates will not be exact. Give other true rates here, and see how the same plan fares."
    )
    experiment = None  # it has no outcomes to plot

    @classmethod
    def of(cls, run: Run, terms: Terms, true_rates: Mapping[str, float]) -> Self:
        settings = replace(
            terms.settings(run.internal_control, run.plan.pipetting), is_signal=run.assay.is_signal
        )
        settings = with_known(settings, run.assay, run.samples)
        return cls(run.first.pooling, settings, run.plan.policy, true_rates, run.assay.replicates)

    @property
    def truth(self) -> Rates:
        return replace(self.settings.rates, **self.true_rates)

    @property
    def true_settings(self) -> Settings:
        """Another prevalence moves those of the targets, or the known risks, in proportion."""
        own = self.settings
        factor = self.truth.prevalence / own.rates.prevalence if own.rates.prevalence else 1
        return replace(
            own,
            rates=self.truth,
            targets=tuple(each._replace(prevalence=min(factor * each.prevalence, 1)) for each in own.targets),
            risks=own.risks and tuple(min(factor * risk, 1) for risk in own.risks),
        )

    def findings(self, progress: Progress) -> Iterator[Simulated]:
        yield Simulated(text="\n\n".join(describe_played(play(self, progress), self)))


def play(
    simulation: BatchSimulation, progress: Progress, batches: int | None = None, seed: int = 0
) -> PlayedBatches:
    """Unless told how many batches, it stops early where they are slow."""
    if batches is not None and batches < 1:
        raise InputError(f"the number of batches must be 1 or more, not {batches}")
    start = Rounds.begin(simulation.design, simulation.settings, simulation.policy)
    (first, *others), samples = simulation.true_settings.by_target, simulation.design.sample_count
    luck, deadline = np.random.default_rng(abs(seed)), monotonic() + _USUAL_SECONDS
    totals: defaultdict[str, float] = defaultdict(float)
    done = 0
    while done < (batches or USUAL_BATCHES) and (batches or done < _FEWEST_BATCHES or monotonic() < deadline):
        progress.report("Playing batches", done / (batches or USUAL_BATCHES))
        batch = MadeUpBatch(first, samples, luck)
        targets = [batch, *(MadeUpBatch(own, samples, luck, batch) for own in others)]
        for name, count in _play_one(start, targets).items():
            totals[name] += count
        done += 1

    def share(hits: str, tries: str) -> Estimate | None:
        return estimate_share(round(totals[hits]), round(totals[tries])) if round(totals[tries]) else None

    return PlayedBatches(
        batches=done,
        wells=simulation.replicates * (totals["wells"] + totals["undetermined"]) / done,
        undetermined=totals["undetermined"] / done,
        false_positives=totals["false_positives"] / done,
        missed=share("missed", "positives"),
        inhibitors_named=share("named", "inhibitors"),
    )


def describe_played(played: PlayedBatches, simulation: BatchSimulation) -> list[str]:
    shares = {"Positives missed": played.missed, "Inhibitors named": played.inhibitors_named}
    return [
        f"Played {counted(played.batches, 'batch')} with {describe_rates(simulation.truth)}.",
        f"A batch took {played.wells:,.1f} wells, and ended with {describe_rare(played.undetermined)} "
        f"samples undetermined and {describe_rare(played.false_positives)} false positives.",
        *(
            f"{name}: {percent(share.value)} ({percent(share.low)} to {percent(share.high)})."
            for name, share in shares.items()
            if share
        ),
        f"Ranges are {CONFIDENCE:.0%} confidence intervals. "
        + (
            "Misses are of the positives that testing alone would find."
            if simulation.settings.pcr
            else "Dilution is not simulated."
        ),
    ]


def _play_one(rounds: Rounds, targets: list[MadeUpBatch]) -> dict[str, float]:
    wells, names = 0, [target.name for target in rounds.settings.targets]
    while pools := rounds.next_pools():
        spiked = () if wells else rounds.design.spiked
        readings = [batch.read(pools, rounds.next_dilutions(), spiked) for batch in targets]
        rounds = rounds.with_wells(dict(zip(names, readings, strict=True)) if names else readings[0])
        wells += len(pools)
    judged = [own for _, own in rounds.judgement.targets] or [rounds.judgement]
    every, is_inhibitor = np.array([own.calls for own in judged]), targets[0].is_inhibitor
    counts = defaultdict[str, float](
        float,
        wells=wells,
        inhibitors=is_inhibitor.sum(),
        named=np.isin(every[:, is_inhibitor], INHIBITOR_CALLS).any(axis=0).sum(),
        undetermined=(every == Call.UNDETERMINED).any(axis=0).sum(),
    )
    for batch, own, calls in zip(targets, judged, every, strict=True):
        is_cleared = calls == Call.NEGATIVE
        is_cleared[list(own.settled)] = True
        counts["positives"] += batch.visible.sum()
        counts["missed"] += batch.visible[is_cleared].sum()
        counts["false_positives"] += np.isin(calls[~batch.is_positive], POSITIVE_CALLS).sum()
    return counts
