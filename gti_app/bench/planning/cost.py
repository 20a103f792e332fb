"""What a design costs, and how either basis puts that to the window."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from gti_app.bench.pipetting.effort import Effort
from gti_app.bench.planning.request import Request
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.run.run import Run
from gti_app.bench.words import counted
from gti_app.model import Design
from gti_app.model.designs.quotes import Quote


@dataclass(frozen=True)
class Cost:
    samples: int
    wells: int
    largest_pool: int
    most_pools: int  # that one sample goes into
    transfers: int
    replicates: int = 1  # which its wells and transfers include

    @classmethod
    def of(cls, design: Design) -> Self:
        weights, largest = design.pools_per_sample, int(design.pool_sizes.max())
        return cls(design.sample_count, design.pool_count, largest, int(weights.max()), int(weights.sum()))

    @classmethod
    def quoted(cls, samples: int, quote: Quote) -> Self:
        return cls(samples, quote.wells, quote.largest_pool, quote.pools_per_sample, quote.transfers)

    def times(self, replicates: int) -> Self:
        return replace(
            self, wells=self.wells * replicates, transfers=self.transfers * replicates, replicates=replicates
        )

    @property
    def wells_unpooled(self) -> int:
        return self.samples * self.replicates

    def effort(self, setup: PipettingSetup) -> Effort:
        """Of a design that has no whole columns or rows to move."""
        return Effort.one_by_one(self.samples, self.transfers, setup)

    @property
    def figures(self) -> dict[str, int]:
        """For a command's JSON."""
        return {
            "wells": self.wells,
            "max_pool_size": self.largest_pool,
            "pools_per_sample": self.most_pools,
            "transfers": self.transfers,
        }

    @property
    def saves_wells(self) -> bool:
        return self.wells < self.wells_unpooled

    @property
    def headline(self) -> str:
        return counted(self.wells, "well") + (f", not {self.wells_unpooled:,}" if self.saves_wells else "")

    @property
    def in_short(self) -> str:
        return f"{counted(self.wells, 'well')} of up to {counted(self.largest_pool, 'sample')}"

    @property
    def saving(self) -> str:
        if self.saves_wells:
            percent = 100 * (self.wells_unpooled - self.wells) // self.wells_unpooled
            return f"{f'{percent}%' if percent else 'Slightly'} fewer than testing each sample"
        if self.wells == self.wells_unpooled and self.largest_pool == 1:
            return "Pooling saves nothing here, so each sample gets an individual test."
        return (
            "Pooling saves nothing here. Individual testing takes "
            f"{counted(self.wells_unpooled, 'well')}, but catches no wrong well and names no inhibitor."
        )

    @property
    def dilution(self) -> str:
        if self.largest_pool <= 1:
            return "1 sample a well, undiluted"
        return f"Up to {self.largest_pool:,} a pool, diluted 1:{self.largest_pool}"

    @property
    def pools_a_sample(self) -> str:
        is_even = self.transfers == self.samples * self.most_pools
        return f"{'' if is_even else 'up to '}{counted(self.most_pools, 'pool')}"

    @property
    def pipetting(self) -> str:
        return f"Each sample goes into {self.pools_a_sample}\n{counted(self.transfers, 'transfer')} in all"


def describe_spike(run: Run) -> str:
    spiked = len(run.design.spiked)
    return f"{spiked:,} of the wells also {'gets' if spiked == 1 else 'get'} the spike" if spiked else ""


class Figure(NamedTuple):
    title: str
    value: str
    meaning: str


class Tip(NamedTuple):
    text: str = ""
    offer: str = ""
    request: Request | None = None  # that the offer leads to


class Glance(NamedTuple):
    headline: str
    lines: str = ""
    figures: tuple[Figure, ...] = ()
    risk: str = ""
    details: str = ""
    tip: Tip = Tip()


class Option(NamedTuple):
    """Another way to test the same samples."""

    cells: tuple[str, ...]  # the first is its name
    request: Request | None  # None is only for reference
    note: str = ""
    mark: tuple[float, float] | None = None  # its place in the plot
    weight: float = 1  # of its mark
    label: str = ""  # beside its mark
    is_chosen: bool = False
