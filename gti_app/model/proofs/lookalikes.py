"""Searches for two batches with different positives that can give the same plate. None is a proof.

Two plates can be read alike when they differ in at most 2e wells. A well that is positive on one plate only
stays so unless that plate gains an inhibitor there, or the other a positive. So where k more such samples may
be chosen and m of those wells are too many, one of the samples is in m / k of them, and few samples are.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, product
from typing import NamedTuple

from gti_app.model.bitsets import bitset, elements, union
from gti_app.model.bounds import Bounds
from gti_app.model.design import Design, pools_by_sample
from gti_app.model.progress import Progress

_MOST_WORK = 5_000_000  # operations on bit sets: under a second
_WORK_A_STEP = 60
_MOST_SAMPLES = 20_000
_MOST_SHARED = 4
_MOST_CHOSEN = 200  # each takes a frame of the stack

# A role is an index into the sets of a search, and `role ^ 1` is the other role on the same plate.
_POSITIVE, _INHIBITOR, _OTHER_POSITIVE, _OTHER_INHIBITOR = range(4)


class Undecided(Exception):
    """The search would take too long."""


class Lookalike(NamedTuple):
    positives: tuple[int, ...]
    inhibitors: tuple[int, ...]
    other_positives: tuple[int, ...]
    other_inhibitors: tuple[int, ...]

    @property
    def confused(self) -> set[int]:
        """The samples that would be left undetermined."""
        return set(self.positives) ^ set(self.other_positives)

    def gap(self, rows: Sequence[int], spiked: int, internal_control: bool) -> int:
        """The wells in which the two plates differ, where `rows` has each sample's pools as a bit set."""
        lit, dark, other_lit, other_dark = (union(rows[sample] for sample in role) for role in self)
        differing = ((lit | spiked) & ~dark) ^ ((other_lit | spiked) & ~other_dark)
        return (differing | (dark ^ other_dark) if internal_control else differing).bit_count()


def rows_as_bits(design: Design) -> list[int]:
    return [union(1 << pool for pool in pools) for pools in pools_by_sample(design)]


def lookalikes(
    design: Design, bounds: Bounds, internal_control: bool, progress: Progress, first: Sequence[int] = ()
) -> Iterator[Lookalike]:
    """At most one a sample, beginning with the `first`. Raises `Undecided` if some may be left."""
    if not bounds.positives:
        return
    if design.sample_count > _MOST_SAMPLES:
        raise Undecided
    search, everyone = _Search(design, bounds, internal_control, progress), range(design.sample_count)
    # A changed sample may also be positive on both plates, where it hides the difference between two others.
    shared = first[:_MOST_SHARED] if bounds.positives > 1 and not search.is_narrow else ()
    settled: set[int] = set()
    for beside, sample in chain(product([None], first), product(shared, everyone), product([None], everyone)):
        if sample in settled or sample == beside:
            continue
        found = search.around(sample, beside)
        if found or beside is None:
            settled.add(sample)
        if found:
            yield found


def some_lookalikes(found: Iterator[Lookalike], most: int) -> list[Lookalike]:
    """Those that come before the search gives up."""
    kept: list[Lookalike] = []
    with suppress(Undecided):
        while len(kept) < most and (each := next(found, None)):
            kept.append(each)
    return kept


class _Search:
    def __init__(self, design: Design, bounds: Bounds, internal_control: bool, progress: Progress) -> None:
        self._bounds, self._internal_control, self._progress = bounds, internal_control, progress
        self._rows, self._spiked = rows_as_bits(design), bitset(design.spiked, design.pool_count)
        self._members = [bitset(design.samples_in(p), design.sample_count) for p in range(design.pool_count)]
        self._work = 0
        self._weak: dict[int, int] = {}

    def around(self, sample: int, beside: int | None) -> Lookalike | None:
        """With `sample` positive on the one plate only, and `beside` on both.

        Either the other plate has fewer positives than the bound, or it has one of its own too. Then the two
        plates share the 2e wells in which they may differ, and the first may have the smaller part.
        """
        most, errors = self._bounds.positives, self._bounds.errors
        both = () if beside is None else (beside,)
        if not self._weak_for(2 * errors) >> sample & 1:
            return None
        if found := self._begin(sample, both, (), most - 1, (2 * errors, 2 * errors)):
            return found
        for spare in range(errors + 1):
            if self._weak_for(spare) >> sample & 1:
                rivals = self._weak_for(2 * errors - spare) & ~(1 << sample)
                are_few = not both and self._are_few(rivals)
                for own in [(rival,) for rival in elements(rivals)] if are_few else [()]:
                    if found := self._begin(sample, both, own, most, (spare, 2 * errors - spare)):
                        return found
        return None

    @property
    def is_narrow(self) -> bool:
        """Whether few samples could be confused at all, so that the search will soon be through."""
        return self._are_few(self._weak_for(self._bounds.errors))

    def _are_few(self, samples: int) -> bool:
        return 3 * samples.bit_count() <= 2 * len(self._rows)

    def _weak_for(self, spare: int) -> int:
        """At least the samples whose pools, but for `spare`, can all be covered by d + h others."""
        if spare not in self._weak:
            slots = self._bounds.positives + self._bounds.inhibitors
            self._weak[spare] = union(
                1 << sample
                for sample, row in self._progress.each(enumerate(row & ~self._spiked for row in self._rows))
                if self._in_at_least(max(0, -(-(row.bit_count() - spare) // slots)), row) & ~(1 << sample)
            )
        return self._weak[spare]

    def _begin(
        self, sample: int, both: tuple[int, ...], own: tuple[int, ...], others: int, spare: tuple[int, int]
    ) -> Lookalike | None:
        """The other plate has its `own` positives, and at most `others` in all."""
        chosen, inhibitors = [(sample, *both), (), (*own, *both), ()], self._bounds.inhibitors
        ours, theirs = (union(1 << each for each in role) for role in chosen[::2])
        reach = [union(self._rows[each] for each in role) for role in chosen]
        room = [self._bounds.positives - len(chosen[0]), inhibitors, others - len(chosen[2]), inhibitors]
        return self._extend(chosen, reach, room, [ours | theirs, ours, ours | theirs, theirs], spare)

    def _extend(
        self,
        chosen: list[tuple[int, ...]],
        reach: list[int],
        room: list[int],
        barred: list[int],
        spare: tuple[int, int],
    ) -> Lookalike | None:
        self._progress.check()
        self._work += _WORK_A_STEP
        if self._work > _MOST_WORK or sum(map(len, chosen)) > _MOST_CHOSEN:
            raise Undecided
        choices = self._choices(reach, room, barred, spare)
        if choices is None:
            return Lookalike(*(tuple(sorted(role)) for role in chosen))
        barred = barred.copy()
        for role, samples in choices:
            for sample in elements(samples & ~barred[role]):
                barred[role] |= 1 << sample  # also for the later branches, as this one has all that hold it
                more, wider, less, stricter = chosen.copy(), reach.copy(), room.copy(), barred.copy()
                more[role] += (sample,)
                wider[role] |= self._rows[sample]
                less[role] -= 1
                stricter[role ^ 1] |= 1 << sample
                if found := self._extend(more, wider, less, stricter, spare):
                    return found
        return None

    def _choices(
        self, reach: list[int], room: list[int], barred: list[int], spare: tuple[int, int]
    ) -> list[tuple[int, int]] | None:
        """Roles with their samples, one of which must be chosen. None if the plates are alike already."""
        lit, dark, other_lit, other_dark = reach
        plus, other_plus = (lit | self._spiked) & ~dark, (other_lit | self._spiked) & ~other_dark
        ours, theirs, wrong = plus & ~other_plus, other_plus & ~plus, 2 * self._bounds.errors
        ours_dark = dark & ~other_dark if self._internal_control else theirs & dark
        theirs_dark = other_dark & ~dark if self._internal_control else ours & other_dark
        if (ours | theirs | ours_dark | theirs_dark).bit_count() <= wrong:
            return None
        differences = (
            (ours, spare[0], (_OTHER_POSITIVE, _INHIBITOR)),
            (theirs, spare[1], (_POSITIVE, _OTHER_INHIBITOR)),
            (ours_dark, wrong, (_OTHER_INHIBITOR,)),
            (theirs_dark, wrong, (_INHIBITOR,)),
        )
        ways = []
        for wells, allowed, roles in differences:
            if (excess := wells.bit_count() - allowed) > 0:
                slots = sum(room[role] for role in roles)
                samples = slots and self._in_at_least(-(-excess // slots), wells)
                ways.append(
                    [(role, left) for role in roles if room[role] and (left := samples & ~barred[role])]
                )
                if not ways[-1]:
                    return []
        if ways:
            return min(ways, key=lambda way: sum(samples.bit_count() for _, samples in way))
        return [(r, self._in_at_least(1, wells)) for wells, _, roles in differences for r in roles if room[r]]

    def _in_at_least(self, count: int, wells: int) -> int:
        self._work += count * wells.bit_count()
        if self._work > _MOST_WORK:
            raise Undecided
        levels = [-1] + [0] * count
        for well in elements(wells):
            members = self._members[well]
            for level in range(count, 0, -1):
                levels[level] |= levels[level - 1] & members
        return levels[count]
