"""Every export of 10,000 samples, as the whole command: python -m tests.benchmarks.exports"""

import resource
import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from gti_app._export_formats import FORMATS
from gti_app.bench.paper.big_numbers import write_seconds
from gti_app.bench.run.bench_work import Volumes
from gti_app.files.runs.run_file import save_run
from tests.bench_runs import assayed
from tests.benchmarks.measuring import print_header, print_row, timed
from tests.runs import designed

SAMPLES, BOUNDS, TARGET = 10_000, (3, 2, 1), "10 s"


def processor_seconds():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def main():
    run = assayed(designed(SAMPLES, BOUNDS), positives=[5, 4_000, 9_000], inhibitors=[77, 7_000], wrong=[11])
    run = run.with_settings(volumes=Volumes(transfer=1, well=2000))  # pools of hundreds need deep wells
    print(f"{SAMPLES:,} samples, {len(run.pools)} pools, {run.design.pools_per_sample.sum():,} transfers")
    print_header("Format", "Time", "Of it computing", "Target", "Size")
    with TemporaryDirectory() as folder:
        save_run(run, source := Path(folder, "run.gti"))
        for name in FORMATS:
            path = Path(folder, name)
            command = [sys.executable, "-m", "gti_app", "export", source, "--format", name, "-o", path]
            command += ["--volume", "0.05"] * (name == "echo")  # its pool plates hang upside down
            before = processor_seconds()
            _, seconds = timed(partial(subprocess.run, command, check=True, stdout=subprocess.DEVNULL))
            print_row(
                f"`{name}`",
                write_seconds(seconds),
                write_seconds(processor_seconds() - before),
                TARGET,
                f"{path.stat().st_size / 10**6:.2f} MB",
            )


if __name__ == "__main__":
    main()
