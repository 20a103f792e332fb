"""Which volumes a stage can be pipetted with, and why the others are refused."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from gti_app._errors import InputError
from gti_app.bench.pipetting._wells import CLEAR_OF_THE_RIM, Capacities, ceilings, most_solvent
from gti_app.bench.pipetting.devices import Device, Size
from gti_app.bench.pipetting.effort import heads_of
from gti_app.bench.pipetting.labware import fitting
from gti_app.bench.pipetting.moves import Visit, visits_of
from gti_app.bench.pipetting.units import amount, given
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import counted, joined, name_pools, name_samples
from gti_app.model.pipetting import Head, Tips

Picolitres = NDArray[np.int64]

_ROUND_VOLUMES = [digit * 10**power for power in range(9, 2, -1) for digit in (5, 2, 1)]


class Budget:
    """Every `volume` here is that of one transfer of a sample or of the spike, in picolitres.

    Only a well with one sample may get another: see `portions`.
    """

    def __init__(self, run: Run, stage: Stage, device: Device, visits: Sequence[Visit]) -> None:
        self._has_channels = any(visit.head is not Head.ONE for visit in visits)
        self._run, self._stage = run, stage
        self._device = device.with_channels() if self._has_channels else device
        self.wells = Capacities.of(run, stage, device)
        self._wanted = wanted = run.assay.volumes
        design = stage.planned
        shares_tips = run.pipetting.tips is Tips.EACH_SAMPLE and not device.traits.is_acoustic
        shared = [visit for visit in visits if len(visit.moves) > 1] if shares_tips else []
        self.from_above = bool(shared)
        self._dispenses = max((len(visit.moves) for visit in shared), default=1)
        self._transfers = design.pools_per_sample.astype(np.int64)
        sharing = np.array([sample for visit in shared for sample, _ in visit.moves[0]], np.intp)
        self._spares = np.bincount(sharing, minlength=design.sample_count)
        self.keeps_a_transfer = stage.number + 1 < run.basis.rounds  # for the next round
        self._taken = _taken_before(run, stage, device)
        self._counts = design.pool_sizes.astype(np.int64)
        self._counts[list(design.spiked)] += 1
        self._diluted = list(stage.dilutions)
        self._final = given(wanted.final, 0)
        self._topped_up = (self._counts > 0) & (wanted.top_up or bool(self._final))
        self._topped_up[self._diluted] = False
        is_alone = self._topped_up & (self._counts == 1) & bool(self._final)
        self._has_pools = bool((self._topped_up & ~is_alone).any())
        # All channels deliver the same volume, so beside pools they treat a lone sample as one.
        self._neat = is_alone & (not (self._has_channels and self._has_pools))
        lone = np.flatnonzero(self._neat).tolist() + self._diluted
        self._alone = [(pool, sample) for pool in lone for sample in design.samples_in(pool).tolist()]

    def volume(self) -> int:
        """The one that the run asks for, or that makes its final volume, or else a round one that works."""
        asked = self._wanted.transfer
        if self._final and (asked is None or not self._has_pools):
            share = self._in_steps(self._final // int(self._counts.max(initial=1)))
            if problem := self._problem(share):
                raise InputError(f"{problem}; a final volume of {amount(self._final)} does not work")
            return share
        if asked is None:
            usual = [volume for volume in _ROUND_VOLUMES if volume <= self._device.usual]
            choices = chain(filter(self._leaves_room, usual), usual, self._volumes_near(self._device.usual))
            if found := next(filter(self._works, choices), None):
                return found
        volume = given(asked, self._device.least)
        if problem := self._problem(volume):
            raise InputError(f"{problem}; {self._way_out(volume)}")
        return volume

    def portions(self, volume: int) -> Picolitres:
        """What each pool gets of each of its samples."""
        portions = np.where(self._neat, self._final, volume).astype(np.int64)
        # A volume that was asked for with pools in mind may be too much to dilute in one well.
        room = self._room(volume) if self._diluted and self._wanted.transfer else None
        for pool, dilution in self._stage.dilutions.items():
            if self._final:
                portions[pool] = self._in_steps(self._final // dilution)
            elif room and self._device.least <= room // dilution < volume:
                portions[pool] = self._in_steps(room // dilution)
        return portions

    def size(self, volume: int) -> Size:
        """The one for all transfers of that volume. If none can give it, the smallest."""
        return self.kit(volume).size_for(volume, self._dispenses) or min(self._device.sizes)

    def kit(self, volume: int) -> Device:
        """The device with the pipettes that it carries for this stage."""
        device = self._device
        kit = device.fitted_for(self._fills(volume)) or device.carrying(device.traits.kits[0])
        if self._has_channels and (size := kit.size_for(volume, self._dispenses)):
            return kit.carrying(
                [size.tool.rank]
            )  # eight channels leave one mount, for a single of their size
        return kit

    def needed(self, volume: int) -> Picolitres:
        """Of each sample, when the stage begins."""
        return self._drawn(volume) + self.wells.dead + self.kept(volume)

    def kept(self, volume: int) -> int:
        """Of each sample, for the next round."""
        return (self._final or volume) if self.keeps_a_transfer else 0

    def taken(self) -> Picolitres:
        """From each sample, when the stage is done."""
        return self._taken + self._drawn(self.volume())

    def pool_volumes(self, volume: int) -> Picolitres:
        """With the diluent."""
        portions = self.portions(volume)
        undiluted = self._counts * portions
        volumes = undiluted.copy()
        if self._topped_up.any():
            fullest = int(volumes[self._topped_up].max())
            volumes[self._topped_up] = self._final or given(self._wanted.top_up_to, fullest)
        for pool, dilution in self._stage.dilutions.items():
            volumes[pool] = portions[pool] * dilution
        if not self._final:
            return volumes
        # What rounding to the device's steps leaves over is too little to add.
        is_full = (undiluted <= volumes) & (volumes - undiluted < self._counts * self._device.step)
        return np.where(is_full, undiluted, volumes)

    def diluent(self, volume: int) -> Picolitres:
        return self.pool_volumes(volume) - self._counts * self.portions(volume)

    def _in_steps(self, volume: int) -> int:
        return volume - volume % self._device.step

    def _fills(self, volume: int) -> set[tuple[int, int]]:
        """Each volume of sample, with the most times that one tip gives it."""
        others = set(self.portions(volume)[[pool for pool, _ in self._alone]].tolist()) - {volume}
        return {(volume, self._dispenses), *((other, 1) for other in others)}

    def _room(self, volume: int) -> int:
        size = self._device.size_for(volume, self._dispenses) or min(self._device.sizes)
        return min([self.wells.pool, *(most for most, _ in self._ceilings(size))])

    def _drawn(self, volume: int) -> Picolitres:
        drawn, portions = (
            self._transfers * volume + self._spares * self.size(volume).spare,
            self.portions(volume),
        )
        for pool, sample in self._alone:
            drawn[sample] += portions[pool] - volume
        return drawn

    def _at_the_start(self, volume: int) -> Picolitres:
        """What each sample of this stage must have had before the first."""
        return np.where(self._transfers > 0, self.needed(volume) + self._taken, 0)

    def _works(self, volume: int) -> bool:
        return self._problem(volume) is None

    def _leaves_room(self, volume: int) -> bool:
        """An Opentrons blows out at the rim, which would spray a brimming pool about."""
        fullest = int(self.pool_volumes(volume).max())
        return not self._device.traits.worktable or fullest <= self.wells.pool * CLEAR_OF_THE_RIM

    def _problem(self, volume: int) -> str | None:
        return (
            self._problem_in_tips(volume)
            or self._problem_in_pools(volume)
            or self._problem_in_samples(volume)
        )

    def _problem_in_tips(self, volume: int) -> str | None:
        fills = sorted(self._fills(volume))
        if problem := next(filter(None, (self._problem_in_tip(*fill) for fill in fills)), None):
            return problem
        if self._device.fitted_for(fills) is None:
            volumes = joined([amount(each) for each, _ in fills])
            return f"{self._device.name} cannot carry the pipettes for {volumes} together"
        return None

    def _problem_in_tip(self, volume: int, dispenses: int) -> str | None:
        device = self._device
        if not device.least <= volume <= device.most:
            span = f"{amount(device.least)} to {amount(device.most)}"
            return f"{device.name} delivers {span}, not {amount(volume)}"
        if volume % device.step:
            return f"{device.name} delivers whole steps of {amount(device.step)}, not {amount(volume)}"
        if device.size_for(volume, dispenses) is None:
            size = max((size for size in device.sizes if size.least <= volume), key=lambda size: size.most)
            needed = amount(size.needs(volume, dispenses))
            return (
                f"one tip cannot serve {counted(dispenses, 'pool')} with {amount(volume)} each: "
                f"that takes {needed}, and on {device.name} it holds {amount(size.most)}"
            )
        return None

    def _problem_in_pools(self, volume: int) -> str | None:
        device, pools, diluent = self.kit(volume), self.pool_volumes(volume), self.diluent(volume)
        fullest, held = self._name(pools.argmax()), amount(int(pools.max()))
        if pools.max() > self.wells.pool:
            return f"{fullest} would overflow: {held} in a well of {amount(self.wells.pool)}"
        for most, reason in self._ceilings(self.size(volume)):
            if pools.max() > most:
                return f"{fullest} would hold {held}, but above {amount(most)} {reason}"
        stock = pools - diluent
        if (solvent := most_solvent(self._run.assay)) and stock.max() > solvent[0]:
            most_stock = amount(int(stock.max()))
            return f"{self._name(stock.argmax())} would get {most_stock} of samples, so {solvent[1]}"
        if diluent.min() < 0:
            pool = diluent.argmin()
            held = amount(int(pools[pool] - diluent[pool]))
            return f"{self._name(pool)} would hold {held} before its top-up to {amount(int(pools[pool]))}"
        awkward = (diluent > 0) & ((diluent < device.least) | (diluent % device.step > 0))
        if awkward.any():
            pool = awkward.argmax()
            needed = amount(int(diluent[pool]))
            return f"{device.name} cannot deliver the {needed} of diluent for {self._name(pool)}"
        return None

    def _ceilings(self, size: Size) -> Iterator[tuple[int, str]]:
        return ceilings(self._run.assay, self._stage.pools.shape, self._device, size, self.from_above)

    def _problem_in_samples(self, volume: int) -> str | None:
        at_the_start = self._at_the_start(volume)
        busiest = int(at_the_start.argmax())
        if at_the_start[busiest] <= self.wells.sample:
            return None
        needed, taken = int(self.needed(volume)[busiest]), int(self._taken[busiest])
        transfers = int(self._transfers[busiest])
        lost = self.wells.dead + int(self._spares[busiest]) * self.size(volume).spare
        parts = counted(transfers, "transfer") + (", one for a retest" if self.keeps_a_transfer else "")
        parts += f", and {amount(lost)} that stay behind" if lost else ""
        when = " after the earlier rounds" if taken else ""
        return (
            f"{name_samples(self._run, [busiest])} would run dry: it needs {amount(needed)} ({parts}), "
            f"but its well holds {amount(self.wells.sample - taken)}{when}"
        )

    def _way_out(self, refused: int) -> str:
        larger = (size.least for size in sorted(self._device.sizes) if size.least > refused)
        if volume := next(filter(self._works, chain(self._volumes_near(refused), larger)), None):
            return f"{amount(volume)} a transfer would work"
        least = self._device.least
        needs = " and ".join(self._needs(least))
        return f"no volume works as things are, but {amount(least)} a transfer would with {needs}"

    def _needs(self, volume: int) -> list[str]:
        pools, diluent = self.pool_volumes(volume), self.diluent(volume)
        undiluted, sample = int((pools - diluent).max()), int(self._at_the_start(volume).max())
        well = max(int(pools.max()), undiluted)
        too_deep = any(well > most for most, _ in self._ceilings(self.size(volume)))
        needs, solvent = [], most_solvent(self._run.assay)
        if self._problem_in_tips(volume) or (too_deep and self.from_above):
            needs.append("a fresh tip for each transfer")
        elif too_deep and diluent.max() > 0:
            needs.append("less diluent")
        elif too_deep or (solvent and undiluted > solvent[0]):
            needs.append("smaller pools")
        if well > self.wells.pool:
            needs.append(f"wells of {amount(well)}")
        if sample > self.wells.sample:
            needs.append(f"{amount(sample)} of each sample{self._narrower(sample)}")
        if diluent.min() < 0 or not needs:
            needs.append(f"a top-up to {amount(undiluted)}")
        return needs

    def _narrower(self, needed: int) -> str:
        """Sample labware in which little enough stays behind."""
        wells = self.wells
        if wells.sample_labware and self._wanted.dead is None and not self._device.traits.is_acoustic:
            for labware in sorted(fitting(wells.samples.shape, tubes=False), key=lambda each: each.dead):
                if needed - wells.dead + labware.dead <= min(wells.sample, labware.holds):
                    return f" (or the sample labware {labware.name}, which keeps back {amount(labware.dead)})"
        return ""

    def _volumes_near(self, wanted: int) -> Iterator[int]:
        """Downwards from there, in two significant digits where the device's steps are finer."""
        device = self._device
        volume = max(device.least, min(wanted, device.most))
        while volume >= device.least:
            coarse = 10 ** max(0, len(str(volume)) - 2)
            volume -= volume % (coarse if coarse % device.step == 0 else device.step)
            yield volume
            volume -= 1

    def _name(self, pool: int | np.intp) -> str:
        return name_pools(self._run, [self._run.pools_of(self._stage)[pool]])


def _taken_before(run: Run, stage: Stage, device: Device) -> Picolitres:
    """What a screening's earlier rounds took of each sample, if they were made with the same set-up."""
    if run.basis.rounds > 1 and stage.number:
        earlier = run.stages[stage.number - 1]
        heads = heads_of(replace(run.pipetting, robot=device.robot))
        # A volume that does not suit the earlier round was asked for this one alone.
        for volumes in (run.assay.volumes, replace(run.assay.volumes, transfer=None)):
            with suppress(InputError):
                return Budget(
                    run.with_settings(volumes=volumes), earlier, device, visits_of(run, earlier, heads)
                ).taken()
    return np.zeros(len(run.samples), np.int64)
