"""What a design costs and what it promises."""

from dataclasses import dataclass

from gti_app.bench._run import Run
from gti_app.bench._words import counted, describe_bounds
from gti_app.model import Progress
from gti_app.model._certificate import is_certified


@dataclass(frozen=True)
class Cost:
    samples: int
    wells: int
    largest_pool: int
    fewest_pools: int
    most_pools: int

    @classmethod
    def of(cls, run: Run) -> "Cost":
        design = run.design
        weights = design.pools_per_sample
        largest = int(design.pool_sizes.max())
        return cls(design.sample_count, design.pool_count, largest, int(weights.min()), int(weights.max()))

    @property
    def saves_wells(self) -> bool:
        return self.wells < self.samples

    @property
    def headline(self) -> str:
        return counted(self.wells, "well") + (f", not {self.samples:,}" if self.saves_wells else "")

    @property
    def saving(self) -> str:
        if self.saves_wells:
            percent = 100 * (self.samples - self.wells) // self.samples
            return f"{f'{percent}%' if percent else 'Slightly'} fewer than testing each sample"
        if self.wells == self.samples and self.largest_pool == 1:
            return "Pooling saves nothing here, so each sample gets an individual test."
        return (
            "Pooling saves nothing here. Individual testing takes "
            f"{counted(self.samples, 'well')}, but catches no wrong well."
        )

    @property
    def dilution(self) -> str:
        if self.largest_pool <= 1:
            return "1 sample a well, undiluted"
        return f"Up to {self.largest_pool:,} a pool, diluted 1:{self.largest_pool}"

    @property
    def pipetting(self) -> str:
        lower = f"{self.fewest_pools} to " if self.fewest_pools < self.most_pools else ""
        return f"Each sample goes into {lower}{counted(self.most_pools, 'pool')}"


def is_guaranteed(run: Run, progress: Progress) -> bool:
    """Proved afresh from the pools, so it holds for imported designs and changed bounds too."""
    return is_certified(run.design, run.bounds, progress)


def describe_guarantee(run: Run, guaranteed: bool) -> str:
    bounds = describe_bounds(run.bounds)
    if guaranteed:
        return f"Guaranteed: with {bounds}, every positive is found and no other sample is called positive."
    return f"No guarantee is proved for {bounds}: calls stay exact, but some samples may need a retest."
