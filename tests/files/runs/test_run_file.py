import json
import os
from dataclasses import replace
from pathlib import Path

import pytest

from gti_app._errors import InputError
from gti_app.bench.bases import _grounds
from gti_app.bench.run.paperwork import Paperwork
from gti_app.bench.run.plates import Column
from gti_app.files.runs.recovery import RecoveryFolder, Unsaved
from gti_app.files.runs.run_file import load_run, save_run
from gti_app.model import Bounds, Result
from tests.runs import designed, read

VERSION_1 = Path(__file__).parent / "version-1.gti"


def test_format_version_1_opens_whole(tmp_path):
    run = load_run(VERSION_1)
    assert run.samples.names == ("007", "=1+1", "Müller")
    assert [run.samples.address(sample) for sample in range(3)] == ["Rack 1:B2", "Rack 1:P24", "Rack 2:A1"]
    assert [run.design.pools_of(sample).tolist() for sample in range(3)] == [[0, 1], [1, 2], [0, 3]]
    assert (run.pools.names, run.design.spiked) == (("A1", "A2", "A3", "A4"), (3,))
    assert (run.results, run.assay.bounds, run.internal_control) == (
        ("+", "-", "x", ""),
        Bounds(2, 1, 0),
        True,
    )
    save_run(run, tmp_path / "again.gti")
    assert load_run(tmp_path / "again.gti") == run


def test_format_version_1_opens_with_every_optional_field(tmp_path):
    run = load_run(VERSION_1.with_name("version-1-in-full.gti"))
    assert (run.assay.find, run.assay.limits.pool_size, run.assay.empty_edge, run.assay.volumes.transfer) == (
        "both",
        5,
        True,
        5,
    )
    assert [(control.place.well, control.result) for control in run.controls[:2]] == [
        ("G10", "+"),
        ("G11", "-"),
    ]
    assert (run.first.readout.target.value, run.first.readout.target.grey_zone, run.first.readout.source) == (
        38,
        1,
        "c.csv",
    )
    assert (run.slips, run.first.pipetted, {*run.dilutions.values()}) == ({(3, 1)}, {(0, 1)}, {10})
    assert [change.text.split(":")[0] for change in run.record] == ["Slip", "Decode", "Retest"]
    assert (run.call().by_sample[0], run.call().by_sample[5]) == ("positive", "inhibitor_and_positive")
    save_run(run, tmp_path / "again.gti")
    again = load_run(tmp_path / "again.gti")
    assert (again, again.record) == (run, run.record)


def test_format_version_2_opens_whole_and_keeps_its_calls(tmp_path, monkeypatch):
    monkeypatch.setattr(_grounds, "judge", None)  # as if a later release judged otherwise
    run = load_run(VERSION_1.with_name("version-2.gti"))
    terms, calls = run.assay.terms, run.call().by_sample
    assert (terms.rates.false_positive_rate, terms.dilution.cutoff, terms.rounds) == (0.001, 38, 2)
    assert (run.plan.policy.doubt, run.plan.expected.wells_high) == (0.1, 20)
    assert (run.assay.name, run.pipetting.pipette, run.paperwork.batch) == ("Flu A", "8", "Week 52")
    assert (run.samples.columns[0].title, len(run.samples.notes), run.latest.number) == ("ward", 1, 2)
    assert (calls[4], calls[18], calls.count("negative")) == ("positive", "inhibitor", 30)
    save_run(run, tmp_path / "again.gti")
    assert load_run(tmp_path / "again.gti") == run


def test_a_recovery_file_waits_for_no_calls_and_drops_none(tmp_path, monkeypatch):
    monkeypatch.setattr(_grounds, "judge", None)
    finished, folder = load_run(VERSION_1.with_name("version-2.gti")), RecoveryFolder(tmp_path)
    folder.write(Unsaved(finished))
    assert folder.read().run.call().by_sample == finished.call().by_sample
    corrected = finished.with_results({0: Result.POSITIVE if finished.results[0] != "+" else Result.NEGATIVE})
    folder.write(Unsaved(corrected))
    assert (folder.read().run.results, folder.read().run.kept_calls) == (corrected.results, None)


def test_a_run_is_saved_in_the_oldest_version_that_holds_it(tmp_path):
    plain, path = load_run(VERSION_1), tmp_path / "run.gti"
    listed = replace(plain.samples, columns=(Column("Ward", ("3", "", '{"name":')),))
    for version, run in (
        (1, plain),
        (2, replace(plain, samples=listed)),
        (2, replace(plain, paperwork=Paperwork(operator="Zoë", notes="two\nlines"))),
    ):
        save_run(run, path)
        assert (json.loads(path.read_bytes())["version"], load_run(path)) == (version, run)


def test_a_run_comes_back_equal(tmp_path):
    run = read(designed(3000, control=True), [1, 2], [3])
    save_run(run, tmp_path / "run.gti")
    assert load_run(tmp_path / "run.gti") == run


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda run: run.update(version=99, samples="moved"), "newer version"),
        (lambda run: run.pop("format"), "not a GTI Bench run"),
        (lambda run: run.update(notes="mine"), "unknown field"),
        (lambda run: run.update(paperwork={}), "unknown field `paperwork` in a run of format 1"),
        (lambda run: run.update(version=2, paperwork={"mood": ""}), "unknown field `paperwork.mood`"),
        (lambda run: run.update(version=2, paperwork={"batch": 7}), "paperwork.*batch"),
        (lambda run: run.update(version=2, sample_columns=[{"title": "a", "cells": []}]), "one cell"),
        (lambda run: run.update(internal_control=False), "needs an internal control"),
        (lambda run: run["bounds"].update(errors=-1), "bounds.errors"),
        (lambda run: run["samples"][0].update(pools=[9]), "pool 9 is outside"),
        (lambda run: run["samples"][0].update(name="Müller"), "repeated"),
        (lambda run: run["samples"][0].update(well="P24"), "shares well"),
        (lambda run: run["pools"][0].update(well="P24"), "does not exist"),
        (lambda run: run["pools"][0].update(result="?"), r"pools\[0\].result"),
        (lambda run: run.update(simulated={"positives": [7], "inhibitors": []}), "planted"),
    ],
)
def test_a_damaged_run_is_refused_with_the_reason(tmp_path, change, message):
    record = json.loads(VERSION_1.read_bytes())
    change(record)
    (tmp_path / "run.gti").write_text(json.dumps(record))
    with pytest.raises(InputError, match=f"run.gti.*{message}"):
        load_run(tmp_path / "run.gti")


def test_a_run_cut_short_anywhere_is_refused(tmp_path):
    whole = VERSION_1.read_bytes().rstrip()
    for length in range(len(whole)):
        (tmp_path / "run.gti").write_bytes(whole[:length])
        with pytest.raises(InputError, match=r"empty|line \d+"):
            load_run(tmp_path / "run.gti")


def test_a_failed_save_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "run.gti"
    path.write_bytes(VERSION_1.read_bytes())
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match=r"run\.gti: No space left"):
        save_run(designed(), path)
    assert path.read_bytes() == VERSION_1.read_bytes()
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(os.name == "nt", reason="Windows has neither for an ordinary user")
def test_saving_keeps_links_and_permissions(tmp_path):
    target, link = tmp_path / "target.gti", tmp_path / "link.gti"
    target.touch(0o640)
    link.symlink_to(target)
    save_run(designed(), link)
    assert link.is_symlink()
    assert (load_run(target), target.stat().st_mode & 0o777) == (designed(), 0o640)


def test_damage_that_leaves_valid_json_is_caught_but_reformatting_is_not(tmp_path):
    run, path = load_run(VERSION_1), tmp_path / "run.gti"
    save_run(run, path)
    whole = path.read_bytes()
    for place in range(len(whole.rstrip())):
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 1]) + whole[place + 1 :])
        with pytest.raises(InputError):
            load_run(path)
    path.write_bytes(
        json.dumps(json.loads(whole), indent=2, ensure_ascii=False).replace("\n", "\r\n").encode("utf-16")
    )
    assert load_run(path) == run
