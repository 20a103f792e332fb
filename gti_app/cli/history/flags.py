"""The flags of the commands that look across runs."""

import argparse
from datetime import date
from math import isfinite
from pathlib import Path

from gti_app._export_formats import PAPERS
from gti_app.cli.flags import add_assay, add_saving, bound, number_type
from gti_app.cli.rate_flags import SHARES, share


def validate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "pairs", type=Path, metavar="PAIRS", help="a table headed like sample,alone,1:5,1:10, or a study"
    )
    parser.add_argument(
        "--positive-below",
        type=number_type(isfinite, "a Ct such as 38"),
        metavar="X",
        help="a well is positive below this Ct (default: the study's cut-off)",
    )
    parser.add_argument(
        "--empty", choices=["unread", "no-signal"], help="what a table's empty cell means (default: unread)"
    )
    limits = parser.add_argument_group("limits that a pool size must meet", SHARES)
    limits.add_argument("--min-found", type=share, metavar="SHARE", help="of the positives (default: 85%%)")
    limits.add_argument("--max-invalid", type=share, metavar="SHARE", help="of the pools (default: 5%%)")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE.pdf", help="write it as a PDF")
    parser.add_argument(
        "--update-assay",
        type=Path,
        metavar="FILE",
        help="put the shift, the noise and the largest passing pool into this assay",
    )
    parser.add_argument("--paper", type=str.lower, choices=PAPERS, default="a4", help="(default: a4)")


def study(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--positives", type=bound, metavar="N", help="known positives (default: 20)")
    parser.add_argument("--sizes", metavar="A,B", help="of the pools to try (default: 5,10)")
    add_assay(parser, "its plate, controls, cut-offs and pipetting")
    add_saving(parser, "the run to write", required=True)


def history(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="of runs; folders within it count too")
    parser.add_argument("--find", metavar="SAMPLE", help="only the runs that hold a sample of this name")
    parser.add_argument("--assay-name", metavar="NAME", help="only the runs of this assay")
    parser.add_argument("--from", dest="first", type=_day, metavar="DAY", help="such as 2025-01-31")
    parser.add_argument("--to", dest="last", type=_day, metavar="DAY", help="the last day that counts")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE.csv", help="write the table")
    parser.add_argument(
        "--update-assay", type=Path, metavar="FILE", help="put the rates and Cts of its runs into this assay"
    )


def subjects(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "runs", type=Path, nargs="+", metavar="FOLDER|RUN.gti", help="runs that were decoded with --subject"
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write the table as .csv, or as a heat map in .xlsx"
    )


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be a day such as 2025-01-31, not {text!r}") from None


COMMANDS = {
    "study": ("lay out a validation study, and save it as a run", study),
    "validate": ("show how many positives the pools of each size find", validate),
    "subjects": ("show which subjects respond to which samples of a library", subjects),
    "history": ("sum up a folder of runs, or find a sample in them", history),
}
