"""What a run remembers of the work at the bench: volumes, portions and control wells."""

from dataclasses import dataclass
from enum import StrEnum
from math import isfinite
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.bench.run.concentration import Concentration
from gti_app.bench.run.plates import Place
from gti_app.model import Result

# Liquids are numbered as the samples are, and these two come before them.
DILUENT, SPIKE = -2, -1

_LEAST_MICROLITRES, MAX_MICROLITRES = 0.001, 1_000_000
DEFAULT_DILUTION, MAX_DILUTION = 10, 10_000


class Portion(NamedTuple):
    """One liquid in one pool."""

    liquid: int
    pool: int


@dataclass(frozen=True, kw_only=True)
class Volumes:
    """In microlitres. None takes what is usual for the plate and the device."""

    transfer: float | None = None
    top_up: bool = False
    top_up_to: float | None = None  # None is the volume of the largest pool
    well: float | None = None  # what a pool's well can hold
    sample: float | None = None  # what there is of each sample
    dead: float | None = None  # what must stay behind in a sample's well
    final: float | None = None  # of every well: a pool's samples share it, and a lone one gives it all
    assay: float | None = None  # of a well when it is read, with all that is added to its pool
    stock: str | None = None  # the samples' concentration, such as `10 mM`
    max_solvent: float | None = None  # the share of the assay's volume that samples may make up

    def __post_init__(self) -> None:
        for name, value in self.stated.items():
            if not (isfinite(value) and 0 <= value <= MAX_MICROLITRES):
                raise InputError(f"the {name} volume must be 0 to {MAX_MICROLITRES:,} µL, not {value}")
            if name in ("final", "assay") and value < _LEAST_MICROLITRES:
                raise InputError(f"the {name} volume must be at least {_LEAST_MICROLITRES} µL, not {value:g}")
        if self.final and self.top_up:
            raise InputError("a final volume tops the pools up by itself; give either it or a top-up")
        if self.stock is not None:
            Concentration.read(self.stock)
        if self.max_solvent is not None and not 0 < self.max_solvent <= 1:
            raise InputError("the limit on solvent must be above 0 and at most 100%")
        if self.max_solvent and not self.assay:
            raise InputError("a limit on solvent needs the assay's volume, of which it is a share")

    @property
    def stated(self) -> dict[str, float]:
        """The volumes that are given, by name."""
        names = "transfer", "top_up_to", "well", "sample", "dead", "final", "assay"
        return {name: value for name in names if (value := getattr(self, name)) is not None}


class ControlKind(StrEnum):
    POSITIVE = "positive"
    NO_TEMPLATE = "no-template"
    NEGATIVE = "negative"  # vehicle, or unstimulated cells

    @property
    def field(self) -> str:
        """That of an assay, which lists its wells."""
        return f"{self.name.lower()}_controls"

    @property
    def expected(self) -> Result:
        return Result.POSITIVE if self is ControlKind.POSITIVE else Result.NEGATIVE


class Control(NamedTuple):
    kind: ControlKind
    place: Place
    result: Result = Result.UNREAD

    @property
    def fault(self) -> str:
        """A no-template well may read x: without a sample it often lacks the internal control too."""
        is_excused = self.kind is ControlKind.NO_TEMPLATE and self.result is Result.INHIBITED
        is_sound = is_excused or self.result in (self.kind.expected, Result.UNREAD)
        return "" if is_sound else f"reads {self.result.name.lower()}"
