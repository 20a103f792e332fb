"""`gti retest`"""

from argparse import Namespace

from gti_app.bench.answers.retest import describe_retest, refuse_if_unread, retest_for, with_follow_up
from gti_app.bench.pipetting.effort import Effort
from gti_app.bench.readings.reading_words import control_failure
from gti_app.cli.output import answer, save_change
from gti_app.files.disk import naming
from gti_app.files.runs.run_file import load_run
from gti_app.model import Progress


def execute(arguments: Namespace) -> None:
    before = load_run(arguments.run)
    with naming(arguments.run):
        refuse_if_unread(before)
        calls = before.call(time_limit=arguments.time_limit)
        retest = retest_for(before, calls)
    pooled, notes = before.basis.pooled(before, calls, retest, Progress()), []
    if pooled and arguments.pooled:
        retest = pooled
    elif pooled:
        notes.append(f"With --pooled it would have taken {pooled.wells:,} wells instead of {retest.wells:,}.")
    elif arguments.pooled:
        notes.append("No pooled plate with fewer wells was found, so --pooled changes nothing.")
    notes += filter(None, [control_failure(before)])
    dilution = retest.usual_dilution if arguments.dilution is None else arguments.dilution
    after = with_follow_up(before, retest, dilution)
    stage = after.latest
    effort = Effort.of(after, stage)
    path, number, names = save_change(before, after, arguments), stage.number, after.samples.names
    summary = {
        "follow_up": number,
        "wells": retest.wells,
        "pooled": retest.pools is not None,
        "undiluted": [names[sample] for sample in retest.neat],
        "diluted": [names[sample] for sample in retest.diluted],
        "dilution": dilution,
        "round": after.round_of(stage) if calls.chances else None,
        "pools": {
            name: [names[sample] for sample in stage.design.samples_in(pool).tolist()]
            for pool, name in enumerate(stage.pools.names)
        },
        **effort.figures,
        "warnings": notes,
        "file": str(path),
    }
    reading = f"gti decode {path} RESULTS --follow-up {number} -o {path}"
    next_step = f"Pipette it from 'gti export', then read it with '{reading}'."
    lines = [
        *describe_retest(before, retest, dilution),
        f"{effort.sentence}.",
        *notes,
        f"Saved as {path}",
        next_step,
    ]
    answer(arguments, summary, lines)
