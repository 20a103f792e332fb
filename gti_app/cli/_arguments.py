"""Every command's flags. Imports nothing heavy, so that `gti --help` is instant."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from gti_app import __version__
from gti_app._errors import InputError
from gti_app._limits import DEFAULT_TIME_LIMIT, MAX_BOUND


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="gti",
        usage="gti [RUN.gti]\n       gti COMMAND ...",
        description="Pooled testing with inhibitors. Without a command, opens the window.",
        epilog="For research use only. This is not a certified diagnostic device.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"gti {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", prog="gti", required=True)
    for name, (summary, add_flags) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        add_flags(command)
        command.add_argument("--json", action="store_true", help="print one JSON object")

    if not argv:
        return argparse.Namespace(command="window", run=None)
    if len(argv) == 1 and argv[0] not in _COMMANDS and not argv[0].startswith("-"):
        path = Path(argv[0])
        if path.suffix or path.name != argv[0] or path.is_file():  # else it is a mistyped command
            return argparse.Namespace(command="window", run=path)
    return parser.parse_args(argv)


def _design(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--samples", required=True, metavar="N|FILE", help="a number, or a sample list")
    _add_bounds(parser, positives_required=True)
    parser.add_argument("--control", choices=["none", "internal"], help="the assay's control (default: none)")
    parser.add_argument("--plate", type=int, choices=[96, 384, 1536], default=96, help="wells (default: 96)")
    parser.add_argument("--scheme", choices=["individual"], help="default: whatever takes the fewest wells")
    _add_saving(parser, "the run to write", required=True)


def _decode(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("design", type=Path, metavar="RUN.gti|DESIGN", help="a run, or a design as a matrix")
    parser.add_argument(
        "results", type=Path, nargs="?", metavar="RESULTS", help="pool,result table (default: the run's own)"
    )
    _add_bounds(parser, positives_required=False)
    parser.add_argument("--control", choices=["none", "internal", "spike"], help="the assay's control")
    parser.add_argument(
        "--time-limit",
        type=_seconds,
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help="after this, unproved samples are undetermined (default: %(default).0f)",
    )
    _add_saving(parser, "also save the design and these results as a run", required=False)
    parser.epilog = "For a run, the bounds and the control default to its own."


def _export(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("run", type=Path, metavar="RUN.gti")
    parser.add_argument(
        "--format",
        required=True,
        choices=["matrix", "results"],
        help="the design as 0 and 1, or the pool,result table (blank until the plate is read)",
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE")
    parser.add_argument("--force", action="store_true", help="overwrite even a table that holds results")


def _add_bounds(parser: argparse.ArgumentParser, positives_required: bool) -> None:
    parser.add_argument(
        "--positives",
        type=_bound,
        required=positives_required,
        metavar="D",
        help="at most D positive samples",
    )
    parser.add_argument("--inhibitors", type=_bound, metavar="H", help="at most H inhibitors (default: 0)")
    parser.add_argument("--errors", type=_bound, metavar="E", help="at most E wrong wells (default: 0)")


def _add_saving(parser: argparse.ArgumentParser, summary: str, required: bool) -> None:
    parser.add_argument("-o", "--output", type=Path, required=required, metavar="RUN.gti", help=summary)
    parser.add_argument("--force", action="store_true", help="overwrite even a run that holds results")


def _bound(text: str) -> int:
    if not (text.isdecimal() and len(text) < 10 and int(text) <= MAX_BOUND):
        raise argparse.ArgumentTypeError(f"must be a whole number from 0 to {MAX_BOUND:,}, not {text!r}")
    return int(text)


def _seconds(text: str) -> float:
    try:
        if float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"must be 0 or more seconds, not {text!r}")


_COMMANDS = {
    "design": ("design pools and save them as a run", _design),
    "decode": ("call every sample from a plate's results", _decode),
    "export": ("write a run's design or results as a plain file", _export),
    "self-test": ("drive the real window through one whole run", lambda parser: None),
}
