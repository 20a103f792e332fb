"""How long `gti history` takes on folders of 384-sample runs: python -m tests.benchmarks.history"""

import json
import os
import resource
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from gti_app.bench.run.paperwork import Paperwork
from gti_app.files.runs.run_file import save_run
from tests.benchmarks.measuring import print_header, print_row
from tests.histories import finished, named, plan_of
from tests.runs import designed, read

PLATES = 20  # that differ in their results; the runs made of them differ in their samples


def fill(folder, count):
    """A third each in versions 1, 2 and 3. One guarantee in twenty holds more positives than it allows."""
    rng, plan, design = Random(0), plan_of(384), designed(384)
    guarantees = [read(design, rng.sample(range(384), at % 3 if at else 4)) for at in range(PLATES)]
    screenings = [finished(plan, dict.fromkeys(rng.sample(range(384), at % 7), 27)) for at in range(PLATES)]
    screenings = [replace(run, kept_calls=run.basis.calls_to_keep(run, True)) for run in screenings]
    for number in range(count):
        kind = number % 3
        run = named((screenings if kind == 2 else guarantees)[number % PLATES], f"B{number}")
        save_run(run if kind else replace(run, paperwork=Paperwork()), folder / f"{number}.gti")
    return Counter(json.loads(path.read_bytes())["version"] for path in folder.iterdir())


def cpu_seconds(folder, home, expected, *flags):
    """Of the whole command, with its start."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [sys.executable, "-m", "gti_app", "history", folder, "--json", *flags]
    done = subprocess.run(
        command, env={**os.environ, "GTI_BENCH_HOME": home}, capture_output=True, check=True
    )
    assert len(json.loads(done.stdout)["runs"]) == expected
    return f"{sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before:.2f} s"


if __name__ == "__main__":
    print_header("Runs", "By version", "First time", "Again", "Find a sample")
    for count in (500, 5_000):
        with TemporaryDirectory() as folder, TemporaryDirectory() as home:
            versions = dict(sorted(fill(Path(folder), count).items()))
            times = [cpu_seconds(folder, home, count) for _ in range(2)]
            print_row(count, versions, *times, cpu_seconds(folder, home, 1, "--find", "B7-100"))
    print("\nTargets: 10 s and then 1 s for 500 runs, and at most twelve times their figures for 5,000.")
