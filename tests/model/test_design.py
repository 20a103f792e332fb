import pytest

from gti_app.model import Design


def test_both_directions_agree():
    design = Design([[2, 0], [], [0]], 4)
    assert [design.pools_of(sample).tolist() for sample in range(3)] == [[0, 2], [], [0]]
    assert [design.samples_in(pool).tolist() for pool in range(4)] == [[0, 2], [], [0], []]
    assert design == Design.from_matrix([[1, 0, 1, 0], [0, 0, 0, 0], [1, 0, 0, 0]])


def test_a_design_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        Design([[0]], 2).pools_of(0)[0] = 1


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Design([], 1), "at least one sample"),
        (lambda: Design([[3]], 3), "pool 3 is outside"),
        (lambda: Design([[0]], 3, spiked=[-1]), "pool -1 is outside"),
        (lambda: Design([[0], [1, 1]], 3), "sample 1 lists pool 1 twice"),
        (lambda: Design.from_matrix([[0, 2]]), "only 0 and 1"),
        (lambda: Design([[0]], 1).pools_of(-1), "sample -1 is outside"),
    ],
)
def test_malformed_designs_are_refused(build, message):
    with pytest.raises(ValueError, match=message):
        build()
