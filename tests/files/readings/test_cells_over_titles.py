"""Exports whose titles, spare columns or settings invite a misread."""

import pytest

from gti_app._errors import InputError
from gti_app.bench.run.cutoff import Mark
from gti_app.files.choices import Cell, Choices
from gti_app.files.readings.instruments import read_export
from tests.exports import grid, quantstudio, text, xlsx

NONE, EMPTY = Mark.NO_SIGNAL, Mark.EMPTY
COPIES = {"A1": 0, "A2": 17.2, "A3": 640.5}
SPOTS = {"A1": 3, "A2": 180, "B1": 0, "B2": 2}
CFX = [
    ["Well", "Fluor", "Target", "Content", "Cq", "Cq Mean"],
    ["A01", "FAM", "N1", "Unkn", "", 0],
    ["A02", "FAM", "N1", "Unkn", 28.5, 28.5],
]
PLATE_VIEW = [["", "", 1, 2]] + [
    [letter, *line]
    for letter, cts in {"A": [30.5, "NaN"], "B": [20.5, 21.5], "C": [22.5, 23.5]}.items()
    for line in (["Content", "Unkn", "Unkn"], ["Sample", "", ""], ["Cq", *cts], ["", "NaN", "NaN"])
]
VIEWED = {"A1": 30.5, "A2": NONE, "B1": 20.5, "B2": 21.5, "C1": 22.5, "C2": 23.5}


def copies_under(title):
    rows = [["Well", "Target", title], *([well, "E", copies] for well, copies in COPIES.items())]
    return rows, {f"E {title}": COPIES}


CASES = {
    "copies in brackets": copies_under("Conc. [cp/µL] (dPCR reaction)"),
    "copies without brackets": copies_under("Conc. cp/uL"),
    "copies as a script spells them": copies_under("cp_per_ml"),
    "droplets": (
        "Well,Target,Status,Concentration,CopiesPer20uLWell,Positives,Negatives,AcceptedDroplets\n"
        "A01,E,Manual,0,0,0,14100,14100\nA02,E,OK,61.5,1230,700,13100,13800\n",
        {"E Concentration": {"A1": 0, "A2": 61.5}},
    ),
    "a target beside each concentration": (
        ",,FAM,,,VIC,,\nWell,Total,Target,Conc.,Positives,Target,Conc.,Positives\n"
        "Average,20100,E,4.5,35,RP,91,705\nA1,20000,E,0,0,RP,90.5,700\nA2,20200,E,9.5,70,RP,91.5,710\n",
        {"E FAM Conc.": {"A1": 0, "A2": 9.5}, "RP VIC Conc.": {"A1": 90.5, "A2": 91.5}},
    ),
    "signs under the title of the Cts": (
        "Well,Target,Ct.,,Kit\nA01,Flu,-,N/A,k\n,IC,+,25.5,\nA02,Flu,+,30.5,k\n,IC,+,25.25,\n",
        {"Flu": {"A1": NONE, "A2": 30.5}, "IC": {"A1": 25.5, "A2": 25.25}},
    ),
    "signs under Ct, and the numbers under another title": (
        "Well,Ct,Value\nA1,-,N/A\nA2,+,25.5\n",
        {"Value": {"A1": NONE, "A2": 25.5}},
    ),
    "a header of two lines": (
        "Well,FAM,,HEX,\n,E,C(t),IC,C(t)\nA01,-,N/A,+,25.5\nB01,+,30.5,+,25.25\n",
        {"E C(t)": {"A1": NONE, "B1": 30.5}, "IC C(t)": {"A1": 25.5, "B1": 25.25}},
    ),
    "a unit under the title": ("Well,Cp\n,cp/µL\nA1,0\nA2,17.5\n", {"cp/µL": {"A1": 0, "A2": 17.5}}),
    "a call beside a control, without the samples' names": (
        "Well,Target,Ct,Result\nA1,RP,25.5,neg\nA2,RP,25.25,pos\nA3,RP,26.5,neg\n",
        {"RP": {"A1": 25.5, "A2": 25.25, "A3": 26.5}},
    ),
    "numbered settings above a grid": (
        "Dyes:,Pos,Dye,Gain\n,1,FAM,5\n,2,HEX,5,7\n\nSpots\n,1,2\nA,3,180\nB,0,2\n",
        {"Spots": SPOTS},
    ),
    "a target that is headed with its dye": (
        "Pos;Name;Ct SYBR;Target SYBR\nA1;p;21.5;actin\nA2;p;24.5;tubulin\n",
        {"actin": {"A1": 21.5}, "tubulin": {"A2": 24.5}},
    ),
    "a sample's call beside its control": (
        "Well,Sample,Target,Ct,Diagnosis\nA1,p,N1,,neg\nB1,p,RP,25.5,Neg\nA2,q,N1,30.5,pos\nB2,q,RP,25.25,pos\n",
        {"N1": {"A1": NONE, "A2": 30.5}, "RP": {"B1": 25.5, "B2": 25.25}},
    ),
    "a reader's settings, and its list again as a grid": (
        xlsx(
            {
                "List": [
                    ["Plate", "Well", "Spots", "Preset Size", "Gamma"],
                    *(["Mon", well, spots, 100, 70] for well, spots in SPOTS.items()),
                ],
                "Grid": [["IFN total"], *grid(SPOTS)],
            }
        ),
        {"Spots": SPOTS},
    ),
    "a target that is 0 throughout": (
        "Well,N1,IC RFU\nA1,0,900\nA2,0,910\nA3,0,920\nA4,0,930\n",
        {
            "N1": dict.fromkeys(["A1", "A2", "A3", "A4"], 0),
            "IC RFU": {"A1": 900, "A2": 910, "A3": 920, "A4": 930},
        },
    ),
    "a line without a name in a plate view": (PLATE_VIEW, {"Cq": VIEWED}),
    "numbered settings above the table": (
        "Dyes:,Pos,Dye,Gain\n,1,FAM,5\nSteps:,step,temp,time,goto,loops\n,1,95,10,0,0\n,2,60,30,1,39\n\n"
        "Well,Gene,Ct\nA1,E,No Ct\nA2,E,28.5\n",
        {"E": {"A1": NONE, "A2": 28.5}},
    ),
    "a banner between a title and its grid": (
        "\t\tRaw Counts\n\n\tSpotter\t\tPlate Code = 3\n     1    2\nA    3  180\nB    0    2\n",
        {"Raw Counts": SPOTS},
    ),
    "CFX's workbook": (xlsx({"0": CFX}), {"N1": {"A1": NONE, "A2": 28.5}}),
    "CFX's text, which would say NaN": (CFX, {"N1": {"A1": EMPTY, "A2": 28.5}}),
    "CFX's plate view as a workbook": (
        xlsx({"0": [["", "", 1, 2, 3], ["A", "Content", "Unkn", "Unkn"], ["A", "Cq", 28.5]]}),
        {"Cq": {"A1": 28.5, "A2": NONE, "A3": EMPTY}},
    ),
    "a LightCycler 480's colours": (
        "Include\tColor\tPos\tCp\nTrue\t255\tA1\t28.5\nTrue\t65280\tA2\t\nTrue\t16711680\tA3\t\nFalse\t65280\tA4\t\n",
        {"Cp": {"A1": 28.5, "A2": NONE, "A3": EMPTY}},
    ),
    "a stated number of cycles": (
        "Number of cycles: 35\nWell,Ct\nA1,35\nA2,34.9\n",
        {"Ct": {"A1": NONE, "A2": 34.9}},
    ),
    "the last cycle of the curves": (
        quantstudio({"N1": {"A1": 30.0, "A2": 29.5}}, cycles=30),
        {"N1": {"A1": NONE, "A2": 29.5}},
    ),
    "a confidence that was not worked out": (
        "Well,Ct,Cq Conf\nA1,25.5,0\nA2,26.5,0\n",
        {"Ct": {"A1": 25.5, "A2": 26.5}},
    ),
}


@pytest.fixture
def read(file):
    """The channels by name, and all notes."""

    def read(content, **choices):
        export = read_export(
            file(text(content) if isinstance(content, list) else content), Choices(**choices)
        )
        assert len(export.names) == len(export.channels)
        notes = [*export.notes, *(note for channel in export.channels for note in channel.notes)]
        return {channel.name: dict(channel.readings) for channel in export.channels}, notes

    return read


@pytest.mark.parametrize("case", CASES)
def test_read_right_and_without_a_warning(read, case):
    content, expected = CASES[case]
    assert read(content) == (expected, [])


def test_a_targets_own_call_still_counts_against_its_ct(read):
    channels, notes = read("Well,Sample,Target,Ct,Call\nA1,p,N1,30.5,pos\nB1,p,RP,25.5,neg\n")
    assert channels == {"N1": {"A1": 30.5}, "RP": {}}
    assert "yet there is a Ct" in notes[0]


def test_a_very_low_confidence_is_said_once(read):
    channels, (note,) = read("Well,Ct,Cq Conf\nA1,25.5,0.97\nA2,36.5,0.1\nA3,Undetermined,0\nA4,37.5,0\n")
    assert channels["Ct"]["A2"] == 36.5
    assert note == "line 3: 'Cq Conf' says '0.1'. Taken as it reads: A2 and A4."


def test_a_fault_in_the_table_itself_still_refuses_it(read):
    with pytest.raises(InputError, match="line 6: 3 cells"):
        read("Pos,Gain\n1,4\n\nWell,Ct\nA1,25.5\nA2,26,5\n")


@pytest.mark.parametrize("corners", [["C4"], ["C4", "D12"]])
def test_a_grid_that_is_pointed_at_follows_its_row_letters(read, corners):
    (readings,) = read(PLATE_VIEW, grid_at=tuple(map(Cell.named, corners)))[0].values()
    assert readings == VIEWED
