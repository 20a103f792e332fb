"""The exact decoder: calls that hold in every explanation, and what other bounds would say."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from gti_app._errors import InputError
from gti_app._limits import DEFAULT_TIME_LIMIT
from gti_app.model.bounds import Bounds
from gti_app.model.calls import Call, Decoding, Status
from gti_app.model.decoding._masks import PlateMasks
from gti_app.model.decoding._search import Search
from gti_app.model.decoding._survey import Survey
from gti_app.model.design import Design
from gti_app.model.progress import Deadline, OutOfTime, Progress
from gti_app.model.results import Result

# The calls are known by then, so the user should not wait the whole limit for a footnote to them.
_SHARE_FOR_ALTERNATIVES = 1 / 3


def decode(
    design: Design,
    results: Sequence[Result | str],
    bounds: Bounds,
    *,
    internal_control: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Decoding:
    """Calls every sample from one result for each pool.

    An explanation is a set of positives and a disjoint set of inhibitors, within `bounds`, whose
    predicted results differ from the read ones in at most `bounds.errors` wells. After `time_limit`
    seconds whatever is unproved is undetermined. Raises `Cancelled` if `progress` is cancelled.
    """
    if not time_limit >= 0:
        raise InputError(f"time_limit must be 0 or more seconds, not {time_limit}")
    deadline = Deadline(progress or Progress(), time_limit)
    plate = PlateMasks(design, checked_results(design, results, internal_control), internal_control, deadline)
    decoding, wrong_seen = _decode_within(plate, bounds, deadline)
    if decoding.status is Status.TIMED_OUT:
        return replace(decoding, alternatives_complete=False)

    deadline = Deadline(deadline, time_limit * _SHARE_FOR_ALTERNATIVES)
    if wrong_seen is None:
        other_bounds = _smallest_widenings(plate, bounds, deadline)
    else:
        other_bounds = _bounds_with_fewer_wrong_wells(plate, bounds, wrong_seen, deadline)
    alternatives = []
    try:
        for other in other_bounds:
            alternatives.append(_decode_within(plate, other, deadline)[0])
        complete = all(other.status is Status.OK for other in alternatives)
    except OutOfTime:
        complete = False

    retest = decoding.retest
    if wrong_seen is None and alternatives:
        doubtful = (Call.POSITIVE, Call.INHIBITOR, Call.UNDETERMINED)
        retest = tuple(
            sorted({sample for other in alternatives for sample in other.samples_called(*doubtful)})
        )
    return replace(decoding, retest=retest, alternatives=tuple(alternatives), alternatives_complete=complete)


def checked_results(design: Design, results: Sequence[Result | str], internal_control: bool) -> list[Result]:
    if len(results) != design.pool_count:
        raise InputError(f"results has {len(results)} entries for {design.pool_count} pools")
    known = {result.value: result for result in Result}
    for pool, result in enumerate(results):
        if result not in known:
            raise InputError(f"the result of pool {pool} must be '+', '-', 'x' or '', not {result!r}")
        if result == Result.INHIBITED and not internal_control:
            raise InputError(f"pool {pool} reads 'x', which needs an internal control")
    return [known[result] for result in results]


def _decode_within(plate: PlateMasks, bounds: Bounds, deadline: Deadline) -> tuple[Decoding, int | None]:
    """Also gives the fewest wrong wells among the explanations met, or None if there was none."""
    survey = None
    try:
        survey = Survey(Search(plate, bounds, deadline))
        survey.run()
        status = Status.NO_EXPLANATION if survey.fewest_wrong_seen is None else Status.OK
    except OutOfTime:
        status = Status.TIMED_OUT
    calls = survey.calls() if survey else (Call.UNDETERMINED,) * plate.design.sample_count
    to_retest = (Call.UNDETERMINED, Call.INHIBITOR)
    decoding = Decoding(
        status=status,
        bounds=bounds,
        calls=calls,
        suspect_wells=tuple(survey.suspect_wells) if survey else (),
        retest=tuple(sample for sample, call in enumerate(calls) if call in to_retest),
    )
    return decoding, survey.fewest_wrong_seen if survey else None


def _is_explained(plate: PlateMasks, bounds: Bounds, deadline: Deadline) -> bool:
    search = Search(plate, bounds, deadline)
    return search.first(search.root) is not None


def _smallest_widenings(plate: PlateMasks, bounds: Bounds, deadline: Deadline) -> Iterator[Bounds]:
    """All bounds that explain the plate with the least total added to d, h and e."""
    for added in count(1):  # ends at the latest when every well may be wrong
        deadline.report("Trying wider bounds")
        found = False
        for positives in reversed(range(added + 1)):
            for errors in reversed(range(added - positives + 1)):
                inhibitors = added - positives - errors
                wider = Bounds(
                    bounds.positives + positives, bounds.inhibitors + inhibitors, bounds.errors + errors
                )
                if _is_explained(plate, wider, deadline):
                    found = True
                    yield wider
        if found:
            return


def _bounds_with_fewer_wrong_wells(
    plate: PlateMasks, bounds: Bounds, wrong: int, deadline: Deadline
) -> Iterator[Bounds]:
    """One more positive or inhibitor, where that takes fewer wrong wells than any explanation."""
    while wrong and _is_explained(plate, replace(bounds, errors=wrong - 1), deadline):
        wrong -= 1
    if wrong:
        deadline.report("Checking the wrong wells")
        for other in (
            Bounds(bounds.positives + 1, bounds.inhibitors, wrong - 1),
            Bounds(bounds.positives, bounds.inhibitors + 1, wrong - 1),
        ):
            if _is_explained(plate, other, deadline):
                yield other
