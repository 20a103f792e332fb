from itertools import product

import numpy as np
import pytest

from gti_app.model import Design, Progress
from gti_app.model.chances.neighbours import chances_in_stretches
from gti_app.model.design import pools_by_sample, transfers
from gti_app.model.editing.neighbours import with_neighbours_apart


def enumerated(design, evidence, prevalence):
    """Over every set of lone positives and pairs, which come 1 to 8."""
    count = design.sample_count
    stretches = [(start,) for start in range(count)] + [(start, start + 1) for start in range(count - 1)]
    rate = -np.log1p(-prevalence) / (17 / 9)
    odds = np.expm1([rate * (1, 8)[len(stretch) - 1] / 9 for stretch in stretches])
    holds = np.array([[sample in stretch for sample in range(count)] for stretch in stretches])
    matrix = np.array([[pool in row for pool in range(design.pool_count)] for row in pools_by_sample(design)])
    sets = np.array(list(product([0, 1], repeat=len(stretches))))
    positive = sets @ holds > 0
    weights = np.exp(sets @ np.log(odds) + (positive @ matrix) @ evidence)
    return weights @ positive / weights.sum()


@pytest.mark.parametrize("seed", range(8))
def test_the_chances_are_those_of_every_explanation(seed):
    luck = np.random.default_rng(seed)
    design = Design([luck.choice(7, 2, replace=False) for _ in range(8)], 7)
    evidence = luck.choice([-4.6, 4.6, 0], 7, p=[0.45, 0.45, 0.1])
    found = chances_in_stretches(8, transfers(design), evidence, 0.03, 2, Progress())
    assert found.positive == pytest.approx(enumerated(design, evidence, 0.03), abs=0.04, rel=0)


def test_neighbours_part_by_trading_their_pools():
    array = Design([(row, 8 + column) for row in range(8) for column in range(12)], 20)
    rows = pools_by_sample(with_neighbours_apart(array, 3, Progress()))
    assert sorted(rows) == pools_by_sample(array)
    assert sum(bool({*rows[at]} & {*rows[at + 1], *rows[at + 2]}) for at in range(94)) < 20  # of 94


def test_neighbours_in_one_pool_each_stay_together():
    dorfman = Design([(sample // 8,) for sample in range(96)], 12)
    assert with_neighbours_apart(dorfman, 2, Progress()) == dorfman
