from pathlib import Path

import pytest

from gti_app.bench.planning.sequences import shared_sequence
from gti_app.files.runs.run_file import load_run
from tests.peptides import overlapping_peptides

COPEPOD = Path(__file__).parents[4] / "shared" / "data" / "experiments" / "copepod"
PAIR, LIT = ["SSANNCTFEYVSQPFLM", "CTFEYVSQPFLMDLEGK"], ["2", "3", "4", "5", "10"]
PEPTIDES = overlapping_peptides(96)

published = pytest.mark.skipif(not COPEPOD.is_dir(), reason="needs the published data")


def pools_of(path, samples):
    run = load_run(Path(path))
    return ",".join({run.pools.names[pool] for sample in samples for pool in run.design.pools_of(sample)})


@published
@pytest.mark.parametrize("basis", ["--prevalence 1%", "--positives 2", "--prevalence 1% --rounds 1"])
@pytest.mark.parametrize("neighbours", [2, 3])
def test_a_real_receptor_gives_its_two_peptides_as_one_epitope(gti, basis, neighbours):
    flags = f"--neighbours {neighbours} {basis} --positive-fold 3 --background 20"
    answer = gti.json(f"decode {flags}", COPEPOD / "design.csv", COPEPOD / "triplicates.csv")
    chances = [(name, each["positive"]) for name, each in answer["probabilities"].items()]
    assert {name for name, _ in chances[:2]} == set(PAIR)
    assert chances[1][1] > 0.95 > 0.1 > chances[2][1]
    assert [(each["samples"], each["sequence"]) for each in answer["epitopes"]] == [(PAIR, "CTFEYVSQPFLM")]


@published
@pytest.mark.parametrize("lost", LIT)
def test_a_pool_that_drops_out_clears_neither_peptide(gti, lost):
    lit = ",".join(pool for pool in LIT if pool != lost)
    answer = gti.json(f"decode --neighbours 2 --prevalence 1% --positive-pools {lit}", COPEPOD / "design.csv")
    assert set(PAIR) <= set(answer["retest"][:8])
    assert not any(each["confirmed"] for each in answer["epitopes"])


@published
def test_within_bounds_a_lone_positive_is_warned_of(gti):
    answer = gti.json("decode --neighbours 2 --positives 2 --positive-pools 2,3,5,10", COPEPOD / "design.csv")
    assert any("dropped out" in text and all(name in text for name in PAIR) for text in answer["warnings"])


def test_overlapping_sequences_suggest_neighbours_and_a_plan_parts_them(gti):
    rows = (f"p{number},{sequence}" for number, sequence in enumerate(PEPTIDES))
    Path("list.csv").write_text("\n".join(["sample,sequence", *rows]))
    plan = "plan --samples list.csv --prevalence 3% --error-rate 1% -o run.gti"

    def sharing():
        design = load_run(Path("run.gti")).design
        return sum(bool({*design.pools_of(at)} & {*design.pools_of(at + 1)}) for at in range(95))

    assert "Set neighbours to 2" in gti.json(plan)["warnings"][0]
    before = sharing()
    assert gti.json(f"{plan} --neighbours 2")["warnings"] == []
    assert sharing() < before / 4

    gti.text(f"decode run.gti --positive-pools {pools_of('run.gti', [40, 41])} -o run.gti")
    gti.text("export run.gti --format tables -o report.csv")
    assert f"{PEPTIDES[40][4:]}, shared by p40 and p41 (not yet confirmed)" in Path("report.csv").read_text()


def test_the_end_of_one_protein_and_the_start_of_the_next_are_two_epitopes(gti):
    Path("list.csv").write_text("\n".join(["sample", *PEPTIDES[:20], *PEPTIDES[50:70]]))
    gti.text("design --samples list.csv --positives 2 --neighbours 2 -o run.gti")
    answer = gti.json(f"decode run.gti --positive-pools {pools_of('run.gti', [19, 20])}")
    assert [each["samples"] for each in answer["epitopes"]] == [[PEPTIDES[19]], [PEPTIDES[50]]]


@pytest.mark.parametrize(("count", "length"), [(1, 15), (2, 11), (3, 7), (5, 0)])
def test_each_further_peptide_shortens_what_is_shared(count, length):
    assert shared_sequence(PEPTIDES[:count]) == PEPTIDES[0][15 - length :]
