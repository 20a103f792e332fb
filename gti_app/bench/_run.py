"""A run: one design, where it sits, and what its wells read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from gti_app._errors import InputError
from gti_app._limits import DEFAULT_TIME_LIMIT
from gti_app.bench._plates import Layout, Shape, numbers, parse_place
from gti_app.model import Bounds, Decoding, Design, Progress, Result, decode
from gti_app.model._need import NO_LIMITS, Find, Limits

IMPORTED = "imported"


class Planted(NamedTuple):
    """The truth behind a simulated run."""

    positives: frozenset[int] = frozenset()
    inhibitors: frozenset[int] = frozenset()


@dataclass(frozen=True, kw_only=True)
class Run:
    design: Design
    scheme: str
    details: str
    samples: Layout
    pools: Layout
    bounds: Bounds
    internal_control: bool
    results: tuple[Result, ...]
    planted: Planted | None = None
    find: Find = Find.POSITIVES
    limits: Limits = NO_LIMITS  # those that the design was made within

    def __post_init__(self) -> None:
        if not self.internal_control and Result.INHIBITED in self.results:
            pool = self.pools.names[self.results.index(Result.INHIBITED)]
            raise InputError(f"pool {pool} reads x (inhibited), which needs an internal control")

    @property
    def has_results(self) -> bool:
        return any(self.results)

    def pools_reading(self, result: Result) -> list[int]:
        return [pool for pool, read in enumerate(self.results) if read is result]

    def with_results(self, changes: Mapping[int, Result]) -> Self:
        return replace(self, results=tuple(changes.get(pool, old) for pool, old in enumerate(self.results)))

    def decode(self, progress: Progress | None = None, time_limit: float = DEFAULT_TIME_LIMIT) -> Decoding:
        return decode(
            self.design,
            self.results,
            self.bounds,
            internal_control=self.internal_control,
            time_limit=time_limit,
            progress=progress,
        )


def imported_run(
    design: Design, sample_names: Sequence[str], pool_names: Sequence[str], bounds: Bounds, plate: Shape
) -> Run:
    """Pools that are all named after wells sit in those wells; others fill the plates in order."""
    places = [place for place in map(parse_place, pool_names) if place]
    is_a_series = len({place.row for place in places}) == 1 and places[0].row > 0  # P1, P2, … name no wells
    if len(set(places)) == len(pool_names) and not is_a_series:
        pools = Layout.at(pool_names, places, numbers(max(places).plate + 1), plate)
    else:
        pools = Layout.in_order(pool_names, plate)
    return Run(
        design=design,
        scheme=IMPORTED,
        details="Imported design.",
        samples=Layout.in_order(sample_names, plate),
        pools=pools,
        bounds=bounds,
        internal_control=False,
        results=(Result.UNREAD,) * design.pool_count,
    )
