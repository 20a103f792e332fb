"""Plants samples and wrong tests, and times the decoder on them."""

import random
from collections.abc import Collection
from dataclasses import dataclass
from time import perf_counter

from gti_app._errors import InputError
from gti_app.model.paper._test_sets import Tests, flipped
from gti_app.model.paper.scheme import Found, Scheme, encode, refuse_to_list
from gti_app.model.progress import Progress

_MOST_PLANTED = 1_000_000

Planting = int | Collection[int]  # how many to draw at random, or which ones


@dataclass(frozen=True)
class SchemeTrial:
    positives: tuple[int, ...]
    inhibitors: tuple[int, ...]
    wrong_tests: tuple[int, ...]
    found: Found
    seconds: float
    is_exact: bool  # the scheme found all that it promises, and nothing else


def run_trial(
    scheme: Scheme,
    positives: Planting,
    inhibitors: Planting,
    wrong_tests: Planting,
    rng: random.Random,
    progress: Progress,
) -> SchemeTrial:
    chosen_inhibitors = () if isinstance(inhibitors, int) else inhibitors
    sick = _plant(positives, "positives", scheme.sample_count, chosen_inhibitors, rng)
    silent = _plant(inhibitors, "inhibitors", scheme.sample_count, sick, rng)
    refuse_to_list(scheme._column_weight * (len(sick) + len(silent)))
    scheme._prepare(progress)
    progress.report("Running the tests")
    tests = encode(scheme, sick, silent, progress)
    wrong = _wrong_tests(wrong_tests, tests, scheme.test_count, rng)
    if wrong:
        tests = flipped(tests, wrong)

    start = perf_counter()
    found = scheme.decode(tests, progress=progress)
    seconds = perf_counter() - start
    nameable = silent if scheme.names_inhibitors and sick else ()
    return SchemeTrial(
        sick, silent, wrong, found, seconds, (found.positives, found.inhibitors) == (sick, nameable)
    )


def _plant(
    wanted: Planting, kind: str, size: int, taken: Collection[int], rng: random.Random
) -> tuple[int, ...]:
    excluded = set(taken)
    if not isinstance(wanted, int):
        for index in wanted:
            if not 0 <= index < size:
                raise InputError(f"{index} is out of range for planted {kind}: they run from 0 to {size - 1}")
            if index in excluded:
                raise InputError(f"sample {index} cannot be both positive and an inhibitor")
        return tuple(sorted(set(wanted)))
    if wanted > (room := min(size - len(excluded), _MOST_PLANTED)):
        raise InputError(f"cannot plant {wanted:,} {kind}: there is room for {room:,}")
    drawn: set[int] = set()
    while len(drawn) < wanted:  # random.sample cannot take a range beyond int64
        if (index := rng.randrange(size)) not in excluded:
            drawn.add(index)
    return tuple(sorted(drawn))


def _wrong_tests(wanted: Planting, positive: Tests, test_count: int, rng: random.Random) -> tuple[int, ...]:
    """Half of the random ones hit positive tests, which a uniform draw would nearly always miss."""
    if not isinstance(wanted, int) or wanted > min(test_count, _MOST_PLANTED):
        return _plant(wanted, "wrong tests", test_count, (), rng)
    erased = positive[rng.sample(range(len(positive)), min(len(positive), (wanted + 1) // 2))].tolist()
    return tuple(sorted([*erased, *_plant(wanted - len(erased), "wrong tests", test_count, erased, rng)]))
