"""Finds few changes after which a design is proved again. They are few, but not always the fewest."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass

from gti_app.model.bitsets import bitset, elements
from gti_app.model.bounds import Bounds
from gti_app.model.design import Design
from gti_app.model.progress import Deadline, OutOfTime, Progress
from gti_app.model.proofs.lookalikes import Lookalike, lookalikes, rows_as_bits, some_lookalikes

Cell = tuple[int, int]  # a sample and a pool, which is a new one if the design has none of that number

MOST_CHANGES = 48

_TRIES_A_CHANGE, _TRIES_TO_COUNT = 16, 6
_LOOKALIKES_TO_RANK_BY, _MOST_LISTED = 12, 1000
_SECONDS = 20.0


@dataclass(frozen=True)
class Repair:
    """`may_change` is asked about one cell at a time, with the samples that its pool then holds."""

    design: Design
    bounds: Bounds
    internal_control: bool
    is_proved: Callable[[Design, Progress], bool]
    may_change: Callable[[Cell, Collection[int]], bool]
    edits: frozenset[Cell] = frozenset()  # made on purpose, so taken back only if that takes fewer changes

    def changes(self, progress: Progress) -> list[Cell] | None:
        """Each puts the sample into the pool, or takes it out if it is there. None if none were found."""
        best, deadline = None, Deadline(progress, _SECONDS)
        with suppress(OutOfTime):
            back = sorted(e for e in self.edits if self.may_change(e, self.design.samples_in(e[1]).tolist()))
            if 0 < len(back) <= MOST_CHANGES and self.is_proved(self._after(back), deadline):
                best = back
                best = self._pruned(back, deadline)
            if onward := self._onward(len(best) if best else MOST_CHANGES, deadline):
                best = onward
                best = self._pruned(onward, deadline)
        return best

    def _onward(self, most: int, progress: Progress) -> list[Cell] | None:
        """Each step takes the transfer that leaves the fewest samples confused.

        A well of its own always helps a sample and harms no other, so it is taken where nothing else helps.
        """
        if (self.design.pools_per_sample == 0).sum() > most:
            return None
        changes: list[Cell] = []
        left = self._confusions(changes, _LOOKALIKES_TO_RANK_BY if most == 1 else _MOST_LISTED, progress)
        while left:
            progress.report("Repairing")
            cells = list(self._candidates(self._after(changes), left[:_LOOKALIKES_TO_RANK_BY]))
            for tried in ([*changes, cell] for cell in cells):
                if not self._confusions(tried, 1, progress) and self.is_proved(self._after(tried), progress):
                    return tried
            if len(changes) + 2 > most:
                return None
            best, fewest = None, left
            for cell in dict.fromkeys([*cells[:_TRIES_TO_COUNT], cells[-1]]):
                found = self._confusions([*changes, cell], len(fewest), progress)
                if len(found) < len(fewest):
                    best, fewest = cell, found
            changes.append(best or cells[-1])
            left = fewest if best else self._confusions(changes, _MOST_LISTED, progress)
        return None

    def _candidates(self, design: Design, found: list[Lookalike]) -> Iterator[Cell]:
        """Those that part the most lookalikes, into small pools first. A new well comes last."""
        rows, spiked = rows_as_bits(design), bitset(design.spiked, design.pool_count)
        gaps = [each.gap(rows, spiked, self.internal_control) for each in found]
        edited = {sample for sample, _ in self.edits}
        counts = Counter(sample for each in found for sample in each.confused)
        suspects = sorted(counts, key=lambda s: (-counts[s], s not in edited, rows[s].bit_count()))[:3]
        scores: dict[Cell, int] = {}
        for sample in suspects:
            row = rows[sample]
            for pool in elements(~row & (1 << design.pool_count) - 1):
                cell, rows[sample] = (sample, pool), row | 1 << pool
                if cell not in self.edits and self.may_change(cell, design.samples_in(pool).tolist()):
                    scores[cell] = sum(
                        each.gap(rows, spiked, self.internal_control) > gap
                        for each, gap in zip(found, gaps, strict=True)
                    )
            rows[sample] = row
        ranked = sorted(scores, key=lambda c: (-scores[c], c[0] not in edited, design.pool_sizes[c[1]]))
        yield from (cell for cell in ranked[:_TRIES_A_CHANGE] if scores[cell])
        yield from ((sample, design.pool_count) for sample in suspects[1::-1])

    def _confusions(self, changes: list[Cell], most: int, progress: Progress) -> list[Lookalike]:
        first = list(dict.fromkeys(sample for sample, _ in [*reversed(changes), *sorted(self.edits)]))
        found = lookalikes(self._after(changes), self.bounds, self.internal_control, progress, first)
        return some_lookalikes(found, most)

    def _pruned(self, changes: list[Cell], progress: Progress) -> list[Cell]:
        for change in changes.copy():
            fewer = [other for other in changes if other != change]
            if fewer and self.is_proved(self._after(fewer), progress):
                changes = fewer
        return changes

    def _after(self, changes: list[Cell]) -> Design:
        return self.design.toggled(changes)
