"""The calls table, and what the report's first page answers."""

import csv
from dataclasses import replace

import pypdfium2
import pytest
from python_calamine import CalamineWorkbook

from gti_app.bench.planning.practice import simulated
from gti_app.bench.run.paperwork import Paperwork
from gti_app.bench.run.plates import Column
from gti_app.bench.run.run import Planted
from gti_app.files.exports.export import export
from gti_app.files.tables.cells import unescaped
from tests.bench_runs import AWKWARD, assayed, made_up
from tests.runs import designed
from tests.screenings import latest_read, planned, played_out


@pytest.fixture
def calls(tmp_path):
    def read_back(run):
        export(run, "calls", tmp_path / "calls.csv")
        with (tmp_path / "calls.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.reader(file))

    return read_back


@pytest.fixture
def pages(tmp_path):
    def read_back(run):
        export(run, "report", tmp_path / "report.pdf")
        pdf = pypdfium2.PdfDocument((tmp_path / "report.pdf").read_bytes())
        return [" ".join(page.get_textpage().get_text_range().split()) for page in pdf]

    return read_back


def test_every_run_has_the_same_columns_after_the_released_ones(calls):
    (titles, *by_bounds), (same, *by_rates) = (
        calls(assayed(designed(48), [4])),
        calls(played_out(planned(), [4])),
    )
    assert titles == same and titles[:6] == ["sample", "plate", "well", "call", "retest", "run note"]
    basis, chance = titles.index("basis"), titles.index("estimated chance positive")
    assert {(row[basis], row[chance]) for row in by_bounds} == {("bounds", "")}
    assert len(by_rates) == 192 and {row[basis] for row in by_rates} == {"rates"}
    assert all(0 < float(row[chance]) < 1 for row in by_rates)
    assert [row[0] for row in by_rates if float(row[chance]) > 0.5] == ["5"]
    assert by_bounds[0][5].startswith("Assumes up to 2") and "not proved" in by_rates[0][5]


def test_the_sample_list_and_the_paperwork_travel_along_as_text(calls, tmp_path):
    run = assayed(made_up(len(AWKWARD)), [0])
    columns = (
        Column("Call", tuple(AWKWARD)),
        Column("=ward", ("007", "1E5") * 5),
        Column("call", ("",) * 10),
    )
    paperwork = Paperwork(operator="@bench", batch="=1+1", notes="-3 °C")
    run = replace(run, samples=replace(run.samples, columns=columns), paperwork=paperwork)
    titles, *rows = table = calls(run)
    assert not [cell for row in table for cell in row if cell.startswith(tuple("=+-@"))]
    assert len({title.casefold() for title in titles}) == len(titles)
    assert titles[13:15] == ["Call (sample list)", "'=ward"]
    carried = [list(cells) for cells in zip(*(column.cells for column in columns), strict=True)]
    assert [list(map(unescaped, row[11:16])) for row in rows] == [["=1+1", "@bench", *row] for row in carried]

    export(run, "workbook", tmp_path / "report.xlsx")
    book = CalamineWorkbook.from_path(tmp_path / "report.xlsx")
    assert [row[-3:] for row in book.get_sheet_by_name("Calls").to_python()[1:]] == carried
    assert dict(book.get_sheet_by_name("Summary").to_python())["Notes"] == "-3 °C"


def test_every_row_of_a_simulated_run_says_so(calls):
    _, *rows = calls(simulated(designed(12, (1, 0, 0)), Planted(frozenset({3}))))
    assert ["simulated" in row[5] for row in rows] == [True] * 12


def test_the_first_page_answers_however_long_the_names_and_notes(pages):
    run = played_out(planned(), range(0, 192, 4))
    names = tuple(f"{'W' * 190}-{sample}" for sample in range(192))
    paperwork = Paperwork(operator="W" * 200, batch="W" * 200, notes="word " * 2000)
    first = pages(replace(latest_read(planned(), range(0, 192, 4)), paperwork=paperwork))[0]
    assert "Waiting for the next round" in first and "likely, not proved" in first
    run = replace(run, samples=replace(run.samples, names=names), paperwork=paperwork)
    first, *others = pages(run)
    assert all(
        part in first for part in ["48 positive", "and 45 more", "Still open None", "likely, not proved"]
    )
    assert all("Calls by rates" in page for page in others)


def test_no_negative_sample_is_printed_beside_the_word_positive(pages):
    text = " ".join(pages(assayed(designed(48, (2, 1, 0), control=True), [4, 30])))
    rows = text.split(" negative no ")[1:]
    assert len(rows) == 46 and all(row.startswith("Cleared by ") for row in rows)
    assert "Positive:" not in text.split("Retest Evidence", 1)[1]
