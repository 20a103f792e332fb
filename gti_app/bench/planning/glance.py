"""What either basis tells the window of its pools, and of the others that could be chosen."""

from typing import NamedTuple

from gti_app.bench.planning.cost import Cost
from gti_app.bench.planning.request import Request


class Figure(NamedTuple):
    title: str
    value: str
    meaning: str


class Tip(NamedTuple):
    text: str = ""
    offer: str = ""
    request: Request | None = None  # that the offer leads to


class Glance(NamedTuple):
    headline: str
    lines: str = ""
    figures: tuple[Figure, ...] = ()
    risk: str = ""
    details: str = ""
    tip: Tip = Tip()


class Option(NamedTuple):
    """Another way to test the same samples."""

    cells: tuple[str, ...]  # the first is its name
    request: Request | None  # None is only for reference
    note: str = ""
    cost: Cost | None = None  # if it has a place in the plot
    is_chosen: bool = False
