import pytest

from gti_app.files.assays.assay_file import load_assay
from gti_app.model.calls import BasisName
from tests.ui.batches import drop, enter, pick_from_menu, rack_scan


def assay_command(user, text, file=None, answers=()):
    pick_from_menu(user, user.window.parameters.assay.choices, text, file, answers)


def set_prevalence(user, percent):
    user.fill(user.window.parameters.by_rates.rates.boxes["prevalence"], percent)


def prevalence(user):
    return user.document.run.assay.terms.rates.prevalence


@pytest.fixture
def flu(newcomer):
    set_prevalence(newcomer, 2)
    assay_command(newcomer, "Save as a new assay…", answers=["Flu A"])
    return newcomer


def test_the_last_assay_is_there_tomorrow_and_is_no_unsaved_work(flu, launch):
    tomorrow = launch(None)
    assert (tomorrow.window.parameters.assay.text(), prevalence(tomorrow)) == ("Assay: Flu A", 0.02)
    assert tomorrow.document.work_at_risk is None
    assert not tomorrow.window.commands["undo"].isEnabled()


def test_a_change_shows_and_reaches_the_assay_only_when_saved(flu):
    picker = flu.window.parameters.assay
    set_prevalence(flu, 1)
    assert picker.text() == "Assay: Flu A (changed)"
    assay_command(flu, "Flu A")
    assert (picker.text(), prevalence(flu)) == ("Assay: Flu A", 0.02)
    set_prevalence(flu, 1)
    assay_command(flu, "Save the changes")
    flu.command("new")
    assert (picker.text(), prevalence(flu)) == ("Assay: Flu A", 0.01)


def test_a_shared_assay_replaces_its_namesake_only_after_asking(flu, tmp_path):
    set_prevalence(flu, 1)
    assay_command(flu, "Share…", shared := tmp_path / "flu.gti-assay")
    assert load_assay(shared).terms.rates.prevalence == 0.01
    drop(flu, shared, [None])
    assert flu.window.files.assays.saved["Flu A"].terms.rates.prevalence == 0.02
    drop(flu, shared, ["Replace"])
    assert flu.window.files.assays.saved == {"Flu A": load_assay(shared)}


def test_a_damaged_assay_is_refused_and_left_alone(flu, launch):
    (path,) = (flu.window.profile.folder / "assays").iterdir()
    path.write_text(damaged := path.read_text().replace("0.02", "7", 1))
    before = flu.document.run
    drop(flu, path)
    assert "damaged" in flu.window.notice.text and flu.document.run is before
    tomorrow = launch(None)
    assert "damaged" in tomorrow.window.notice.text
    assert (tomorrow.document.run.assay.name, path.read_text()) == ("", damaged)


def test_an_assay_never_moves_pools_that_have_been_read(flu):
    assay_command(flu, "No assay")
    enter(flu, "+-")
    before = flu.document.run
    assay_command(flu, "Flu A", answers=["Keep these pools"])
    run = flu.document.run
    assert (run.design, run.results, run.assay.name) == (before.design, before.results, "Flu A")
    assay_command(flu, "Flu A", answers=["Start a new batch", None])
    assert flu.document.run is run


def test_racks_that_come_while_the_assay_is_being_planned_get_the_assay(flu, tmp_path):
    flu.window.commands["new"].trigger()
    assert flu.document.awaits_design
    flu.window.files.import_samples(rack_scan(tmp_path / "racks.csv", 1))
    flu.wait()
    run = flu.document.run
    assert (len(run.samples), run.assay.name, prevalence(flu)) == (96, "Flu A", 0.02)


def test_a_guarantee_is_an_assay_too_and_a_removed_one_stays_in_its_run(user, window):
    user.fill(window.parameters.by_bounds.positives, 3)
    assay_command(user, "Save as a new assay…", answers=["R&D"])
    user.command("new")
    assert (user.document.run.basis.name, user.document.run.assay.bounds.positives) == (BasisName.BOUNDS, 3)
    assert window.parameters.assay.text() == "Assay: R&&D"
    assay_command(user, "Remove…", answers=["Remove"])
    assert (window.files.assays.saved, window.parameters.assay.text()) == ({}, "Assay: R&&D (not saved)")
