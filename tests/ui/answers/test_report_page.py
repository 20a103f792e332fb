import csv
from dataclasses import replace

import pypdfium2
import pytest
from PySide6.QtCore import Qt

from gti_app.bench.run.paperwork import Paperwork
from gti_app.files.runs.run_file import load_run
from gti_app.model import Result
from tests.bench_runs import AWKWARD, assayed
from tests.runs import designed


@pytest.fixture
def page(user, window):
    run = assayed(designed(48, (2, 1, 1), control=True), positives=[2, 30], inhibitors=[7])
    names = (*AWKWARD, *(f"S{number}" for number in range(len(AWKWARD), 48)))
    window.document.open(replace(run, samples=replace(run.samples, names=names)))
    window.show_page(window.report_page)
    user.wait()
    return window.report_page


def squeezed(text):
    return "".join(text.split())


def test_the_preview_reads_like_the_first_page_of_the_pdf(user, page, qtbot, tmp_path):
    qtbot.keyClicks(page.fields.operator, "<i>Bench & 2")
    qtbot.keyClicks(page.fields.notes, "Thawed twice")
    user.file = tmp_path / "report.pdf"
    user.press(page.buttons["report"])
    lines = pypdfium2.PdfDocument(user.file.read_bytes())[0].get_textpage().get_text_range().splitlines()
    shown = squeezed(page.preview.toPlainText())
    assert all(
        squeezed(part) in shown for part in ["Positive <b> and S30", "<r>&</r>", "<i>Bench & 2", "twice"]
    )
    body = [line for line in lines if not line.startswith(("Written", "Fingerprint"))]
    assert len(body) > 20 and [line for line in body if squeezed(line) not in shown] == []


def test_typing_is_in_the_run_at_once_keeps_the_calls_and_can_be_undone(user, page, qtbot, tmp_path):
    decoding = user.document.calls
    qtbot.keyClicks(page.fields.batch, "B-17")
    qtbot.keyClicks(page.fields.notes, "ok")
    assert user.document.calls is decoding
    user.command("save", tmp_path / "run.gti")
    assert load_run(tmp_path / "run.gti").paperwork == Paperwork(batch="B-17", notes="ok")
    page.fields.notes.setFocus()
    qtbot.keyClick(page.fields.notes, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert (page.fields.batch.text(), page.fields.notes.toPlainText()) == ("B-17", "")
    user.command("undo")
    assert user.document.run.paperwork == Paperwork() and not page.fields.batch.text()


def test_too_long_a_text_is_refused_in_place(user, page, qtbot):
    qtbot.keyClicks(page.fields.notes, "kept")
    page.fields.notes.insertPlainText("x" * 10_000)
    assert "10,000" in page.fields.problem.text
    assert page.fields.notes.toPlainText() == user.document.run.paperwork.notes == "kept"


def test_no_stale_call_shows_and_a_changed_run_needs_a_new_report(user, page, tmp_path):
    user.file = tmp_path / "report.pdf"
    assert not page.is_saved
    user.press(page.buttons["report"])
    assert page.is_saved
    user.document.enter_results("typing", dict.fromkeys(range(len(user.document.run.pools)), Result.NEGATIVE))
    assert not page.preview.toPlainText() and not page.is_saved
    user.wait()
    assert "No positives" in page.preview.toPlainText()


def test_a_report_that_cannot_be_written_is_not_done(user, window, page, tmp_path):
    user.file = tmp_path / "missing" / "report.pdf"
    user.press(page.buttons["report"])
    assert "report.pdf" in window.notice.text and "Saved" not in window.notice.text and not page.is_saved


def test_chances_that_are_still_being_estimated_reach_the_file(user, window, page, tmp_path):
    user.file = tmp_path / "calls.csv"
    window.results.estimate_box.switch.click()
    user.press(page.buttons["calls"])
    with user.file.open(encoding="utf-8-sig", newline="") as file:
        chances = [float(row["estimated chance positive"]) for row in csv.DictReader(file)]
    assert [sample for sample, chance in enumerate(chances) if chance > 0.9] == [2, 30]
    assert "These are estimates, and change no call" in page.preview.toPlainText()
