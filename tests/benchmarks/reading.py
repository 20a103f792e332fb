"""python -m tests.benchmarks.reading"""

import random
import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from gti_app._errors import InputError
from gti_app.bench.paper.big_numbers import write_seconds
from gti_app.bench.run.plates import Shape
from gti_app.files.readings.instruments import read_export
from gti_app.files.samples.reader import read_samples
from tests.benchmarks.measuring import (
    in_a_fresh_process,
    peak_megabytes,
    print_header,
    print_row,
    timed,
)
from tests.exports import grid, quantstudio, text, wells_of, xlsx

RANDOM = random.Random(1)
PLATE = Shape(8, 12)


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
    start = time.process_time()
    export, seconds = timed(partial(read_export, path))
    readings = sum(len(channel.readings) for channel in export.channels)
    return time.process_time() - start, seconds, readings


def names(count):
    return "sample\n" + "".join(f"S{number:07}\n" for number in range(count))


TOO_LARGE = {
    "119,000 names": (partial(read_samples, plate=PLATE), partial(names, 119_000)),
    "5,000,000 names": (partial(read_samples, plate=PLATE), partial(names, 5_000_000)),
    "4,000,000 Cts": (read_export, lambda: "Well,Ct\n" + "A1,25.12345\n" * 4_000_000),
    "8,000,000 Cts": (read_export, lambda: "Well,Ct\n" + "A1,25.12345\n" * 8_000_000),
}


def write_too_large(name, path):
    return path.write_text(TOO_LARGE[name][1]())


def measure_refusal(name, path):
    start = time.process_time()
    try:
        TOO_LARGE[name][0](path)
    except InputError:
        return time.process_time() - start, peak_megabytes()
    raise AssertionError(f"{name} were read")


def refusals():
    print_header("Refused", "Size", "Processor time", "Peak memory")
    with TemporaryDirectory() as folder:
        path = Path(folder, "list")
        for name in TOO_LARGE:
            size = in_a_fresh_process(write_too_large, name, path)
            work, peak = in_a_fresh_process(measure_refusal, name, path)
            print_row(name, f"{size / 1e6:.0f} MB", write_seconds(work), f"{peak:.0f} MB")


def exports():
    print_header("Export", "Size", "Readings", "Elapsed", "Processor time", "Against a tenth")
    with TemporaryDirectory() as folder:
        path = Path(folder, "export")
        for name, write in SHAPES.items():
            small, large = len(write(20)), len(write(120))
            last = None
            for wanted in (5e5, 5e6) if "xlsx" in name else (5e6, 5e7):
                size = path.write_bytes(write(round(20 + 100 * (wanted - small) / (large - small))))
                work, seconds, readings = min(in_a_fresh_process(measure, path) for _ in range(2))
                ratio, last = f"{work / last:.1f}×" if last else "", work
                print_row(
                    name,
                    f"{size / 1e6:.1f} MB",
                    f"{readings:,}",
                    write_seconds(seconds),
                    write_seconds(work),
                    ratio,
                )


if __name__ == "__main__":
    refusals()
    exports()
