"""What every kind of well offers to the calls, the planner and the simulations.

A sample has an ordered level on each channel, with 0 for nothing, and a well takes the highest level among
its members. The target is one channel. An internal control is another, on which the inhibitors show.
"""

from typing import NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import NDArray

from gti_app.model.design import Indices

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly from 0 to 1, in no order that plates share
NEGATIVE, POSITIVE, INHIBITED, UNREAD = range(4)  # what a well read, in the order of `READ_AS`
READ_AS = "-", "+", "x", ""


class WellReads(NamedTuple):
    """An entry for each well. Any signal of the target counts as `POSITIVE` in `results`."""

    sizes: Indices
    dilutions: Floats
    spiked: Flags
    results: Indices
    is_definite: Flags  # the signal is within the cut-off, and not grey
    cts: Floats  # NaN where there is none
    control_cts: Floats  # NaN where it is not known, and infinite for no signal
    doubts: Floats  # the chance that noise put a + or a - on the wrong side of its cut-off

    @classmethod
    def plain(cls, sizes: Indices, dilutions: Floats, results: Indices) -> Self:
        none = np.full(len(sizes), np.nan)
        spiked, doubts = np.zeros(len(sizes), bool), np.zeros(len(sizes))
        return cls(sizes, dilutions, spiked, results, results == POSITIVE, none, none, doubts)


class Specimens(NamedTuple):
    """Made-up samples, with an entry for each."""

    levels: Indices  # on the target's channel
    loads: Floats  # of the target, in the kind's own unit; 0 for a negative
    inhibition: Floats  # likewise
    visible: Floats  # the chance that a well of its own would show it, if nothing went wrong


class WellKind(Protocol):
    """Vectors go by level. Tables have a row for each well and a column for each level."""

    prevalence: float  # by which samples are planted, each independently of being an inhibitor
    inhibitor_rate: float
    prior: Floats
    is_positive: Floats
    visible: Floats  # what a miss counts for
    silences: Floats  # 1 for the inhibitors that top the target's levels where there is no control
    control_prior: Floats  # a single level where there is no control
    inhibits: Floats  # by the control's level: the chance that a neat well of its own fails
    dilutions: tuple[int, ...]  # those that a retest may use, in rising order

    def control_likelihoods(self, wells: WellReads) -> Floats: ...

    def likelihoods(self, wells: WellReads, inhibition: Floats) -> Floats:
        """`inhibition` holds each well's marginal on the control's channel."""

    def shows(self, sizes: Indices, dilutions: Floats) -> Floats:
        """The chance of a signal, by the level of one member among negatives."""

    def fails(self, sizes: Indices, dilutions: Floats) -> Floats:
        """The chance that one member makes the control fail, by its level on that channel."""

    def lost_from(self, missed: Floats) -> float | None:
        """The reading from which over a tenth of positives are missed, given that share by level."""

    def plant(self, positive: Flags, inhibitor: Flags, luck: np.random.Generator) -> Specimens: ...

    def draw(
        self,
        specimens: Specimens,
        samples: Indices,
        pools: Indices,
        dilutions: Floats,
        luck: np.random.Generator,
    ) -> WellReads:
        """`samples` and `pools` go by transfer, and `dilutions` by well."""
