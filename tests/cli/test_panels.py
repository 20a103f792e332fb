import csv
import json
from pathlib import Path

import pytest

from gti_app.files.runs.run_file import load_run
from tests.cli.lab import pools_of, results_of, write_results
from tests.panels import INHIBITOR, TARGETS, TRUTH, write_export
from tests.ui.batches import rack_scan

PANEL = " ".join(f"--target {name}={chance}" for name, chance in TARGETS.items())
CUTOFFS = "--positive-below 38 --control-below 34"
SAVE = "-o run.gti --force"
ARIAMX = Path(__file__).parents[3] / "shared/data/instruments/ariamx-multiplex.xlsx"


def table(name):
    return list(csv.DictReader(Path(name).read_text(encoding="utf-8-sig").splitlines()))


def read(gti, truth, flags=CUTOFFS, inhibitor=None):
    run = load_run(Path("run.gti"))
    write_export(Path("cts.csv"), run, truth, inhibitor)
    return gti.json(f"decode run.gti cts.csv --follow-up {run.latest.number} {flags} {SAVE}")


def called(found, call):
    return {
        name: {s for s, each in calls.items() if each == call} for name, calls in found["targets"].items()
    }


@pytest.fixture
def guaranteed(gti):
    gti.text(f"design --samples 40 --positives 1 --target A --target B --control internal {SAVE}")


def test_a_panel_goes_from_racks_to_report(gti):
    rack_scan(Path("racks.csv"))
    rates = "--inhibitor-rate 0.87% --error-rate 0.5% --control internal --kind pcr"
    gti.text(f"assay {PANEL} {rates} {CUTOFFS} --control-channel IC -o resp.gti-assay")
    gti.text("plan --samples racks.csv --assay resp.gti-assay --positive-controls H12 -o run.gti")
    found = read(gti, TRUTH, "", INHIBITOR)
    assert not any(called(found, "positive").values())  # none is, before a well of its own
    for _ in range(3):
        if found["retest"]:
            gti.text("retest run.gti")
            found = read(gti, TRUTH, "", INHIBITOR)
    assert called(found, "positive") == {name: set(cts) for name, cts in TRUTH.items()}
    assert called(found, "inhibitor") == {name: {INHIBITOR} for name in TRUTH}
    assert found["retest"] == [] and found["calls"]["FR1300"] == "positive"
    assert json.loads(Path("run.gti").read_text())["calls"]["targets"].keys() == TRUTH.keys()
    assert gti.json("decode run.gti")["targets"] == found["targets"]

    for name in ("calls", "calls-by-target", "tables"):
        gti.text(f"export run.gti --format {name} -o {name}.csv")
    both = next(row for row in table("calls.csv") if row["sample"] == "FR1071")
    assert (both["target"], both["FluB result"], both["RSV result"]) == (
        "FluA, RSV",
        "not detected",
        "detected",
    )
    assert 24 <= float(both["RSV own Ct"]) < 25
    rows = table("calls-by-target.csv")
    assert len(rows) == 4 * 384
    detected = {(row["target"], row["sample"]) for row in rows if row["result"] == "detected"}
    assert detected == {(name, sample) for name, cts in TRUTH.items() for sample in cts}
    lead = Path("tables.csv").read_text(encoding="utf-8-sig").splitlines()[:8]
    assert "FluA,Positive: FR1071 and FR1141." in lead and "CoV,No positive." in lead
    gti.text("export run.gti --format report -o report.pdf")


def test_a_round_that_lacks_a_target_leaves_its_samples_open(gti):
    gti.text(f"plan --samples 96 --target A=1% --target B=0.2% --error-rate 0.5% --control internal {SAVE}")
    found = read(gti, {"A": {"7": 20}})
    assert any("no results for B in round 1" in warning for warning in found["warnings"])
    assert not called(found, "negative")["B"] and "negative" not in found["calls"].values()
    assert len(called(found, "negative")["A"]) > 80

    first = read(gti, {"A": {"7": 20}, "B": {"50": 22}})
    gti.text("retest run.gti")
    found = read(gti, {"A": {"7": 20}})
    assert any("no results for B in round 2" in warning for warning in found["warnings"])
    assert called(found, "negative")["B"] <= called(first, "negative")["B"]
    assert found["target_results"]["B"]["50"] == "pending" and "50" in found["retest"]
    assert called(found, "positive") == {"A": {"7"}, "B": set()}


def test_a_channel_of_no_target_is_named_on_every_row_and_can_become_one(gti):
    gti.text(f"design --samples 40 --positives 1 {SAVE}")
    truth = {"A": {}, "B": {"9": 19}, "C": {}}
    found = read(gti, truth, "--channel A --positive-below 38")
    assert ["Channel 'B' amplified" in warning for warning in found["warnings"]] == [True]
    gti.text("export run.gti --format calls -o calls.csv")
    assert all("Channel 'B' amplified" in row["notice"] for row in table("calls.csv"))
    found = read(gti, truth, "--channel A --channel B --positive-below 38")
    assert called(found, "positive") == {"A": set(), "B": {"9"}} and not found["warnings"]


@pytest.mark.parametrize(
    ("rule", "genes", "call"),
    [
        ("any", "N", "positive"),
        ("2", "NS", "positive"),
        ("2", "N", "undetermined"),
        ("all", "NS", "undetermined"),
    ],
)
def test_genes_follow_the_rule_and_are_retested_where_they_disagree(gti, rule, genes, call):
    flags = f"--target CoV=2% --target-channel CoV=N,S,O --target-rule CoV={rule} --control internal"
    gti.text(f"plan --samples 48 {flags} {SAVE}")
    truth = {gene: {"5": 24} if gene in genes else {} for gene in "NSO"}
    assert "5" in read(gti, truth)["retest"]
    gti.text("retest run.gti")
    found = read(gti, truth, "")
    assert found["calls"]["5"] == call and ("5" in found["retest"]) == (call == "undetermined")
    assert any("Inconclusive" in warning for warning in found["warnings"]) == (call == "undetermined")


def test_genes_and_the_control_may_sit_in_separate_wells(gti):
    target = "--target CoV=2% --target-channel CoV=N1,N2 --target-rule CoV=all --target-control CoV=RP"
    plan = f"plan --samples 48 {target} --separate-wells N1,N2,RP"
    assert "takes 3 wells" in gti.error(f"{plan} --positive-controls H12 --dry-run")
    gti.text(f"{plan} --positive-controls H10:H12 {SAVE}")
    lit = {"N1": {"5", "30"}, "N2": {"5"}}

    def read_in_separate_wells(number):
        pools = pools_of(gti)
        gti.text("export run.gti --format setup -o setup.csv")
        wells, lines = table("setup.csv"), ["Well,Target,Cq"]
        assert [row["target"] for row in wells] == ["N1", "N2", "RP"] * (len(wells) // 3)
        for at, row in enumerate(wells, 50 * number):
            members, gene = pools.get(row["well"]), row["target"]
            shows = members is None or gene == "RP" or members & lit[gene]
            lines.append(f"{row['well']},{gene},{f'{25 + at / 97:.2f}' if shows else 'Undetermined'}")
        Path("cts.csv").write_text("\n".join(lines))
        return gti.json(f"decode run.gti cts.csv --follow-up {number} {CUTOFFS} {SAVE}")

    assert {"5", "30"} <= set(read_in_separate_wells(0)["retest"])
    gti.text("retest run.gti")
    found = read_in_separate_wells(1)
    assert called(found, "positive") == {"CoV": {"5"}} and found["retest"] == ["30"]
    assert list(found["sample_results"].values()).count("not detected") == 46
    gti.text("export run.gti --format plan --follow-up 1 -o transfers.csv")
    assert len(table("transfers.csv")) == sum(map(len, pools_of(gti).values()))
    gti.text("export run.gti --format maps -o maps.pdf")


def test_one_follow_up_serves_all_targets_within_bounds(gti, guaranteed):
    truth = {"A": dict.fromkeys(("3", "17", "18", "39"), 20), "B": {"30": 22}}
    found = read(gti, truth)
    assert found["status"] == "no_explanation"
    assert called(found, "positive")["B"] == {"30"} and "negative" not in found["calls"].values()
    assert any(warning.startswith("A: Nothing with") for warning in found["warnings"])
    gti.text("retest run.gti")
    assert set().union(*pools_of(gti).values()) == set(found["retest"])
    found = read(gti, truth, "--positives 4")
    assert all(found["targets"][name][sample] != "negative" for name in truth for sample in truth[name])


def test_a_control_that_fails_for_one_target_stops_that_target(gti):
    targets = "--target A --target B --target-positive-controls A=H11 --target-positive-controls B=H12"
    gti.text(f"design --samples 40 --positives 1 {targets} --control internal {SAVE}")
    lines = (
        write_export(Path("cts.csv"), load_run(Path("run.gti")), {"A": {}, "B": {}}).read_text().splitlines()
    )
    dark = ("H11,B", "H12,A", "H12,B")
    Path("cts.csv").write_text("\n".join(f"{x[:5]},Undetermined" if x[:5] in dark else x for x in lines))
    found = gti.json(f"decode run.gti cts.csv {CUTOFFS} {SAVE}")
    assert {name: set(each.values()) for name, each in found["target_results"].items()} == {
        "A": {"not detected"},
        "B": {"invalid"},
    }
    assert "H12 reads negative for B" in found["warnings"][0]
    assert "repeat the plate" in gti.error("retest run.gti")
    gti.text("retest run.gti --repeat")
    assert set(read(gti, {"A": {}, "B": {}}, "")["calls"].values()) == {"negative"}


def test_typed_results_say_which_target_they_are_of(gti, guaranteed):
    write_results("a.csv", results_of(pools_of(gti), {"3"}))
    assert "add --target" in gti.error("decode run.gti a.csv")
    assert "--target" in gti.error("decode run.gti --positive-pools none")
    assert "only A, B" in gti.error("decode run.gti a.csv --target C")
    gti.text("decode run.gti a.csv --target A -o run.gti")
    found = gti.json("decode run.gti --positive-pools none --target B -o run.gti")
    assert called(found, "positive") == {"A": {"3"}, "B": set()}
    assert "would be lost" in gti.error("decode run.gti a.csv --target B -o run.gti")

    gti.text("export run.gti --format results -o both.csv")
    assert "holds results" in gti.error("export run.gti --format results -o both.csv")
    gti.text(f"design --samples 40 --positives 1 --target A --target B --control internal {SAVE}")
    assert gti.json("decode run.gti both.csv")["targets"] == found["targets"]


@pytest.mark.skipif(not ARIAMX.exists(), reason="needs the published data")
def test_three_panels_on_one_plate_each_have_their_own_control(gti):
    wells = ["A1", "B1", "C3", "D3", "E3", "C2", "D2"]
    rows = [["sample", *wells], *([well.lower(), *(int(well == each) for each in wells)] for well in wells)]
    Path("design.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    channels = ["--channel", "A. Fumi", "--channel", "Y+M", "--channel", "Salm"]
    found = gti.json(f"decode design.csv --positives 2 {CUTOFFS} -o run.gti", ARIAMX, *channels)
    assert called(found, "positive") == {"A. Fumi": {"d3"}, "Y+M": {"a1"}, "Salm": set()}
    controls = {target.name: target.control_channel for target in load_run(Path("run.gti")).assay.targets}
    assert controls == {"A. Fumi": "IC-Asp", "Y+M": "IC-YM", "Salm": "IC-SE"}


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--target A=1% --target a=2%", "two targets called a"),
        ("--target A=1% --target B", "prevalence of B"),
        ("--target A=1% --target-channel B=FAM", "no target 'B'"),
        ("--target A=1% --target B=1% --target-channel B=A", "cannot show both A and B"),
        ("--target A=1% --target-rule A=2", "cannot need 2 genes"),
        ("--prevalence 1% --risk-column Ward", "no column 'Ward'"),
        ("--prevalence 1% --risk-class high=10%", "--risk-column"),
    ],
)
def test_bad_flags_name_their_cause(gti, flags, cause):
    assert cause in gti.error(f"plan --samples 20 {flags} --dry-run")


def test_known_risks_shape_the_pools(gti):
    risks = ["contact"] * 10 + ["15 %"] * 10 + ["Alone"] + [""] * 171
    Path("list.csv").write_text("sample,Risk\n" + "".join(f"S{at},{risk}\n" for at, risk in enumerate(risks)))
    plan = "plan --samples list.csv --prevalence 0.5% --risk-column risk"
    assert "sample S0 has 'contact'" in gti.error(f"{plan} --dry-run")
    assert "which target" in gti.error(f"{plan} --risk-class contact=15% --target A --target B --dry-run")
    gti.text(f"{plan} --risk-class contact=15% -o run.gti")
    pools = pools_of(gti)

    def sizes(sample):
        return [len(members) for members in pools.values() if sample in members]

    assert set(sizes("S20")) == {1}
    assert max(sizes("S0") + sizes("S15")) < min(sizes("S100"))
    write_results("one.csv", results_of(pools, {"S100"}))
    assert "S100" in gti.json("decode run.gti one.csv")["retest"]
    promised, played = load_run(Path("run.gti")).plan.expected, gti.json("simulate run.gti --trials 40")
    assert played["wells"] == pytest.approx(promised.wells, rel=0.2)


def test_a_panel_is_simulated_target_by_target(gti):
    rates = "--target A=4% --target B=4% --inhibitor-rate 1% --control internal"
    promised = gti.json(f"plan --samples 96 {rates} -o run.gti")["expected"]
    assert gti.json("simulate run.gti --trials 40")["wells"] == pytest.approx(promised["wells"], rel=0.1)
