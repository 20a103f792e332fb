"""What a sample's diluted wells say.

The paper's model does not describe them, so within bounds they are judged here, by majority. Calls by rates
have counted them already.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from gti_app.bench.run.calls import CLEARED_CALLS, POSITIVE_CALLS, Calls, Diluted
from gti_app.bench.run.run import Run
from gti_app.model import Call, Result


def diluted_by_majority(run: Run, errors: int) -> dict[int, Diluted]:
    """By sample. A positive stands; else the latest follow-up counts. Wells with a slip do not."""
    found: dict[int, Diluted] = {}
    for sample, wells, dilution in _diluted_wells(run):
        if sample not in found or found[sample].result is not Result.POSITIVE:
            agreed = (result for result in Result if wells.count(result) > errors)
            found[sample] = Diluted(next(agreed, Result.UNREAD), dilution)
    return found


def diluted_by_rates(run: Run, calls: Calls) -> dict[int, Diluted]:
    """The latest of them, as the calls have taken them."""
    found, settled = {}, set(calls.settled_inhibitors)
    for sample, wells, dilution in _diluted_wells(run):
        result, chance = Result.UNREAD, None
        if calls[sample] in POSITIVE_CALLS:
            result = Result.POSITIVE
        elif sample in settled or calls[sample] in CLEARED_CALLS:
            result = Result.NEGATIVE
        elif Result.INHIBITED in wells:
            result = Result.INHIBITED
        elif any(wells) and calls.chances:
            chance = float(calls.chances.positive[sample])
        found[sample] = Diluted(result, dilution, chance)
    return found


def _diluted_wells(run: Run) -> Iterator[tuple[int, list[Result], int]]:
    """A sample, its wells in one stage, and their dilution."""
    for stage in run.stages:
        read: dict[tuple[int, int], list[Result]] = {}
        readings = stage.pool_readings
        for pool in sorted((stage.dilutions.keys() & readings.keys()) - {slip.pool for slip in stage.slips}):
            for sample in stage.design.samples_in(pool).tolist():
                read.setdefault((sample, stage.dilutions[pool]), []).append(
                    Result.UNREAD if readings[pool].is_void else Result(readings[pool].result)
                )
        for (sample, dilution), wells in read.items():
            yield sample, wells, dilution


def after_dilution(
    before: Sequence[Call], to_retest: Iterable[int], found: Mapping[int, Diluted], internal_control: bool
) -> tuple[tuple[Call, ...], tuple[int, ...]]:
    """The calls and the retest list."""
    calls, retest = list(before), set(to_retest)
    for sample, diluted in found.items():
        if diluted.result is Result.POSITIVE and calls[sample] is Call.INHIBITOR:
            calls[sample] = Call.INHIBITOR_AND_POSITIVE
            retest.discard(sample)
        elif diluted.result is Result.POSITIVE and calls[sample] in (Call.NEGATIVE, Call.NOT_POSITIVE):
            calls[sample] = Call.UNDETERMINED
            retest.add(sample)
        # Without an internal control, a negative may only mean that it still inhibits.
        elif diluted.result is Result.NEGATIVE and calls[sample] is Call.INHIBITOR and internal_control:
            retest.discard(sample)
    return tuple(calls), tuple(sorted(retest))


def describe_diluted(diluted: Diluted, internal_control: bool) -> str:
    negative = "it reads negative, and its internal control passes."
    if not internal_control:
        negative = "it reads negative; without an internal control, it may just be inhibiting still."
    outcome = {
        Result.POSITIVE: "it reads positive.",
        Result.NEGATIVE: negative,
        Result.INHIBITED: "it still inhibits: dilute it further.",
        Result.UNREAD: "it has too few wells that agree.",
    }
    if diluted.chance is not None:
        outcome[Result.UNREAD] = (
            "that does not settle it, as a well can read wrong: one more diluted well is needed."
        )
    return f"Diluted 1:{diluted.dilution}, {outcome[diluted.result]}"
