"""A batch whose truth is known, read as its kind of well would read it: for simulations and for practice."""

from collections.abc import Collection, Sequence
from itertools import chain
from math import isnan

import numpy as np

from gti_app.model.kinds.kind import POSITIVE, READ_AS, UNREAD, Flags
from gti_app.model.results import Result
from gti_app.model.screening.readings import WellReading
from gti_app.model.screening.settings import Settings

_SPIKE_LOAD = 1e4  # shows in any pool


class MadeUpBatch:
    """Of one target, at the rates of `settings`. `visible` is what each sample counts for if it is missed."""

    def __init__(
        self, settings: Settings, samples: int, luck: np.random.Generator, beside: "MadeUpBatch | None" = None
    ) -> None:
        """It has the inhibitors of the batch `beside` it, which is another target's."""
        self._kind, self._luck = settings.well_kind(samples), luck
        rates = settings.rates
        self.is_inhibitor: Flags = (
            beside.is_inhibitor if beside else luck.random(samples) < rates.inhibitor_rate
        )
        usual = self._kind.prevalence if rates.prevalence else 0
        self.is_positive = luck.random(samples) < np.asarray(settings.risks or usual)
        # One more positive stands for the spike.
        self._specimens = self._kind.plant(
            np.append(self.is_positive, True), np.append(self.is_inhibitor, False), luck
        )
        if beside:
            self._specimens.inhibition[:] = beside._specimens.inhibition
        self._specimens.loads[-1] = max(self._specimens.loads.max(), _SPIKE_LOAD)
        self.visible = self._specimens.visible[:-1]

    def read(
        self, pools: Sequence[Sequence[int]], dilutions: Sequence[float], spiked: Collection[int] = ()
    ) -> list[WellReading]:
        members = [[*pool, *[len(self.visible)] * (number in spiked)] for number, pool in enumerate(pools)]
        samples = np.fromiter(chain.from_iterable(members), np.intp)
        numbers = np.repeat(np.arange(len(members)), [len(pool) for pool in members])
        wells = self._kind.draw(self._specimens, samples, numbers, np.array(dilutions, float), self._luck)
        results = np.where((wells.results == POSITIVE) & ~wells.is_definite, UNREAD, wells.results)
        columns = results.tolist(), wells.cts.tolist(), wells.control_cts.tolist(), dilutions
        return [
            WellReading(Result(READ_AS[result]), _if_any(ct), _if_any(control), dilution=dilution)
            for result, ct, control, dilution in zip(*columns, strict=True)
        ]


def _if_any(ct: float) -> float | None:
    return None if isnan(ct) else ct
