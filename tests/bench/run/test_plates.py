import pytest

from gti_app.bench.bases.changes import imported_run
from gti_app.bench.run.plates import SHAPES, Layout, Place, parse_place
from gti_app.model import Bounds, Design


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("A1", (0, 0, 0)),
        (" a01", (0, 0, 0)),
        ("P 24", (0, 15, 23)),
        ("AF48", (0, 31, 47)),
        ("2:B3", (1, 1, 2)),
    ],
)
def test_well_names(text, place):
    assert parse_place(text) == place


@pytest.mark.parametrize("text", ["", "A0", "A49", "AG1", "1", "0:A1", "x:A1", "A1B", "A١"])  # noqa: RUF001
def test_not_well_names(text):
    assert parse_place(text) is None


def test_pools_carry_their_plate_only_where_there_are_several():
    assert Layout.named_by_well(96, SHAPES[96]).names[-1] == "H12"
    several = Layout.named_by_well(97, SHAPES[96])
    assert (several.names[0], several.names[-1]) == ("1:A1", "2:A1")
    assert (several.find("2:a01"), several.find("A1")) == (96, None)


def test_a_pool_with_its_own_name_is_not_found_by_the_well_it_is_shown_in():
    assert Layout.in_order(["first", "second"], SHAPES[96]).find("A2") is None


def test_imported_pools_named_after_wells_sit_in_them():
    run = imported_run(Design([[0, 1]], 2), ["s"], ["P24", "B2"], Bounds(1), SHAPES[96])
    assert (run.pools.shape, run.pools.places) == (SHAPES[384], (Place(0, 15, 23), Place(0, 1, 1)))


def test_search_puts_the_whole_match_first():
    assert Layout.in_order(["S10", "s1", "T"], SHAPES[96]).search("S1") == [1, 0]


def test_pools_called_p1_p2_are_not_taken_for_row_p():
    run = imported_run(Design([[0, 1]], 2), ["s"], ["P1", "P2"], Bounds(1), SHAPES[96])
    assert (run.pools.shape, run.pools.address(0)) == (SHAPES[96], "A1")
