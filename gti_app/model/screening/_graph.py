"""Any number of batches as one sparse graph, so that a simulation runs the very code that judges a plate."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from gti_app.model.design import Design, Indices, transfers
from gti_app.model.kinds.kind import Flags, Floats, WellReads

_FEW_COLUMNS = 4


class Round(NamedTuple):
    """Wells to be made. Sample j of batch b has the number b × size + j."""

    samples: Indices  # of each transfer
    pools: Indices  # of each transfer
    dilutions: Floats  # of each well

    @classmethod
    def repeating(cls, design: Design, count: int) -> Self:
        (samples, pools), batches = transfers(design), np.arange(count)[:, None]
        return cls(
            (batches * design.sample_count + samples).ravel(),
            (batches * design.pool_count + pools).ravel(),
            np.ones(count * design.pool_count),
        )


class Summer:
    """Adds up rows of a table: for each edge, the row `sources[edge]` goes to the total `targets[edge]`."""

    def __init__(self, sources: Indices, targets: Indices, count: int) -> None:
        self._sources, self._targets, self._count = sources, targets, count

    def __call__(self, table: Floats) -> Floats:
        totals = np.zeros((self._count, table.shape[1]), table.dtype)
        if table.shape[1] <= _FEW_COLUMNS:
            for total, column in zip(totals.T, table.T, strict=True):
                if column.any():
                    total[:] = np.bincount(self._targets, column.take(self._sources), self._count)
            return totals
        turns, places = self._turns
        for rows in turns:
            totals[: len(rows)] += table.take(rows, axis=0)
        return totals.take(places, axis=0)

    @cached_property
    def _turns(self) -> tuple[list[Indices], Indices]:
        """Each total's first row, then each one's second, and so on: far quicker than `np.add.at`."""
        degrees = np.bincount(self._targets, minlength=self._count)
        busiest = np.argsort(-degrees, kind="stable")
        starts = (degrees.cumsum() - degrees)[busiest]
        sources = self._sources[np.argsort(self._targets, kind="stable")]
        still_adding = self._count - np.bincount(degrees).cumsum()[:-1]
        places = np.empty_like(busiest)
        places[busiest] = np.arange(self._count)
        return [sources[starts[:count] + turn] for turn, count in enumerate(still_adding)], places


@dataclass(frozen=True, eq=False)
class Graph:
    """All wells so far. An edge is a transfer."""

    sample_count: int
    samples: Indices  # of each edge
    pools: Indices  # of each edge
    wells: WellReads
    rounds: Indices  # of each well, counted from 0

    @classmethod
    def of(cls, sample_count: int, first: Round, wells: WellReads) -> Self:
        return cls(sample_count, first.samples, first.pools, wells, np.zeros_like(wells.results))

    def followed_by(self, more: Round, wells: WellReads) -> Self:
        return type(self)(
            self.sample_count,
            np.concatenate([self.samples, more.samples]),
            np.concatenate([self.pools, more.pools + len(self.rounds)]),
            WellReads._make(map(np.concatenate, zip(self.wells, wells, strict=True))),
            np.concatenate([self.rounds, np.full(len(wells.results), self.rounds[-1] + 1)]),
        )

    def until(self, last_round: int) -> Self:
        count = int((self.rounds <= last_round).sum())
        kept, wells = self.pools < count, WellReads._make(column[:count] for column in self.wells)
        return type(self)(self.sample_count, self.samples[kept], self.pools[kept], wells, self.rounds[:count])

    @cached_property
    def sum_by_sample(self) -> Summer:
        return Summer(self.pools, self.samples, self.sample_count)

    @cached_property
    def sum_by_well(self) -> Summer:
        return Summer(self.samples, self.pools, len(self.rounds))

    def edges_of(self, wells: Flags) -> tuple[Indices, Indices]:
        edges = np.flatnonzero(wells.take(self.pools)) if wells.any() else np.zeros(0, np.intp)
        return self.samples[edges], self.pools[edges]

    def members_of(self, wells: Flags) -> Flags:
        members = np.zeros(self.sample_count, bool)
        members[self.edges_of(wells)[0]] = True
        return members

    def latest_round(self, wells: Flags) -> Indices:
        """In which each sample was in one of these wells, or -1."""
        samples, pools = self.edges_of(wells)
        latest = np.full(self.sample_count, -1)
        np.maximum.at(latest, samples, self.rounds[pools])
        return latest
