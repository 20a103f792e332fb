"""Answers a need that no design meets with the nearest ones that a guaranteed design does."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace

from gti_app._errors import InputError
from gti_app._limits import MAX_TRANSFERS, MAX_WELLS
from gti_app.model.bounds import Bounds
from gti_app.model.designs._pricing import best_candidate, check_request, guaranteed_candidates
from gti_app.model.designs.candidate import Candidate
from gti_app.model.need import NO_LIMITS, Find, Need, Route
from gti_app.model.progress import Progress

_LIMIT_WORDS = {"pool_size": "pools of {}", "wells": "{} well{}", "pools_per_sample": "{} pool{} a sample"}
_BOUND_WORDS = {"positives": "positives", "inhibitors": "inhibitors", "errors": "wrong wells"}


class Impossible(InputError):
    """`nearest` lists needs that can be met with a guarantee, in the order of the message."""

    def __init__(self, message: str, nearest: list[Need]) -> None:
        super().__init__(message)
        self.nearest = nearest


def candidate_or_refuse(need: Need, progress: Progress) -> Candidate:
    check_request(need.samples, need.bounds)
    progress.check()
    if candidate := best_candidate(need):
        return candidate
    limits = [_limit_words(name, most) for name, most in vars(need.limits).items() if most is not None]
    if not guaranteed_candidates(replace(need, limits=NO_LIMITS)):
        limits = [f"{MAX_WELLS:,} wells", f"{MAX_TRANSFERS:,} transfers"]
    changes = dict(_single_changes(need, progress)) or dict([_retreat(need)])
    raise Impossible(
        f"no design for these bounds fits the limit{'s' if len(limits) > 1 else ''} "
        f"of {' and '.join(limits)}; "
        f"the nearest possible: {'; or '.join(changes)}",
        list(changes.values()),
    )


def _limit_words(name: str, most: int) -> str:
    return _LIMIT_WORDS[name].format(f"{most:,}", ("s" if most > 1 else ""))


def _is_met(need: Need) -> bool:
    return any(
        candidate.wells <= (need.limits.wells or MAX_WELLS) for candidate in guaranteed_candidates(need)
    )


def _first_met(values: range, changed: Callable[[int], Need]) -> int | None:
    """Later values ask for less, so bisection finds the first that can be met."""
    if not values or not _is_met(changed(values[-1])):
        return None
    return values[bisect_left(values, True, key=lambda value: _is_met(changed(value)))]


def _single_changes(need: Need, progress: Progress) -> Iterator[tuple[str, Need]]:
    def with_limit(most: int) -> Need:
        return replace(need, limits=replace(need.limits, **{name: most}))

    def with_bound(most: int) -> Need:
        return replace(need, bounds=replace(need.bounds, **{name: most}))

    for name, most in vars(need.limits).items():
        progress.check()
        if most is not None and (found := _first_met(range(most + 1, MAX_WELLS + 1), with_limit)):
            yield f"allow {_limit_words(name, found)}", with_limit(found)
    for name, most in vars(need.bounds).items():
        progress.check()
        least = 1 if name == "positives" else 0
        if (found := _first_met(range(min(most - 1, MAX_WELLS), least - 1, -1), with_bound)) is not None:
            yield f"lower the {_BOUND_WORDS[name]} to {found:,}", with_bound(found)
    if found := _first_met(range(need.samples - 1, 1, -1), lambda samples: replace(need, samples=samples)):
        yield f"split the samples into batches of {found:,}", replace(need, samples=found)
    if need.find is Find.BOTH:
        others = {"find only the positives": replace(need, find=Find.POSITIVES)}
        if need.control is Route.NONE:
            others["use a spike"] = replace(need, control=Route.SPIKE)
        yield from ((words, other) for words, other in others.items() if _is_met(other))


def _retreat(need: Need) -> tuple[str, Need]:
    """When no one change is enough: drops the limits, and halves the bounds as often as it takes."""
    other = replace(need, limits=NO_LIMITS)
    while not _is_met(other):
        positives, inhibitors, errors = (most // 2 for most in vars(other.bounds).values())
        other = replace(other, bounds=Bounds(max(positives, 1), inhibitors, errors))
    changes = (["drop the limits"] if need.limits != NO_LIMITS else []) + [
        f"lower the {_BOUND_WORDS[name]} to {most:,}"
        for name, most in vars(other.bounds).items()
        if most != getattr(need.bounds, name)
    ]
    return " and ".join(changes), other
