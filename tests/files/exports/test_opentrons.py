"""Opentrons' simulator runs each protocol, and the liquid of every channel is followed through its log."""

import json
import os
import subprocess
import sys
from collections import Counter, defaultdict
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from gti_app._errors import InputError
from gti_app._export_formats import Options
from gti_app._resources import resource
from gti_app._robots import Robot
from gti_app.bench.answers.retest import with_next_round
from gti_app.bench.pipetting.effort import Effort
from gti_app.bench.pipetting.labware import LABWARE, REACHES
from gti_app.bench.pipetting.units import MICROLITRE
from gti_app.bench.run.bench_work import DILUENT, SPIKE, Volumes
from gti_app.files.exports.export import export, plan_for
from gti_app.model.pipetting import Pipette, Tips
from tests.bench_runs import AWKWARD, made_up
from tests.pipetting_runs import in_lanes, screening, set_up
from tests.runs import designed
from tests.screenings import latest_read

SIMULATOR = "opentrons==8.8.2"
FLEX, ONE_TIP = {"robot": Robot.FLEX}, {"tips": Tips.EACH_SAMPLE}


def topped_up():
    return made_up(12, 6, AWKWARD[:5], 384, True, [1], transfer=1.5, top_up=True, top_up_to=100)


def with_gaps(**volumes):
    return in_lanes(30, plates=5, controls=True, **volumes)


def second_round(**volumes):
    run = latest_read(screening(96, Pipette.EIGHT), [5], [40])
    return with_next_round(run, run.call()).with_settings(volumes=Volumes(**volumes))


def swabs(**volumes):
    run = set_up(designed(17, (1, 0, 0)), sample_labware="tubes-15ml", pool_labware="tubes-15ml-nest")
    return run.with_settings(volumes=Volumes(sample=4_000, **volumes))


# Opentrons' estimator works only on its older engine, which is also ten times as quick.
TIMED = {
    "384 samples, 8 channels": lambda: screening(384, Pipette.EIGHT),
    "96 samples, 8 channels, a tip a sample": lambda: set_up(in_lanes(96), **ONE_TIP),
    "96 samples, 8 and 12 channels": lambda: in_lanes(96, pipette=Pipette.EIGHT_AND_TWELVE, transfer=5),
    "384 samples guaranteed, a tip a sample": lambda: set_up(designed(384, (2, 1, 1)), **ONE_TIP),
}
CASES = {
    **TIMED,
    "swapped plates": lambda: made_up(14, 300, AWKWARD[:7], controls=True, spiked=[0, 299], transfer=2),
    "both pipettes": topped_up,
    "both pipettes of a Flex": lambda: set_up(topped_up(), **FLEX),
    "gaps": lambda: with_gaps(top_up=True),
    "gaps, a Flex, a tip a sample": lambda: set_up(with_gaps(transfer=2), **FLEX, **ONE_TIP),
    "384 wells": lambda: set_up(in_lanes(60, 384, transfer=3), **ONE_TIP, pool_labware="pcr-384"),
    "384 wells, a Flex": lambda: set_up(in_lanes(20, 384, plates=1), **FLEX, sample_labware="pcr-384"),
    "large pipette": lambda: set_up(in_lanes(20, transfer=40, well=2000), **ONE_TIP),
    "rows on a robot": lambda: set_up(
        in_lanes(14, pipette=Pipette.EIGHT_AND_TWELVE), sample_labware="pcr-96"
    ),
    "tubes": lambda: set_up(designed(26, (1, 0, 0)), **FLEX, **ONE_TIP, sample_labware="tubes-1.5ml"),
    "second round": second_round,
    "second round, 40 µL": lambda: set_up(
        second_round(transfer=40, well=2_000, sample=1_000), sample_labware="deep-96"
    ),
    "second round, a final volume": lambda: set_up(
        second_round(final=300), sample_labware="deep-96", pool_labware="tubes-2ml"
    ),
    "swabs": lambda: swabs(transfer=600),
    "swabs, a Flex, a final volume": lambda: set_up(swabs(final=1_000), **FLEX),
    "load names": lambda: set_up(
        designed(26, (1, 0, 0)),
        sample_labware="opentrons_24_tuberack_nest_1.5ml_snapcap",
        pool_labware="thermoscientificnunc_96_wellplate_1300ul",
    ),
}


@cache
def run_of(case):
    return CASES[case]()


@pytest.fixture(scope="module")
def simulator():
    """It needs numpy 1, so it gets an environment of its own, which is kept for the next time."""
    folder = Path(sys.prefix) / SIMULATOR.replace("==", "-")
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not (folder / "ready").exists():
        subprocess.run([sys.executable, "-m", "venv", "--clear", "--without-pip", folder], check=True)
        subprocess.run(
            [
                sys.executable,
                "-m",
                "pip",
                "--python",
                python,
                "install",
                "--quiet",
                "--no-compile",
                SIMULATOR,
            ],
            check=True,
        )
        (folder / "ready").touch()
    return python


@pytest.fixture(scope="module")
def simulated(simulator, tmp_path_factory):
    """The simulator is slow to start, so it gets all protocols at once."""
    folder = tmp_path_factory.mktemp("opentrons")
    request = {"protocols": {}, "labware": [labware.load_name for labware in LABWARE]}
    for number, case in enumerate(CASES):
        export(run_of(case), "opentrons", path := folder / f"{number}.py")
        request["protocols"][case] = str(path), case in TIMED
    script, answer = Path(__file__).with_name("opentrons_replay.py"), folder / "answer.json"
    settings = {**os.environ, "OT_API_CONFIG_DIR": str(folder), "PYTHONPATH": ""}
    command = [simulator, script, answer]
    done = subprocess.run(command, input=json.dumps(request), env=settings, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-2000:]
    return json.loads(answer.read_text())


class Bench:
    """Sources start with no more than the plan asks for. A well or a tip holds µL of each liquid."""

    def __init__(self, plan):
        self.wells = defaultdict(Counter)
        for liquid, source, volume in plan.supplies:
            self.wells[plan.source_plates[source.plate].name, source.well][liquid] = volume / MICROLITRE
        self.sources = set(self.wells)
        self.forbidden = {(plan.pool_plates[c.place.plate].name, c.place.well) for c in plan.stage.controls}
        self.from_above = plan.from_above
        self.tips, self.touched = [], []
        self.tips_used = self.in_trash = self.fullest_trash = 0
        self.mixed = set()

    def follow(self, log):
        for event in log:
            if event["verb"] == "Picking":
                self.tips = [Counter() for _ in range(event["channels"])]
                self.touched = [set() for _ in self.tips]
                self.tips_used += event["channels"]
            elif event["verb"] == "Dropping":
                self.in_trash += len(self.tips)
                self.fullest_trash = max(self.in_trash, self.fullest_trash)
            elif event["verb"] == "Pausing" and "the trash" in event["text"]:
                self.in_trash = 0
            elif event["verb"] in ("Aspirating", "Dispensing"):
                for channel, name in zip(range(len(self.tips)), event["wells"], strict=True):
                    self._pipette(channel, (event["plate"], name), event)
        return self

    def _pipette(self, channel, where, event):
        tip, touched, well = self.tips[channel], self.touched[channel], self.wells[where]
        assert where not in self.forbidden
        if where in self.sources:
            assert (event["verb"], touched) == ("Aspirating", set()), "a used tip entered a source"
        if event["verb"] == "Dispensing":
            self.mixed -= {where} if touched - set(well) else set()
            pour(tip, well, event["volume"])
            assert well.total() <= (event["below_tip"] if self.from_above else event["holds"])
        elif well:
            assert well.total() - event["volume"] >= event["below_tip"], "the tip drew air"
            pour(well, tip, event["volume"])
            self.mixed.add(where)
        touched |= set(well)


def pour(out_of, into, volume):
    share = min(1, volume / out_of.total()) if out_of.total() > 1e-9 else 0
    for liquid, held in list(out_of.items()):
        if share:
            into[liquid] += share * held
            out_of[liquid] -= share * held


def bench_after(case, simulated):
    plan = plan_for(run_of(case), "opentrons", Options())
    return plan, Bench(plan).follow(simulated["logs"][case])


@pytest.mark.parametrize("case", CASES)
def test_the_pools_come_out_as_designed(case, simulated):
    plan, bench = bench_after(case, simulated)
    design = plan.stage.planned
    for pool, place in enumerate(plan.wells.pools.places):
        made = bench.wells.pop((plan.pool_plates[place.plate].name, place.well), Counter())
        assert made.total() == pytest.approx(plan.pool_volumes[pool] / MICROLITRE)
        made.pop(DILUENT, None)
        wanted = [*design.samples_in(pool).tolist(), *[SPIKE] * (pool in design.spiked)]
        assert made == pytest.approx(dict.fromkeys(wanted, plan.portions[pool] / MICROLITRE))
    assert {where for where, held in bench.wells.items() if held} == bench.sources
    assert bench.tips_used == plan.effort.tips
    assert bench.fullest_trash <= 192


def test_a_replay_notices_air():
    plan = plan_for(run := in_lanes(8), "opentrons", Options())
    draw = {"verb": "Aspirating", "plate": "Samples 1", "wells": ["A1"], "volume": 10, "below_tip": 37}
    log = [{"verb": "Picking", "channels": 1}, draw]
    Bench(plan).follow(log)
    with pytest.raises(AssertionError, match="drew air"):
        Bench(
            plan_for(run.with_settings(volumes=replace(run.assay.volumes, dead=10)), "tecan", Options())
        ).follow(log)


@pytest.mark.parametrize("case", TIMED)
def test_our_time_is_near_that_of_opentrons_estimator(case, simulated):
    ours = Effort.of(run := set_up(run_of(case), robot=Robot.OT2), run.first)
    assert ours == plan_for(run, "opentrons", Options()).effort
    print(f"{ours.sentence}: {ours.minutes:.1f} min against {simulated['minutes'][case]:.1f}")
    assert ours.minutes == pytest.approx(simulated["minutes"][case], rel=0.25)


def test_384_samples_take_eight_channels_under_an_hour(simulated):
    case = "384 samples, 8 channels"
    plan, bench = bench_after(case, simulated)
    picks = [event["channels"] for event in simulated["logs"][case] if event["verb"] == "Picking"]
    assert set(picks) == {8} and len(picks) <= 100
    assert simulated["minutes"][case] < 60
    assert bench.mixed >= {("Pools 1", place.well) for place in plan.stage.pools.places}


def test_the_guaranteed_design_takes_384_tips(simulated):
    plan, bench = bench_after("384 samples guaranteed, a tip a sample", simulated)
    assert (len(plan.transfers), bench.tips_used) == (3_019, 384)


def test_tips_are_blown_out_and_touched_off(simulated):
    verbs = [event["verb"] for event in simulated["logs"]["gaps"]]
    assert all(
        verbs[at - 2 : at] == ["Blowing", "Touching"] for at in range(len(verbs)) if verbs[at] == "Dropping"
    )


def test_a_flex_changes_its_mode_before_it_takes_a_tip(simulated):
    events = [event for event in simulated["logs"]["both pipettes of a Flex"] if event["verb"] == "Picking"]
    assert {event["least"] for event in events if event["model"] == "p50_single_flex"} == {1}


def mounted(case, simulated):
    return {
        (event["model"], event["mount"]) for event in simulated["logs"][case] if event["verb"] == "Picking"
    }


def test_a_second_round_leaves_the_eight_channels_on_their_mount(simulated):
    assert mounted("large pipette", simulated) == {("p300_multi_gen2", "right")}
    assert mounted("second round, 40 µL", simulated) == {("p300_single_gen2", "left")}


def test_swabs_take_the_pipettes_of_1000_microlitres(simulated):
    assert mounted("swabs", simulated) == {("p1000_single_gen2", "right")}


def test_the_shipped_labware_is_that_of_the_definitions(simulated):
    assert resource("opentrons-labware.csv").read_text().strip() == simulated["table"]


@pytest.mark.parametrize("labware", LABWARE, ids=lambda labware: labware.name)
def test_labware_is_as_opentrons_defines_it(labware, simulated):
    defined = simulated["labware"][labware.load_name]
    assert (labware.shape.size, labware.holds / MICROLITRE) == (defined["wells"], defined["holds"])
    assert 0 <= labware.dead / MICROLITRE - defined["up to 1.5 mm"] < 1
    for reach in REACHES:
        assert defined["depth"] < reach or labware.within(reach) / MICROLITRE <= defined[f"up to {reach} mm"]
    assert 0.75 * labware.holds / MICROLITRE <= defined["up to 1.5 mm below the rim"]


@pytest.mark.parametrize(
    ("run", "cause"),
    [
        (made_up(plate=1536), "no Opentrons plate of 1536 wells"),
        (set_up(made_up(), pool_labware='x"); import os'), "not a load name.*these fit: flat-96"),
        (set_up(made_up(), pool_labware="our_96_wellplate"), "no definition of.*--well-volume"),
        (set_up(made_up(), sample_labware="our_24_tuberack"), "name says 24 places"),
        (in_lanes(20, transfer=300, well=2_000), "with 8 channels delivers 1 µL to 200 µL"),
        (set_up(made_up(pools=1_000), **ONE_TIP), "all 11 pool plates on the deck.*a fresh tip for each"),
    ],
)
def test_what_the_robot_cannot_do_is_refused_and_the_old_file_stays(run, cause, tmp_path):
    (path := tmp_path / "protocol.py").write_text("old")
    with pytest.raises(InputError, match=cause):
        export(run, "opentrons", path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
