from pathlib import Path

import pytest

from gti_app.bench.pipetting.effort import Effort
from gti_app.files.runs.run_file import load_run
from gti_app.model import Prices, Rates, plan_screening
from tests.cli.lab import pools_of, results_of, write_results

PLAN = "plan --samples 96 --prevalence 1%"


def test_the_command_gives_the_plan_of_the_python_api(gti):
    flags = "--inhibitor-rate 0.87% --error-rate 0.005 --control internal --rounds 3 --max-pool-size 16"
    answer = gti.json(
        f"{PLAN} {flags} --max-missed 3% --well-price 2 --tip-price 0 --hourly-rate 9 -o run.gti"
    )
    asked = {"rounds": 3, "max_pool_size": 16, "max_missed": 0.03, "prices": Prices(2, 0, 9)}
    plan = plan_screening(96, Rates(0.01, 0.0087, 0.005), internal_control=True, **asked)
    assert answer["expected"] == vars(plan.expected)
    assert load_run(Path("run.gti")).design == plan.design
    assert (answer["samples"], answer["wells"]) == (96, plan.design.pool_count)
    assert (answer["max_pool_size"] <= 16, answer["pooling_pays"]) == (True, True)


def test_the_plan_stands_beside_the_usual_methods_and_each_pipette(gti):
    text = gti.text(f"{PLAN} --dry-run")
    for name in ("This plan, 1 channel", "Plan, 8 channels", "8 and 12", "Individual", "Dorfman", "array"):
        assert name in text
    assert "likely, not proved" in text
    assert not list(Path().iterdir())


def test_it_says_where_pooling_does_not_pay(gti):
    answer = gti.json("plan --samples 48 --prevalence 45% --dry-run")
    assert (answer["wells"], answer["pooling_pays"]) == (48, False)
    assert "does not pay" in answer["warnings"][0]


@pytest.mark.parametrize("plate", [96, 384])
def test_eight_channels_make_whole_moves_around_the_controls(gti, plate):
    flags = f"--pipette 8 --plate {plate} --positive-controls A1 --no-template-controls B1"
    answer = gti.json(f"plan --samples {plate} --prevalence 1% {flags} -o run.gti")
    run = load_run(Path("run.gti"))
    assert [control.place.well for control in run.controls[:2]] == ["A1", "B1"]
    assert 8 * Effort.of(run, run.first).moves == answer["transfers"] == answer["tips"]


def test_past_cts_limit_the_pools_and_count_as_missed(gti):
    Path("cts.csv").write_text("Sample,Ct\n" + "".join(f"s{at},{20 + at / 6.5:.1f}\n" for at in range(100)))
    answer = gti.json(f"{PLAN} --past-cts cts.csv --ct-cutoff 38 --max-missed 5% --dry-run")
    assert (answer["diluted_out"]["4"], answer["diluted_out"]["8"]) == (0, 0.02)
    assert 1 < answer["max_pool_size"] < 12
    assert answer["expected"]["diluted_out"] <= answer["expected"]["missed"] <= 0.05
    assert "--ct-cutoff" in gti.error(f"{PLAN} --past-cts cts.csv --dry-run")


@pytest.mark.parametrize(
    ("flags", "way_out"),
    [
        ("--prevalence 1.5", "from 0 to 1"),
        ("--error-rate -0.1", "from 0 to 1"),
        ("--false-negative-rate nan", "from 0 to 1"),
        ("--prevalence 0.6 --inhibitor-rate 0.6", "more than 1"),
        ("--well-price -1", "0 or more"),
        ("--rounds 4", "1, 2, 3"),
        ("--error-rate 1% --max-missed 0", "allow"),
        ("--pipette 8 --plate 1536", "single"),
        ("--pipette 8+12 --robot ot2", "--pipette 8 would work"),
        ("--pipette 8 --sample-labware tubes-2ml", "--pipette single would work"),
    ],
)
def test_a_bad_request_names_the_way_out_and_changes_nothing(gti, flags, way_out):
    Path("run.gti").write_text("mine")
    assert way_out in gti.error(f"{PLAN} {flags} -o run.gti --force")
    assert Path("run.gti").read_text() == "mine"


def test_a_plan_does_not_replace_results(gti):
    gti.text(f"{PLAN} --json -o run.gti")
    write_results("plate.csv", results_of(pools_of(gti), ["7"]))
    gti.text("decode run.gti plate.csv -o run.gti")
    assert "holds results" in gti.error(f"{PLAN} -o run.gti")


def test_a_plan_can_be_played_at_other_rates(gti):
    gti.json(f"{PLAN} -o run.gti")
    usual, worse = (gti.json(f"simulate run.gti --trials 30 --prevalence {rate}") for rate in ("1%", "8%"))
    assert usual["wells"] < 40 < worse["wells"]
    assert (worse["missed"]["value"] < 0.05, worse["inhibitors_named"]) == (True, None)
    assert "outcomes" in gti.json("simulate run.gti --positives 1 --trials 2 --up-to 1")


def test_a_guarantee_states_its_tips_its_time_and_its_risk(gti):
    design = "design --samples 96 --positives 2 --dry-run"
    usual, sparing = gti.json(f"{design} --prevalence 1%"), gti.json(f"{design} --tips each-sample")
    assert (usual["tips"], sparing["tips"], sparing["racks"]) == (usual["transfers"], 96, 1)
    assert sparing["minutes"] < usual["minutes"]
    assert usual["risk"] == pytest.approx(0.0721, abs=1e-4)  # more than 2 of 96


def test_suggest_points_to_a_plan_that_works(gti):
    text = gti.text("suggest --samples 96 --prevalence 5% --error-rate 1%")
    command = next(line for line in text.splitlines() if "gti plan" in line)
    assert gti.json(command.replace("gti ", ""))["expected"]["wells"] < 96
