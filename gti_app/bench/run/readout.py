"""An instrument's numbers, and the results that its cut-offs make of them."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Self

from gti_app._errors import InputError
from gti_app.bench.run.bench_work import Control, ControlKind
from gti_app.bench.run.cutoff import Cutoff, Mark, Reading, Side
from gti_app.bench.run.plate_controls import Measure, PlateControls
from gti_app.bench.run.plates import Place
from gti_app.model import Result

EARLIEST_CT, LATEST_CT = 5, 60
_USUAL_CYCLES = (40, 45, 50, 55, 60)
_FEWEST_ALIKE = 3


@dataclass(frozen=True)
class Series:
    """One channel's readings on the run's plates. Unread wells are left out."""

    name: str
    is_ct: bool
    readings: Mapping[Place, Reading] = field(hash=False)

    @cached_property
    def placeholders(self) -> set[float]:
        """Whole numbers that a cycler may have written for no amplification: no real Cts agree exactly."""
        counts = Counter(value for value in self.readings.values() if not isinstance(value, Mark))
        whole = (value for value in counts if value == int(value))
        return {value for value in whole if counts[value] >= _FEWEST_ALIKE or value in _USUAL_CYCLES}

    @cached_property
    def are_counts(self) -> bool:
        return all(isinstance(value, Mark) or value == int(value) for value in self.readings.values())

    @cached_property
    def highest(self) -> float:
        return max((value for value in self.readings.values() if not isinstance(value, Mark)), default=0)


@dataclass(frozen=True, kw_only=True)
class Readout:
    """The raw readings and how they are judged. `overridden` wells keep a result entered by hand."""

    source: str
    channels: tuple[Series, ...]
    target: Cutoff
    control: Cutoff | None = None
    empty_is_no_signal: bool = False
    overridden: frozenset[Place] = frozenset()
    # Its stage fills these in.
    control_wells: Mapping[Place, ControlKind] = field(default_factory=dict, hash=False)
    is_signal: bool = False
    counter_screen: bool = False
    partners: Mapping[Place, Mapping[str, Place]] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        for name in self.channels_in_use:
            self.series(name)
        if self.control and self.control.channel == self.target.channel:
            raise InputError(f"{self.target.channel!r} cannot be both the target and the internal control")

    @property
    def cutoffs(self) -> list[Cutoff]:
        return [self.target, self.control] if self.control else [self.target]

    @property
    def channels_in_use(self) -> list[str]:
        return [name for cutoff in self.cutoffs for name in cutoff.channels]

    @property
    def names(self) -> list[str]:
        return [series.name for series in self.channels]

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
        if self.is_signal or cutoff.is_relative:
            return False
        series = self.series(cutoff.channel)
        is_judged_like_ct = cutoff.value >= EARLIEST_CT and min(cutoff.value, series.highest) <= LATEST_CT
        return series.is_ct or (cutoff.side is Side.BELOW and is_judged_like_ct)

    def controls_on(self, cutoff: Cutoff, plate: int) -> PlateControls:
        """In the cut-off's channel. No-template wells count only where there are no negative controls."""
        key = cutoff.channel, cutoff.background, plate
        if key not in self._plate_controls:
            read: dict[ControlKind, tuple[float, ...]] = dict.fromkeys(ControlKind, ())
            for place, kind in self.control_wells.items():
                if place.plate == plate and isinstance(value := self._number(cutoff, place), float | int):
                    read[kind] += (value,)
            self._plate_controls[key] = PlateControls(
                read[ControlKind.NEGATIVE] or read[ControlKind.NO_TEMPLATE],
                read[ControlKind.POSITIVE],
                cutoff.background,
                self.series(cutoff.channel).are_counts,
            )
        return self._plate_controls[key]

    @cached_property
    def _plate_controls(self) -> dict[object, PlateControls]:
        return {}

    def falls(self, cutoff: Cutoff, plate: int) -> bool:
        """Whether a darker well passes, as an empty one then would."""
        if cutoff.measure is Measure.EFFECT:
            return self.controls_on(cutoff, plate).falls
        return cutoff.side is Side.BELOW and not self.zero_is_no_signal(cutoff)

    def _number(self, cutoff: Cutoff, place: Place) -> Reading | None:
        """Of a signal, for which none is 0."""
        reading = self.series(cutoff.channel).readings.get(place)
        is_none = reading is Mark.NO_SIGNAL or (reading is Mark.EMPTY and self.empty_is_no_signal)
        return 0.0 if is_none else reading

    def _relative(self, cutoff: Cutoff, place: Place) -> Reading | None:
        reading, scale = (
            self._number(cutoff, place),
            self.controls_on(cutoff, place.plate).scale(cutoff.measure),
        )
        if scale is None:
            return None
        zero, step = scale
        if isinstance(reading, float | int):
            return (reading - zero) / step
        return Mark.NO_SIGNAL if reading is Mark.OVERFLOW and step < 0 else reading

    def reading(self, cutoff: Cutoff, place: Place) -> Reading | None:
        """As the cut-off sees it."""
        if cutoff.other_genes:
            return cutoff.of_genes([self.reading(gene, place) for gene in cutoff.genes])
        if cutoff.is_relative:
            return self._relative(cutoff, place)
        if self.is_signal:
            return self._number(cutoff, place)
        series = self.series(cutoff.channel)
        reading = series.readings.get(self._well_for(series, place))
        if reading is Mark.EMPTY and self.empty_is_no_signal:
            return Mark.NO_SIGNAL
        if isinstance(reading, float | int) and reading <= 0 and self.zero_is_no_signal(cutoff):
            return Mark.NO_SIGNAL
        return reading

    def _well_for(self, series: Series, place: Place) -> Place:
        """Of a pool's separate wells, the one that is named for the channel, or else that has read it."""
        wells = self.partners.get(place, {})
        named = (well for name, well in wells.items() if name.casefold() == series.name.casefold())
        read = (well for well in (place, *wells.values()) if well in series.readings)
        return next(chain(named, read), place) if wells else place

    def holds_cts(self, cutoff: Cutoff) -> bool:
        return cutoff.side is Side.BELOW and self.zero_is_no_signal(cutoff)

    def ct_at(self, cutoff: Cutoff, place: Place) -> float | None:
        """Even one past the cut-off."""
        reading = self.reading(cutoff, place)
        if reading is Mark.INCONCLUSIVE:
            return min(filter(None, (self.ct_at(gene, place) for gene in cutoff.genes)), default=None)
        if not (isinstance(reading, float | int) and self.holds_cts(cutoff) and 1 <= reading <= LATEST_CT):
            return None
        is_placeholder = reading >= cutoff.value and reading in self.series(cutoff.channel).placeholders
        return None if is_placeholder else reading

    def has_signal(self, cutoff: Cutoff, place: Place) -> bool:
        """Within the cut-off, in its grey zone, or as any Ct."""
        if cutoff.other_genes:
            return any(self.has_signal(gene, place) for gene in cutoff.genes)
        reading = self.reading(cutoff, place)
        if self.holds_cts(cutoff):
            return bool(cutoff.passes(reading)) or self.ct_at(cutoff, place) is not None
        return bool(cutoff.passes(reading)) or cutoff.is_grey(reading)

    def doubt_at(self, place: Place) -> float:
        """Of a signal's + or -, by its strength beside the plate's noise."""
        target, reading = self.target, self._number(self.target, place)
        if not (self.is_signal and isinstance(reading, float | int)) or target.other_genes:
            return 0
        controls = self.controls_on(target, place.plate)
        zero, step = (target.is_relative and controls.scale(target.measure)) or (0, 1)
        return controls.doubt(reading, zero + target.value * step, self.has_signal(target, place))

    def fault_of(self, control: Control) -> str:
        """By the assay's rules for a control well's numbers, beyond its result."""
        if control.kind is ControlKind.NO_TEMPLATE:
            is_soiled = (
                self.control and self.control.fails_blanks and self.has_signal(self.control, control.place)
            )
            return f"shows {self.control_channel}" if is_soiled else ""
        if control.kind is ControlKind.NEGATIVE:
            return ""
        target, usual = self.target, self.target.control_range
        reading = (self._number if target.is_relative else self.reading)(target, control.place)
        if usual and isinstance(reading, float | int) and not usual[0] <= reading <= usual[1]:
            return f"reads {reading:.4g}, outside {usual[0]:g} to {usual[1]:g}"
        return ""

    def _passes_control(self, control: Cutoff, place: Place) -> bool | None:
        """Where each of a pool's separate wells has the control, each must pass it."""
        wells = self.partners[place].values() if place in self.partners else [place]
        passed = {control.passes(self.reading(control, well)) for well in wells}
        return False if False in passed else None if None in passed else True

    def result_at(self, place: Place) -> Result:
        """A positive stands even if its control failed: a strong target can outcompete the control.

        Not so with a counter-screen, which only a positive control may fail: it often holds no living cells.
        """
        found = self.target.passes(self.reading(self.target, place))
        sound = self._passes_control(self.control, place) if self.control else True
        if self.counter_screen and not sound and self.control_wells.get(place) is not ControlKind.POSITIVE:
            return Result.UNREAD if sound is None else Result.INHIBITED
        if found is None:
            return Result.UNREAD
        if found:
            return Result.POSITIVE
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

    def confirmed(self, stated: "Cutoffs | None") -> "Cutoffs | None":
        """A guess gives way to what was `stated`, or to nothing."""
        if self.target.is_guess:
            return stated
        if self.control and self.control.is_guess:
            control = stated.control if stated else None
            return replace(
                self, control=control if control and control.channel != self.target.channel else None
            )
        return self
