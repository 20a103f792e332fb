"""The readings of a plate to practise on, for a signal that is judged by its controls."""

import numpy as np

from gti_app.bench.run.cutoff import Side
from gti_app.bench.run.plate_controls import Measure
from gti_app.bench.run.readout import Cutoffs, Readout, Series
from gti_app.bench.run.stage import Stage
from gti_app.model import Result

_LEVEL, _DARK, _NOISE = 40_000, 0.15, 0.03


def can_be_drawn(stage: Stage, cutoffs: Cutoffs) -> bool:
    """Any other rule says too little of the scale."""
    kinds, control = {control.kind.expected for control in stage.controls}, cutoffs.control
    is_relative = not control or (
        stage.counter_screen and (control.measure, control.side) == (Measure.FOLD, Side.ABOVE)
    )
    has_channels = bool(control) == stage.internal_control
    return cutoffs.target.measure is Measure.EFFECT and len(kinds) == 2 and is_relative and has_channels


def with_drawn_signal(stage: Stage, cutoffs: Cutoffs) -> Stage:
    """Behind the results that the stage has. Hits and toxic samples darken it. Each plate has its gain."""
    results, luck = stage.well_results, np.random.default_rng(stage.number)
    gains = _LEVEL * luck.uniform(0.6, 1.2, len(stage.pools.plates))

    def series(name: str, *dark: Result) -> Series:
        readings = {
            place: float(round(gains[place.plate] * abs(luck.normal(_DARK if result in dark else 1, _NOISE))))
            for place, result in results.items()
        }
        return Series(name, False, readings)

    target, control = cutoffs.target, cutoffs.control
    channels = [series(target.channel, Result.POSITIVE, Result.INHIBITED)]
    channels += [series(control.channel, Result.INHIBITED)] if control else []
    readout = Readout(source="a simulation", channels=tuple(channels), target=target, control=control)
    return stage.without_results().with_readout(readout)
