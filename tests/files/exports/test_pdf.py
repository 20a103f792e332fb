"""The PDFs are read back with PDFium, and the workbook with calamine."""

import csv
import io
import re
import zipfile
from dataclasses import replace

import pypdfium2
import pytest
from python_calamine import CalamineWorkbook

from gti_app import __version__
from gti_app._export_formats import FORMATS, Options
from gti_app.bench.run.cutoff import Cutoff, Side
from gti_app.bench.run.readout import Readout, Series
from gti_app.files.exports.export import export
from gti_app.files.exports.pdf import _fonts
from gti_app.files.tables.cells import unescaped
from gti_app.model import Cancelled, Progress, Result
from tests.bench_runs import AWKWARD, as_planned, assayed, made_up
from tests.runs import designed, with_readout

PDFS = ["maps", "checklist", "report"]


@pytest.fixture
def pdf(tmp_path):
    def text_of(run, format_name, paper="a4"):
        """Checks that nothing is printed off the page, and gives the text with the notes."""
        notes = export(run, format_name, tmp_path / "out.pdf", Options(paper=paper))
        texts = []
        for page in pypdfium2.PdfDocument((tmp_path / "out.pdf").read_bytes()):
            width, height = page.get_size()
            assert sorted(map(round, (width, height))) == {"a4": [595, 842], "letter": [612, 792]}[paper]
            text = page.get_textpage()
            for left, bottom, right, top in map(text.get_rect, range(text.count_rects())):
                assert 20 < left < right < width - 20 and 20 < bottom < top < height - 20
            texts.append(text.get_text_range())
        return " ".join(" ".join(texts).split()), notes

    return text_of


def named(run, *names):
    return replace(run, samples=replace(run.samples, names=(*names, *run.samples.names[len(names) :])))


@pytest.mark.parametrize("paper", ["a4", "letter"])
@pytest.mark.parametrize("format_name", PDFS)
def test_names_stay_text_and_the_fingerprint_is_on_every_kind_of_paper(pdf, format_name, paper):
    run = assayed(made_up(plates=AWKWARD[:3], controls=True, spiked=[1]), [0])
    text, notes = pdf(run, format_name, paper)
    assert all(" ".join(name.split()) in text for name in AWKWARD if name.isascii())
    assert run.first.fingerprint(run.samples) in text
    assert not [note for note in notes if "U+" not in note]


def test_the_checklist_gives_back_the_design(pdf):
    run = made_up(120, 20, plates=("7", "8"), transfer=2.5)
    run = named(run, *(f"N{sample}" for sample in range(120)))
    found, plate = [], None
    for heading, source, wells in re.findall(
        r"From plate (\d)\b|(\w+) N\d+ 2\.5 (\w+ \w+ \w+)", pdf(run, "checklist")[0]
    ):
        plate = int(heading) - 7 if heading else plate
        found += [(plate, source, 0, well) for well in wells.split()]
    assert sorted(found) == as_planned(run)


@pytest.mark.parametrize("format_name", PDFS)
def test_what_no_font_can_show_is_spelt_out_and_said(pdf, format_name, monkeypatch):
    monkeypatch.setattr(_fonts, "_FOR_OTHER_SCRIPTS", [])
    text, notes = pdf(assayed(named(made_up(), "样", "ש", "a\x07", "é")), format_name)
    assert all(shown in text for shown in ["[U+6837]", "[U+05E9]", "a[U+0007]", "é"])
    assert "appear as their codes" in notes[0]


@pytest.mark.parametrize("plate", [96, 384, 1536])
def test_the_longest_names_stay_on_the_page(pdf, plate):
    run = assayed(named(made_up(plates=("W" * 200,), plate=plate), "W" * 200, "\n".join("x" * 99)), [0, 1])
    assert "only their ends" in pdf(run, "maps")[1][-1]
    for format_name in ("checklist", "report"):
        assert pdf(run, format_name)[0].count(" x") >= 99


def test_the_report_holds_what_a_notebook_needs(pdf):
    run = assayed(designed(48, (2, 1, 1)), [1, 30])
    readings = {at: 21.5 if read is Result.POSITIVE else 39.0 for at, read in run.well_results.items()}
    run = with_readout(
        run,
        Readout(
            source="cycler.csv", channels=(Series("N1", True, readings),), target=Cutoff("N1", Side.BELOW, 35)
        ),
    )
    pool = run.pools_reading(Result.NEGATIVE)[0]
    text, _ = pdf(run.with_results({pool: Result.POSITIVE}), "report")
    well = run.pools.names[pool]
    for part in [
        "Up to 2 positives, 1 inhibitor and 1 wrong well",
        "Guaranteed:",
        "Plate 1",
        "N1 below 35",
        f"Overridden by hand: {well}.",
        f"Well {well} reads wrong",
        "31 C7 positive Within the bounds",
        "N1: Ct 21.5",
        "Warning: Set by hand",
        f"GTI Bench {__version__}",
    ]:
        assert part in text


def test_the_workbook_and_the_csv_hold_the_same_tables_and_no_formula(tmp_path):
    run = assayed(made_up(plates=AWKWARD[:2]), [0])
    export(run, "workbook", tmp_path / "report.xlsx")
    export(run, "tables", tmp_path / "report.csv")
    book = CalamineWorkbook.from_path(tmp_path / "report.xlsx")
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    assert [row[0] for row in sheets["Calls"][1:]] == list(run.samples.names)
    with zipfile.ZipFile(tmp_path / "report.xlsx") as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())
    rows = list(csv.reader(io.StringIO((tmp_path / "report.csv").read_text("utf-8-sig"), newline="")))
    assert not [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))]
    stacked = [row for name, sheet in sheets.items() for row in [[name], *sheet, []]]
    timeless = [[row for row in table if row[:1] != ["Written"]] for table in (rows, stacked)]
    assert [list(map(unescaped, row)) for row in timeless[0]] == timeless[1]


def test_the_setup_list_names_every_well_in_use(tmp_path):
    export(made_up(pools=95, controls=True), "setup", tmp_path / "setup.csv")
    rows = (tmp_path / "setup.csv").read_text().splitlines()
    assert rows[:3] == ["well,pool,plate", "A1,1:A1,Pools 1", "A2,positive control,Pools 1"]
    assert rows[-3:] == ["A1,2:A1,Pools 2", "A2,positive control,Pools 2", "H12,no-template control,Pools 2"]


@pytest.mark.parametrize("format_name", FORMATS)
def test_a_cancelled_export_leaves_no_file(format_name, tmp_path):
    (progress := Progress()).cancel()
    with pytest.raises(Cancelled):
        export(assayed(made_up(), [0]), format_name, tmp_path / "out", progress=progress)
    assert not list(tmp_path.iterdir())
