import pytest

from gti_app.files.runs.run_file import load_run
from gti_app.ui.files._importing_results import ANOTHER_SUBJECT, IN_THEIR_PLACE
from tests.peptides import overlapping_peptides

PEPTIDES = overlapping_peptides(40)


@pytest.fixture
def library(user, tmp_path):
    (tmp_path / "list.csv").write_text("\n".join(["sample", *PEPTIDES]))
    user.command("import samples", [tmp_path / "list.csv"])
    user.press(user.window.parameters.overlap.button)
    assert user.document.run.assay.neighbours == 2


def plate(user, folder, positives):
    run, path = user.document.run, folder / "plate.csv"
    lit = {pool for sample in positives for pool in run.first.design.pools_of(sample)}
    rows = (f"{name},{'-+'[pool in lit]}" for pool, name in enumerate(run.first.pools.names))
    path.write_text("\n".join(["pool,result", *rows]))
    return path


def test_new_results_over_a_read_plate_become_the_next_subject(user, window, library, tmp_path):
    user.command("import results", plate(user, tmp_path, [7, 8]))
    assert PEPTIDES[7][4:] in window.results.epitopes.text()
    user.command("save", tmp_path / "ann.gti")
    first = user.document.run.results

    user.command("import results", plate(user, tmp_path, [30]), [None])
    assert user.document.run.results == first
    user.command("import results", tmp_path / "plate.csv", [ANOTHER_SUBJECT, "Ann", "Bob", "Save"])
    ann = load_run(tmp_path / "ann.gti")
    assert (ann.subject, ann.results) == ("Ann", first)
    assert (user.document.run.subject, user.document.path) == ("Bob", None)
    user.command("import results", plate(user, tmp_path, [8]), [IN_THEIR_PLACE])

    user.command("subjects")
    page = window.history.subjects
    assert page.table.hits == PEPTIDES[7:9]
    assert [[cell.text for cell in row] for row in page.table.cells] == [["+", "+"], ["-", "+"]]
    user.answers = ["Discard"]
    page.heat_map.activated.emit(page.heat_map.model().index(0, 0))
    user.wait()
    assert user.document.run.subject == "Ann"


def test_a_saved_assay_starts_the_next_subject_on_the_same_pools(user, window, library, launch):
    user.command("name subject", answers=["Ann"])
    user.answers = ["Spike"]
    window.files.assays.save_as()
    tomorrow = launch().document
    assert (tomorrow.run.samples.names, tomorrow.run.subject) == (tuple(PEPTIDES), "")
    assert tomorrow.run.design == user.document.run.design
    assert tomorrow.is_locked


def test_the_example_shows_its_six_donors(user, window):
    user.command("donors/donor-1")
    user.command("subjects")
    table = window.history.subjects.table
    assert [subject.run.subject for subject in table.subjects] == [
        f"Donor {number}" for number in range(1, 7)
    ]
    for subject in table.subjects:
        assert set(subject.hits.values()) == subject.run.planted.positives
    assert "simulated" in table.warnings[0]
