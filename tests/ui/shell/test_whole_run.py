import csv

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLabel

from gti_app.files.runs.run_file import load_run
from gti_app.model import Bounds
from tests.runs import plate_of


def rows(table, count):
    model = table.model()
    return [[model.index(row, column).data() for column in (0, 2)] for row in range(count)]


def test_design_read_call_and_save(user, window, qtbot, tmp_path):
    assert window.windowTitle() == "GTI Bench"
    user.fill(window.parameters.samples, 96)
    user.press(window.parameters.control)
    run = user.document.run
    assert window.parameters.cost.wells.text() == f"{len(run.pools)} wells, not 96"
    assert window.parameters.cost.guarantee.text.startswith("Guaranteed: with up to 2 positives, 1 inhibitor")

    wrong = plate_of(run, [6, 49], [59]).index("-")
    user.command("read")
    qtbot.keyClicks(window.read_page.grid, "".join(plate_of(run, [6, 49], [59], flipped=[wrong])))
    user.wait()
    results = window.results
    assert results.headline.text() == "2 positive, 1 inhibitor"
    assert results.suspects.text() == f"Well {run.pools.names[wrong]} reads wrong"
    assert rows(results.table, 4) == [
        ["7", "positive"],
        ["50", "positive"],
        ["60", "inhibitor"],
        ["1", "negative"],
    ]
    assert rows(results.retest_table, 2) == [["60", "inhibitor"], [None, None]]

    qtbot.mouseClick(results.table.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(20, 5))
    assert results.evidence.toPlainText().startswith("Sample 7, in well A7: positive")
    assert window.read_page.grid.linked == set(run.design.pools_of(6).tolist())

    qtbot.mouseClick(
        results.table.horizontalHeader().viewport(), Qt.MouseButton.LeftButton, pos=QPoint(20, 5)
    )
    assert [name for name, _ in rows(results.table, 11)] == [str(number) for number in range(1, 12)]
    user.press(results.copy_button)
    assert "7\t1\tA7\tpositive\tno" in QGuiApplication.clipboard().text()
    user.file = tmp_path / "calls.csv"
    window.report_page.save("calls")
    user.wait()
    saved = list(csv.DictReader(user.file.read_text().splitlines()))
    assert [row["sample"] for row in saved if row["retest"] == "yes"] == ["60"]
    assert "reads wrong" in saved[0]["run note"]

    user.command("save", tmp_path / "run.gti")
    assert load_run(tmp_path / "run.gti") == user.document.run
    assert window.windowTitle() == "run.gti – GTI Bench"


def test_pbest(user, window, pbest):
    user.command("import design", pbest / "design.csv")
    user.command("import results", pbest / "results.csv")
    user.fill(window.parameters.by_bounds.errors, 0)
    assert window.results.headline.text().startswith("No calls")
    user.fill(window.parameters.by_bounds.inhibitors, 0)
    assert window.results.headline.text().startswith("No calls")
    widening = window.results.notices[-1]
    assert widening.text.startswith("One wrong well, pool 31, would explain the plate")

    user.press(widening.button)
    assert user.document.run.assay.bounds == Bounds(2, 0, 1)
    assert rows(window.results.table, 2) == [["sample_72", "positive"], ["sample_142", "positive"]]
    assert (window.results.cleared.text(), window.results.suspects.text()) == (
        "382 negative",
        "Pool 31 reads wrong",
    )


def test_examples_are_offered_labelled_and_leave_the_real_run_alone(user, window, grid, qtbot):
    user.press(next(each for each in window.results.example_buttons if "a wrong well" in each.text()))
    assert window.practice_bar.isVisible()
    assert window.results.headline.text() == "2 positive, 1 inhibitor"
    window.results.lists.setCurrentIndex(2)
    qtbot.mouseClick(window.results.suspect_list.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(20, 5))
    assert grid.picked == set(user.document.calls.suspect_wells) != set()
    user.press(window.practice_bar.leave_button)

    qtbot.keyClicks(grid, "+-")
    real = user.document.run
    user.command("two-positives")
    user.command("leave practice")
    assert user.document.run is real
    user.command("undo")
    assert user.read_out().startswith("+.")


def test_practice(user, window):
    user.command("practise")
    assert window.results.headline.text() == "No positives"
    for sample, role in ((10, "positive"), (20, "inhibitor")):
        user.click_well(window.design_page.sample_view, sample)
        user.press(window.practice_bar.plant_buttons[role])
    assert user.document.run.results == plate_of(user.document.run, [10], [20])
    assert window.results.headline.text().startswith("1 positive")
    user.press(window.parameters.control)
    assert window.results.headline.text() == "1 positive, 1 inhibitor"
    user.press(window.parameters.control)
    window.parameters.samples.setValue(15)
    user.wait()
    assert user.document.run.planted == ({10}, set())


def test_individual_testing_is_offered(user, window):
    user.fill(window.parameters.samples, 12)
    assert "saves nothing" in window.parameters.cost.advice.text
    user.press(window.parameters.cost.advice.button)
    assert (window.parameters.cost.wells.text(), window.parameters.by_bounds.errors.value()) == (
        "12 wells",
        0,
    )


def test_names_stay_text_and_do_not_widen_the_window(user, window, tmp_path):
    name = "<b>" + "w" * 180
    (tmp_path / "design.csv").write_text(f"sample,<i>{'p' * 180},b,c\n{name},1,1,1\n")
    user.command("import design", tmp_path / "design.csv")
    user.command("rest")
    user.click_well(window.read_page.grid, 0)
    user.press(window.read_page.mark_buttons["+"])
    assert name in window.results.evidence.toPlainText()
    assert "<i>" in window.results.suspects.text()
    assert window.results.suspects.textFormat() is Qt.TextFormat.PlainText
    assert all(label.textFormat() is Qt.TextFormat.PlainText for label in window.results.findChildren(QLabel))
    assert window.minimumSizeHint().width() <= 1366
