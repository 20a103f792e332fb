"""`gti slip`"""

from argparse import Namespace

from gti_app._errors import InputError
from gti_app.bench.pipetting.lanes import parse_lane
from gti_app.bench.pipetting.slips import describe_slip, with_move_slip, with_slip
from gti_app.bench.pipetting.transfers import REAGENT_NAMES, sample_plate_names
from gti_app.bench.planning.proofs import check_guarantee
from gti_app.bench.run.bench_work import SPIKE
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.cli.output import answer, save_change
from gti_app.files.runs.run_file import load_run
from gti_app.files.tables.rows import quoted
from gti_app.model import Progress
from gti_app.model.pipetting import Head


def execute(arguments: Namespace) -> None:
    if arguments.also is None and arguments.missed is None:
        raise InputError("say what happened, with --also or --missed")
    if [arguments.sample, arguments.column, arguments.row].count(None) != 2:
        raise InputError("say what went astray: one SAMPLE, one --column or one --row")
    before = after = load_run(arguments.run)
    if before.has_follow_ups and arguments.follow_up is None:
        raise InputError(
            f"{arguments.run} has a follow-up plate, so say on which plate it happened: "
            f"--follow-up {before.latest.number}, or --follow-up 0 for the first"
        )
    for wells, went_in in ((arguments.also, True), (arguments.missed, False)):
        if wells is not None:
            after = _with_slip(after, after.stage(arguments.follow_up), arguments, wells, went_in)
    outcome, holds = after.basis.describe_slips(after, Progress())[0], check_guarantee(after, Progress())[0]
    path = save_change(before, after, arguments)
    slips = [describe_slip(after, slip) for slip in sorted(after.slips)]
    summary = {"slips": slips, "guaranteed": holds, "file": str(path)}
    answer(arguments, summary, [*slips, outcome if slips else "No slip is left.", f"Saved as {path}"])


def _with_slip(run: Run, stage: Stage, arguments: Namespace, wells: str, went_in: bool) -> Run:
    samples = run.samples
    if arguments.sample is None:
        head, text = (
            (Head.ROW, arguments.row) if arguments.column is None else (Head.COLUMN, arguments.column)
        )
        source = parse_lane(text, head, samples, sample_plate_names(samples))
        return with_move_slip(run, stage, source, wells, went_in=went_in)
    liquid = SPIKE if arguments.sample == REAGENT_NAMES[SPIKE] else samples.find(arguments.sample)
    if liquid is None:
        raise InputError(f"{arguments.run} has no sample {quoted(arguments.sample)}")
    return with_slip(run, stage, liquid, wells, went_in=went_in)
