from dataclasses import replace

import numpy as np
import pytest

from gti_app.bench.planning.learnt import Seen, SeenCt, learn
from gti_app.model import Pcr
from tests.screenings import TERMS

BY_PCR = replace(TERMS, pcr=Pcr(one_copy_ct=40))


def test_the_rate_rests_on_the_latest_batches_that_hold_enough_positives():
    learnt = learn(TERMS, [Seen(400, 1, 4, ())] * 30 + [Seen(400, 10, None, ())] * 4)
    assert (learnt.batches, learnt.terms.rates.prevalence) == (4, 0.025)
    assert learnt.terms.rates.inhibitor_rate == 0.01  # from the batches that had a control


def test_past_cts_regain_the_weak_positives_that_the_pools_lost():
    rng = np.random.default_rng(0)
    cts = rng.uniform(22, 39, 1000)
    is_seen = rng.poisson(2 ** (40 - cts) / 16) > 0
    seen = Seen(50_000, 1000, None, tuple(SeenCt(ct, 1 / 16) for ct in cts[is_seen]))
    learnt = np.array(learn(BY_PCR, [seen]).terms.pcr.past_cts)
    assert (cts[is_seen] > 36).mean() < 0.6 * (cts > 36).mean()
    assert (learnt > 36).mean() == pytest.approx((cts > 36).mean(), abs=0.03)


def test_a_few_cts_do_not_replace_the_assays():
    seen = Seen(5000, 60, None, (SeenCt(25, 0.1),) * 60)
    assert set(learn(BY_PCR, [seen]).terms.pcr.past_cts) == {25}
    own = replace(TERMS, pcr=Pcr(np.linspace(20, 38, 300).tolist()))
    assert learn(own, [seen]).terms.pcr == own.pcr
