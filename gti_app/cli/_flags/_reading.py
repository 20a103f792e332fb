"""The flags of `decode`."""

import argparse
from pathlib import Path

from gti_app._limits import DEFAULT_TIME_LIMIT
from gti_app.cli._flags._shared import add_bounds, add_saving, seconds


def decode(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("design", type=Path, metavar="RUN.gti|DESIGN", help="a run, or a design as a matrix")
    parser.add_argument(
        "results", type=Path, nargs="?", metavar="RESULTS", help="pool,result table (default: the run's own)"
    )
    add_bounds(parser, positives_required=False)
    parser.add_argument("--control", choices=["none", "internal", "spike"], help="the assay's control")
    parser.add_argument(
        "--time-limit",
        type=seconds,
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help="after this, unproved samples are undetermined (default: %(default).0f)",
    )
    add_saving(parser, "also save the design and these results as a run", required=False)
    parser.epilog = "For a run, the bounds and the control default to its own."


COMMANDS = {"decode": ("call every sample from a plate's results", decode)}
