"""A reading, and the rule by which it passes."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from math import inf, isfinite

from gti_app._errors import InputError
from gti_app.bench.run.plate_controls import USUAL_LEAST_Z_PRIME, Measure


class Mark(StrEnum):
    """What a well can show in place of a number."""

    NO_SIGNAL = "no_signal"
    OVERFLOW = "overflow"
    EMPTY = "empty"  # some cyclers mean no amplification by it, others a well that was not measured
    INCONCLUSIVE = "inconclusive"  # some of a target's genes pass, but too few


Reading = float | Mark


class Side(StrEnum):
    BELOW = "below"
    ABOVE = "above"


@dataclass(frozen=True)
class Cutoff:
    """A reading strictly on `side` of `value` passes. One nearer to it than `grey_zone` says nothing.

    Its value and grey zone are in its `measure`, which may go by each plate's own controls.
    """

    channel: str
    side: Side
    value: float
    grey_zone: float = 0
    is_guess: bool = False  # suggested by the app, and not yet confirmed
    control_range: tuple[float, float] | None = None  # within which a positive control must read
    fails_blanks: bool = False  # of the internal control: a no-template well must lack it too
    other_genes: tuple[str, ...] = ()  # further channels of the same target, judged alike
    genes_needed: int = 0  # of them all, where there are several
    measure: Measure = Measure.READING
    background: float | None = None  # for a plate without negative controls
    least_z_prime: float | None = None  # None is the usual one of the measure

    def __post_init__(self) -> None:
        if self.measure is Measure.FOLD and (self.value <= 0 or self.value == 1):
            raise InputError(
                "a multiple of the negative controls must be above 1, or from 0 to 1 for a signal that falls"
            )
        if self.measure is Measure.EFFECT and not (0 < self.value < 1 and self.side is Side.ABOVE):
            raise InputError("a hit must lie past a share of the effect that is between 0 and 100%")
        if not (isfinite(self.background or 0) and -100 <= (self.least_z_prime or 0) < 1):
            raise InputError("the background must be a number, and the least Z′ one below 1")
        if not (isfinite(self.value) and isfinite(self.grey_zone) and self.grey_zone >= 0):
            raise InputError("a cut-off must be a number, and its grey zone 0 or more")
        if not 0 <= self.genes_needed <= len(set(self.channels)) == len(self.channels):
            raise InputError("a cut-off names a gene twice, or needs more genes than it names")
        if self.control_range and not self.control_range[0] <= self.control_range[1]:
            raise InputError("the positive control's range must run from a lower to a higher number")

    @property
    def channels(self) -> tuple[str, ...]:
        return self.channel, *self.other_genes

    @cached_property
    def genes(self) -> list["Cutoff"]:
        """One for each of its channels."""
        return [replace(self, channel=name, other_genes=(), genes_needed=0) for name in self.channels]

    def of_genes(self, readings: list[Reading | None]) -> Reading | None:
        """The reading of the gene that decides. Every gene must be read for a well to be negative."""

        def weakness(reading: Reading | None) -> tuple[bool, float]:
            if isinstance(reading, float | int):
                return not self.passes(reading), reading if self.side is Side.BELOW else -reading
            return not self.passes(reading), inf

        ranked = sorted(readings, key=weakness)
        if self.passes(deciding := ranked[max(self.genes_needed, 1) - 1]):
            return deciding
        if self.passes(ranked[0]):
            return Mark.INCONCLUSIVE
        if all(self.passes(each) is False for each in ranked) or self.is_grey(ranked[0]):
            return ranked[0]
        return Mark.INCONCLUSIVE if isinstance(ranked[0], float | int) else None

    @property
    def is_relative(self) -> bool:
        return self.measure is not Measure.READING

    @property
    def z_prime_limit(self) -> float | None:
        """A control that only shows that cells respond may vary widely, so a multiple has none of itself."""
        is_usual = self.least_z_prime is None and self.measure is Measure.EFFECT
        return USUAL_LEAST_Z_PRIME if is_usual else self.least_z_prime

    def is_grey(self, reading: Reading | None) -> bool:
        return isinstance(reading, float | int) and abs(reading - self.value) < self.grey_zone

    def passes(self, reading: Reading | None) -> bool | None:
        if reading is Mark.NO_SIGNAL:
            return False
        if reading is Mark.OVERFLOW:
            return self.side is Side.ABOVE
        if reading is None or isinstance(reading, Mark) or self.is_grey(reading):
            return None
        return reading < self.value if self.side is Side.BELOW else reading > self.value
