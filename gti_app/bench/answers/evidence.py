"""Why a sample got its call, and what a pool holds."""

from gti_app.bench.answers._well_facts import Reads, WellFacts
from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.reasons import reasons_for
from gti_app.bench.planning.target_words import by_target
from gti_app.bench.readings.reading_words import control_title, describe_well_readings, is_set_by_hand
from gti_app.bench.run.bench_work import Control
from gti_app.bench.run.calls import CLEARED_CALLS, INHIBITOR_CALLS, Calls
from gti_app.bench.run.plates import Place
from gti_app.bench.run.run import Run
from gti_app.bench.words import (
    RESULT_NAMES,
    call_name,
    capitalised,
    counted,
    name_pools,
    name_samples,
)
from gti_app.model import Call


def sample_title(run: Run, calls: Calls | None, sample: int) -> str:
    name = run.samples.names[sample]
    call = f": {call_name(run, calls[sample])}" if calls else ""
    basis = run.basis.mark if calls else ""
    return f"{'Sample ' if name.isdigit() else ''}{name}, in well {run.samples.address(sample)}{call}{basis}"


def pool_title(run: Run, calls: Calls | None, pool: int) -> str:
    place = "" if run.pools.is_named_by_well(pool) else f", shown at {run.pools.address(pool)}"
    doubt = f" ({run.basis.suspect_label})" if calls and pool in calls.suspect_wells else ""
    spike = ", with the spike" if pool in run.design.spiked else ""
    spike += f", diluted 1:{run.dilutions[pool]}" if pool in run.dilutions else ""
    stage, well = run.locate(run.pools.places[pool])
    spike += f", for {stage.reactions[well]}" if well in stage.reactions else ""
    name, result = capitalised(name_pools(run, [pool])), RESULT_NAMES[run.results[pool]]
    return f"{name}{place}{spike}: {result}{doubt}{_origin(run, run.pools.places[pool])}"


def _origin(run: Run, place: Place) -> str:
    stage, place = run.locate(place)
    by_hand = ", set by hand" if is_set_by_hand(stage, place) else ""
    return f"{by_hand} ({readings})" if (readings := describe_well_readings(stage, place)) else ""


def describe_control(run: Run, control: Control) -> str:
    return control_title(run, control) + _origin(run, control.place)


def sample_evidence(run: Run, calls: Calls | None, sample: int) -> list[str]:
    """A title, then sentences."""
    title = sample_title(run, calls, sample)
    pools = run.design.pools_of(sample).tolist()
    if not pools:
        return [title, "It is in no pool, so this plate says nothing about it."]
    if calls is None:
        lines = [title, f"It goes into {counted(len(pools), 'pool')}: {name_pools(run, pools, 40)}."]
        if spiked := sorted(set(pools).intersection(run.design.spiked)):
            lines.append(f"The spike is added to {name_pools(run, spiked, 40)}.")
        return lines

    if calls.targets:
        answers = Answer(run, calls).by_target.items()
        told = {
            name: [f"{call_name(run, own.calls[sample])}. {reasons_for(own).of(sample)}"]
            for name, own in answers
        }
        return [title, *(f"• {text}" for text in by_target(told, always_named=True))]
    reasons, call = reasons_for(Answer(run, calls)), calls[sample]
    groups: dict[str, list[int]] = {}
    order = list(Reads) if call in CLEARED_CALLS else [Reads.POSITIVE, *Reads]
    for well in sorted(reasons.wells.of(sample), key=lambda well: order.index(well.reads)):
        groups.setdefault(_bearing(run, well, sample, call), []).append(well.pool)
    bullets = (f"• {bearing}: {name_pools(run, group)}" for bearing, group in groups.items())
    return [title, reasons.of(sample), *bullets]


def pool_evidence(run: Run, calls: Calls | None, pool: int) -> list[str]:
    members = run.design.samples_in(pool).tolist()
    spike = " and the spike" if pool in run.design.spiked else ""
    listed = f" {name_samples(run, members, 400, noun=False)}." if members else ""
    lines = [pool_title(run, calls, pool), *_replicates(run, pool)]
    if spike:
        lines.append(
            "The spike is a known positive, so this well reads positive unless a sample inhibits it."
        )
    results = {name: [RESULT_NAMES[own.results[pool]]] for name, own in run.by_target.items()}
    lines += (f"• {text}" for text in by_target(results, always_named=True) if run.has_results)
    if calls:
        if pool in calls.suspect_wells:
            lines.append(run.basis.of_a_suspect_well)
        for call in (Call.POSITIVE, *INHIBITOR_CALLS):
            if called := [sample for sample in members if calls[sample] is call]:
                lines.append(f"Called {call_name(run, call)}: {name_samples(run, called)}.")
    return [*lines, f"It holds {counted(len(members), 'sample')}{spike}{':' if members else '.'}{listed}"]


def _replicates(run: Run, pool: int) -> list[str]:
    stage = run.locate(run.pools.places[pool])[0]
    pools = run.pools_of(stage)
    own = pool - pools.start
    others = [
        pools[well] for wells in stage.replicate_groups if own in wells for well in wells if well != own
    ]
    lines = [f"Replicate: {pool_title(run, None, other)}" for other in others]
    return ["It disagrees with its replicates.", *lines] if own in stage.odd_replicates else lines


def _bearing(run: Run, well: WellFacts, sample: int, call: Call) -> str:
    """The well's result, and what besides the sample itself accounts for it."""
    result = run.results[well.pool]
    name, is_spiked = RESULT_NAMES[result].capitalize(), well.pool in run.design.spiked
    positives, inhibitors = (
        name_samples(run, others) if (others := [other for other in called if other != sample]) else ""
        for called in (well.positives, well.inhibitors)
    )
    match well.reads:
        case Reads.WRONG:
            return f"{name}, and {run.basis.suspect[0]}"
        case Reads.VOID:
            return "On a failed plate"
        case Reads.DILUTED:
            return f"{name}, diluted"
        case Reads.SPIKED:
            return "Lit by the spike"
        case Reads.UNREAD:
            return name + (", spiked" if is_spiked else "")
        case Reads.POSITIVE if call in CLEARED_CALLS:
            return f"Explained by {positives}" if positives else "Put down to other samples"
        case Reads.POSITIVE:
            return name + (f", shared with positive {positives}" if positives else "")
    despite = " despite the spike" if is_spiked else ""
    if inhibitors:
        return f"{name}{despite}, silenced by inhibitor {inhibitors}"
    return name + (despite or (f" despite positive {positives}" if positives else ""))
