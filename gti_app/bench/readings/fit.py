"""Whether a file fits its plate. Every stage and every day begins at well A1, so files get mixed up."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

from gti_app._errors import InputError
from gti_app.bench.run.cutoff import Cutoff, Side
from gti_app.bench.run.plate_controls import Measure
from gti_app.bench.run.plates import Place, Shape
from gti_app.bench.run.readout import Readout
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import counted
from gti_app.model import Result

_TELLING_NUMBERS = 3  # fewer could agree by chance
_TELLING_RESULTS = 12  # likewise, of typed ones
_UNKNOWN_CONTROLS = 2  # wells that a lab may fill without telling the run


class Misfit(InputError):
    """It would be in order on a plate that is shared with other work."""


def refuse_misfit(run: Run, read: Stage, typed_elsewhere: Mapping[Place, Result], is_guessed: bool) -> None:
    name = run.name_of(read)
    for other in run.stages:
        if other.number != read.number and (likeness := _likeness(read, other)):
            raise InputError(
                f"these results seem to be of {run.name_of(other)}, not of {name}: {likeness}. "
                f"Choose the file of {name}, or read this one as follow-up {other.number}"
            )
    # Another tool's design does not say where the controls are, so its first plate only gets a warning.
    is_known = read.number or (run.plan.is_library and run.controls) or not run.plan.is_imported
    if is_known and not run.assay.shared_plate and (strays := _describe_strays(run, read, typed_elsewhere)):
        raise Misfit(f"these results do not fit {name}: {strays}")
    unread = read.results.count(Result.UNREAD)
    if is_guessed and run.has_follow_ups and 2 * unread > len(read.results) and len(read.pools.plates) == 1:
        raise InputError(
            f"these results do not fit {name}: {unread:,} of its {counted(len(read.results), 'pool')} "
            "would be unread"
        )


def _likeness(read: Stage, other: Stage) -> str:
    numbers = _numbers(read)
    shared = numbers & _numbers(other)
    if len(shared) >= _TELLING_NUMBERS and 2 * len(shared) > len(numbers):
        return "their readings are the same, number for number"
    if read.repeats:
        return ""
    wells = {place for place, result in read.well_results.items() if result}
    if read.readout:
        wells = set(read.readout.series(read.readout.target.channel).readings)
    wells -= {control.place for control in read.controls}
    theirs = other.well_results
    is_a_copy = all(result in ("", theirs.get(at)) for at, result in read.well_results.items())
    if wells == set(other.pools.places) != set(read.pools.places) and (
        is_a_copy or other.number > read.number
    ):
        return f"they cover just its {counted(len(wells), 'well')}"
    marked = sum(result in (Result.POSITIVE, Result.INHIBITED) for result in read.results)
    if (
        is_a_copy
        and not read.readout
        and len(wells) >= _TELLING_RESULTS
        and min(marked, len(wells) - marked) > 1
    ):
        return "they are the same, well for well"
    return ""


def _numbers(stage: Stage) -> set[tuple[Place, float]]:
    """Those that tell plates apart: not whole, and not the same all over the plate."""
    channels = stage.readout.channels if stage.readout else ()
    readings = [
        (at, value) for each in channels for at, value in each.readings.items() if isinstance(value, float)
    ]
    counts = Counter(value for _, value in readings)
    is_varied = len(counts) >= _TELLING_NUMBERS
    return {(at, value) for at, value in readings if is_varied and not value.is_integer()}


def _describe_strays(run: Run, read: Stage, typed: Mapping[Place, Result]) -> str:
    used, shape = read.well_results.keys(), read.pools.shape
    # A grid that is filled with negatives to its last well says no more than a list of wells without signal.
    is_whole_plate = len(typed) + len(used) >= shape.size * len(read.pools.plates)
    strays = {place for place, result in typed.items() if result != "-" or not is_whole_plate}
    positives = {place for place, result in typed.items() if result == "+"}
    signals = set(used) | strays
    if readout := read.readout:
        signals = {at for cutoff in readout.cutoffs for at in _wells_with_signal(readout, cutoff)}
        strays, positives = signals - used, _wells_with_signal(readout, readout.target) - used
        # Without an internal control to show which wells were filled, the wells that are listed must tell.
        listed = readout.series(readout.target.channel).readings.keys() - {c.place for c in read.controls}
        for other in () if readout.control or read.repeats else run.stages:
            if listed == set(other.pools.places) > set(read.pools.places) and len(listed) < shape.size - len(
                read.controls
            ):
                return (
                    f"they list just the {len(listed):,} wells of {run.name_of(other)}, as another "
                    "batch's would"
                )
    theirs = {place for other in run.stages for place in other.pools.places}
    is_turned = bool(readout and strays) and _turned(signals, shape) <= used
    are_controls = (
        len(strays) <= _UNKNOWN_CONTROLS and len(strays & theirs) < 2 and positives.isdisjoint(theirs)
    )
    if are_controls and not (is_turned and len(strays) > 1 and strays == signals):
        return ""
    what = "a signal" if readout else "a result"
    turned = ". The plate may have been turned by 180°" if is_turned else ""
    return f"there is {what} in {counted(len(strays), 'unused well')}, such as {min(strays).well}{turned}"


def _wells_with_signal(readout: Readout, cutoff: Cutoff) -> set[Place]:
    """None where an empty well would pass for one with signal."""
    if cutoff is readout.control and readout.counter_screen:  # unused wells get cells too
        return set()
    if cutoff.measure is Measure.FOLD:  # among many blank wells, a few pass a low multiple by chance
        cutoff = replace(cutoff, value=2 * cutoff.value if cutoff.side is Side.ABOVE else cutoff.value)
    return {
        at
        for at in readout.series(cutoff.channel).readings
        if cutoff.passes(readout.reading(cutoff, at)) and not readout.falls(cutoff, at.plate)
    }


def _turned(places: Iterable[Place], shape: Shape) -> set[Place]:
    return {Place(plate, shape.rows - 1 - row, shape.columns - 1 - column) for plate, row, column in places}
