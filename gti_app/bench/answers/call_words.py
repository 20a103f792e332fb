"""A decoded plate in words, the same for the window and the command line."""

from collections import Counter

from gti_app.bench.answers._cautions import bench_cautions
from gti_app.bench.answers.widenings import widenings
from gti_app.bench.readings.reading_words import control_cautions, control_decisions, guesses
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.run import Run
from gti_app.bench.words import (
    CALL_NAMES,
    capitalised,
    counted,
    name_pools,
    name_samples,
)
from gti_app.model import Call, Status

SIMULATED = "This run is simulated, not real data."


def headline(calls: Calls, withdrawn: int = 0) -> str:
    if calls.status is Status.NO_EXPLANATION:
        return "No calls: the plate breaks its bounds"
    counts = Counter(calls.by_sample)
    counts[Call.UNDETERMINED] -= withdrawn
    both = counts[Call.INHIBITOR_AND_POSITIVE]
    open_ones = "undetermined" if calls.is_finished else "waiting for the next round"
    parts = [
        f"{counts[Call.POSITIVE]:,} positive" if counts[Call.POSITIVE] else "",
        f"{both:,} both inhibitor and positive" if both else "",
        counted(counts[Call.INHIBITOR], "inhibitor") if counts[Call.INHIBITOR] else "",
        f"{counts[Call.UNDETERMINED]:,} {open_ones}" if counts[Call.UNDETERMINED] else "",
    ]
    if not (counts[Call.POSITIVE] or both or counts[Call.UNDETERMINED] or calls.held):
        may_hide = len(calls.settled_inhibitors) < counts[Call.INHIBITOR]
        has_lit = any(
            diluted.chance is not None or diluted.result == "+" for diluted in calls.diluted.values()
        )
        parts[0] = ("" if has_lit else "No positives so far") if may_hide else "No positives"
    if calls.is_saved and calls.held:
        parts.append(f"{len(calls.held):,} cleared against the safety rules")
    return ", ".join(filter(None, [*parts, f"{withdrawn:,} withdrawn" if withdrawn else ""]))


def describe_cleared(calls: Calls) -> str:
    counts = Counter(calls.by_sample)
    cleared = (Call.NEGATIVE, Call.NOT_POSITIVE)
    return ", ".join(f"{counts[call]:,} {CALL_NAMES[call]}" for call in cleared if counts[call])


def describe_suspects(run: Run, calls: Calls, most: int = 100) -> str:
    wells = calls.suspect_wells
    if not wells:
        return ""
    return f"{capitalised(name_pools(run, wells, most))} {run.basis.suspect[len(wells) > 1]}"


def warnings(run: Run, calls: Calls) -> list[str]:
    simulated = [SIMULATED] if run.planted is not None else []
    return [*simulated, *cautions(run, calls), *(other.text for other in widenings(run, calls))]


def notices(run: Run, calls: Calls) -> list[str]:
    """What a reader of any single result must know, beyond the cautions."""
    texts = [*control_decisions(run), *guesses(run)]
    if calls.is_saved and calls.held:
        texts.append(
            "These calls were saved by an earlier version, and break a safety rule for "
            f"{name_samples(run, calls.held)}: "
            "a well with signal or a failed plate was not followed up. Retest them before you report them."
        )
    return texts


def cautions(run: Run, calls: Calls) -> list[str]:
    """The warnings that do not come from wider bounds."""
    return [*control_cautions(run), *bench_cautions(run, calls), *run.basis.cautions(run, calls)]
