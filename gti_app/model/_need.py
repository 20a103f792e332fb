"""What a design must do, and within which limits of the bench."""

from dataclasses import dataclass
from enum import StrEnum

from gti_app.model._bounds import Bounds


class Find(StrEnum):
    POSITIVES = "positives"
    BOTH = "both"  # the inhibitors too


class Control(StrEnum):
    NONE = "none"
    INTERNAL = "internal"
    SPIKE = "spike"


@dataclass(frozen=True)
class Limits:
    """The most that the bench allows; None is no limit."""

    pool_size: int | None = None
    wells: int | None = None
    pools_per_sample: int | None = None


NO_LIMITS = Limits()


@dataclass(frozen=True)
class Need:
    samples: int
    bounds: Bounds
    find: Find = Find.POSITIVES
    control: Control = Control.NONE
    limits: Limits = NO_LIMITS
