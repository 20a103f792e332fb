"""Sample lists with forms above them, tables beside them, and no column called `sample`."""

import pytest

from gti_app._errors import InputError
from gti_app.bench.run.plates import SHAPES
from gti_app.files.samples.reader import read_samples

IN_A_ROW = {"p": "A1", "q": "A2"}
FORM = "Order form,,\nProject,,x\nQuote,,Q3\nSamples,2,\nSent,,today\n,,\n"

# The wells, the columns that are carried along, and what each note says.
CASES = {
    "a blank": ("Well,Sample\nA1,p\nA2,BLANK\nA3,q\nA4,Blank\n", {"p": "A1", "q": "A3"}, [], ["A2 and A4"]),
    "a table at the side": ("Well,Sample,,Allowed\nA1,p,,cat\nA2,q,,dog\n,,,pig\n", IN_A_ROW, [], []),
    "a stray cell": ("Well,Sample\nA1,p\nA2,q\n,,,pig\n", IN_A_ROW, [], []),
    "an empty column": ("Sample,,Ward\np,,3\nq,,4\n", IN_A_ROW, ["Ward"], []),
    "a footer": ("Well,Sample\nA1,p\nA2,q\n\nSigned by,Kim\n", IN_A_ROW, [], ["line 5 ('Signed by Kim')"]),
    "a form": (
        f"{FORM}Kind,Sample Name,Sample Coord\nswab,p,B01\nswab,q,B02\n",
        {"p": "B1", "q": "B2"},
        ["Kind"],
        [],
    ),
    "a form without places": (
        f"{FORM}Kind,Ward,Sample\nswab,3,p\nswab,3,q\n",
        IN_A_ROW,
        ["Kind", "Ward"],
        ["line 2", "line 3", "line 5"],
    ),
    "a longer title": (
        "Prep ID,Root Sample ID\n7,p\n8,q\n",
        IN_A_ROW,
        ["Prep ID"],
        ["from 'Root Sample ID'"],
    ),
    "an empty column of tubes": (
        "Well,TubeID,SourceTubeID\nA1,,p\nA2,,q\n",
        IN_A_ROW,
        [],
        ["from 'SourceTubeID'"],
    ),
    "a longer title in capitals, under a heading": (
        "Intake\nPREP,LAB,ROOTSAMPLEID\n7,x,p\n8,x,q\n",
        IN_A_ROW,
        ["PREP", "LAB"],
        ["from 'ROOTSAMPLEID'"],
    ),
    "unknown titles": ("Well,Donor,Age\nA1,p,3\nA2,q,3\n", IN_A_ROW, [], ["from 'Donor'"]),
    "two vague titles": ("Barcode,Name\nx1,p\nx2,q\n", IN_A_ROW, ["Barcode"], ["from 'Name'"]),
    "a scanner's codes": ("Well,TubeCode,Date\nA1,p,today\nA2,q,today\n", IN_A_ROW, ["Date"], []),
    "wells of the type Sample": (
        "Well,Name,Type\nA1,p,Sample\nA2,q,Sample\n",
        IN_A_ROW,
        ["Type"],
        ["from 'Name'"],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_samples_are_found(file, case):
    content, wells, columns, said = CASES[case]
    samples, notes = read_samples(file(content), SHAPES[96])
    assert {name: place.well for name, place in zip(samples.names, samples.places, strict=True)} == wells
    assert [column.title for column in samples.columns] == columns
    assert all(words in note for words, note in zip(said, notes, strict=True))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Well,Sample\nA1,p\n,q\n", "line 3: '' is not a well"),
        ("Well,Sample\nA1,p\n\nA0,q\n", "line 4: 'A0' is not a well"),
        ("A1,p\nWell,Sample\nA2,q\n", "line 1: this row stands above the header"),
        ("Sample,Ward\np,3\n,4\n", "line 3: a sample has no name"),
    ],
)
def test_a_sample_is_never_taken_for_a_stray_line(file, content, cause):
    with pytest.raises(InputError, match=cause):
        read_samples(file(content), SHAPES[96])
