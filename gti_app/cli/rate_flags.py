"""The flags that state rates, and what is asked of a screening. One that is not given is None."""

import argparse
from math import isfinite
from pathlib import Path

from gti_app.cli.flags import number_type

SHARES = "Write a share as 0.01 or as 1%."

_ct = number_type(lambda value: isfinite(value) and value > 0, "a Ct such as 38")
_price = number_type(lambda value: 0 <= value <= 1e12, "a price of 0 or more (0 leaves it out)")


def share(text: str) -> float:
    try:
        value = float(f"{text[:-1]}e-2" if text.endswith("%") and "e" not in text.lower() else text)
    except ValueError:
        value = -1
    if not 0 <= value <= 1:
        raise argparse.ArgumentTypeError(f"must be a share from 0 to 1, or from 0% to 100%, not {text!r}")
    return value


def add_rates(group: argparse._ActionsContainer, *, with_error_rates: bool = True) -> None:
    for flag, letter, summary in (
        ("--prevalence", "P", "the share of samples that are positive"),
        ("--inhibitor-rate", "Q", "the share that inhibit"),
        ("--error-rate", "R", "the share of wells that read wrong"),
    ):
        group.add_argument(flag, type=share, metavar=letter, help=summary)
    if with_error_rates:
        add_error_rates(group)


def add_error_rates(group: argparse._ActionsContainer) -> None:
    for kind, wrong in (
        ("negative", "positive wells that read -"),
        ("positive", "negative wells that read +"),
    ):
        group.add_argument(
            f"--false-{kind}-rate", type=share, metavar="X", help=f"the share of {wrong}, in place of R"
        )


def add_promise(group: argparse._ActionsContainer) -> None:
    group.add_argument("--rounds", type=int, choices=[1, 2, 3], help="at most (default: 2)")
    group.add_argument(
        "--max-missed", type=share, metavar="SHARE", help="of the positives, at most (default: 2%%)"
    )


def add_kind(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the kind of well, and the method")
    group.add_argument(
        "--kind",
        choices=["yes-no", "pcr", "signal"],
        help="pcr counts dilution, uses the Cts, and may miss 15%% unless told otherwise; signal is spots or "
        "light, judged by each plate's controls (default: yes-no)",
    )
    group.add_argument("--one-copy-ct", type=_ct, metavar="L", help="the Ct of one copy (default: fitted)")
    group.add_argument(
        "--usual-control-ct", type=_ct, metavar="X", help="the internal control's (default: fitted)"
    )
    group.add_argument(
        "--method",
        choices=["best", "dorfman", "array", "individual"],
        help="a fixed procedure (default: best)",
    )


def add_prices(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("prices, in any one currency")
    for flag, summary in (
        ("--well-price", "of testing a well (default: 5)"),
        ("--tip-price", "of a tip (default: 0.05)"),
        ("--hourly-rate", "of an hour's pipetting (default: 30)"),
    ):
        group.add_argument(flag, type=_price, metavar="X", help=summary)


def add_past_cts(parser: argparse.ArgumentParser) -> None:
    add_kind(parser)
    group = parser.add_argument_group("weak positives, which a pool may dilute out of sight")
    group.add_argument("--past-cts", type=Path, metavar="FILE", help="of past positives, each tested alone")
    group.add_argument("--ct-column", metavar="NAME", help="the column or target, if FILE has several")
    group.add_argument(
        "--ct-cutoff",
        type=_ct,
        metavar="X",
        help="a well is positive below this Ct (default: the assay's cut-off)",
    )
