"""Whole moves: how they are found, counted, named and slipped."""

import pytest

from gti_app._errors import InputError
from gti_app.bench.pipetting.cautions import cautions_of, refuse_unfit_pipette
from gti_app.bench.pipetting.effort import Effort, describe_minutes
from gti_app.bench.pipetting.lanes import parse_lane
from gti_app.bench.pipetting.slips import with_move_slip
from gti_app.bench.pipetting.steps import describe_destinations, step_title, steps_of
from gti_app.bench.pipetting.transfers import make_plan
from gti_app.bench.run.bench_work import Control, ControlKind, Portion
from gti_app.bench.run.plates import Place
from gti_app.bench.run.stage import toggled
from gti_app.model.pipetting import Head, Lane, Pipette, Timings, Tips
from tests.bench_runs import made_up
from tests.pipetting_runs import HAND, OT2, TECAN, echo, in_lanes, screening, set_up
from tests.runs import with_first

BOTH = Pipette.EIGHT_AND_TWELVE


def plan_of(run, device=HAND):
    return make_plan(run, run.first, device)


def heads_in(run, device=HAND):
    heads = [draw.head for draw in plan_of(run, device).draws]
    return [heads.count(head) for head in Head]


@pytest.mark.parametrize("pipette", [Pipette.EIGHT, BOTH])
@pytest.mark.parametrize(("plate", "apart"), [(96, 1), (384, 2)])
@pytest.mark.parametrize("plates", [0, 3])
def test_a_move_keeps_its_channels_apart_and_leaves_no_sample_of_its_lane_out(pipette, plate, apart, plates):
    run = in_lanes(61, plate, plates, pipette)
    plan, wells = plan_of(run), run.pools.places
    made = sorted((transfer.liquid, transfer.pool) for transfer in plan.transfers)
    assert made == [(sample, pool) for sample in range(61) for pool in run.design.pools_of(sample)]
    assert Head.ONE not in plan.heads
    for draw in plan.draws:
        (move,), along, across = draw.moves, *((1, 2) if draw.head is Head.COLUMN else (2, 1))

        def lane(place, along=along, across=across):
            return place.plate, place[across], place[along] % apart

        assert len({lane(wells[transfer.pool]) for transfer in move}) == 1
        assert all(t.source[along] // apart == wells[t.pool][along] // apart for t in move)
        assert {t.source for t in move} == {
            at for at in run.samples.places if lane(at) == lane(move[0].source)
        }


@pytest.mark.parametrize(("pipette", "most"), [(Pipette.EIGHT, 100), (BOTH, 130)])
def test_a_screening_is_made_of_whole_moves(pipette, most):
    singles, *whole = heads_in(screening(384, pipette))
    assert singles == 0 and sum(whole) <= most


def test_one_channel_takes_over_where_a_sample_differs_from_its_column():
    run = in_lanes(96)
    run = with_first(run, design=toggled(run.design, [Portion(0, 0)]))
    assert heads_in(run) == [7, 23, 0]
    assert "7 transfers that no whole move covers" in cautions_of(plan_of(run))[0]


def test_no_idle_channel_hangs_over_a_control():
    run = in_lanes(84)
    assert heads_in(run) == [0, 24, 0]
    assert "Leave those places empty" in cautions_of(plan_of(run))[0]
    controlled = with_first(run, controls=(Control(ControlKind.NO_TEMPLATE, Place(0, 7, 0)),))
    assert heads_in(controlled) == [4 * 7, 20, 0]


def test_a_robot_makes_the_rows_with_one_channel_and_says_so():
    run = in_lanes(96, pipette=BOTH)
    assert (heads_in(run), heads_in(run, OT2), heads_in(run, TECAN)) == ([0, 24, 8], [96, 24, 0], [288, 0, 0])
    assert "cannot turn a plate, so the rows take 96 moves" in cautions_of(plan_of(run, OT2))[0]


@pytest.mark.parametrize(
    ("run", "cause"), [(made_up(), "not made of whole columns"), (in_lanes(96, 1536), "plates of 1536 wells")]
)
def test_a_pipette_that_does_not_fit_gives_way_or_is_refused(run, cause):
    plan = plan_of(set_up(run, pipette=Pipette.EIGHT))
    assert plan.heads == {Head.ONE} and cause in cautions_of(plan)[0]
    with pytest.raises(InputError, match=f"{cause}; the pipette 'single' would work"):
        refuse_unfit_pipette(plan)


@pytest.mark.parametrize("device", [HAND, OT2, TECAN, echo(25)], ids=lambda device: device.name)
@pytest.mark.parametrize("tips", Tips)
@pytest.mark.parametrize("run", [made_up(spiked=[1, 2]), in_lanes(90, pipette=BOTH)], ids=["single", "8+12"])
def test_the_quick_effort_is_that_of_the_plan(run, tips, device):
    run = set_up(run, tips=tips, robot=device.robot)
    assert Effort.of(run, run.first) == plan_of(run, device).effort


def test_effort_in_words():
    run = set_up(in_lanes(384), timings=Timings(tip_change=14, draw=3, dispense=3))
    assert plan_of(run).effort.sentence == "96 moves, 768 tips (8 racks), about 32 min"
    assert plan_of(set_up(run, tips=Tips.EACH_SAMPLE)).effort.in_short == "384 tips, 18 min"
    assert list(map(describe_minutes, (0, 59.6, 128, 1_057))) == ["1 min", "1 h", "2 h 10 min", "18 h"]


@pytest.mark.parametrize(
    ("run", "at", "title", "destinations"),
    [
        (in_lanes(192), 14, "Column 3 of Samples 2", "pool columns 3 and 4"),
        (in_lanes(96, pipette=BOTH), -1, "Row H of Samples 1", "Pools 2:  row D"),
        (in_lanes(384, 384), 1, "Column from B1 of Samples 1", "pool columns from B1 and B4"),
    ],
)
def test_steps_name_their_lanes(run, at, title, destinations):
    step = steps_of(plan := plan_of(run))[at]
    assert (step_title(plan, step), describe_destinations(plan, step)) == (title, destinations)


def test_lanes_are_read_by_plate_name_number_or_any_well():
    samples = in_lanes(30, 384, plates=3).samples
    lanes = {parse_lane(text, Head.COLUMN, samples, samples.plates) for text in ("Rack 2:B3", "2: d03")}
    assert lanes == {Lane(Head.COLUMN, 1, 1, 2)}


def test_taking_back_a_move_that_crossed_its_own_pools_leaves_the_plan():
    run, row = in_lanes(96), Lane(Head.ROW, 0, 0, 0)
    slipped = with_move_slip(run, run.first, row, "A", went_in=True)
    assert len(slipped.slips) == 2  # of the five pools in that row, three were to get that sample anyway
    assert with_move_slip(slipped, slipped.first, row, "A", went_in=False) == run


@pytest.mark.parametrize(
    ("lanes", "went_in", "cause"),
    [
        ("1", True, "column 1 is already recorded as in pool column 1"),
        ("2", False, "column 1 is not in pool column 2"),
        ("9", True, "holds no pool"),
        ("12", True, "well H12 is a control's"),
        ("13", True, "'13' is not a column of 96 wells; write one as 3"),
        ("7:1", True, "there is no plate '7'"),
        (" ", True, "name the column"),
    ],
)
def test_a_slip_that_cannot_be_is_refused(lanes, went_in, cause):
    with pytest.raises(InputError, match=cause):
        with_move_slip(
            each := in_lanes(96, controls=True),
            each.first,
            Lane(Head.COLUMN, 0, 0, 0),
            lanes,
            went_in=went_in,
        )
