"""Flags and value types that several commands take."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

from gti_app._limits import MAX_BOUND, MAX_NEIGHBOURS


def add_bounds(parser: argparse.ArgumentParser, positives_required: bool) -> None:
    parser.add_argument(
        "--positives",
        type=bound,
        required=positives_required,
        metavar="D",
        help="at most D positive samples",
    )
    parser.add_argument("--inhibitors", type=bound, metavar="H", help="at most H inhibitors (default: 0)")
    parser.add_argument("--errors", type=bound, metavar="E", help="at most E wrong wells (default: 0)")


def add_assay(parser: argparse.ArgumentParser, use: str) -> None:
    parser.add_argument(
        "--assay", type=Path, metavar="FILE", help=f"from 'gti assay' or the window, for {use}"
    )


def add_wells(group: argparse._ActionsContainer) -> None:
    for kind in ("positive", "negative", "no-template"):
        group.add_argument(
            f"--{kind}-controls",
            action="append",
            metavar="WELLS",
            help=f"wells for {kind} controls, such as H11,H12 or A1:H2, or none",
        )
    group.add_argument("--replicates", type=bound, metavar="N", help="wells for each pool (default: 1)")


def add_neighbours(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--neighbours",
        type=int,
        choices=range(1, MAX_NEIGHBOURS + 1),
        metavar="K",
        help="positives come in stretches of up to K samples of the list, as overlapping peptides do",
    )


def add_saving(parser: argparse.ArgumentParser, summary: str, required: bool) -> None:
    parser.add_argument("-o", "--output", type=Path, required=required, metavar="RUN.gti", help=summary)
    parser.add_argument("--force", action="store_true", help="overwrite even a run that holds results")


def bound(text: str) -> int:
    if not (text.isdecimal() and len(text) < 10 and int(text) <= MAX_BOUND):
        raise argparse.ArgumentTypeError(f"must be a whole number from 0 to {MAX_BOUND:,}, not {text!r}")
    return int(text)


def number_type(is_allowed: Callable[[float], bool], wanted: str) -> Callable[[str], float]:
    """`wanted` completes the error's "must be …"."""

    def number(text: str) -> float:
        try:
            if is_allowed(float(text)):
                return float(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"must be {wanted}, not {text!r}")

    return number


seconds = number_type(lambda value: value >= 0, "0 or more seconds")


def given(arguments: argparse.Namespace, *names: str, **flags: str) -> dict[str, Any]:
    """The values of those flags that the command has and was given. A keyword renames one."""
    values = {name: getattr(arguments, flag, None) for name, flag in ({n: n for n in names} | flags).items()}
    return {name: value for name, value in values.items() if value is not None}
