"""The flags with which `decode` adds estimated chances to its calls."""

import argparse
from collections.abc import Callable

from gti_app.cli.rate_flags import SHARES, add_rates

_MOST_EFFORT = 1000


def add_estimating(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "estimates beside the calls (a rate implies --probabilities)",
        f"P and Q default to the bounds over the samples, and R to 0.01. {SHARES}",
    )
    group.add_argument(
        "--probabilities", action="store_true", help="each sample's chance of being positive or an inhibitor"
    )
    add_rates(group, with_error_rates=False)
    group.add_argument("--ignore-strength", action="store_true", help="leave Ct values and counts out of it")
    group.add_argument(
        "--effort",
        type=_between(1, _MOST_EFFORT, float),
        default=1,
        metavar="N",
        help="sample N times as long",
    )
    group.add_argument("--seed", type=_between(0, 2**32, int), default=0, help="of the sampler (default: 0)")


def _between(least: int, most: int, kind: type[float]) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            if least <= kind(text) <= most:
                return kind(text)
        except ValueError:
            pass
        noun = "a whole number" if kind is int else "a number"
        raise argparse.ArgumentTypeError(f"must be {noun} from {least} to {most:,}, not {text!r}")

    return convert
