"""The flags of `design` and `export`."""

import argparse
from pathlib import Path

from gti_app.cli._flags._shared import add_bounds, add_saving


def design(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--samples", required=True, metavar="N|FILE", help="a number, or a sample list")
    add_bounds(parser, positives_required=True)
    parser.add_argument("--control", choices=["none", "internal"], help="the assay's control (default: none)")
    parser.add_argument("--plate", type=int, choices=[96, 384, 1536], default=96, help="wells (default: 96)")
    parser.add_argument("--scheme", choices=["individual"], help="default: whatever takes the fewest wells")
    add_saving(parser, "the run to write", required=True)


def export(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("run", type=Path, metavar="RUN.gti")
    parser.add_argument(
        "--format",
        required=True,
        choices=["matrix", "results"],
        help="the design as 0 and 1, or the pool,result table (blank until the plate is read)",
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE")
    parser.add_argument("--force", action="store_true", help="overwrite even a table that holds results")
