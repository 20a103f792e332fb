"""What a run remembers of the work at the bench: volumes, portions and control wells."""

from dataclasses import dataclass
from enum import StrEnum
from math import isfinite
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.bench.run.plates import Place
from gti_app.model import Result

# Liquids are numbered as the samples are, and these two come before them.
DILUENT, SPIKE = -2, -1

MAX_MICROLITRES = 1_000_000
DEFAULT_DILUTION, MAX_DILUTION = 10, 10_000


class Portion(NamedTuple):
    """One liquid in one pool."""

    liquid: int
    pool: int


@dataclass(frozen=True, kw_only=True)
class Volumes:
    """In microlitres. None takes what is usual for the plate and the device."""

    transfer: float | None = None
    top_up: bool = False
    top_up_to: float | None = None  # None is the volume of the largest pool
    well: float | None = None  # what a pool's well can hold
    sample: float | None = None  # what there is of each sample
    dead: float | None = None  # what must stay behind in a sample's well

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None and not (isfinite(value) and 0 <= value <= MAX_MICROLITRES):
                raise InputError(f"the {name} volume must be 0 to {MAX_MICROLITRES:,} µL, not {value}")


class ControlKind(StrEnum):
    POSITIVE = "positive"
    NO_TEMPLATE = "no-template"

    @property
    def expected(self) -> Result:
        return Result.POSITIVE if self is ControlKind.POSITIVE else Result.NEGATIVE


class Control(NamedTuple):
    kind: ControlKind
    place: Place
    result: Result = Result.UNREAD

    @property
    def has_failed(self) -> bool:
        """A no-template well may read x: without a sample it often lacks the internal control too."""
        if self.kind is ControlKind.POSITIVE:
            return self.result in (Result.NEGATIVE, Result.INHIBITED)
        return self.result is Result.POSITIVE
