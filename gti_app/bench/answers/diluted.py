"""What the diluted wells of a follow-up add to the calls.

An inhibitor silences every pool that it is in, so no pool can show a positive that hides behind it.
The diluted wells can, but the model does not describe them: they are judged here, by majority within
bounds and by their likelihood at rates.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import prod

from gti_app.bench.run.calls import Diluted
from gti_app.bench.run.run import Run
from gti_app.bench.words import percent
from gti_app.model import Call, Result
from gti_app.model.rates import Rates

_SURE = 0.95
_CLEARING = 0.5  # wells clear a sample once they have at least halved its odds
_RAREST_POSITIVE, _RAREST_ERROR = 1e-3, 1e-5  # a rate of 0 must not explain a well away


def diluted_by_majority(run: Run, errors: int) -> dict[int, Diluted]:
    """By sample. A positive stands; else the latest follow-up counts. Wells with a slip do not."""
    found: dict[int, Diluted] = {}
    for sample, wells, dilution in _diluted_wells(run):
        if sample not in found or found[sample].result is not Result.POSITIVE:
            agreed = (result for result in Result if wells.count(result) > errors)
            found[sample] = Diluted(next(agreed, Result.UNREAD), dilution)
    return found


def diluted_by_rates(run: Run, rates: Rates) -> dict[int, Diluted]:
    """All of a sample's diluted wells count. If positives are as rare as wrong wells, one + is too few."""
    if_negative, if_positive, _ = rates.confusion(run.internal_control).clip(_RAREST_ERROR)
    favour = dict(zip((Result.NEGATIVE, Result.POSITIVE), (if_positive / if_negative).tolist(), strict=False))
    prior = min(max(rates.prevalence, _RAREST_POSITIVE), 0.5)
    found: dict[int, Diluted] = {}
    ratios: dict[int, float] = {}
    for sample, wells, dilution in _diluted_wells(run):
        if not any(wells):
            found.setdefault(sample, Diluted(Result.UNREAD, dilution))
            continue
        ratio = ratios[sample] = ratios.get(sample, 1) * prod(favour.get(well, 1) for well in wells)
        chance = prior * ratio / (prior * ratio + 1 - prior)
        if chance >= _SURE:
            result = Result.POSITIVE
        elif Result.INHIBITED in wells:
            result = Result.INHIBITED
        else:
            result = Result.NEGATIVE if ratio <= _CLEARING else Result.UNREAD
        found[sample] = Diluted(result, dilution, chance)
    return found


def _diluted_wells(run: Run) -> Iterator[tuple[int, list[Result], int]]:
    """A sample, its wells in one stage, and their dilution."""
    for stage in run.stages:
        read: dict[tuple[int, int], list[Result]] = {}
        for pool in sorted(stage.dilutions.keys() - {slip.pool for slip in stage.slips}):
            for sample in stage.design.samples_in(pool).tolist():
                read.setdefault((sample, stage.dilutions[pool]), []).append(stage.results[pool])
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
            f"its chance of being positive is {percent(diluted.chance)}, as a well can read wrong: "
            "one more diluted well is needed."
        )
    return f"Diluted 1:{diluted.dilution}, {outcome[diluted.result]}"
