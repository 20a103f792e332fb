"""What could not be finished is refused at the start, and at once."""

from dataclasses import replace

import pytest

from gti_app import _limits
from gti_app._errors import InputError
from gti_app.bench.run.plates import SHAPES, Column, Layout
from gti_app.files.designs.reader import read_design
from gti_app.files.dropped import Content, possible_contents
from gti_app.files.runs.run_file import load_run, save_run
from gti_app.files.samples import room
from gti_app.files.samples.racks import rack_after_rack
from gti_app.files.samples.reader import read_samples
from gti_app.files.tables import overlong
from gti_app.files.tables.source import Source
from gti_app.model import Bounds, Progress
from tests.exports import wells_of
from tests.screenings import planned

WELLS = list(wells_of(96))
MATRICES = {
    "labelled": ("sample,p1,p2,p3\n", lambda at: f"s{at},1,0,{at % 2}\n"),
    "bare": ("", lambda at: f"1 0 {at % 2} 1\n"),
}
LISTS = {
    "names": ("", lambda at: f"name{at}\n"),
    "barcodes": ("", lambda at: f"{10**9 + at}\n"),
    "columns": ("sample,ward\n", lambda at: f"s{at},Ward {at % 7}\n"),
    "racks": ("rack,well,sample\n", lambda at: f"R{at // 96},{WELLS[at % 96]},s{at}\n"),
}
RIGHTLY_LONG = {
    Content.DESIGN: ("sample,pool\n", lambda at: f"s{at % 300},{at // 100}\n"),
    Content.RESULTS: ("plate,well,sample,Ct\n", lambda at: f"P{at // 96},{WELLS[at % 96]},s{at},25.5\n"),
}


@pytest.fixture
def long_file(file, monkeypatch):
    monkeypatch.setattr(overlong, "SAMPLE_LISTS", overlong.SAMPLE_LISTS._replace(lines=500))
    monkeypatch.setattr(overlong, "_BYTES_JUDGED", 2001)
    return lambda header, line, code="utf-8": file((header + "".join(map(line, range(960)))).encode(code))


@pytest.mark.parametrize("form", MATRICES)
def test_a_long_matrix_is_refused_by_its_opening(long_file, monkeypatch, form):
    monkeypatch.delattr(Source, "of_file")
    with pytest.raises(InputError, match="limit of 100,000 samples"):
        read_design(long_file(*MATRICES[form]), Bounds(1), SHAPES[96], Progress())


@pytest.mark.parametrize("code", ["utf-8", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("form", LISTS | MATRICES)
def test_a_long_dropped_list_reaches_no_reader(long_file, monkeypatch, tmp_path, form, code):
    monkeypatch.delattr(Source, "of_file")
    with pytest.raises(InputError, match="limit of 100,000 samples"):
        possible_contents(long_file(*(LISTS | MATRICES)[form], code), planned().first, Progress(), tmp_path)


@pytest.mark.parametrize("content", RIGHTLY_LONG)
def test_long_pairs_and_readings_are_read(long_file, tmp_path, content):
    path = long_file(*RIGHTLY_LONG[content])
    assert content in possible_contents(path, planned().first, Progress(), tmp_path)


def test_a_run_may_be_larger_than_any_list(tmp_path):
    run = planned()
    notes = Column("note", ("x" * (_limits.MAX_FILE_BYTES // len(run.samples) + 1),) * len(run.samples))
    run = replace(run, samples=room.fitting_a_run(replace(run.samples, columns=(notes,))))
    save_run(run, tmp_path / "run.gti")
    assert load_run(tmp_path / "run.gti") == run


def test_notes_count_as_the_run_will_hold_them(file, monkeypatch):
    monkeypatch.setattr(room, "MAX_SAMPLE_TEXT_BYTES", 1000)
    samples, _ = read_samples(file("sample,note\np," + "x" * 600), SHAPES[96])
    with pytest.raises(InputError, match="leave out the longest columns"):
        read_samples(file("sample,note\np," + "\\" * 600), SHAPES[96])
    other = replace(Layout.in_order(["q"], SHAPES[96]), columns=samples.columns)
    with pytest.raises(InputError, match="leave out the longest columns"):
        rack_after_rack([("other.csv", other)], kept=samples)
