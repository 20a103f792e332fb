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

    def within(self, other: "Bounds") -> bool:
        return all(most <= getattr(other, name) for name, most in vars(self).items())


def weight_needed(bounds: Bounds, overlap: int) -> int:
    """So many pools a sample give the guarantee, if no two samples share more than `overlap`.

    Two explanations with different positives must differ in 2e + 1 wells. If each has a positive that
    the other lacks, both of these count, and e + 1 pools outside d + h samples are enough for each.
    Otherwise one has at most d − 1 positives, and the other's extra one needs 2e + 1 outside d + h − 1.
    """
    others = bounds.positives + bounds.inhibitors
    return max(others * overlap + bounds.errors + 1, (others - 1) * overlap + 2 * bounds.errors + 1)


def inhibitors_as_positives(bounds: Bounds) -> Bounds:
    """Among pools that are known to be lit, finding the inhibitors is a plain group test."""
    return Bounds(bounds.inhibitors, 0, bounds.errors)
