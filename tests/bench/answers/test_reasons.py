import random
import re
from dataclasses import replace

import pytest

from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.evidence import sample_evidence
from gti_app.bench.answers.reasons import reasons_for
from gti_app.bench.bases.changes import imported_run
from gti_app.bench.pipetting.slips import with_slip
from gti_app.bench.run.bench_work import Control, ControlKind
from gti_app.bench.run.calls import CLEARED_CALLS
from gti_app.bench.run.cutoff import Cutoff, Side
from gti_app.bench.run.plates import SHAPES, Place
from gti_app.bench.run.readout import Readout, Series
from gti_app.model import Bounds, Design, Result
from tests.bench_runs import assayed
from tests.runs import showing, with_first, with_readout

WELLS = [f"A{column}" for column in range(1, 13)]


def small(rows, results, bounds=(1, 0, 0), control=False, spiked=()):
    """The samples are a, b, c… and the wells A1, A2… A dot is an unread well."""
    design = Design(rows, len(results), spiked=spiked)
    run = imported_run(design, "abcdefghij"[: len(rows)], WELLS[: len(results)], Bounds(*bounds), SHAPES[96])
    return showing(run.with_internal_control(control), tuple(Result(r.strip(".")) for r in results))


def reason(run, sample):
    return reasons_for(Answer(run, run.call())).of(sample)


@pytest.mark.parametrize(
    ("run", "expected"),
    [
        (
            small([[0, 1, 2], [0, 3], [3]], "+--+", control=True),
            "Cleared by A2 and A3 (its own wells), whose controls passed.",
        ),
        (small([[0, 1], [0, 2], [1]], "+-+"), "Cleared by A2, which reads negative."),
        (
            small([[0, 1], [0, 2], [1, 3]], "+-+-", (1, 1, 0)),
            "Cleared by A2, which reads negative, together with the rest of the plate.",
        ),
        (
            small([[0, 1, 2], [0, 3], [1, 4], [2]], "++.++", (2, 0, 0)),
            "No well clears it: b and c account for A1 and A2; A3 is unread. "
            "The bounds leave no room for it to be positive.",
        ),
        (
            small([[], [0]], "+"),
            "No well clears it: it is in no pool. The bounds leave no room for it to be positive.",
        ),
    ],
)
def test_a_cleared_sample_says_what_cleared_it(run, expected):
    assert reason(run, 0) == expected


def test_a_well_that_is_silenced_or_wrong_clears_nobody():
    # c silences A1 to A3, where b is positive, and A10 reads wrong.
    rows = [[0, 9, 10, 11], range(10), range(3), [10, 11]]
    run = small(rows, "---++++++---", (1, 1, 1))
    assert run.call().suspect_wells == (9,)
    assert reason(run, 0) == "Cleared by A11 and A12, which read negative."
    assert "It shares A1, A2 and A3 with inhibitor c." in reason(run, 1)
    assert "A10 is taken as wrong" in reason(run, 1)
    assert "should have lit A1, A2 and A3" in reason(run, 2)


def test_a_positive_well_that_is_overruled_is_named():
    run = small([[0, 1, 2], [0, 1, 2]], "+--", (1, 0, 1))
    assert reason(run, 0) == "Cleared by A2 and A3, which read negative. A1 is taken as wrong."


def test_a_control_is_said_to_pass_only_where_it_was_seen_to():
    run = small([[0, 1], [0, 1]], "--", control=True)
    cts = dict.fromkeys(run.pools.places, 0.0)
    channels = (Series("N1", True, cts), Series("IC", True, {**cts, Place(0, 0, 0): 25.0}))
    readout = Readout(source="f", channels=channels, target=Cutoff("N1", Side.BELOW, 38))
    assert reason(with_first(run, readout=readout), 0) == "Cleared by A1 and A2, which read negative."
    read = with_readout(run, replace(readout, control=Cutoff("IC", Side.BELOW, 38)))
    typed_over = read.with_results({1: Result.NEGATIVE})
    assert reason(typed_over, 0) == "Cleared by A1 and A2 (set by hand), which read negative."
    failed = with_first(run, controls=(Control(ControlKind.POSITIVE, Place(0, 7, 0), Result.NEGATIVE),))
    assert reason(failed, 0).startswith("A control failed") and "passed" not in reason(failed, 0)


def test_a_well_that_a_sample_missed_does_not_clear_it():
    run = with_slip(each := small([[0, 1], [0, 1]], "--"), each.first, 0, "A2", went_in=False)
    assert reason(run, 0) == "Cleared by A1, which reads negative. a missed well A2."


@pytest.mark.parametrize("control", [False, True])
def test_what_is_said_of_wells_is_true_on_random_plates(control):
    rng, alone = random.Random(control), 0
    reads = {
        "reads? positive": "+",
        "reads? negative": "-",
        "(?:is|are) inhibited": "x",
        "(?:is|are) unread": "",
    }
    for _ in range(120):
        rows = [rng.sample(range(12), rng.randint(2, 5)) for _ in range(8)]
        bounds = (rng.randint(1, 2), rng.randint(0, 1), rng.randint(0, 1))
        run = small(rows, "." * 12, bounds, control, spiked=rng.sample(range(12), rng.choice([0, 2])))
        run = assayed(run, [0, 1][: bounds[0]], [2][: bounds[1]], wrong=[0][: bounds[2]], unread=[1])
        decoding = run.call()
        for sample, pools in enumerate(rows):
            _, text, *details = sample_evidence(run, decoding, sample)
            assert {WELLS.index(well) for well in re.findall(r"A\d+", text)} <= set(pools)
            for verb, result in reads.items():
                for wells in re.findall(rf"[.;] ([^.;]*?) {verb}[.;]", text):
                    assert {run.results[WELLS.index(w)] for w in re.findall(r"A\d+", wells)} == {result}
            if decoding[sample] in CLEARED_CALLS:
                said = " ".join([text, *details]).replace("Positive, and reads wrong", "")
                assert "Positive" not in said and " positive;" not in text
            if text.startswith("Cleared") and "rest of the plate" not in text and bounds[1:] == (control, 0):
                named = {WELLS.index(well) for well in re.findall(r"A\d+", text)}
                only = run.with_results(dict.fromkeys(set(range(12)) - named, Result.UNREAD))
                assert only.call().by_sample[sample] in CLEARED_CALLS
                alone += 1
    assert alone > 50
