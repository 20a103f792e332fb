import threading

import pytest

from gti_app.bench.planning.request import Request
from gti_app.bench.run.run import Run
from gti_app.model import Progress
from gti_app.ui.state.tasks import Task


def endless(*arguments, **options):
    progress = next(each for each in arguments if isinstance(each, Progress))
    while True:
        progress.report("Still going", 0.5)


def test_a_late_answer_to_an_old_question_is_dropped(window, qtbot):
    task, answers, release = Task(window), [], threading.Event()
    task.start(lambda progress: release.wait() and "old", answers.append, pytest.fail)
    task.start(lambda progress: threading.current_thread(), answers.append, pytest.fail)
    qtbot.waitUntil(lambda: not task.busy)
    release.set()
    task.shut_down()
    qtbot.wait(10)
    assert len(answers) == 1
    assert answers[0] not in ("old", threading.main_thread())


def test_decoding_shows_progress_hides_old_calls_and_can_be_cancelled(user, window, grid, qtbot, monkeypatch):
    user.command("rest")
    user.click_well(grid, 0)
    results = window.results
    with monkeypatch.context() as patch:
        patch.setattr(Run, "call", endless)
        qtbot.keyClicks(grid, "++")
        assert user.read_out().startswith("++-")
        assert (results.headline.text(), results.table.model().rowCount()) == ("Decoding…", 0)
        qtbot.waitUntil(results.progress.isVisible)
        user.press(results.progress.cancel_button)
    assert "cancelled" in results.notices[0].text
    user.press(results.notices[0].button)
    assert results.table.model().rowCount() == 384


def test_cancelling_a_design_goes_back_to_the_one_in_place(user, window, qtbot, monkeypatch):
    monkeypatch.setattr(Request, "planned", endless)
    panel = window.parameters
    panel.samples.setValue(500)
    assert panel.cost.wells.text() == "Designing…"
    assert not window.commands["save"].isEnabled()
    qtbot.waitUntil(panel.cost.progress.isVisible)
    user.press(panel.cost.progress.cancel_button)
    assert panel.samples.value() == 384
    assert panel.cost.wells.text().endswith("not 384")


def test_an_impossible_request_shows_beside_the_parameters(user, window):
    user.fill(window.parameters.by_bounds.positives, 0)
    assert "1 or more" in window.parameters.cost.problem.text
    assert not window.steps.isEnabled()
    user.press(window.parameters.cost.problem.button)
    assert window.parameters.by_bounds.positives.value() == 2
    assert window.steps.isEnabled()
