"""How the results of a file join a run, for the window and the commands alike."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from gti_app._errors import InputError
from gti_app.bench.readings.fit import refuse_misfit
from gti_app.bench.readings.panel import including
from gti_app.bench.run.plates import Place
from gti_app.bench.run.readout import Readout
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import counted
from gti_app.model import Result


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


def entered(
    run: Run, read: Stage, typed_elsewhere: Mapping[Place, Result] = {}, *, is_guessed: bool = False
) -> Run:
    """The run with a stage as a file has it. `is_guessed` where nobody has said that it is of this stage."""
    if read.targets:
        return _entered_by_target(including(run, read.targets), read, typed_elsewhere, is_guessed)
    refuse_misfit(run, read, typed_elsewhere, is_guessed)
    if read.readout:
        _refuse_other_target(run, read, read.readout)
    return run.with_stage(read)


def _entered_by_target(
    run: Run, read: Stage, typed_elsewhere: Mapping[Place, Result], is_guessed: bool
) -> Run:
    changed = {}
    for name, own in run.by_target.items():
        old = own.stages[read.number]
        new = read.for_target(name, old.well_results)
        if (new.well_results, new.readout) != (old.well_results, old.readout):
            # The controls of the other targets are no unused wells.
            refuse_misfit(own, read.for_target(name, read.well_results), typed_elsewhere, is_guessed)
            changed[name] = own.with_stage(new)
    whole = run.with_targets(changed)
    return whole.with_stage(replace(whole.stages[read.number], notes=read.notes, acceptance=read.acceptance))


def rejudged(run: Run, stage: Stage) -> Run:
    """The run with a stage's readings under other cut-offs. Another target is taken for every stage."""
    old, new = run.stages[stage.number].readout, stage.readout
    run = run.with_stage(stage)
    if not (old and new) or old.target.channel == new.target.channel:
        return run
    name = new.target.channel
    for other in run.stages:
        if other is stage or not other.has_results:
            continue
        if not (other.readout and name in other.readout.names) or name == other.readout.control_channel:
            raise InputError(
                f"{run.name_of(other)} has no readings of {name!r}, and all plates must be of one target"
            )
        run = run.with_stage(
            other.with_readout(replace(other.readout, target=new.target, overridden=frozenset()))
        )
    return run


def with_rest_negative(run: Run) -> Run:
    """The unread pools of the latest stage, for each target."""
    if run.by_target:
        return run.with_targets({name: with_rest_negative(own) for name, own in run.by_target.items()})
    unread = set(run.pools_of(run.latest)).intersection(run.pools_reading(Result.UNREAD))
    return run.with_results(dict.fromkeys(unread, Result.NEGATIVE))


def _refuse_other_target(run: Run, read: Stage, readout: Readout) -> None:
    """Two instruments may name one target differently, but no plate has it under both names."""
    name = readout.target.channel
    for other in run.stages:
        theirs = other.readout if other.number != read.number else None
        if (
            theirs
            and theirs.target.channel != name
            and (name in theirs.names or theirs.target.channel in readout.names)
        ):
            raise InputError(
                f"{run.name_of(other)} was read for {theirs.target.channel!r}, so this one "
                "cannot be read for "
                f"{name!r}; all plates must be of one target"
            )
