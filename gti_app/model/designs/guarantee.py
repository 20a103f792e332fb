"""Proves guarantees from the matrix alone. True is a proof; False only says that none was found.

Further pools never make two plates more alike, so a proof on some of the pools holds for all.
"""

from contextlib import suppress
from itertools import count

import numpy as np
from numpy.typing import NDArray

from gti_app.model.assembly import halves, only_pools, spike_flags
from gti_app.model.bounds import Bounds, inhibitors_as_positives
from gti_app.model.design import Design
from gti_app.model.designs.families.for_two import is_a_design_for_two
from gti_app.model.designs.families.paired_layers import find_paired_layers, layers_needed
from gti_app.model.need import Find
from gti_app.model.progress import Progress
from gti_app.model.proofs.certificate import is_certified, overlap_bound
from gti_app.model.proofs.exhaustion import is_separable
from gti_app.model.proofs.linear import is_in_a_tight_code
from gti_app.model.proofs.lookalikes import Undecided, lookalikes


def is_proved(design: Design, bounds: Bounds, find: Find, internal_control: bool, progress: Progress) -> bool:
    """Whether every plate within `bounds` has exactly its true positives called.

    With `Find.BOTH` also its true inhibitors; without a control or a spike, if it has a positive.
    """
    prover = _Prover(design, internal_control, progress, searches=True)
    return prover.finds_positives(bounds) and (find is Find.POSITIVES or prover.names_inhibitors(bounds))


def guaranteed_bounds(design: Design, internal_control: bool, progress: Progress) -> list[Bounds]:
    """The bounds with a positive that are proved for `Find.POSITIVES` and lie within no other such."""
    prover = _Prover(design, internal_control, progress, searches=False)  # it asks too often to search
    everyone = design.sample_count
    errors: dict[tuple[int, int], int] = {}  # the most, for so many positives and inhibitors
    anything = prover.most_errors(everyone, everyone, design.pool_count)
    for inhibitors in range(everyone):
        for positives in count(1):
            neighbours = ((positives - 1, inhibitors), (positives, inhibitors - 1))
            ceiling = min(errors.get(smaller, design.pool_count) for smaller in neighbours)
            errors[positives, inhibitors] = most = prover.most_errors(positives, inhibitors, ceiling)
            if most <= anything:
                break
        if positives == 1:
            break
    unlimited = [Bounds(everyone, everyone, anything)] if anything >= 0 else []
    return unlimited + [
        Bounds(d, h, most)
        for (d, h), most in sorted(errors.items(), reverse=True)
        if most > max(anything, errors.get((d + 1, h), -1), errors.get((d, h + 1), -1))
    ]


class _Prover:
    def __init__(self, design: Design, internal_control: bool, progress: Progress, searches: bool) -> None:
        self._searches = searches
        self._design, self._internal_control, self._progress = design, internal_control, progress
        self._spiked = spike_flags(design)
        self._groups, in_layers = find_paired_layers(design, progress)
        if (in_layers & self._spiked).any():
            self._groups = in_layers = np.zeros_like(in_layers)
        # Spiked pools say nothing of positives, and paired layers only blunt the proofs.
        choices = [~self._spiked & ~in_layers, self._groups, ~self._spiked & in_layers.any()]
        self._telling = [only_pools(design, pools) for pools in choices if pools.any()]

    def finds_positives(self, bounds: Bounds) -> bool:
        return not bounds.positives or any(self._separates(part, bounds) for part in self._telling)

    def names_inhibitors(self, bounds: Bounds) -> bool:
        """Given that the positives are found."""
        if not bounds.inhibitors:
            return True
        plain = inhibitors_as_positives(bounds)
        if self._internal_control:
            # Finding even one positive takes 2e + 1 pools outside any h samples, and that names them.
            return bounds.positives > 0 or self._separates_on(np.ones_like(self._spiked), plain)
        if self._spiked.any():
            return self._separates_on(self._spiked, plain)
        if not bounds.positives or not self._groups.any():
            return bounds.positives > 0 and self._design.sample_count == 1
        groups = only_pools(self._design, self._groups)
        return bool(
            groups.pools_per_sample[0] >= layers_needed(bounds, overlap_bound(groups, self._progress))
        )

    def most_errors(self, positives: int, inhibitors: int, ceiling: int) -> int:
        """The most wrong wells, up to `ceiling`, with which the positives are found; −1 if they are not."""
        proved, refuted = -1, ceiling + 1
        while refuted - proved > 1:
            middle = (proved + refuted) // 2
            if self.finds_positives(Bounds(positives, inhibitors, middle)):
                proved = middle
            else:
                refuted = middle
        return proved

    def _separates_on(self, pools: NDArray[np.bool_], bounds: Bounds) -> bool:
        return self._separates(only_pools(self._design, pools), bounds)

    def _separates(self, design: Design, bounds: Bounds) -> bool:
        self._progress.check()
        if design.pools_per_sample.min() <= 2 * bounds.errors:  # such a positive can pass for none
            return False
        if (
            is_a_design_for_two(design, bounds)
            or is_certified(design, bounds, self._progress)
            or is_in_a_tight_code(design, bounds, self._progress)
        ):
            return True
        # Plates with different positives have different ones in some half, which is within the bounds too.
        if parts := halves(design):
            return all(self._separates(part, bounds) for part in parts)
        if self._searches:
            with suppress(Undecided):
                return not any(lookalikes(design, bounds, self._internal_control, self._progress))
        return is_separable(design, bounds, self._internal_control, self._progress)
