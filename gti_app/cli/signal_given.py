"""What the flags say of a signal: its rule, its controls and its replicates."""

from argparse import Namespace
from dataclasses import replace
from typing import Any

from gti_app._errors import InputError
from gti_app.bench.readings.judging import Rule
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.bench_work import ControlKind
from gti_app.bench.run.cutoff import Side
from gti_app.bench.run.plate_controls import Measure
from gti_app.bench.run.plates import wells_in
from gti_app.cli.flags import given
from gti_app.model.need import Route

RULE_FLAGS = ("positive_fold", "positive_effect", "control_fold", "background", "min_z_prime")


def route_given(arguments: Namespace) -> Route | None:
    """To the designs, a counter-screen is an internal control."""
    if not arguments.control:
        return None
    return Route.INTERNAL if arguments.control == "counter" else Route(arguments.control)


def rule_given(arguments: Namespace, role: str) -> Rule | None:
    for name, value in given(
        arguments, **{name: f"{role}_{name}" for name in (*Side, "fold", "effect")}
    ).items():
        if name in list(Side):
            return Rule(Side(name), value)
        falls = name == "fold" and role == "positive" and value < 1
        return Rule(Side.BELOW if falls else Side.ABOVE, value, Measure(name))
    return None


def with_signal_given(arguments: Namespace, assay: Assay) -> Assay:
    """A rule by the controls, or a counter-screen, implies the kind. A second channel is one unless told."""
    kind = given(arguments, "kind").get("kind")
    is_implied = bool(given(arguments, "positive_fold", "positive_effect")) or arguments.control == "counter"
    if is_implied and (kind == "pcr" or (not kind and assay.terms and assay.terms.pcr)):
        raise InputError("a counter-screen, a multiple or a share of the effect needs --kind signal, not pcr")
    is_signal = is_implied or (kind == "signal" if kind else assay.is_signal)
    gains_a_channel = is_signal and not assay.internal_control and bool(given(arguments, "control_channel"))
    is_counter = (
        arguments.control == "counter" if arguments.control else assay.counter_screen or gains_a_channel
    )
    return replace(assay, is_signal=is_signal, counter_screen=is_counter)


def control_wells_given(arguments: Namespace) -> dict[str, Any]:
    """By the assay's field."""
    return {
        field: tuple(
            well
            for text in lists
            if text != "none"
            for part in text.split(",")
            for well in wells_in(part.strip())
        )
        for field, lists in given(arguments, *(kind.field for kind in ControlKind)).items()
    }
