"""Compiles and runs the search programs, and keeps their output so that a rerun does only what is new."""

import json
import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import Any
from zlib import crc32

FOLDER = Path(__file__).parent
WORK = FOLDER.parents[1] / "build" / "catalogue"


def run(command: str, given: str = "") -> list[dict[str, Any]]:
    """`command` is a program's name and its arguments. The programs print a JSON object on each line."""
    program, *arguments = command.split()
    saved = WORK / f"{'-'.join(command.split())}.{crc32(given.encode()):08x}.jsonl"
    if not saved.exists():
        print(command, file=sys.stderr, flush=True)
        done = subprocess.run(
            [_compiled(program), *arguments], input=given, text=True, stdout=subprocess.PIPE, check=True
        )
        saved.write_text(done.stdout)
    return [json.loads(line) for line in saved.read_text().splitlines()]


@cache
def _compiled(program: str) -> Path:
    WORK.mkdir(parents=True, exist_ok=True)
    flags = ["-std=c++20", "-O3", "-march=native"]
    subprocess.run(["g++", *flags, "-o", WORK / program, FOLDER / f"{program}.cpp"], check=True)
    return WORK / program
