"""A validation study as a run, so that it is pipetted and read like any other."""

from collections.abc import Collection
from dataclasses import replace
from itertools import cycle, islice

from gti_app._errors import InputError
from gti_app._limits import MAX_TRANSFERS, MAX_WELLS, refuse_past
from gti_app.bench.bases.guarantee import Guarantee
from gti_app.bench.history.validation import NoCt, Pair, Pairs
from gti_app.bench.planning.arrangement import arranged
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.cutoff import Mark
from gti_app.bench.run.plates import Layout, Place
from gti_app.bench.run.readout import Readout
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.run.terms import STUDY, RunPlan
from gti_app.bench.words import counted, joined
from gti_app.model import Bounds, Design, Result
from gti_app.model.need import NO_LIMITS, Find

USUAL_POSITIVES, USUAL_SIZES = 20, (5, 10)
MOST_POSITIVES, LARGEST_POOL = 500, 100


def sizes_in(text: str) -> list[int]:
    """`5, 10, 20`"""
    words = text.replace(",", " ").split()
    if not words or not all(w.isdecimal() and len(w) < 9 and 2 <= int(w) <= LARGEST_POOL for w in words):
        raise InputError(f"the pool sizes must be numbers from 2 to {LARGEST_POOL}, such as 5,10")
    return sorted(set(map(int, words)))


def study_run(positives: int, sizes: Collection[int], like: Assay | None) -> Run:
    """Every sample is tested alone, and each positive also in a pool of each size, filled up with negatives.

    From the assay that it is `like`, it takes the plate, the controls, the cut-offs and the pipetting.
    """
    if not 1 <= positives <= MOST_POSITIVES:
        raise InputError(f"a study takes 1 to {MOST_POSITIVES} positives, not {positives:,}")
    negatives = max(max(sizes) - 1, positives)  # so that no negative is drawn from too often
    samples = positives + negatives
    refuse_past(MAX_WELLS, samples + positives * len(sizes), "wells")
    refuse_past(MAX_TRANSFERS, samples + positives * sum(sizes), "transfers")
    rows, fillers, pools = [[sample] for sample in range(samples)], cycle(range(positives, samples)), samples
    for size in sizes:
        for positive in range(positives):
            for sample in (positive, *islice(fillers, size - 1)):
                rows[sample].append(pools)
            pools += 1

    own = like.for_another_batch() if like else None
    basis = Guarantee(Bounds(samples, samples if own and own.internal_control else 0))
    assay = Assay(basis=basis)
    if own:  # without its name, lest the study be saved over it; a top-up would dilute all pools alike
        assay = replace(own, name="", basis=basis, volumes=replace(own.volumes, top_up=False, top_up_to=None))
        assay = replace(assay, find=Find.POSITIVES, spike=False, scheme=None, limits=NO_LIMITS)
    names = [f"Positive {n + 1}" for n in range(positives)] + [f"Negative {n + 1}" for n in range(negatives)]
    details = (
        f"{counted(positives, 'positive')} and {counted(negatives, 'negative')}, each alone, and the "
        f"positives in pools of {joined([*map(str, sizes)])}. Each sample is called by its own well."
    )
    wells = Layout.named_by_well(pools, assay.shape)
    run = Run(
        assay=assay,
        samples=assay.laid_out(Layout.in_order(names, assay.shape)),
        stages=(Stage.unread(Design(rows, pools), wells, assay.internal_control),),
        plan=RunPlan(scheme=STUDY, details=details),
    )
    return arranged(run, assay.reserved, assay.empty_edge)


def pairs_of_study(run: Run, source: str) -> Pairs:
    """A pool that was tested again counts by its latest well."""
    if not run.plan.is_study:
        raise InputError(
            "this run is no validation study: a batch retests only the positives that its pools found, "
            "so it cannot show those that they missed. Lay out a study, or give a table of pairs"
        )
    cts: dict[tuple[int, ...], float | NoCt] = {}
    cutoff = None
    for stage in run.stages:
        if (readout := stage.readout) and readout.holds_cts(readout.target):
            cutoff = readout.target.value
            for pool, place in enumerate(stage.pools.places):
                if pool not in stage.dilutions:
                    members = tuple(stage.design.samples_in(pool).tolist())
                    is_void = place.plate in stage.void_plates or stage.results[pool] is Result.INHIBITED
                    cts[members] = NoCt.INVALID if is_void else _ct_at(readout, place)
    if cutoff is None:
        raise InputError("the study has no Cts yet; import the cycler's file into it first")

    pairs, spoilt = [], 0
    for members, ct in cts.items():
        if len(members) > 1:
            positive, *fillers = members  # the positives are listed first
            is_spoilt = any(isinstance(cts.get((filler,)), float) for filler in fillers)
            spoilt += is_spoilt
            alone = cts.get((positive,), NoCt.INVALID)
            pooled = NoCt.INVALID if is_spoilt else ct
            pairs.append(Pair(run.samples.names[positive], len(members), alone, pooled))
    notes = ["These readings are simulated."] if run.planted else []
    if spoilt:
        notes.append(f"A negative had signal of its own, which makes {counted(spoilt, 'pool')} invalid.")
    return Pairs(source, tuple(pairs), tuple(notes), cutoff)


def _ct_at(readout: Readout, place: Place) -> float | NoCt:
    """A well that is unread, or whose reading was overridden, has no Ct to trust."""
    if place in readout.overridden or readout.reading(readout.target, place) in (None, Mark.EMPTY):
        return NoCt.INVALID
    return float(readout.ct_at(readout.target, place) or 0) or NoCt.NO_SIGNAL
