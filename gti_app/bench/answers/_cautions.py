"""The warnings that depend on how a run was pipetted, and on which of its plates have been read."""

from collections.abc import Sequence

from gti_app.bench.answers.diluted import describe_diluted
from gti_app.bench.pipetting.slips import describe_slip
from gti_app.bench.readings.reading_words import reading_cautions
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import capitalised, counted, name_pools, name_samples
from gti_app.model import Call, Result

_MOST_NAMED = 6


def bench_cautions(run: Run, calls: Calls, stages: Sequence[Stage] | None = None) -> list[str]:
    """Of every stage, unless some are given."""
    stages = run.stages if stages is None else stages
    return [
        *run.samples.notes,
        *(text for stage in stages for text in _stage_cautions(run, stage)),
        *_slip_cautions(run),
        *_dilution_cautions(run, calls),
    ]


def _stage_cautions(run: Run, stage: Stage) -> list[str]:
    texts, title = [*stage.notes, *reading_cautions(stage)], capitalised(run.title_of(stage))
    unread = [pool for pool in run.pools_of(stage) if not run.results[pool]]
    if stage.number and not stage.has_results:
        return [f"{title} (plate {run.plates_of(stage)[0] + 1}) is not read yet."]
    if unread:
        verb = "is" if len(unread) == 1 else "are"
        wells = name_pools(run, unread, _MOST_NAMED)
        texts.append(f"{len(unread):,} of {len(stage.pools):,} pools {verb} unread: {wells}.")
    return [f"{title}: {text}" for text in texts] if stage.number else texts


def _slip_cautions(run: Run) -> list[str]:
    if not run.slips:
        return []
    slips = [describe_slip(run, slip) for slip in sorted(run.slips)[:_MOST_NAMED]]
    more = "; …" if len(run.slips) > _MOST_NAMED else ""
    return [f"The calls allow for {counted(len(run.slips), 'slip')}: {'; '.join(slips)}{more}."]


def _dilution_cautions(run: Run, calls: Calls) -> list[str]:
    """Of the samples that their diluted wells leave on the retest list."""
    groups: dict[str, list[int]] = {}
    for sample, diluted in sorted(calls.diluted.items()):
        call = calls[sample]
        if (
            (diluted.result or diluted.chance is not None)
            and sample in calls.retest
            and (call is Call.INHIBITOR or diluted.result is Result.POSITIVE)
        ):
            groups.setdefault(describe_diluted(diluted, run.internal_control), []).append(sample)
    return [f"Still to retest: {name_samples(run, samples)}. {text}" for text, samples in groups.items()]
