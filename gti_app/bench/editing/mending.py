"""What an edit has done to the guarantee, and the repair that brings it back."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from gti_app._errors import InputError
from gti_app.bench.editing.pools import by_hand, done_pools, with_transfers
from gti_app.bench.planning.proofs import check_guarantee, is_guaranteed
from gti_app.bench.run.bench_work import SPIKE
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised, counted, joined, name_samples
from gti_app.model import Progress
from gti_app.model.editing.repair import MOST_CHANGES, Cell, Repair
from gti_app.model.editing.rules import Keep
from gti_app.model.proofs.lookalikes import Lookalike, lookalikes, some_lookalikes


def lookalikes_of(run: Run, progress: Progress) -> list[Lookalike]:
    """On the first stage as pipetted. Without bounds there are none."""
    if (bounds := run.assay.bounds) is None:
        return []
    changed = sorted({portion.liquid for portion in run.first.edits | run.first.slips} - {SPIKE})
    found = lookalikes(run.first.design, bounds, run.internal_control, progress, changed)
    return some_lookalikes(found, len(run.samples))


def confused_samples(found: Sequence[Lookalike]) -> frozenset[int]:
    return frozenset(sample for each in found for sample in each.confused)


def describe_lookalikes(run: Run, found: Sequence[Lookalike]) -> str:
    """By the plainest example. That a sample is in no pool is said elsewhere."""
    pooled = [each for each in found if run.first.design.pools_per_sample[list(each.confused)].all()]
    if not (pooled and (bounds := run.assay.bounds)):
        return ""
    plainest = min(pooled, key=lambda each: sum(map(len, each)))

    def batch(positives: Sequence[int], inhibitors: Sequence[int]) -> str:
        parts = [f"{name_samples(run, positives)} positive" if positives else "no positive"]
        return joined([*parts, *([f"{name_samples(run, inhibitors)} inhibiting"] if inhibitors else [])])

    proviso = f", given up to {counted(bounds.errors, 'wrong well')}" if bounds.errors else ""
    example = f"a plate with {batch(*plainest[:2])} can read like one with {batch(*plainest[2:])}{proviso}"
    return f"{capitalised(example)}."


def repaired(run: Run, progress: Progress) -> Run:
    """It leaves what is pipetted as it is, and keeps to the rules and the limit on pools."""
    if (bounds := run.assay.bounds) is None:
        raise InputError("a plan by rates has no guarantee to repair")
    if check_guarantee(run, progress)[0]:
        return run
    first, done, most = run.first, done_pools(run), run.basis.pool_limit(run)
    groups = [rule.group(run.samples) for rule in run.pool_rules]

    def may_change(cell: Cell, members: Collection[int]) -> bool:
        sample, pool = cell
        if sample in members:
            is_held = any(
                g.keep is Keep.TOGETHER and sample in g.samples and {*g.samples} <= {*members} for g in groups
            )
            return pool not in done and not is_held
        is_full = most is not None and len(members) >= most
        return not (pool in done or is_full or any(group.forbids(sample, members) for group in groups))

    changes = Repair(
        first.design,
        bounds,
        run.internal_control,
        lambda design, watch: is_guaranteed(run, design, bounds, watch),
        may_change,
        first.edits,
    ).changes(progress)
    if changes is None:
        raise InputError(f"no repair of up to {MOST_CHANGES} changes was found; design new pools instead")
    left = replace(first, edits=first.edits.difference(changes))
    return by_hand(with_transfers(replace(run, stages=(left, *run.stages[1:])), changes))
