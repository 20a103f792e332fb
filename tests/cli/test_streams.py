"""The commands as other programs see them, through a pipe."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import gti_app
from gti_app.cli._streams import is_closed_pipe

DESIGN = ["design", "--positives", "1", "-o", "run.gti", "--samples"]


def start(folder, *arguments, encoding="cp1252", stdout=subprocess.PIPE):
    inherited = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    source = str(Path(gti_app.__file__).parents[1])
    return subprocess.run(
        [sys.executable, "-m", "gti_app", *arguments],
        cwd=folder,
        env=inherited | {"PYTHONIOENCODING": encoding, "PYTHONPATH": source},
        stdout=stdout,
        stderr=subprocess.PIPE,
        timeout=120,
    )


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_signs_that_the_encoding_lacks_are_spelt(gti, tmp_path, encoding):
    suggest = "suggest --samples 20 --prevalence 1%"
    in_full = gti.text(suggest)
    piped = start(tmp_path, *suggest.split(), encoding=encoding).stdout.decode(encoding)
    assert "Positives <=" in piped
    assert "\\" not in piped
    assert piped.count("<=") == in_full.count("≤")


def test_names_stay_apart_and_json_stays_valid(gti, tmp_path):
    names = ["Łukasz", "Lukasz", "Zoë", "样本"]
    Path("list.csv").write_text("\n".join(["sample", *names]), encoding="utf-8")
    gti.text("design --positives 1 -o run.gti --samples list.csv")
    gti.text("export run.gti --format results -o plate.csv")
    heading, *wells = Path("plate.csv").read_text(encoding="utf-8-sig").splitlines()
    Path("plate.csv").write_text("\n".join([heading, *(well.split(",")[0] + ",-" for well in wells)]))
    as_json = start(tmp_path, "decode", "run.gti", "plate.csv", "--json").stdout
    assert as_json.isascii()
    assert json.loads(as_json) == gti.json("decode run.gti plate.csv")
    refusal = start(tmp_path, "decode", "Łódź.gti").stderr.decode("cp1252")
    assert refusal.startswith("gti: \\u0141ód\\u017a.gti: ")


@pytest.mark.parametrize("arguments", [["--help"], [*DESIGN, "20"], [*DESIGN, "20", "--json"]])
def test_a_reader_that_has_gone_is_no_failure(tmp_path, arguments):
    reading, writing = os.pipe()
    os.close(reading)
    done = start(tmp_path, *arguments, stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
    assert (tmp_path / "run.gti").exists() == ("design" in arguments)


def test_an_invalid_argument_means_a_closed_pipe_only_on_a_pipe(tmp_path, monkeypatch):
    invalid = OSError(errno.EINVAL, "Invalid argument")
    reading, writing = os.pipe()
    with os.fdopen(reading), os.fdopen(writing, "w") as pipe, (tmp_path / "out").open("w") as file:
        monkeypatch.setattr(sys, "stdout", pipe)
        assert is_closed_pipe(invalid)
        assert not is_closed_pipe(OSError(errno.EINVAL, "Invalid argument", "a?.gti"))
        assert not is_closed_pipe(OSError(errno.ENOSPC, "No space left on device"))
        monkeypatch.setattr(sys, "stdout", file)
        assert not is_closed_pipe(invalid)
        monkeypatch.undo()


@pytest.mark.skipif(sys.platform != "linux", reason="needs a device that is always full")
@pytest.mark.parametrize("arguments", [["--help"], [*DESIGN, "20"]])
def test_a_full_disk_under_the_output_is_one_message(tmp_path, arguments):
    with Path("/dev/full").open("w") as full:
        done = start(tmp_path, *arguments, stdout=full)
    assert (done.returncode, done.stderr) == (2, b"gti: cannot write the output: No space left on device\n")


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a file's name is always text")
def test_bytes_that_are_no_text_are_one_message(gti):
    Path("list\udcff.csv").write_text("p\nq\nr\n")
    assert "'list\\udcff.csv' is not valid utf-8" in gti.error(" ".join(DESIGN), "list\udcff.csv")
    assert not Path("run.gti").exists()
