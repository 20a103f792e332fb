"""The lab's own say, in the window."""

import pytest

from gti_app.bench.planning.arrangement import with_controls
from gti_app.bench.run.plates import Place
from gti_app.model import Result
from gti_app.ui.state.selection import Picked
from tests.runs import designed, read
from tests.ui.batches import take_next


@pytest.fixture
def failed(user):
    """With a plate whose positive control stayed dark."""
    run = read(designed(48, (1, 0, 0)).with_settings(positive_controls=("H12",)), [3])
    user.document.edit("plate", with_controls(run).with_wells({Place(0, 7, 11): Result.NEGATIVE}))
    user.wait()
    return user


def test_a_failed_plate_is_unmistakable_and_the_next_step_repeats_it(failed):
    assert "H12" in failed.window.results.stop.text
    failed.command("read")
    take_next(failed, "Repeat the plate")
    first, second = failed.document.run.stages
    assert first.faults and second.design == first.design and not second.has_results


def test_accepting_it_takes_a_reason(failed):
    stop = failed.window.results.stop
    failed.command("read")
    failed.press(stop.button, answers=[None])
    assert stop.text
    failed.press(stop.button, answers=["The control was left out"])
    assert (stop.text, failed.document.run.first.acceptance) == ("", "The control was left out")


def test_a_picked_sample_is_retested_or_withdrawn(user):
    user.document.edit("plate", read(designed(48, (1, 0, 0)), [3]))
    user.wait()
    user.document.selection.pick(Picked.SAMPLE, [5])
    user.command("withdraw", answers=["tube empty"])
    assert user.document.run.withdrawn == {5: "tube empty"}
    user.command("withdraw")
    user.command("retest picked", answers=["Diluted 1:10"])
    latest = user.document.run.latest
    assert (latest.design.samples_in(0).tolist(), latest.dilutions) == ([5], {0: 10})
