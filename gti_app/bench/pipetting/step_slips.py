"""The slips that belong to one step of the walk, with those of a whole move told as one."""

from gti_app.bench.pipetting.lanes import name_lanes
from gti_app.bench.pipetting.moves import lane_of
from gti_app.bench.pipetting.slips import describe_slip
from gti_app.bench.pipetting.steps import PipettingStep
from gti_app.bench.run.bench_work import Portion
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import counted
from gti_app.model.pipetting import Head, Lane


def slips_in(run: Run, stage: Stage, step: PipettingStep) -> dict[str, set[Portion]]:
    """By their description."""
    layout, in_run = stage.pools, run.pools_of(stage)
    together: dict[tuple[Lane, bool], set[Portion]] = {}
    for liquid, pool in sorted(stage.slips):
        if liquid in step.liquids:
            missed = step.head is not Head.ONE and pool in stage.planned.pools_of(liquid)
            lane = lane_of(step.head, layout.places[pool], layout)
            together.setdefault((lane, missed), set()).add(Portion(liquid, pool))
    described: dict[str, set[Portion]] = {}
    for (lane, missed), portions in together.items():
        samples = len({portion.liquid for portion in portions})
        if samples == 1:
            described |= {
                describe_slip(run, slip._replace(pool=in_run[slip.pool])): {slip} for slip in sorted(portions)
            }
        else:
            who = f"{'All ' if samples == len(step.liquids) else ''}{counted(samples, 'sample')}"
            where = f"{name_lanes([lane], layout.shape)} of {run.plate_names(stage)[lane.plate]}"
            described[f"{who} {'missed' if missed else 'also went into'} {where}"] = portions
    return described
