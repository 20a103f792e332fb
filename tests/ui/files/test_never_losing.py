import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from gti_app.bench.run.paperwork import Paperwork
from gti_app.files.runs.recovery import RecoveryFolder
from gti_app.files.runs.run_file import load_run, save_run
from gti_app.model import Bounds, Result
from gti_app.ui.shell._accidents import Accidents
from gti_app.ui.shell._text_windows import RecordOfChanges
from gti_app.ui.state.tasks import Task
from tests.runs import designed

PLUS, MINUS = Result.POSITIVE, Result.NEGATIVE


def crash(folder, run, when):
    """Runs the real app in a process of its own, and kills it once it says so."""
    command = [sys.executable, str(Path(__file__).with_name("doomed_window.py")), str(run), when]
    environment = {**os.environ, "GTI_BENCH_HOME": str(folder), "QT_QPA_PLATFORM": "offscreen"}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "kill me\n"
        process.kill()
    assert process.returncode in (1, -getattr(signal, "SIGKILL", 0))


@pytest.fixture
def path(tmp_path):
    save_run(designed().with_results({0: MINUS}), tmp_path / "run.gti")
    return tmp_path / "run.gti"


@pytest.fixture
def opened(user, path):
    user.command("open", path)
    user.document.enter_results("marking", {1: PLUS})
    return path


@pytest.mark.parametrize("when", ["while idle", "while saving", "while writing the recovery file"])
def test_a_killed_window_loses_neither_the_file_nor_the_edits(user, window, path, when):
    before = path.read_bytes()
    crash(window.profile.folder, path, when)
    assert path.read_bytes() == before

    user.command("recover", answers=[None])
    assert not user.document.run.has_results
    user.command("recover", answers=["Recover"])
    assert "run.gti" in user.asked[-1]
    assert user.read_out().startswith("-++.")
    assert window.windowTitle().startswith("run.gti*")
    user.command("save")
    assert load_run(path).results[:3] == (MINUS, PLUS, PLUS)
    window.shut_down()
    assert not list((window.profile.folder / "recovery").iterdir())


def test_recovered_work_does_not_replace_a_file_that_changed_meanwhile(user, window, path):
    crash(window.profile.folder, path, "while idle")
    save_run(designed().with_results({5: PLUS}), path)
    user.command("recover", answers=["Recover"])
    user.command("save", answers=[None])
    assert "has changed on disk" in user.asked[-1]


def test_a_live_windows_work_is_not_offered_and_goes_once_saved(qtbot, user, other_user, opened):
    (lock,) = (user.window.profile.folder / "recovery").glob(f"{user.window.recovery._folder.path.name}.lock")
    folder = RecoveryFolder(lock.with_suffix(""))
    qtbot.waitUntil(lambda: folder.origin == opened)
    assert folder.read().run == user.document.run
    assert other_user.window.recovery.abandoned == []
    user.command("save")
    qtbot.waitUntil(lambda: not folder.path.exists())


def test_a_recovery_file_that_cannot_be_written_is_said(qtbot, user, window):
    window.recovery._folder.path.write_text("in the way")
    user.document.enter_results("marking", {1: PLUS})
    qtbot.waitUntil(lambda: "A crash would lose unsaved work" in window.notice.text)


@pytest.mark.parametrize("number", [28, 30, 112], ids=["full", "read-only", "host is down"])
def test_a_failed_save_leaves_the_file_and_the_open_run(user, window, opened, monkeypatch, number):
    def fail(descriptor):
        raise OSError(number, os.strerror(number))

    before, run = opened.read_bytes(), user.document.run
    monkeypatch.setattr(os, "fsync", fail)
    user.command("save")
    assert os.strerror(number) in window.notice.text
    assert (opened.read_bytes(), user.document.run, user.document.has_unsaved_work) == (before, run, True)


def test_a_vanished_folder_offers_another_place(user, window, opened, tmp_path_factory):
    elsewhere = tmp_path_factory.mktemp("elsewhere") / "run.gti"
    opened.parent.rename(opened.parent.with_name(f"{opened.parent.name}-gone"))
    user.command("save")
    user.file = elsewhere
    user.press(window.notice.button)
    assert load_run(elsewhere) == user.document.run


def test_any_change_on_disk_is_asked_about(user, opened):
    theirs = load_run(opened).with_results({1: PLUS})  # we would lose none of its results
    save_run(theirs, opened)
    user.command("save", answers=[None])
    assert "has changed on disk" in user.asked[-1]
    user.command("save", opened.with_name("mine.gti"), answers=["Save as…"])
    assert (load_run(opened).record, user.document.path.name) == ((), "mine.gti")


def test_a_run_that_is_open_in_another_window_is_asked_about(user, other_user, opened):
    other_user.command("open", opened)
    assert "open in another window" in other_user.window.notice.text
    other_user.command("save", answers=[None])
    user.command("save")
    user.command("new")
    other_user.command("open", opened)
    other_user.command("save")
    assert other_user.window.notice.text == ""


def test_the_record_keeps_every_change_through_undo_and_saving(user, window, opened):
    user.document.enter_results("marking", {0: PLUS})
    user.document.read_within(Bounds(3, 0, 0))
    user.command("undo")
    user.command("save")
    record = load_run(opened).record
    assert record == user.document.run.record
    assert [change.text for change in record[:2]] == [
        "Marking: A2 from unread to positive.",
        "Marking: A1 from negative to positive.",
    ]
    assert "bounds are up to 3 positives" in record[2].text
    assert record[3].text.startswith("Undo of the change of bounds")
    user.command("record")
    shown = window.findChild(RecordOfChanges).text.toPlainText()
    assert all(change.text in shown and f"{change.time:%H:%M:%S}" in shown for change in record)


def test_trying_parameters_leaves_no_record_but_clearing_results_does(user, window):
    user.fill(window.parameters.samples, 50)
    assert user.document.run.record == ()
    user.document.enter_results("marking", {0: PLUS})
    user.press(window.parameters.cost.lock.button, answers=["Design new pools"])
    assert user.document.run.record[-1].text.endswith("with 1 result.")


@pytest.mark.parametrize("place", ["slot", "worker"])
def test_an_unexpected_error_is_shown_and_logged_and_the_run_stays(qtbot, user, opened, monkeypatch, place):
    for hook in ("sys.excepthook", "threading.excepthook"):
        monkeypatch.setattr(hook, None)
    monkeypatch.setattr("faulthandler.enable", lambda file: file.close())
    window, run = user.window, user.document.run
    accidents = Accidents(window, window.profile.folder)
    accidents.catch_everything()
    if place == "slot":
        window.commands["find"].triggered.connect(lambda: 1 / 0)
        user.command("find")
    else:
        Task(user.document).start(lambda progress: 1 / 0, print, lambda problem: None)
    qtbot.waitUntil(lambda: accidents.dialog is not None)
    assert "ZeroDivisionError" in accidents.dialog.detailedText()
    assert "ZeroDivisionError" in (window.profile.folder / "errors.log").read_text()
    assert user.document.run is run
    accidents.dialog.close()


def test_a_save_by_another_while_the_question_is_open_is_asked_about_too(user, opened, monkeypatch):
    run = load_run(opened)
    first, second = (replace(run, paperwork=Paperwork(operator=name)) for name in ("Ann", "Bo"))
    save_run(first, opened)
    answers = ["Replace", None]

    def choose(question, *_):
        save_run(second, opened)
        return answers.pop(0)

    monkeypatch.setattr(user, "choose", choose)
    assert not user.window.files.save()
    assert (answers, load_run(opened)) == ([], second)
