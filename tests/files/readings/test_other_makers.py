"""Exports in the shapes of makers whose real files the tests lack."""

import pytest

from gti_app._errors import InputError
from gti_app.bench.run.cutoff import Mark
from gti_app.files.choices import OpenChoice
from gti_app.files.readings.instruments import read_export
from tests.exports import grid, text, xlsx

ONE, TWO = {"A1": 21.5, "A2": 22.5}, {"A1": 31.5, "A2": 32.5}
MAKE = ["Plate", "", "Greiner 96 Flat Bottom"]


def listed(header, readings):
    return [header, *map(list, readings.items())]


def side_by_side(left, right):
    rows = zip(grid(ONE), grid(TWO), strict=True)
    return [[left, *[""] * 13, right], *([*one, "", *two] for one, two in rows)]


CASES = {
    "a list for each filter": (
        [
            ["Experiment: Monday  Selected Filter: FAM (465-510)"],
            *listed(["Pos", "Cp"], ONE),
            ["Experiment: Monday  Selected Filter: VIC (533-580)"],
            *listed(["Pos", "Cp"], TWO),
        ],
        {("FAM (465-510) Cp", "1"): ONE, ("VIC (533-580) Cp", "1"): TWO},
    ),
    "a grid for each target": (
        [["Target: N1"], *grid(ONE), [], ["Target:", "IC"], *grid(TWO)],
        {("N1", "1"): ONE, ("IC", "1"): TWO},
    ),
    "a list under each target": (
        [["N1"], *listed(["Well", "Ct"], ONE), [], ["N2"], *listed(["Well", "Ct"], TWO)],
        {("N1 Ct", "1"): ONE, ("N2 Ct", "1"): TWO},
    ),
    "a sheet for the control": (
        xlsx({"N1": grid(ONE), "IPC": grid(TWO)}),
        {("N1", "1"): ONE, ("IPC", "1"): TWO},
    ),
    "targets side by side": (side_by_side("N1", "IC"), {("N1", "1"): ONE, ("IC", "1"): TWO}),
    "plates side by side": (
        side_by_side("Plate A", "Plate B"),
        {("Readings", "Plate A"): ONE, ("Readings", "Plate B"): TWO},
    ),
    "plates of one make": (
        xlsx({"Mon": [MAKE, ["Label: OD"], *grid(ONE)], "Tue": [MAKE, ["Label: OD"], *grid(TWO)]}),
        {("OD", "Mon"): ONE, ("OD", "Tue"): TWO},
    ),
    "a well named once": (
        "Well,Target,Ct\nA1,N1,21.5\n,IC,31.5\nA2,N1,22.5\n,IC,32.5\n",
        {("N1", "1"): ONE, ("IC", "1"): TWO},
    ),
    "repeats": (
        "Repeat,Well,RLU\n1,A1,21.5\n1,A2,22.5\n2,A1,31.5\n2,A2,32.5\n",
        {("repeat 1 RLU", "1"): ONE, ("repeat 2 RLU", "1"): TWO},
    ),
    "replicates": ("Repeat,Well,RLU\n1,A1,21.5\n2,A2,22.5\n", {("RLU", "1"): ONE}),
    "wavelengths": (
        "Well,Wavelength [nm],Abs\nA1,450,21.5\nA2,450,22.5\nA1,620,31.5\nA2,620,32.5\n",
        {("450 Abs", "1"): ONE, ("620 Abs", "1"): TWO},
    ),
    "a ticked exclusion": (
        "Position,Cq,Excluded\nA1,21.5,Unchecked\nA2,22.5,Unchecked\nA3,20,Checked\n",
        {("Cq", "1"): ONE},
    ),
    "statistics": (
        "Well,Cq (Delta Rn),Ct StdDev,??C?,Ct Comment\nA1,21.5,1,1,\nA2,22.5,1,1,\n",
        {("Cq (Delta Rn)", "1"): ONE},
    ),
    "a fast block": ("* Block Type = 96fast\nWell,Ct\n13,21.5\n", {("Ct", "1"): {"B1": 21.5}}),
    "parted wells": ("WellPosition,RLU\nA:1,21.5\nA-2,22.5\n", {("RLU", "1"): ONE}),
    "one column": ("<>,5\nA,1.5\nB,2.5\n", {("Readings", "1"): {"A5": 1.5, "B5": 2.5}}),
    "crossed out": (",1,2,3,4,5\nA,21.5,22.5,X,X,X\n", {("Readings", "1"): ONE}),
    "lines in one column": (xlsx({"S": [["Well;Ct"], ["A1;21,5"], ["A2;22,5"]]}), {("Ct", "1"): ONE}),
}


@pytest.mark.parametrize("case", CASES)
def test_channels(file, case):
    content, expected = CASES[case]
    export = read_export(file(text(content) if isinstance(content, list) else content))
    assert expected == {
        (channel.name, channel.plate): {k: v for k, v in channel.readings.items() if v is not Mark.EMPTY}
        for channel in export.channels
    }


def test_the_last_rows_of_1536_wells_in_one_letter_case(file):
    header, *rows = grid({"A1": 1, "Y1": 2, "AE1": 3}, 1536)
    rows = [[row[0][-1], *row[1:]] for row in rows]
    (channel,) = read_export(file(text([header, *rows]))).channels
    assert (channel.readings["A1"], channel.readings["AE1"]) == (1, 3)
    with pytest.raises(InputError, match=r"line 4: E .* could be row E or row AE"):
        read_export(file(text([header, *(row for row in rows if row[1])])))


def test_absorbances_with_quoted_commas_are_not_taken_for_thousands(file):
    with pytest.raises(OpenChoice):
        read_export(file('Well,OD\nA1,"2,100"\nA2,"1,250"\n'))
