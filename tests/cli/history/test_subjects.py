from pathlib import Path

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from gti_app.files.runs.run_file import load_run
from tests.peptides import overlapping_peptides

PEPTIDES = overlapping_peptides(40)


def spots(path, responses, plate="plate.csv"):
    """Of the run's latest stage, for a donor who answers these peptides."""
    stage = load_run(Path(path)).latest
    rows = (
        f"{name},{3 + pool % 2 + sum(responses.get(each, 0) for each in stage.design.samples_in(pool))}"
        for pool, name in enumerate(stage.pools.names)
    )
    Path(plate).write_text("\n".join(["pool,spots", *rows]))


@pytest.fixture
def library(gti):
    Path("peptides.csv").write_text("\n".join(["sample", *PEPTIDES]))
    gti.text("design --samples peptides.csv --positives 2 -o pools.gti")
    Path("donors").mkdir()


def read(gti, subject, responses, source="pools.gti"):
    spots("pools.gti", responses)
    return gti.json(
        f"decode {source} plate.csv --positive-above 20 -o donors/{subject}.gti --subject", subject
    )


def test_each_subject_has_a_row_and_each_hit_a_column(gti, library):
    read(gti, "d10", {7: 100, 8: 50})
    read(gti, "d2", {8: 200}, source="donors/d10.gti")
    read(gti, "=d3", {})
    table = gti.json("subjects donors")
    assert table["hits"] == {PEPTIDES[7]: 1, PEPTIDES[8]: 2}
    rows = {row["subject"]: row for row in table["subjects"]}
    assert list(rows) == ["=d3", "d2", "d10"]
    assert list(rows["d2"]["results"].values()) == ["not detected", "detected"]
    assert [each["value"] for each in rows["d10"]["responses"].values()] == pytest.approx([103, 53], abs=1)
    assert rows["d10"]["epitopes"] == [
        {"samples": PEPTIDES[7:9], "sequence": PEPTIDES[7][4:], "confirmed": True}
    ]

    gti.text("export donors/d10.gti --format calls -o calls.csv")
    assert Path("calls.csv").read_text(encoding="utf-8").splitlines()[8].endswith(f",d10,{PEPTIDES[7][4:]}")

    gti.text("subjects donors -o table.csv")
    assert Path("table.csv").read_text().splitlines()[1].startswith("'=d3,No positives,,not detected")
    gti.text("subjects donors -o table.xlsx")
    heat_map = CalamineWorkbook.from_path("table.xlsx").get_sheet_by_index(0).to_python()
    assert heat_map[2][:3] == ["d2", "-", pytest.approx(203, abs=1)]


def test_a_second_donor_never_replaces_the_first(gti, library):
    read(gti, "d1", {7: 100})
    kept = Path("donors/d1.gti").read_bytes()
    assert "is the run of d1" in gti.error("decode donors/d1.gti plate.csv --subject d2 -o donors/d1.gti")
    assert "say whose these are" in gti.error("decode donors/d1.gti plate.csv -o other.gti")
    assert Path("donors/d1.gti").read_bytes() == kept


def test_an_assay_keeps_the_pools_as_they_were_pipetted(gti, library):
    run = load_run(Path("pools.gti"))
    stray = next(name for pool, name in enumerate(run.pools.names) if pool not in run.design.pools_of(7))
    gti.text(f"slip pools.gti {PEPTIDES[7]} --also {stray}")
    gti.text("assay pools.gti -o plain.gti-assay")
    assert "--keep-pools" in gti.error("decode plain.gti-assay --positive-pools none")
    assert "Library: 40 samples" in gti.text("assay pools.gti --keep-pools -o spike.gti-assay")
    answer = read(gti, "d1", {7: 100}, source="spike.gti-assay")
    assert answer["calls"][PEPTIDES[7]] == "positive"
    assert load_run(Path("donors/d1.gti")).design == load_run(Path("pools.gti")).design != run.design


def test_what_is_no_plain_row_is_said(gti, library):
    assert "--subject" in gti.error("subjects donors")
    read(gti, "d1", {7: 100})
    Path("donors/copy.gti").write_bytes(Path("donors/d1.gti").read_bytes())
    Path("donors/cut.gti").write_text("{")
    gti.text("decode pools.gti --positive-pools none -o donors/nobody.gti")
    twice, cut, nobody = gti.json("subjects donors")["warnings"]
    assert "d1 has 2 runs" in twice
    assert "cut.gti" in cut
    assert "nobody.gti: it names no subject" in nobody


def test_twelve_donors_in_triplicate_reach_their_table(gti):
    peptides, luck = overlapping_peptides(120), np.random.default_rng(0)
    Path("peptides.csv").write_text("\n".join(["sample", *peptides]))
    Path("donors").mkdir()
    gti.text(
        "plan --samples peptides.csv --prevalence 2% --error-rate 1% --neighbours 2 --kind signal "
        "--replicates 3 --negative-controls H7:H9 --positive-controls H10:H12 -o pools.gti"
    )
    gti.text("assay pools.gti --keep-pools -o library.gti-assay")

    def count_spots(path, background, responses):
        stage = load_run(Path(path)).latest
        means = {
            control.place: 800 if control.kind == "positive" else background for control in stage.controls
        }
        for pool, place in enumerate(stage.pools.places):
            means[place] = background + sum(responses.get(each, 0) for each in stage.design.samples_in(pool))
        rows = (f"{place.plate + 1},{place.well},{luck.poisson(mean)}" for place, mean in means.items())
        Path("plate.csv").write_text("\n".join(["plate,well,spots", *rows]))

    truth = {}
    for number in range(1, 13):
        name, path, background = f"Donor {number}", f"donors/{number}.gti", 2 * number + 2
        starts = luck.choice([11, 40, 77, 102], number % 3, replace=False)
        responses = {start + at: background * luck.uniform(5, 15) for start in starts for at in range(2)}
        truth[name] = {peptides[each] for each in responses}
        count_spots("pools.gti", background, responses)
        source = "pools.gti" if number > 2 else "library.gti-assay"
        answer = gti.json(f"decode {source} plate.csv --positive-fold 3 -o {path} --subject", name)
        for follow_up in (1, 2):  # a hit that the second round pooled needs a well of its own
            if not answer["retest"]:
                break
            gti.text(f"retest {path}")
            count_spots(path, background, responses)
            answer = gti.json(f"decode {path} plate.csv --follow-up {follow_up} -o {path}")

    rows = gti.json("subjects donors")["subjects"]
    assert [row["subject"] for row in rows] == list(truth)
    for row in rows:
        expected = truth[row["subject"]]
        assert row["results"] == {
            hit: "detected" if hit in expected else "not detected" for hit in row["results"]
        }
        assert {each for epitope in row["epitopes"] for each in epitope["samples"]} == expected
        assert all(len(epitope["sequence"]) == 11 and epitope["confirmed"] for epitope in row["epitopes"])
        assert {hit for hit, each in row["responses"].items() if each["value"] > 3} == expected
