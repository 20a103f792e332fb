from PySide6.QtCore import Qt

from gti_app.files.assays.assay_file import save_assay
from tests.histories import fill_folder, plan_of, with_cts


def test_a_folder_is_summed_up_and_a_scanned_sample_opens_its_run(user, window, qtbot, tmp_path):
    fill_folder(tmp_path, plan_of(), [0.02] * 6)
    (tmp_path / "broken.gti").write_text("{")
    user.command("history", tmp_path)
    page = window.history.runs
    user.press(page.folder_button)
    assert page.headline.text().startswith("6 runs: 576 samples")
    assert "broken.gti" in page.skipped.text()
    assert page.positivity.isVisible()
    assert page.control_plot.isVisible()

    page.first.setDate(page.first.date().addDays(2))
    user.wait()
    user.file = tmp_path / "table.csv"
    user.press(page.export_button)
    assert len(user.file.read_text().splitlines()) == 1 + 4

    user.command("find in all")
    for scanned in ("B2-7", "B4-11"):
        qtbot.keyClicks(page.search, f"{scanned}\r")
    user.wait()
    assert [(row[1], row[4]) for row in page.table.rows] == [("batch-004.gti", "B4-11")]
    cell = page.table.visualRect(page.table.model().index(0, 1)).center()
    qtbot.mouseClick(page.table.viewport(), Qt.MouseButton.LeftButton, pos=cell)
    user.wait()
    assert (user.document.path.name, user.document.selection.picked.single) == ("batch-004.gti", 11)


def test_a_table_is_held_to_the_limits_and_saved(user, window, tmp_path):
    table = tmp_path / "pairs.csv"
    table.write_text("sample,alone,1:4,1:8\na,20,22,23\nb,35,37,38.5\n")
    user.command("validate", table)
    page = window.history.validation
    user.press(page.open_button)
    assert page.headline.text() == "Pools of up to 4 meet your limits"
    user.fill(page.least_found, 50)
    assert page.headline.text() == "Pools of up to 8 meet your limits"
    save_assay(plan_of().assay, tmp_path / "flu.gti-assay")
    window.files.assays.open(tmp_path / "flu.gti-assay")
    user.wait()
    user.press(page.assay_button)
    assert window.files.assays.saved["Flu A"].terms.max_pool_size == 8
    assert user.document.run.design.pool_sizes.max() <= 8
    user.file = tmp_path / "validation.pdf"
    user.press(page.pdf_button)
    assert user.file.read_bytes().startswith(b"%PDF")

    user.file = table
    table.write_text("sample,alone,1:4\na,20,soon\n")
    user.press(page.open_button)
    assert "line 2: 'soon'" in page.notice.text
    assert not page.table.isVisible()


def test_a_study_opens_as_a_run_and_is_validated_once_read(user, window):
    user.command("validate")
    page = window.history.validation
    assert not page.open_study_button.isEnabled()
    user.fill(page.positives, 3)
    user.press(page.lay_out_button)
    assert user.document.is_locked
    user.document.edit("import", with_cts(user.document.run, {0: 20, 1: 30, 2: 35}))
    user.command("validate")
    user.press(page.open_study_button)
    assert [row[:2] for row in page.table.rows] == [("5", "3 of 3"), ("10", "2 of 3")]


def test_drift_is_told_at_the_plan_and_one_press_updates_the_assay(user, window, tmp_path):
    fill_folder(tmp_path, plan_of(), [0.07] * 8)
    window.profile.settings.setValue("history", str(tmp_path))
    save_assay(plan_of().assay, tmp_path / "flu.gti-assay")
    window.files.assays.open(tmp_path / "flu.gti-assay")
    user.wait()
    assert "where the assay expects 1%" in window.advice.text
    user.press(window.advice.button)
    saved = window.files.assays.saved["Flu A"].terms
    assert saved.rates.prevalence > 0.04
    assert (user.document.run.assay.terms, window.advice.text) == (saved, "")
