import random
from dataclasses import replace

import pytest

from gti_app.bench.answers import call_words
from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.evidence import pool_evidence, sample_evidence
from gti_app.bench.bases.changes import imported_run
from gti_app.bench.planning.cost import Cost
from gti_app.bench.planning.practice import describe_planted, plant, random_plate, simulated
from gti_app.bench.run.plates import SHAPES
from gti_app.bench.run.run import Planted
from gti_app.files.runs.examples import EXAMPLES, NEW_RUNS, example_subjects
from gti_app.files.runs.run_file import load_run
from gti_app.model import Bounds, Call, Design, Result
from scripts.make_examples import examples
from tests.runs import designed, read


def test_a_hidden_extra_positive_is_named():
    # b lights one well that a does not, so it passes for a wrong well.
    design = Design([[0, 1, 2, 3], [3, 4]], 5)
    run = imported_run(design, ["a", "b"], list("VWXYZ"), Bounds(1, 0, 1), SHAPES[96])
    run = read(run, positives=[0, 1])
    decoding = run.call()
    assert call_words.describe_suspects(run, decoding) == "Pool Z reads wrong"
    assert call_words.warnings(run, decoding) == [
        "One more positive would explain the plate with no wrong well. These calls would change: b positive."
    ]


def test_a_half_read_plate_does_not_claim_that_there_are_no_positives():
    run = designed().with_results({0: Result.NEGATIVE})
    assert Answer(run, run.call()).headline == "96 undetermined"
    assert "unread" in call_words.warnings(run, run.call())[0]


def test_a_time_out_is_said():
    run = read(designed(), [3])
    decoding = run.call(time_limit=0)
    assert "Time ran out" in call_words.warnings(run, decoding)[0]
    assert "Time ran out" in sample_evidence(run, decoding, 3)[1]


def test_evidence_names_the_inhibitor_and_the_wrong_well():
    # Sample 2 silences three of sample 1's pools, too many to be wrong wells.
    design = Design([range(8), range(3), range(8, 13)], 13)
    run = imported_run(design, "123", list("abcdefghijklm"), Bounds(1, 1, 1), SHAPES[96])
    run = read(run, positives=[0], inhibitors=[1], flipped=[12])
    decoding = run.call()
    assert "Negative, silenced by inhibitor sample 2" in "\n".join(sample_evidence(run, decoding, 0))
    assert "Negative despite positive sample 1" in "\n".join(sample_evidence(run, decoding, 1))
    assert "reads wrong" in pool_evidence(run, decoding, 12)[0]


def test_cost_says_when_pooling_saves_nothing():
    assert "saves nothing" in Cost.of(designed(5, (2, 1, 0)).design).saving
    assert "takes 12 wells" in Cost.of(designed(12, (2, 1, 1)).design).saving
    assert Cost.of(designed(384).design).saving.endswith("% fewer than testing each sample")


def test_planting_keeps_the_wells_that_the_user_made_wrong():
    run = simulated(designed(), Planted())
    wrong = next(pool for pool in range(len(run.pools)) if pool not in run.design.pools_of(4))
    run = plant(run.with_results({wrong: Result.POSITIVE}), [4], Call.POSITIVE)
    assert run.results == read(run, [4], flipped=[wrong]).results
    assert describe_planted(run) == f"Planted: sample 5 positive; well {run.pools.names[wrong]} wrong."
    assert plant(run, [4], Call.INHIBITOR).planted == (set(), {4})


def test_a_random_plate_stays_within_the_bounds():
    for seed in range(5):
        run = random_plate(designed(), random.Random(seed))
        assert set(run.call().samples_called(Call.POSITIVE)) == run.planted.positives


def test_the_shipped_examples_are_up_to_date_and_labelled():
    shipped, made = {example.file: example.load() for example in (*NEW_RUNS.values(), *EXAMPLES)}, examples()
    shipped |= {f"donors/{path.stem}": load_run(path) for path in example_subjects(but="Donor 1")}
    for name, run in made.items():
        if run.plan.expected:  # the last digits of its sums depend on the processor
            expected = shipped[name].plan.expected
            for field, figure in vars(expected).items():
                assert getattr(run.plan.expected, field) == (figure and pytest.approx(figure, rel=1e-3))
            made[name] = replace(run, plan=replace(run.plan, expected=expected))
    assert shipped == made
    for example in EXAMPLES:
        run = example.load()
        assert "simulated" in call_words.warnings(run, run.call())[0]
