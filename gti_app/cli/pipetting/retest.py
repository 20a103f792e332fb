"""`gti retest`"""

from argparse import Namespace

from gti_app._errors import InputError
from gti_app.bench.answers.retest import (
    Retest,
    describe_retest,
    refuse_if_unready,
    retest_for,
    retest_of,
    with_follow_up,
    with_repeat,
)
from gti_app.bench.pipetting.effort import Effort
from gti_app.bench.run.plates import Layout
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised, counted
from gti_app.cli.output import answer, save_change
from gti_app.files.disk import naming
from gti_app.files.runs.run_file import load_run
from gti_app.files.tables.rows import quoted
from gti_app.model import Progress


def execute(arguments: Namespace) -> None:
    before, notes = load_run(arguments.run), list[str]()
    with naming(arguments.run):
        if arguments.repeat:
            after = with_repeat(before)
            lines = [
                f"{capitalised(after.name_of(after.latest))} takes "
                f"{counted(len(after.latest.pools), 'well')}."
            ]
        else:
            retest, notes = _retest(before, arguments)
            after, lines = with_follow_up(before, retest), describe_retest(before, retest)
    stage, names = after.latest, after.samples.names
    effort, retest = Effort.of(after, stage), Retest.of(stage)
    path = save_change(before, after, arguments)
    summary = {
        "follow_up": stage.number,
        "wells": len(stage.pools),
        "pooled": retest.is_pooled,
        "undiluted": [names[sample] for sample in retest.neat],
        "diluted": [names[sample] for sample in retest.diluted],
        "dilution": retest.dilution if retest.diluted else arguments.dilution or retest.dilution,
        "dilutions": {stage.pools.names[pool]: dilution for pool, dilution in stage.dilutions.items()},
        "round": None if after.assay.bounds else after.round_of(stage),
        "pools": {
            name: [names[sample] for sample in stage.design.samples_in(well)]
            for well, name in enumerate(stage.pools.names)
        },
        **effort.figures,
        "warnings": notes,
        "file": str(path),
    }
    reading = f"gti decode {path} RESULTS --follow-up {stage.number} -o {path}"
    next_step = f"Pipette it from 'gti export', then read it with '{reading}'."
    answer(arguments, summary, [*lines, f"{effort.sentence}.", *notes, f"Saved as {path}", next_step])


def _retest(run: Run, arguments: Namespace) -> tuple[Retest, list[str]]:
    if arguments.samples is not None:
        return retest_of(run, _named(run.samples, arguments.samples, "sample"), arguments.dilution), []
    if arguments.pools is not None:
        pools = _named(run.pools, arguments.pools, "pool")
        members = {sample for pool in pools for sample in run.design.samples_in(pool).tolist()}
        return retest_of(run, members.difference(run.withdrawn), arguments.dilution), []
    refuse_if_unready(run)
    calls = run.call(time_limit=arguments.time_limit)
    retest = retest_for(run, calls)
    if arguments.dilution is not None:
        retest = retest.diluted_by(arguments.dilution)
    pooled = run.basis.pooled(run, calls, retest, Progress())
    if arguments.pooled:
        return pooled or retest, [] if pooled else [
            "No pooled plate with fewer wells was found, so --pooled changes nothing."
        ]
    times = run.assay.replicates
    saving = (
        pooled
        and f"With --pooled it would have taken {len(pooled.wells) * times:,} wells "
        f"instead of {len(retest.wells) * times:,}."
    )
    return retest, [saving] if saving else []


def _named(layout: Layout, text: str, noun: str) -> list[int]:
    """A name may itself hold a comma."""
    names = [text] if layout.find(text) is not None else [name.strip() for name in text.split(",")]
    found = {name: layout.find(name) for name in names}
    if unknown := [name for name, index in found.items() if index is None]:
        raise InputError(f"there is no {noun} {quoted(unknown[0])}")
    return [index for index in found.values() if index is not None]
