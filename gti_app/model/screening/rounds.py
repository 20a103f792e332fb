"""A screening under way, for scripts: ask for the pools, give their results, read the calls."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from gti_app._errors import InputError
from gti_app.model.assembly import from_transfers, side_by_side
from gti_app.model.calls import Call
from gti_app.model.decoding.decoder import checked_results
from gti_app.model.design import Design
from gti_app.model.results import Result
from gti_app.model.screening.judgement import Judgement, judge
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.settings import Settings


@dataclass(frozen=True, eq=False)
class Rounds:
    """Immutable. `design` holds the pools that have results, or before any, the first round's."""

    design: Design
    settings: Settings
    policy: Policy
    results: tuple[Result, ...]
    round_starts: tuple[int, ...]

    @classmethod
    def begin(cls, design: Design, settings: Settings, policy: Policy) -> Self:
        return cls(design, settings, policy, (), ())

    @cached_property
    def judgement(self) -> Judgement:
        """The calls with their chances, the suspect wells and what the results say of the rates."""
        results = self.results or [Result.UNREAD] * self.design.pool_count
        return judge(self.design, results, self.round_starts or (0,), self.settings, self.policy)

    @property
    def calls(self) -> tuple[Call, ...]:
        return self.judgement.calls

    def next_pools(self) -> list[list[int]]:
        """The samples of each pool to test now. Empty when the screening is done."""
        if not self.round_starts:
            return [self.design.samples_in(pool).tolist() for pool in range(self.design.pool_count)]
        if len(self.round_starts) >= self.settings.rounds:
            return []
        return [list(pool) for pool in self.judgement.next_pools]

    def with_results(self, results: Sequence[Result | str]) -> Self:
        """The screening after the pools of `next_pools` have read "+", "-", "x" or "" (unread)."""
        pools, results = self.next_pools(), list(results)
        if not pools:
            raise InputError("the screening is done and takes no more results; read its calls")
        if len(results) != len(pools):
            raise InputError(
                f"round {len(self.round_starts) + 1} has {len(pools)} pools, but {len(results)} results were "
                "given; give one for each of next_pools(), and '' for an unread well"
            )
        samples = np.fromiter(chain.from_iterable(pools), np.intp)
        numbers = np.repeat(np.arange(len(pools)), [len(pool) for pool in pools])
        design = from_transfers(samples, numbers, self.design.sample_count, len(pools))
        checked = checked_results(design, results, self.settings.internal_control)
        whole = side_by_side(self.design, design) if self.results else self.design
        starts = (*self.round_starts, len(self.results))
        return type(self)(whole, self.settings, self.policy, (*self.results, *checked), starts)
