import numpy as np
import pytest

from gti_app.model import Pcr, Rates
from gti_app.model.screening.made_up import MadeUpBatch
from gti_app.model.screening.settings import Settings


def test_yes_no_wells_read_as_their_members_say():
    settings = Settings(rates=Rates(0.2, 0.1, 0), internal_control=True)
    batch = MadeUpBatch(settings, 100, np.random.default_rng(0))
    results = [reading.result for reading in batch.read([[sample] for sample in range(100)], [1] * 100)]
    assert results == np.select([batch.is_inhibitor, batch.is_positive], ["x", "+"], "-").tolist()
    assert set(results) == {"+", "-", "x"}
    assert batch.read([[results.index("-")]], [1], spiked=[0])[0].result == "+"


def test_each_doubling_of_a_pcr_well_costs_a_cycle():
    settings = Settings(rates=Rates(0.1, 0, 0), pcr=Pcr([24] * 20))
    batch = MadeUpBatch(settings, 100, np.random.default_rng(0))
    pool = [batch.is_positive.argmax(), *np.flatnonzero(~batch.is_positive)[:7]]
    cts = [reading.ct for reading in batch.read([pool] * 200, [4] * 200)]
    assert np.mean(cts) == pytest.approx(24 + 3 + 2, abs=0.15)
    assert np.std(cts) == pytest.approx(0.5, abs=0.1)
