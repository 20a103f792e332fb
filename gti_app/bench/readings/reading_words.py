"""Readings, cut-offs and control wells in words."""

from collections.abc import Iterator
from itertools import islice

from gti_app.bench.readings.channels import Export
from gti_app.bench.readings.signal_words import describe_plates, signal_cautions
from gti_app.bench.readings.suggested_cutoffs import describe_unclear_split
from gti_app.bench.readings.unclaimed import readouts_of
from gti_app.bench.run.bench_work import Control
from gti_app.bench.run.cutoff import Cutoff, Mark, Reading, Side
from gti_app.bench.run.plate_controls import Measure
from gti_app.bench.run.plates import Place
from gti_app.bench.run.readout import Readout
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import (
    RESULT_NAMES,
    capitalised,
    counted,
    describe_cutoff,
    describe_rule,
    first_of,
    joined,
    name_pools,
)

_MOST_NAMED = 6


def show_number(value: float) -> str:
    return f"{value:,.0f}" if 10_000 <= abs(value) < 1e12 else f"{value:.5g}"


def show_reading(reading: Reading | None, is_ct: bool) -> str:
    if reading is Mark.NO_SIGNAL:
        return "no amplification" if is_ct else "no signal"
    if reading is Mark.INCONCLUSIVE:
        return "inconclusive"
    if isinstance(reading, Mark):
        return "an empty cell" if reading is Mark.EMPTY else "overflow"
    return "no reading" if reading is None else f"{'Ct ' if is_ct else ''}{show_number(reading)}"


def describe_readout(readout: Readout) -> str:
    target, control = readout.target, readout.control
    grey = f" (unread within {target.grey_zone:.10g} of it)" if target.grey_zone else ""
    text = f"{'Hit' if readout.is_signal else 'Positive'}: {_describe_cutoff(target)}{grey}."
    role = "Counter-screen" if readout.counter_screen else "Internal control"
    return f"{text} {role} passes: {_describe_cutoff(control)}." if control else text


def describe_judging(stage: Stage) -> list[str]:
    """The rule, and for a signal what it came to on each plate."""
    if stage.targets:
        return [
            text
            for name, reads in stage.targets.items()
            for text in describe_judging(stage.for_target(name, reads.wells))
        ]
    return [describe_readout(stage.readout), *describe_plates(stage)] if stage.readout else []


def describe_export(export: Export) -> str:
    """Enough of its first channel to check it against the file by."""
    first = export.channels[0]
    shown = [f"{key}: {show_reading(value, first.is_ct)}" for key, value in islice(first.readings.items(), 3)]
    found = (
        f"{counted(len(export.names), 'channel')}. {first.name} has {counted(len(first.readings), 'reading')}"
    )
    return " ".join([f"{found} ({', '.join(shown)}…).", *map(capitalised, (*export.notes, *first.notes))])


def describe_well_readings(stage: Stage, place: Place) -> str:
    """`N1: Ct 31.2; IC: no amplification`"""
    parts = []
    readouts = readouts_of(stage)
    genes = [(readout, gene) for readout in readouts for gene in readout.target.genes]
    for readout, cutoff in [*genes, *((each, each.control) for each in readouts if each.control)]:
        reading = readout.reading(cutoff, place)
        grey = ", in the grey zone" if cutoff.is_grey(reading) else ""
        series = readout.series(cutoff.channel)
        shown = show_reading(series.readings.get(place) if cutoff.is_relative else reading, series.is_ct)
        if cutoff.is_relative and isinstance(reading, float):
            shown += (
                f" ({reading:.3g}-fold)" if cutoff.measure is Measure.FOLD else f" ({reading:.0%} effect)"
            )
        parts.append(f"{cutoff.channel}: {shown}{grey}")
    return "; ".join(dict.fromkeys(parts))


def is_set_by_hand(stage: Stage, place: Place) -> bool:
    """For any target."""
    return any(place in readout.overridden for readout in readouts_of(stage))


def describe_readouts(stage: Stage) -> str:
    """The cut-offs of each of its targets."""
    return " ".join(map(describe_readout, readouts_of(stage)))


def control_title(run: Run, control: Control) -> str:
    failed = " (failed)" if control in run.faults else ""
    return f"{capitalised(_name_control(run, control))}: {RESULT_NAMES[control.result]}{failed}"


def control_failure(run: Run) -> str:
    """What stops the report, or nothing."""
    if not (invalid := run.invalid_stages):
        return ""
    faults = "; ".join(_describe_faults(run, stage) for stage in invalid)
    return f"A control failed, so the plate is invalid and says nothing: {faults}. Repeat the plate."


def control_decisions(run: Run) -> Iterator[str]:
    """Of the plates that were accepted in spite of their controls, or repeated."""
    invalid = run.invalid_stages
    for stage in run.stages:
        title, faults = capitalised(run.name_of(stage)), _describe_faults(run, stage)
        if stage.acceptance:
            yield (
                f"{title} was accepted although {faults or 'its controls were unread'}. Reason: "
                f"{stage.acceptance}"
            )
        elif faults and stage not in invalid:
            yield f"{title} failed and was repeated: {faults}."


def guesses(run: Run) -> Iterator[str]:
    for stage in run.stages:
        for cutoff in dict.fromkeys(each for readout in readouts_of(stage) for each in readout.cutoffs):
            if cutoff.is_guess:
                yield (
                    f"The cut-off of {run.name_of(stage)} is a guess, not yet confirmed: "
                    f"{describe_cutoff(cutoff)}."
                )


def _describe_faults(run: Run, stage: Stage) -> str:
    start = run.plates_of(stage).start
    faults = [
        f"the {_name_control(run, control._replace(place=control.place.shifted(start)))} {fault}"
        for control, fault in stage.faults.items()
        if control.place.plate not in stage.plate_faults
    ]
    faults += [f"the controls of plate {start + at + 1} {fault}" for at, fault in stage.plate_faults.items()]
    return first_of(faults, _MOST_NAMED)


def control_cautions(run: Run) -> list[str]:
    unread = [
        control.place.shifted(run.plates_of(stage).start)
        for stage in run.stages
        for control in stage.controls
        if control.place.plate in stage.provisional_plates and not control.result
    ]
    waiting = f"Controls not yet read: {_addresses(run, unread)}. Until they are, the calls are provisional."
    return list(filter(None, [control_failure(run), waiting if unread else ""]))


def reading_cautions(stage: Stage) -> list[str]:
    """What was assumed on the way from numbers to results."""
    readout = stage.readout
    if readout is None:
        return list(signal_cautions(stage))
    genes = (gene for cutoff in readout.cutoffs for gene in cutoff.genes)
    texts = [text for gene in genes for text in _channel_cautions(stage, readout, gene)]
    wells = ((pool, at) for pool, at in enumerate(stage.pools.places) if at not in readout.overridden)
    if split := [pool for pool, at in wells if readout.reading(readout.target, at) is Mark.INCONCLUSIVE]:
        texts.append(f"Inconclusive, as too few genes show: {name_pools(stage, split, _MOST_NAMED)}.")
    texts += signal_cautions(stage)
    if (readout.target.is_guess or readout.is_signal) and (unclear := describe_unclear_split(stage)):
        texts.append(unclear)
    if strays := _positives_elsewhere(stage, readout):
        texts.append(
            f"Positive, but neither pools nor controls: {_addresses(stage, strays)}. Check the layout."
        )
    if stage.internal_control and not readout.control:
        texts.append("No channel is the internal control, so every negative well is taken to have passed it.")
    if overridden := [pool for pool, place in enumerate(stage.pools.places) if place in readout.overridden]:
        texts.append(f"Set by hand, whatever the reading: {name_pools(stage, overridden, _MOST_NAMED)}.")
    if controls := [c for c in stage.controls if c.place in readout.overridden]:
        texts.append(f"Set by hand: the {joined([_name_control(stage, c) for c in controls[:_MOST_NAMED]])}.")
    return texts


def _positives_elsewhere(stage: Stage, readout: Readout) -> list[Place]:
    """They betray a plate filled in another order, unless a vacant well passes for positive too."""
    target, in_use = readout.target, stage.well_results
    others = readout.series(target.channel).readings.keys() - in_use.keys()
    lit = (place for place in others if target.passes(readout.reading(target, place)))
    return sorted(place for place in lit if not readout.falls(target, place.plate))


def _addresses(stage: Run | Stage, places: list[Place]) -> str:
    return first_of([*map(stage.pools.address_of, places)], _MOST_NAMED)


def _channel_cautions(stage: Stage, readout: Readout, cutoff: Cutoff) -> list[str]:
    series = readout.series(cutoff.channel)
    raw = {
        pool: series.readings.get(place)
        for pool, place in enumerate(stage.pools.places)
        if place not in readout.overridden
    }
    taken = "no signal" if readout.empty_is_no_signal else "unread"
    zeros = not series.is_ct and readout.zero_is_no_signal(cutoff)
    groups = {
        f"Empty cells of {series.name} were taken as {taken}": [p for p in raw if raw[p] is Mark.EMPTY],
        f"A 0 of {series.name} was taken for a Ct without amplification": [
            p for p in raw if zeros and raw[p] == 0
        ],
        "In the grey zone, so unread": [pool for pool in raw if cutoff.is_grey(raw[pool])],
    }
    texts = [f"{text}: {name_pools(stage, pools, _MOST_NAMED)}." for text, pools in groups.items() if pools]
    if series.is_ct and cutoff.side is Side.ABOVE:
        texts.append(f"{series.name} holds Cts, in which lower means more, yet it is judged by 'above'.")
    return texts


def _describe_cutoff(cutoff: Cutoff) -> str:
    guess = " (a guess, not yet confirmed)" if cutoff.is_guess else ""
    return f"{describe_rule(cutoff)}{guess}"


def _name_control(stage: Run | Stage, control: Control) -> str:
    return f"{control.kind} control in well {stage.pools.address_of(control.place)}"
