"""The flags of `decode` and `read`."""

import argparse
import re
from math import isfinite
from pathlib import Path

from gti_app._limits import DEFAULT_TIME_LIMIT
from gti_app.cli.flags import (
    add_assay,
    add_bounds,
    add_neighbours,
    add_saving,
    add_wells,
    bound,
    number_type,
    seconds,
)
from gti_app.cli.rate_flags import SHARES, add_error_rates, add_past_cts, add_promise, add_rates, share
from gti_app.cli.readings.table_flags import add_readings_flags
from gti_app.cli.target_flags import add_target_channels

_number = number_type(isfinite, "a number such as 37.5")
_effort = number_type(lambda value: 1 <= value <= 1000, "a number from 1 to 1,000")
_seed = number_type(lambda value: value.is_integer() and 0 <= value <= 2**32, "a whole number from 0 to 2^32")


class _Repeatable(argparse.Action):
    """Keeps the last value under the flag's name, and all of them under its plural."""

    def __call__(
        self, parser: object, namespace: argparse.Namespace, value: object, flag: object = None
    ) -> None:
        setattr(namespace, self.dest, value)
        setattr(namespace, f"{self.dest}s", (*getattr(namespace, f"{self.dest}s"), value))


def decode(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "design", type=Path, metavar="RUN.gti|DESIGN", help="a run, an assay with pools, or any tool's design"
    )
    parser.add_argument(
        "results",
        type=Path,
        nargs="*",
        metavar="RESULTS",
        help="a pool,result table, or an instrument's export, or one for each plate (default: the run's own)",
    )
    parser.add_argument(
        "--positive-pools",
        metavar="A2,A5",
        help="in place of RESULTS: all others are negative; may be 'none'",
    )
    add_bounds(parser, positives_required=False)
    parser.add_argument(
        "--control", choices=["none", "internal", "counter", "spike"], help="the assay's control"
    )
    parser.add_argument(
        "--time-limit",
        type=seconds,
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help="after this, unproved samples are undetermined (default: %(default).0f)",
    )
    add_saving(parser, "also save the design and these results as a run", required=False)
    parser.add_argument(
        "--follow-up",
        type=bound,
        metavar="N",
        help="RESULTS and the cut-offs are of this follow-up; 0 is the first plate",
    )
    parser.add_argument(
        "--subject",
        metavar="NAME",
        help="the donor or condition; another one starts afresh on the same pools",
    )
    parser.add_argument("--accept-plate", metavar="REASON", help="use the plate although a control failed")
    add_neighbours(parser)
    add_cutoffs(parser)
    add_wells(parser.add_argument_group("the wells of a design from elsewhere"))
    panel = parser.add_argument_group("a panel; several --channel make one, each of a target")
    panel.add_argument("--target", metavar="NAME", help="RESULTS and the cut-offs are of this target alone")
    add_target_channels(panel)
    add_estimating(parser)
    add_basis(parser)
    open_choices = parser.add_argument_group("needed only where a file leaves it open")
    open_choices.add_argument(
        "--from-plate",
        action="append",
        metavar="NAME",
        help="which of the export's plates to take; once for each of the run's plates",
    )
    open_choices.add_argument("--samples-in", choices=["rows", "columns"], help="of the design")
    open_choices.add_argument("--design-sheet", metavar="NAME", help="of the design's workbook")
    add_readings_flags(parser, "RESULTS")
    parser.epilog = "For a run, the bounds, the control and the cut-offs default to its own."


def read(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="text, .xlsx, .xls, RDML or .eds")
    parser.add_argument("--cells", action="store_true", help="show any table's cells, to point at them")
    add_readings_flags(parser, "FILE")


def add_cutoffs(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(channels=(), control_channels=())
    group = parser.add_argument_group("from an instrument's readings to results")
    for channel, prefix, what, verdict in (
        ("--channel", "positive", "the target", "a well is positive"),
        ("--control-channel", "control", "the internal control or the counter-screen", "the control passes"),
    ):
        group.add_argument(
            channel, action=_Repeatable, metavar="NAME", help=f"{what}, as 'gti read' names it"
        )
        sides = group.add_mutually_exclusive_group()
        for side in ("below", "above"):
            sides.add_argument(f"--{prefix}-{side}", type=_number, metavar="X", help=f"{verdict} {side} X")
        sides.add_argument(
            f"--{prefix}-fold",
            type=_number,
            metavar="X",
            help=f"{verdict} past X times the plate's negative controls",
        )
        if prefix == "positive":
            sides.add_argument(
                "--positive-effect",
                type=share,
                metavar="SHARE",
                help=f"{verdict} past this share of the way from the negative to the positive controls",
            )
    group.add_argument(
        "--background", type=_number, metavar="X", help="stands in where a plate has no negative controls"
    )
    group.add_argument(
        "--grey-zone", type=_number, metavar="W", help="a target nearer than W to its cut-off is unread"
    )
    group.add_argument(
        "--empty", choices=["unread", "no-signal"], help="what an empty cell means (default: unread)"
    )
    controls = parser.add_argument_group("accepting a plate")
    controls.add_argument(
        "--positive-control-range",
        type=_range,
        metavar="LOW:HIGH",
        help="outside it, a positive control fails",
    )
    controls.add_argument(
        "--min-z-prime", type=_number, metavar="Z", help="below it a plate fails (default: 0 for an effect)"
    )
    controls.add_argument(
        "--blanks-lack-control",
        action=argparse.BooleanOptionalAction,
        help="a no-template control fails if the internal control shows in it, as a human gene must not",
    )
    controls.add_argument(
        "--shared-plate",
        action=argparse.BooleanOptionalAction,
        help="the plate holds other work too, so unused wells may have a signal",
    )


def _range(text: str) -> tuple[float, float]:
    ends = re.split(r"\s*(?::|\.\.|,|(?<=\d)-)\s*", text)
    if len(ends) != 2:
        raise argparse.ArgumentTypeError(f"must be two numbers, such as 25:31, not {text!r}")
    return _number(ends[0]), _number(ends[1])


COMMANDS = {
    "decode": ("call every sample from a plate's results", decode),
    "read": ("show the readings found in an instrument's export", read),
}


def add_basis(parser: argparse.ArgumentParser) -> None:
    add_assay(parser, "its channels and cut-offs; for a design, its bounds or rates and its control too")
    group = parser.add_argument_group(
        "calls by rates",
        "A screening is read by rates, and so is a design with --prevalence but no --positives.",
    )
    group.add_argument("--basis", choices=["bounds", "rates"], help="to read a run the other way")
    add_error_rates(group)
    add_promise(group)
    add_past_cts(parser)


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
    group.add_argument("--effort", type=_effort, default=1, metavar="N", help="sample N times as long")
    group.add_argument(
        "--seed", type=lambda text: int(_seed(text)), default=0, help="of the sampler (default: 0)"
    )
