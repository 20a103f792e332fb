"""Several wells for each pool."""

import csv
from pathlib import Path

import pytest

from gti_app.files.runs.run_file import load_run

RULE = "--positive-fold 3 --background 10"
TABLES = {
    "long": lambda read: ["pool,spots", *(f"{p},{n[at]}" for at in range(3) for p, n in read.items())],
    "counted": lambda read: [
        "pool,replicate,spots",
        *(f"{p},{at + 1},{n[at]}" for p, n in read.items() for at in range(3)),
    ],
    "wide": lambda read: ["pool,rep1,rep2,rep3", *(f"{p},{a},{b},{c}" for p, (a, b, c) in read.items())],
    "titled": lambda read: [
        "pool,Spots 1,Spots 2,Spots 3",
        *(f"{p},{a},{b},{c}" for p, (a, b, c) in read.items()),
    ],
}


def readings(positive, stage=-1):
    """By the name of each pool's first well."""
    stage = load_run(Path("run.gti")).stages[stage]
    lit = set(stage.design.pools_of(positive).tolist())
    return {
        stage.pools.names[first]: [(200 if first in lit else 8) + (first + nth) % 5 for nth in range(3)]
        for first, *_ in stage.replicate_groups
    }


def write(shape, read):
    Path("spots.csv").write_text("\n".join(TABLES[shape](read)))


def positives(answer):
    return [name for name, call in answer["calls"].items() if call == "positive"]


@pytest.mark.parametrize("shape", TABLES)
@pytest.mark.parametrize("planned", ["--replicates 3", ""])
def test_long_and_wide_tables_are_read(gti, shape, planned):
    gti.text(f"design --samples 60 --positives 1 {planned} -o run.gti")
    write(shape, readings(11))
    answer = gti.json(f"decode run.gti spots.csv {RULE} -o run.gti")
    assert (positives(answer), answer["warnings"]) == (["12"], [])
    assert gti.json("decode run.gti")["calls"] == answer["calls"]


def test_donors_are_not_taken_for_replicates(gti):
    gti.text("design --samples 60 --positives 1 -o run.gti")
    lines = (f"{pool},{donor},{spots[0]}" for donor in (1, 2, 3) for pool, spots in readings(11).items())
    Path("spots.csv").write_text("\n".join(["pool,donor,spots", *lines]))
    assert "repeated" in gti.error(f"decode run.gti spots.csv --channel spots {RULE}")


@pytest.mark.parametrize("pipette", ["single", "8"])
def test_every_round_is_planned_and_pipetted_in_replicate(gti, pipette):
    plan = f"plan --samples 96 --prevalence 1% --kind signal --method dorfman --pipette {pipette} -o run.gti"
    single, triple = gti.json(plan), gti.json(f"{plan} --replicates 3")
    assert (triple["wells"], triple["moves"]) == (3 * single["wells"], 3 * single["moves"])
    assert triple["expected"]["wells"] == pytest.approx(3 * single["expected"]["wells"])
    assert triple["expected"]["missed"] == single["expected"]["missed"]
    gti.text("export run.gti --format plan -o plan.csv")
    assert len([*csv.reader(Path("plan.csv").read_text().splitlines())]) == 1 + 3 * single["transfers"]
    write("wide", readings(11))
    gti.text(f"decode run.gti spots.csv {RULE} -o run.gti")
    gti.text("retest run.gti")
    assert {len(wells) for wells in load_run(Path("run.gti")).latest.replicate_groups} == {3}
    write("wide", readings(11))
    assert positives(gti.json("decode run.gti spots.csv --follow-up 1")) == ["12"]


@pytest.mark.parametrize("odd", [300, ""])
def test_an_outvoted_or_lost_well_clears_nobody_by_rates(gti, odd):
    gti.text("plan --samples 96 --prevalence 1% --method dorfman --replicates 3 -o run.gti")
    read = readings(95)
    read["A1"][1] = odd
    write("wide", read)
    answer = gti.json(f"decode run.gti spots.csv {RULE}")
    members = load_run(Path("run.gti")).design.samples_in(0)
    assert {answer["calls"][str(sample + 1)] for sample in members} == {"undetermined"}
    assert any("well A2" in warning for warning in answer["warnings"])


def test_three_wells_that_agree_are_one_wrong_well_within_bounds(gti):
    gti.text("design --samples 30 --positives 1 --errors 1 --replicates 3 -o run.gti")
    read = readings(11)
    wrong = next(pool for pool, spots in read.items() if spots[0] < 100)
    write("long", read | {wrong: [200, 210, 190]})
    answer = gti.json(f"decode run.gti spots.csv {RULE}")
    assert (positives(answer), answer["suspect_wells"]) == (["12"], [wrong])


def test_wells_that_share_a_label_are_the_replicates_of_that_pool(gti):
    Path("design.csv").write_text("sample,one,two,three\na,1,1,0\nb,1,0,1\nc,0,1,1\n")
    spots = {"one": 90, "two": 9, "three": 80}
    lines = (f"{row}{at},{pool},{spots[pool] + at}" for row in "CD" for at, pool in enumerate(spots, 4))
    Path("spots.csv").write_text("\n".join(["well,pool,spots", *lines]))
    decode = f"decode design.csv spots.csv --positives 1 {RULE}"
    assert "replicates" in gti.error(decode)
    assert positives(gti.json(f"{decode} --replicates 2")) == ["b"]
