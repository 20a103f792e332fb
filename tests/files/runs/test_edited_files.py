"""However the fields of a run or an assay are edited, what follows gives an answer or one message.

FUZZ_ROUNDS asks for more.
"""

import json
import os
import random
from contextlib import suppress
from copy import deepcopy
from functools import partial
from pathlib import Path

import pytest

from gti_app._errors import InputError
from gti_app._resources import resource
from gti_app.bench.answers.retest import with_next_round
from gti_app.cli.main import main
from gti_app.files.exports.export import export
from gti_app.files.runs.run_file import load_run, save_run
from tests.cli.lab import CUTOFFS
from tests.screenings import latest_read, planned, played_out

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "20"))
NUMBERS = [0, 1, 2, -1, 0.5, 1e-300, 97, 99_999, 10**30, 1e308]
WORDS = ["", " ", "A1", "H12", "+", "-", "x", "positive", "inhibitor", "undetermined", "negative", "é\n<b>"]


def places_in(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key)
            yield from places_in(value[key], (*path, key))


def edited(fields, chance):
    """Each kind of field is as likely as any other, however many samples there are."""
    fields = deepcopy(fields)
    for _ in range(chance.randint(1, 2)):
        kinds = {}
        for place in places_in(fields):
            kinds.setdefault(tuple(key for key in place if isinstance(key, str))[:3], []).append(place)
        *path, key = chance.choice(chance.choice(list(kinds.values())))
        holder = fields
        for step in path:
            holder = holder[step]
        holder[key] = chance.choice(others_for(holder[key]))
    return fields


def others_for(value):
    """Mostly of its own type, to get past the schema."""
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int | float):
        return [*NUMBERS, value + 1, value - 1]
    if isinstance(value, list):
        longer = [[*value, more] for more in (*value[:1], [], 0)]
        return [[], value[1:], value[:-1], value[::-1], [[0, 0]], *longer]
    if isinstance(value, dict):
        return [None, *({key: value[key] for key in value if key != gone} for gone in list(value)[:3])]
    return WORDS if isinstance(value, str) else [*NUMBERS[:5], "A1"]


def fields_of(path):
    fields = json.loads(path.read_text(encoding="utf-8"))
    fields.pop("checksum", None)
    return fields


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    path = tmp_path_factory.mktemp("runs") / "finished.gti"
    save_run(played_out(planned(96), [7, 50], [20]), path)
    return path


def use_run(path):
    run = load_run(path)
    if not run.has_results:
        run = latest_read(run, [0])
    calls = run.call(time_limit=1)
    with suppress(InputError):
        save_run(with_next_round(run, calls), path, may_call=False)
    for name in ("report", "tables", "calls", "plan"):
        with suppress(InputError):
            export(run, name, path.with_suffix(".out"), calls=calls)


def use_assay(command, path):
    run = path.with_name("run.gti")
    code = main([command, "--samples", "12", "--assay", str(path), "-o", str(run), "--force"])
    assert code in (0, 2)
    if code:
        raise InputError("refused")
    use_run(run)


def try_edits(source, path, use):
    fields, used = fields_of(source), 0
    for seed in range(ROUNDS):
        path.write_text(json.dumps(edited(fields, random.Random(seed))))
        try:
            with suppress(InputError):
                use(path)
                used += 1
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    assert used > ROUNDS // 10


@pytest.mark.parametrize("example", ["screening", "inhibitor-and-wrong-well"])
def test_an_edited_run(example, tmp_path):
    try_edits(resource(f"examples/{example}.gti"), tmp_path / "run.gti", use_run)


def test_an_edited_run_with_kept_calls(finished, tmp_path):
    try_edits(finished, tmp_path / "run.gti", use_run)


@pytest.mark.parametrize("name", ["version-1-in-full", "version-2"])
def test_an_edited_run_of_an_older_release(name, tmp_path):
    try_edits(Path(__file__).with_name(f"{name}.gti"), tmp_path / "run.gti", use_run)


@pytest.mark.parametrize(
    ("command", "basis"), [("design", "--positives 1 --errors 1"), ("plan", "--prevalence 1% --rounds 3")]
)
def test_an_edited_assay(tmp_path, command, basis):
    source = tmp_path / "source.gti-assay"
    assert main([*f"assay --name Flu {basis} {CUTOFFS} --positive-controls H12 -o".split(), str(source)]) == 0
    try_edits(source, tmp_path / "edited.gti-assay", partial(use_assay, command))


@pytest.mark.parametrize("pool", [[], [7, 7]])
def test_a_next_pool_that_cannot_be_pipetted_is_damage(finished, tmp_path, capsys, pool):
    fields, path = fields_of(finished), tmp_path / "run.gti"
    fields["calls"] |= {"retest": [7], "next_pools": [pool]}
    path.write_text(json.dumps(fields))
    assert main(["retest", str(path)]) == 2
    assert "damaged: a pool of its next round" in capsys.readouterr().err
