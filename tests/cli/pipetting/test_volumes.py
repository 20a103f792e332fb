"""Volumes and sample plates, from the plan to every export."""

import csv
import json
from collections import Counter
from pathlib import Path

import pytest

from gti_app.bench.answers.retest import with_next_round
from gti_app.bench.run.concentration import Concentration
from gti_app.bench.run.plates import SHAPES, Layout, numbers
from gti_app.files.runs.run_file import load_run, save_run
from tests.screenings import latest_read

RUN = Path("run.gti")
LIBRARY = (
    "design --samples 400 --positives 1 --plate 1536 --sample-plate 384 --robot echo --sample-labware 384LDV "
    "--volume 0.005 --assay-volume 5 --stock 10mM --max-solvent 2% -o run.gti"
)


def rows(path):
    return list(csv.reader(Path(path).read_text("utf-8-sig").splitlines()))[1:]


def write_list(plate, count):
    layout = Layout.in_order(numbers(count), SHAPES[plate])
    lines = (f"s{name},P{at.plate},{at.well}\n" for name, at in zip(layout.names, layout.places, strict=True))
    Path("list.csv").write_text("sample,plate,well\n" + "".join(lines))


def to_round_two(positives, inhibitors):
    run = latest_read(load_run(RUN), positives, inhibitors)
    save_run(with_next_round(run, run.call()), RUN)


@pytest.mark.parametrize("command", ["plan --prevalence 0.2%", "design --positives 1"])
def test_volumes_limit_the_pools_of_both_bases(gti, command):
    assert gti.json(f"{command} --samples 192 --dry-run")["max_pool_size"] > 10
    planned = gti.json(f"{command} --samples 192 --volume 200 --pool-labware deep-96 -o run.gti")
    assert planned["max_pool_size"] <= 10
    assert any("limit a pool to 10 samples" in warning for warning in planned["warnings"])
    for name in ("plan", "tecan", "opentrons"):
        assert "taken to be in deep-96" in gti.text(f"export run.gti --format {name} -o out")


def test_volumes_that_do_not_bind_are_not_mentioned(gti):
    assert gti.json("design --samples 48 --positives 1 --volume 2 --dry-run")["warnings"] == []


def test_an_inhibitor_is_diluted_within_its_well(gti):
    gti.text(
        "plan --samples 96 --prevalence 1% --inhibitor-rate 1% --control internal --volume 100 "
        "--sample-labware deep-96 --well-volume 800 -o run.gti"
    )
    to_round_two([5], [40])
    if not load_run(RUN).latest.dilutions:  # it takes a well of its own to name it
        to_round_two([5], [40])
    pools = gti.json("export run.gti --format plan -o out")["plan"]["pools"]
    assert {"volume": 800, "dilution": 10} in pools.values()


def test_pools_and_single_retests_end_with_one_volume(gti):
    gti.text(
        "plan --samples 60 --prevalence 2% --volume 100 --final-volume 500 --sample-labware tubes-15ml "
        "--pool-labware tubes-2ml -o run.gti"
    )
    to_round_two([7, 33], [])
    for number, portion in enumerate((100, 500)):
        gti.text(f"export run.gti --format plan --follow-up {number} -o out")
        held = Counter()
        for *_, rack, place, volume, _ in rows("out"):
            held[rack, place] += float(volume)
        assert set(held.values()) == {500}
        assert {float(row[-2]) for row in rows("out") if row[0] != "(diluent)"} == {portion}
        assert all("tubes" in rack and place[0] <= "D" and int(place[1:]) <= 6 for rack, place in held)
    for name in ("checklist", "maps"):
        gti.text(f"export run.gti --format {name} -o out")


def test_a_tecan_draws_from_96_wells_under_a_pool_plate_of_384(gti):
    write_list(96, 96)
    planned = gti.json("design --samples list.csv --positives 1 --plate 384 -o run.gti")
    assert "taken to have 96 wells" in planned["warnings"][0]
    for flag, rows_a_plate in (("", 8), ("--sample-plate 384", 16)):
        gti.text(f"export run.gti --format tecan {flag} -o out")
        drawn = {int(line.split(";")[4]) for line in Path("out").read_text().splitlines() if line[0] == "A"}
        assert drawn == {column * rows_a_plate + row + 1 for column in range(12) for row in range(8)}


def test_a_library_of_384_keeps_its_dead_volume_under_1536(gti):
    write_list(384, 384)
    gti.text("design --samples list.csv --positives 1 --plate 1536 -o run.gti")
    assert "of which 20 stay behind" in gti.text("export run.gti --format echo -o out")


def test_eight_channels_go_from_96_wells_to_384(gti):
    planned = gti.json(
        "plan --samples 192 --prevalence 1% --pipette 8 --plate 384 --sample-plate 96 -o run.gti"
    )
    assert (load_run(RUN).samples.plates, planned["moves"]) == (("1", "2"), planned["transfers"] / 8)


def test_solvent_limits_a_librarys_pools_and_its_exports_agree(gti):
    assert gti.json(LIBRARY)["max_pool_size"] <= 20
    text = gti.text("export run.gti --format echo -o out")
    assert all(
        part in text for part in ("at 10 µM in the assay's 5 µL", "(you allow 2%)", "3.75 stay behind")
    )
    echo, *others = (
        gti.json(f"export run.gti --format {n} -o out")["plan"] for n in ("echo", "plan", "checklist")
    )
    assert others == [echo, echo] and echo["tips"] == 0
    assert "solvent would pass 2%" in gti.error("export run.gti --format echo --volume 0.01 -o out")


def test_only_a_run_that_uses_the_later_fields_holds_them(gti):
    gti.text(LIBRARY)
    assert json.loads(RUN.read_text())["version"] == 3
    assay = load_run(RUN).assay
    assert (assay.sample_plate, assay.volumes.stock, assay.volumes.max_solvent) == (384, "10mM", 0.02)
    gti.text("design --samples 20 --positives 1 --volume 2 -o plain.gti")
    plain = json.loads(Path("plain.gti").read_text())
    assert (plain["version"], len(plain["volumes"])) == (1, 6)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--volume 500", "not even one sample fits"),
        ("--final-volume 500", "above 360 µL its well would overflow"),
        ("--final-volume 1500 --pool-labware deep-96", "delivers 0.1 µL to 1000 µL"),
        ("--final-volume 100 --top-up", "either it or a top-up"),
        ("--max-solvent 1%", "needs the assay's volume"),
        ("--stock strong", "like 10 mM"),
        ("--volume 100 --max-wells 20", "The volumes limit a pool to 3 samples"),
        ("--sample-plate 96", "uses well A13"),
    ],
)
def test_what_cannot_work_is_refused_when_it_is_planned(gti, flags, cause):
    write_list(384, 100)
    assert cause in gti.error(f"design --samples list.csv --positives 1 --dry-run {flags}")


@pytest.mark.parametrize(
    ("stock", "share", "final"),
    [("10 mM", 1e-3, "10 µM"), ("2mg/mL", 1 / 3000, "667 ng/mL"), ("500 uM", 1, "500 µM")],
)
def test_a_stock_is_diluted_into_a_fitting_unit(stock, share, final):
    assert Concentration.read(stock).diluted_to(share) == final
