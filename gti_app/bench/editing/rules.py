"""Makes a run's pools obey its rules, when one is added and whenever the pools are designed anew."""

from collections.abc import Collection
from dataclasses import replace
from itertools import combinations

from gti_app._errors import InputError
from gti_app.bench.editing.pools import done_pools, with_transfers
from gti_app.bench.run.pool_rules import PoolRule
from gti_app.bench.run.run import Run
from gti_app.bench.words import first_of, name_pools
from gti_app.model import Progress
from gti_app.model.editing.rules import Keep, changes_to_meet

_CHANGED = " Changed to meet the rules."


def describe_rule(rule: PoolRule) -> str:
    """`keep 3 and 72 apart`"""
    return f"{'test' if rule.keep is Keep.ALONE else 'keep'} {first_of(rule.samples, 6)} {rule.keep}"


def unmet_rules(run: Run) -> list[PoolRule]:
    return [rule for rule in run.pool_rules if not rule.group(run.samples).is_met(run.first.design)]


def with_rule(run: Run, keep: Keep, samples: Collection[int], progress: Progress) -> Run:
    rule = PoolRule(keep, tuple(run.samples.names[sample] for sample in sorted(set(samples))))
    if not rule.has_enough_samples:
        raise InputError(f"it takes {'a sample' if keep is Keep.ALONE else 'two samples'} to keep {keep}")
    rules = tuple(dict.fromkeys([*run.pool_rules, rule]))
    return _meeting(replace(run, pool_rules=rules), [rule], progress)


def without_rule(run: Run, rule: PoolRule) -> Run:
    """The pools stay as they are."""
    return replace(run, pool_rules=tuple(other for other in run.pool_rules if other != rule))


def without_rules_on(run: Run, sample: int) -> Run:
    name = run.samples.names[sample]
    if (left := tuple(rule for rule in run.pool_rules if name not in rule.samples)) == run.pool_rules:
        raise InputError(f"no rule names sample {name}")
    return replace(run, pool_rules=left)


def obeying(run: Run, progress: Progress) -> Run:
    return _meeting(run, run.pool_rules, progress) if run.pool_rules else run


def _meeting(run: Run, asked: Collection[PoolRule], progress: Progress) -> Run:
    """Rules that a slip has broken are past meeting, and are left alone unless they are `asked` for."""
    unmet, design, done = unmet_rules(run), run.first.design, done_pools(run)
    groups = {rule: rule.group(run.samples) for rule in run.pool_rules if rule in asked or rule not in unmet}
    for one, other in combinations(groups, 2):
        if groups[one].contradicts(groups[other]):
            raise _cannot_meet([other], f"it contradicts “{describe_rule(one)}”")
    limit = run.basis.pool_limit(run)
    if limit and (big := [r for r in groups if r.keep is Keep.TOGETHER and len(r.samples) > limit]):
        raise _cannot_meet(big, f"a pool may hold only {limit:,}")

    pinned = {sample for pool in done for sample in design.samples_in(pool).tolist()}
    movable = set(range(len(run.samples))) - pinned - {edit.liquid for edit in run.first.edits}
    cells = changes_to_meet(design, list(groups.values()), movable, run.basis.wells_alone, progress)
    culprits = [rule for rule in groups if rule in unmet] or list(asked)
    if touched := sorted(done.intersection(pool for _, pool in cells)):
        raise _cannot_meet(culprits, f"{name_pools(run, touched[:1])} is already pipetted or read")
    after, most = with_transfers(run, cells), run.assay.limits.wells
    if most and len(after.first.pools) > max(most, len(run.first.pools)):
        raise _cannot_meet(culprits, f"that takes {len(after.first.pools):,} wells, and you allow {most:,}")
    if not cells or _CHANGED in after.plan.details:
        return after
    return replace(after, plan=replace(after.plan, details=after.plan.details + _CHANGED))


def _cannot_meet(rules: list[PoolRule], reason: str) -> InputError:
    named = first_of([f"“{describe_rule(rule)}”" for rule in rules], 3)
    return InputError(f"the rule{'s' if len(rules) > 1 else ''} {named} cannot be met: {reason}")
