"""The bytes of each export format. A writer's libraries load only when it is used."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from gti_app._export_formats import FORMATS, ROBOT_FORMATS, Options
from gti_app.bench.answers.chances import Chances
from gti_app.bench.pipetting.cautions import cautions_of
from gti_app.bench.pipetting.devices import device_of
from gti_app.bench.pipetting.transfers import TransferPlan, make_plan
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.pipetting_setup import Robot
from gti_app.bench.run.run import Run
from gti_app.files.designs.writer import matrix_bytes
from gti_app.files.exports._lists import setup_list, transfer_list
from gti_app.files.exports.answers import written_answer
from gti_app.files.exports.robots import echo, opentrons, tecan
from gti_app.files.readings.results import results_bytes
from gti_app.model import Progress


class Written(NamedTuple):
    data: bytes
    notes: Sequence[str] = ()


def written(
    run: Run,
    format_name: str,
    options: Options,
    progress: Progress,
    calls: Calls | None,
    chances: Chances | None,
) -> Written:
    """`calls` spares the work of decoding again."""
    if not FORMATS[format_name].is_of_one_stage:
        return Written(*written_answer(run, format_name, options, progress, calls, chances))
    if FORMATS[format_name].uses_volumes:
        plan = plan_for(run, format_name, options)
        data, notes = _of_plan(plan, format_name, options, progress)
        return Written(data, [*cautions_of(plan), *notes])
    stage = run.stage(options.follow_up)
    if format_name == "maps":
        from gti_app.files.exports.pdf.bench_sheets import plate_maps

        return Written(*plate_maps(run, stage, options.paper, progress))
    if format_name == "setup":
        return Written(setup_list(run, stage))
    return Written(matrix_bytes(run.samples, stage) if format_name == "matrix" else results_bytes(stage))


def plan_for(run: Run, format_name: str, options: Options) -> TransferPlan:
    """For the format's robot, or else by hand."""
    setup = replace(run.pipetting, robot=robot_for(format_name, run.pipetting.robot))
    plan = make_plan(run, run.stage(options.follow_up), device_of(setup))
    if plan.device.is_opentrons:
        opentrons.refuse_unfit_deck(plan)
    return plan


def robot_for(format_name: str, own: Robot) -> Robot:
    """The lab's `own`, if it reads this format."""
    readers = [Robot(robot) for robot, its_format in ROBOT_FORMATS.items() if its_format == format_name]
    return own if own in readers else next(iter(readers), Robot.NONE)


def _of_plan(
    plan: TransferPlan, format_name: str, options: Options, progress: Progress
) -> tuple[bytes, list[str]]:
    match format_name:
        case "echo":
            return echo.pick_list(plan)
        case "tecan":
            return tecan.worklist(plan)
        case "opentrons":
            return opentrons.protocol(plan)
        case "checklist":
            from gti_app.files.exports.pdf.bench_sheets import checklist

            return checklist(plan, options.paper, progress)
    return transfer_list(plan), []
