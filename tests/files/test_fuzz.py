"""However a file is damaged, each reader gives an answer or one message. FUZZ_ROUNDS asks for more."""

import io
import json
import os
import random
import re
import zipfile
from contextlib import suppress

import pytest

from gti_app._errors import InputError
from gti_app.bench.run.plates import SHAPES
from gti_app.files.choices import Cell, Choices
from gti_app.files.designs.reader import read_design
from gti_app.files.readings.instruments import read_export
from gti_app.files.readings.outcome import read_outcome
from gti_app.files.readings.past_cts import read_past_cts
from gti_app.files.samples.reader import read_samples
from gti_app.model import Bounds, Progress
from tests.exports import grid, quantstudio, text, xls, xlsx, zipped
from tests.files.readings.test_cells_over_titles import CASES as EXPORTS
from tests.files.samples.test_untidy_lists import CASES as LISTS
from tests.files.tables.test_cyclers import CURVE, RDML, rdml

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "150"))
DESIGN = "sample,A1,A2\np,1,0\nq,1,1\n"
TABLE = [["Well", "Sample", "Ct"], ["A1", "p", 25.5], ["A2", "q", "#REF!"]]
WELL = {"wellIndex": 0, "reactionResults": [{"amplificationResult": {"cq": 22.5, "cqConf": 0.9, "rn": [1]}}]}
TEXTS = [
    *(
        text(case[0]) if isinstance(case[0], list) else case[0]
        for case in (*EXPORTS.values(), *LISTS.values())
    ),
    *(
        DESIGN,
        "pool,result\nA1,+\nA2,-\n",
        "sample,pools\np,1 2\nq,2 3\n",
        "Ct\n20.5\n31\n",
        "A01 T1\nA02 T2\n",
    ),
    *(text(grid({"A1": 1.5, "H12": 2})), text(quantstudio({"N1": {"A1": 20.5}})), RDML),
]
ARCHIVES = [
    xlsx({"S": TABLE}),
    zipped({"rdml_data.xml": rdml(("N1", [f"<cq>20.5</cq>{CURVE[:82]}"]), ("N2", [""]))}),
    zipped(
        {
            "primary/analysis_result.json": json.dumps({"wellResults": [WELL]}),
            "run_method.json": '{"stages": [{"repeat": 40}]}',
        }
    ),
    zipped(
        {
            "apldbio/analysis_result.txt": "Well\tCt\n0\t20.5\n",
            "plate_setup.xml": "<P><Columns>12</Columns></P>",
        }
    ),
]
ODD = [
    *'\t\n,;"-+0AH ',
    "",
    "\n\n",
    "1e999",
    "-1",
    "9" * 30,
    "NaN",
    "null",
    "[]",
    "#REF!",
    "²",
    "Well",
    "Ct",
    "Sample",
    "A1",
]


def with_bytes_changed(data, chance):
    at = chance.randrange(len(data))
    return (
        data[:at] + chance.randbytes(chance.randrange(4)) + data[at + chance.choice([0, 1, 2, 40, 10**6]) :]
    )


def with_words_changed(content, chance):
    words = re.split(r"(\W)", content)
    for _ in range(chance.randint(1, 4)):
        words[chance.randrange(len(words))] = chance.choice(chance.choice([ODD, words]))
    return "".join(words)


def damaged_text(chance):
    return with_words_changed(chance.choice([each for each in TEXTS if isinstance(each, str)]), chance)


def damaged_container(chance):
    return with_bytes_changed(chance.choice([*ARCHIVES, xls({"S": TABLE})]), chance)


def damaged_member(chance):
    archive = zipfile.ZipFile(io.BytesIO(chance.choice(ARCHIVES)))
    members = {name: archive.read(name).decode() for name in archive.namelist()}
    name = chance.choice([name for name in members if not name.startswith(("doc", "xl/theme"))])
    return zipped(members | {name: with_words_changed(members[name], chance)})


def pointing(chance):
    line = chance.randint(1, 4)
    one, other = (Cell(line, chance.randrange(4)) for _ in range(2))
    return chance.choice(
        [
            Choices(grid_at=(one,)),
            Choices(wells_at=one, values_at=(other,)),
            Choices(names_at=one, places_at=other),
        ]
    )


@pytest.mark.parametrize("damaged", [damaged_text, damaged_container, damaged_member])
def test_an_answer_or_one_message(file, damaged):
    plate, bounds = SHAPES[96], Bounds(1)
    run, _ = read_design(file(DESIGN), bounds, plate, Progress())
    readers = [
        lambda path, choices: read_export(path, choices),
        lambda path, choices: read_outcome(path, run, choices),
        lambda path, choices: read_samples(path, plate, choices=choices),
        lambda path, _: read_design(path, bounds, plate, Progress()),
        lambda path, _: read_past_cts(path),
    ]
    for seed in range(ROUNDS):
        chance = random.Random(seed)
        path, choices = file(damaged(chance)), pointing(chance) if seed % 3 == 0 else Choices()
        for read in readers:
            try:
                with suppress(InputError):
                    read(path, choices)
            except Exception as error:
                error.add_note(f"seed {seed}")
                raise
