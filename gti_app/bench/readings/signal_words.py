"""A signal's plates in words: their controls, their patterns and their replicates."""

from collections.abc import Iterator
from statistics import fmean, median

from gti_app.bench.run.cutoff import Cutoff, Side
from gti_app.bench.run.plate_controls import GOOD_Z_PRIME, Measure
from gti_app.bench.run.plates import ROW_NAMES, Place
from gti_app.bench.run.readout import Readout
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import first_of, name_pools
from gti_app.model import Result

_MOST_NAMED = 6
_FEWEST_TO_COMPARE = 6
_TELLING_SHIFT = 0.2  # of the way from the negative controls to the cut-off
_TELLING_SHORTFALL = 0.3  # likewise
_BEYOND_CHANCE = 4.5  # standard errors; a screen makes hundreds of such comparisons


def describe_plates(stage: Stage) -> Iterator[str]:
    """`Plate 2: negative controls 20,100, positive controls 950, Z′ 0.71.`"""
    if not (readout := _of_a_signal(stage)):
        return
    for plate in range(len(stage.pools.plates)):
        if figures := describe_plate(readout, plate):
            yield f"{_title(stage, plate)}: {figures}."


def describe_plate(readout: Readout, plate: int) -> str:
    controls = readout.controls_on(readout.target, plate)
    levels = {
        "negative controls" if controls.negatives else "background": controls.negative,
        "positive controls": controls.positive,
    }
    parts = [f"{name} {_number(level)}" for name, level in levels.items() if level is not None]
    if readout.target.is_relative and (scale := controls.scale(readout.target.measure)):
        side = Side.BELOW if readout.falls(readout.target, plate) else Side.ABOVE
        parts.append(f"a hit {side} {_number(scale[0] + readout.target.value * scale[1])}")
    return ", ".join([*parts, *([] if controls.z_prime is None else [f"Z′ {controls.z_prime:.2f}"])])


def signal_cautions(stage: Stage) -> Iterator[str]:
    if odd := stage.odd_replicates:
        yield f"Unlike the other replicates of the same pool: {name_pools(stage, odd, _MOST_NAMED)}."
    if not (readout := _of_a_signal(stage)):
        return
    if strays := [control.place for control in stage.wrong_controls if control not in stage.faults]:
        wells = first_of([*map(stage.pools.address_of, strays)], _MOST_NAMED)
        yield f"Unlike the other controls, which outweigh them: {wells}."
    yield from _of_plain_cutoffs(stage, readout)
    if readout.control and (soiled := _hits_that_fail(stage, readout, readout.control)):
        yield (
            f"Hits although their internal control failed: {name_pools(stage, soiled, _MOST_NAMED)}. "
            "If it shows toxicity, make it a counter-screen."
        )
    by_plate: dict[int, dict[Place, float]] = {}
    for place, result in zip(stage.pools.places, stage.results, strict=True):
        if result is Result.NEGATIVE and isinstance(
            value := readout.reading(readout.target, place), float | int
        ):
            by_plate.setdefault(place.plate, {})[place] = value
    for plate in range(len(stage.pools.plates)):
        if plate not in stage.plate_faults:
            for text in (
                *_of_controls(readout, plate),
                *_patterns(stage, readout, plate, by_plate.get(plate, {})),
            ):
                yield f"{_title(stage, plate)}: {text}."


def _of_a_signal(stage: Stage) -> Readout | None:
    readout = stage.readout
    return readout if readout and (readout.is_signal or readout.target.is_relative) else None


def _hits_that_fail(stage: Stage, readout: Readout, control: Cutoff) -> list[int]:
    return [
        pool
        for pool, place in enumerate(stage.pools.places)
        if stage.results[pool] is Result.POSITIVE and control.passes(readout.reading(control, place)) is False
    ]


def _of_plain_cutoffs(stage: Stage, readout: Readout) -> Iterator[str]:
    for cutoff in (each for each in readout.cutoffs if not each.is_relative):
        plates = (readout.controls_on(cutoff, plate) for plate in range(len(stage.pools.plates)))
        levels = sorted(each.negative for each in plates if each.negative is not None)
        if levels and levels[-1] - levels[0] > _TELLING_SHIFT * abs(cutoff.value - levels[0]):
            yield (
                f"One cut-off of {cutoff.channel} serves plates whose negative controls run from "
                f"{_number(levels[0])} to {_number(levels[-1])}. Judge each plate by its own controls."
            )
        if (
            levels
            and cutoff is readout.control
            and cutoff.side is Side.ABOVE
            and cutoff.value < levels[0] / 20
        ):
            yield (
                f"{cutoff.channel} passes above {_number(cutoff.value)}, though the negative controls read "
                f"{_number(levels[0])}. If that was meant as a share of them, state it as a multiple."
            )


def _of_controls(readout: Readout, plate: int) -> Iterator[str]:
    target = readout.target
    controls = readout.controls_on(target, plate)
    if controls.negative is None:
        return
    if controls.z_prime is None and target.z_prime_limit is not None:
        yield "Z′ is unchecked, as it takes two positive and two negative controls with different numbers"
    elif (
        target.measure is Measure.EFFECT
        and target.least_z_prime is None
        and (controls.z_prime or 0) < GOOD_Z_PRIME
    ):
        yield f"Z′ is only {controls.z_prime:.2f}, where a sound screen has {GOOD_Z_PRIME} or more"
    if target.measure is Measure.FOLD and controls.are_counts and 0 <= controls.negative < 1:
        yield "the negative controls count less than 1, so the multiple is of 1"
    if target.measure is not Measure.EFFECT and controls.falls and target.side is Side.ABOVE:
        yield "the positive controls read lower than the negative ones, yet a hit is taken to read higher"


def _patterns(stage: Stage, readout: Readout, plate: int, quiet: dict[Place, float]) -> Iterator[str]:
    """Among the wells that are no hits, which should all read alike."""
    target, (rows, columns) = readout.target, stage.pools.shape
    if len(quiet) < _FEWEST_TO_COMPARE:
        return
    usual = median(quiet.values())
    blank = {Measure.FOLD: 1, Measure.EFFECT: 0}.get(target.measure)
    if blank is not None and (blank - usual) / (target.value - blank) > _TELLING_SHORTFALL:
        yield "most pools read well short of the negative controls, so the cut-off may pass over weak hits"
    parts = {
        "the edge reads": {at for at in quiet if at.row in (0, rows - 1) or at.column in (0, columns - 1)}
    }
    for at in quiet:
        parts.setdefault(f"row {ROW_NAMES[at.row]} reads", set()).add(at)
        parts.setdefault(f"column {at.column + 1} reads", set()).add(at)
    rises = readout.falls(target, plate) == (target.side is Side.BELOW)
    for name, wells in parts.items():
        shift = _shift(wells, quiet)
        if abs(shift) > _TELLING_SHIFT * abs(target.value - usual) > 0:
            way = "higher" if (shift > 0) == rises else "lower"
            share = abs(shift / (target.value - usual))
            yield f"{name} {way} than the other wells, by {share:.0%} of the way to a hit"
            if name.startswith("the edge"):  # its rows and columns would only say so again
                return


def _shift(wells: set[Place], readings: dict[Place, float]) -> float:
    """Of these wells against the others, or 0 if chance could account for it."""
    groups = [
        [value for at, value in readings.items() if (at in wells) is inside] for inside in (True, False)
    ]
    if min(map(len, groups)) < _FEWEST_TO_COMPARE:
        return 0
    means = [fmean(group) for group in groups]
    squares = sum((value - mean) ** 2 for group, mean in zip(groups, means, strict=True) for value in group)
    error = (squares / (len(readings) - 2) * sum(1 / len(group) for group in groups)) ** 0.5
    return median(groups[0]) - median(groups[1]) if abs(means[0] - means[1]) > _BEYOND_CHANCE * error else 0


def _title(stage: Stage, plate: int) -> str:
    return f"Plate {plate + 1}" if len(stage.pools.plates) > 1 else "The plate"


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"
