"""Brings an export's channels into a run."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Literal, NamedTuple

from gti_app._errors import InputError
from gti_app._limits import MAX_KEPT_CHANNELS
from gti_app.bench.readings.channels import (
    Export,
    Keys,
    find_name,
    is_control_name,
    list_names,
    places_of,
)
from gti_app.bench.readings.replicate_tables import first_wells, series_in_replicates, with_wells_for
from gti_app.bench.readings.suggested_cutoffs import (
    USUAL_EFFECT,
    USUAL_FOLD,
    USUAL_VIABILITY,
    suggest_control,
    suggest_target,
)
from gti_app.bench.run.cutoff import Cutoff, Side
from gti_app.bench.run.plate_controls import Measure
from gti_app.bench.run.readout import Cutoffs, Readout, Series
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import name_pools
from gti_app.model import Result

Role = Literal["positive", "control"]


class Rule(NamedTuple):
    side: Side
    value: float
    measure: Measure = Measure.READING


USUAL_COUNTER_RULE = Rule(Side.ABOVE, USUAL_VIABILITY, Measure.FOLD)


class Criteria(NamedTuple):
    """What the user has said of the cut-offs. None leaves it as the run has it."""

    target: Rule | None = None
    control: Rule | None = None
    grey_zone: float | None = None
    empty_is_no_signal: bool | None = None
    control_range: tuple[float, float] | None = None
    fails_blanks: bool | None = None
    background: float | None = None
    least_z_prime: float | None = None
    may_suggest: bool = True  # only where the user will see the cut-off before trusting the calls


AS_THEY_ARE = Criteria()


class CutoffNeeded(InputError):
    def __init__(self, role: Role, suggested: Cutoff) -> None:
        super().__init__(f"{suggested.channel!r} holds numbers, which need a cut-off")
        self.role, self.suggested = role, suggested


def usual_channels(export: Export, usual: Cutoffs | None) -> tuple[str | None, str | None]:
    """Those that the run's last readings or its assay name, as far as the export has them."""
    names = export.aliases

    def found(cutoff: Cutoff | None) -> str | None:
        with suppress(InputError):
            return find_name(cutoff.channel, names, "channel") if cutoff else None
        return None

    target, control = (found(usual.target), found(usual.control)) if usual else (None, None)
    return target, None if control == target else control


def has_usual_channels(export: Export, usual: Cutoffs | None) -> bool:
    return usual is not None and not _lacking(export, usual)


def _lacking(export: Export, usual: Cutoffs | None) -> list[str]:
    pairs = zip((usual.target, usual.control), usual_channels(export, usual), strict=True) if usual else ()
    return [cutoff.channel for cutoff, name in pairs if cutoff and not name]


def likely_channels(export: Export, usual: Cutoffs | None) -> tuple[str | None, str | None]:
    """The target and the internal control: the usual ones, or else each only if it has no rival."""
    target, control = usual_channels(export, usual)
    if has_usual_channels(export, usual):
        return target, control
    controls = [name for name in export.names if is_control_name(name) and name != target]
    control = control or (controls[0] if len(controls) == 1 < len(export.names) else None)
    targets = [name for name in export.names if name != control]
    return target or (targets[0] if len(targets) == 1 else None), control


def plates_needed(export: Export, name: str, stage: Stage) -> int:
    """Readings that go by pool cover all of the run's plates at once."""
    channel = next(channel for channel in export.channels if channel.name == name)
    pools = first_wells(stage) if channel.replicates else stage.pools
    return len(pools.plates) if channel.keyed_by is Keys.WELLS else 1


def _lay_on(
    stage: Stage, export: Export, plates: Sequence[str | None], chosen: Sequence[str]
) -> tuple[tuple[Series, ...], list[str]]:
    """The `chosen` channels, with notes, and as many of the others as fit, for a later change of mind."""
    laid: dict[str, Series] = {}
    notes = list(export.notes)
    room = MAX_KEPT_CHANNELS // (4 if stage.pools.shape.size == 1536 else 1)
    for name in dict.fromkeys([*chosen, *export.names]):
        parts = [export.channel(name, plate) for plate in plates]
        if name in chosen:
            if not any(parts):
                raise InputError(f"channel {name!r} has no readings on this plate")
            laid[name], assumed = series_in_replicates(stage, parts)
            if laid[name].readings.keys().isdisjoint(stage.pools.places):
                raise InputError(f"channel {name!r} has no reading in any well that holds a pool")
            notes += assumed
        elif any(parts) and len(laid) < room:
            try:
                laid[name] = series_in_replicates(stage, parts)[0]
            except InputError:  # it does not fit these pools, and nobody asked for it
                continue
    channels = tuple(laid[name] for name in export.names if name in laid)
    return channels, [f"{export.source}: {note}" for note in dict.fromkeys(notes)]


def with_export(
    stage: Stage,
    usual: Cutoffs | None,
    export: Export,
    plates: Sequence[str | None],
    target: str,
    control: str | None,
    criteria: Criteria = AS_THEY_ARE,
) -> tuple[Stage, list[str]]:
    """Under the `usual` cut-offs or suggested ones. A plate that the export lacks keeps what it has."""
    if len(given := [plate for plate in plates if plate]) > len(set(given)):
        raise InputError("two of the run's plates cannot have the same readings")
    stage = with_wells_for(stage, next(each for each in export.channels if each.name == target))
    plates = plates[: plates_needed(export, target, stage)]
    channels, notes = _lay_on(stage, export, plates, [target, control] if control else [target])
    untouched = {at for at, plate in enumerate(plates) if plate is None}
    old = stage.readout
    by_hand = old.overridden if old else {place for place, result in stage.well_results.items() if result}
    if stage.is_signal:  # whatever its numbers look like
        channels = tuple(replace(series, is_ct=False) for series in channels)
    channels = _with_other_plates(channels, old.channels if old else (), untouched)
    cutoffs = _cutoffs(stage, usual, channels, target, control, criteria, usual_channels(export, usual))
    if lacking := [] if criteria.target else _lacking(export, usual):
        notes.append(f"{export.source}: it lacks {list_names(lacking)}, for which the run has its cut-offs.")
    readout = Readout(
        source=", ".join(dict.fromkeys([old.source, export.source])) if old and untouched else export.source,
        channels=channels,
        target=cutoffs[0],
        control=cutoffs[1],
        empty_is_no_signal=_empty_is_no_signal(usual, criteria),
        overridden=frozenset(place for place in by_hand if place.plate in untouched),
    )
    kept_notes = stage.notes if untouched else ()
    read = replace(stage, readout=None, notes=kept_notes, acceptance="").with_readout(readout)
    return read, notes + _against_own_calls(read, readout, export, plates) + _unconfirmed(
        read, export, plates
    )


def _against_own_calls(
    stage: Stage, readout: Readout, export: Export, plates: Sequence[str | None]
) -> list[str]:
    target, differing = readout.target, []
    if target.is_relative:  # the instrument's calls do not know the plate's controls
        return []
    for at, plate in enumerate(plates):
        if (channel := export.channel(target.channel, plate)) and channel.calls:
            places = places_of(channel, stage.pools, at)[0]
            differing += [
                stage.pools.index_at[places[key]]
                for key, call in channel.calls.items()
                if places.get(key) in stage.pools.index_at
                and target.passes(channel.readings.get(key)) is (not call)
            ]
    cutoff = f"{target.side} {target.value:.10g}"
    note = f"{export.source}: its own calls differ from the cut-off at import, {cutoff}, in"
    return [f"{note} {name_pools(stage, differing)}."] if differing else []


def _unconfirmed(stage: Stage, export: Export, plates: Sequence[str | None]) -> list[str]:
    """Negative by the cut-offs, though the instrument would not say so."""
    places = {
        place
        for channel in export.channels
        if channel.unconfirmed and channel.plate in plates
        for key, place in places_of(channel, stage.pools, plates.index(channel.plate))[0].items()
        if key in channel.unconfirmed
    }
    pools = [
        at
        for at, place in enumerate(stage.pools.places)
        if place in places and stage.results[at] is Result.NEGATIVE
    ]
    note = f"{export.source}: negative by the cut-offs at import, but unconfirmed by its own calls"
    return [f"{note}: {name_pools(stage, pools)}."] if pools else []


def with_channels(
    readout: Readout, stage: Stage, target: str, control: str | None, criteria: Criteria = AS_THEY_ARE
) -> Readout:
    cutoffs = _cutoffs(
        stage,
        Cutoffs.of(readout),
        readout.channels,
        target,
        control,
        criteria,
        (readout.target.channel, readout.control_channel),
    )
    empty = _empty_is_no_signal(readout, criteria)
    return replace(readout, target=cutoffs[0], control=cutoffs[1], empty_is_no_signal=empty)


def _empty_is_no_signal(old: Readout | Cutoffs | None, criteria: Criteria) -> bool:
    if criteria.empty_is_no_signal is None:
        return bool(old and old.empty_is_no_signal)
    return criteria.empty_is_no_signal


def _cutoffs(
    stage: Stage,
    old: Cutoffs | None,
    channels: Sequence[Series],
    target: str,
    control: str | None,
    criteria: Criteria,
    usual: tuple[str | None, str | None],
) -> tuple[Cutoff, Cutoff | None]:
    """A channel keeps the run's cut-off if it is the `usual` one in its role."""
    series = {series.name: series for series in channels}

    def cutoff(name: str, role: Role, given: Rule | None, kept: Cutoff | None) -> Cutoff:
        if kept and name == usual[role == "control"]:
            kept = replace(kept, channel=name)
            return with_rule(kept, given) if given else kept
        if given:
            return Cutoff(name, given.side, given.value, measure=given.measure)
        suggested = (suggest_target if role == "positive" else suggest_control)(series[name], stage)
        if role == "control" and suggested.is_relative:  # the usual rule, which no reading has shaped
            return suggested
        if not criteria.may_suggest:
            raise CutoffNeeded(role, suggested)
        if kept and not kept.is_guess and kept.side is suggested.side and series[name].is_ct:
            suggested = replace(kept, channel=name)  # it was stated, if for a channel of another name
        return replace(suggested, is_guess=True)

    for_target = cutoff(target, "positive", criteria.target, old.target if old else None)
    if criteria.grey_zone is not None:
        for_target = replace(for_target, grey_zone=criteria.grey_zone)
    for_target = replace(for_target, control_range=criteria.control_range or for_target.control_range)
    if criteria.background is not None:
        for_target = replace(for_target, background=criteria.background)
    if criteria.least_z_prime is not None:
        for_target = replace(for_target, least_z_prime=criteria.least_z_prime)
    if control is None:
        if criteria.fails_blanks:
            raise InputError(
                "only an internal control's channel can be required to be absent from the blanks"
            )
        return for_target, None
    for_control = cutoff(control, "control", criteria.control, old.control if old else None)
    if criteria.fails_blanks is not None:
        for_control = replace(for_control, fails_blanks=criteria.fails_blanks)
    return for_target, for_control


def usual_rule(readout: Readout, cutoff: Cutoff, wanted: Rule) -> Rule:
    """To start from, in the measure that is `wanted`. A plain reading is where the rule lies on plate 1."""
    if wanted.measure is Measure.READING:
        zero, step = readout.controls_on(cutoff, 0).scale(cutoff.measure) or (0, 1)
        return wanted._replace(value=float(f"{zero + cutoff.value * step:.3g}"))
    if wanted.measure is Measure.EFFECT:
        return Rule(Side.ABOVE, USUAL_EFFECT, Measure.EFFECT)
    if cutoff.channel == readout.control_channel:
        return USUAL_COUNTER_RULE
    if readout.falls(cutoff, 0):
        return Rule(Side.BELOW, 1 - USUAL_EFFECT, Measure.FOLD)
    return Rule(Side.ABOVE, USUAL_FOLD, Measure.FOLD)


def with_rule(cutoff: Cutoff, rule: Rule) -> Cutoff:
    """A grey zone means nothing in another measure."""
    grey_zone = cutoff.grey_zone if rule.measure is cutoff.measure else 0
    return replace(cutoff, **rule._asdict(), grey_zone=grey_zone, is_guess=False)


def _with_other_plates(new: Sequence[Series], old: Sequence[Series], plates: set[int]) -> tuple[Series, ...]:
    """The `new` readings, beside the `old` ones of these `plates`."""
    merged = {}
    for series in old:
        if kept := {place: value for place, value in series.readings.items() if place.plate in plates}:
            merged[series.name] = replace(series, readings=kept)
    for series in new:
        earlier = merged[series.name].readings if series.name in merged else {}
        merged[series.name] = replace(series, readings={**earlier, **series.readings})
    return tuple(merged.values())
