"""Suggests cut-offs from a plate's own readings."""

import re
from collections.abc import Collection
from math import ceil
from statistics import median

import numpy as np

from gti_app.bench.run.bench_work import ControlKind
from gti_app.bench.run.cutoff import Cutoff, Mark, Reading, Side
from gti_app.bench.run.plate_controls import Measure, PlateControls
from gti_app.bench.run.readout import Readout, Series
from gti_app.bench.run.stage import Stage

USUAL_LAST_CYCLE = 40
_LAST_CYCLES = (30, 35, 40, 45, 50)
_FEWEST_AT_THE_END = 3
_COPIES = re.compile(r"(?<![a-z])(conc|copies|cp[/ _])", re.IGNORECASE)
_LATE_BY = 3  # cycles: about an eightfold loss
USUAL_FOLD, USUAL_EFFECT, USUAL_VIABILITY = 3.0, 0.5, 0.7
_LEAST_FOLD = 1.3
_CLEAR_SPLIT = 0.85  # the share of the variance between the groups; noise alone gives 0.64 to 0.75


def _numbers_in_use(series: Series, stage: Stage) -> list[float]:
    """A positive control may be far stronger than any real signal, so only its Ct counts."""
    strong = set() if series.is_ct else {c.place for c in stage.controls if c.kind is ControlKind.POSITIVE}
    readings = (series.readings.get(place) for place in stage.well_results if place not in strong)
    return [reading for reading in readings if reading is not None and not isinstance(reading, Mark)]


def likely_last_cycle(cts: Collection[Reading | None]) -> float | None:
    """Where no well is marked as negative, and many share the latest Ct, that may be their mark."""
    numbers = [ct for ct in cts if isinstance(ct, float)]
    last = max(numbers, default=0)
    is_shared = last in _LAST_CYCLES and numbers.count(last) >= _FEWEST_AT_THE_END
    return last if is_shared and not any(ct in (Mark.NO_SIGNAL, Mark.EMPTY, 0, -1) for ct in cts) else None


def suggest_target(series: Series, stage: Stage) -> Cutoff:
    """For Cts, whatever amplified. For a signal, a rule by its controls, or else the gap in the readings."""
    values = _numbers_in_use(series, stage)
    if series.is_ct:
        last = min(USUAL_LAST_CYCLE, likely_last_cycle(series.readings.values()) or USUAL_LAST_CYCLE)
        latest = max((value for value in values if value < last), default=last)
        return Cutoff(series.name, Side.BELOW, min(last, ceil(latest) + _LATE_BY))
    value, is_clear = _split(series, values)
    controls = _controls_by_plate(series, stage)
    if by_controls := _by_controls(series, controls, value if is_clear else None):
        return by_controls
    positives = [each.positive for each in controls if each.positive is not None]
    if positives and values and median(positives) < min(value, median(values)):
        return Cutoff(series.name, Side.BELOW, value)
    has_overflow = any(series.readings.get(place) is Mark.OVERFLOW for place in stage.pools.places)
    if has_overflow and not is_clear:  # then the overflowing wells are the high group
        value = rounded(2 * max(values, default=0.5), max(values, default=1))
    return Cutoff(series.name, Side.ABOVE, value)


def _controls_by_plate(series: Series, stage: Stage) -> list[PlateControls]:
    any_rule = Cutoff(series.name, Side.ABOVE, 0)
    readout = stage.placed(Readout(source="", channels=(series,), target=any_rule))
    plates = {place.plate for place in stage.pools.places if place in series.readings}
    return [readout.controls_on(any_rule, plate) for plate in sorted(plates)]


def _by_controls(series: Series, plates: list[PlateControls], gap: float | None) -> Cutoff | None:
    """A signal that falls cannot fall past its positive controls, so there they are a fair measure."""
    if plates and all(each.scale(Measure.EFFECT) and each.falls for each in plates):
        return Cutoff(series.name, Side.ABOVE, USUAL_EFFECT, measure=Measure.EFFECT)
    levels = [scale[1] for each in plates if (scale := each.scale(Measure.FOLD))]
    if not levels or len(levels) < len(plates) or any(each.falls for each in plates):
        return None
    # Where the window is narrow, the usual multiple would lie past every hit.
    ceilings = [each.positive / level for each, level in zip(plates, levels, strict=True) if each.positive]
    fold = min([USUAL_FOLD, *((1 + ceiling) / 2 for ceiling in ceilings)])
    if gap and gap / median(levels) >= _LEAST_FOLD:
        fold = min(fold, gap / median(levels))
    return (
        Cutoff(series.name, Side.ABOVE, round(fold, 1), measure=Measure.FOLD) if fold >= _LEAST_FOLD else None
    )


def suggest_control(series: Series, stage: Stage) -> Cutoff:
    """From the best quarter of the wells, as inhibitors may reach more than half of them."""
    if stage.counter_screen and all(each.scale(Measure.FOLD) for each in _controls_by_plate(series, stage)):
        return Cutoff(series.name, Side.ABOVE, USUAL_VIABILITY, measure=Measure.FOLD)
    values = sorted(_numbers_in_use(series, stage), reverse=not series.is_ct)
    usual = median(values[: ceil(len(values) / 2)]) if values else None
    if series.is_ct:
        return Cutoff(series.name, Side.BELOW, round(usual + _LATE_BY, 1) if usual else USUAL_LAST_CYCLE)
    return Cutoff(series.name, Side.ABOVE, rounded(usual / 2, abs(usual)) if usual else 0)


def describe_unclear_split(stage: Stage) -> str:
    """A plate without positives has a suggestion too, which cuts through its noise."""
    if stage.readout is None:
        return ""
    target = stage.readout.target
    series = stage.readout.series(target.channel)
    values = _numbers_in_use(series, stage)
    if (
        series.is_ct
        or target.is_relative
        or not values
        or not min(values) <= target.value < max(values)
        or _split(series, values)[1]
    ):
        return ""
    return "These readings form no two clear groups, so check the cut-off against your assay's own."


def _split(series: Series, values: list[float]) -> tuple[float, bool]:
    """Otsu's threshold, on the plain or the logarithmic scale, whichever parts the groups better."""
    ordered = np.sort(values)
    if not len(ordered) or ordered[0] == ordered[-1]:
        return float(ordered[0]) if len(ordered) else 0, False
    if ordered[0] == 0 and _COPIES.search(series.name):  # a digital PCR's negatives have no noise
        least = float(ordered[ordered > 0][0])
        return rounded(least / 2, least / 2), True
    share, at = _otsu(ordered / np.abs(ordered).max())
    middle = (ordered[at] + ordered[at + 1]) / 2
    if ordered[0] > 0 and (by_ratio := _otsu(np.log(ordered)))[0] > share:
        share, at = by_ratio
        middle = np.sqrt(ordered[at]) * np.sqrt(ordered[at + 1])
    room = min(middle - ordered[at], ordered[at + 1] - middle)
    return rounded(float(middle), float(room)), share >= _CLEAR_SPLIT


def _otsu(ordered: np.ndarray) -> tuple[float, int]:
    """The largest share of the variance that a split accounts for, and the last index below that split."""
    centred = ordered - ordered.mean()
    below = np.arange(1, len(ordered))
    between = np.cumsum(centred)[:-1] ** 2 * len(ordered) / (below * (len(ordered) - below))
    return float(between.max() / max((centred**2).sum(), np.finfo(float).tiny)), int(between.argmax())


def rounded(value: float, room: float) -> float:
    """To as few digits as keep it well within `room` of where it was."""
    candidates = (float(f"{value:.{digits}g}") for digits in range(1, 17))
    return next((short for short in candidates if abs(short - value) <= room / 4), value)
