"""The flags that state a panel's targets and the samples' known risks."""

import argparse
from collections.abc import Callable
from math import isfinite
from pathlib import Path

from gti_app.cli.flags import number_type
from gti_app.cli.rate_flags import share

_number = number_type(isfinite, "a number such as 37.5")


def add_targets(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("a panel: several targets in each well; repeat a flag for each")
    group.add_argument(
        "--target",
        dest="targets",
        action="append",
        type=lambda text: _named(share)(text) if "=" in text else (text.strip(), None),
        metavar="NAME=P",
        help="a target and its prevalence, which a guarantee may leave out; or none",
    )
    add_target_channels(group)
    _add(group, "--target-past-cts", Path, "NAME=FILE", "its own past Cts")
    _add(group, "--target-positive-controls", _listed, "NAME=WELLS", "positive controls that hold just it")
    group.add_argument(
        "--separate-wells", type=_listed, metavar="N1,N2,RP", help="a well a pool for each of these; or none"
    )
    risks = parser.add_argument_group("samples of known risk")
    risks.add_argument(
        "--risk-column", metavar="TITLE", help="of the sample list: a chance, a class or 'alone'; or none"
    )
    _add(risks, "--risk-class", share, "NAME=P", "the chance of a class in that column")


def add_target_channels(group: argparse._ActionsContainer) -> None:
    _add(group, "--target-channel", _listed, "NAME=A,B", "its channel, or one a gene (default: its name)")
    _add(group, "--target-rule", _rule, "NAME=RULE", "genes needed: any, all or a number (default: any)")
    _add(group, "--target-cutoff", _number, "NAME=X", "its own cut-off")
    _add(group, "--target-control", str, "NAME=CHANNEL", "its own internal control")


def _add(
    group: argparse._ActionsContainer, flag: str, value: Callable[[str], object], form: str, summary: str
) -> None:
    group.add_argument(flag, action="append", type=_named(value), metavar=form, help=summary)


def _named(value: Callable[[str], object]) -> Callable[[str], tuple[str, object]]:
    def pair(text: str) -> tuple[str, object]:
        name, _, rest = (part.strip() for part in text.partition("="))
        if not (name and rest):
            raise argparse.ArgumentTypeError(f"must be a name, = and a value, not {text!r}")
        return name, value(rest)

    return pair


def _listed(text: str) -> tuple[str, ...]:
    return tuple(part.strip() for part in text.split(","))


def _rule(text: str) -> int | None:
    """None is all of them."""
    if text not in ("any", "all") and not (text.isdecimal() and len(text) < 4):
        raise argparse.ArgumentTypeError(f"must be any, all or a number of genes, not {text!r}")
    return None if text == "all" else 1 if text == "any" else int(text)
