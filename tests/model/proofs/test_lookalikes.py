import random

import pytest

from gti_app.model import Bounds, Design, Progress, build_design
from gti_app.model.proofs.lookalikes import Undecided, lookalikes
from tests.brute_force import has_lookalikes, plate_for


def test_the_search_finds_lookalikes_exactly_where_brute_force_does():
    luck, verdicts = random.Random(1), []
    for _ in range(400):
        samples, wells = luck.randint(2, 6), luck.randint(4, 26)
        bounds = luck.randint(1, 3), luck.randint(0, 1), luck.choice([0, 0, 1])
        rows = [[pool for pool in range(wells) if luck.random() < 0.35] for _ in range(samples)]
        control, spiked = luck.random() < 0.5, [0] if luck.random() < 0.2 else []
        pools = [{sample for sample in range(samples) if pool in rows[sample]} for pool in range(wells)]
        design = Design(rows, wells, spiked=spiked)
        found = list(lookalikes(design, Bounds(*bounds), control, Progress(), first=[1]))
        assert bool(found) == has_lookalikes(samples, pools, bounds, control, spiked)
        for each in found:
            batches = [(set(each[at]), set(each[at + 1])) for at in (0, 2)]
            assert each.confused
            assert all(len(p) <= bounds[0] and len(i) <= bounds[1] and not p & i for p, i in batches)
            one, other = (plate_for(pools, *batch, control, spiked) for batch in batches)
            assert sum(a != b for a, b in zip(one, other, strict=True)) <= 2 * bounds[2]
        verdicts.append(bool(found))
    assert 80 < sum(verdicts) < 320


def test_a_search_that_gives_up_does_not_pass_for_a_proof():
    with pytest.raises(Undecided):
        list(lookalikes(build_design(1000, Bounds(2)), Bounds(2), False, Progress()))
