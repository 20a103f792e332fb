"""What a lab knows of its PCR, and what is taken where it does not."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from gti_app._errors import InputError
from gti_app.model.rates import is_number

FEWEST_PAST_CTS = 20
FAILING_DELAY = 5.0  # cycles by which a control may come late; a single copy then still shows
_EARLIEST_CT, _LATEST_CT = 1, 60
EFFICIENCIES, NOISES = (0.5, 1.2), (0.25, 2.0)
_USUAL_CUTOFF, _CUTOFF_MARGIN, _LATEST_CUTOFF = 40.0, 2.0, 42.0

# Forty evenly spaced quantiles of 857 SARS-CoV-2 positives at the Children's Hospital of Philadelphia, from
# the R package medicaldata (MIT licence, copyright 2021 medicaldata authors).
TYPICAL_SPREAD = "SARS-CoV-2 at the Children's Hospital of Philadelphia"
TYPICAL_CTS = (
    *(15.8, 17.4, 18.8, 19.4, 20.1, 20.7, 21.2, 21.6, 22.1, 22.7, 23.2, 23.7, 24.2, 24.8),
    *(25.4, 26.1, 27.0, 27.4, 28.1, 28.9, 30.1, 30.9, 31.6, 32.5, 33.1, 33.8, 34.4, 35.1),
    *(35.6, 36.1, 36.6, 37.0, 37.4, 38.0, 38.3, 38.8, 39.2, 39.5, 39.8, 40.1),
)


def checked_ct(ct: float, what: str, way_out: str) -> float:
    if isinstance(ct, bool) or not (is_number(ct) and _EARLIEST_CT <= ct <= _LATEST_CT):
        raise InputError(f"{what} is {ct!r}, but a Ct lies from {_EARLIEST_CT} to {_LATEST_CT}; {way_out}")
    return float(ct)


@dataclass(frozen=True, init=False)
class Pcr:
    """A real-time PCR, by the Cts of past positives that were each tested alone.

    Left out, the Ct of one copy is fitted to those and to the cut-off, and the internal control's usual Ct
    to the plate. A Ct past `cutoff` is signal, but makes no sample positive.
    """

    past_cts: tuple[float, ...]
    one_copy_ct: float | None
    control_ct: float | None
    cutoff: float | None
    efficiency: float  # 1 doubles the copies in each cycle
    noise: float  # the SD of a strong well's Ct

    def __init__(
        self,
        past_cts: Iterable[float] = TYPICAL_CTS,
        one_copy_ct: float | None = None,
        control_ct: float | None = None,
        cutoff: float | None = None,
        efficiency: float = 1.0,
        noise: float = 0.5,
    ) -> None:
        if not (is_number(noise) and NOISES[0] <= noise <= NOISES[1]):
            raise InputError(f"the noise must be from {NOISES[0]} to {NOISES[1]:g} cycles, not {noise!r}")
        object.__setattr__(self, "noise", float(noise))
        if not (is_number(efficiency) and EFFICIENCIES[0] <= efficiency <= EFFICIENCIES[1]):
            raise InputError(
                f"the efficiency must be from {EFFICIENCIES[0]} to {EFFICIENCIES[1]} (0.9 is 90%), "
                f"not {efficiency!r}"
            )
        object.__setattr__(self, "efficiency", float(efficiency))
        if isinstance(past_cts, str) or not isinstance(past_cts, Iterable):
            raise InputError(f"the past Cts must be a list of numbers, not {past_cts!r}")
        cts = tuple(
            checked_ct(ct, f"past Ct number {number}", "leave out wells without a signal")
            for number, ct in enumerate(past_cts, 1)
        )
        object.__setattr__(self, "past_cts", cts)
        for name, what, ct in (
            ("one_copy_ct", "the Ct of one copy", one_copy_ct),
            ("control_ct", "the control's usual Ct", control_ct),
            ("cutoff", "the cut-off", cutoff),
        ):
            object.__setattr__(self, name, ct if ct is None else checked_ct(ct, what, "or leave it out"))
        if len(self.positive_cts) < FEWEST_PAST_CTS:
            within = f" within the cut-off of {self.cutoff:g}" if len(self.positive_cts) < len(cts) else ""
            raise InputError(
                f"{len(self.positive_cts)} past Cts{within} are too few to show how weak positives get; give "
                f"at least {FEWEST_PAST_CTS}, or use the typical spread"
            )
        if np.median(self.positive_cts) > self.one_copy_ct_taken:
            raise InputError(
                f"most past Cts come after {self.one_copy_ct_taken:g}, the Ct of one copy, which no positive "
                "can by much; correct it, or leave it out to have it fitted"
            )

    @property
    def positive_cts(self) -> tuple[float, ...]:
        return tuple(ct for ct in self.past_cts if self.cutoff is None or ct <= self.cutoff)

    @property
    def one_copy_ct_taken(self) -> float:
        """The latest positives are single copies, and labs set their cut-off a little after those."""
        if self.one_copy_ct is not None:
            return self.one_copy_ct
        by_cutoff = min(self.cutoff or _USUAL_CUTOFF, _LATEST_CUTOFF) - _CUTOFF_MARGIN
        return round(max(float(np.quantile(self.past_cts, 0.98)), by_cutoff), 1)
