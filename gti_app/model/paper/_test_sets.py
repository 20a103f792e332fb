"""Sets of tests as sorted int64 arrays, which can run to tens of millions."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from gti_app._errors import InputError

Tests = NDArray[np.int64]
Flags = NDArray[np.bool_]

NO_TESTS: Tests = np.empty(0, np.int64)


def as_tests(indices: Iterable[int], test_count: int) -> Tests:
    """Takes any order and repeats, and does not copy an array that is already in shape."""
    tests = indices if isinstance(indices, np.ndarray) else np.array(list(indices))
    if not tests.size:
        return NO_TESTS
    is_huge = tests.dtype == object and all(isinstance(test, int) for test in tests.flat)
    if tests.ndim != 1 or not (tests.dtype.kind in "iu" or is_huge):
        raise InputError(f"positive_tests must be a flat list of whole test indices, not of {tests.dtype}")
    for extreme in (int(tests.min()), int(tests.max())):
        if not 0 <= extreme < test_count:
            raise InputError(f"test {extreme} is out of range: the tests run from 0 to {test_count - 1}")
    tests = tests.astype(np.int64, copy=False)
    return tests if (tests[1:] > tests[:-1]).all() else merged([tests])


def merged(parts: Iterable[Tests]) -> Tests:
    tests = np.concatenate([NO_TESTS, *parts])
    tests.sort()
    return tests[starts_of_runs(tests)]


def starts_of_runs(values: Tests) -> Flags:
    starts = np.ones(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=starts[1:])
    return starts


def locate(wanted: Tests, tests: Tests) -> tuple[NDArray[np.intp], Flags]:
    """Where each wanted test stands in `tests`, and whether it is there at all."""
    if not len(tests):
        return np.zeros(wanted.shape, np.intp), np.zeros(wanted.shape, bool)
    places = np.minimum(np.searchsorted(tests, wanted), len(tests) - 1)
    return places, tests[places] == wanted


def without(tests: Tests, unwanted: Tests) -> Tests:
    if len(tests) < len(unwanted):  # look up the shorter one in the longer
        return tests[~locate(tests, unwanted)[1]]
    places, present = locate(unwanted, tests)
    kept = np.ones(len(tests), bool)
    kept[places[present]] = False
    return tests[kept]


def flipped(tests: Tests, wrong: Iterable[int]) -> Tests:
    """The positive tests, once the `wrong` ones read the other way."""
    turned = np.array(sorted(wrong), np.int64)
    return merged([without(tests, turned), without(turned, tests)])


def count_differences(some: Tests, others: Tests) -> int:
    return len(some) + len(others) - 2 * int(locate(some, others)[1].sum())
