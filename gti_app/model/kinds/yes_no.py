"""The paper's well: one bit, which no pool weakens and any inhibitor silences."""

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.kinds.kind import (
    INHIBITED,
    NEGATIVE,
    POSITIVE,
    UNREAD,
    Flags,
    Floats,
    Specimens,
    WellReads,
)
from gti_app.model.rates import Rates

_UNCURED = 0.25  # of inhibitors, by a tenfold dilution: measured on river water
_MOST_POSITIVE = 1 - 1e-4


def by_state(confusion: Floats, results: Indices, spiked: Flags) -> Floats:
    """The chance of each well's result (rows) if it is negative, positive or inhibited."""
    table: Floats = np.vstack([confusion.T, np.ones(3)])[results]
    table[spiked, 0] = table[spiked, 1]
    return table


class YesNoWell:
    """Without a control the levels are negative, positive, inhibitor, and an inhibitor that is positive."""

    dilutions: tuple[int, ...] = (10,)

    def __init__(self, rates: Rates, internal_control: bool, least_error: float = 0.0) -> None:
        self._has_control, self._stated = internal_control, rates.confusion(internal_control)
        self._confusion = np.maximum(self._stated, least_error)
        # The stated prevalence leaves out the positives that hide in inhibitors.
        self.inhibitor_rate = inhibitor = rates.inhibitor_rate
        self.prevalence = positive = min(rates.prevalence / max(1 - inhibitor, 1e-9), _MOST_POSITIVE)
        target, control = np.array([1 - positive, positive]), np.array([1 - inhibitor, inhibitor])
        self.prior = target if internal_control else np.outer(control, target).ravel()
        self.is_positive, self.visible, self.silences = np.array(
            [[0.0, 1, 0, 1], [0, 1, 0, 0], [0, 0, 1, 1]]
        )[:, : len(self.prior)]
        self.control_prior = control if internal_control else np.ones(1)
        self.inhibits = np.arange(len(self.control_prior), dtype=float)

    def control_likelihoods(self, wells: WellReads) -> Floats:
        if_clear, if_inhibited = self._confusion[[0, INHIBITED], INHIBITED]
        uncured = _uncured(wells.dilutions)
        fails = np.column_stack(
            [np.full(len(uncured), if_clear), if_clear + uncured * (if_inhibited - if_clear)]
        )
        passes = np.maximum(1 - fails, self._confusion[INHIBITED, :INHIBITED].sum() * (fails > 0.5))
        results = wells.results[:, None]
        return np.where(results == UNREAD, 1.0, np.where(results == INHIBITED, fails, passes))

    def likelihoods(self, wells: WellReads, inhibition: Floats) -> Floats:
        states = by_state(self._confusion, wells.results, wells.spiked)
        if wells.doubts.any():
            others = np.where(wells.results == POSITIVE, NEGATIVE, POSITIVE)
            states += wells.doubts[:, None] * (by_state(self._confusion, others, wells.spiked) - states)
        clear, uncured = states[:, :2], _uncured(wells.dilutions)[:, None]
        inhibited = uncured * states[:, 2:] + (1 - uncured) * clear
        if not self._has_control:
            return np.hstack([clear, inhibited])
        # The marginal has already counted whether the control passed.
        weights = inhibition / self.control_likelihoods(wells)
        return weights[:, :1] * clear + weights[:, 1:] * inhibited

    def shows(self, sizes: Indices, dilutions: Floats) -> Floats:
        false, true, _ = self._confusion[:, POSITIVE]
        if self._has_control:  # a control that fails by mistake asks for a retest, as a signal does
            return np.tile(1 - self._confusion[:2, 0], (len(sizes), 1))
        uncured = _uncured(dilutions)
        audible = (1 - self.inhibitor_rate * uncured) ** (sizes - 1)
        shown = audible[:, None] * (self.visible + np.outer(1 - uncured, self.is_positive * self.silences))
        return np.asarray(false + (true - false) * shown)

    def fails(self, sizes: Indices, dilutions: Floats) -> Floats:
        return np.outer(_uncured(dilutions), self.inhibits)

    def lost_from(self, missed: Floats) -> float | None:
        return None

    def plant(self, positive: Flags, inhibitor: Flags, luck: np.random.Generator) -> Specimens:
        levels = positive + 2 * (inhibitor & (not self._has_control))
        return Specimens(levels, *np.array([positive, inhibitor, positive & ~inhibitor], float))

    def draw(
        self,
        specimens: Specimens,
        samples: Indices,
        pools: Indices,
        dilutions: Floats,
        luck: np.random.Generator,
    ) -> WellReads:
        count = len(dilutions)
        lit, inhibited = (
            np.bincount(pools, amounts[samples], count) > 0
            for amounts in (specimens.loads, specimens.inhibition)
        )
        states = np.where(inhibited & (luck.random(count) < _uncured(dilutions)), INHIBITED, lit)
        results = (luck.random((count, 1)) >= self._stated.cumsum(axis=1)[states, :2]).sum(axis=1)
        return WellReads.plain(np.bincount(pools, minlength=count), dilutions, results)


def _uncured(dilutions: Floats) -> Floats:
    return np.asarray(_UNCURED ** np.log10(dilutions))
