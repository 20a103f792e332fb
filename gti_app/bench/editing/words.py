"""An edit in words: what it changed, for the record, and what is amiss after it."""

from collections.abc import Iterator

import numpy as np

from gti_app.bench.editing.edits import members_at
from gti_app.bench.editing.rules import describe_rule, unmet_rules
from gti_app.bench.pipetting.slips import describe_slip
from gti_app.bench.run.plates import Place
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised, counted, first_of, name_pools, name_samples, percent

_MOST_WELLS, _MOST_IN_SHORT = 12, 3
_AFTER_READING = "The plate has results. Type in those of the new wells, or import a file with all its wells."


def is_an_edit(old: Run, new: Run) -> bool:
    """Or its undo, as against pools that follow the parameters."""
    shared = min(len(old.samples), len(new.samples))
    return old.samples.names[:shared] == new.samples.names[:shared] and (
        any(run.plan.is_by_hand or run.first.edits for run in (old, new))
        or (old.plan.is_imported and new.plan.is_imported)
        or (old.pool_rules, old.assay.blocked) != (new.pool_rules, new.assay.blocked)
    )


def describe_edit(old: Run, new: Run) -> Iterator[str]:
    for one, other, is_new in ((new, old, True), (old, new, False)):
        for rule in one.pool_rules:
            if rule not in other.pool_rules:
                yield f"the rule “{describe_rule(rule)}” is {'added' if is_new else 'dropped'}"
        for place in sorted(one.assay.blocked_wells - other.assay.blocked_wells):
            yield f"well {place.well} is {'blocked' if is_new else 'unblocked'}"
        if late := range(len(other.samples), len(one.samples)):
            yield f"the run {'gains' if is_new else 'loses'} {name_samples(one, late)}"
    if old.first.design is not new.first.design or old.first.pools is not new.first.pools:
        changes = list(_changed_wells(old, new))
        yield from changes[:_MOST_WELLS]
        if changes[_MOST_WELLS:]:
            yield f"and changes to {counted(len(changes) - _MOST_WELLS, 'more well')}"


def edit_in_short(old: Run, new: Run) -> str:
    if not new.design.pool_sizes.any():
        return ""
    changes = list(describe_edit(old, new))
    shown = (
        changes
        if len(changes) <= _MOST_IN_SHORT
        else [changes[0], "other wells change too, as the record says"]
    )
    return f"{capitalised('; '.join(shown))}." if shown else ""


def describe_late(old: Run, new: Run) -> str:
    pools = [pool for pool, place in enumerate(new.pools.places) if not members_at(old, place)]
    tubes = counted(len(new.samples) - len(old.samples), "late tube")
    return f"Added {tubes} in {counted(len(pools), 'new pool')}: {name_pools(new, pools, 6)}."


def describe_side_effect(old: Run, new: Run) -> str:
    """Of an edit that came after the pipetting."""
    if not (changed := sorted(old.slips ^ new.slips)):
        is_too_late = len(new.pools) > len(old.pools) and old.has_results and old.planted is None
        return _AFTER_READING if is_too_late else ""
    if not (added := [describe_slip(new, slip) for slip in changed if slip in new.slips]):
        return f"That takes back {counted(len(changed), 'slip')}."
    return f"That well is already pipetted or read, so this is recorded as a slip. {first_of(added, 3)}."


def edit_warnings(run: Run) -> Iterator[str]:
    design, limits = run.first.design, run.assay.limits
    if left_out := np.flatnonzero(design.pools_per_sample == 0).tolist():
        yield f"In no pool: {name_samples(run, left_out, 6)}."
    most = run.basis.pool_limit(run)
    if most and (full := np.flatnonzero(design.pool_sizes > most).tolist()):
        yield f"Over your limit of {counted(most, 'sample')} a pool: {name_pools(run, full, 6)}."
    most = limits.pools_per_sample
    if most and (busy := np.flatnonzero(design.pools_per_sample > most).tolist()):
        yield f"Over your limit of {counted(most, 'pool')} a sample: {name_samples(run, busy, 6)}."
    if limits.wells and design.pool_count > limits.wells:
        yield f"Over your limit of {counted(limits.wells, 'well')}."
    for rule in unmet_rules(run):
        yield capitalised(f"the rule “{describe_rule(rule)}” is broken.")
    expected, terms = run.plan.expected, run.assay.terms
    if expected and terms and expected.missed > terms.max_missed > 0:
        yield f"These pools miss {percent(expected.missed)} of positives, which is more than you allow."


def _changed_wells(old: Run, new: Run) -> Iterator[str]:
    before, after = _contents(old), _contents(new)
    changed = sorted(at for at in before.keys() | after.keys() if before.get(at) != after.get(at))
    name = max(old.pools, new.pools, key=lambda pools: len(pools.plates)).address_of
    sources = {before[at]: at for at in changed if at in before}
    moved = {at: sources[after[at]] for at in changed if after.get(at) in sources}
    for place in changed:
        was = frozenset[int]() if place in moved.values() else before.get(place, frozenset())
        now = after.get(place, frozenset())
        if place in moved:
            yield f"the pool in {name(moved[place])} moves to {name(place)}"
            now = frozenset()
        for verb, run, samples in (("gains", new, now - was), ("loses", old, was - now)):
            if samples:
                yield f"well {name(place)} {verb} {name_samples(run, sorted(samples))}"


def _contents(run: Run) -> dict[Place, frozenset[int]]:
    design = run.first.planned
    held = (frozenset(design.samples_in(pool).tolist()) for pool in range(design.pool_count))
    return {place: samples for place, samples in zip(run.first.pools.places, held, strict=True) if samples}
