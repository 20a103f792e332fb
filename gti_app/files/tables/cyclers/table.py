"""The table that every run file comes down to."""

from collections.abc import Iterable
from typing import NamedTuple

from gti_app.bench.run.plates import SHAPES, Place
from gti_app.files.tables.cells import NO_CT, number
from gti_app.files.tables.headers import PREVAILING_CALL
from gti_app.files.tables.rows import Row, Sheet

_HEADER = [
    *("Plate", "Well", "Sample Name", "Target", "Dye"),
    *("Cq", "Cq Conf", "Amp Status", PREVAILING_CALL, "Note", "Omit"),
]


class Reaction(NamedTuple):
    plate: str = ""
    well: str = ""
    sample: str = ""
    target: str = ""
    dye: str = ""
    ct: str = ""
    confidence: str = ""
    status: str = ""
    call: str = ""
    note: str = ""
    is_omitted: bool = False


def sheet_of(reactions: Iterable[Reaction]) -> Sheet:
    lines = ([*map(str.strip, each[:-1]), "true" if each.is_omitted else ""] for each in reactions)
    return Sheet([Row(line, cells) for line, cells in enumerate([list(_HEADER), *lines], 1)])


def ct_within(cycles: float, ct: str) -> str:
    """Some software gives a well without a Ct the number of cycles. That is 0 where it is not known."""
    return NO_CT if cycles and number(ct) == cycles else ct


def well_at(index: int, columns: int) -> str:
    """Cyclers count along the rows; here from 0. What lies on no plate stays a number."""
    place = Place(0, *divmod(index, columns))
    return place.well if index >= 0 and SHAPES[1536].holds(place) else str(index + 1)
