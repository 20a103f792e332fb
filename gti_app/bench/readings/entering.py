"""How the results of a file join a run, for the window and the commands alike."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from gti_app._errors import InputError
from gti_app.bench.run.plates import Place
from gti_app.bench.run.readout import Side
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import counted
from gti_app.model import Result

_TELLING_NUMBERS = 3  # fewer could agree by chance
_FEWEST_TELLING_WELLS = 2  # one may be a control that the run does not know of


def stage_to_read(run: Run, follow_up: int | None, *, has_results: bool) -> Stage:
    """The one that a command's `--follow-up` names."""
    latest, name = run.latest.number, run.name_of(run.latest)
    if has_results and latest and follow_up is None:
        raise InputError(
            "it has a follow-up plate, so say which plate was read: "
            f"--follow-up {latest} for {name}, or --follow-up 0 for the first"
        )
    if follow_up is not None and follow_up > latest:
        raise InputError(
            f"there is no follow-up {follow_up}: the latest plate is {name}, "
            f"which is --follow-up {latest}. 'gti retest' adds the next"
        )
    return run.stage(follow_up or 0)


def waiting_stage(run: Run) -> Stage | None:
    """The only one there is, or the only one without results."""
    unread = [stage for stage in run.stages if not (stage.has_results and run.has_follow_ups)]
    return unread[0] if len(unread) == 1 else None


def emptied(run: Run, stage: Stage) -> Run:
    """Ready for a real plate's results, which replace all that the stage held."""
    if run.has_follow_ups and run.planted is not None:
        raise InputError("the run is simulated, so real results cannot join it")
    return replace(run.with_stage(stage.without_results()), planted=None)


@contextmanager
def reading_for(run: Run, stage: Stage) -> Iterator[None]:
    """A file that does not fit one stage may well be of another."""
    try:
        yield
    except InputError as error:
        if run.has_follow_ups and type(error) is InputError:  # the others are questions
            wells = counted(len(stage.pools), "well")
            error.args = (f"{error}. Check that the results are of {run.name_of(stage)}, which has {wells}",)
        raise


def entered(run: Run, read: Stage, *, must_fit: bool = True) -> Run:
    """The run with a stage as a file has it. Every stage begins at the same well, so files get mixed up."""
    for other in run.stages:
        if other.number != read.number and (likeness := _likeness(read, other)):
            raise InputError(
                f"these results seem to be of {run.name_of(other)}, not of {run.name_of(read)}: {likeness}. "
                f"Choose the file of {run.name_of(read)}, or read this one as follow-up {other.number}"
            )
    if must_fit and run.has_follow_ups and (misfit := _misfit(run, read)):
        raise InputError(f"these results do not fit {run.name_of(read)}: {misfit}")
    return run.with_stage(read)


def _likeness(read: Stage, other: Stage) -> str:
    if (numbers := _numbers(read)) == _numbers(other) and len(numbers) >= _TELLING_NUMBERS:
        return "their readings are the same, number for number"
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
    return ""


def _numbers(stage: Stage) -> set[tuple[Place, float]]:
    channels = stage.readout.channels if stage.readout else ()
    readings = (pair for series in channels for pair in series.readings.items())
    return {
        (place, value) for place, value in readings if isinstance(value, float) and not value.is_integer()
    }


def _misfit(run: Run, read: Stage) -> str:
    theirs = {place for other in run.stages for place in other.pools.places} - read.well_results.keys()
    strays = sorted(theirs.intersection(_wells_with_signal(read)))
    is_positive = any(read.readout and read.readout.result_at(at) is Result.POSITIVE for at in strays)
    unread = read.results.count(Result.UNREAD)
    if len(strays) >= _FEWEST_TELLING_WELLS or is_positive:
        return f"there is a signal in {counted(len(strays), 'unused well')}, such as {strays[0].well}"
    if 2 * unread > len(read.results) and len(read.pools.plates) == 1:
        return f"{unread:,} of its {counted(len(read.results), 'pool')} would be unread"
    return ""


def _wells_with_signal(stage: Stage) -> list[Place]:
    readout = stage.readout
    return [
        place
        for cutoff in (readout.cutoffs if readout else ())
        if readout and (cutoff.side is Side.ABOVE or readout.zero_is_no_signal(cutoff))
        for place in readout.series(cutoff.channel).readings
        if cutoff.passes(readout.reading(cutoff, place))
    ]
