"""What a screening takes, and what it gets wrong."""

from dataclasses import dataclass
from typing import NamedTuple

from gti_app.model.screening.settings import Settings


@dataclass(frozen=True, kw_only=True)
class Expected:
    """Means for a batch, over all rounds. A sample that stays open counts as the well that it needs."""

    wells: float
    moves: float
    tips: float
    minutes: float
    price: float
    false_positives: float
    missed: float  # the share of positives that are called negative
    wells_low: int  # nine batches in ten take from `wells_low` to `wells_high`
    wells_high: int
    transfers: float
    undetermined: float
    diluted_out: float  # the part of `missed` that the pools dilute out of sight
    inhibitors_named: float | None  # a share; None without an internal control
    missed_low: float | None = None  # the interval of `missed` that the planted batches leave
    missed_high: float | None = None
    lost_from_ct: float | None = None  # from this own Ct on, over a tenth of positives are missed


class Work(NamedTuple):
    wells: float
    transfers: float
    moves: float
    tip_changes: float
    tips: float

    @classmethod
    def with_one_channel(cls, wells: float, transfers: float, tips: float) -> "Work":
        return cls(wells, transfers, transfers, tips, tips)

    def plus(self, other: "Work") -> "Work":
        return Work(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))

    def minutes(self, settings: Settings) -> float:
        return settings.timings.minutes(self.moves, self.tip_changes)

    def price(self, settings: Settings) -> float:
        return settings.prices.of(self.wells, self.tips, self.minutes(settings))

    def in_wells(self, settings: Settings) -> float:
        """The price, in wells that hold one sample. Where all is free, wells are what counts."""
        single = _ONE_SAMPLE.price(settings)
        return self.price(settings) / single if single else self.wells


_ONE_SAMPLE = Work.with_one_channel(1, 1, 1)
