"""The flags of `export`, `slip` and `retest`."""

import argparse
from pathlib import Path

from gti_app._export_formats import FORMATS, PAPERS
from gti_app._limits import DEFAULT_TIME_LIMIT
from gti_app.cli.flags import add_saving, bound, seconds
from gti_app.cli.pipetting.setup_flags import add_pipetting, add_robot, add_volumes
from gti_app.cli.readings.flags import add_estimating


def export(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("run", type=Path, metavar="RUN.gti")
    parser.add_argument("--format", required=True, choices=FORMATS, metavar="FORMAT", help="see below")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE")
    parser.add_argument("--force", action="store_true", help="overwrite even a table that holds results")
    _add_follow_up(parser, "default: the latest")
    parser.add_argument("--paper", type=str.lower, choices=PAPERS, default="a4", help="(default: a4)")

    add_volumes(parser)
    add_pipetting(parser, pipette=True)
    add_robot(parser)
    paperwork = parser.add_argument_group("the report (default: the run's own)")
    for flag, summary in {"--operator": "who ran it", "--batch": "its name", "--notes": "remarks"}.items():
        paperwork.add_argument(flag, metavar="TEXT", help=summary)
    add_estimating(parser)
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.epilog = "formats:\n" + "\n".join(
        f"  {name:<17}{each.title} ({each.suffix}). {each.summary}" for name, each in FORMATS.items()
    )


def slip(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("run", type=Path, metavar="RUN.gti")
    parser.add_argument("sample", nargs="?", metavar="SAMPLE", help="its name, or (spike)")
    for noun, example in {"column": "3", "row": "C"}.items():
        parser.add_argument(
            f"--{noun}",
            metavar=f"[PLATE:]{example}",
            help=f"instead of SAMPLE, a whole {noun} of samples; WELLS are then {noun}s of pools",
        )
    parser.add_argument("--also", metavar="WELLS", help="it also went into these, such as C7,C8")
    parser.add_argument("--missed", metavar="WELLS", help="it did not go into these")
    _add_follow_up(parser, "needed once there is one")
    add_saving(parser, "the run to write (default: RUN.gti itself)", required=False)
    parser.epilog = "To take a slip back, record its opposite."


def retest(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("run", type=Path, metavar="RUN.gti", help="with its results (see 'gti decode -o')")
    parser.add_argument(
        "--dilution",
        type=bound,
        metavar="N",
        help="dilute inhibitors 1:N (default: 10, or as a screening asks); or the samples that are named",
    )
    own_choice = parser.add_mutually_exclusive_group()
    own_choice.add_argument("--samples", metavar="A,B", help="retest just these, whatever their calls")
    own_choice.add_argument("--pools", metavar="A2,A5", help="likewise, the members of these pools")
    own_choice.add_argument("--repeat", action="store_true", help="do the failed plate again, well for well")
    parser.add_argument(
        "--pooled", action="store_true", help="pool the undetermined samples, if that saves wells"
    )
    parser.add_argument(
        "--time-limit", type=seconds, default=DEFAULT_TIME_LIMIT, metavar="SECONDS", help="for calls"
    )
    add_saving(parser, "the run to write (default: RUN.gti itself)", required=False)


def withdraw(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("run", type=Path, metavar="RUN.gti")
    parser.add_argument("sample", metavar="SAMPLE", help="its name")
    why = parser.add_mutually_exclusive_group(required=True)
    why.add_argument("--reason", metavar="TEXT", help="such as 'tube empty'; the report shows it")
    why.add_argument("--undo", action="store_true", help="take the sample back in")
    add_saving(parser, "the run to write (default: RUN.gti itself)", required=False)


def _add_follow_up(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument(
        "--follow-up",
        type=bound,
        metavar="N",
        help=f"this follow-up, or 0 for the first plate ({default})",
    )


COMMANDS = {
    "export": ("write a robot's file, paper for the bench, or the report", export),
    "slip": ("record a transfer that went astray", slip),
    "retest": ("add the next round, or a follow-up plate for the retest list", retest),
    "withdraw": ("take a sample out of the batch, with a reason", withdraw),
}
