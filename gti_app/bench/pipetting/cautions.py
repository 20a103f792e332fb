"""What to know before a transfer plan is carried out."""

from collections.abc import Iterator

from gti_app._errors import InputError
from gti_app.bench.pipetting.devices import device_of
from gti_app.bench.pipetting.effort import heads_of
from gti_app.bench.pipetting.labware import is_rack
from gti_app.bench.pipetting.moves import can_have_whole_moves, visits_of
from gti_app.bench.pipetting.pool_limit import limits_pools
from gti_app.bench.pipetting.transfers import TransferPlan, make_plan
from gti_app.bench.pipetting.units import MICROLITRE, amount, picolitres
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised, counted
from gti_app.model.pipetting import Head, Pipette

FALLS_FREELY = 20 * MICROLITRE  # a smaller drop tends to hang on its tip


def cautions_of(plan: TransferPlan) -> list[str]:
    return [*_of_tips(plan), *_of_channels(plan), *_of_sample_plates(plan.run), *_of_labware(plan)]


def bench_cautions(run: Run) -> list[str]:
    """For a run that was just planned: what its first export would otherwise be the first to tell."""
    cautions = list(_of_sample_plates(run))
    if limits_pools(run.assay):
        try:
            make_plan(run, run.first, device_of(run.pipetting))
        except InputError as error:
            cautions.append(f"These volumes cannot be pipetted: {error}.")
    return cautions


def refuse_unfit_pipette(plan: TransferPlan) -> None:
    """For a pipette that was asked for just now. The run's own gives way to one channel, with a caution."""
    if reason := _why_one_channel(plan):
        raise InputError(f"{reason}; the pipette 'single' would work")


def _of_tips(plan: TransferPlan) -> Iterator[str]:
    if not plan.from_above:
        return
    yield (
        "One tip serves all of a sample's pools, from above, and never returns to a source. If it touches a "
        "pool or is splashed, it carries that pool into the next, which may then read positive; and several "
        "dispenses from one draw are less exact. Try it with dye first."
    )
    if plan.volume < FALLS_FREELY:
        yield (
            f"A drop of {amount(plan.volume)} tends to hang on the tip. Touching it off on the wall meets "
            "earlier samples' drops, which adds to that risk; "
            f"{amount(FALLS_FREELY)} into deep wells (deep-96) is safer."
        )


def _of_channels(plan: TransferPlan) -> Iterator[str]:
    if reason := _why_one_channel(plan):
        if plan.device.traits.channels:
            yield f"{capitalised(reason)}, so one channel does the work."
        return
    if plan.heads == {Head.ONE}:
        return
    singles = sum(len(draw.moves) for draw in plan.draws if draw.head is Head.ONE and draw.first.liquid >= 0)
    if singles and heads_of(plan.setup) != plan.setup.pipette.heads:
        yield (
            f"{capitalised(plan.device.name)} has no 12-channel pipette and cannot turn a plate, so "
            f"the rows take {counted(singles, 'move')} with one channel. A plan for 8 channels is quicker."
        )
    elif singles:
        yield f"One channel makes the {counted(singles, 'transfer')} that no whole move covers."
    if any(len(draw.moves[0]) < draw.head for draw in plan.draws):
        yield (
            "Some channels hang over places that have no sample in the list. Leave those places empty: "
            "whatever stands there would go into the pools."
        )


def _why_one_channel(plan: TransferPlan) -> str | None:
    stage, pipette = plan.stage, plan.setup.pipette
    if pipette is Pipette.SINGLE or stage.number or plan.heads - {Head.ONE}:
        return None
    if not plan.device.traits.channels:
        return f"{plan.device.name} has no fixed channels"
    if not can_have_whole_moves(plan.run, stage):
        return "several channels do not fit plates of 1536 wells"
    if any(visit.head is Head.ROW for visit in visits_of(plan.run, stage, pipette.heads)):
        return f"these pools are made of whole rows, and {plan.device.name} cannot turn a plate"
    return f"these pools are not made of whole columns{' or rows' if Head.ROW in pipette.heads else ''}"


def _of_sample_plates(run: Run) -> Iterator[str]:
    """A list that fills only the corner of a larger plate looks the same."""
    samples = run.samples
    if samples.fixed and not run.assay.sample_plate and samples.shape < run.assay.shape:
        yield (
            f"The sample plates are taken to have {samples.shape.size} wells, the fewest that hold the "
            "list's. If they have more, say so in the set-up or with --sample-plate."
        )


def _of_labware(plan: TransferPlan) -> Iterator[str]:
    wells, run = plan.wells, plan.run
    labware, dead = wells.sample_labware, run.assay.volumes.dead
    if is_rack(wells.samples.shape) and not wells.samples.fixed:
        places = wells.samples.shape.size
        yield f"Stand the tubes in the order of the sample list, row by row, {places} to a rack."
    if labware and wells.assumes_deep_wells:
        yield (
            f"A flat plate cannot give these volumes, so the samples are taken to be in {labware.name}. "
            "If they are not, name their labware."
        )
    if is_rack(wells.pools.shape):
        yield (
            "Label each pool's tube with the pool's name, as the checklist and the maps give it. "
            "That name, and not the tube's place in its rack, says in which well it is tested."
        )
    if not plan.device.traits.worktable:
        return
    if dead is not None and picolitres(dead) < wells.dead:
        yield (
            f"The tip draws 1 mm above the bottom, so {amount(wells.dead)} of each sample stay behind, not "
            f"{amount(picolitres(dead))}. Narrower wells keep back less."
        )
    if plan.setup.sample_labware and labware is None and dead is None:
        yield (
            f"GTI Bench does not know the wells of {plan.setup.sample_labware}, and takes "
            f"{amount(wells.dead)} to stay behind. If their lowest 1.5 mm hold more, give that volume."
        )
    sizes = {draw.size for draw in plan.draws if draw.first.liquid >= 0}
    if labware and sizes:
        level, tip = min((labware.within(size.tool.reach), size.most) for size in sizes)
        if wells.sample > level:
            yield (
                f"Fill no sample above {amount(level)}: the {amount(tip)} tips are short, and the pipette "
                "itself would dip in and carry it on."
            )
