from math import log2
from pathlib import Path
from random import Random

import pytest

from gti_app.bench.history.study import study_run
from gti_app.files.assays.assay_file import load_assay, save_assay
from gti_app.files.runs.run_file import load_run, save_run
from tests.histories import finished, plan_of, with_cts

YALE = Path(__file__).resolve().parents[4] / "shared" / "data" / "cts" / "yale-pairs.csv"
TABLE = """sample,alone,1:4,1:8
a,20,22,23.5
b,30,32.5,33.5
c,35,37.5,38
d,36,invalid,Undetermined
e,39,41,41.5
"""


def validated(gti, table, flags=""):
    Path("pairs.csv").write_text(table, encoding="utf-8")
    return gti.json(f"validate pairs.csv --positive-below 38 {flags}")


def counts(answer):
    return [(pool["size"], pool["positives"], pool["found"], pool["invalid"]) for pool in answer["pools"]]


@pytest.mark.skipif(not YALE.exists(), reason="the published pairs are not beside this checkout")
def test_published_pairs_give_their_counts(gti):
    answer = gti.json("validate --positive-below 38", YALE)
    assert counts(answer) == [(5, 23, 18, 0), (10, 23, 18, 0), (20, 23, 15, 0)]
    assert answer["pools"][0]["shift"] == pytest.approx(2.23, abs=0.005)


def test_only_valid_pools_of_positives_count(gti):
    answer = validated(gti, TABLE)
    assert counts(answer) == [(4, 3, 3, 1), (8, 4, 2, 0)]
    assert [pool["shift"] for pool in answer["pools"]] == pytest.approx([7 / 3, 10 / 3])
    assert [pool["weak"] for pool in answer["pools"]] == [1, 2]
    assert answer["pools"][0]["share"]["low"] == pytest.approx(0.025 ** (1 / 3))
    assert "1 sample without a Ct below the cut-off when alone: e" in answer["warnings"][0]


@pytest.mark.parametrize(
    ("flags", "largest"),
    [
        ("", None),
        ("--max-invalid 25%", 4),
        ("--max-invalid 25% --min-found 0.5", 8),
        ("--min-found 50%", None),  # pools of 8 pass, but the smaller ones do not
    ],
)
def test_the_lab_sets_the_limits(gti, flags, largest):
    assert validated(gti, TABLE, flags)["largest_passing"] == largest


@pytest.mark.parametrize(
    "header", ["ID;Ct individual;Pool of 4;Ct (1 in 8)", "Sample ID;neat;01:04:00;1/8", "Probe;1:1;4;8x"]
)
def test_other_spellings_read_the_same(gti, header):
    body = TABLE.replace(",", ";").replace(".", ",").split("\n", 1)[1]
    assert (
        validated(gti, f"Study of May\n\n{header}\n;(Ct);(Ct);(Ct)\n{body}Mean;32;33;34")["pools"]
        == validated(gti, TABLE)["pools"]
    )


def test_the_last_cycle_is_no_signal_and_an_empty_cell_is_pointed_out(gti):
    table = "sample,alone,1:4\na,20,22\nb,36,45\nc,37,\n"
    answer = validated(gti, table)
    assert (counts(answer), answer["pools"][0]["shift"]) == ([(4, 2, 1, 0)], 2)
    assert "1 empty cell" in answer["warnings"][0]
    assert counts(validated(gti, table, "--empty no-signal")) == [(4, 3, 1, 0)]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("sample,ct\na,20\n", "line 1: expected a header such as sample,alone,1:5"),
        ("sample,alone,1:5\n", "no Ct of a pool"),
        ("sample,alone,1:5\na,20,225\n", "line 2: '225' under '1:5' is not a Ct"),
        ("sample,alone,1:5\na,20,22\na,21,23\n", "line 3: sample 'a' is repeated"),
        ("sample,alone,1:5,pool of 5\na,20,22,22\n", "two columns hold pools of 5"),
        ("sample,alone,1:5\na,39,41\n", "no pooled sample has a Ct below 38"),
    ],
)
def test_a_bad_table_gets_its_cause(gti, table, cause):
    Path("pairs.csv").write_text(table, encoding="utf-8")
    assert cause in gti.error("validate pairs.csv --positive-below 38")


def test_the_pdf_is_written_but_never_over_a_run(gti):
    validated(gti, TABLE, "-o validation.pdf")
    assert Path("validation.pdf").read_bytes().startswith(b"%PDF")
    save_run(plan_of(), Path("run.gti"))
    assert "is a run" in gti.error("validate pairs.csv --positive-below 38 -o run.gti")
    assert "--positive-below" in gti.error("validate pairs.csv")


def test_a_study_is_laid_out_read_and_validated(gti):
    assert gti.json("study --positives 4 --sizes 4,16 -o study.gti")["wells"] == 4 + 15 + 2 * 4
    gti.text("export study.gti --format plan -o transfers.csv")
    assert "no Cts yet" in gti.error("validate study.gti")
    run = load_run(Path("study.gti"))
    assert sorted(set(run.design.pool_sizes.tolist())) == [1, 4, 16]
    save_run(with_cts(run, {0: 20, 1: 30, 2: 35, 3: 37}), Path("study.gti"))

    answer = gti.json("validate study.gti")
    assert counts(answer) == [(4, 4, 3, 0), (16, 4, 2, 0)]
    assert [pool["shift"] for pool in answer["pools"]] == pytest.approx([log2(4), log2(16)])
    decoded = gti.json("decode study.gti")  # the pools that missed are no wrong wells
    assert (decoded["status"], list(decoded["calls"].values())) == (
        "ok",
        ["positive"] * 4 + ["negative"] * 15,
    )


def test_a_false_negative_filler_or_a_failed_control_makes_pools_invalid(gti):
    run = study_run(4, [2], plan_of().assay)
    save_run(with_cts(run, {0: 20, 1: 30, 2: 35, 3: 37, 7: 22}), Path("study.gti"))
    assert counts(gti.json("validate study.gti")) == [(2, 3, 3, 1)]
    save_run(with_cts(run, {0: 20}, control_ct=39.0), Path("study.gti"))
    assert "no pooled sample" in gti.error("validate study.gti")


def test_a_batch_is_no_study(gti):
    save_run(finished(plan_of(), {3: 25}), Path("run.gti"))
    assert "no validation study" in gti.error("validate run.gti")
    assert "pool sizes" in gti.error("study --sizes 1,5 -o study.gti")


def test_one_step_puts_the_shift_the_noise_and_the_largest_pool_into_the_assay(gti):
    rng, path = Random(0), Path("flu.gti-assay")
    rows = [
        [ct + 1.1 * log2(size) + rng.gauss(0, 0.8) for size in (1, 4, 8, 32)]
        for ct in [*(20 + at / 10 for at in range(60)), *[33] * 15]
    ]
    table = "sample,alone,4,8,32\n" + "".join(f"s{at},{str(row)[1:-1]}\n" for at, row in enumerate(rows))
    save_assay(plan_of().assay, path)
    assert validated(gti, table, f"--update-assay {path}")["largest_passing"] == 8
    terms = load_assay(path).terms
    assert terms.max_pool_size == 8
    assert 1 / log2(1 + terms.pcr.efficiency) == pytest.approx(1.1, abs=0.08)
    assert terms.pcr.noise == pytest.approx(0.8, abs=0.15)

    before = path.read_bytes()
    assert "no pool size has passed" in gti.error(
        f"validate pairs.csv --positive-below 24 --update-assay {path}"
    )
    assert path.read_bytes() == before
