import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gti_app._errors import InputError
from gti_app.bench.run.cutoff import Mark
from gti_app.files.choices import Choices, OpenChoice
from gti_app.files.readings.instruments import read_export
from tests.exports import grid, quantstudio, text, wells_of, xls, xlsx

PLATE = {well: round(0.05 + at / 64, 4) for at, well in enumerate(wells_of(96))}
OTHER = {well: 1000 + 7 * at for at, well in enumerate(wells_of(96))}
CORNER = {well: PLATE[well] for well in ("B2", "B3", "C2", "C3")}


@pytest.fixture(scope="session")
def read(file):
    def channels(content, **choices):
        export = read_export(
            file(text(content) if isinstance(content, list) else content), Choices(**choices)
        )
        return {
            (channel.name, channel.plate): {k: v for k, v in channel.readings.items() if v is not Mark.EMPTY}
            for channel in export.channels
        }

    return channels


@pytest.fixture(scope="session")
def only(read):
    def readings(content, **choices):
        (channel,) = read(content, **choices).values()
        return channel

    return readings


SHAPES = {
    "list": lambda values, size: [["Well", "Signal"], *map(list, values.items())],
    "list, value first": lambda values, size: [["OD", "Pos"], *([v, well] for well, v in values.items())],
    "list, split wells": lambda values, size: [
        ["Well Row", "Well Col", "Content", "Raw Data"],
        *(
            [w.rstrip("0123456789"), w.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ"), "S", v]
            for w, v in values.items()
        ),
    ],
    "grid": grid,
    "grid without letters": lambda values, size: [*grid(values, size, letters=False), [], ["~End"]],
}
SAVED_AS = {
    "tabs": lambda rows: text(rows).encode(),
    "commas": lambda rows: text(rows, ",").replace("\n", "\r\n").encode("utf-8-sig"),
    "spaced commas": lambda rows: text(rows, " , ").encode("mac_roman"),
    "semicolons": lambda rows: text(rows, ";", ",").encode("cp1252"),
    "unicode text": lambda rows: text(rows, "\t", ",").lower().encode("utf-16"),
    "xlsx": lambda rows: xlsx({"Notes": [["nothing"]], "Data": rows}, corner=(3, 2)),
    "xls": lambda rows: xls({"Data": rows}, corner=(1, 1)),
}


@settings(max_examples=120)
@given(
    st.sampled_from([96, 384, 1536]),
    st.sampled_from(list(SHAPES)),
    st.sampled_from(list(SAVED_AS)),
    st.data(),
)
def test_any_plate_in_any_shape_however_saved(only, size, shape, saved_as, data):
    numbers = st.integers(-(10**5), 10**8).map(lambda hundredths: hundredths / 100)
    values = data.draw(st.dictionaries(st.sampled_from(wells_of(size)), numbers, min_size=1, max_size=30))
    titles = data.draw(st.sampled_from([[], [["Signal at 25 °C"], ["User:", "Müller"], []]]))
    if not titles and "grid" in shape:
        titles = [["Signal"]]
    assert only(SAVED_AS[saved_as](titles + SHAPES[shape](values, size))) == values


@given(st.sampled_from([*SHAPES]), st.integers(0, 900), st.integers(0, 20), st.binary(max_size=6))
def test_damage_never_crashes_the_reader(read, shape, position, lost, damage):
    data = text(SHAPES[shape](PLATE, 96)).encode()
    try:
        read(data[:position] + damage + data[position + lost :])
    except InputError as error:
        assert "input.csv" in str(error)


@given(
    st.lists(st.lists(st.sampled_from(["", "1", "2", "3", "A", "B", "A1", "B2", "Well", "Ct", "x", "2,5"])))
)
def test_no_jumble_of_labels_crashes_the_reader(read, rows):
    try:
        read(rows)
    except InputError as error:
        assert "input.csv" in str(error)


@given(st.sampled_from(["grid", "grid without letters", "list"]), st.integers(1, 8), st.booleans())
def test_a_line_lost_or_added_never_shifts_a_value(only, shape, line, is_lost):
    rows = SHAPES[shape](PLATE, 96)
    rows[line : line + is_lost] = [] if is_lost else [[]]
    try:
        assert only(rows).items() <= PLATE.items()
    except InputError as error:
        assert is_lost and "cannot be placed" in str(error)


def test_a_cyclers_table(read):
    spellings = ["Undetermined", "NaN", "N/A", "No Ct", 0, "0.00", -1, ">40", "undetermined "]
    target = dict(zip(wells_of(96), [31.5, "", *spellings], strict=False))
    rows = quantstudio({"N1": target, "IPC": {"A1": 28.0, "A2": 29.0}})
    rows[-1][2] = "true"
    assert read(rows) == {
        ("N1", "1"): {"A1": 31.5, **dict.fromkeys(wells_of(96)[2:11], "no_signal")},
        ("IPC", "1"): {"A1": 28.0},
    }


def test_a_readers_words(only):
    words = {"A1": "OVRFLW", "A2": "MISSED", "A3": "NaN", "A4": 0, "A5": ">4.000", "A6": "?????"}
    found = only(grid(PLATE | words))
    assert [found.get(well) for well in words] == ["overflow", None, None, 0, "overflow", None]


def test_a_strange_cell_is_unread_and_reported(file):
    (channel,) = read_export(file("Well,Ct\nA1,20.5\nA2,about 30\nA3,ND\nA4,31\n")).channels
    assert channel.readings == {"A1": 20.5, "A4": 31}
    assert "line 3: 'about 30' is no reading" in channel.notes[0]


def kinetic():
    header, first, *rest = grid(CORNER, letters=False)
    return [header, *(row for time in ("0:00", "0:30") for row in ([time, *first[1:]], *rest, []))]


def interleaved():
    first, second = grid(PLATE), grid(OTHER, letters=False)
    pairs = zip(first[1:], second[1:], strict=True)
    return [first[0], *(row for one, other in pairs for row in ([*one, "450"], [*other, "Lum"]))]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ([["Layout"], *grid(OTHER), [], *grid(PLATE)], {("Readings", "1"): PLATE}),
        (kinetic(), {("Time 0:00", "1"): CORNER, ("Time 0:30", "1"): CORNER}),
        (interleaved(), {("450", "1"): PLATE, ("Lum", "1"): OTHER}),
        (
            [["Plate 1"], ["OD"], *grid(PLATE), [], ["Plate 2"], ["OD"], *grid(OTHER)],
            {("OD", "Plate 1"): PLATE, ("OD", "Plate 2"): OTHER},
        ),
        (
            [
                ["Label: GFP"],
                ["", "Temperature: 25 °C"],
                ["<>", 2, 3],
                *(r[:1] + r[2:4] for r in grid(PLATE)[2:4]),
            ],
            {("GFP", "1"): CORNER},
        ),
        (
            [[*one, "", *other] for one, other in zip(grid(PLATE), grid(OTHER), strict=True)],
            {("Readings", "1"): PLATE, ("Readings (2)", "1"): OTHER},
        ),
        (
            [["Plate:", "P7", "Absorbance"], *grid(PLATE, letters=False), [], *grid(PLATE, letters=False)],
            {("Absorbance", "P7"): PLATE},
        ),
        (
            [["Time", "T°", *PLATE], ["0:00", 25, *PLATE.values()], ["0:05", 25, *OTHER.values()]],
            {("Time 0:00", "1"): PLATE, ("Time 0:05", "1"): OTHER},
        ),
        (
            [["Plate", "Well", "OD"], ["a", "A1", 1.5], ["", "A2", 2.5], ["b", "A1", 3.5]],
            {("OD", "a"): {"A1": 1.5, "A2": 2.5}, ("OD", "b"): {"A1": 3.5}},
        ),
        (
            [["Well", "FAM Cq", "HEX Cq", "Cq Mean"], ["a01", 20.5, "", 1], ["B 2", 0, 30.5, 1]],
            {("FAM Cq", "1"): {"A1": 20.5, "B2": "no_signal"}, ("HEX Cq", "1"): {"B2": 30.5}},
        ),
        (
            [["Include", "Pos", "Name", "Cp"], ["True", "A1", "S1", 22.5], ["False", "A2", "S2", 23.5]],
            {("Cp", "1"): {"A1": 22.5}},
        ),
        (
            [["Block Type", "384-Well"], ["Well", "Detector", "C\u0442"], [25, "N1", 20.5]],
            {("N1", "1"): {"B1": 20.5}},
        ),
        ([["Vertiefung", "Messwert"], ["A1", 0.5], ["A2", 1.5]], {("Messwert", "1"): {"A1": 0.5, "A2": 1.5}}),
        (
            xlsx({"Monday": [["OD"], *grid(PLATE)], "Friday": [["OD"], *grid(OTHER)]}),
            {("OD", "Monday"): PLATE, ("OD", "Friday"): OTHER},
        ),
    ],
    ids=lambda value: "",
)
def test_several_reads_targets_and_plates(read, content, expected):
    assert read(content) == expected


@pytest.mark.parametrize(
    "content",
    [
        [["Made with", "a reader"], [], *grid(PLATE, letters=False, numbers=False), [], ["Gain", 5]],
        grid(PLATE, numbers=False),
        [list(column) for column in zip(*grid(PLATE), strict=True)],
        "A report\n" + text(grid(PLATE), "   "),
        text(PLATE.items(), " "),
        'Comment\t"5 inch\n' + text(grid(PLATE)),
        [*grid(PLATE), [], ["", *[9.5] * 12]],
    ],
    ids=["bare", "letters only", "turned", "spaced grid", "spaced list", "stray quote", "totals"],
)
def test_plainer_shapes(only, content):
    assert only(content) == PLATE


@pytest.mark.parametrize("label", ["AE", "ae", "e"])
def test_the_last_rows_of_1536_wells(only, label):
    rows = grid({"E1": 1, "Y1": 2}, 1536)[:26]
    assert only([*rows, [label, 3]]) == {"E1": 1, "Y1": 2, "AE1": 3}
    assert only([["Well", "RLU"], ["Y1", 2], [f"{label}01", 3]]) == {"Y1": 2, "AE1": 3}


@pytest.mark.parametrize(
    ("delimiter", "cells", "numbers"),
    [
        ("\t", ["1,234.5", "2,100"], [1234.5, 2100]),
        ("\t", ["0,052", "2,100"], [0.052, 2.1]),
        ("\t", ["985", "2,100"], [985, 2100]),
        ("\t", ["1,234,567", "2,100"], [1234567, 2100]),
        (";", ["1.234,5", "2.100"], [1234.5, 2100]),
        (";", ["1,250", "2,100"], [1.25, 2.1]),
        (";", ["1 234,5", "1’000"], [1234.5, 1000]),
        (",", ['"12,345"', "1.5E+03"], [12345, 1500]),
        (",", ["−0.5", "2.100"], [-0.5, 2.1]),
    ],
)
def test_decimal_marks_and_thousands(only, delimiter, cells, numbers):
    rows = [["Well", "RFU"], *zip(["A1", "A2"], cells, strict=True)]
    assert list(only(text(rows, delimiter)).values()) == numbers


def test_a_mark_that_could_be_either_is_asked_about(only):
    rows = [["Version", "3.12"], ["Well", "OD"], ["A1", "2,100"], ["A2", "1,250"]]
    with pytest.raises(OpenChoice, match=r"input.csv, line 3: .*'2,100'.*--decimal comma"):
        only(rows)
    assert only(rows, decimal="comma") == {"A1": 2.1, "A2": 1.25}
    assert only(rows, decimal="point") == {"A1": 2100, "A2": 1250}
    assert only([["Well", "Ct"], ["A1", "25,125"]]) == {"A1": 25.125}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Well,Ct\nA1,20\nA1,30\n", r"line 3: well 'A1' is repeated \(first on line 2\)"),
        ("Well,OD\nA1,0,52\n", "line 2: 3 cells"),
        ("Well,Ct,Well,Ct\nA1,20,A1,30\n", "line 1: the column 'Well' is repeated"),
        ("Well,Cycle,Rn\nA1,1,0.5\nA1,2,0.6\n", "line 1: .*every cycle"),
        (",1,2\nA,1,2\nB,3,4,5\n", "line 3: '5' stands beyond"),
        (",1,2\nA,1,2\nB,3,4\nB,5,6\n", "line 4: row B is repeated"),
        ("  1 2 3\nA 5 6 7\nB 5 7\n", "line 3: 2 values for 3 columns"),
        ("Dear all,\nsee you soon\n", "line 1: expected a list or a grid"),
    ],
)
def test_what_cannot_be_placed_is_refused(read, content, message):
    with pytest.raises(InputError, match=f"input.csv, {message}"):
        read(content)


def test_real_exports():
    folder = Path(__file__).resolve().parents[4] / "shared" / "data" / "instruments"
    if not folder.is_dir():
        pytest.skip("the instruments' exports are not beside this checkout")
    for name, channels in json.loads((folder / "expected.json").read_text()).items():
        found = [
            {well: value for well, value in channel.readings.items() if not isinstance(value, Mark)}
            for channel in read_export(folder / name).channels
        ]
        for channel in channels:  # row AE is listed as its maker spells it: e
            assert {"A" * well.islower() + well.upper(): value for well, value in channel.items()} in found
