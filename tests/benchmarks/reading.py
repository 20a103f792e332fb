"""How long an export takes to read. Run `python -m tests.benchmarks.reading`."""

import random
import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from gti_app.files._instruments import read_export
from tests.benchmarks.measuring import (
    duration,
    in_a_fresh_process,
    peak_megabytes,
    print_header,
    print_row,
    timed,
)
from tests.exports import grid, quantstudio, text, wells_of, xlsx

RANDOM = random.Random(1)


def plate(size, low, high):
    return {well: round(RANDOM.uniform(low, high), 3) for well in wells_of(size)}


def curves(units):
    return text(quantstudio({target: plate(384, 15, 38) for target in ("N1", "N2", "IPC")}, cycles=units))


def grids(units, **saved_as):
    rows = (row for at in range(units) for row in ([f"Plate {at + 1}"], *grid(plate(1536, 0, 4), 1536), []))
    return text(rows, **saved_as)


def listed(units):
    header = ["Plate", "Well", "Fluor", "Target", "Content", "Sample", "Cq", "Cq Mean"]
    return [header] + [
        [at, well, "FAM", "N1", "Unkn", f"pool {well}", ct, ct]
        for at in range(units)
        for well, ct in plate(384, 15, 38).items()
    ]


SHAPES = {
    "qPCR results after amplification curves": lambda units: curves(units).encode(),
    "1536-well grids": lambda units: grids(units).encode(),
    "The same with decimal commas": lambda units: grids(units, delimiter=";", decimal=",").encode(),
    "A list of Cts, many plates": lambda units: text(listed(units), ",").encode(),
    "The same as .xlsx": lambda units: xlsx({"Results": listed(units)}),
}


def measure(path):
    export, seconds = timed(partial(read_export, path))
    return sum(len(channel.readings) for channel in export.channels), seconds, peak_megabytes()


def main():
    print_header(
        "Export", "Size", "Readings", "Read in", "Against a tenth", "`gti read --json`", "Peak memory"
    )
    with TemporaryDirectory() as folder:
        path = Path(folder, "export")
        for name, write in SHAPES.items():
            units, last = round(5e6 * 40 / len(write(40))), None
            for scale in (0.1, 1) if "xlsx" in name else (1, 10):
                size = path.write_bytes(write(round(units * scale)))
                readings, seconds, memory = min(in_a_fresh_process(measure, path) for _ in range(3))
                command = [sys.executable, "-m", "gti_app", "read", str(path), "--json"]
                _, whole = timed(partial(subprocess.run, command, check=True, stdout=subprocess.DEVNULL))
                ratio, last = f"{seconds / last:.1f}×" if last else "", seconds
                cells = f"{size / 1e6:.1f} MB", f"{readings:,}", duration(seconds), ratio, duration(whole)
                print_row(name, *cells, f"{memory:,.0f} MB")


if __name__ == "__main__":
    main()
