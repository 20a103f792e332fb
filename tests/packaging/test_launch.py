"""The frozen app's entry point, run from source."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

LAUNCH = Path(__file__).parents[2] / "packaging" / "frozen" / "launch.py"


def launch(*arguments, before="", after="", **environment):
    script = f"import os, runpy, sys\n{before}\ncode = runpy.run_path({str(LAUNCH)!r})['main']()\n{after}"
    inherited = {name: value for name, value in os.environ.items() if name != "GTI_FROM_DESKTOP"}
    return subprocess.run(
        [sys.executable, "-c", f"{script}\nsys.exit(code)", *map(str, arguments)],
        env=inherited | environment,
        capture_output=True,
        text=True,
    )


@pytest.mark.parametrize(("samples", "code"), [(20, 0), (0, 2)])
def test_a_command_needs_no_console(tmp_path, samples, code):
    run = tmp_path / "run.gti"
    done = launch(
        *("design", "--samples", samples, "--positives", 1, "-o", run),
        before="sys.stdout = sys.stderr = None",
        after="assert os.environ['GTI_FROM_DESKTOP']",
    )
    assert (done.returncode, run.exists()) == (code, code == 0)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has this path")
@pytest.mark.parametrize("original", ["", "/users/own"])
def test_other_programs_get_the_users_own_library_path(original):
    done = launch(
        "no-such-command",
        after="print(os.environ.get('LD_LIBRARY_PATH'), os.environ.get('GTI_FROM_DESKTOP'))",
        LD_LIBRARY_PATH=f"/app/_internal:{original}",
        LD_LIBRARY_PATH_ORIG=original,
    )
    assert done.stdout.split() == [original or "None", "None"]
