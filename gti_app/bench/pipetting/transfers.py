"""Every transfer of a stage: from where, to where, how much, and with which tip.

A tip is filled once, so none that has been near a pool touches a source. The diluent goes first, into
clean wells, and the spike last, when the samples can be put away.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from gti_app._errors import InputError
from gti_app.bench.pipetting._budget import Budget
from gti_app.bench.pipetting._reagents import Reagents
from gti_app.bench.pipetting._wells import Capacities
from gti_app.bench.pipetting.devices import Device
from gti_app.bench.pipetting.draws import Draw, NamedPlate, Supply, Transfer
from gti_app.bench.pipetting.effort import Effort, heads_of
from gti_app.bench.pipetting.labware import is_rack
from gti_app.bench.pipetting.moves import Visit, visits_of
from gti_app.bench.run.bench_work import DILUENT, SPIKE
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.run.plates import Layout
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.model.pipetting import Head

REAGENT_NAMES = {DILUENT: "(diluent)", SPIKE: "(spike)"}


@dataclass(frozen=True, kw_only=True)
class TransferPlan:
    """Volumes are in picolitres. No two plates have the same name."""

    run: Run
    stage: Stage
    device: Device
    setup: PipettingSetup  # the run's, with this device as its robot
    wells: Capacities
    volume: int  # of one transfer of a sample or of the spike
    from_above: bool  # as a tip serves several pools, and must touch none
    portions: list[int]  # that each pool gets of each of its samples: `volume`, but for some lone ones
    kept: int  # of each sample, for the next round
    draws: list[Draw]
    supplies: list[Supply]
    pool_volumes: list[int]
    source_plates: list[NamedPlate]  # all of the run's sample plates, then the reagents'
    pool_plates: list[NamedPlate]

    @cached_property
    def moves(self) -> list[list[Transfer]]:
        return [move for draw in self.draws for move in draw.moves]

    @cached_property
    def transfers(self) -> list[Transfer]:
        return [transfer for move in self.moves for transfer in move]

    @cached_property
    def heads(self) -> set[Head]:
        return {draw.head for draw in self.draws}

    @cached_property
    def effort(self) -> Effort:
        tips = sum(draw.head for draw in self.draws)
        return Effort.counted(len(self.moves), len(self.draws), tips, self.setup)

    @cached_property
    def fingerprint(self) -> str:
        return self.stage.fingerprint(self.run.samples)

    @property
    def used_source_plates(self) -> list[int]:
        return sorted({supply.source.plate for supply in self.supplies if supply.source})

    def dilution(self, pool: int) -> float:
        """Of each sample in the pool; 0 for an empty one."""
        return self.pool_volumes[pool] / self.portions[pool]

    def name_of(self, liquid: int) -> str:
        return self.run.samples.names[liquid] if liquid >= 0 else REAGENT_NAMES[liquid]


def make_plan(run: Run, stage: Stage, device: Device) -> TransferPlan:
    """Refuses volumes that cannot work, and names one that would."""
    setup = replace(run.pipetting, robot=device.robot)
    visits = visits_of(run, stage, heads_of(setup))
    budget = Budget(run, stage, device, visits)
    samples, pools = budget.wells.samples, budget.wells.pools
    has_racks = is_rack(samples.shape) or is_rack(pools.shape)
    if has_racks and any(visit.head is not Head.ONE for visit in visits):
        raise InputError(
            "several channels do not fit a rack of tubes, which stand too far apart; "
            "a single channel would work, or a plate such as deep-96 as the labware"
        )
    volume = budget.volume()
    portions = budget.portions(volume).tolist()
    reagents = Reagents(budget.kit(volume), len(samples.plates), budget.from_above)
    draws = [
        *reagents.dispense(DILUENT, enumerate(budget.diluent(volume).tolist())),
        *_sample_draws(visits, samples, budget, volume),
        *reagents.dispense(SPIKE, [(pool, portions[pool]) for pool in stage.planned.spiked]),
    ]
    needed, weights = budget.needed(volume).tolist(), stage.planned.pools_per_sample
    supplies = [
        Supply(sample, source, needed[sample])
        for source, sample in sorted(samples.index_at.items())
        if weights[sample]
    ]

    own = sample_plate_names(samples)
    source_plates = [NamedPlate(name, samples.shape) for name in own]
    taken = {name.casefold() for name in own}
    source_plates += [NamedPlate(unused_name(name, taken), shape) for name, shape in reagents.plates]
    return TransferPlan(
        run=run,
        stage=stage,
        device=device,
        setup=setup,
        wells=budget.wells,
        volume=volume,
        from_above=budget.from_above,
        portions=portions,
        kept=budget.kept(volume),
        draws=draws,
        supplies=supplies + reagents.supplies,
        pool_volumes=budget.pool_volumes(volume).tolist(),
        source_plates=source_plates,
        pool_plates=[
            NamedPlate(unused_name(name, taken), pools.shape) for name in pool_plate_names(run, stage, pools)
        ],
    )


def sample_plate_names(samples: Layout) -> list[str]:
    """The user's own, if the sample list gave any."""
    noun = "Tubes" if is_rack(samples.shape) else "Samples"
    return [plate if samples.fixed else f"{noun} {plate}" for plate in samples.plates]


def pool_plate_names(run: Run, stage: Stage, pools: Layout) -> list[str]:
    if not is_rack(pools.shape):
        return run.plate_names(stage)
    owner = run.title_of(stage).capitalize() if stage.number else "Pool"
    return [f"{owner} tubes {rack}" for rack in pools.plates]


def unused_name(name: str, taken: set[str]) -> str:
    """Adds it to `taken`, which is in folded case."""
    variants = (name if number == 1 else f"{name} ({number})" for number in count(1))
    name = next(variant for variant in variants if variant.casefold() not in taken)
    taken.add(name.casefold())
    return name


def _sample_draws(visits: list[Visit], samples: Layout, budget: Budget, volume: int) -> Iterator[Draw]:
    size, kit, places = budget.size(volume), budget.kit(volume), samples.places
    volumes = budget.portions(volume).tolist()
    for head, portions in visits:
        moves = [
            [Transfer(sample, places[sample], pool, volumes[pool]) for sample, pool in move]
            for move in portions
        ]
        usual = [move for move in moves if move[0].volume == volume]
        if budget.from_above and usual:
            yield Draw(head, size, usual)
        else:
            yield from (Draw(head, size, [move]) for move in usual)
        for move in moves:
            if move[0].volume != volume:
                yield Draw(head, kit.size_for(move[0].volume) or size, [move])
