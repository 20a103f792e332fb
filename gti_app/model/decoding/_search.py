"""Branch and bound over the explanations of a plate.

A well that the chosen samples get wrong *wants* something: a positive (it reads `+` and holds none)
or an inhibitor (it reads `x`, or `-` despite a positive). Either one of its members takes that role
or the well stays wrong, and these cases split a branch without losing or repeating an explanation.
"""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from gti_app.model.bitsets import elements, union
from gti_app.model.bounds import Bounds
from gti_app.model.decoding._masks import PlateMasks
from gti_app.model.progress import Progress
from gti_app.model.proofs.certificate import overlap_bound


class SampleRole(IntEnum):
    POSITIVE = 0
    INHIBITOR = 1


POSITIVE, INHIBITOR = ROLES = tuple(SampleRole)

Pair = tuple[int, int]  # a bit set for each role


def with_role(pair: Pair, role: SampleRole, bits: int) -> Pair:
    return (bits, pair[INHIBITOR]) if role is POSITIVE else (pair[POSITIVE], bits)


class Branch(NamedTuple):
    """The explanations that hold `chosen` and otherwise only `candidates`."""

    chosen: Pair
    candidates: Pair
    reached: Pair  # the wells of the chosen samples, and of the spike
    given_up: int = 0  # wells that no candidate can put right
    trusted: int = 0  # wells that must read right

    def narrowed(self, allowed: Pair) -> "Branch":
        candidates = (self.candidates[0] & allowed[0], self.candidates[1] & allowed[1])
        return Branch(self.chosen, candidates, self.reached, self.given_up, self.trusted)

    def without(self, role: SampleRole, samples: int) -> "Branch":
        return self.narrowed(with_role((-1, -1), role, ~samples))


class _Demand(NamedTuple):
    """The wells that want one role, and what its candidates can do about them."""

    role: SampleRole
    wells: int
    slots: int
    coverage: list[tuple[int, int]]  # (number of `wells`, the candidates in that many), best first

    def best_cover(self, slots: int) -> int:
        """No `slots` candidates are in more of the wells than this."""
        total = 0
        for count, group in self.coverage:
            taken = min(slots, group.bit_count())
            total += count * taken
            slots -= taken
            if not slots:
                break
        return total

    def covering_at_least(self, least: int) -> int:
        return union(group for count, group in self.coverage if count >= least)


class _Fork(NamedTuple):
    """One of `samples` takes the demanded role, or else `well`, if there is one, stays wrong."""

    demand: _Demand
    samples: int
    well: int | None


class Search:
    def __init__(self, plate: PlateMasks, bounds: Bounds, progress: Progress) -> None:
        self.plate = plate
        self.bounds = bounds
        self.progress = progress
        self.root = Branch((0, 0), (plate.everyone, plate.everyone), (plate.spiked, 0))
        self._limits = (bounds.positives, bounds.inhibitors)
        can_hide = bounds.inhibitors and not plate.internal_control
        # How many of a positive's wells one inhibitor can turn negative.
        self._hidden_wells = overlap_bound(plate.design, progress) if can_hide else 0

    def first(self, start: Branch) -> Branch | None:
        return next(self.leaves(start), None)

    def leaves(self, start: Branch) -> Iterator[Branch]:
        """Splits `start` into branches whose chosen samples already explain the plate."""
        stack: list[Iterator[Branch]] = [iter([start])]
        while stack:
            self.progress.check()
            branch = next(stack[-1], None)
            if branch is None:
                stack.pop()
            elif examined := self._examine(branch):
                branch, fork = examined
                if fork is None:
                    yield branch
                else:
                    stack.append(self._children(branch, fork))

    def tightened(self, branch: Branch) -> Branch | None:
        """The same explanations with fewer candidates, or None if there are plainly none."""
        examined = self._examine(branch)
        return examined[0] if examined else None

    def choose(self, branch: Branch, role: SampleRole, sample: int) -> Branch:
        bit = 1 << sample
        return Branch(
            with_role(branch.chosen, role, branch.chosen[role] | bit),
            (branch.candidates[0] & ~bit, branch.candidates[1] & ~bit),
            with_role(branch.reached, role, branch.reached[role] | self.plate.wells_of(sample)),
            branch.given_up,
            branch.trusted,
        )

    def _examine(self, branch: Branch) -> tuple[Branch, _Fork | None] | None:
        """Prunes the branch (None), finds it to be a leaf (no fork) or says how to split it."""
        plate = self.plate
        lit, silenced = branch.reached
        wrong = plate.wrong_wells(lit, silenced)
        wanted = (wrong & ~plate.wrong_wells(-1, silenced), wrong & ~plate.wrong_wells(lit, -1))
        slots = [self._limits[role] - branch.chosen[role].bit_count() for role in ROLES]
        candidates = [branch.candidates[role] if slots[role] else 0 for role in ROLES]
        lost = branch.given_up | wrong & ~(wanted[0] | wanted[1])

        while True:
            before = lost
            demands = []
            shortfall = 0  # wanting wells that will stay wrong, though we cannot say which
            for role in (INHIBITOR, POSITIVE):
                spare = self.bounds.errors - lost.bit_count()
                if spare < 0:
                    return None
                hiders = slots[INHIBITOR] if candidates[INHIBITOR] else 0
                able = self._able(role, candidates[role], lost, silenced, spare, hiders)
                wells = wanted[role] & ~lost
                if wells:
                    coverage = sorted(plate.by_coverage(able, wells).items(), reverse=True)
                    demand = _Demand(role, wells, slots[role], coverage)
                    needed = wells.bit_count() - (spare - shortfall)
                    best = demand.best_cover(demand.slots)
                    if best < needed:
                        return None
                    able = demand.covering_at_least(needed - demand.best_cover(demand.slots - 1))
                    choices = {well: plate.members(well) & able for well in elements(wells)}
                    hopeless = union(1 << well for well, members in choices.items() if not members)
                    lost |= hopeless
                    shortfall += max(0, (wells & ~hopeless).bit_count() - best)
                    demands.append((demand, needed, choices))
                candidates[role] = able
            if lost & branch.trusted:
                return None
            if lost == before:
                break

        branch = Branch(branch.chosen, (candidates[0], candidates[1]), branch.reached, lost, branch.trusted)
        if wrong.bit_count() <= self.bounds.errors and not wrong & branch.trusted:
            return branch, None
        forks = [fork for demand, needed, choices in demands for fork in _forks(demand, needed, choices)]
        return branch, min(forks, key=lambda fork: fork.samples.bit_count() + (fork.well is not None))

    def _able(
        self, role: SampleRole, candidates: int, lost: int, silenced: int, spare: int, hiders: int
    ) -> int:
        """The candidates that would not by themselves make too many wells wrong."""
        plate = self.plate
        if not candidates:
            return 0
        if role is POSITIVE:
            against = plate.negative & ~silenced
            spare += hiders * self._hidden_wells
        else:
            against = plate.positive | (plate.negative if plate.internal_control else 0)
        return plate.in_at_most(spare, against & ~lost, candidates)

    def _children(self, branch: Branch, fork: _Fork) -> Iterator[Branch]:
        role = fork.demand.role
        for _, group in fork.demand.coverage:
            for sample in elements(group & fork.samples & branch.candidates[role]):
                yield self.choose(branch, role, sample)
                branch = branch.without(role, 1 << sample)
        if fork.well is not None:
            yield branch._replace(given_up=branch.given_up | 1 << fork.well)


def _forks(demand: _Demand, needed: int, choices: dict[int, int]) -> Iterator[_Fork]:
    well = min(choices, key=lambda well: choices[well].bit_count())
    yield _Fork(demand, choices[well], well)
    if needed > 0:  # some sample must do at least an even share of the work
        yield _Fork(demand, demand.covering_at_least(-(-needed // demand.slots)), None)
