"""A screening under way, for scripts: ask for the pools, give their results, read the calls."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from gti_app._errors import InputError
from gti_app.model.assembly import from_transfers, side_by_side
from gti_app.model.calls import Call
from gti_app.model.design import Design
from gti_app.model.kinds.pcr import FAILING_DELAY, Pcr
from gti_app.model.kinds.pcr_well import PcrWell
from gti_app.model.results import Result
from gti_app.model.screening.judgement import Judgement, judge
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.readings import NO_SIGNAL, WellReading, as_arrays
from gti_app.model.screening.settings import Settings


@dataclass(frozen=True, eq=False)
class Screening:
    """Immutable. `design` holds the pools that have readings, or before any, the first round's."""

    design: Design
    settings: Settings
    policy: Policy
    readings: tuple[WellReading, ...]
    round_starts: tuple[int, ...]

    @classmethod
    def begin(cls, design: Design, settings: Settings, policy: Policy) -> Self:
        return cls(design, settings, policy, (), ())

    @cached_property
    def judgement(self) -> Judgement:
        """The calls with their chances, the suspect wells and what the results say of the rates."""
        readings = self.readings or [WellReading()] * self.design.pool_count
        return judge(self.design, readings, self.round_starts or (0,), self.settings, self.policy)

    @property
    def calls(self) -> tuple[Call, ...]:
        return self.judgement.calls

    @property
    def chances(self) -> tuple[float, ...]:
        """Of being positive, for each sample."""
        return self.judgement.positive

    def next_pools(self) -> list[list[int]]:
        """The samples of each pool to test now. Empty when the screening is done."""
        if not self.round_starts:
            return [self.design.samples_in(pool).tolist() for pool in range(self.design.pool_count)]
        return [list(pool) for pool in self.judgement.next_pools] if self._goes_on else []

    def next_dilutions(self) -> list[int]:
        """For each of `next_pools`: 1 is neat, and 10 is one part in ten."""
        if not self.round_starts:
            return [1] * self.design.pool_count
        return list(self.judgement.next_dilutions) if self._goes_on else []

    def with_results(self, results: Sequence[Result | str]) -> Self:
        """The screening after the pools of `next_pools` have read "+", "-", "x" or "" (unread)."""
        return self.with_wells([WellReading(result) for result in results])

    def with_readings(
        self, cts: Sequence[float | None], control_cts: Sequence[float | None] | None = None
    ) -> Self:
        """The same by each pool's Ct, and that of its internal control. None is no signal."""
        pcr, has_control = self.settings.pcr, self.settings.internal_control
        if not pcr:
            raise InputError("a yes-no screening takes with_results(); plan it with pcr=Pcr(...) to give Cts")
        cts = list(cts)
        controls = [None] * len(cts) if control_cts is None and not has_control else control_cts
        if controls is None or len(controls) != len(cts):
            raise InputError(
                "give the internal control's Ct for each pool too, and None where it has no signal"
            )
        readings = [
            WellReading(
                Result.NEGATIVE, ct, (NO_SIGNAL if control is None else control) if has_control else None
            )
            for ct, control in zip(cts, controls, strict=True)
        ]
        latest_control = self._latest_control(pcr, readings)
        for pool, reading in enumerate(readings):
            if reading.ct is not None and reading.ct <= (pcr.cutoff or reading.ct):
                readings[pool] = reading._replace(result=Result.POSITIVE)
            elif reading.control_ct is not None and reading.control_ct > latest_control:
                readings[pool] = reading._replace(result=Result.INHIBITED)
        return self.with_wells(readings)

    def with_wells(self, readings: Sequence[WellReading]) -> Self:
        """Each is taken to be diluted as `next_dilutions` asked."""
        design = self._next_design(len(readings))
        readings = [
            reading._replace(dilution=dilution)
            for reading, dilution in zip(readings, self.next_dilutions(), strict=True)
        ]
        as_arrays(
            design, readings, self.settings.internal_control
        )  # refuses bad ones now, by their own numbers
        return replace(
            self,
            design=side_by_side(self.design, design, spike_second=False) if self.readings else self.design,
            readings=(*self.readings, *readings),
            round_starts=(*self.round_starts, len(self.readings)),
        )

    @property
    def _goes_on(self) -> bool:
        return len(self.round_starts) < self.settings.rounds

    def _next_design(self, given: int) -> Design:
        pools = self.next_pools()
        if not pools:
            raise InputError("the screening is done and takes no more results; read its calls")
        if given != len(pools):
            raise InputError(
                f"round {len(self.round_starts) + 1} has {len(pools)} pools, but {given} results were "
                "given; give one for each of next_pools(), and '' for an unread well"
            )
        samples = np.fromiter(chain.from_iterable(pools), np.intp)
        numbers = np.repeat(np.arange(len(pools)), [len(pool) for pool in pools])
        return from_transfers(samples, numbers, self.design.sample_count, len(pools))

    def _latest_control(self, pcr: Pcr, readings: Sequence[WellReading]) -> float:
        """The Ct after which a control has failed."""
        wells = as_arrays(self._next_design(len(readings)), readings, self.settings.internal_control)
        usual = self.judgement.control_ct if self.readings else pcr.control_ct
        usual = usual or PcrWell(pcr, self.settings.rates, True).usual_control_ct(wells)
        return usual + FAILING_DELAY if usual else 0.0
