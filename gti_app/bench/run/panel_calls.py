"""The calls of a panel as a whole: positive for any target, and negative only for all."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gti_app.bench.run.calls import Calls, SampleChances
from gti_app.model import Call, Status

_PRECEDENCE = (
    *(Call.INHIBITOR_AND_POSITIVE, Call.POSITIVE, Call.UNDETERMINED),
    *(Call.INHIBITOR, Call.NOT_POSITIVE, Call.NEGATIVE),
)
_WORST_FIRST = (Status.NO_EXPLANATION, Status.TIMED_OUT, Status.OK)


def for_all_targets(targets: Mapping[str, Calls]) -> Calls:
    every = list(targets.values())
    worst = min(every, key=lambda calls: _WORST_FIRST.index(calls.status))
    by_sample = tuple(
        min(own, key=_PRECEDENCE.index) for own in zip(*(calls.by_sample for calls in every), strict=True)
    )
    retest = tuple(dict.fromkeys(sample for calls in every for sample in calls.retest))
    suspects = tuple(sorted({well for calls in every for well in calls.suspect_wells}))
    chances = None
    if known := [calls.chances for calls in every if calls.chances]:
        of_none = np.prod([1 - each.positive for each in known], axis=0)
        chances = SampleChances(1 - of_none, np.max([each.inhibitor for each in known], axis=0))
    # A sample's diluted wells settle it only if they do so for every target.
    diluted = {sample: found for calls in every for sample, found in calls.diluted.items()}
    diluted |= {s: found for calls in every for s, found in calls.diluted.items() if s in calls.retest}
    proof = worst.proof and replace(
        worst.proof, calls=by_sample, retest=retest, suspect_wells=suspects, alternatives=()
    )
    return replace(
        worst,
        by_sample=by_sample,
        retest=retest,
        suspect_wells=suspects,
        diluted=diluted,
        proof=proof,
        chances=chances,
        disagreements=(),
        held=tuple(sorted({sample for calls in every for sample in calls.held})),
        targets=dict(targets),
    )
