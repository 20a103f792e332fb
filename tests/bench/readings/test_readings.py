import random
from dataclasses import replace

import pytest

from gti_app._errors import InputError
from gti_app.bench.answers.evidence import pool_evidence, pool_title, sample_evidence
from gti_app.bench.bases.changes import imported_run
from gti_app.bench.planning.arrangement import arranged, on_plate
from gti_app.bench.planning.practice import simulated
from gti_app.bench.planning.request import Request
from gti_app.bench.readings.channels import Channel, Export
from gti_app.bench.readings.judging import with_export
from gti_app.bench.readings.suggested_cutoffs import describe_unclear_split
from gti_app.bench.run.bench_work import ControlKind
from gti_app.bench.run.cutoff import Cutoff, Mark, Side
from gti_app.bench.run.plates import SHAPES, parse_well
from gti_app.bench.run.readout import Readout, Series
from gti_app.bench.run.run import Planted
from gti_app.files.exports.calls import call_rows
from gti_app.files.runs.run_file import load_run, save_run
from gti_app.model import Bounds, Design, Progress, Result
from tests.runs import designed, read, with_readout

A1, H12 = parse_well("A1"), parse_well("H12")
RESERVED = {A1: ControlKind.POSITIVE, H12: ControlKind.NO_TEMPLATE}


def imported(run, readings, plates=("1",), is_ct=False):
    channel = Channel(name="T", plate="1", readings=readings, length=len(readings), is_ct=is_ct)
    return run.with_stage(
        with_export(run.first, run.assay.cutoffs, Export("file", (channel,)), plates, "T", None)[0]
    )


@pytest.mark.parametrize(
    ("target", "control", "result"),
    [
        (30.0, 28.0, "+"),
        (30.0, Mark.NO_SIGNAL, "+"),
        (30.0, None, "+"),
        (Mark.NO_SIGNAL, 28.0, "-"),
        (0.0, 28.0, "-"),
        (39.0, 28.0, "-"),
        (Mark.NO_SIGNAL, 33.0, "x"),
        (Mark.NO_SIGNAL, 0.0, "x"),
        (Mark.NO_SIGNAL, None, ""),
        (37.5, 33.0, ""),
        (Mark.EMPTY, 28.0, ""),
        (None, 33.0, ""),
    ],
)
def test_a_target_and_its_control(target, control, result):
    readings = ({} if reading is None else {A1: reading} for reading in (target, control))
    readout = Readout(
        source="",
        channels=tuple(Series(name, False, well) for name, well in zip("TC", readings, strict=True)),
        target=Cutoff("T", Side.BELOW, 38, grey_zone=1),
        control=Cutoff("C", Side.BELOW, 32),
    )
    assert readout.result_at(A1) == result


def test_overflow_is_above_any_cutoff_and_a_signal_of_0_is_a_number():
    assert Cutoff("T", Side.ABOVE, 1e99).passes(Mark.OVERFLOW)
    assert Cutoff("T", Side.BELOW, 1e99).passes(Mark.OVERFLOW) is False
    competitive = Readout(
        source="", channels=(Series("T", False, {A1: 0.0}),), target=Cutoff("T", Side.BELOW, 0.5)
    )
    assert competitive.result_at(A1) == "+"


@pytest.mark.parametrize("seed", range(20))
def test_the_suggestion_parts_signal_from_background(seed):
    rng, run = random.Random(seed), designed()
    high = set(rng.sample(run.pools.names, rng.randint(3, 20)))
    scale = 10 ** rng.randint(-2, 4)
    levels = {well: rng.uniform(12, 40) if well in high else rng.gauss(1, 0.1) for well in run.pools.names}
    run = imported(run, {well: scale * level for well, level in levels.items()})
    assert {run.pools.names[pool] for pool in run.pools_reading(Result.POSITIVE)} == high
    assert not describe_unclear_split(run.first)
    assert describe_unclear_split(imported(designed(), {well: rng.gauss(1, 0.1) for well in levels}).first)


def test_an_override_survives_a_new_cutoff_and_saving(tmp_path):
    run = arranged(designed(), RESERVED, empty_edge=False)
    run = imported(run, {"A1": 20.0, "A2": 30.0, "A3": 35.0, "A4": Mark.EMPTY}, is_ct=True)
    run = run.with_results({0: Result.NEGATIVE})
    for value, results in ((25, ("-", "-")), (39, ("-", "+"))):
        run = with_readout(run, replace(run.first.readout, target=Cutoff("T", Side.BELOW, value)))
        assert run.results[:2] == results
    assert "negative, set by hand (T: Ct 30)" in pool_title(run, None, 0)
    save_run(run, tmp_path / "run.gti")
    assert load_run(tmp_path / "run.gti") == run
    assert run.first.without_overrides(run.pools.places).results[0] == "+"
    assert not run.with_results({0: Result.POSITIVE}).first.readout.overridden


def test_importing_one_plate_keeps_the_others():
    run = designed(3000, (4, 2, 1))
    blank = [None] * (len(run.pools.plates) - 2)
    run = imported(run.with_results({0: Result.POSITIVE}), {"A1": 30.0}, [None, "1", *blank], is_ct=True)
    assert (run.results[0], run.results[96]) == ("+", "+")
    run = imported(run, {"A1": Mark.NO_SIGNAL}, ["1", None, *blank], is_ct=True)
    assert (run.results[0], run.results[96]) == ("-", "+")


def test_pools_make_way_for_controls_and_the_edge():
    run = arranged(designed(3000, (4, 2, 1)), {parse_well("B3"): ControlKind.POSITIVE}, empty_edge=True)
    assert run.pools.names[:2] == ("1:B2", "1:B4")
    assert all(0 < place.row < 7 and 0 < place.column < 11 for place in run.pools.places)
    assert [control.place.plate for control in run.controls] == list(range(len(run.pools.plates)))
    assert arranged(run, {}, empty_edge=False) == designed(3000, (4, 2, 1))


def test_pools_that_were_read_stay_where_they_are():
    run = read(designed(), [1])
    with pytest.raises(InputError, match="A1 holds a pool, which cannot move"):
        arranged(run, RESERVED, empty_edge=False)
    assert arranged(run, {H12: ControlKind.POSITIVE}, empty_edge=False).pools == run.pools


def test_a_new_design_keeps_its_controls_even_on_a_smaller_plate():
    old = arranged(
        designed(plate=384), {A1: ControlKind.POSITIVE, parse_well("P24"): ControlKind.NO_TEMPLATE}, False
    )
    assert Request(on_plate(old.assay, 96), 50).planned(Progress()).assay.reserved == RESERVED


@pytest.mark.parametrize(
    ("results", "fails"), [("+-", False), ("+x", False), ("--", True), ("x-", True), ("++", True)]
)
def test_a_failed_control_is_noted_on_every_call(results, fails):
    run = read(arranged(designed(control=True), RESERVED, empty_edge=False), [4])
    run = run.with_wells(dict(zip(RESERVED, map(Result, results), strict=True)))
    decoding = run.call()
    _, *rows = call_rows(run, decoding, range(96))
    assert {"A control failed" in row[5] for row in rows} == {fails}
    assert ("A control failed" in sample_evidence(run, decoding, 9)[1]) == fails


def test_spiked_wells_are_named_as_such():
    run = imported_run(Design([[0], [1]], 2, spiked=[0, 1]), "ab", ["A1", "A2"], Bounds(0, 1), SHAPES[96])
    assert "The spike is added to well A1." in sample_evidence(run, None, 0)
    run = run.with_results({0: Result.NEGATIVE, 1: Result.POSITIVE})
    assert "• Negative despite the spike: well A1" in sample_evidence(run, run.call(), 0)
    assert pool_evidence(run, None, 1)[0] == "Well A2, with the spike: positive"


def test_planted_samples_outlast_a_smaller_count():
    small = simulated(designed(9), Planted(frozenset({2, 70}), frozenset({40})))
    assert small.planted == ({2}, set())
    assert simulated(designed(96), small.planted).planted == ({2, 70}, {40})
