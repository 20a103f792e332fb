import csv
from pathlib import Path

import numpy as np
import pytest

from tests import enumeration

PBEST_RATES = "--probabilities --prevalence 0.005 --inhibitor-rate 0 --error-rate 0.02"
MATRIX = [[1, 0, 1, 0], [1, 0, 0, 1], [0, 1, 1, 0], [0, 1, 0, 1], [1, 0, 0, 0]]
SMALL = "decode design.csv results.csv --positives 2"


def write(name, rows):
    with Path(name).open("w", newline="") as file:
        csv.writer(file).writerows(rows)


@pytest.fixture
def small(gti):
    write(
        "design.csv",
        [["sample", *"wxyz"], *([name, *row] for name, row in zip("abcde", MATRIX, strict=True))],
    )
    write("results.csv", [["pool", "result"], *zip("wxyz", "+++-", strict=True)])


def test_chances_stand_beside_unchanged_calls(gti, small):
    plain = gti.json(SMALL)
    answer = gti.json(f"{SMALL} --probabilities --prevalence 0.1 --inhibitor-rate 0.05 --error-rate 0.02")
    assert "probabilities" not in plain
    assert (answer["status"], answer["calls"]) == (plain["status"], plain["calls"])
    found = [[answer["probabilities"][name][role] for name in "abcde"] for role in ("positive", "inhibitor")]
    assert np.allclose(found, enumeration.chances(MATRIX, "+++-", (0.1, 0.05, 0.02)))
    assert (answer["estimate"]["method"], answer["estimate"]["converged"]) == ("exact", True)


def test_the_retest_list_goes_by_chance(gti, small):
    write("design.csv", [["sample", *"wxyz"], ["a", 1, 0, 0, 0], ["b", 0, 1, 1, 0], ["c", 1, 1, 1, 0]])
    assert gti.json(SMALL)["retest"] == ["a", "b", "c"]
    assert gti.json(f"{SMALL} --prevalence 0.05")["retest"][0] == "c"
    assert "Retest, likeliest first: c, b, a" in gti.text(f"{SMALL} --prevalence 0.05")


def test_the_text_labels_the_estimate_and_gives_the_default_rates(gti, small):
    text = gti.text(f"{SMALL} --probabilities")
    assert "Estimated chances, which are not calls" in text
    assert "30% of samples positive, 0% inhibitors and 1% of wells wrong" in text


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--prevalence 1.5", "--prevalence"),
        ("--prevalence nan", "--prevalence"),
        ("--inhibitor-rate -0.1", "--inhibitor-rate"),
        ("--error-rate 200%", "--error-rate"),
        ("--prevalence 0.7 --inhibitor-rate 0.4", "add up to more than 1"),
        ("--prevalence 0 --error-rate 0", "explains pool w"),
        ("--seed -1", "--seed"),
        ("--effort inf", "--effort"),
    ],
)
def test_bad_or_impossible_rates_are_refused_and_nothing_is_saved(gti, small, flags, cause):
    assert cause in gti.error(f"{SMALL} --probabilities {flags} -o run.gti")
    assert not Path("run.gti").exists()


def test_pbest_carriers_come_first(gti, pbest):
    answer = gti.json(f"decode --positives 2 {PBEST_RATES}", pbest / "design.csv", pbest / "results.csv")
    first, second, third, *_ = answer["probabilities"].items()
    assert answer["status"] == "no_explanation"
    assert {first[0], second[0]} == {"sample_72", "sample_142"} == set(answer["retest"][:2])
    assert second[1]["positive"] > 0.9 and third[1]["positive"] < 0.1


def test_pbest_cts_give_each_carrier_its_own(gti, pbest):
    files = (pbest / "design.csv", pbest / "ExpTwoCarriersResults.xlsx")
    line = f"decode --positives 2 --errors 1 --positive-below 40 {PBEST_RATES}"
    signal = gti.json(line, *files)["estimate"]["signal"]
    # Their pools of 48 read about 30 and 32.8, and 48 times the load is 5.6 cycles.
    own = {name: fit["own"] for name, fit in signal["samples"].items()}
    assert own == pytest.approx({"sample_142": 24.4, "sample_72": 27.2}, abs=0.5)
    assert gti.json(f"{line} --ignore-strength", *files)["estimate"]["signal"] is None


def test_counts_above_a_background(gti, small):
    write("counts.csv", [["pool", "count"], *zip("wxyz", [1520, 120, 1020, 120], strict=True)])
    answer = gti.json("decode design.csv counts.csv --positives 2 --positive-above 50 --prevalence 0.1")
    assert set(answer["estimate"]["signal"]["samples"]) == {"a", "d"}
    assert answer["estimate"]["signal"]["samples"]["d"]["own"] == pytest.approx(240, rel=0.3)
