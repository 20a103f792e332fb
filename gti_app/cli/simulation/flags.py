"""The flags of `simulate` and `compare`."""

import argparse
from pathlib import Path

from gti_app._limits import MAX_BOUND
from gti_app._scheme_names import SCHEME_NAMES
from gti_app.cli.flags import add_bounds, bound, number_type, seconds
from gti_app.cli.rate_flags import add_rates

_ratio = number_type(lambda value: 0 <= value <= MAX_BOUND, f"a number from 0 to {MAX_BOUND:,}")


def simulate(parser: argparse.ArgumentParser) -> None:
    add_bounds(parser, positives_required=False)
    parser.add_argument("--seed", type=int, metavar="N", help="the same seed plants the same (default: 0)")
    parser.add_argument("--trials", type=int, metavar="N", help="how many times to plant and decode")
    _add_run(parser)
    group = parser.add_argument_group(
        "with a scheme, at any size",
        "WHICH is indices from 0, such as 0,17,2^32-1, or random:COUNT, or none. "
        "By default each bound is filled at random.",
    )
    group.add_argument("--scheme", choices=SCHEME_NAMES, metavar="NAME", help=", ".join(SCHEME_NAMES))
    group.add_argument("--samples", metavar="N", help="such as 5000, 1e6 or 2^66")
    for things in ("positives", "inhibitors", "errors"):
        group.add_argument(f"--plant-{things}", metavar="WHICH")
    group.add_argument("--field-size", type=int, metavar="Q", help="for direct: more tests, faster decoding")


def compare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--figure", metavar="N", help="start from a figure of the paper: 1 to 7, 8a, 8b, 9a or 9b"
    )
    parser.add_argument("--find", choices=["positives", "both"], help="both names the inhibitors too")
    parser.add_argument("--show", choices=["tests", "decoding"], help="what a picture shows (default: tests)")
    parser.add_argument("--against", choices=["d", "h", "e", "n"], help="what varies (default: n)")
    parser.add_argument("--samples", metavar="N", help="such as 1e6 or 2^66 (default: 2^32)")
    parser.add_argument("--positives", type=bound, metavar="D", help="(default: 16)")
    for things, letter, default, base in (("inhibitors", "H", 3, "d"), ("errors", "E", 0, "(d + h)")):
        either = parser.add_mutually_exclusive_group()
        either.add_argument(f"--{things}", type=bound, metavar=letter, help=f"(default: {default})")
        either.add_argument(f"--{things}-ratio", type=_ratio, metavar="R", help=f"{letter} is R times {base}")
    parser.add_argument("--measure", action="store_true", help="also run the real decoders")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write a .png, .svg or .csv")


def _add_run(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "run", type=Path, nargs="?", metavar="RUN.gti|DESIGN", help="a run, or any tool's design"
    )
    group = parser.add_argument_group(
        "with a run or a design", "The bounds and the control say how plates are read; a run has its own."
    )
    group.add_argument("--control", choices=["none", "internal", "spike"], help="the assay's control")
    group.add_argument("--samples-in", choices=["rows", "columns"], help="if the design leaves it open")
    group.add_argument("--design-sheet", metavar="NAME", help="if the design's workbook has several")
    for flag, summary in {
        "--true-inhibitors": "inhibitors on every plate (default: the bound)",
        "--true-errors": "wrong wells on every plate (default: the bound)",
        "--up-to": "the most true positives to try (default: well past the bound)",
    }.items():
        group.add_argument(flag, type=bound, metavar="N", help=summary)
    group.add_argument(
        "--time-limit", type=seconds, metavar="SECONDS", help="for decoding one plate (default: 1)"
    )
    add_rates(
        parser.add_argument_group("with a screening", "The true rates, if other than those of its plan.")
    )
