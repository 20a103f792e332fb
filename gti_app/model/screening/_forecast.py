"""What the later rounds would cost and miss at any price of a miss, foreseen from a played first round."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from gti_app.model.screening._beliefs import weighed
from gti_app.model.screening._decisions import DITHER
from gti_app.model.screening._rehearsal import Rehearsal
from gti_app.model.screening._retests import cost_of_staying_open
from gti_app.model.screening.policy import Policy

LOWEST_PRICE, HIGHEST_PRICE = 2.0, 1e7
_HALVINGS = 10
_FINE, _COARSE = 12, 2  # cells to a factor of e in a chance


class Foreseen(NamedTuple):
    miss_price: float
    cost: float
    missed: float


class Forecast:
    """Samples with nearly the same chances share a cell, for which one of them stands."""

    def __init__(self, rehearsal: Rehearsal, policy: Policy) -> None:
        opening, batches, left = rehearsal.opening, rehearsal.batches, rehearsal.settings.rounds - 1
        beliefs, holds, kind = opening.beliefs, opening.holds, batches.kind
        decision = opening.decide(policy, left, np.zeros(len(holds.is_held), bool))
        hidden = weighed(beliefs.target.samples, kind.visible * opening.ways.dark[:, -1])
        cells = (
            opening.is_held + 2 * (holds.largest_retest == 1) + 4 * decision.inhibitor + 8 * decision.waiting
        )
        for chances, least, fineness in (
            (beliefs.visible, 1e-9, _FINE),
            (hidden, 1e-5, _FINE),
            (1 - beliefs.positive, 1e-2, _COARSE),
            (beliefs.inhibitor, 1e-2 if rehearsal.settings.internal_control else 1, _COARSE),
            (opening.reopening, 1e-2, _COARSE),
        ):
            steps = -fineness * np.log(np.maximum(chances, least, dtype=np.float32))
            cells = cells * 256 + steps.astype(np.intp)
        order = np.argsort(cells)
        starts = np.flatnonzero(np.diff(cells[order], prepend=-1))
        ones, weights = order[starts], batches.sample_weights * decision.waiting
        self._counts = np.add.reduceat(weights[order], starts)
        # A cell's own sum keeps the total free of the luck of who stands for it.
        self._visible = beliefs.visible[ones]
        self._stakes = np.add.reduceat((weights * beliefs.visible)[order], starts) / (self._visible + 1e-300)
        self._is_held, self._inhibitor_stake = (
            opening.is_held[ones],
            policy.inhibitor_price * opening.spoiler[ones],
        )
        self._open_cost = cost_of_staying_open(policy, left)
        self._reopening = opening.reopening[ones] * self._open_cost * (left > 0)
        self._prospects = opening.prospects(ones, policy.doubt) if left else None
        self._if_left_open = np.where(decision.inhibitor[ones], 1, policy.open_cost)
        self._first_cost, self._diluted_out = (
            rehearsal.first_work.in_wells(rehearsal.settings),
            rehearsal.diluted_out,
        )
        self.positives = batches.size * float(kind.prior @ kind.visible)

    def at(self, miss_price: float) -> Foreseen:
        work, lost = self._if_left_open, np.zeros(len(self._counts))
        if self._prospects:
            _, work, lost = self._prospects.cheapest(miss_price, self._open_cost)
        stake = miss_price * self._visible + self._inhibitor_stake + self._reopening
        leeway = (work + miss_price * lost) / stake - 1
        cleared = ~self._is_held * np.clip(0.5 + leeway / (2 * DITHER), 0, 1)  # a share of the cell
        missed = float(self._stakes @ (lost + cleared * (self._visible - lost))) / self.positives
        cost = self._first_cost + float(self._counts @ (work + cleared * (self._reopening - work)))
        return Foreseen(miss_price, cost, self._diluted_out + (1 - self._diluted_out) * missed)

    def within(self, missed: float) -> Foreseen:
        """At the lowest price that misses no more, or else at the highest."""
        low, high = LOWEST_PRICE, self.at(HIGHEST_PRICE)
        for _ in range(_HALVINGS if high.missed <= missed else 0):
            middle = self.at(sqrt(low * high.miss_price))
            low, high = (low, middle) if middle.missed <= missed else (middle.miss_price, high)
        return high
