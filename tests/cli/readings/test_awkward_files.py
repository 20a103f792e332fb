"""Files that invite a silent misread, each with the answer that its user would expect."""

from pathlib import Path

import pytest

from gti_app.files.runs.run_file import load_run
from tests import exports

POOLS = [f"B{column}" for column in range(1, 7)]
# Nine samples in three rows and three columns.
DESIGN = [["sample", *POOLS]] + [
    [f"T{sample + 1}", *(int(pool in (sample // 3, 3 + sample % 3)) for pool in range(6))]
    for sample in range(9)
]
SPOTS = {well: at % 7 for at, well in enumerate(exports.wells_of(96))}
TUBES = {"A01": "FX701", "A02": "FX702", "A03": "FX703", "C01": "FX704"}


def written(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def marks(signs):
    return [["pool", "result"], *zip(POOLS, signs, strict=True)]


@pytest.fixture
def decode(gti):
    return f"decode {written('design.csv', exports.text(DESIGN, ','))} --positives 1"


@pytest.fixture
def read(gti):
    """The only channel, and the warnings as one text."""

    def read(content):
        answer = gti.json("read", written("plate.txt", content))
        (channel,) = answer["channels"]
        return channel["name"], channel["readings"], " ".join(answer["warnings"])

    return read


@pytest.fixture
def listed(gti):
    """Each sample's well, and the warnings as one text."""

    def listed(content):
        answer = gti.json("design --positives 1 -o run.gti --samples", written("samples.csv", content))
        samples = load_run(Path("run.gti")).samples
        wells = {name: place.well for name, place in zip(samples.names, samples.places, strict=True)}
        return wells, " ".join(answer["warnings"])

    return listed


def positives(answer):
    return [sample for sample, call in answer["calls"].items() if call == "positive"]


def test_a_hidden_sheet_is_taken_only_when_asked_for(gti, decode):
    book = written(
        "book.xlsx", exports.xlsx({"Old": marks("+--+--"), "New": marks("--+-+-")}, hidden=["Old"])
    )
    answer = gti.json(decode, book)
    assert positives(answer) == ["T8"]
    assert "'Old'" in answer["warnings"][0]
    assert positives(gti.json(decode, book, "--sheet=Old")) == ["T1"]


def test_two_sheets_raise_a_question(gti, decode):
    book = written("book.xlsx", exports.xlsx({"May": marks("+--+--"), "June": marks("--+-+-")}))
    assert "--sheet May or --sheet June" in gti.error(decode, book)
    assert positives(gti.json(decode, book, "--sheet=June")) == ["T8"]


def test_an_error_cell_is_never_an_empty_one(gti, decode):
    cts = ["Undetermined", "#REF!", "Undetermined", "#N/A", "Undetermined", ""]
    book = written("book.xlsx", exports.xlsx({"Cts": [["Well", "Ct"], *zip(POOLS, cts, strict=True)]}))
    answer = gti.json(decode, book, "--empty=no-signal", "--positive-below=38")
    assert list(answer["results"].values()) == ["-", "", "-", "", "-", "-"]
    assert answer["calls"]["T4"] == "undetermined"


def test_dashes_in_the_windows_code_page(gti, decode):
    table = exports.text(marks("–+––+–"), ",").encode("cp1252")
    assert positives(gti.json(decode, written("marks.csv", table))) == ["T5"]


def test_addresses_counted_from_0_and_a_list_of_positive_pools(gti):
    rows = [("Peptide", "Address"), *((f"P{at}", [at // 3, 3 + at % 3]) for at in range(9))]
    design = written("addresses.tsv", exports.text(rows))
    assert positives(gti.json("decode --positives 1 --positive-pools 0,5", design)) == ["P2"]
    assert "'6'" in gti.error("decode --positives 1 --positive-pools 0,6", design)


def test_a_ct_that_the_instrument_disowns_is_unread(read):
    rows = [("B1", 22.4, "Amp"), ("B2", "Undetermined", "No Amp"), ("B3", 12.9, "No Amp")]
    rows.append(("B4", 36.8, "Inconclusive"))
    _, readings, warnings = read(exports.text([("Well Position", "CT", "Amp Status"), *rows]))
    assert readings == {"B1": 22.4, "B2": "no_signal"}
    assert "B3" in warnings and "B4" in warnings


def test_an_empty_ct_that_is_called_negative_is_no_signal(read):
    rows = [("Position", "CrossingPoint", "Call"), ("B1", 26.2, "pdcPositive"), ("B2", " ", "pdcNegative")]
    assert read(exports.text(rows))[1:] == ({"B1": 26.2, "B2": "no_signal"}, "")


def test_a_number_that_cannot_be_a_ct_is_unread(read):
    _, readings, warnings = read("Well;Ct\nB1;31,45\nB2;27,10\nB3;24.123.999\nB4;2710\n")
    assert readings == {"B1": 31.45, "B2": 27.1}
    assert "B3 and B4" in warnings


def test_a_decimal_comma_that_spills_into_the_next_cell_is_named(read):
    _, readings, warnings = read("Well,Cq,Comment\nB1,21.5,\nB2,36,4\nB3,29.3,\n")
    assert "B2" not in readings
    assert "36.4" in warnings


def test_a_legend_explains_its_codes(read):
    legend = ["", -1, "= not counted", "", -2, "= off scale"]
    _, readings, warnings = read(exports.text([*exports.grid({**SPOTS, "D4": -2, "E5": -1}), [], legend]))
    assert readings == {well: count for well, count in SPOTS.items() if well != "E5"} | {"D4": "overflow"}
    assert "E5" in warnings


def test_too_many_spots_to_count_overflow_and_the_title_names_the_channel(read):
    content = exports.text([["Spot counts:"], *exports.grid({**SPOTS, "D4": "TNTC"})])
    assert read(content) == ("Spot counts", {**SPOTS, "D4": "overflow"}, "")


def test_sums_are_no_wells(read):
    header, *rows = exports.grid(SPOTS)
    sums = ["S", *map(sum, zip(*(row[1:] for row in rows), strict=True))]
    assert read(exports.text([[*header, "S"], *([*row, sum(row[1:])] for row in rows), sums]))[1] == SPOTS


def test_a_rotors_tubes_and_not_their_means(read):
    rows = ['"No.","Name","Type","Ct","Rep. Ct"', '"1","a","Unknown","23.10","23.20"']
    rows += ['"2","a","Unknown","23.30",""', '"3","b","Unknown","",""', '"4","c","Unknown","30.70","30.70"']
    content = '"Analysis of Cycling A.Yellow"\n\n' + "\n".join(rows)
    assert read(content)[1] == {"1": 23.1, "2": 23.3, "4": 30.7}


def test_wells_in_angle_brackets(read):
    assert read("Well\tCt\n<B1>\t21.5\n<B2>\t30.25\n")[1] == {"B1": 21.5, "B2": 30.25}


def test_a_plate_view_with_several_lines_for_each_row(read):
    lines = [["", "", *range(1, 13)]]
    for row in "ABCDEFGH":
        cts = [24.5 if row == "C" and column == 2 else "N/A" for column in range(1, 13)]
        lines += [[row, "Content", *["Unkn"] * 12], ["", "Sample", *[""] * 12], ["", "Cq", *cts]]
    assert read(exports.text(lines, ","))[1] == dict.fromkeys(exports.wells_of(96), "no_signal") | {
        "C2": 24.5
    }


@pytest.mark.parametrize(
    ("above", "line"),
    [
        (
            "Date,LocationCell,LocationColumn,LocationRow,TubeCode,RackID\n",
            "20270203,{0},{0[2]},{0[0]},{1},R7",
        ),
        ("", "R7,{0},{1}"),
        ("Scanned on 3 Feb 2027\nRack: R7\n", "{0};   {1}"),
    ],
)
def test_rack_scans(listed, above, line):
    wells = {"FX701": "A1", "FX702": "A2", "FX703": "A3", "FX704": "C1"}
    assert listed(above + "\n".join(line.format(*tube) for tube in TUBES.items())) == (wells, "")


def test_a_place_without_a_tube_is_a_gap(listed):
    wells, warnings = listed(exports.text({**TUBES, "A02": "No Tube"}.items(), ", "))
    assert (wells, warnings) == ({"FX701": "A1", "FX703": "A3", "FX704": "C1"}, "")


def test_a_tube_that_was_not_scanned_is_named(listed):
    wells, warnings = listed(exports.text({**TUBES, "A02": "NO READ"}.items(), ", "))
    assert list(wells) == ["FX701", "FX703", "FX704"]
    assert "A2" in warnings


def test_numbered_places_keep_their_gaps(listed):
    wells, warnings = listed("box,barcode,position\nK,FX701,1\nK,FX702,4\nK,FX703,14\n")
    assert wells == {"FX701": "A1", "FX702": "A4", "FX703": "B2"}
    assert "along the rows" in warnings


def test_an_error_cell_drops_no_sample(gti):
    book = written("book.xlsx", exports.xlsx({"List": [["sample"], ["FX701"], ["#N/A"], ["FX703"]]}))
    assert "line 3" in gti.error("design --positives 1 -o run.gti --samples", book)


def test_a_name_that_a_spreadsheet_has_rounded_is_pointed_out(listed):
    assert "7.31245E+12" in listed("sample\n7.31245E+12\nFX702\nFX703\n")[1]


def test_a_semicolon_in_a_name(listed):
    assert list(listed("sample\nFX701\nnose;right\nFX703\n")[0]) == ["FX701", "nose;right", "FX703"]


def test_everyday_windows_letters_stay_as_typed(listed):
    names = ["l’Hôte", "Öl – 2", "FX703"]
    assert list(listed("\r\n".join(["sample", *names]).encode("cp1252"))[0]) == names


def by_well(title, values):
    return written("plate.csv", exports.text([["Well", title], *zip(POOLS, values, strict=True)], ","))


def test_copies_get_a_cutoff_from_above(gti, decode):
    plate = by_well("Conc. cp/uL", [0, 8.0, 0, 0, 652.5, 0])
    assert "--positive-above 4" in gti.error(decode, plate)
    assert positives(gti.json(f"{decode} --positive-above 4", plate)) == ["T5"]


def test_the_suggested_cutoff_stays_within_what_seems_the_last_cycle(gti, decode):
    plate = by_well("Ct", [35, 33.5, 35, 35, 33.25, 35])
    assert "--positive-below 35" in gti.error(decode, plate)
    assert "35 may be the run's last cycle" in gti.json("read", plate)["warnings"][0]


def test_a_workbook_that_has_lost_bytes_is_one_message(gti):
    whole = exports.xlsx({"S": marks("+--+--")})
    assert "workbook is damaged" in gti.error("read", written("book.xlsx", whole[:600] + whole[640:]))
