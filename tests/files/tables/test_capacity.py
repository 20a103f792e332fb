import pytest

from gti_app._errors import InputError
from gti_app.bench.run.plates import SHAPES
from gti_app.files.samples import _bare
from gti_app.files.samples.reader import read_samples
from gti_app.files.tables import capacity, rows, source
from gti_app.files.tables.capacity import Capacity
from gti_app.files.tables.source import Source
from tests.exports import grid, text, wells_of, xlsx

SMALL = Capacity(size=10**6, lines=20, cells=50, purpose="this")
SAVED_AS = {
    "text": lambda table: text(table, ";", ","),
    "old Mac text": lambda table: text(table).replace("\r\n", "\n").replace("\n", "\r"),
    "UTF-16": lambda table: text(table).encode("utf-16"),
    "workbook": lambda table: xlsx({"S": table}),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_only_filled_lines_and_cells_count(file, form):
    table = [["p", 1.5, ""], ["", "", ""]] * 19
    assert len(Source.of_file(file(SAVED_AS[form](table)), capacity=SMALL).pointed_sheet().filled_rows) == 19
    with pytest.raises(InputError, match="more than 20 lines"):
        Source.of_file(file(SAVED_AS[form](table + table[:6])), capacity=SMALL)


def test_text_has_less_room_than_a_container(file, monkeypatch):
    monkeypatch.setattr(capacity, "MAX_TEXT_BYTES", 1000)
    assert Source.of_file(file(xlsx({"S": [["x" * 2000]]}))).sheets
    with pytest.raises(InputError, match="text is larger"):
        Source.of_file(file("x" * 2000))


def test_too_many_cells(file):
    with pytest.raises(InputError, match="more than 50 cells"):
        Source.of_file(file(text([range(30)] * 2)), capacity=SMALL)


@pytest.mark.parametrize("separator", ["\n", ","])
def test_a_million_names_are_refused_before_they_are_decoded(file, monkeypatch, separator):
    monkeypatch.delattr(source, "decode_text")
    with pytest.raises(InputError, match="limit of 100,000 samples"):
        read_samples(file(f"name{separator}" * 10**6), SHAPES[96])


def test_grids_of_names_are_counted_as_they_are_found(file, monkeypatch):
    monkeypatch.setattr(_bare, "MAX_SAMPLES", 100)
    plates = (grid({well: f"s{plate}{well}" for well in wells_of(96)}) for plate in range(3))
    with pytest.raises(InputError, match="line 10: more samples"):
        read_samples(file(text([row for plate in plates for row in plate])), SHAPES[96])


@pytest.mark.parametrize("piece", range(1, 9))
def test_lines_do_not_depend_on_where_the_text_is_cut(monkeypatch, piece):
    monkeypatch.setattr(rows, "_PIECE", piece)
    lines = ["ab\r\n", "\r\n", "c\r", "def\n", "\n", "g"]
    assert list(rows.lines_of("".join(lines))) == lines
