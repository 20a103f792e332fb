"""Days on which a sample was once cleared that no lab would clear, and the say that a lab has."""

import csv
import random
import shutil
from collections import Counter
from pathlib import Path

import pytest

from gti_app.cli.main import main
from gti_app.files.runs.run_file import load_run

CT = "--channel N1 --positive-below 38 --control-channel IPC --control-below 33"
PLAN = "plan --samples 96 --prevalence 1% --inhibitor-rate 0.87% --error-rate 0.5% --control internal"


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    path = tmp_path_factory.mktemp("planned") / "run.gti"
    assert main([*f"{PLAN} --positive-controls H11 --no-template-controls H12 -o".split(), str(path)]) == 0
    return path


@pytest.fixture
def lab(planned, gti, capsys):
    shutil.copy(planned, "run.gti")
    capsys.readouterr()
    return gti


def latest():
    return load_run(Path("run.gti")).latest


def wells_of(sample):
    stage = latest()
    return [stage.pools.places[pool].well for pool in stage.design.pools_of(int(sample) - 1)]


def members(well):
    stage = latest()
    (pool,) = (pool for pool, place in enumerate(stage.pools.places) if place.well == well)
    return {str(sample + 1) for sample in stage.design.samples_in(pool)}


def export(n1=None, ipc=None, name="plate.csv"):
    """Of the latest plate: nothing amplifies but the controls, and the wells that are given."""
    stage = latest()
    noise = random.Random(f"{name} {stage.number}")
    controls = {place.well: round(noise.gauss(28, 0.3), 2) for place in stage.pools.places}
    controls |= {"H11": 28.1, "H12": None} | (ipc or {})
    targets = dict.fromkeys(controls) | {"H11": 27.9} | (n1 or {})
    lines = [
        f"{well},{channel},{ct or 'Undetermined'}"
        for channel, cts in (("N1", targets), ("IPC", controls))
        for well, ct in cts.items()
    ]
    Path(name).write_text("\n".join(["Well Position,Target Name,CT", *lines]))
    return name


def read(gti, n1=None, ipc=None, flags=""):
    return gti.json(f"decode run.gti {export(n1, ipc)} {CT} --follow-up {latest().number} {flags} -o run.gti")


def with_call(answer, call):
    return {sample for sample, its in answer["calls"].items() if its == call}


def table(gti):
    gti.text("export run.gti --format calls --force -o calls.csv")
    with Path("calls.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["sample"]: row for row in csv.DictReader(file)}


def summary(gti):
    gti.text("export run.gti --format tables --force -o tables.csv")
    return Path("tables.csv").read_text(encoding="utf-8-sig")


@pytest.mark.parametrize(("ct", "flags"), [(24.2, ""), (38.7, ""), (37.6, "--grey-zone 1")])
def test_a_lone_well_with_signal_holds_its_members(lab, ct, flags):
    answer = read(lab, {"A2": ct}, flags=flags)
    assert members("A2") <= set(answer["retest"]) - with_call(answer, "negative")
    assert "reads wrong" not in lab.text("decode run.gti")
    lab.text("retest run.gti")
    assert Counter(read(lab)["sample_results"].values()) == {"not detected": 96}


@pytest.mark.parametrize(
    ("n1", "ipc", "flags"),
    [
        ({"H11": None}, {}, ""),
        ({"H12": 31.3}, {}, ""),
        ({"H11": 36.9}, {}, "--positive-control-range 26:30"),
        ({}, {"H12": 31.2}, "--blanks-lack-control"),
    ],
)
def test_a_failed_plate_says_nothing(lab, n1, ipc, flags):
    answer = read(lab, n1, ipc, flags)
    assert not with_call(answer, "negative") and set(answer["sample_results"].values()) == {"invalid"}
    assert "repeat the plate" in lab.error("retest run.gti")


def test_a_repeat_stands_in_for_the_failed_plate_and_both_stay(lab):
    read(lab, {"H11": None})
    lab.text("retest run.gti --repeat")
    assert set(read(lab)["sample_results"].values()) == {"not detected"}
    first, second = load_run(Path("run.gti")).stages
    assert first.faults and not second.faults and first.pools.places == second.pools.places


def test_accepting_a_plate_takes_a_reason_that_the_report_shows(lab):
    read(lab, {"H11": None})
    assert "give a reason" in lab.error("decode run.gti --accept-plate", " ")
    answer = lab.json("decode run.gti -o run.gti --accept-plate", "The control was left out")
    assert len(with_call(answer, "negative")) == 96
    assert "The control was left out" in summary(lab).split("Findings")[0]


def test_results_are_pending_while_the_controls_are_unread(lab):
    answer = lab.json("decode run.gti --positive-pools none")
    assert set(answer["sample_results"].values()) == {"pending"}


def test_any_sample_can_be_retested_and_its_own_signal_holds_it(lab):
    read(lab)
    lab.text("retest run.gti --samples 7,9 --dilution 10")
    assert dict(latest().dilutions) == {0: 10, 1: 10}
    read(lab, {wells_of(7)[0]: 24.3})
    rows = table(lab)
    assert rows["7"]["result"] != "not detected" == rows["9"]["result"]
    assert [rows["7"][each] for each in ("target", "own Ct", "tested")] == [
        "N1",
        "24.3",
        "alone, diluted 1:10",
    ]
    assert rows["1"]["tested"] == "in a pool"


def test_a_withdrawn_sample_lets_the_batch_close_but_explains_no_signal(lab):
    lit = wells_of(40)
    neighbours = set().union(*map(members, lit)) - {"40"}
    read(lab, dict.fromkeys(lit, 25.2))
    lab.text("withdraw run.gti 40 --reason", "tube empty")
    assert neighbours <= set(lab.json("decode run.gti")["retest"])
    lab.text("retest run.gti")
    assert not wells_of(40)
    answer = read(lab)
    assert (answer["finished"], answer["calls"]["40"]) == (True, "undetermined")
    assert Counter(answer["sample_results"].values()) == {"not detected": 95, "not tested": 1}
    assert "tube empty" in summary(lab)


def test_the_first_rounds_file_does_not_pass_for_the_second(lab):
    read(lab, dict.fromkeys(wells_of(40), 25.2))
    yesterday = export(name="yesterday.csv")
    lab.text("retest run.gti")
    assert "seem to be of round 1" in lab.error("decode run.gti plate.csv --follow-up 1")
    assert "not of round 2" in lab.error(f"decode run.gti {yesterday} --follow-up 1")


def test_signal_in_unused_wells_is_refused_unless_the_plate_is_shared(lab):
    others = dict.fromkeys(["G1", "G2", "G3", "G4"], 27.4)
    line = f"decode run.gti {export(ipc=others)} {CT} -o run.gti"
    assert "--shared-plate" in lab.error(line)
    lab.text(f"{line} --shared-plate")
    assert load_run(Path("run.gti")).assay.shared_plate


def test_a_plate_turned_round_is_noticed(lab):
    def turned(line):
        well, rest = line.split(",", 1)
        return f"{'HGFEDCBA'[ord(well[0]) - ord('A')]}{13 - int(well[1:])},{rest}"

    header, *lines = Path(export()).read_text().splitlines()
    Path("turned.csv").write_text("\n".join([header, *map(turned, lines)]))
    assert "180°" in lab.error(f"decode run.gti turned.csv {CT}")


def test_a_pcr_plan_gives_its_trade_and_calls_from_the_cts(gti):
    plan = gti.json(f"{PLAN} --kind pcr --positive-controls H11 --no-template-controls H12 -o run.gti")
    trade = sorted(plan["trade_off"], key=lambda point: point["missed"])
    assert plan["expected"]["missed"] <= 0.15 and trade[0]["wells"] > trade[-1]["wells"]
    read(gti, {well: 24 + order / 4 for order, well in enumerate(wells_of(40))})
    gti.text("retest run.gti")
    assert with_call(read(gti, dict.fromkeys(wells_of(40), 20.4)), "positive") == {"40"}
    assert "The Cts agree: 24.0 in" in table(gti)["40"]["evidence"]
    assert "that testing alone would find" in summary(gti)


def test_pbest_read_by_its_cts_puts_the_carriers_first(gti, pbest):
    files = pbest / "design.csv", pbest / "ExpTwoCarriersResults.xlsx"
    chances = gti.json("decode --kind pcr --prevalence 0.5% --positive-below 40", *files)["probabilities"]
    ranked = sorted(chances, key=lambda sample: -chances[sample]["positive"])
    assert set(ranked[:2]) == {"sample_72", "sample_142"}
