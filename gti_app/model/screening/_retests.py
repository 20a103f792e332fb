"""The ways to test a sample again, and what each is likely to cost, in wells that hold one sample."""

from typing import NamedTuple, Self

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.kinds.kind import Flags, Floats, WellKind
from gti_app.model.screening._safety_rules import LIKELY
from gti_app.model.screening.costs import Work
from gti_app.model.screening.policy import USUAL_POLICY, Policy
from gti_app.model.screening.settings import Settings

MOST_CLEARED = 0.05  # no price clears a sample that is likelier to be a visible positive

_SIZES = (2, 3, 4, 6, 8, 11, 16, 23, 32, 48, 64)
_A_WELL = 1.0
_UNCONFIRMED = 500.0  # so even a sample at a chance of 0.2% gets the second well that would confirm it
_MOST_OWN_WELLS = 4
_TENFOLD = 0.1  # the work of diluting so much, which also keeps a dilution as mild as will do


class Ways(NamedTuple):
    """Each is so many wells of one size and dilution. Tables are level by way."""

    wells: Indices
    sizes: Indices
    dilutions: Floats
    work: Floats  # a sample's share
    dark: Floats  # the chance that none of the wells has signal
    fails: Floats  # by the control's level

    @classmethod
    def of(cls, kind: WellKind, settings: Settings) -> Self:
        largest = settings.largest_pool
        ways = [(wells, 1, 1) for wells in range(1, _MOST_OWN_WELLS + 1)]
        ways += [(wells, 1, dilution) for dilution in kind.dilutions for wells in (1, 2)]
        ways += [(1, size, 1) for size in sorted({min(size, largest) for size in _SIZES} - {1})]
        wells, sizes, folds = np.array(ways).T
        well, dilutions = Work(1, 0, 0, 0, 0).in_wells(settings), folds.astype(float)
        work = wells * (well / sizes + 1 - well) + _TENFOLD * np.log10(dilutions)
        dark = (1 - kind.shows(sizes, dilutions)).T ** wells
        return cls(wells, sizes, dilutions, work, dark, kind.fails(sizes, dilutions).T)


class BestWays(NamedTuple):
    """An entry for each sample."""

    way: Indices
    work: Floats  # of its wells and of those that may follow
    lost: Floats  # the chance that it is a visible positive and is cleared all the same


class Prospects:
    """How each way (columns) may end for each sample. Its mates in a pool are taken to be just like it."""

    def __init__(
        self, kind: WellKind, ways: Ways, target: Floats, control: Floats, is_allowed: Flags, doubt: float
    ) -> None:
        is_own, mates = ways.sizes == 1, (ways.sizes - 1).astype(np.float32)
        is_positive = kind.is_positive[:, None]
        dark, lost = _in_single(target, ways.dark), _in_single(target, kind.visible[:, None] * ways.dark)
        found, fails = _in_single(target, is_positive * (1 - ways.dark)), _in_single(control, ways.fails)
        # A negative is taken for positive only if all its wells err.
        false = _in_single(target, (1 - is_positive) * (1 - ways.dark) ** ways.wells)
        confirmed = found * (is_own & (found * doubt >= false))
        quiet = np.exp(mates * np.log(np.maximum(1 - found - fails, 1e-9))) * (1 - fails)
        self._dark, self._lost, self._may_clear = dark * quiet, lost * quiet, lost < MOST_CLEARED * dark
        # An inhibitor that fails a well of its own is named, and takes one more.
        named = is_own * fails
        self._work = np.where(is_allowed, ways.work.astype(np.float32) + named, np.inf)
        # Where one well of its own will not confirm a member of a pool with signal, a round is lost.
        self._put_off = found * (~is_own & (doubt < ways.sizes * (1 - ways.dark[0])))
        is_clear = fails[:, :1] < LIKELY  # in one neat well of its own
        self._unconfirmed = (found - confirmed) * is_clear
        self._open = np.maximum(1 - self._dark - confirmed - (1 - confirmed) * named, 0)

    def insist_on_confirming(self) -> None:
        self._work = self._work + _UNCONFIRMED * self._unconfirmed

    def cheapest(self, miss_price: float, open_cost: float) -> BestWays:
        clears = self._may_clear & (miss_price * self._lost < open_cost * self._dark)
        work, lost = self._work + open_cost * (self._open + self._dark * ~clears), self._lost * clears
        if open_cost == _A_WELL:
            work += USUAL_POLICY.open_cost * self._put_off
        best = (work + miss_price * lost).argmin(axis=1)
        rows = np.arange(len(best))
        return BestWays(best, work[rows, best], lost[rows, best])


def _in_single(marginals: Floats, table: Floats) -> Floats:
    """Single precision is ample to choose a way, and twice as fast."""
    return np.asarray(marginals.astype(np.float32, copy=False) @ table.astype(np.float32))


def cost_of_staying_open(policy: Policy, rounds_left: int) -> float:
    """After the next round: a well of its own if another round follows."""
    return policy.open_cost if rounds_left <= 1 else _A_WELL
