"""What wider bounds would make of a plate that breaks its own, or that needs wrong wells."""

from collections.abc import Iterator
from dataclasses import astuple
from typing import NamedTuple

from gti_app.bench.run.calls import Calls
from gti_app.bench.run.run import Run
from gti_app.bench.words import CALL_NAMES, capitalised, counted, joined, name_pools, name_samples
from gti_app.model import Bounds, Call, Decoding, Status

_MOST_NAMED = 40


class Widening(NamedTuple):
    text: str
    way_out: str
    bounds: Bounds


def widenings(run: Run, calls: Calls) -> Iterator[Widening]:
    for name, own in calls.targets.items():
        for found in widenings(run.by_target[name], own):
            yield found._replace(text=f"{name}: {found.text}")
    if proof := calls.proof:
        for other in proof.alternatives:
            wider = Bounds(*map(max, astuple(proof.bounds), astuple(other.bounds)))
            way_out = f"Allow {_describe_raise(proof.bounds, wider)}"
            yield Widening(_describe(run, proof, other), way_out, wider)


def _describe(run: Run, decoding: Decoding, other: Decoding) -> str:
    if decoding.status is Status.NO_EXPLANATION:
        return _describe_widening(run, decoding.bounds, other)
    extra = "positive" if other.bounds.positives > decoding.bounds.positives else "inhibitor"
    wrong = "fewer wrong wells" if other.bounds.errors else "no wrong well"
    changes = _describe_calls(run, other, unless_as_in=decoding.calls)
    outcome = f"These calls would change: {changes}." if changes else "No call would change."
    return f"One more {extra} would explain the plate with {wrong}. {outcome}"


def changed_samples(decoding: Decoding, other: Decoding) -> list[int]:
    return [sample for sample, call in enumerate(other.calls) if call is not decoding.calls[sample]]


def _describe_raise(bounds: Bounds, wider: Bounds) -> str:
    """The new values of the bounds that rose: `3 positives and one wrong well`."""
    steps = zip(("positive", "inhibitor", "wrong well"), astuple(bounds), astuple(wider), strict=True)
    return joined(
        [f"one {noun}" if new == 1 else counted(new, noun) for noun, old, new in steps if new > old]
    )


def _describe_widening(run: Run, bounds: Bounds, wider: Decoding) -> str:
    raised = _describe_raise(bounds, wider.bounds)
    where = ""
    if wider.suspect_wells:
        wells = name_pools(run, wider.suspect_wells)
        is_all_of_them = len(wider.suspect_wells) == wider.bounds.errors > bounds.errors
        where = f", {wells}," if is_all_of_them else f", with {wells} wrong,"
    cleared = tuple(call if call is Call.NOT_POSITIVE else Call.NEGATIVE for call in wider.calls)
    calls = _describe_calls(run, wider, unless_as_in=cleared) or "no positives"
    return f"{capitalised(raised)}{where} would explain the plate. That would give: {calls}."


def _describe_calls(run: Run, decoding: Decoding, unless_as_in: tuple[Call, ...]) -> str:
    groups: dict[Call, list[int]] = {call: [] for call in Call}
    for sample, (call, usual) in enumerate(zip(decoding.calls, unless_as_in, strict=True)):
        if call is not usual:
            groups[call].append(sample)
    # Hundreds of samples can move between the two cleared calls, which matters little.
    most = {Call.NEGATIVE: 6, Call.NOT_POSITIVE: 6}
    return "; ".join(
        f"{name_samples(run, samples, most.get(call, _MOST_NAMED))} {CALL_NAMES[call]}"
        for call, samples in groups.items()
        if samples
    )
