"""An instrument's numbers, and the cut-offs that turn them into results."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from math import isfinite
from typing import Self

from gti_app._errors import InputError
from gti_app.bench.run.plates import Place
from gti_app.model import Result

EARLIEST_CT, LATEST_CT = 5, 60


class Mark(StrEnum):
    """What a well can show in place of a number."""

    NO_SIGNAL = "no_signal"
    OVERFLOW = "overflow"
    EMPTY = "empty"  # some cyclers mean no amplification by it, others a well that was not measured


Reading = float | Mark


class Side(StrEnum):
    BELOW = "below"
    ABOVE = "above"


@dataclass(frozen=True)
class Series:
    """One channel's readings on the run's plates. Unread wells are left out."""

    name: str
    is_ct: bool
    readings: Mapping[Place, Reading] = field(hash=False)

    @cached_property
    def highest(self) -> float:
        return max((value for value in self.readings.values() if not isinstance(value, Mark)), default=0)


@dataclass(frozen=True)
class Cutoff:
    """A reading strictly on `side` of `value` passes. One nearer to it than `grey_zone` says nothing."""

    channel: str
    side: Side
    value: float
    grey_zone: float = 0

    def __post_init__(self) -> None:
        if not (isfinite(self.value) and isfinite(self.grey_zone) and self.grey_zone >= 0):
            raise InputError("a cut-off must be a number, and its grey zone 0 or more")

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


@dataclass(frozen=True, kw_only=True)
class Readout:
    """The raw readings and how they are judged. `overridden` wells keep a result entered by hand."""

    source: str
    channels: tuple[Series, ...]
    target: Cutoff
    control: Cutoff | None = None
    empty_is_no_signal: bool = False
    overridden: frozenset[Place] = frozenset()

    def __post_init__(self) -> None:
        for cutoff in self.cutoffs:
            self.series(cutoff.channel)
        if self.control and self.control.channel == self.target.channel:
            raise InputError(f"{self.target.channel!r} cannot be both the target and the internal control")

    @property
    def cutoffs(self) -> list[Cutoff]:
        return [self.target, self.control] if self.control else [self.target]

    @property
    def control_channel(self) -> str | None:
        return self.control.channel if self.control else None

    def series(self, name: str) -> Series:
        for series in self.channels:
            if series.name == name:
                return series
        raise InputError(f"there is no channel {name!r}")

    def zero_is_no_signal(self, cutoff: Cutoff) -> bool:
        """Unlabelled Cts give themselves away by how they are judged; their 0 must not pass for early."""
        series = self.series(cutoff.channel)
        is_judged_like_ct = cutoff.value >= EARLIEST_CT and min(cutoff.value, series.highest) <= LATEST_CT
        return series.is_ct or (cutoff.side is Side.BELOW and is_judged_like_ct)

    def reading(self, cutoff: Cutoff, place: Place) -> Reading | None:
        """As the cut-off sees it."""
        reading = self.series(cutoff.channel).readings.get(place)
        if reading is Mark.EMPTY and self.empty_is_no_signal:
            return Mark.NO_SIGNAL
        if isinstance(reading, float | int) and reading <= 0 and self.zero_is_no_signal(cutoff):
            return Mark.NO_SIGNAL
        return reading

    def result_at(self, place: Place) -> Result:
        """A positive stands even if its control failed: a strong target can outcompete the control."""
        found = self.target.passes(self.reading(self.target, place))
        if found is None:
            return Result.UNREAD
        if found:
            return Result.POSITIVE
        sound = self.control.passes(self.reading(self.control, place)) if self.control else True
        return Result.UNREAD if sound is None else Result.NEGATIVE if sound else Result.INHIBITED


@dataclass(frozen=True)
class Cutoffs:
    target: Cutoff
    control: Cutoff | None = None
    empty_is_no_signal: bool = False

    def __post_init__(self) -> None:
        if self.control and self.control.channel == self.target.channel:
            raise InputError(f"{self.target.channel!r} cannot be both the target and the internal control")

    @classmethod
    def of(cls, readout: Readout) -> Self:
        return cls(readout.target, readout.control, readout.empty_is_no_signal)
