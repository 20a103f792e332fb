"""What a plate is assumed to hold at most."""

from dataclasses import dataclass
from numbers import Integral

from gti_app._errors import InputError


@dataclass(frozen=True)
class Bounds:
    """At most this many positives (d), inhibitors (h) and wrong wells (e)."""

    positives: int
    inhibitors: int = 0
    errors: int = 0

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not isinstance(value, Integral) or value < 0:
                raise InputError(f"{name} must be a whole number, 0 or more, not {value!r}")
            object.__setattr__(self, name, int(value))


def disjunctness(bounds: Bounds, samples: int) -> tuple[int, int]:
    """The (s, z) for which an (s; z]-disjunct design is guaranteed: (d + h, 2e + 1)."""
    return min(bounds.positives + bounds.inhibitors, samples - 1), 2 * bounds.errors + 1
