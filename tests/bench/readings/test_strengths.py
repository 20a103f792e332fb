from math import inf, nan

import numpy as np
import pytest

from gti_app.bench.answers.chance_words import findings
from gti_app.bench.answers.chances import estimate_run, usual_rates
from gti_app.bench.bases.changes import imported_run
from gti_app.bench.readings.strengths import Measured
from gti_app.bench.run.cutoff import Cutoff, Mark, Side
from gti_app.bench.run.plates import SHAPES
from gti_app.bench.run.readout import Readout, Series
from gti_app.model import Bounds, Design, Progress, Result
from tests.runs import with_readout


def run_reading(readings, side, cutoff, *, is_ct=False, spiked=()):
    names = [f"n{index}" for index in range(len(readings))]
    design = Design.from_matrix(np.eye(len(readings)), spiked=spiked)
    run = imported_run(design, names, names, Bounds(1), SHAPES[96])
    series = Series("T", is_ct, dict(zip(run.pools.places, readings, strict=True)))
    return with_readout(run, Readout(source="", channels=(series,), target=Cutoff("T", side, cutoff)))


def test_only_the_cts_of_plain_positive_pools_count():
    run = run_reading([25.0, 0.0, 39.0, Mark.EMPTY, 20.0, 30.0], Side.BELOW, 38, is_ct=True, spiked=[4])
    strengths = Measured.of(run.with_results({5: Result.NEGATIVE})).strengths
    np.testing.assert_equal(strengths.pools, [-25, -inf, -inf, nan, nan, nan])
    assert strengths.cutoff == -38


def test_counts_lose_their_background():
    scale, strengths = Measured.of(run_reading([74.0, 8.0, 10.0, 12.0, Mark.OVERFLOW], Side.ABOVE, 26))
    np.testing.assert_equal(strengths.pools, [6, -inf, -inf, -inf, nan])
    assert (strengths.cutoff, scale.reading(6)) == (4, 74)


@pytest.mark.parametrize(("side", "cutoff"), [(Side.BELOW, 0.5), (Side.ABOVE, 3)])
def test_none_for_a_competitive_assay_or_without_a_positive(side, cutoff):
    assert Measured.of(run_reading([0.1, 2.0], side, cutoff)) is None


def test_it_says_when_the_estimate_doubts_a_call():
    run = run_reading([25.0, 0.0], Side.BELOW, 38, is_ct=True)
    chances = estimate_run(run, usual_rates(run, 0.001, 0, 0.1), Progress(), use_strength=False)
    [doubt] = findings(run, run.call(), chances)
    assert "n0 unlikely though called positive" in doubt


def test_it_names_a_likely_positive_that_the_retest_list_lacks():
    # "wide" and "last" suffice for yes or no, but two of wide's pools are eight cycles earlier.
    matrix = [[1, 1, 1, 1, 0], [1, 1, 0, 0, 0], [0, 0, 1, 1, 0], [0, 0, 0, 0, 1]]
    run = imported_run(
        Design.from_matrix(matrix), ["wide", "left", "right", "last"], "vwxyz", Bounds(0), SHAPES[96]
    )
    series = Series("T", True, dict(zip(run.pools.places, [22.0, 22.0, 30.0, 30.0, 25.0], strict=True)))
    run = with_readout(run, Readout(source="", channels=(series,), target=Cutoff("T", Side.BELOW, 38)))
    chances = estimate_run(run, usual_rates(run, 0.1, 0, 0.001), Progress())
    [doubt] = findings(run, run.call(), chances)
    assert "finds left and right likely positive though not on the retest list" in doubt
