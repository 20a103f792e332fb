from dataclasses import replace
from pathlib import Path

import pytest

from gti_app.bench.bases.screening import Screening
from gti_app.files.assays.assay_file import load_assay
from gti_app.files.runs.run_file import load_run
from tests.cli.lab import CUTOFFS, pools_of, results_of, write_cts

BENCH = "--plate 384 --positive-controls P23 --no-template-controls P24 --tips each-sample --volume 4"
FLU = f"assay --prevalence 1% --error-rate 0.5% --max-pool-size 12 --well-price 3 {BENCH} {CUTOFFS}"


@pytest.fixture
def flu(gti):
    gti.text(f"{FLU} -o flu.gti-assay")
    return load_assay(Path("flu.gti-assay"))


def test_a_run_follows_its_assay_and_gives_it_back(gti, flu):
    assert (flu.name, flu.basis.name, flu.internal_control) == ("flu", "rates", True)
    assert gti.json("plan --samples 60 --assay flu.gti-assay -o run.gti")["max_pool_size"] <= 12
    run = load_run(Path("run.gti"))
    assert (run.assay, run.assay.terms, run.assay.volumes.transfer, run.pools.shape.size) == (
        flu,
        flu.terms,
        4,
        384,
    )
    assert [control.place.well for control in run.controls] == ["P23", "P24"]
    gti.text("assay run.gti -o again.gti-assay")
    assert load_assay(Path("again.gti-assay")) == flu


def test_flags_override_it(gti, flu):
    flags = "--prevalence 2% --control none --positive-controls none --plate 384"
    gti.json(f"plan --samples 60 --assay flu.gti-assay {flags} -o run.gti")
    run = load_run(Path("run.gti"))
    assert run.assay.terms == replace(flu.terms, rates=replace(flu.terms.rates, prevalence=0.02))
    assert (run.internal_control, len(run.controls), run.assay.cutoffs.control) == (False, 1, None)
    assert load_assay(Path("flu.gti-assay")) == flu


def test_a_guarantee_keeps_the_largest_pool_and_is_told_its_risk(gti, flu):
    assert "--positives" in gti.error("design --samples 60 --assay flu.gti-assay --dry-run")
    answer = gti.json("design --samples 60 --assay flu.gti-assay --positives 2 -o run.gti")
    assert (answer["max_pool_size"] <= 12, answer["tips"], 0 < answer["risk"] < 1) == (True, 60, True)


def test_the_cutoffs_of_a_read_run_serve_a_design_from_elsewhere(gti):
    gti.text("design --samples 60 --positives 1 --inhibitors 1 -o run.gti")
    write_cts("plate.csv", results_of(pools_of(gti), ["7"], ["20"]))
    own = gti.json(f"decode run.gti plate.csv {CUTOFFS} -o run.gti")
    assert "FAM below 38" in gti.text("assay run.gti --name Strep -o strep.gti-assay")
    assert gti.json("decode matrix.csv plate.csv --assay strep.gti-assay")["calls"] == own["calls"]
    strict = gti.json("decode matrix.csv plate.csv --assay strep.gti-assay --positive-below 20")
    assert "+" not in strict["results"].values()
    assert "--prevalence" in gti.error("plan --samples 9 --assay strep.gti-assay --dry-run")


def test_it_replaces_only_itself_unless_forced_and_never_a_run(gti, flu):
    gti.text("assay flu.gti-assay --rounds 3 -o flu.gti-assay")
    assert load_assay(Path("flu.gti-assay")) == replace(flu, basis=Screening(replace(flu.terms, rounds=3)))
    assert "--force" in gti.error("assay --positives 1 -o flu.gti-assay")
    gti.text("design --samples 9 --positives 1 -o run.gti")
    assert "never replaces a run" in gti.error("assay run.gti -o run.gti --force")


def test_a_damaged_assay_is_refused_and_loses_nothing(gti, flu):
    cut = Path("flu.gti-assay").read_bytes()[:300]
    Path("flu.gti-assay").write_bytes(cut)
    for command in ("plan --samples 9 -o run.gti --assay", "assay -o flu.gti-assay --force"):
        assert "damaged or cut short" in gti.error(f"{command} flu.gti-assay")
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == {"flu.gti-assay": cut}


@pytest.mark.parametrize(
    ("flags", "way_out"),
    [
        ("", "--prevalence"),
        ("--positives 1 --rounds 3", "--prevalence"),
        ("--prevalence 1% --errors 1", "--positives"),
        ("--positives 1 --channel FAM", "--positive-below"),
        ("--positives 1 --control-channel IC --control-below 30", "--channel"),
        (f"--positives 1 --control none {CUTOFFS}", "--control internal"),
        ("--prevalence 1% --ct-cutoff 38", "--past-cts"),
        ("--positives 1 --positive-controls P24", "no well P24"),
    ],
)
def test_half_a_setting_is_refused(gti, flags, way_out):
    assert way_out in gti.error(f"assay {flags} -o flu.gti-assay")
