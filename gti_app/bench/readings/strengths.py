"""A run's Ct values or counts as strengths, which rise by one when the signal doubles, and back."""

from math import inf, log2, nan
from statistics import median
from typing import NamedTuple, Self

import numpy as np

from gti_app.bench.run.cutoff import Side
from gti_app.bench.run.plate_controls import Measure
from gti_app.bench.run.run import Run
from gti_app.model import Result
from gti_app.model.chances.signal import Strengths


class Scale(NamedTuple):
    is_ct: bool
    background: float = 0  # what a pool without a positive reads

    @property
    def name(self) -> str:
        return "Ct" if self.is_ct else "signal"

    def strength(self, reading: float) -> float:
        if self.is_ct:
            return -reading
        return log2(reading - self.background) if reading > self.background else nan

    def reading(self, strength: float) -> float:
        return float(-strength if self.is_ct else 2**strength + self.background)

    def text(self, strength: float) -> str:
        reading = self.reading(strength)
        return f"{reading:.1f}" if self.is_ct else f"{float(f'{reading:.3g}'):,.10g}"


class Measured(NamedTuple):
    scale: Scale
    strengths: Strengths

    @classmethod
    def of(cls, run: Run) -> Self | None:
        """None unless some positive pool has a number that grows with its load, or a Ct."""
        readout = run.first.readout
        if readout is None:
            return None
        is_ct = readout.zero_is_no_signal(readout.target)
        if is_ct != (readout.target.side is Side.BELOW):
            return None
        # A spike's own load is unknown, and a result entered by hand disowns its reading.
        results = {
            pool: result
            for pool, result in enumerate(run.telling_results)
            if result and pool not in run.design.spiked and run.pools.places[pool] not in readout.overridden
        }
        readings = {pool: readout.reading(readout.target, run.pools.places[pool]) for pool in results}
        numbers = {pool: value for pool, value in readings.items() if isinstance(value, float | int)}
        blanks = [value for pool, value in numbers.items() if results[pool] is Result.NEGATIVE]
        scale = Scale(is_ct, median(blanks) if blanks and not is_ct else 0)

        pools = np.full(len(run.pools), nan)
        for pool, result in results.items():
            if result is not Result.POSITIVE:
                pools[pool] = -inf
            elif pool in numbers:
                pools[pool] = scale.strength(numbers[pool])
        if not np.isfinite(pools).any():
            return None
        cutoff = scale.strength(readout.target.value)
        if np.isnan(cutoff):  # it lies at the background itself
            cutoff = pools[np.isfinite(pools)].min() - 2
        return cls(scale, Strengths(pools, cutoff))


class Response(NamedTuple):
    """As its plate's cut-off measures it."""

    value: float
    measure: Measure

    @property
    def text(self) -> str:
        if self.measure is Measure.EFFECT:
            return f"{self.value:.0%}"
        rounded = round(self.value) if self.value >= 10 else float(f"{self.value:.2g}")
        return f"{rounded:,.10g}{'×' if self.measure is Measure.FOLD else ''}"


def response_to(run: Run, sample: int) -> Response | None:
    """What the sample's own wells read, or else its weakest positive pool, as others add to the rest."""
    found = []
    for stage in run.stages:
        readout = stage.readout
        if not readout or readout.target.side is Side.BELOW:
            continue
        own = set(stage.design.pools_of(sample).tolist())
        for wells in (wells for wells in stage.replicate_groups if wells[0] in own):
            pool, places = stage.pool_readings[wells[0]], (stage.pools.places[well] for well in wells)
            readings = (readout.reading(readout.target, at) for at in places if at not in readout.overridden)
            numbers = [reading for reading in readings if isinstance(reading, float | int)]
            if numbers and pool.result == Result.POSITIVE and pool.dilution == 1 and not pool.is_void:
                is_shared = stage.design.pool_sizes[wells[0]] > 1
                found.append((is_shared, Response(median(numbers), readout.target.measure)))
    return min(found)[1] if found else None
