import random
from contextlib import suppress
from dataclasses import replace

import pytest

from gti_app._errors import InputError
from gti_app.bench.bases.guarantee import Guarantee
from gti_app.bench.bases.screening import Screening
from gti_app.bench.editing import edits
from gti_app.bench.editing.late import with_late_samples
from gti_app.bench.editing.mending import confused_samples, lookalikes_of, repaired
from gti_app.bench.editing.rules import unmet_rules, with_rule
from gti_app.bench.planning.proofs import check_guarantee
from gti_app.bench.planning.request import Request
from gti_app.bench.record import recorded
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.bench_work import Portion
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.run.plates import Column, Layout, Place, parse_place
from gti_app.bench.run.terms import Terms
from gti_app.files.runs.run_file import load_run, save_run
from gti_app.model import Bounds, Progress, Rates, Result
from gti_app.model.editing.rules import Keep
from gti_app.model.need import Limits
from gti_app.model.pipetting import Pipette
from tests.brute_force import has_lookalikes

BY_RATES = Screening(Terms(rates=Rates(0.02, 0, 0.002)))


def planned(samples, basis, **settings):
    basis = Guarantee(Bounds(*basis)) if isinstance(basis, tuple) else basis
    return Request(Assay(basis=basis, **settings), samples).planned(Progress())


def contents(run):
    return {place: edits.members_at(run, place) for place in run.pools.places}


def cells(run):
    return {(sample, place) for place, samples in contents(run).items() for sample in samples}


def is_guaranteed(run):
    return check_guarantee(run, Progress())[0]


def without_a_transfer(run, sample, nth=0):
    return edits.put(run, [sample], run.pools.places[run.design.pools_of(sample)[nth]], into=False)


def edit_at_random(run, luck):
    samples, well = luck.sample(range(len(run.samples)), 2), luck.choice([*run.pools.places, Place(0, 7, 11)])
    choices = [
        *[lambda: edits.put(run, samples[:1], well, into=samples[0] not in edits.members_at(run, well))] * 4,
        lambda: edits.move(run, well, Place(0, 6, luck.randrange(12))),
        lambda: edits.block(run, well),
        lambda: with_rule(run, luck.choice(list(Keep)), samples, Progress()),
        lambda: repaired(run, Progress()),
        lambda: run.with_results({0: Result.NEGATIVE}),
        lambda: with_late_samples(run, 1, Progress()),
    ]
    with suppress(InputError):
        return luck.choice(choices)()
    return run


@pytest.mark.parametrize(
    ("samples", "bounds"), [(12, (2, 0, 0)), (9, (1, 1, 0)), (9, (1, 0, 1)), (4, (1, 1, 1))]
)
def test_after_random_edits_no_guarantee_is_claimed_that_brute_force_refutes(samples, bounds, tmp_path):
    luck, verdicts = random.Random(2), []
    for control in (False, True) * 3:
        run = planned(samples, bounds, internal_control=control)
        for _ in range(8):
            run = edit_at_random(run, luck)
            is_refuted = has_lookalikes(len(run.samples), list(contents(run).values()), bounds, control)
            assert not (is_refuted and is_guaranteed(run))
            assert bool(lookalikes_of(run, Progress())) == is_refuted
            verdicts.append(is_guaranteed(run))
        save_run(run, tmp_path / "run.gti")
        assert load_run(tmp_path / "run.gti") == run
    assert set(verdicts) == {False, True}


@pytest.mark.parametrize(
    ("samples", "bounds"), [(14, (2, 0, 0)), (12, (1, 1, 0)), (12, (1, 0, 1)), (4, (3, 0, 0))]
)
def test_repair_mends_any_one_removed_transfer_with_one_change(samples, bounds):
    run, lost = planned(samples, bounds), 0
    for sample, place in cells(run):
        cut = edits.put(run, [sample], place, into=False)
        if not is_guaranteed(cut):
            lost += 1
            mended = repaired(cut, Progress())
            assert is_guaranteed(mended)
            assert len(cells(mended) ^ cells(cut)) == 1
    assert lost


def test_repair_leaves_the_users_edit_and_lights_the_sample_that_it_was_about():
    cut = without_a_transfer(planned(96, (3, 1, 0)), 7)
    assert 7 in confused_samples(lookalikes_of(cut, Progress()))
    assert cells(repaired(cut, Progress())) > cells(cut)
    assert repaired(cut, Progress()).first.edits == cut.first.edits


def test_repair_of_a_slip_touches_no_pipetted_well():
    run = planned(96, (3, 1, 0))
    slipped = without_a_transfer(run.with_results(dict.fromkeys(range(len(run.pools)), Result.NEGATIVE)), 7)
    assert len(slipped.slips) == 1 and slipped.first.planned == run.design
    assert not is_guaranteed(slipped)
    mended = repaired(slipped, Progress())
    assert is_guaranteed(mended) and contents(mended).items() > contents(slipped).items()


def test_a_design_by_hand_begins_with_an_empty_plate():
    run = edits.emptied(planned(3, (1, 0, 0)))
    for samples, well in (([0, 2], "C3"), ([1, 2], "D4")):
        assert not is_guaranteed(run)
        run = edits.put(run, samples, parse_place(well), into=True)
    assert run.pools.names == ("C3", "D4") and is_guaranteed(run)


def test_pools_move_swap_and_make_way_for_a_blocked_well():
    run, (a1, a2, h12) = planned(96, (2, 0, 0)), map(parse_place, ("A1", "A2", "H12"))
    assert contents(edits.move(run, a1, h12))[h12] == contents(run)[a1]
    swapped = edits.move(run, a1, a2)
    assert contents(swapped)[a2] == contents(run)[a1] and swapped.pools.names[:2] == ("A2", "A1")
    blocked = edits.block(run, a1)
    assert blocked.pools.places[1:] == run.pools.places[1:] and a1 not in blocked.pools.places
    with pytest.raises(InputError, match="A1 is blocked"):
        edits.put(blocked, [0], a1, into=True)
    begun = run.with_stage(replace(run.first, pipetted=frozenset({Portion(0, 0)})))
    for refused in (lambda: edits.block(begun, a1), lambda: edits.move(begun, a2, a1)):
        with pytest.raises(InputError, match="A1 is already pipetted"):
            refused()


@pytest.mark.parametrize("basis", [(2, 0, 0), (1, 1, 1), BY_RATES])
def test_rules_outlast_a_redesign(basis):
    run = edits.block(planned(40, basis), parse_place("A2"))
    for keep, samples in ((Keep.APART, [0, 1, 2]), (Keep.TOGETHER, [5, 17, 33]), (Keep.ALONE, [9])):
        run = with_rule(run, keep, samples, Progress())
    again = replace(Request.behind(run), samples=60).planned(Progress())
    for each in (run, again):
        pools = contents(each)
        assert parse_place("A2") not in pools and not unmet_rules(each)
        assert all(len(pool & {0, 1, 2}) <= 1 and (9 not in pool or pool == {9}) for pool in pools.values())
        assert any(pool >= {5, 17, 33} for pool in pools.values()) and each.design.pools_per_sample.all()
    assert again.plan.expected if basis is BY_RATES else is_guaranteed(again)


def test_a_rule_that_cannot_be_met_says_which():
    run = with_rule(planned(96, (2, 1, 0)), Keep.APART, [0, 1], Progress())
    run = run.with_settings(limits=Limits(wells=len(run.pools)))
    for keep, samples, reason in (
        (Keep.TOGETHER, [0, 1], "“keep 1 and 2 together” cannot be met: it contradicts “keep 1 and 2 apart”"),
        (Keep.ALONE, [4], "“test 5 alone” cannot be met: that takes \\d+ wells, and you allow"),
    ):
        with pytest.raises(InputError, match=reason):
            with_rule(run, keep, samples, Progress())
    with pytest.raises(InputError, match="breaks the rule “keep 1 and 2 apart”"):
        edits.put(run, [1], run.pools.places[run.design.pools_of(0)[0]], into=True)


@pytest.mark.parametrize("basis", [(2, 0, 0), (2, 1, 0), BY_RATES])
def test_late_tubes_change_nothing_that_is_done(basis):
    run = planned(96, basis).with_results({0: Result.POSITIVE})
    longer = with_late_samples(run, 12, Progress())
    assert longer.samples.names[-1] == "108" and longer.samples.places[:96] == run.samples.places
    assert contents(longer).items() > contents(run).items() and longer.design.pools_per_sample.all()
    assert longer.results[: len(run.pools)] == run.results and longer.pools.plates == ("1",)
    assert is_guaranteed(longer) == is_guaranteed(run)
    assert "gains samples 97," in recorded(run, longer, "late tubes").record[-1].text


def test_a_list_of_late_tubes_keeps_its_wells_and_columns():
    run = planned(4, (1, 0, 0))
    late = Layout.at(["x", "y"], [Place(0, 0, 0), Place(0, 3, 3)], ["1"], run.samples.shape)
    samples = with_late_samples(run, replace(late, columns=(Column("ward", ("a", "b")),)), Progress()).samples
    assert [samples.address(at) for at in (0, 4, 5)] == ["1:A1", "2:A1", "2:D4"]
    assert samples.columns == (Column("ward", ("", "", "", "", "a", "b")),)
    with pytest.raises(InputError, match="sample '2' is in the run already"):
        with_late_samples(run, Layout.in_order(["x", "2"], run.samples.shape), Progress())


def test_an_edited_screening_expects_nothing_until_it_is_priced_again():
    run = planned(40, BY_RATES)
    edited = edits.put(run, range(10), parse_place("H12"), into=True)
    assert edited.plan.expected is None and not edited.basis.is_priced(edited)
    assert edited.basis.adopt(edited, Progress()).plan.expected.transfers != run.plan.expected.transfers


def test_an_edited_screening_is_still_priced_by_whole_columns():
    run = planned(96, BY_RATES, pipetting=PipettingSetup(pipette=Pipette("8")))
    edited = run.basis.adopt(without_a_transfer(run, 0), Progress())
    assert edited.plan.expected.moves < edited.design.pool_sizes.sum() / 2
