"""Which volumes a stage can be pipetted with, and why the others are refused."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from gti_app._errors import InputError
from gti_app.bench.pipetting._wells import Capacities
from gti_app.bench.pipetting.devices import ECHO_POOLS, Device, Size
from gti_app.bench.pipetting.effort import heads_of
from gti_app.bench.pipetting.labware import fitting
from gti_app.bench.pipetting.moves import Visit, visits_of
from gti_app.bench.pipetting.units import amount, given
from gti_app.bench.run.pipetting_setup import Robot
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import counted, name_pools, name_samples
from gti_app.model.pipetting import Head, Tips

Picolitres = NDArray[np.int64]

_ROUND_VOLUMES = [digit * 10**power for power in range(9, 2, -1) for digit in (5, 2, 1)]
_CLEAR_OF_THE_RIM = 0.75  # the share of a well that can be filled with a tip above it staying dry


class Budget:
    """Every `volume` here is that of one transfer of a sample or of the spike, in picolitres."""

    def __init__(self, run: Run, stage: Stage, device: Device, visits: Sequence[Visit]) -> None:
        self._run, self._stage, self._device = run, stage, device
        self.wells = Capacities.of(run, stage, device)
        self._wanted = wanted = run.assay.volumes
        design = stage.planned
        shares_tips = run.pipetting.tips is Tips.EACH_SAMPLE and device.robot is not Robot.ECHO
        shared = [visit for visit in visits if len(visit.moves) > 1] if shares_tips else []
        self.from_above = bool(shared)
        self._dispenses = max((len(visit.moves) for visit in shared), default=1)
        self._has_channels = any(visit.head is not Head.ONE for visit in visits)
        self._transfers = design.pools_per_sample.astype(np.int64)
        sharing = np.array([sample for visit in shared for sample, _ in visit.moves[0]], np.intp)
        self._spares = np.bincount(sharing, minlength=design.sample_count)
        self.keeps_a_transfer = stage.number + 1 < run.basis.rounds  # for the next round
        self._taken = _taken_before(run, stage, device)
        self._portions = design.pool_sizes.astype(np.int64)
        self._portions[list(design.spiked)] += 1
        self._diluted = list(stage.dilutions)
        self._topped_up = (self._portions > 0) & wanted.top_up
        self._topped_up[self._diluted] = False

    def volume(self) -> int:
        """The one that the run asks for, or else a round one that works."""
        asked = self._wanted.transfer
        if asked is None:
            usual = [volume for volume in _ROUND_VOLUMES if volume <= self._device.usual]
            choices = chain(filter(self._leaves_room, usual), usual, self._volumes_near(self._device.usual))
            if found := next(filter(self._works, choices), None):
                return found
        volume = given(asked, self._device.least)
        if problem := self._problem(volume):
            raise InputError(f"{problem}; {self._way_out(volume)}")
        return volume

    def size(self, volume: int) -> Size:
        """The one for all samples. If none can give the volume, the smallest."""
        return self._device.size_for(volume, self._dispenses) or min(self._device.sizes)

    def for_reagents(self, volume: int) -> Device:
        return self._device.beside_8_channels(self.size(volume)) if self._has_channels else self._device

    def needed(self, volume: int) -> Picolitres:
        """Of each sample, when the stage begins."""
        return self._drawn(volume) + self.wells.dead + volume * self.keeps_a_transfer

    def taken(self) -> Picolitres:
        """From each sample, when the stage is done."""
        return self._taken + self._drawn(self.volume())

    def pool_volumes(self, volume: int) -> Picolitres:
        """With the diluent."""
        volumes = self._portions * volume
        if self._topped_up.any():
            volumes[self._topped_up] = given(self._wanted.top_up_to, int(volumes[self._topped_up].max()))
        volumes[self._diluted] = [volume * dilution for dilution in self._stage.dilutions.values()]
        return volumes

    def diluent(self, volume: int) -> Picolitres:
        return self.pool_volumes(volume) - self._portions * volume

    def _drawn(self, volume: int) -> Picolitres:
        return self._transfers * volume + self._spares * self.size(volume).spare

    def _at_the_start(self, volume: int) -> Picolitres:
        """What each sample of this stage must have had before the first."""
        return np.where(self._transfers > 0, self.needed(volume) + self._taken, 0)

    def _works(self, volume: int) -> bool:
        return self._problem(volume) is None

    def _leaves_room(self, volume: int) -> bool:
        """An Opentrons blows out at the rim, which would spray a brimming pool about."""
        fullest = int(self.pool_volumes(volume).max())
        return not self._device.is_opentrons or fullest <= self.wells.pool * _CLEAR_OF_THE_RIM

    def _problem(self, volume: int) -> str | None:
        return (
            self._problem_in_tips(volume)
            or self._problem_in_pools(volume)
            or self._problem_in_samples(volume)
        )

    def _problem_in_tips(self, volume: int) -> str | None:
        device = self._device
        if not device.least <= volume <= device.most:
            span = f"{amount(device.least)} to {amount(device.most)}"
            return f"{device.name} delivers {span}, not {amount(volume)}"
        if volume % device.step:
            return f"{device.name} delivers whole steps of {amount(device.step)}, not {amount(volume)}"
        if device.size_for(volume, self._dispenses) is None:
            size = max((size for size in device.sizes if size.least <= volume), key=lambda size: size.most)
            needed = amount(size.needs(volume, self._dispenses))
            return (
                f"one tip cannot serve {counted(self._dispenses, 'pool')} with {amount(volume)} each: "
                f"that takes {needed}, and on {device.name} it holds {amount(size.most)}"
            )
        return None

    def _problem_in_pools(self, volume: int) -> str | None:
        device, pools, diluent = self.for_reagents(volume), self.pool_volumes(volume), self.diluent(volume)
        fullest, held = self._name(pools.argmax()), amount(int(pools.max()))
        if pools.max() > self.wells.pool:
            return f"{fullest} would overflow: {held} in a well of {amount(self.wells.pool)}"
        for most, reason in self._ceilings(volume):
            if pools.max() > most:
                return f"{fullest} would hold {held}, but above {amount(most)} {reason}"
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

    def _ceilings(self, volume: int) -> Iterator[tuple[int, str]]:
        """Why a pool's well may not be filled to the brim."""
        labware = self.wells.pool_labware
        if self._device.robot is Robot.ECHO:
            yield ECHO_POOLS[self._stage.pools.shape.size], "it may run out, as an Echo turns it upside down"
        elif self.from_above:
            yield int(self.wells.pool * _CLEAR_OF_THE_RIM), "a tip that dispenses from above would touch it"
        elif labware and self.size(volume).is_short:
            yield labware.shallow, "the pipette itself would dip into it"

    def _problem_in_samples(self, volume: int) -> str | None:
        at_the_start = self._at_the_start(volume)
        busiest = int(at_the_start.argmax())
        if at_the_start[busiest] <= self.wells.sample:
            return None
        needed, taken = int(self.needed(volume)[busiest]), int(self._taken[busiest])
        transfers = int(self._transfers[busiest])
        lost = needed - (transfers + self.keeps_a_transfer) * volume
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
        too_deep = any(well > most for most, _ in self._ceilings(volume))
        needs = []
        if self._problem_in_tips(volume) or (too_deep and self.from_above):
            needs.append("a fresh tip for each transfer")
        elif too_deep and diluent.max() > 0:
            needs.append("less diluent")
        elif too_deep:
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
        if wells.sample_labware and self._wanted.dead is None:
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
