"""One simulated plate: plant samples and wrong wells, decode, and hold the calls against the truth."""

import random
from typing import NamedTuple

from gti_app.model.calls import Call, Decoding, Status
from gti_app.model.design import Design
from gti_app.model.results import Result, predict


class TruePlate(NamedTuple):
    positives: frozenset[int]
    inhibitors: frozenset[int]
    results: tuple[Result, ...]


class Score(NamedTuple):
    resolved: bool
    retests: int
    missed: int
    false_positives: int
    unexplained: bool
    timed_out: bool


def draw_plate(
    design: Design, positives: int, inhibitors: int, errors: int, internal_control: bool, rng: random.Random
) -> TruePlate:
    """Exactly these numbers, placed uniformly. A wrong well shows any other result that the assay has."""
    drawn = rng.sample(range(design.sample_count), positives + inhibitors)
    sick, silencing = frozenset(drawn[:positives]), frozenset(drawn[positives:])
    results = list(predict(design, sick, silencing, internal_control=internal_control))
    readable = [Result.POSITIVE, Result.NEGATIVE, *([Result.INHIBITED] if internal_control else [])]
    for well in rng.sample(range(design.pool_count), errors):
        results[well] = rng.choice([other for other in readable if other is not results[well]])
    return TruePlate(sick, silencing, tuple(results))


def score(plate: TruePlate, decoding: Decoding, *, name_inhibitors: bool) -> Score:
    """Judges the answer as a user would act on it: report the positives, and retest the retest list.

    So on a plate with no explanation, a positive that the list leaves out is missed, although
    its call is `undetermined`.
    """
    called = set(decoding.samples_called(Call.POSITIVE))
    resolved = (
        decoding.status is Status.OK and called == plate.positives and Call.UNDETERMINED not in decoding.calls
    )
    if name_inhibitors:
        named = set(decoding.samples_called(Call.INHIBITOR))
        resolved = resolved and named == plate.inhibitors and Call.NOT_POSITIVE not in decoding.calls
    unexplained = decoding.status is Status.NO_EXPLANATION
    return Score(
        resolved=resolved,
        retests=len(decoding.retest),
        missed=len(plate.positives.difference(called, decoding.retest)),
        false_positives=len(called - plate.positives),
        unexplained=unexplained,
        # Without an explanation, the retest list comes from the alternatives.
        timed_out=decoding.status is Status.TIMED_OUT or (unexplained and not decoding.alternatives_complete),
    )
