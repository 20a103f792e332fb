import io
import json
import zipfile

import pytest

from gti_app._errors import InputError
from gti_app.bench.run.cutoff import Mark
from gti_app.files.readings.instruments import read_export
from gti_app.files.tables import _archive
from tests.exports import xlsx, zipped

REACTIONS = "".join(
    f'<react id="{number}"><sample id="s"/><data><tar id="N1"/><cq>{cq}</cq>{more}</data></react>'
    for number, cq, more in [(1, 24.5, ""), (2, -1, ""), (14, 31.25, ""), (15, 20, "<excl>bubble</excl>")]
)
RDML = (
    '<rdml xmlns="http://www.rdml.org" version="1.2"><sample id="s"/>'
    '<target id="N1"><dyeId id="FAM"/></target>'
    '<experiment id="e"><run id="r"><pcrFormat><rows>8</rows><columns>12</columns></pcrFormat>'
    f"{REACTIONS}</run></experiment></rdml>"
)


def readings(path):
    (channel,) = read_export(path).channels
    return channel.name, dict(channel.readings)


@pytest.mark.parametrize("content", [RDML, zipped({"rdml_data.xml": RDML})], ids=["plain", "zipped"])
def test_rdml(file, content):
    assert readings(file(content)) == ("N1", {"A1": 24.5, "A2": Mark.NO_SIGNAL, "B2": 31.25})


def test_entities_are_never_expanded(file):
    declared = '<?xml version="1.0"?><!DOCTYPE rdml [<!ENTITY ct "24.5">]>' + RDML.replace("24.5", "&ct;")
    with pytest.raises(InputError, match="declares a document type"):
        read_export(file(zipped({"rdml_data.xml": declared})))


def test_zipped_xml_has_the_limit_of_a_workbook(file, monkeypatch):
    monkeypatch.setattr(_archive, "MAX_UNPACKED_BYTES", 10_000)
    with pytest.raises(InputError, match="unpack"):
        read_export(file(zipped({"rdml_data.xml": RDML + " " * 20_000})))


def test_an_eds_file_with_its_analysis(file):
    wells = [
        {"wellIndex": index, "reactionResults": [{"targetName": "N1", "amplificationResult": result}]}
        for index, result in [(0, {"cq": 22.5, "ampStatus": "AMP"}), (25, {"cq": -1, "ampStatus": "NO_AMP"})]
    ]
    members = {
        "summary.json": json.dumps({"blockType": "BLOCK_384W"}),
        "primary/analysis_result.json": json.dumps({"wellResults": wells}),
    }
    assert readings(file(zipped(members))) == ("N1", {"A1": 22.5, "B2": Mark.NO_SIGNAL})


def test_an_eds_file_without_cts_says_what_to_export(file):
    with pytest.raises(InputError, match="export the Results table"):
        read_export(file(zipped({"apldbio/sds/experiment.xml": "<Experiment/>"})))


def rdml(*runs, more=""):
    """Each run is a target, and what each of its wells holds."""
    dyes = {"N1": "FAM", "N2": "FAM", "RP": "HEX"}
    targets = "".join(f'<target id="{name}"><dyeId id="{dye}"/></target>' for name, dye in dyes.items())
    plate = "<pcrFormat><rows>8</rows><columns>12</columns></pcrFormat>"
    texts = (
        f'<run id="p{number}">{plate}'
        + "".join(
            f'<react id="{at}"><data><tar id="{target}"/>{well}</data></react>'
            for at, well in enumerate(wells, 1)
        )
        + "</run>"
        for number, (target, wells) in enumerate(runs, 1)
    )
    return f"<rdml>{targets}{more}<experiment>{''.join(texts)}</experiment></rdml>"


def stored(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        b"PK\x07\x08" + zipped({"my run.xml": RDML}),
        stored({"rdml_data.xml": RDML}),
        zipped({"a.xml": "<a/>", "b.xml": RDML}),
    ],
    ids=["after a spanning mark", "not compressed", "not the first member"],
)
def test_a_zip_is_known_by_what_it_holds(file, content):
    assert readings(file(content)) == ("N1", {"A1": 24.5, "A2": Mark.NO_SIGNAL, "B2": 31.25})


def test_a_zipped_folder_is_to_be_unzipped(file):
    with pytest.raises(InputError, match="unzip it"):
        read_export(file(zipped({"Cq Results.csv": "Well,Cq\nA1,20.5\n", "Run.csv": "Name,x\n"})))


CURVE = "".join(f"<adp><cyc>{cycle}</cyc><fluor>1</fluor></adp>" for cycle in range(1, 36))
LOOP = "<thermalCyclingConditions><step><loop><repeat>34</repeat></loop></step></thermalCyclingConditions>"


@pytest.mark.parametrize(("curve", "programme"), [(CURVE, ""), ("", LOOP)], ids=["curves", "programme"])
def test_a_cq_at_the_last_cycle_is_no_signal(file, curve, programme):
    content = rdml(("N1", [f"<cq>35.0</cq>{curve}", f"<cq>34.5</cq>{curve}"]), more=programme)
    assert readings(file(content)) == ("N1", {"A1": Mark.NO_SIGNAL, "A2": 34.5})


@pytest.mark.parametrize("target", ["N1", "N2"])
def test_a_run_without_any_cq_is_unread(file, target):
    export = read_export(file(rdml(("N1", ["<cq>20.5</cq>", ""]), (target, ["", ""]))))
    assert [channel.readings for channel in export.channels] == [{"A1": 20.5, "A2": Mark.NO_SIGNAL}, {}]
    assert "run 'p2' has no Cq at all" in export.notes[0]


def test_another_dye_of_an_analysed_plate_may_be_all_negative(file):
    export = read_export(file(rdml(("RP", ["<cq>20.5</cq>"]), ("N1", [""]))))
    assert (export.channels[1].readings, export.notes) == ({"A1": Mark.NO_SIGNAL}, ())


def test_a_well_that_a_lightcycler_excludes_is_unread(file):
    graphs = "".join(
        f'<react id="{well}"><factGraph targetId="N1" isExcluded="{state}"/></react>'
        for well, state in [(1, "false"), (2, "true")]
    )
    members = {
        "rdml_data.xml": rdml(("N1", ["<cq>20.5</cq>", "<cq>21.5</cq>"])),
        "app_data.xml": f"<app><experiment><run>{graphs}</run></experiment></app>",
    }
    assert readings(file(zipped(members))) == ("N1", {"A1": 20.5})


def test_an_eds_file_is_not_taken_for_the_workbook_in_it(file):
    book = zipfile.ZipFile(io.BytesIO(xlsx({"Results": [["Well", "Ct"], [1, 40], [2, 26.5], [3, 40]]})))
    members = {name: book.read(name) for name in book.namelist()} | {
        "apldbio/sds/analysis_result.txt": "Well\tDetector\tCt\n0\tE\t40.0\n1\tE\t26.5\n2\tE\t40.0\n",
        "apldbio/sds/tcprotocol.xml": "<P><TCStage><NumOfRepetitions>40</NumOfRepetitions></TCStage></P>",
        "apldbio/sds/plate_setup.xml": "<Plate><Rows>8</Rows><Columns>12</Columns><Wells>"
        "<Well><Index>1</Index><IsOmit>false</IsOmit></Well><Well><Index>2</Index><IsOmit>true</IsOmit></Well>"
        "</Wells></Plate>",
    }
    assert readings(file(zipped(members))) == ("E", {"A1": Mark.NO_SIGNAL, "A2": 26.5})
