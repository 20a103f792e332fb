"""Rules about which samples may share a pool, and the changes to a design that meet them."""

from collections.abc import Collection, Sequence
from enum import StrEnum
from typing import NamedTuple

from gti_app.model.bitsets import elements, group_by_count, union
from gti_app.model.design import Design
from gti_app.model.editing.repair import Cell
from gti_app.model.progress import Progress
from gti_app.model.proofs.lookalikes import rows_as_bits


class Keep(StrEnum):
    ALONE = "alone"  # each shares no pool at all
    APART = "apart"  # no two share a pool
    TOGETHER = "together"  # some pool holds them all

    @property
    def fewest_samples(self) -> int:
        return 1 if self is Keep.ALONE else 2


class RuledSamples(NamedTuple):
    keep: Keep
    samples: tuple[int, ...]

    def is_met(self, design: Design) -> bool:
        if self.keep is Keep.ALONE:
            return all((design.pool_sizes[design.pools_of(sample)] == 1).all() for sample in self.samples)
        return not _faults(
            self.keep, [union(1 << p for p in design.pools_of(s).tolist()) for s in self.samples]
        )

    def forbids(self, sample: int, members: Collection[int]) -> bool:
        """Whether `sample` must stay out of a pool that holds these others."""
        is_ours, holds_ours = sample in self.samples, not set(members).isdisjoint(self.samples)
        if self.keep is Keep.ALONE:
            return holds_ours or (is_ours and bool(members))
        return self.keep is Keep.APART and is_ours and holds_ours

    def contradicts(self, other: "RuledSamples") -> bool:
        shared = len(set(self.samples) & set(other.samples))
        kinds = {self.keep, other.keep}
        return Keep.TOGETHER in kinds and shared >= (1 if Keep.ALONE in kinds else 2) and len(kinds) == 2


def changes_to_meet(
    design: Design,
    groups: Sequence[RuledSamples],
    movable: Collection[int],
    wells_alone: int,
    progress: Progress,
) -> set[Cell]:
    """For groups that do not contradict each other.

    First `movable` samples trade rows, which costs no well and keeps every guarantee. What that leaves unmet
    takes new pools: `wells_alone` for a sample that is on its own.
    """
    before = rows_as_bits(design)
    rows, count = before.copy(), design.pool_count
    _trade_rows(rows, groups, movable, progress)
    shared = union(1 << pool for pool, size in enumerate(design.pool_sizes.tolist()) if size > 1)
    for group in sorted(groups):  # those that leave pools come before those that must share one
        if group.keep is Keep.TOGETHER:
            if _faults(group.keep, [rows[sample] for sample in group.samples]):
                for sample in group.samples:
                    rows[sample] |= 1 << count
                count += 1
            continue
        taken = shared if group.keep is Keep.ALONE else 0
        for sample in group.samples:
            lost = (rows[sample] & taken).bit_count()
            rows[sample] &= ~taken
            lacking = wells_alone - (rows[sample] & ~shared).bit_count()
            new = max(0, lacking if group.keep is Keep.ALONE else min(lost, lacking))
            rows[sample] |= ((1 << new) - 1) << count
            count += new
            taken |= rows[sample]
    return {(s, pool) for s, row in enumerate(rows) if row != before[s] for pool in elements(row ^ before[s])}


def _trade_rows(
    rows: list[int], groups: Sequence[RuledSamples], movable: Collection[int], progress: Progress
) -> None:
    ruled = {sample for group in groups for sample in group.samples}
    partners = sorted(set(movable) - ruled)
    for sample in sorted(ruled.intersection(movable), reverse=True):
        own = [group for group in groups if sample in group.samples and group.keep is not Keep.ALONE]
        others = [(group.keep, [rows[s] for s in group.samples if s != sample]) for group in own]
        best, fewest = sample, sum(_faults(keep, [*rest, rows[sample]]) for keep, rest in others)
        for partner in progress.each(partners):
            if not fewest:
                break
            faults = sum(_faults(keep, [*rest, rows[partner]]) for keep, rest in others)
            if faults < fewest and rows[partner]:
                best, fewest = partner, faults
        rows[sample], rows[best] = rows[best], rows[sample]


def _faults(keep: Keep, rows: list[int]) -> int:
    """The samples too many in any pool, or those missing from the pool that has most."""
    by_count = group_by_count(union(rows), rows)
    if keep is Keep.TOGETHER:
        return len(rows) - max(by_count, default=0)
    return sum((count - 1) * pools.bit_count() for count, pools in by_count.items())
