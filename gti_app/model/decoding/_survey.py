"""Settles each sample's roles without listing the explanations, which can number billions.

A role is proved possible by one explanation that shows it, and impossible by a search that finds none.
"""

from collections.abc import Iterable
from itertools import islice

import numpy as np

from gti_app.model.bitsets import elements, flags_of, union
from gti_app.model.calls import Call
from gti_app.model.decoding._search import (
    INHIBITOR,
    POSITIVE,
    ROLES,
    Branch,
    Pair,
    SampleRole,
    Search,
    with_role,
)

# With up to this many leaves, questions start from them instead of repeating the search from the root.
_MAX_REGIONS = 100


class Survey:
    """At any moment, even if `run` was interrupted, `calls` and `suspect_wells` are proved."""

    def __init__(self, search: Search) -> None:
        self._search = search
        everyone = search.plate.everyone
        self._regions = [search.root]  # together they hold every explanation
        self._seen: Pair = (0, 0)
        self._possible: Pair = (everyone, everyone)
        self._seen_neither = 0
        self._never_neither = 0
        self._wrong_so_far = -1
        self.suspect_wells: list[int] = []
        self.fewest_wrong_seen: int | None = None  # None until an explanation is found

    def run(self) -> None:
        self._find_regions()
        if self.fewest_wrong_seen is None:
            return
        self._settle_neither()
        self._settle_wells()
        self._settle_role(POSITIVE, "Looking for positives", settled=0)
        undetermined = self._seen[POSITIVE] & self._seen_neither
        self._settle_role(INHIBITOR, "Looking for inhibitors", settled=undetermined)

    def calls(self) -> tuple[Call, ...]:
        size = self._search.plate.design.sample_count
        calls = np.empty(size, object)
        calls.fill(Call.UNDETERMINED)
        if self.fewest_wrong_seen is not None:
            may_be_positive, may_inhibit = self._possible
            cleared = self._seen_neither & ~may_be_positive
            proved = {
                Call.POSITIVE: self._never_neither & ~may_inhibit,
                Call.INHIBITOR: self._never_neither & ~may_be_positive,
                Call.NEGATIVE: cleared & ~may_inhibit,
                Call.NOT_POSITIVE: cleared & self._seen[INHIBITOR],
            }
            for call, samples in proved.items():
                calls[flags_of(samples, size)] = [call]
        return tuple(calls)

    def _find_regions(self) -> None:
        search = self._search
        search.progress.report("Explaining the plate")
        self._tighten_regions()
        leaves = []
        for leaf in islice(search.leaves(search.root), _MAX_REGIONS + 1):
            self._record(leaf)
            leaves.append(leaf)
        if len(leaves) <= _MAX_REGIONS:
            self._regions = leaves
            self._tighten_regions()

    def _tighten_regions(self) -> None:
        tightened = (self._search.tightened(region.narrowed(self._possible)) for region in self._regions)
        self._regions = [region for region in tightened if region]
        positives, inhibitors = (
            union(region.chosen[role] | region.candidates[role] for region in self._regions) for role in ROLES
        )
        self._possible = (positives, inhibitors)

    def _settle_neither(self) -> None:
        for sample in elements(self._search.plate.everyone & ~self._seen_neither):
            bit = 1 << sample
            if not self._seen_neither & bit and not self._witness(
                region.narrowed((~bit, ~bit)) for region in self._regions if not union(region.chosen) & bit
            ):
                self._never_neither |= bit

    def _settle_wells(self) -> None:
        for well in elements(self._wrong_so_far):
            bit = 1 << well
            if self._wrong_so_far & bit and not self._witness(
                region._replace(trusted=bit) for region in self._regions
            ):
                self.suspect_wells.append(well)

    def _settle_role(self, role: SampleRole, stage: str, settled: int) -> None:
        self._tighten_regions()
        open_samples = elements(self._possible[role] & ~self._seen[role] & ~settled)
        for done, sample in enumerate(open_samples):
            bit = 1 << sample
            if self._seen[role] & bit:
                continue
            self._search.progress.report(stage, done / len(open_samples))
            witness = self._witness(
                self._search.choose(region.narrowed(self._possible), role, sample)
                for region in self._regions
                if region.candidates[role] & bit
            )
            if witness:
                self._record_stand_ins(witness, role, bit)
            else:
                self._possible = with_role(self._possible, role, self._possible[role] & ~bit)

    def _witness(self, branches: Iterable[Branch]) -> Branch | None:
        for branch in branches:
            if leaf := self._search.first(branch):
                self._record(leaf)
                return leaf
        return None

    def _record(self, leaf: Branch) -> None:
        plate = self._search.plate
        wrong = plate.wrong_wells(*leaf.reached)
        self._seen = (self._seen[0] | leaf.chosen[0], self._seen[1] | leaf.chosen[1])
        self._seen_neither |= plate.everyone & ~union(leaf.chosen)
        self._wrong_so_far &= wrong
        if self.fewest_wrong_seen is None or wrong.bit_count() < self.fewest_wrong_seen:
            self.fewest_wrong_seen = wrong.bit_count()

    def _record_stand_ins(self, leaf: Branch, role: SampleRole, replaced: int) -> None:
        """Finds in one pass every sample that could take the place of `replaced` in this explanation."""
        plate = self._search.plate
        others = plate.wells_of_all(elements(leaf.chosen[role] & ~replaced))
        reached = with_role(leaf.reached, role, others | self._search.root.reached[role])
        wrong = plate.wrong_wells(*reached)
        wrong_if_joined = plate.wrong_wells(*with_role(reached, role, -1))
        spare = self._search.bounds.errors - wrong.bit_count()
        unseen = self._possible[role] & ~self._seen[role] & ~union(leaf.chosen)
        spoils = plate.by_coverage(unseen, wrong_if_joined & ~wrong)
        mends = plate.by_coverage(unseen, wrong & ~wrong_if_joined)
        stand_ins = union(
            spoilers & menders
            for spoiled, spoilers in spoils.items()
            for mended, menders in mends.items()
            if spoiled - mended <= spare
        )
        self._seen = with_role(self._seen, role, self._seen[role] | stand_ins)
