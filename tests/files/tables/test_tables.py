import csv
import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gti_app._errors import InputError
from gti_app.bench.bases.changes import imported_run
from gti_app.bench.run.plates import SHAPES, Place
from gti_app.files.designs.reader import read_design
from gti_app.files.exports.export import export
from gti_app.files.readings.outcome import read_outcome
from gti_app.files.samples.reader import read_samples
from gti_app.model import Bounds, Design, Progress
from tests.runs import read

DESIGN = "sample,A1,A2,A3\n007,1,1,0\n1E5,0,1,1\nMüller,1,0,1\n"
RESULTS = "pool,result\nA1,+\nA2,-\nA3,\n"
SAMPLES = "sample,plate,well\n007,Rack 1,B2\nMüller,Rack 2,P24\n"
RUN = imported_run(
    Design([[0, 1], [1, 2], [0, 2]], 3), ["007", "1E5", "Müller"], ["A1", "A2", "A3"], Bounds(1), SHAPES[96]
)
READERS = {
    DESIGN: lambda path: read_design(path, Bounds(1), SHAPES[96], Progress()),
    RESULTS: lambda path: read_outcome(path, RUN),
    SAMPLES: lambda path: read_samples(path, SHAPES[96]),
}
SAVED_AS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").replace(",", ";").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode("mac_roman"),
    "title and gaps": lambda text: ("sep=,\nMy plate, Monday\n\n" + text.replace("\n", "\n,,\n")).encode(),
    "spaces": lambda text: text.replace(",", " , ").encode(),
    "quotes": lambda text: re.sub("[^,\n]+", r'"\g<0>"', text).encode(),
    "empty columns": lambda text: re.sub("(?m)^(.+)$", r",\1,,", text).encode(),
    "capitals": lambda text: re.sub("sample|pool|result|well", lambda word: word[0].upper(), text).encode(),
}


def test_clean_files(file):
    assert READERS[DESIGN](file(DESIGN)) == (RUN, [])
    assert READERS[RESULTS](file(RESULTS))[0].results == ("+", "-", "")
    samples, _ = READERS[SAMPLES](file(SAMPLES))
    assert (samples.names, samples.plates) == (("007", "Müller"), ("Rack 1", "Rack 2"))
    assert (samples.places, samples.shape) == ((Place(0, 1, 1), Place(1, 15, 23)), SHAPES[384])


@pytest.mark.parametrize("how", SAVED_AS)
@pytest.mark.parametrize("text", READERS, ids=["design", "results", "samples"])
def test_however_it_was_saved(file, text, how):
    assert READERS[text](file(SAVED_AS[how](text)))[0] == READERS[text](file(text))[0]


def test_guesses_and_gaps_are_said(file):
    assert "line 1 was taken for a title: 'S1'" in READERS[SAMPLES](file("S1\nsample\nS2\n"))[1][0]
    assert "cp1252" in READERS[DESIGN](file(DESIGN.encode("cp1252")))[1][0]
    run, notes, *_ = READERS[RESULTS](file("result,pool\n+,A2\n"))
    assert run.results == ("", "+", "")
    assert "unread: wells A1 and A3" in notes[0]


@pytest.mark.parametrize(
    ("kind", "content", "message"),
    [
        (RESULTS, "pool,result\nA1,+\nQ9,-\n", "line 3: unknown pool 'Q9'"),
        (RESULTS, "pool,result\nA1,+\n\na01,+\n", r"line 4: pool 'a01' is repeated \(first on line 2\)"),
        (RESULTS, "pool,result\nA1,maybe\n", "line 2: 'maybe' is not a result"),
        (RESULTS, "pool,result\nA1,+\nA2,-\nA3,31.5\n", "line 4: '31.5' is not a result"),
        (RESULTS, "pool,result\nA1,x\n", "line 2: 'x' .* needs an internal control"),
        (RESULTS, "pool,result\nA1,+,-\n", "line 2: 3 cells"),
        (RESULTS, "A1,+\npool,result\nA2,-\n", "line 1: this row stands above the header"),
        (RESULTS, "pool,result,result\nA1,+,-\n", "line 1: the column 'result' is repeated"),
        (RESULTS, "pool,result\n", "no results"),
        (RESULTS, "a,b\nc,d\n", "line 1: expected a list or a grid of wells"),
        (DESIGN, DESIGN + "007,0,0,1\n", r"line 5: sample '007' is repeated \(first on line 2\)"),
        (DESIGN, "sample,A,A\ns,0,1\n", "line 1: pool 'A' is repeated"),
        (DESIGN, "sample,A,B\ns,0,2\n", "line 2: pool 'B' has '2'"),
        (DESIGN, "sample,A,B\ns,0\n", "line 2: pool 'B' has no value"),
        (DESIGN, "sample,A,,B\ns,0,1,1\n", "line 2: column 3 holds '1' but has no name"),
        (DESIGN, "sample,A\n,1\n", "line 2: a sample has no name"),
        (DESIGN, "sample,A\n(spike),1\n", "no samples"),
        (SAMPLES, 'sample\na\n"b\nc\n', "line 3: a quotation mark is unmatched"),
        (SAMPLES, "sample\na\nb\na\n", "line 4: sample 'a' is repeated"),
        (SAMPLES, "sample,well\na,A1\nb,a01\n", "line 3: well A1 already holds the sample on line 2"),
        (SAMPLES, "sample,well\na,Z99\n", "line 2: 'Z99' is not a well"),
        (SAMPLES, "a\nb\nc\nd\nsample\ne\n", "above the header"),
        (SAMPLES, "sample\n" + "a" * 201, "limit of 200 characters"),
        pytest.param(
            SAMPLES, "sample\n" + "\n".join(map(str, range(100_001))), "limit of 100,000", id="too many"
        ),
        *((kind, " \n", "the file is empty") for kind in READERS),
        *((kind, bytes(range(256)), "binary") for kind in READERS),
        (SAMPLES, "sample\néèü\n".encode() + b"a\xff", "line 3: the text is damaged"),
        (RESULTS, b"PK\x03\x04", "workbook is damaged"),
    ],
)
def test_bad_input_names_the_file_the_line_and_the_cause(file, kind, content, message):
    with pytest.raises(InputError, match=f"input.csv.*{message}"):
        READERS[kind](file(content))


def test_a_huge_file_is_refused_unread(file):
    path = file("")
    with path.open("wb") as sparse:
        sparse.truncate(10**11)
    with pytest.raises(InputError, match="limit of 50 MB"):
        READERS[DESIGN](path)


@given(st.sampled_from(list(READERS)), st.integers(0, 60), st.binary(max_size=8))
def test_damage_never_crashes_a_reader(tmp_path_factory, text, position, damage):
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_bytes(text.encode()[:position] + damage + text.encode()[position:])
    try:
        READERS[text](path)
    except InputError as error:
        assert str(path) in str(error)


names = st.lists(
    st.text("=+-@'\",;\t\n<b>é漢07", min_size=1, max_size=6).filter(lambda name: name == name.strip()),
    min_size=3,
    max_size=3,
    unique=True,
)


@given(names, names)
def test_names_survive_export_and_never_become_formulas(tmp_path_factory, samples, pools):
    path = tmp_path_factory.getbasetemp() / "export.csv"
    run = imported_run(Design([[0, 1], [1, 2], []], 3, spiked=[2]), samples, pools, Bounds(1), SHAPES[96])

    def assert_no_formula():
        cells = (cell for row in csv.reader(io.StringIO(path.read_text("utf-8-sig"))) for cell in row)
        assert not any(cell.startswith(tuple("=+-@")) and cell not in "+-" for cell in cells)

    export(run, "matrix", path)
    assert_no_formula()
    assert READERS[DESIGN](path)[0] == run
    entered = read(run, [0])
    export(entered, "results", path)
    assert_no_formula()
    assert read_outcome(path, run)[0] == entered
    export(entered, "calls", path, calls=entered.call())
    assert_no_formula()
