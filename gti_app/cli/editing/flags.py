"""The flags of `edit`."""

import argparse
from pathlib import Path

from gti_app.cli.flags import add_saving

_REPEATED = {
    "--drop-rule": ("SAMPLE", "drop the rules that name this sample"),
    "--unblock": ("WELL", "let it take a pool again"),
    "--block": ("WELL", "keep pools out of this well, on every plate"),
    "--move": ("POOL=WELL", "to a spare well, or in exchange for another pool"),
    "--add": ("SAMPLE=POOL", "put the sample into a pool, or into a spare well"),
    "--remove": ("SAMPLE=POOL", "take it out"),
    "--alone": ("SAMPLES", "test each of these on its own"),
    "--apart": ("SAMPLES", "let no two of these, such as 3,72, share a pool"),
    "--together": ("SAMPLES", "have a pool that holds all of these"),
}


def edit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("run", type=Path, metavar="RUN.gti")
    parser.add_argument("--empty", action="store_true", help="begin from an empty plate")
    parser.add_argument("--add-samples", metavar="N|FILE", help="late tubes, in new pools on the spare wells")
    for flag, (value, summary) in _REPEATED.items():
        parser.add_argument(flag, action="append", default=[], metavar=value, help=summary)
    parser.add_argument("--redesign", action="store_true", help="design new pools, under the run's rules")
    parser.add_argument("--repair", action="store_true", help="bring back the guarantee with few changes")
    add_saving(parser, "the run to write (default: RUN.gti itself)", required=False)
    parser.epilog = (
        "The edits are made in this order, and all or none are saved. A flag with a sample or a well may be "
        "repeated. An edit to a well that is pipetted or read is recorded as a slip."
    )


COMMANDS = {"edit": ("change the pools by hand, set rules for them, or add late tubes", edit)}
