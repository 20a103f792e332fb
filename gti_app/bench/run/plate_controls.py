"""What one plate's control wells read. A signal means nothing without them."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from math import erfc, exp, sqrt
from statistics import fmean, median, stdev

USUAL_LEAST_Z_PRIME = 0.0  # below it the two kinds of control overlap
GOOD_Z_PRIME = 0.5

_NOISE_REACHES = 3  # standard deviations


class Measure(StrEnum):
    """What a cut-off is stated in."""

    READING = "reading"
    FOLD = "fold"  # a multiple of the negative controls
    EFFECT = "effect"  # a share of the way from the negative controls to the positive ones


@dataclass(frozen=True)
class PlateControls:
    """Their levels are medians, so that one spoilt well does not move a plate's cut-off."""

    negatives: tuple[float, ...]
    positives: tuple[float, ...]
    background: float | None = None  # stands in where there are no negative controls
    are_counts: bool = False  # the channel holds whole numbers, such as spots

    @cached_property
    def negative(self) -> float | None:
        return median(self.negatives) if self.negatives else self.background

    @cached_property
    def positive(self) -> float | None:
        return median(self.positives) if self.positives else None

    @property
    def falls(self) -> bool:
        """Whether activity lowers the signal."""
        return self.negative is not None and self.positive is not None and self.positive < self.negative

    @property
    def z_prime(self) -> float | None:
        """It takes two wells of each kind."""
        if min(len(self.negatives), len(self.positives)) < 2:
            return None
        window = abs(fmean(self.positives) - fmean(self.negatives))
        return 1 - 3 * (stdev(self.positives) + stdev(self.negatives)) / window if window else None

    @property
    def noise(self) -> float:
        """The standard deviation of a well without activity. No count is steadier than chance."""
        by_chance = sqrt(max(self.negative or 0, 1)) if self.are_counts else 0
        return max(stdev(self.negatives) if len(self.negatives) > 1 else 0, by_chance)

    def scale(self, measure: Measure) -> tuple[float, float] | None:
        """The reading that is 0 in this measure, and the step that is 1. None if the controls cannot tell."""
        if self.negative is None:
            return None
        if measure is Measure.FOLD:
            # Any multiple of no spots is none, so a blank count is taken as one.
            level = max(self.negative, 1) if self.are_counts and self.negative >= 0 else self.negative
            return (0, level) if level > 0 else None
        if self.positive is None or self.positive == self.negative:
            return None
        return self.negative, self.positive - self.negative

    def doubt(self, reading: float, cutoff: float, passes: bool) -> float:
        """That noise decided its side of the cut-off. A hit far from the negative controls is real anyhow."""
        if self.negative is None or not self.noise:
            return 0
        doubt = erfc(abs(reading - cutoff) / self.noise / sqrt(2)) / 2
        excess = max(abs(reading - self.negative) / self.noise - _NOISE_REACHES, 0)
        return round(doubt * exp(-excess) if passes else doubt, 3)

    def lack(self, measure: Measure) -> str:
        """Why there is no scale, if there is none."""
        if self.scale(measure):
            return ""
        if self.negative is None:
            return "has no reading of a negative control; reserve wells for them, or state the background"
        if measure is Measure.FOLD:
            return f"has negative controls of {self.negative:g}, of which a multiple means nothing"
        if self.positive is None:
            return "has no number for a positive control, and a share of the effect needs one"
        return "has positive and negative controls that read alike, so there is no effect to take a share of"
