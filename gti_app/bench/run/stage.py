"""A stage: the wells that are pipetted and read in one go."""

import hashlib
import json
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from gti_app._errors import InputError
from gti_app.bench.run.bench_work import SPIKE, Control, ControlKind, Portion
from gti_app.bench.run.cutoff import Mark
from gti_app.bench.run.plate_checks import plate_faults, refuse_lacking_controls, strays
from gti_app.bench.run.plates import Layout, Place, Shape
from gti_app.bench.run.readout import Readout
from gti_app.bench.run.replicates import Groups, combined, majority, replicate_groups
from gti_app.bench.run.targets import TargetReads, control_for_all, result_for_all
from gti_app.model import Design, Result
from gti_app.model.assembly import pools_in_order
from gti_app.model.design import pools_by_sample, transfers
from gti_app.model.screening.readings import NO_SIGNAL, WellReading


@dataclass(frozen=True, kw_only=True)
class Stage:
    """It counts its own pools and plates from 0. `design` has a row for each of the run's samples."""

    number: int = 0  # its place among the run's stages
    design: Design  # as really pipetted, slips included
    pools: Layout
    results: tuple[Result, ...]
    internal_control: bool = False  # whether its wells are read with one
    controls: tuple[Control, ...] = ()
    dilutions: Mapping[int, int] = field(default_factory=dict, hash=False)  # of the pools that are diluted
    readout: Readout | None = None  # the numbers behind the results, if they came from an instrument
    notes: tuple[str, ...] = ()  # what was odd about the file that the results came from
    pipetted: frozenset[Portion] = frozenset()  # the steps that are ticked off
    slips: frozenset[Portion] = frozenset()  # where `design` departs from what was planned
    edits: frozenset[Portion] = frozenset()  # where the plan was changed by hand

    acceptance: str = ""  # why it is accepted although a control failed
    repeats: tuple[int, tuple[int, ...]] | None = None  # the stage, and the plates of it, that it does again
    # As its assay has them
    is_signal: bool = False
    counter_screen: bool = False
    replicates: int = 1
    separate_wells: tuple[str, ...] = ()  # as the assay has them
    # Of a panel, once any is read. Its `results` then sum these up, and it has no `readout` of its own.
    targets: Mapping[str, TargetReads] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        if not self.internal_control and Result.INHIBITED in self.results:
            pool = self.pools.names[self.results.index(Result.INHIBITED)]
            raise InputError(f"pool {pool} reads x (inhibited), which needs an internal control")

    @classmethod
    def unread(cls, design: Design, pools: Layout, internal_control: bool) -> Self:
        results = (Result.UNREAD,) * len(pools)
        return cls(design=design, pools=pools, results=results, internal_control=internal_control)

    @property
    def is_round(self) -> bool:
        """A repeat is none, and nor is a stage of nothing but diluted wells."""
        return not self.repeats and len(self.dilutions) < len(self.pools)

    @property
    def has_results(self) -> bool:
        return any(self.results) or any(reads.has_results for reads in self.targets.values())

    @property
    def well_results(self) -> dict[Place, Result]:
        """Of the pools, then of the controls."""
        of_controls = {control.place: control.result for control in self.controls}
        return dict(zip(self.pools.places, self.results, strict=True)) | of_controls

    @cached_property
    def faults(self) -> dict[Control, str]:
        """Of the control wells that failed, each by itself or with all of its plate."""
        if self.targets:
            return self._faults_of_targets()
        wrong, together = self.wrong_controls, self.plate_faults
        passed_over = strays(self.controls, wrong, self.readout) if self.readout else set()
        return {
            **{control: fault for control, fault in wrong.items() if control not in passed_over},
            **{each: together[each.place.plate] for each in self.controls if each.place.plate in together},
        }

    @cached_property
    def plate_faults(self) -> dict[int, str]:
        return plate_faults(self.readout, range(len(self.pools.plates))) if self.readout else {}

    @cached_property
    def wrong_controls(self) -> dict[Control, str]:
        readout = self.readout

        def fault(control: Control) -> str:
            is_measured = readout and control.place not in readout.overridden
            return control.fault or (readout.fault_of(control) if readout and is_measured else "")

        return {control: found for control in self.controls if (found := fault(control))}

    def _faults_of_targets(self) -> dict[Control, str]:
        found: dict[Place, list[str]] = {}
        for name, reads in self.targets.items():
            for control, fault in self.for_target(name, reads.wells).faults.items():
                found.setdefault(control.place, []).append(f"{fault} for {name}")
        return {each: " and ".join(found[each.place]) for each in self.controls if each.place in found}

    def for_target(self, name: str, controls: Container[Place]) -> Self:
        """As if it were read for no other, and had only these control wells."""
        wells, readout = self.targets.get(name, TargetReads())
        own = replace(self, targets={}, controls=tuple(c for c in self.controls if c.place in controls))
        results = {place: wells.get(place, Result.UNREAD) for place in own.well_results}
        return own._showing(results, readout, self.internal_control)

    def with_targets(self, stages: Mapping[str, "Stage"]) -> Self:
        """Of the same wells, as each of a panel's targets has read them."""
        reads = {name: TargetReads(own.well_results, own.readout) for name, own in stages.items()}
        if not any(any(each.wells.values()) or each.readout for each in reads.values()):
            reads = {}
        controlled = {own.internal_control for own in stages.values() if own.has_results}
        if len(controlled) > 1:
            bare = next(name for name, own in stages.items() if own.has_results and not own.internal_control)
            raise InputError(f"{bare} has no internal control, but another target has; all need one, or none")
        # A plate is accepted for the controls that were seen to fail, not for whatever is read later.
        accepted = all(own.acceptance for own in stages.values())
        return replace(
            self,
            acceptance=self.acceptance if accepted else "",
            targets=reads,
            results=tuple(result_for_all(place, reads.values()) for place in self.pools.places),
            controls=tuple(control_for_all(control, reads.values()) for control in self.controls),
            readout=None,
            internal_control=controlled.pop() if controlled else self.internal_control,
        )

    @property
    def void_plates(self) -> set[int]:
        """They say nothing."""
        return set() if self.acceptance else {control.place.plate for control in self.faults}

    @property
    def provisional_plates(self) -> set[int]:
        """Their controls are still to be read."""
        unread = {control.place.plate for control in self.controls if not control.result}
        return unread if self.has_results and not self.acceptance else set()

    @cached_property
    def well_readings(self) -> list[WellReading]:
        """For each pool. A result that was typed over a reading disowns it."""
        readout, void = self.readout, self.void_plates
        readings = []
        for pool, (place, result) in enumerate(zip(self.pools.places, self.results, strict=True)):
            reading = WellReading(result, dilution=self.dilutions.get(pool, 1), is_void=place.plate in void)
            if readout and place not in readout.overridden:
                control, control_ct = readout.control, None
                if (
                    control
                    and readout.holds_cts(control)
                    and readout.reading(control, place) not in (None, Mark.EMPTY)
                ):
                    control_ct = readout.ct_at(control, place) or NO_SIGNAL
                ct, has_signal = (
                    readout.ct_at(readout.target, place),
                    readout.has_signal(readout.target, place),
                )
                if readout.counter_screen and result is Result.INHIBITED:  # what looks like a hit is none
                    ct, has_signal = None, False
                reading = reading._replace(ct=ct, control_ct=control_ct, had_signal=has_signal)
                if result in (Result.POSITIVE, Result.NEGATIVE):
                    reading = reading._replace(doubt=readout.doubt_at(place))
            readings.append(reading)
        return readings

    @cached_property
    def replicate_groups(self) -> Groups:
        return replicate_groups(self.design, self.dilutions, self.replicates)

    @cached_property
    def partners(self) -> dict[Place, Mapping[str, Place]]:
        """For each of the separate wells of a pool or a control, all of them, by what they test."""
        if not (names := self.separate_wells):
            return {}
        groups = [[self.pools.places[well] for well in wells] for wells in self.replicate_groups]
        for kind in ControlKind:
            wells = [control.place for control in self.controls if control.kind is kind]
            groups += [wells[at : at + len(names)] for at in range(0, len(wells), len(names))]
        # A slip parts a well from the others, and then none of them is whole.
        whole = (dict(zip(names, group, strict=True)) for group in groups if len(group) == len(names))
        return {place: group for group in whole for place in group.values()}

    @cached_property
    def reactions(self) -> dict[Place, str]:
        """What each separate well is meant to test."""
        meant = replace(self, design=self.planned, slips=frozenset()) if self.slips else self
        return {place: name for group in meant.partners.values() for name, place in group.items()}

    @cached_property
    def pool_readings(self) -> dict[int, WellReading]:
        """What each pool's replicates say together, under the first of them."""
        readings = self.well_readings
        return {wells[0]: combined([readings[well] for well in wells]) for wells in self.replicate_groups}

    @cached_property
    def odd_replicates(self) -> list[int]:
        """The wells that read otherwise than most of their pool's, or than any where there is no majority."""
        odd = []
        for wells in self.replicate_groups if self.replicates > 1 else ():
            read = [well for well in wells if self.results[well]]
            if len({self.results[well] for well in read}) > 1:
                most = majority([self.results[well] for well in read])
                odd += [well for well in read if self.results[well] is not most]
        return odd

    @cached_property
    def pooling(self) -> Design:
        """The design with one well a pool."""
        return pools_in_order(self.design, [wells[0] for wells in self.replicate_groups])

    @cached_property
    def planned(self) -> Design:
        return toggled(self.design, self.slips)

    def fingerprint(self, samples: Layout) -> str:
        """Of who was meant to go where. Slips, results and later stages leave it as it is."""
        places = [samples.names, samples.places, samples.plates, self.pools.names, self.pools.places]
        digest = hashlib.sha256(json.dumps([*places, self.planned.spiked]).encode())
        for column in transfers(self.planned):
            digest.update(column.astype("<i8").tobytes())
        digits = digest.hexdigest().upper()
        return f"{digits[:4]}-{digits[4:8]}-{digits[8:12]}"

    def with_results(self, changes: Mapping[int, Result]) -> Self:
        return self.with_wells({self.pools.places[pool]: result for pool, result in changes.items()})

    def with_wells(self, changes: Mapping[Place, Result]) -> Self:
        """Results of pools or controls, entered by hand. Those that depart from a reading override it."""
        readout = self.readout
        if readout:
            before = self.well_results
            changed = {
                place for place in changes.keys() & before.keys() if changes[place] is not before[place]
            }
            departing = {place for place in changed if changes[place] is not readout.result_at(place)}
            readout = replace(readout, overridden=readout.overridden - changed | departing)
        return self._showing(changes, readout, self.internal_control)

    def with_readout(self, readout: Readout) -> Self:
        """Judges every well afresh, except those that were overridden.

        Without a control channel a negative well may be an inhibited one, so new readings that lack one
        turn the internal control off.
        """
        before = self.well_results
        readout = self.placed(replace(readout, overridden=readout.overridden.intersection(before)))
        refuse_lacking_controls(readout, self.pools.places)
        results = {
            place: result if place in readout.overridden else readout.result_at(place)
            for place, result in before.items()
        }
        was_ticked_by_hand = self.internal_control and self.readout is not None and not self.readout.control
        has_control = bool(readout.control) or was_ticked_by_hand or Result.INHIBITED in results.values()
        return self._showing(results, readout, has_control)

    def placed(self, readout: Readout) -> Readout:
        """Knowing this stage's controls, and its kind of well."""
        wells = {control.place: control.kind for control in self.controls}
        return replace(
            readout,
            control_wells=wells,
            is_signal=self.is_signal,
            counter_screen=self.counter_screen,
            partners=self.partners,
        )

    def without_overrides(self, places: Iterable[Place]) -> Self:
        if self.readout is None:
            return self
        return self.with_readout(replace(self.readout, overridden=self.readout.overridden.difference(places)))

    def without_results(self) -> Self:
        blank = self._showing(dict.fromkeys(self.well_results, Result.UNREAD), None, self.internal_control)
        return replace(blank, notes=(), acceptance="", targets={})

    def with_notes(self, notes: Iterable[str]) -> Self:
        """What was said at import stays, for the warnings and the report."""
        return replace(self, notes=tuple(dict.fromkeys([*self.notes, *notes])))

    def with_slips_toggled(self, portions: set[Portion]) -> Self:
        stage = replace(self, design=toggled(self.design, portions), slips=self.slips ^ portions)
        return stage._judged_again() if self.separate_wells else stage

    def _judged_again(self) -> Self:
        if self.targets:
            owns = {name: self.for_target(name, reads.wells) for name, reads in self.targets.items()}
            return self.with_targets({name: own._judged_again() for name, own in owns.items()})
        return self.with_readout(self.readout) if self.readout else self

    def _showing(self, new: Mapping[Place, Result], readout: Readout | None, internal_control: bool) -> Self:
        return replace(
            self,
            results=tuple(map(new.get, self.pools.places, self.results)),
            controls=tuple(c._replace(result=new.get(c.place, c.result)) for c in self.controls),
            readout=readout,
            internal_control=internal_control,
        )


def later_pools(places: Sequence[Place], shape: Shape, plates_before: int) -> Layout:
    """On its plate a later well is A1, and in the calls 2:A1. A file may use either, unless they clash."""
    layout = Layout.of_wells(places, shape)
    in_run = tuple(f"{plates_before + place.plate + 1}:{place.well}" for place in places)
    return replace(layout, fixed=True, other_names=in_run if set(layout.names).isdisjoint(in_run) else ())


def toggled(design: Design, portions: Iterable[Portion]) -> Design:
    """Each portion is added if the design lacks it, and else taken out."""
    changes = set(portions)
    if spikes := {portion for portion in changes if portion.liquid == SPIKE}:
        spiked = {spike.pool for spike in spikes}.symmetric_difference(design.spiked)
        design = Design(pools_by_sample(design), design.pool_count, spiked=spiked)
    return design.toggled(changes - spikes) if changes - spikes else design
