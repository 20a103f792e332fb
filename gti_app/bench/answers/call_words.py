"""A decoded plate in words, the same for the window and the command line."""

from collections import Counter

from gti_app.bench.answers._cautions import bench_cautions
from gti_app.bench.answers.widenings import widenings
from gti_app.bench.planning.neighbours import neighbour_cautions
from gti_app.bench.planning.target_words import by_target
from gti_app.bench.readings.panel import describe_lacking
from gti_app.bench.readings.reading_words import control_cautions, control_decisions, guesses
from gti_app.bench.readings.unclaimed import describe_unclaimed
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.calls import POSITIVE_CALLS, Calls
from gti_app.bench.run.run import Run
from gti_app.bench.words import (
    CALL_NAMES,
    capitalised,
    counted,
    joined,
    name_pools,
    name_samples,
)
from gti_app.model import Call, Status

SIMULATED = "This run is simulated, not real data."


def headline(calls: Calls, withdrawn: int = 0, assay: Assay | None = None) -> str:
    """In the words of the assay, if one is given."""
    if calls.status is Status.NO_EXPLANATION:
        broken = [name for name, own in calls.targets.items() if own.status is Status.NO_EXPLANATION]
        stop = f"No calls{f' for {joined(broken)}' if broken else ''}: the plate breaks its bounds"
        return ". ".join(filter(None, [", ".join(_positive_for(calls)), stop]))
    counts = Counter(calls.by_sample)
    if targets := calls.targets.values():
        counts[Call.UNDETERMINED] = len({s for own in targets for s in own.samples_called(Call.UNDETERMINED)})
    counts[Call.UNDETERMINED] -= withdrawn
    both = counts[Call.INHIBITOR_AND_POSITIVE]
    open_ones = "undetermined" if calls.is_finished else "waiting for the next round"
    parts = [
        f"{counts[Call.POSITIVE]:,} positive" if counts[Call.POSITIVE] else "",
        f"{both:,} both inhibitor and positive" if both else "",
        counted(counts[Call.INHIBITOR], "inhibitor") if counts[Call.INHIBITOR] else "",
        f"{counts[Call.UNDETERMINED]:,} {open_ones}" if counts[Call.UNDETERMINED] else "",
    ]
    if targets:
        parts[:2] = ", ".join(_positive_for(calls)), ""
    is_signal = assay and assay.is_signal
    if is_signal and counts[Call.POSITIVE] and not targets:
        parts[0] = counted(counts[Call.POSITIVE], "hit")
    if assay and assay.counter_screen and assay.internal_control and parts[2]:
        parts[2] += " (toxic)"
    if not (counts[Call.POSITIVE] or both or counts[Call.UNDETERMINED] or calls.held):
        may_hide = len(calls.settled_inhibitors) < counts[Call.INHIBITOR]
        has_lit = any(
            diluted.chance is not None or diluted.result == "+" for diluted in calls.diluted.values()
        )
        none = "No hits" if is_signal else "No positives"
        parts[0] = ("" if has_lit else f"{none} so far") if may_hide else none
        if targets and parts[0]:
            parts[0] += f" for {'any target' if len(targets) > 1 else next(iter(calls.targets))}"
    if calls.is_saved and calls.held:
        parts.append(f"{len(calls.held):,} cleared against the safety rules")
    return ", ".join(filter(None, [*parts, f"{withdrawn:,} withdrawn" if withdrawn else ""]))


def _positive_for(calls: Calls) -> list[str]:
    counts = {name: len(own.samples_called(*POSITIVE_CALLS)) for name, own in calls.targets.items()}
    return [f"{count:,} positive for {name}" for name, count in counts.items() if count]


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
    texts = [*control_decisions(run), *guesses(run), *describe_unclaimed(run)]
    if calls.is_saved and calls.held:
        texts.append(
            "These calls were saved by an earlier version, and break a safety rule for "
            f"{name_samples(run, calls.held)}: "
            "a well with signal or a failed plate was not followed up. Retest them before you report them."
        )
    return texts


def cautions(run: Run, calls: Calls) -> list[str]:
    """The warnings that do not come from wider bounds."""
    if not calls.targets:
        of_the_calls = [*run.basis.cautions(run, calls), *neighbour_cautions(run)]
        return [*control_cautions(run), *bench_cautions(run, calls), *of_the_calls]
    lacking = [text for stage in run.stages for text in describe_lacking(run, stage)]
    texts = {}
    for name, own in run.by_target.items():
        stages = [
            s
            for s, whole in zip(own.stages, run.stages, strict=True)
            if s.has_results or not whole.has_results
        ]
        its_calls = calls.targets[name]
        texts[name] = [*bench_cautions(own, its_calls, stages), *own.basis.cautions(own, its_calls)]
    return [*control_cautions(run), *lacking, *by_target(texts)]
