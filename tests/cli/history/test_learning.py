from dataclasses import replace
from pathlib import Path

import pytest

from gti_app.bench.history.advice import advice_before
from gti_app.files.assays.assay_file import load_assay, save_assay
from gti_app.files.history.folder import read_history
from gti_app.model import Progress, Rates
from tests.histories import fill_folder, plan_of
from tests.screenings import TERMS

ASSAY = Path("flu.gti-assay")


def advice_for(plan):
    return advice_before(plan, read_history(Path("runs"), Path("own"), Progress()).entries, Progress())


def test_a_rise_in_positivity_is_told_at_the_next_plan_until_the_assay_learns_it(gti):
    plan = plan_of()
    save_assay(plan.assay, ASSAY)
    fill_folder(Path("runs"), plan, [0.07] * 8)
    (warning,) = gti.json(f"plan --samples 24 --assay {ASSAY} -o runs/next.gti")["warnings"]
    assert "where the assay expects 1%" in warning
    assert "new plan would" in warning

    gti.text(f"history runs --update-assay {ASSAY}")
    assert load_assay(ASSAY).terms.rates.prevalence == pytest.approx(0.07, rel=0.25)
    assert not advice_for(plan.with_settings(basis=load_assay(ASSAY).basis)).sentences


def test_late_controls_are_told_and_another_assays_runs_are_not(gti):
    plan = plan_of(terms=replace(TERMS, rates=Rates(0.01, 0.001, 0.005)))
    fill_folder(Path("runs"), plan, [0.01] * 11, late_from=6)
    advice = advice_for(plan)
    assert [text.split(" averaged")[0] for text in advice.sentences] == [
        "The positive control",
        "The internal control",
    ]
    other = plan.with_settings(name="RSV")
    assert not advice_for(other).sentences
    save_assay(other.assay, ASSAY)
    assert "assay 'RSV'" in gti.error(f"history runs --update-assay {ASSAY}")
