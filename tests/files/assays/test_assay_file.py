import json
from dataclasses import replace
from pathlib import Path

import pytest

from gti_app._errors import InputError
from gti_app.files.assays.assay_file import assays_in, is_assay_file, load_assay, path_for, save_assay
from gti_app.model import Bounds

VERSION_1 = Path(__file__).parent / "version-1.gti-assay"


def test_format_version_1_opens_whole(tmp_path):
    assay = load_assay(VERSION_1)
    terms, setup = assay.terms, assay.pipetting
    assert (assay.name, assay.basis.name, assay.bounds, assay.find) == (
        "Grippe Ä",
        "bounds",
        Bounds(2, 1, 1),
        "both",
    )
    assert (terms.rates.false_negative_rate, terms.rounds, terms.prices.well) == (0.02, 3, 4)
    assert (terms.dilution.past_cts, terms.dilution.cutoff) == ((21.5, 28, 33.25), 38)
    assert (setup.pipette, setup.robot, setup.timings.draw, assay.volumes.transfer) == ("8", "flex", 5, 4)
    assert ([place.well for place in assay.reserved], assay.plate) == (["P23", "P24"], 384)
    assert (assay.cutoffs.target.grey_zone, assay.cutoffs.control.channel) == (1, "IC")
    save_assay(assay, tmp_path / "again.json")
    assert (load_assay(tmp_path / "again.json"), is_assay_file(tmp_path / "again.json")) == (assay, True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_an_editor_may_save_it_otherwise(tmp_path, encoding):
    text = VERSION_1.read_text(encoding="utf-8").replace("Grippe Ä", "Grippe für Kinder")
    (tmp_path / "a").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert load_assay(tmp_path / "a") == replace(load_assay(VERSION_1), name="Grippe für Kinder")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda assay: assay.update(version=99), "newer version"),
        (lambda assay: assay.update(format="gti-run"), "not a GTI Bench assay"),
        (lambda assay: assay["terms"]["rates"].update(prevalance=0.1), "terms.rates.prevalance"),
        (lambda assay: assay["terms"]["rates"].update(prevalence=5), "from 0 to 1"),
        (lambda assay: assay["terms"]["prices"].update(well=-1), "0 or more"),
        (lambda assay: assay["terms"].update(rounds="two"), "terms.rounds"),
        (lambda assay: assay["pipetting"].update(droplet=0), "droplet"),
        (lambda assay: assay.update(terms=None, bounds=None), "rates or bounds"),
        (lambda assay: assay.update(plate=96), "no well P23"),
        (lambda assay: assay.update(positive_controls=["P24"]), "both kinds"),
        (lambda assay: assay.update(internal_control=False), "without an internal control"),
        (lambda assay: assay.update(name=" "), "needs a name"),
    ],
)
def test_a_damaged_assay_is_refused_with_the_reason(tmp_path, change, message):
    fields = json.loads(VERSION_1.read_bytes())
    change(fields)
    (tmp_path / "a").write_text(json.dumps(fields))
    with pytest.raises(InputError, match=message):
        load_assay(tmp_path / "a")


def test_an_assay_cut_short_anywhere_is_refused(tmp_path):
    whole = VERSION_1.read_bytes().rstrip()
    for length in range(0, len(whole), 7):
        (tmp_path / "a").write_bytes(whole[:length])
        with pytest.raises(InputError):
            load_assay(tmp_path / "a")


def test_a_folder_lists_the_sound_ones_and_no_name_takes_anothers_file(tmp_path):
    assay = load_assay(VERSION_1)
    path_for("RSV", tmp_path).write_text("{")
    for name in ("flu A", "Flu/A", "RSV", "flu A"):
        save_assay(replace(assay, name=name), path_for(name, tmp_path))
    assays, problems = assays_in(tmp_path)
    assert ([each.name for each in assays.values()], len(problems)) == (["flu A", "Flu/A", "RSV"], 1)
