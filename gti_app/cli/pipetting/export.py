"""`gti export`"""

from argparse import Namespace
from dataclasses import replace

from gti_app._errors import InputError
from gti_app._export_formats import FORMATS, Options
from gti_app.bench.pipetting.cautions import refuse_unfit_pipette
from gti_app.bench.pipetting.summary import describe_plan
from gti_app.bench.pipetting.transfers import TransferPlan
from gti_app.bench.pipetting.units import MICROLITRE
from gti_app.bench.run.run import Run
from gti_app.cli.flags import given
from gti_app.cli.output import answer
from gti_app.cli.pipetting.setup_flags import pipetting_from, robot_from, volumes_from
from gti_app.cli.readings.chances import chances_if_asked
from gti_app.files.exports.export import export, plan_for
from gti_app.files.readings.results import holds_results
from gti_app.files.runs.run_file import load_run


def execute(arguments: Namespace) -> None:
    if not arguments.force and arguments.output.is_file() and holds_results(arguments.output):
        raise InputError(
            f"{arguments.output} holds results; choose another name, or overwrite it with --force"
        )
    run = _as_flagged(load_run(arguments.run), arguments)
    options = Options(follow_up=arguments.follow_up, paper=arguments.paper)
    chosen = FORMATS[arguments.format]
    stage = run.stage(options.follow_up if chosen.is_of_one_stage else 0)
    plan = plan_for(run, arguments.format, options) if chosen.uses_volumes else None
    if plan and arguments.pipette:
        refuse_unfit_pipette(plan)
    chances = chances_if_asked(run, arguments) if run.has_results and not chosen.is_of_one_stage else None
    notes = export(run, arguments.format, arguments.output, options, chances=chances)
    summary = {
        "format": arguments.format,
        "file": str(arguments.output),
        "fingerprint": stage.fingerprint(run.samples),
        "warnings": notes,
        **({"plan": _figures(plan)} if plan else {}),
    }
    lines = describe_plan(plan) if plan else []
    if plan and plan.device.robot is not run.pipetting.robot:
        lines.append(
            f"The run is set up for {run.pipetting.robot.traits.name}. For a checklist or a list of "
            f"transfers with these volumes and times, add --robot {plan.device.robot}."
        )
    answer(arguments, summary, [*lines, *notes, f"Saved as {arguments.output}"])


def _as_flagged(run: Run, arguments: Namespace) -> Run:
    setup = pipetting_from(arguments, robot_from(arguments, run.pipetting))
    run = run.with_settings(volumes=volumes_from(arguments, run.assay.volumes), pipetting=setup)
    run = run.with_sample_plate(arguments.sample_plate or run.assay.sample_plate)
    return replace(run, paperwork=replace(run.paperwork, **given(arguments, "operator", "batch", "notes")))


def _figures(plan: TransferPlan) -> dict[str, object]:
    """Volumes are in microlitres."""
    needed: dict[str, int] = {}
    for supply in plan.supplies:
        needed[plan.name_of(supply.liquid)] = needed.get(plan.name_of(supply.liquid), 0) + supply.volume
    return {
        "volume": plan.volume / MICROLITRE,
        "transfers": len(plan.transfers),
        **plan.effort.figures,
        "source_plates": [plan.source_plates[plate].name for plate in plan.used_source_plates],
        "pool_plates": [plate.name for plate in plan.pool_plates],
        "needed": {name: volume / MICROLITRE for name, volume in needed.items()},
        "pools": {
            name: {"volume": plan.pool_volumes[pool] / MICROLITRE, "dilution": plan.dilution(pool)}
            for pool, name in enumerate(plan.stage.pools.names)
        },
    }
