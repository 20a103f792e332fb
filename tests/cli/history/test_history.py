import csv
import os
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from gti_app._resources import resource
from gti_app.bench.answers.retest import with_repeat
from gti_app.bench.history.study import study_run
from gti_app.files.history import folder as folder_module
from gti_app.files.runs.run_file import load_run, save_run
from gti_app.model import Prices
from tests.histories import fill_folder, finished, named, plan_of, with_cts

RELEASED = sorted((Path(__file__).parents[2] / "files" / "runs").glob("*.gti"))


@pytest.fixture
def runs(gti):
    Path("runs").mkdir()
    return Path("runs")


def files(gti, flags=""):
    return [run["file"] for run in gti.json(f"history runs {flags}")["runs"]]


def test_the_figures_are_those_of_each_run(gti, runs):
    fill_folder(runs, plan_of(), [0, 0.03, 0.06])
    for path in RELEASED:
        shutil.copy(path, runs)
    before = {path: path.read_bytes() for path in runs.iterdir()}
    history = gti.json("history runs")
    real = [path.name for path in before if not load_run(path).planted]
    assert sorted(run["file"] for run in history["runs"]) == sorted(real)
    for run in history["runs"]:
        decoded = gti.json("decode", runs / run["file"])
        positives = sum(call in ("positive", "inhibitor_and_positive") for call in decoded["calls"].values())
        figures = len(decoded["calls"]), positives, len(decoded["results"])
        assert (run["samples"], run["positives"], run["wells"]) == figures
    assert history["totals"]["positives"] > 3
    assert {path: path.read_bytes() for path in runs.iterdir()} == before


def test_only_samples_with_an_answer_have_saved_anything(gti, runs):
    plan = plan_of()
    plan = plan.with_settings(basis=plan.basis.with_terms(replace(plan.assay.terms, prices=Prices(2, 0, 0))))
    done = finished(named(plan, "a"), {5: 24}, 0)
    save_run(done, runs / "done.gti")
    save_run(named(plan, "b"), runs / "planned.gti")
    first, second = gti.json("history runs")["runs"]
    assert (first["wells_saved"], first["money_saved"]) == (96 - len(done.pools), 2 * (96 - len(done.pools)))
    assert first["retested"] == sum(bool(len(done.latest.design.pools_of(at))) for at in range(96))
    assert (second["wells_saved"], second["money_saved"], second["finished"]) == (0, 0, False)


def test_copies_and_earlier_saves_count_once(gti, runs):
    plan = named(plan_of(), "a")
    save_run(plan, runs / "planned.gti")
    half = with_cts(plan, {5: 24})
    save_run(half, runs / "half.gti")
    save_run(finished(half, {5: 24}), runs / "run.gti")
    (runs / "backup").mkdir()
    shutil.copy(runs / "run.gti", runs / "backup")
    shutil.copy(runs / "run.gti", runs / "Copy of run.GTI")
    assert files(gti) == ["run.gti"]
    assert "Left out 4 copies or earlier saves." in gti.text("history runs")


def test_one_plan_for_two_batches_is_two_runs(gti, runs):
    gti.text("design --samples 20 --positives 1 -o plan.gti")
    pools = load_run(Path("plan.gti")).pools.names
    Path("results.csv").write_text("pool,result\n" + "".join(f"{pool},-\n" for pool in pools))
    for day in ("monday", "tuesday"):
        gti.text(f"decode plan.gti results.csv -o runs/{day}.gti")
    tomorrow = Path(shutil.copy("plan.gti", runs / "wednesday.gti"))
    os.utime(tomorrow, (tomorrow.stat().st_mtime + 60,) * 2)
    assert files(gti) == ["monday.gti", "tuesday.gti", "wednesday.gti"]


def test_practice_is_left_out_and_bad_files_are_named(gti, runs):
    save_run(finished(plan_of(), {}), runs / "good.gti")
    good = (runs / "good.gti").read_text()
    shutil.copy(resource("examples/two-positives.gti"), runs)
    save_run(study_run(2, [2], None), runs / "study.gti")
    (runs / "cut.gti").write_text(good[:500])
    (runs / "foreign.gti").write_text("sample,result")
    (runs / "newer.gti").write_text('{"format": "gti-run", "version": 99}')
    history = gti.json("history runs")
    assert [run["file"] for run in history["runs"]] == ["good.gti"]
    causes = {"cut.gti": "cut short", "foreign.gti": "not a GTI Bench run", "newer.gti": "newer version"}
    for warning, (name, cause) in zip(history["warnings"], causes.items(), strict=True):
        assert name in warning
        assert cause in warning
    assert "nowhere" in gti.error("history nowhere")


def test_a_sample_is_found_by_its_whole_name(gti, runs):
    for day, (prefix, cts) in enumerate([("x", {1: 24}), ("y", {}), ("x", {})]):
        save_run(finished(named(plan_of(), prefix), cts, day), runs / f"{day}.gti")
    found = gti.json("history runs --find X-1")["runs"]
    assert [(run["file"], run["result"]) for run in found] == [
        ("0.gti", "detected"),
        ("2.gti", "not detected"),
    ]
    assert files(gti, "--find x-") == []


def test_assay_and_days_choose_the_runs_and_positivity_averages_a_week(gti, runs):
    for day, name, positives in ((0, "A", 2), (6, "A", 1), (7, "A", 0), (30, "B", 0)):
        run = finished(plan_of(name=name), dict.fromkeys(range(0, 40 * positives, 40), 24), day)
        save_run(run, runs / f"{day}.gti")
    assert files(gti, "--from 2025-03-07 --to 2025-03-08") == ["6.gti", "7.gti"]
    positivity = gti.json("history runs --assay-name A")["positivity"]
    assert positivity == {"2025-03-01": 2 / 96, "2025-03-07": 3 / 192, "2025-03-08": 1 / 192}
    assert "the assays are: 'A' and 'B'" in gti.error("history runs --assay-name C")
    assert "lies after" in gti.error("history runs --from 2025-03-09 --to 2025-03-08")


def test_late_controls_stand_out_and_a_failed_plate_is_counted(gti, runs):
    fill_folder(runs, plan_of(), [0] * 23, late_from=20)
    assert gti.text("history runs").count("3 of 23 Cts lie beyond 3 SD") == 2
    save_run(with_cts(plan_of(), {}, control_ct=39.0), runs / "failed.gti")
    assert gti.json("history runs")["totals"]["invalid_plates"] == 1


def test_a_failed_plate_answers_nobody_until_it_is_repeated(gti, runs):
    failed = with_cts(replace(named(plan_of(), "a"), withdrawn={9: "empty tube"}), {}, control_ct=39.0)
    save_run(failed, runs / "a.gti")
    (run,) = gti.json("history runs --find a-1")["runs"]
    assert (run["result"], run["finished"], run["wells_saved"]) == ("invalid", False, -len(failed.pools))

    save_run(with_cts(with_repeat(failed), {}), runs / "a.gti")
    (run,) = gti.json("history runs --find a-9")["runs"]
    assert (run["result"], run["invalid_plates"], run["retested"]) == ("not tested", 1, 0)
    assert (run["finished"], run["wells_saved"]) == (True, 95 - 2 * len(failed.pools))


def test_the_export_keeps_names_as_text(gti, runs):
    save_run(finished(named(plan_of(), "=1+1"), {}), runs / "a.gti")
    gti.text("history runs -o history.csv")
    (row,) = csv.DictReader(Path("history.csv").read_text().splitlines())
    assert (row["Batch"], row["Samples"]) == ("'=1+1", "96")
    assert "is a run" in gti.error("history runs -o runs/a.gti")


def test_only_what_changed_is_read_again(gti, runs, monkeypatch):
    fill_folder(runs, plan_of(), [0, 0])
    first, loaded = gti.json("history runs"), []
    monkeypatch.setattr(folder_module, "load_run", lambda path: loaded.append(path.name) or load_run(path))
    assert (gti.json("history runs"), loaded) == (first, [])
    save_run(finished(plan_of(), {3: 20}), runs / "batch-001.gti")
    assert (gti.json("history runs")["totals"]["positives"], loaded) == (1, ["batch-001.gti"])

    (cache,) = Path(os.environ["GTI_BENCH_HOME"], "history").iterdir()
    cache.write_bytes(cache.read_bytes().replace(b"Flu A", b"Flu B"))
    assert {run["assay"] for run in gti.json("history runs")["runs"]} == {"Flu A"}
    loaded.clear()
    monkeypatch.setattr(folder_module, "__version__", "99")
    gti.json("history runs")
    assert len(loaded) == 2
