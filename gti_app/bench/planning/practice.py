"""Simulated runs, whose results follow the samples that were planted."""

import random
from collections.abc import Iterable
from dataclasses import replace

from gti_app.bench.planning.drawn_signal import can_be_drawn, with_drawn_signal
from gti_app.bench.planning.drawn_wells import with_drawn_cts
from gti_app.bench.run.readout import Cutoffs
from gti_app.bench.run.run import Planted, Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import name_pools, name_samples
from gti_app.model import Call, Result
from gti_app.model.results import predict


class _Fitted(Planted):
    """What a run has room for. Typing 384 samples passes through 3, so the rest is remembered."""

    whole: Planted


def simulated(run: Run, planted: Planted) -> Run:
    """The same design, reading as it would with no wrong wells."""
    whole = planted.whole if isinstance(planted, _Fitted) else planted
    fitted = _Fitted(*(frozenset(s for s in group if s < len(run.samples)) for group in whole))
    fitted.whole = whole
    run = replace(run, planted=fitted)
    run = replace(run, stages=tuple(simulated_stage(run, stage) for stage in run.stages))
    readout = run.latest.readout
    return run.with_settings(cutoffs=Cutoffs.of(readout)) if readout and not run.assay.cutoffs else run


def plant(run: Run, samples: Iterable[int], role: Call) -> Run:
    """Makes `samples` positive, inhibitors or negative. Wells that the user changed stay as they are."""
    chosen = frozenset(samples)
    positives, inhibitors = (group - chosen for group in run.planted or Planted())
    planted = Planted(
        positives | chosen if role is Call.POSITIVE else positives,
        inhibitors | chosen if role is Call.INHIBITOR else inhibitors,
    )
    new = simulated(run, planted)
    if not run.by_target:
        return _with_changed_wells(new, run)
    return new.with_targets(
        {name: _with_changed_wells(new.by_target[name], own) for name, own in run.by_target.items()}
    )


def _with_changed_wells(new: Run, old: Run) -> Run:
    return new.with_results({pool: old.results[pool] for pool in _changed_wells(old)})


def random_plate(run: Run, rng: random.Random) -> Run:
    """As many positives, inhibitors and wrong wells as the bounds allow, or as a screening's rates give."""
    run = replace(run, stages=run.stages[:1])  # the later ones were made for the samples planted before
    bounds = run.basis.draw_counts(run, rng)
    drawn = rng.sample(range(len(run.samples)), min(len(run.samples), bounds.positives + bounds.inhibitors))
    run = simulated(run, Planted(frozenset(drawn[: bounds.positives]), frozenset(drawn[bounds.positives :])))
    wrong = rng.sample(range(len(run.pools)), min(len(run.pools), bounds.errors))
    name, own = next(iter(run.by_target.items()), ("", run))
    own = own.with_results(
        {pool: Result.NEGATIVE if own.results[pool] is Result.POSITIVE else Result.POSITIVE for pool in wrong}
    )
    return run.with_targets({name: own}) if name else own


def describe_planted(run: Run) -> str:
    positives, inhibitors = run.planted or Planted()
    wrong = [pool for pool in _changed_wells(run) if run.results[pool]]
    parts = [
        f"{name_samples(run, sorted(positives), 4)} positive" if positives else "",
        f"{name_samples(run, sorted(inhibitors), 4)} inhibiting" if inhibitors else "",
        f"{name_pools(run, wrong, 4)} wrong" if wrong else "",
    ]
    return f"Planted: {'; '.join(filter(None, parts))}." if any(parts) else ""


def simulated_stage(run: Run, stage: Stage) -> Stage:
    """In yes-no wells, diluting stops an inhibitor."""
    if run.by_target:
        owns = run.by_target.items()
        return stage.with_targets(
            {name: simulated_stage(own, own.stages[stage.number]) for name, own in owns}
        )
    planted, terms = run.planted or Planted(), run.assay.terms
    if terms and terms.pcr and run.plan.expected:
        return with_drawn_cts(stage, terms.pcr, planted, len(run.samples))
    results = list(predict(stage.design, *planted, internal_control=stage.internal_control))
    uninhibited = predict(stage.design, planted.positives, (), internal_control=stage.internal_control)
    for pool in stage.dilutions:
        results[pool] = uninhibited[pool]
    controls = tuple(control._replace(result=control.kind.expected) for control in stage.controls)
    stage, cutoffs = (
        replace(stage, results=tuple(results), controls=controls, readout=None),
        run.assay.cutoffs,
    )
    return with_drawn_signal(stage, cutoffs) if cutoffs and can_be_drawn(stage, cutoffs) else stage


def _changed_wells(run: Run) -> list[int]:
    truth = simulated(run, run.planted or Planted()).results
    return [pool for pool, result in enumerate(run.results) if result is not truth[pool]]
