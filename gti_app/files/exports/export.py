"""Writes a run in an export format: the whole file, or none of it. Libraries load as they are needed."""

from dataclasses import replace
from pathlib import Path

from gti_app._errors import InputError
from gti_app._export_formats import FORMATS, USUAL_OPTIONS, Options
from gti_app._limits import MAX_FILE_BYTES
from gti_app._robots import ROBOT_FORMATS, Robot
from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.call_words import SIMULATED
from gti_app.bench.answers.chances import Chances
from gti_app.bench.answers.report import report_on
from gti_app.bench.pipetting.cautions import cautions_of
from gti_app.bench.pipetting.devices import device_of
from gti_app.bench.pipetting.transfers import TransferPlan, make_plan
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.run import Run
from gti_app.files.designs.writer import matrix_bytes
from gti_app.files.disk import write_atomically
from gti_app.files.exports._spreadsheets import setup_list, tables_as_csv, tables_as_workbook, transfer_list
from gti_app.files.exports.calls import call_rows, call_rows_by_target
from gti_app.files.exports.robots import echo, opentrons, tecan
from gti_app.files.readings.panel_results import panel_results_bytes
from gti_app.files.readings.results import results_bytes
from gti_app.files.runs.overwriting import refuse_to_export_over_a_run
from gti_app.files.tables.table import csv_bytes
from gti_app.model import Progress

_WRITERS = {"echo": echo.pick_list, "tecan": tecan.worklist, "opentrons": opentrons.protocol}


def export(
    run: Run,
    format_name: str,
    path: Path,
    options: Options = USUAL_OPTIONS,
    progress: Progress | None = None,
    calls: Calls | None = None,
    chances: Chances | None = None,
) -> list[str]:
    """Returns notes for the user."""
    progress = progress or Progress()
    refuse_to_export_over_a_run(path)
    if FORMATS[format_name].is_of_one_stage:
        data, remarks = _of_stage(run, format_name, options, progress)
    else:
        data, remarks = _of_answer(run, format_name, options, progress, calls, chances)
    progress.check()
    write_atomically(path, data)
    notes = [SIMULATED] if run.planted is not None else []
    if run.has_follow_ups and FORMATS[format_name].is_of_one_stage:
        notes.append(f"The file covers only {run.name_of(run.stage(options.follow_up))}.")
    if format_name == "matrix" and len(data) > MAX_FILE_BYTES:
        notes.append(
            f"{path} is over {MAX_FILE_BYTES // 10**6} MB, too large to import again; keep the run too."
        )
    return [*notes, *remarks]


def _of_stage(run: Run, format_name: str, options: Options, progress: Progress) -> tuple[bytes, list[str]]:
    if FORMATS[format_name].uses_volumes:
        plan = plan_for(run, format_name, options)
        data, notes = _of_plan(plan, format_name, options, progress)
        return data, [*cautions_of(plan), *notes]
    stage = run.stage(options.follow_up)
    if format_name == "maps":
        from gti_app.files.exports.pdf.bench_sheets import plate_maps

        return plate_maps(run, stage, options.paper, progress)
    if format_name == "setup":
        return setup_list(run, stage), []
    if format_name == "results" and run.by_target:
        return panel_results_bytes(run, stage), []
    return matrix_bytes(run.samples, stage) if format_name == "matrix" else results_bytes(stage), []


def plan_for(run: Run, format_name: str, options: Options) -> TransferPlan:
    """For the format's robot, or else for the run's own, so that paper and robot agree."""
    setup = replace(run.pipetting, robot=robot_for(format_name, run.pipetting.robot))
    plan = make_plan(run, run.stage(options.follow_up), device_of(setup))
    if format_name in _WRITERS and plan.device.traits.worktable:
        opentrons.refuse_unfit_deck(plan)
    return plan


def robot_for(format_name: str, own: Robot) -> Robot:
    """The lab's `own`, unless this format is only for others."""
    readers = [robot for robot, its_format in ROBOT_FORMATS.items() if its_format == format_name]
    return own if own in readers else next(iter(readers), own)


def _of_plan(
    plan: TransferPlan, format_name: str, options: Options, progress: Progress
) -> tuple[bytes, list[str]]:
    if format_name in _WRITERS:
        return _WRITERS[format_name](plan)
    if format_name == "checklist":
        from gti_app.files.exports.pdf.bench_sheets import checklist

        return checklist(plan, options.paper, progress)
    return transfer_list(plan), []


def _of_answer(
    run: Run,
    format_name: str,
    options: Options,
    progress: Progress,
    calls: Calls | None,
    chances: Chances | None = None,
) -> tuple[bytes, list[str]]:
    """With notes for the user. `calls` spares the work of decoding again."""
    if calls is None and run.has_results:
        calls = run.call(progress)
    if format_name in ("calls", "calls-by-target"):
        if calls is None:
            raise InputError("the run holds no results, so there are no calls")
        rows = call_rows if format_name == "calls" else call_rows_by_target
        return csv_bytes(rows(run, calls, progress.each(range(len(run.samples))), chances)), []
    report = report_on(run, Answer(run, calls, chances) if calls else None, progress)
    if format_name == "report":
        from gti_app.files.exports.pdf.report import report_pdf

        data, notes = report_pdf(run, calls, report, options.paper, progress)
    elif format_name == "workbook":
        data, notes = tables_as_workbook(report.sheets)
    else:
        data, notes = tables_as_csv(report.sheets), []
    return data, notes if calls else ["The run holds no results, so the report has no calls.", *notes]
