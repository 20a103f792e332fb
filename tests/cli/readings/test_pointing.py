"""The way out for a file that no reader knows."""

from pathlib import Path

from gti_app.files.disk import users_folder
from gti_app.files.runs.run_file import load_run

ODD = "made by a script\nwhere|spare|how much|when\nB1|x|21.5|12\nB2|x|33.25|14\n"


def readings(answer):
    return [channel["readings"] for channel in answer["channels"]]


def test_the_cells_are_shown_with_their_letters_and_lines(gti):
    Path("odd.txt").write_text(ODD)
    lines = [line.split() for line in gti.text("read odd.txt --cells --separator bar").splitlines()]
    assert ["A", "B", "C", "D"] in lines
    assert ["3", "B1", "x", "21.5", "12"] in lines


def test_a_choice_is_remembered_for_its_shape_and_said(gti):
    Path("odd.txt").write_text(ODD)
    pointed = gti.json("read odd.txt --separator bar --wells-at A3 --values-at C3 --remember")
    assert readings(pointed) == [{"B1": 21.5, "B2": 33.25}]

    Path("next.txt").write_text("one more title\n" + ODD.replace("21.5", "19.5"))
    recalled = gti.json("read next.txt")
    assert readings(recalled) == [{"B1": 19.5, "B2": 33.25}]
    assert "as you chose for an earlier file" in recalled["warnings"][0]

    Path("other.txt").write_text("Well,Ct\nC1,25.5\nC2,26.5\n")
    assert gti.json("read other.txt")["warnings"] == []
    gti.text("read odd.txt --forget --separator bar --wells-at A3 --values-at D3")
    assert "as you chose" not in gti.text("read next.txt --separator bar --cells")


def test_a_grid_by_its_corners(gti):
    Path("bare.csv").write_text("note,,\n,1.5,2.5\n,3.5,4.5\n")
    assert readings(gti.json("read bare.csv --grid-at B2:C3")) == [
        {"A1": 1.5, "A2": 2.5, "B1": 3.5, "B2": 4.5}
    ]


def test_a_sample_list_by_its_names_racks_and_places(gti):
    Path("list.csv").write_text("u,v,w,x\n9,left,FX701,2\n9,left,FX702,9\n9,right,FX703,1\n")
    flags = "--names-at C2 --racks-at B2 --places-at D2 --places-along columns"
    gti.text(f"design --samples list.csv --positives 1 -o run.gti {flags}")
    samples = load_run(Path("run.gti")).samples
    assert samples.names == ("FX701", "FX702", "FX703")
    assert [(samples.plates[place.plate], place.well) for place in samples.places] == [
        ("left", "B1"),
        ("left", "A2"),
        ("right", "A1"),
    ]


def plates(*titles):
    return "\n".join(
        f"{title}\n,1,2\nA,{at}1.5,{at}2.5\nB,,\nC,{at}3.5,{at}4.5\n" for at, title in enumerate(titles, 1)
    )


def test_a_remembered_grid_does_not_pass_over_another(gti):
    Path("one.csv").write_text(plates("Run: 1"))
    Path("two.csv").write_text(plates("Run: 1", "Run: 2"))
    unaided = gti.json("read two.csv")
    gti.text("read one.csv --grid-at B3:C5 --remember")
    assert "as you chose" in gti.text("read one.csv")
    assert gti.json("read two.csv") == unaided
    assert len(unaided["channels"]) == 2


def test_one_of_two_grids_can_be_remembered(gti):
    Path("two.csv").write_text(plates("Counts", "Sizes"))
    pointed = gti.json("read two.csv --grid-at B3:C5 --remember")
    assert readings(gti.json("read two.csv")) == readings(pointed)

    kept = users_folder() / "shapes-of-readings.json"
    kept.write_text(kept.read_text().replace(',"grids":2', ""))  # as it was before grids were counted
    recalled = gti.json("read two.csv")
    assert readings(recalled) == readings(pointed)
    assert "2 grids" in recalled["warnings"][1]
