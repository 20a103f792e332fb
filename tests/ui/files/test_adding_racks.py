"""A second rack never takes the place of the first unasked."""

import pytest

from gti_app.ui.files._adding_racks import Adding
from tests.ui.batches import drop


@pytest.fixture
def rack(tmp_path):
    def rack(name, tubes=None):
        rows = (f"{name},A{at},{tubes or name}-{at}\n" for at in range(1, 13))
        (path := tmp_path / f"{name}-{tubes}.csv").write_text("rack,well,sample\n" + "".join(rows))
        return path

    return rack


@pytest.mark.parametrize("is_dropped", [False, True])
@pytest.mark.parametrize(("answer", "racks"), [("Add", ("N", "S")), ("Replace", ("S",)), (None, ("N",))])
def test_a_second_rack_is_asked_about(user, rack, is_dropped, answer, racks):
    user.command("import samples", rack("N"))
    if is_dropped:
        drop(user, rack("S"), [answer])
    else:
        user.command("import samples", rack("S"), [answer])
    samples = user.document.run.samples
    assert (samples.plates, len(samples)) == (racks, 12 * len(racks))


def test_the_dialog_takes_several(user, rack):
    user.command("import samples", [rack("R10"), rack("R2")])
    user.command("import samples", [rack("R11"), rack("R12")], ["Add"])
    assert user.document.run.samples.plates == ("R2", "R10", "R11", "R12")


@pytest.mark.parametrize(("name", "tubes", "cause"), [("N", "S", "Rack 'N'"), ("S", "N", "Sample 'N-1'")])
def test_what_is_there_already_is_refused(user, rack, monkeypatch, name, tubes, cause):
    user.command("import samples", rack("N"))
    before, said = user.document.run, []
    monkeypatch.setattr(user.window.files, "_refuse", said.append)
    user.command("import samples", rack(name, tubes), ["Add"])
    assert said == [f"{cause} is in both this run and {name}-{tubes}.csv. Nothing was changed."]
    assert user.document.run is before


def test_unnamed_racks_may_come_in_files_of_one_name(user, tmp_path):
    for number in range(3):
        (tmp_path / "scan.csv").write_text(f"well,sample\nA1,p{number}\nA2,q{number}\n")
        user.command("import samples", tmp_path / "scan.csv", ["Add"] if number else [])
    assert user.document.run.samples.plates == ("1", "scan", "scan (2)")


def test_reading_an_added_file_again_keeps_the_earlier_racks(user, rack):
    layouts = []
    for file, answers in ((rack("N"), []), (rack("S"), ["Replace"]), (rack("S", "T"), ["Replace"])):
        user.command("import samples", file, answers)
        layouts.append(user.document.run.samples)
    first, misread, pointed = layouts
    adding, user.answers = Adding(user), ["Add"]
    again = adding.beside(adding.beside(first, [("s.csv", misread)]), [("s.csv", pointed)])
    assert again.names == first.names + pointed.names
