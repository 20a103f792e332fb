"""What a design must do, and within which limits of the bench."""

from dataclasses import dataclass
from enum import StrEnum
from numbers import Integral

from gti_app._errors import InputError
from gti_app.model.bounds import Bounds


class Find(StrEnum):
    POSITIVES = "positives"
    BOTH = "both"  # the inhibitors too


class Route(StrEnum):
    NONE = "none"
    INTERNAL = "internal"
    SPIKE = "spike"


@dataclass(frozen=True)
class Limits:
    """The most that the bench allows; None is no limit."""

    pool_size: int | None = None
    wells: int | None = None
    pools_per_sample: int | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None and (not isinstance(value, Integral) or value < 1):
                what = name.replace("_", " ")
                raise InputError(f"the limit on {what} must be a whole number, 1 or more, not {value!r}")


NO_LIMITS = Limits()


@dataclass(frozen=True)
class Need:
    samples: int
    bounds: Bounds
    find: Find = Find.POSITIVES
    control: Route = Route.NONE
    limits: Limits = NO_LIMITS
