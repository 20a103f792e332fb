"""Commands that have all read one run before any of them saves it."""

import subprocess
import sys
from pathlib import Path

import pytest

from gti_app.cli import output
from gti_app.files.runs.run_file import load_run, save_run
from gti_app.model import Result

ROOT = Path(__file__).parents[2]
PAUSING = """
import sys
from gti_app.cli import main, output
save = output.save_run
output.save_run = lambda *given, **named: (print(flush=True), input(), save(*given, **named))
sys.exit(main.main(sys.argv[1:]))
"""


@pytest.fixture
def path(gti, tmp_path):
    gti.text("design --samples 24 --positives 1 -o run.gti")
    return tmp_path / "run.gti"


def test_one_command_saves_and_the_other_says_that_it_did_not(path):
    run, pipes = load_run(path), dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    slips = [
        ["slip", path, run.samples.names[sample], "--missed", run.pools.names[run.design.pools_of(sample)[0]]]
        for sample in (10, 20)
    ]
    commands = [subprocess.Popen([sys.executable, "-c", PAUSING, *s], cwd=ROOT, **pipes) for s in slips]
    for command in commands:
        command.stdout.readline()
    for command in commands:
        command.stdin.write(b"\n")
        command.stdin.flush()
    errors = [command.communicate()[1] for command in commands]
    codes = [command.returncode for command in commands]
    assert sorted(codes) == [0, 2]
    assert b"saved it meanwhile" in errors[codes.index(2)]
    assert [slip.liquid for slip in load_run(path).slips] == [(10, 20)[codes.index(0)]]


@pytest.mark.parametrize("force", ["", "--force"])
def test_a_save_during_a_decode_stands_whatever_the_name(gti, path, monkeypatch, force):
    run, first_read = load_run(path), output.as_first_read
    theirs = run.with_results({0: Result.POSITIVE})
    Path("plate.csv").write_text("pool,result\n" + "".join(f"{pool},-\n" for pool in run.pools.names))
    monkeypatch.setattr(output, "as_first_read", lambda name: save_run(theirs, path) or first_read(name))
    assert "saved it meanwhile" in gti.error(f"decode run.gti plate.csv {force} -o", path)
    assert load_run(path) == theirs
