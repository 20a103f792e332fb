"""An assay: all that stays the same from one batch of a test to the next."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from gti_app._errors import InputError
from gti_app._limits import MAX_NAME_LENGTH, MAX_NEIGHBOURS, refuse_past
from gti_app._scheme_names import SCHEME_NAMES
from gti_app.bench.run.basis import Basis
from gti_app.bench.run.bench_work import ControlKind, Volumes
from gti_app.bench.run.library import Library
from gti_app.bench.run.pipetting_setup import USUAL_SETUP, PipettingSetup
from gti_app.bench.run.plates import DEFAULT_PLATE, SHAPES, Layout, Place, Shape, parse_well, smallest_shape
from gti_app.bench.run.readout import Cutoffs
from gti_app.bench.run.replicates import MAX_REPLICATES
from gti_app.bench.run.risks import Risks
from gti_app.bench.run.targets import Target, refuse_clashes
from gti_app.bench.run.terms import Terms
from gti_app.model import Bounds
from gti_app.model.need import NO_LIMITS, Find, Limits


@dataclass(frozen=True, kw_only=True)
class Assay:
    """`find`, `spike`, `scheme` and `limits` shape a guaranteed design."""

    name: str = ""  # until the user saves it
    basis: Basis
    find: Find = Find.POSITIVES
    spike: bool = False
    scheme: str | None = None
    limits: Limits = NO_LIMITS
    internal_control: bool = False
    plate: int = DEFAULT_PLATE
    positive_controls: tuple[str, ...] = ()  # wells
    no_template_controls: tuple[str, ...] = ()
    empty_edge: bool = False
    pipetting: PipettingSetup = USUAL_SETUP
    volumes: Volumes = field(default_factory=Volumes)
    cutoffs: Cutoffs | None = None
    sample_plate: int | None = None  # None leaves it to the sample list, or else follows `plate`
    blocked: tuple[str, ...] = ()  # wells that take no pool, on any plate
    shared_plate: bool = False  # with other work, so wells that hold no pool may have a signal
    targets: tuple[Target, ...] = ()  # of a panel
    risks: Risks | None = None
    neighbours: int = 1  # positives come in stretches of up to so many samples of the list
    library: Library | None = None  # a run's own copy has none, as its first stage holds the pools
    is_signal: bool = False  # its wells give spots, light or the like, and never a Ct
    negative_controls: tuple[str, ...] = ()
    counter_screen: bool = False  # the internal control is one: where it fails, the well says nothing
    replicates: int = 1  # wells for each pool
    separate_wells: tuple[str, ...] = ()  # what each of those tests, where they differ: N1, N2 and RP

    def __post_init__(self) -> None:
        if not 1 <= self.replicates <= MAX_REPLICATES:
            raise InputError(f"a pool takes 1 to {MAX_REPLICATES} replicate wells, not {self.replicates}")
        if self.name and not (self.name.strip() and self.name.isprintable()):
            raise InputError("an assay needs a name, on one line")
        refuse_past(MAX_NAME_LENGTH, len(self.name), "characters for an assay's name")
        if self.scheme not in (None, "individual", *SCHEME_NAMES):
            raise InputError(f"there is no scheme {self.scheme!r}")
        if not 1 <= self.neighbours <= MAX_NEIGHBOURS:
            raise InputError(f"neighbours must be from 1 to {MAX_NEIGHBOURS}, not {self.neighbours}")
        for size in (self.plate, self.sample_plate):
            if size is not None and size not in SHAPES:
                raise InputError(f"there is no plate of {size} wells; choose 96, 384 or 1536")
        if taken := self.blocked_wells.intersection(self.reserved):
            raise InputError(f"well {min(taken).well} cannot both be blocked and hold a control")
        for place in (*self.reserved, *self.blocked_wells):
            if not self.shape.holds(place):
                raise InputError(f"a plate of {self.plate} wells has no well {place.well}")
        refuse_clashes(self.targets)
        self._check_separate_wells()

    @property
    def bounds(self) -> Bounds | None:
        return self.basis.stated[0]

    @property
    def terms(self) -> Terms | None:
        return self.basis.stated[1]

    def _check_separate_wells(self) -> None:
        if not (names := self.separate_wells):
            return
        if len({name.casefold() for name in names if name.strip()}) != len(names) or len(names) < 2:
            raise InputError("separate wells need two or more names, each its own, such as N1,N2,RP")
        if len(names) != self.replicates or self.is_signal:
            raise InputError("a pool's wells cannot be both separate and replicates, or of the kind signal")
        counts = Counter(self.reserved.values())
        if odd := [kind for kind, count in counts.items() if count % len(names)]:
            raise InputError(f"each {odd[0]} control takes {len(names)} wells, for {', '.join(names)}")

    def with_separate_wells(self, names: tuple[str, ...]) -> Self:
        if names == self.separate_wells:
            return self
        return replace(self, separate_wells=names, replicates=len(names) or 1)

    def target(self, name: str) -> Target:
        """In any letter case."""
        for target in self.targets:
            if target.name.casefold() == name.casefold():
                return target
        names = ", ".join(target.name for target in self.targets)
        raise InputError(f"there is no target {name!r}" + (f", only {names}" if names else ""))

    def for_target(self, target: Target) -> Self:
        """As if it had no other."""
        claimed = {parse_well(well) for each in self.targets for well in each.positive_controls}
        foreign = claimed.difference(map(parse_well, target.positive_controls))
        return replace(
            self,
            targets=(),
            basis=self.basis.with_terms(target.terms_among(self.terms)) if self.terms else self.basis,
            cutoffs=target.cutoffs_among(self.cutoffs),
            positive_controls=tuple(w for w in self.positive_controls if parse_well(w) not in foreign),
        )

    def with_targets(self, targets: Iterable[Target]) -> Self:
        """And with their control wells. Once each has a prevalence, that of the rates is their sum."""
        assay = replace(self, targets=tuple(targets))
        wells = (well for target in assay.targets for well in target.positive_controls)
        assay = replace(assay, positive_controls=tuple(dict.fromkeys([*self.positive_controls, *wells])))
        stated = [target.prevalence for target in assay.targets if target.prevalence is not None]
        if not (self.terms and 0 < len(stated) == len(assay.targets)):
            return assay
        rates = self.terms.rates
        rates = replace(rates, prevalence=min(round(sum(stated), 12), 1 - rates.inhibitor_rate))
        return replace(assay, basis=self.basis.with_terms(replace(self.terms, rates=rates)))

    @property
    def shape(self) -> Shape:
        return SHAPES[self.plate]

    @property
    def least_sample_shape(self) -> Shape:
        """For a sample list, whose own wells may ask for a larger one. The pool plate has no say."""
        return SHAPES[self.sample_plate or DEFAULT_PLATE]

    def laid_out(self, samples: Layout) -> Layout:
        """On the sample plates. Wells that came from a sample list stay."""
        if not samples.fixed:
            return samples.moved_to(SHAPES[self.sample_plate or self.plate])
        shape = smallest_shape(samples.places, self.least_sample_shape)
        if self.sample_plate and shape != self.least_sample_shape:
            well = next(place.well for place in samples.places if not self.least_sample_shape.holds(place))
            raise InputError(
                f"the sample list uses well {well}, which a plate of {self.sample_plate} wells lacks"
            )
        return samples if shape == samples.shape else replace(samples, shape=shape)

    @property
    def reserved(self) -> dict[Place, ControlKind]:
        reserved: dict[Place, ControlKind] = {}
        for kind in ControlKind:
            for well in getattr(self, kind.field):
                place = parse_well(well)
                if place is None:
                    raise InputError(f"{kind} controls: {well!r} is not a well")
                if reserved.setdefault(place, kind) is not kind:
                    raise InputError(f"well {place.well} cannot hold both kinds of control")
        return reserved

    def is_set_up_like(self, other: "Assay") -> bool:
        return all(
            getattr(self, name) == getattr(other, name) for name in ("pipetting", "volumes", "sample_plate")
        )

    @property
    def blocked_wells(self) -> frozenset[Place]:
        if wrong := [well for well in self.blocked if parse_well(well) is None]:
            raise InputError(f"blocked wells: {wrong[0]!r} is not a well")
        return frozenset(filter(None, map(parse_well, self.blocked)))

    def with_reserved(self, reserved: Mapping[Place, ControlKind], **changes: Any) -> Self:
        for kind in ControlKind:
            changes[kind.field] = tuple(place.well for place in sorted(reserved) if reserved[place] is kind)
        return replace(self, **changes)

    def for_another_batch(self) -> Self:
        """A run may keep the cut-off of a control that it has turned off. The next batch does not."""
        if self.cutoffs and not self.internal_control:
            return replace(self, cutoffs=replace(self.cutoffs, control=None))
        return self
