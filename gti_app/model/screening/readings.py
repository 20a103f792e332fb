"""What one well read, as the calls by rates take it."""

from collections.abc import Mapping, Sequence
from math import inf, nan
from typing import NamedTuple, TypeVar

import numpy as np

from gti_app._errors import InputError
from gti_app.model.assembly import spike_flags
from gti_app.model.decoding.decoder import checked_results
from gti_app.model.design import Design
from gti_app.model.kinds.kind import POSITIVE, READ_AS, WellReads
from gti_app.model.kinds.pcr import checked_ct
from gti_app.model.rates import is_number
from gti_app.model.results import Result
from gti_app.model.screening.settings import Settings

T = TypeVar("T")

NO_SIGNAL = inf  # as a control's Ct


class WellReading(NamedTuple):
    """A well with a `ct` had signal, whatever its result. Only a + can make a sample positive."""

    result: Result | str = Result.UNREAD
    ct: float | None = None
    control_ct: float | None = None  # None where it is not known
    had_signal: bool = False  # short of a +: grey, or past the cut-off
    dilution: float = 1
    is_void: bool = False  # its plate's controls failed
    doubt: float = 0  # up to a half, for a signal so near its cut-off that noise may have decided


def by_target(given: Sequence[T] | Mapping[str, Sequence[T]], settings: Settings) -> list[Sequence[T]]:
    """A list for each target, in their order."""
    names = [target.name for target in settings.targets]
    if not isinstance(given, Mapping):
        if len(names) > 1:
            raise InputError(f"give the results by target, as a dict with the keys {', '.join(names)}")
        return [given]
    if not names:
        raise InputError("the screening has no named targets; give one list of results")
    for name in [*names, *given]:
        if name not in given:
            raise InputError(f"the results lack the target {name}; give '' for each of its unread wells")
        if name not in names:
            raise InputError(f"{name} is no target of this screening, which has {', '.join(names)}")
    return [given[name] for name in names]


def as_arrays(design: Design, readings: Sequence[WellReading], internal_control: bool) -> WellReads:
    results = checked_results(design, [reading.result for reading in readings], internal_control)
    for pool, reading in enumerate(readings):
        if reading.ct is not None:
            checked_ct(reading.ct, f"the Ct of pool {pool}", "give None for no signal")
        if reading.control_ct not in (None, NO_SIGNAL):
            checked_ct(reading.control_ct, f"the control's Ct of pool {pool}", "give None for no signal")
        if not (is_number(reading.dilution) and reading.dilution >= 1):
            raise InputError(f"the dilution of pool {pool} must be 1 (neat) or more, not {reading.dilution}")
    read = np.array([READ_AS.index(result) for result in results])
    cts = np.array([reading.ct or nan for reading in readings], float)
    has_signal = np.isfinite(cts) | np.array([reading.had_signal for reading in readings], bool)
    return WellReads(
        sizes=design.pool_sizes,
        dilutions=np.array([reading.dilution for reading in readings], float),
        spiked=spike_flags(design),
        results=np.where(has_signal, POSITIVE, read),
        is_definite=read == POSITIVE,
        cts=cts,
        control_cts=np.array(
            [(internal_control and reading.control_ct) or nan for reading in readings], float
        ),
        doubts=np.array([reading.doubt for reading in readings], float) * (has_signal | (read <= POSITIVE)),
    )
