from pathlib import Path

import pytest

from gti_app.files.runs.run_file import load_run
from tests.exports import cts_for, grid, quantstudio, text
from tests.runs import plate_of

DESIGN = "design --samples 96 --positives 2 --inhibitors 1 --errors 1 -o run.gti"
CUTOFFS = "--channel N1 --positive-below 38 --control-channel IPC --control-below 32"
SMALL = "sample,1,2,3,4\na,1,1,0,0\nb,0,1,1,0\nc,0,0,1,1\nd,1,0,0,1\ne,1,0,1,0\n"


def called(answer, call):
    return [sample for sample, its_call in answer["calls"].items() if its_call == call]


def write(name, rows):
    Path(name).write_text(text(rows))


def designed(gti, flags=""):
    gti.text(f"{DESIGN} {flags}")
    return load_run(Path("run.gti"))


@pytest.fixture
def cts(gti):
    run = designed(gti, "--control internal")
    cts = cts_for(run, plate_of(run, [6, 49], [59]))
    write("qs.txt", quantstudio(cts))
    return cts


def test_read(gti):
    write("od.txt", [["OD"], *grid({"A1": 0.5, "B2": "OVRFLW", "C3": "MISSED"})])
    answer = gti.json("read od.txt")
    assert answer["channels"] == [{"name": "OD", "plate": "1", "readings": {"A1": 0.5, "B2": "overflow"}}]
    assert "93 empty cells taken as unread" in answer["warnings"][0]
    assert "B     . over" in gti.text("read od.txt")


def test_a_target_and_its_control_name_the_inhibitor(gti, cts):
    answer = gti.json(f"decode run.gti qs.txt {CUTOFFS}")
    assert (called(answer, "positive"), called(answer, "inhibitor")) == (["7", "50"], ["60"])
    assert answer["warnings"] == []
    assert answer == gti.json("decode run.gti qs.txt --channel fam --positive-below 38 --control-below 32")


def test_without_the_control_channel_no_well_is_taken_to_have_passed_it(gti, cts):
    answer = gti.json("decode run.gti qs.txt --channel N1 --positive-below 38 -o read.gti")
    assert "without its internal control" in answer["warnings"][0]
    assert not load_run(Path("read.gti")).internal_control


def test_a_saved_run_keeps_its_readings_for_another_cutoff(gti, cts):
    first = gti.json(f"decode run.gti qs.txt {CUTOFFS} -o run.gti")
    assert gti.json("decode run.gti") == first
    assert "+" not in gti.json("decode run.gti --positive-below 20")["results"].values()
    grey = gti.json("decode run.gti --positive-below 28 --grey-zone 1")
    assert {*grey["results"].values()} == {"", "-", "x"}
    assert "grey zone" in grey["warnings"][0]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "choose with --channel among 'N1' and 'IPC'"),
        ("--channel N1", "they suggest --positive-below 31"),
        ("--channel N --positive-below 38", "no channel 'N'"),
        ("--channel CT --positive-below 38", "more than one channel"),
        ("--channel N1 --positive-below 38 --control-channel IPC", "need --control-below or --control-above"),
        ("--channel N1 --positive-below 38 --control-channel N1 --control-below 3", "both the target and"),
        (f"{CUTOFFS} --control none", "needs --control internal"),
        (f"{CUTOFFS} --positive-above 3", "not allowed with"),
        (f"{CUTOFFS} --grey-zone -1", "0 or more"),
        ("--channel N1 --positive-below nan", "must be a number"),
    ],
)
def test_an_open_choice_is_left_to_the_user(gti, cts, flags, message):
    assert message in gti.error(f"decode run.gti qs.txt {flags}")


@pytest.mark.parametrize(
    ("results", "flags"),
    [
        ("31\n30\n0\n0\n", "--positive-below 40"),
        ("31,5\n\n30,2\nUndetermined\nN/A\n", "--positive-below 40"),
        ("1,31.5\n2,30.2\n3,0\n4,0\n", "--positive-below 40"),
        ("pool,result\n4,0\n3,0\n2,30.2\n1,31.5\n", "--positive-below 40"),
        ("Well,Ct\nA1,31\nA2,30\nA3,\nA4,\n", "--positive-below 40 --empty no-signal"),
        ("900 OVRFLW 12 0\n", "--positive-above 100"),
        ("1.0\n1.0\n0.0\n0.0\n", ""),
        ("Detected\nyes\nNOT DETECTED\nneg\n", ""),
        ("well;result\na01;pos\nA 2;pos\nA3;no\nA4;no\n", ""),
        (",1,2,3,4\nA,+,+,-,-\n", ""),
        ("4,0\n3,0\n2,30\n1,31\n", "--positive-below 40"),
        ("Sample,Ct\nPool 4,0\nPool 3,0\nPool 2,30\nPool 1,31\n", "--positive-below 40"),
        ("Well,Sample Name,Ct\nA1,4,0\nA2,3,0\nA3,2,30\nA4,1,31\nA5,NTC,0\n", "--positive-below 40"),
        ("Well,Ct\n1,31\n2,30\n3,0\n4,0\n96,0\n", "--positive-below 40"),
        ("Filter: FAM (465-510)\nPos,Cp\nA1,31\nA2,30\nA3,0\nA4,0\n", "--channel FAM --positive-below 40"),
        ("31\n30\nneg\nNot detected\n", "--positive-below 40"),
        ('"","x"\n"1",1\n"2",1\n"3",0\n"4",0\n', ""),
        ("pool,result\nPool 1,reactive\npool_02,+\n3,not_detected\n4,Non-reactive\n", ""),
    ],
)
def test_results_in_any_form(gti, results, flags):
    Path("design.csv").write_text(SMALL)
    Path("results.csv").write_text(results)
    assert called(gti.json(f"decode design.csv results.csv --positives 1 {flags}"), "positive") == ["a"]


@pytest.mark.parametrize(
    ("results", "flags", "message"),
    [
        ("31\n30\n0\n", "--positive-below 40", "3 values for 4 pools"),
        ("Well,Ct\nA1,31\nB1,30\nC1,0\nD1,0\n", "--positive-below 40", "do not fill the plate row by row"),
        ("pool,Ct\n1,31\n9,30\n", "--positive-below 40", "results.csv, line 3: unknown pool '9'"),
        ("Nummer,Ct\n9,31\n7,30\n5,0\n4,0\n", "--positive-below 40", "expected a list"),
        ("Well,Sample,Ct\nA1,1,31\nA2,1,30\nA3,2,0\nA4,2,0\n", "--positive-below 40", "A2 are both called"),
        ("Well,Ct\n1,31\n384,0\n", "--positive-below 40", "size is not stated"),
        ("pool\n1\n2\n3\n4\n", "--positive-below 40", "expected a list"),
        ("Spot counts\n,1,2,3,4\nA,1,1,0,0\n", "", "need --positive-below or --positive-above"),
        ("pool,result\n1,+\n2,-\n", "--positive-below 40", "hold words"),
    ],
)
def test_results_that_do_not_fit_are_refused(gti, results, flags, message):
    Path("design.csv").write_text(SMALL)
    Path("results.csv").write_text(results)
    assert message in gti.error(f"decode design.csv results.csv --positives 1 {flags}")


def test_numbered_wells_are_counted_along_the_rows_of_the_runs_plate(gti):
    run = designed(gti)
    cts = cts_for(run, plate_of(run, [6, 49], []))["N1"]
    write("numbered.txt", [["Well", "Ct"], *enumerate(cts.values(), 1)])
    answer = gti.json("decode run.gti numbered.txt --positive-below 38")
    assert called(answer, "positive") == ["7", "50"]
    assert "13 is B1" in answer["warnings"][0]


def test_pools_labelled_in_other_wells_are_a_warning(gti):
    run = designed(gti)
    cts = cts_for(run, plate_of(run, [6, 49], []))["N1"]
    write("moved.txt", [["Well", "Pool", "Ct"], *zip(cts, reversed(cts), cts.values(), strict=True)])
    assert "well A1 is labelled" in gti.json("decode run.gti moved.txt --positive-below 38")["warnings"][0]


def test_an_empty_cell_is_unread_and_said_so(gti):
    Path("design.csv").write_text(SMALL)
    Path("results.csv").write_text("pool,Ct\n1,31\n2,30\n3,\n4,0\n")
    answer = gti.json("decode design.csv results.csv --positives 1 --positive-below 40")
    assert answer["warnings"][0] == "Empty cells of Ct were taken as unread: pool 3."


def test_a_bare_matrix_is_turned_to_fit_a_bare_column(gti):
    Path("design.txt").write_text("1 0 0 1 1\n1 1 0 0 0\n0 1 1 0 1\n0 0 1 1 0\n")
    Path("results.txt").write_text("0\n1\n1\n0\n")
    assert called(gti.json("decode design.txt results.txt --positives 1"), "positive") == ["2"]


def test_several_plates_in_one_file_or_in_several(gti):
    gti.text("design --samples 150 --positives 2 --scheme individual -o run.gti")
    run = load_run(Path("run.gti"))
    plates = [{}, {}]
    for place, result in zip(run.pools.places, plate_of(run, [3, 120]), strict=True):
        plates[place.plate][place.well] = 2.5 if result == "+" else 0.1
    first, second = ([[f"Plate {at}"], *grid(plate)] for at, plate in enumerate(plates, 1))
    for name, rows in {"1.txt": first, "2.txt": second, "both.txt": [*second, [], *first]}.items():
        write(name, rows)
    for files in ("1.txt 2.txt", "both.txt", "both.txt --from-plate 1 --from-plate 2"):
        assert called(gti.json(f"decode run.gti {files} --positive-above 1"), "positive") == ["4", "121"]
    assert "the run has 2 pool plates" in gti.error("decode run.gti 1.txt --positive-above 1")


def test_a_positive_outside_the_pools_is_a_warning(gti):
    run = designed(gti)
    write("od.txt", grid(dict.fromkeys(run.pools.names, 0.1) | {"H5": 2.5, "H6": 0.1}))
    (warning,) = gti.json("decode run.gti od.txt --positive-above 1")["warnings"]
    assert "neither pools nor controls: H5." in warning


def test_a_failed_control_is_named(gti):
    run = designed(gti, "--positive-controls H11 --no-template-controls H12 --empty-edge")
    assert run.pools.names[0] == "B2"
    cts = cts_for(run, plate_of(run, [6]))["N1"]
    write("good.txt", quantstudio({"N1": cts | {"H11": 25.0, "H12": "Undetermined"}}))
    write("bad.txt", quantstudio({"N1": cts | {"H11": 25.0, "H12": 35.0}}))
    assert gti.json("decode run.gti good.txt --positive-below 38")["warnings"] == []
    (warning,) = gti.json("decode run.gti bad.txt --positive-below 38")["warnings"]
    assert "the no-template control in well H12 reads positive." in warning


@pytest.mark.parametrize(("design", "prefix"), [("by_pool", ""), ("by_sample", "sample_")])
def test_pbest_as_published(gti, pbest, design, prefix):
    files = pbest / f"pooling384_48_{design}.txt", pbest / "ExpTwoCarriersResults.xlsx"
    answer = gti.json("decode --positives 2 --errors 1 --positive-below 40", *files)
    assert (called(answer, "positive"), answer["suspect_wells"]) == ([f"{prefix}72", f"{prefix}142"], ["31"])
    assert len(called(answer, "negative")) == 382


@pytest.mark.parametrize("readout", ["list", "aid-reader"])
def test_ace_as_published(gti, pbest, readout):
    files = pbest.parent / "ace" / "configuration.xlsx", pbest.parent / "ace" / f"readout-{readout}.xlsx"
    answer = gti.json("decode --positives 2 --positive-above 100", *files)
    assert (called(answer, "positive"), len(called(answer, "negative"))) == (["peptide_1", "peptide_10"], 23)
