from pathlib import Path

import pytest

from gti_app.files.runs.run_file import load_run


@pytest.fixture
def run(gti):
    gti.text("design --samples 96 --positives 2 --inhibitors 1 -o run.gti")
    return load_run(Path("run.gti"))


def test_a_removed_transfer_loses_the_guarantee_and_repair_brings_it_back(gti, run):
    well = run.pools.names[run.design.pools_of(6)[0]]
    cut = gti.json(f"edit run.gti --remove 7={well}")
    assert not cut["guaranteed"] and "7" in cut["confused"] and "can read like" in cut["warnings"][0]
    mended = gti.json("edit run.gti --repair")
    assert mended["guaranteed"] and not mended["warnings"] and len(mended["changes"]) == 1
    assert load_run(Path("run.gti")).record[0].text == f"Edit: well {well} loses sample 7."


def test_rules_and_late_tubes_are_saved_and_outlast_a_redesign(gti, run):
    Path("late.csv").write_text("sample\nlate-1\nlate-2\n")
    gti.text("edit run.gti --block A1 --add-samples late.csv --apart 1,late-2 --move A2=H12")
    assert gti.json("edit run.gti --redesign")["guaranteed"]
    again = load_run(Path("run.gti"))
    assert "A1" not in again.pools.names and len(again.samples) == 98
    assert not set(again.design.pools_of(0)) & set(again.design.pools_of(97))
    assert "is dropped" in gti.text("edit run.gti --drop-rule late-2")


def test_an_edit_to_a_read_well_is_a_slip(gti, run):
    gti.text("decode run.gti --positive-pools A1 -o run.gti")
    sample = run.samples.names[run.design.samples_in(0)[0]]
    assert "recorded as a slip" in gti.json(f"edit run.gti --remove {sample}=A1")["warnings"][0]
    assert len(load_run(Path("run.gti")).slips) == 1


def test_an_edited_screening_is_priced_again(gti):
    wells = gti.json("plan --samples 40 --prevalence 0.02 -o run.gti")["wells"]
    edited = gti.json("edit run.gti --add 1=H12")
    assert edited["wells"] == wells + 1 and edited["missed"] is not None and not edited["guaranteed"]
    assert "no guarantee to repair" in gti.error("edit run.gti --repair")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--add 7", "takes SAMPLE=POOL"),
        ("--add 700=A1", "no sample '700'"),
        ("--add 7=H12 --block Z99", "neither a pool nor a well"),
        ("--remove 7=H12", "sample 7 is not in well H12"),
        ("--apart 7", "two samples"),
        ("--add-samples 0", "1 or more"),
    ],
)
def test_a_bad_edit_names_its_cause_and_saves_nothing(gti, run, flags, cause):
    assert cause in gti.error(f"edit run.gti {flags}")
    assert load_run(Path("run.gti")) == run
