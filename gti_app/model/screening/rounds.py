"""A screening under way, for scripts: ask for the pools, give their results, read the calls."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from gti_app._errors import InputError
from gti_app.model.assembly import from_transfers, side_by_side
from gti_app.model.calls import Call
from gti_app.model.design import Design
from gti_app.model.kinds.pcr import FAILING_DELAY
from gti_app.model.kinds.pcr_well import PcrWell
from gti_app.model.results import Result
from gti_app.model.screening.judgement import Judgement, judge
from gti_app.model.screening.policy import Policy
from gti_app.model.screening.readings import NO_SIGNAL, WellReading, as_arrays, by_target
from gti_app.model.screening.settings import Settings

Cts = Sequence[float | None]


@dataclass(frozen=True, eq=False)
class Rounds:
    """Immutable. `design` holds the pools that have readings, or before any, the first round's."""

    design: Design
    settings: Settings
    policy: Policy
    readings: tuple[tuple[WellReading, ...], ...]  # for each target
    round_starts: tuple[int, ...]

    @classmethod
    def begin(cls, design: Design, settings: Settings, policy: Policy) -> Self:
        return cls(design, settings, policy, ((),) * len(settings.by_target), ())

    @cached_property
    def judgement(self) -> Judgement:
        """The calls with their chances, the suspect wells and what the results say of the rates."""
        readings = self._named([own or (WellReading(),) * self.design.pool_count for own in self.readings])
        return judge(self.design, readings, self.round_starts or (0,), self.settings, self.policy)

    @property
    def calls(self) -> tuple[Call, ...]:
        return self.judgement.calls

    @property
    def chances(self) -> tuple[float, ...]:
        """Of being positive, for each sample."""
        return self.judgement.positive

    def calls_for(self, target: str) -> tuple[Call, ...]:
        judged = dict(self.judgement.targets)
        if target not in judged:
            raise InputError(
                f"{target!r} is no target of this screening, which has {', '.join(judged) or 'none'}"
            )
        return judged[target].calls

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

    def with_results(self, results: Sequence[Result | str] | Mapping[str, Sequence[Result | str]]) -> Self:
        """The screening after the pools of `next_pools` have read "+", "-", "x" or "" (unread)."""
        return self._with(
            [[WellReading(result) for result in own] for own in by_target(results, self.settings)]
        )

    def with_readings(self, cts: Cts | Mapping[str, Cts], control_cts: Cts | None = None) -> Self:
        """The same by each pool's Ct, and that of its internal control. None is no signal."""
        targets = zip(by_target(cts, self.settings), self.settings.by_target, strict=True)
        return self._with([self._called(list(own), control_cts, settings) for own, settings in targets])

    def with_wells(self, readings: Sequence[WellReading] | Mapping[str, Sequence[WellReading]]) -> Self:
        return self._with(by_target(readings, self.settings))

    def _with(self, readings: Sequence[Sequence[WellReading]]) -> Self:
        """Each well is taken to be diluted as `next_dilutions` asked."""
        joined = []
        for earlier, own in zip(self.readings, readings, strict=True):
            design = self._next_design(len(own))
            as_arrays(design, own, self.settings.internal_control)  # refuses bad ones by their own numbers
            diluted = zip(own, self.next_dilutions(), strict=True)
            joined.append((*earlier, *(reading._replace(dilution=fold) for reading, fold in diluted)))
        return replace(
            self,
            design=side_by_side(self.design, design) if self.round_starts else self.design,
            readings=tuple(joined),
            round_starts=(*self.round_starts, len(self.readings[0])),
        )

    def _named(
        self, readings: Sequence[Sequence[WellReading]]
    ) -> Sequence[WellReading] | Mapping[str, Sequence[WellReading]]:
        names = [target.name for target in self.settings.targets]
        return dict(zip(names, readings, strict=True)) if names else readings[0]

    def _called(self, cts: Cts, control_cts: Cts | None, settings: Settings) -> list[WellReading]:
        """With the results that the cut-off and the control give."""
        pcr, design = settings.pcr, self._next_design(len(cts))
        if not pcr:
            raise InputError("a yes-no screening takes with_results(); plan it with pcr=Pcr(...) to give Cts")
        controls: Cts = [None] * len(cts)
        if settings.internal_control:
            if control_cts is None or len(control_cts) != len(cts):
                raise InputError("give the internal control's Ct for each pool too, or None for no signal")
            controls = [NO_SIGNAL if ct is None else ct for ct in control_cts]
        readings = [WellReading(Result.NEGATIVE, *both) for both in zip(cts, controls, strict=True)]
        wells = as_arrays(design, readings, settings.internal_control)
        usual = self.judgement.control_ct if self.round_starts else pcr.control_ct
        usual = usual or PcrWell(pcr, settings.rates, True).usual_control_ct(wells) or 0
        results = np.select(
            [wells.cts <= (pcr.cutoff or np.inf), wells.control_cts > usual + FAILING_DELAY], ["+", "x"], "-"
        )
        return [
            reading._replace(result=result)
            for reading, result in zip(readings, results.tolist(), strict=True)
        ]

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
