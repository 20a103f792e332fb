"""Spots and light, judged by each plate's own controls."""

from pathlib import Path

import numpy as np
import pytest

from gti_app.files.runs.run_file import load_run
from tests.screens import PLAN, RULE, write_screen

SMALL = f"design --samples 200 --positives 2 --inhibitors 1 {PLAN} -o run.gti"
SPOTS = "design --samples 60 --positives 1 --kind signal -o run.gti"


def called(answer, call):
    return {int(name) - 1 for name, own in answer["calls"].items() if own == call}


def write_spots(positive, controls, background=3):
    stage = load_run(Path("run.gti")).first
    lit = set(stage.design.pools_of(positive).tolist())
    wells = {
        place.well: 56 + 20 * at if at in lit else background for at, place in enumerate(stage.pools.places)
    }
    Path("spots.csv").write_text(
        "Well,Spots\n" + "".join(f"{w},{n}\n" for w, n in (wells | controls).items())
    )


def test_ten_thousand_compounds_give_their_hits_and_no_toxic_one(gti):
    drawn = np.random.default_rng(1).permutation(10_000).tolist()
    hits, toxic = set(drawn[:30]), set(drawn[30:130])
    gti.json(
        f"plan --samples 10000 --prevalence 0.3% --inhibitor-rate 1% --error-rate 0.5% {PLAN} -o run.gti"
    )
    write_screen("first.csv", hits, toxic)
    first = gti.json(f"decode run.gti first.csv {RULE} -o run.gti")
    assert len(load_run(Path("run.gti")).first.pools.plates) > 1
    assert len(first["retest"]) < 1000
    assert not gti.json("retest run.gti")["diluted"]
    write_screen("second.csv", hits, toxic)
    answer = gti.json("decode run.gti second.csv --follow-up 1 -o run.gti")
    found = called(answer, "positive") | called(answer, "inhibitor_and_positive")
    assert found <= hits and len(found) >= 0.95 * len(hits)
    assert len(called(answer, "inhibitor") & toxic) >= 90


def test_a_guarantee_names_the_toxic_compound_and_keeps_its_rule(gti):
    gti.text(f"{SMALL} --find both")
    write_screen("plate.csv", {7, 90}, {150})
    answer = gti.json(f"decode run.gti plate.csv {RULE} -o run.gti")
    assert (called(answer, "positive"), called(answer, "inhibitor")) == ({7, 90}, {150})
    assert gti.json("decode run.gti")["calls"] == answer["calls"]
    assert not load_run(Path("run.gti")).first.readout.overridden
    assert "Z′ 0.7" in gti.text("decode run.gti")
    for sheet in ("report", "checklist"):
        gti.text(f"export run.gti --format {sheet} -o {sheet}.pdf")
        assert Path(f"{sheet}.pdf").read_bytes().startswith(b"%PDF")


def test_a_counter_screen_is_not_dropped_by_omission(gti):
    gti.text(SMALL)
    write_screen("plate.csv", {7}, {150})
    assert "--control-channel" in gti.error(
        "decode run.gti plate.csv --channel Reporter --positive-effect 0.5"
    )


def test_the_suggestion_takes_its_direction_from_the_controls(gti):
    gti.text(SMALL)
    write_screen("plate.csv", {7})
    refusal = gti.error("decode run.gti plate.csv --channel Reporter --control-channel Viability")
    assert "suggest --positive-effect 0.5" in refusal


def test_a_plate_below_the_limit_on_z_prime_says_nothing_until_it_is_accepted(gti):
    gti.text(SMALL)
    write_screen("plate.csv", {7}, noise=0.09)
    assert any("Z′ is only" in text for text in gti.json(f"decode run.gti plate.csv {RULE}")["warnings"])
    answer = gti.json(f"decode run.gti plate.csv {RULE} --min-z-prime 0.5 -o run.gti")
    assert not called(answer, "negative")
    assert any("below the limit of 0.5" in text for text in answer["warnings"])
    assert called(gti.json("decode run.gti --accept-plate known"), "positive") == {7}


@pytest.mark.parametrize(
    ("bias", "warning"),
    [
        (lambda at: 1, None),
        (lambda at: 0.8 if at.row == 2 and at.column > 1 else 1, "row C reads lower"),
        (lambda at: 1.25 if at.row == 0 and at.column > 1 else 1, "the edge reads higher"),
    ],
)
def test_patterns_on_the_plate_are_pointed_out(gti, bias, warning):
    gti.text(f"design --samples 120 --positives 1 --scheme individual {PLAN} -o run.gti")
    write_screen("plate.csv", {7}, bias=bias)
    warnings = gti.json(f"decode run.gti plate.csv {RULE}")["warnings"]
    assert [warning in text for text in warnings] == [True] * bool(warning)


def test_a_strong_positive_control_does_not_raise_the_suggested_cut_off(gti):
    gti.text(f"{SPOTS} --negative-controls H1:H3 --positive-controls H12")
    write_spots(11, {"H1": 3, "H2": 2, "H3": 4, "H12": 812})
    assert "suggest --positive-fold 3" in gti.error("decode run.gti spots.csv")
    assert called(gti.json("decode run.gti spots.csv --positive-fold 3"), "positive") == {11}


@pytest.mark.parametrize(
    ("controls", "is_valid"),
    [({"H1": 0, "H2": 4}, True), ({"H1": 3, "H2": 200}, False), ({"H1": 3, "H2": 3, "H12": 4}, False)],
)
def test_spoilt_controls_fail_the_plate_and_chance_does_not(gti, controls, is_valid):
    gti.text(f"{SPOTS} --negative-controls H1:H2 --positive-controls H12")
    write_spots(11, {"H12": 812} | controls)
    assert bool(called(gti.json("decode run.gti spots.csv --positive-fold 3"), "negative")) is is_valid


def test_a_rule_without_its_controls_is_refused(gti):
    gti.text(SPOTS)
    write_spots(11, {"H1": 0})
    assert "no reading of a negative control" in gti.error("decode run.gti spots.csv --positive-fold 3")
    assert "positive control" in gti.error("decode run.gti spots.csv --positive-effect 0.5 --background 3")
    assert "holds a pool" in gti.error("decode run.gti spots.csv --positive-fold 3 --negative-controls A1")
    for flags in ("--background 3", "--negative-controls H1 --positive-fold 5"):
        assert called(gti.json(f"decode run.gti spots.csv --positive-fold 3 {flags}"), "positive") == {11}


def test_an_assay_keeps_the_rule_the_counter_screen_and_the_replicates(gti):
    gti.text(
        f"assay --positives 1 --inhibitors 1 {PLAN} {RULE} --min-z-prime 0 --replicates 2 -o a.gti-assay"
    )
    gti.text("design --samples 40 --assay a.gti-assay -o run.gti")
    write_screen("plate.csv", {7}, {20})
    assert called(gti.json("decode run.gti plate.csv"), "positive") == {7}
    assay = load_run(Path("run.gti")).assay
    assert (assay.replicates, assay.cutoffs.target.least_z_prime) == (2, 0)


def test_one_plain_cut_off_for_plates_of_different_gain_is_warned_of(gti):
    gti.text(f"design --samples 400 --positives 1 --scheme individual {PLAN} -o run.gti")
    write_screen("plates.csv", {7})
    plain = "--channel Reporter --positive-below 12000 --control-channel Viability"
    assert "Judge each plate by its own controls" in gti.text(f"decode run.gti plates.csv {plain}")


def test_a_second_channel_is_a_counter_screen_unless_it_is_called_an_internal_control(gti):
    gti.text(f"{SMALL} --control none")
    write_screen("plate.csv", {7}, {150})
    assert called(gti.json(f"decode run.gti plate.csv {RULE}"), "positive") == {7}
    assert "make it a counter-screen" in gti.text(
        f"decode run.gti plate.csv {RULE} --control internal --control-fold 0.7"
    )


def test_a_plate_that_was_turned_fails_and_is_repeated_with_its_replicates(gti):
    gti.text(f"design --samples 400 --positives 1 --scheme individual --replicates 2 {PLAN} -o run.gti")

    def turned(at):
        return 1 if at.plate != 1 or at.column > 1 else 0.1 if at.row < 8 else 10

    write_screen("plates.csv", {200}, bias=turned)
    answer = gti.json(f"decode run.gti plates.csv {RULE} -o run.gti")
    assert any("plate 2 run the other way" in text for text in answer["warnings"])
    assert answer["calls"]["201"] == answer["calls"]["202"] == "undetermined"
    gti.text("retest run.gti --repeat")
    write_screen("again.csv", {200})
    answer = gti.json("decode run.gti again.csv --follow-up 1")
    assert (called(answer, "positive"), len(called(answer, "negative") | called(answer, "not_positive"))) == (
        {200},
        399,
    )


def test_a_strong_signal_is_better_evidence_than_one_near_its_cut_off(gti):
    Path("design.csv").write_text("sample,one,two,three\na,1,0,0\nb,0,1,0\nc,0,0,1\n")

    def chances(*spots):
        Path("spots.csv").write_text("pool,spots\none,{}\ntwo,{}\nthree,{}\n".format(*spots))
        answer = gti.json("decode design.csv spots.csv --prevalence 5% --positive-fold 2 --background 9")
        return [answer["probabilities"][name]["positive"] for name in "abc"], answer["calls"]

    (strong, weak, blank), calls = chances(200, 19, 8)
    assert strong > 0.5 > 2 * weak and calls["b"] != "negative"
    assert chances(200, 19, 17)[0][2] > 10 * blank
