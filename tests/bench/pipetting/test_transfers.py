import random
import re
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gti_app._errors import InputError
from gti_app.bench.answers.retest import retest_for, with_follow_up, with_next_round
from gti_app.bench.pipetting.cautions import cautions_of
from gti_app.bench.pipetting.transfers import make_plan
from gti_app.bench.pipetting.units import MICROLITRE
from gti_app.bench.pipetting.walk import Walk
from gti_app.bench.run.bench_work import DILUENT, SPIKE, Volumes
from gti_app.model.pipetting import Pipette, Tips
from tests.bench_runs import assayed, made_up
from tests.pipetting_runs import FLEX, HAND, OT2, TECAN, echo, in_lanes, screening, set_up
from tests.runs import designed
from tests.screenings import latest_read

DEVICES = [HAND, TECAN, OT2, FLEX, echo(2.5), echo(25)]


def plan_of(run, device=HAND):
    return make_plan(run, run.first, device)


def test_diluent_comes_first_and_tops_up_all_but_empty_pools_and_the_spike_comes_last():
    run = made_up(samples=8, pools=30, spiked=[2, 5], transfer=3, top_up=True, top_up_to=250)
    plan = plan_of(run, TECAN)
    liquids = [transfer.liquid for transfer in plan.transfers]
    assert (liquids[0], liquids[-3] >= 0, liquids[-2:]) == (DILUENT, True, [SPIKE, SPIKE])
    held = Counter()
    for transfer in plan.transfers:
        assert TECAN.least <= transfer.volume <= TECAN.most
        held[transfer.pool] += transfer.volume
    filled = {pool for pool in range(30) if run.design.pool_sizes[pool]} | {2, 5}
    assert len(filled) < 30
    assert held == dict.fromkeys(filled, 250 * MICROLITRE)
    assert plan.dilution(2) == 250 / 3
    assert plan.effort.tips == len(plan.transfers)


@pytest.mark.parametrize("device", DEVICES, ids=lambda device: device.name)
def test_supplies_cover_what_is_drawn_and_fit_their_wells(device):
    plan = plan_of(
        made_up(
            pools=40,
            spiked=range(30),
            transfer=5,
            top_up=True,
            top_up_to=50,
            dead=60 if device.traits.worktable else 4,
        ),
        device,
    )
    drawn = Counter()
    for transfer in plan.transfers:
        drawn[transfer.liquid, transfer.source] += transfer.volume
    assert len(plan.supplies) == len(drawn)
    for liquid, source, volume in plan.supplies:
        assert volume == drawn[liquid, source] + (
            plan.run.assay.volumes.dead * MICROLITRE if liquid >= 0 else device.reagent_dead
        )
        assert source is None or volume <= (plan.wells.sample if liquid >= 0 else device.reagent_well)


@pytest.mark.parametrize(
    ("device", "volumes", "cause"),
    [
        (HAND, {"transfer": 100}, "would overflow"),
        (
            HAND,
            {"transfer": 10, "sample": 25},
            r"would run dry: it needs 30 µL .* 8\.3 µL a transfer would work",
        ),
        (HAND, {"transfer": 10, "top_up": True, "top_up_to": 20}, "before its top-up to 20 µL"),
        (OT2, {"transfer": 0.5}, "delivers 1 µL to 1000 µL, not 0.5 µL; 1 µL a transfer would work"),
        (echo(25), {"transfer": 0.06}, "steps of 0.025 µL, not 0.06 µL; 0.05 µL a transfer would work"),
        (OT2, {"sample": 50}, "56 µL that stay behind.*or the sample labware pcr-96, which keeps back 6 µL"),
        (
            echo(25),
            {"transfer": 10},
            r"above 50 µL it may run out.*upside down; [\d.]+ µL a transfer would work",
        ),
        (echo(25), {"transfer": 1, "sample": 22}, "needs 23 µL .3 transfers, and 20 µL that stay behind"),
        (OT2, {"well": 2_000, "top_up": True, "top_up_to": 1_900}, "the pipette itself.*100 µL a transfer"),
        (OT2, {"well": 2}, r"no volume works as things are, but 1 µL a transfer would with wells of \d+ µL"),
    ],
)
def test_refusals_name_their_cause(device, volumes, cause):
    with pytest.raises(InputError, match=cause):
        plan_of(made_up(**volumes), device)


@given(
    st.sampled_from(DEVICES),
    st.floats(0, 2000),
    st.sampled_from([None, 5, 50]),
    st.sampled_from([None, 20, 71.3]),
    st.booleans(),
    st.sampled_from([None, 12, 40.5]),
    st.sampled_from(Tips),
    st.booleans(),
)
def test_the_volume_that_a_refusal_suggests_works(
    device, transfer, well, sample, top_up, top_up_to, tips, has_channels
):
    volumes = {"transfer": transfer, "well": well, "sample": sample, "top_up": top_up, "top_up_to": top_up_to}
    run = set_up(in_lanes(20, **volumes) if has_channels else made_up(**volumes), tips=tips)
    try:
        plan = plan_of(run, device)
    except InputError as error:
        if not (suggested := re.search(r"; ([\d.]+) µL a transfer would work", str(error))):
            assert "no volume works" in str(error)
            return
        plan = plan_of(
            run.with_settings(volumes=replace(run.assay.volumes, transfer=float(suggested[1]))), device
        )
    assert max(plan.pool_volumes) <= plan.wells.pool
    assert all(draw.size.least <= draw.first.volume and draw.volume <= draw.size.most for draw in plan.draws)
    assert all(
        device.least <= t.volume <= device.most and t.volume % device.step == 0 for t in plan.transfers
    )


@pytest.mark.parametrize(
    ("run", "cause"),
    [
        (made_up(transfer=10), "3 pools with 10 µL each: that takes 31 µL.*6.3 µL a transfer would work"),
        (made_up(transfer=5, well=70), "a tip that dispenses from above would touch it"),
    ],
)
def test_one_tip_a_sample_must_hold_it_all_and_stay_dry(run, cause):
    plan_of(run, OT2)
    with pytest.raises(InputError, match=cause):
        plan_of(set_up(run, tips=Tips.EACH_SAMPLE), OT2)


@pytest.mark.parametrize("device", [HAND, TECAN, OT2, FLEX], ids=lambda device: device.name)
def test_one_tip_a_sample_says_its_risks_and_counts_what_is_drawn_to_spare(device):
    run = made_up(spiked=range(12), top_up=True)
    assert not cautions_of(plan_of(run, device))
    plan = plan_of(set_up(run, tips=Tips.EACH_SAMPLE), device)
    assert sorted(draw.first.liquid for draw in plan.draws if draw.first.liquid >= 0) == list(range(30))
    assert "may then read positive" in cautions_of(plan)[0]
    drawn = Counter()
    for draw in plan.draws:
        drawn[draw.first.liquid, draw.first.source] += draw.volume
    for liquid, source, volume in plan.supplies:
        assert volume == drawn[liquid, source] + (plan.wells.dead if liquid >= 0 else device.reagent_dead)


def test_an_opentrons_keeps_back_what_lies_below_its_tip_whatever_is_asked():
    run = made_up(dead=10)
    assert [plan_of(run, device).wells.dead / MICROLITRE for device in (HAND, TECAN, OT2)] == [10, 10, 56]
    assert "56 µL of each sample stay behind, not 10 µL" in cautions_of(plan_of(run, OT2))[0]
    assert plan_of(set_up(run, sample_labware="pcr-96"), OT2).wells.dead == 10 * MICROLITRE


@pytest.mark.parametrize(
    ("run", "cause"),
    [
        (set_up(in_lanes(24), sample_labware="tubes-2ml"), "do not fit a rack of tubes.*a single channel"),
        (set_up(made_up(), sample_labware="tubes-2ml"), "ends at D6"),
        (set_up(made_up(), pool_labware="pcr-384"), "384 places, but the pool plates have 96; these fit"),
        (set_up(made_up(plate=384), sample_labware="pcr-96"), "these fit: flat-384, pcr-384"),
    ],
)
def test_labware_that_does_not_fit_is_refused(run, cause):
    with pytest.raises(InputError, match=cause):
        plan_of(run, OT2)


def test_a_screening_keeps_enough_for_its_next_round_and_counts_what_is_gone():
    first = latest_read(screening(384, Pipette.EIGHT), [5])
    most = int(first.design.pools_per_sample.max())

    def with_sample(run, microlitres):
        return run.with_settings(volumes=Volumes(transfer=5, sample=microlitres))

    enough = 56 + 5 * most + 5
    assert (
        max(supply.volume for supply in plan_of(with_sample(first, enough), OT2).supplies)
        == enough * MICROLITRE
    )
    with pytest.raises(InputError, match="one for a retest"):
        plan_of(with_sample(first, enough - 1), OT2)
    run = with_next_round(first, first.call())
    retests = int(run.stage(1).planned.pools_per_sample.max())
    make_plan(each := with_sample(run, 56 + 5 * (most + retests)), each.stage(1), OT2)
    with pytest.raises(InputError, match=r"would run dry.*after the earlier rounds"):
        make_plan(each := run.with_settings(volumes=Volumes(transfer=10, sample=enough)), each.stage(1), OT2)


def test_no_two_plates_share_a_name():
    plan = plan_of(made_up(plates=("pools 1", "Reagents"), spiked=[0]), TECAN)
    names = [plate.name for plate in (*plan.source_plates, *plan.pool_plates)]
    assert names == ["pools 1", "Reagents", "Reagents (2)", "Pools 1 (2)"]


def test_a_walk_returns_to_skipped_samples_and_shows_none_after_a_failed_scan():
    run = made_up(samples=12)
    walk = Walk(run, run.first)
    order = [step.liquid for step in walk.steps]
    walk.jump_to(run.samples.names[order[-1]].upper())
    run = walk.advance(run)
    assert (walk.step.liquid, walk.done_count) == (order[0], 1)
    with pytest.raises(InputError, match="no sample is called 'S99'"):
        walk.jump_to("S99")
    assert walk.step is None
    assert walk.advance(run) is walk.go_back(run) is run
    run = walk.go_back(run)
    assert (walk.step.liquid, run.first.pipetted) == (order[-1], frozenset())


def test_a_final_volume_is_met_or_refused_in_every_stage():
    rng, made = random.Random(0), 0
    run = designed(48, (2, 1, 0), control=True)
    run = assayed(run, [1], [5], unread=run.design.pools_of(1))
    retested = with_follow_up(run, retest_for(run, run.call()))
    for _ in range(300):
        device, final = rng.choice(DEVICES), rng.choice([5, 40, 140, 250, 500, 1_000])
        volumes = Volumes(final=final, transfer=rng.choice([None, None, 1, 10, 25]))
        run = rng.choice([retested, in_lanes(20), in_lanes(9), made_up(spiked=[0])]).with_settings(
            volumes=volumes
        )
        run = set_up(run, tips=rng.choice(list(Tips)), sample_labware="deep-96", pool_labware="deep-96")
        try:
            plan = make_plan(run, run.latest, device)
        except InputError:
            continue
        made += 1
        held, drawn = Counter(), Counter()
        for draw in plan.draws:
            assert draw.size.can_give(draw.first.volume, len(draw.moves))
            drawn.update({transfer.liquid: draw.volume for transfer in draw.moves[0]})
        for transfer in plan.transfers:
            held[transfer.pool] += transfer.volume
        assert all(0 <= final * MICROLITRE - volume < 0.3 * MICROLITRE for volume in held.values())
        assert all(needed >= drawn[liquid] for liquid, _, needed in plan.supplies if liquid >= 0)
        assert len({draw.size.tool.rank for draw in plan.draws}) <= 2
    assert made > 50
