"""What the decoder answers."""

from dataclasses import dataclass
from enum import StrEnum

from gti_app.model.bounds import Bounds


class Call(StrEnum):
    """A sample's roles in all explanations of the plate."""

    POSITIVE = "positive"
    INHIBITOR_AND_POSITIVE = "inhibitor_and_positive"  # from a diluted retest, never from the decoder
    INHIBITOR = "inhibitor"
    UNDETERMINED = "undetermined"
    NOT_POSITIVE = "not_positive"
    NEGATIVE = "negative"


class Status(StrEnum):
    OK = "ok"
    NO_EXPLANATION = "no_explanation"
    TIMED_OUT = "timed_out"


class BasisName(StrEnum):
    """What calls rest on: they are proved within bounds, or likely at stated rates."""

    BOUNDS = "bounds"
    RATES = "rates"


@dataclass(frozen=True, kw_only=True)
class Decoding:
    """The calls for one plate under `bounds`.

    `alternatives` decode the same plate under other bounds and are never calls. With no explanation
    they are the smallest widenings that have one. Otherwise they are the ways in which one more
    positive or inhibitor explains the plate with fewer wrong wells. `alternatives_complete` is False
    when time ran out before they were all known.
    """

    status: Status
    bounds: Bounds
    calls: tuple[Call, ...]
    suspect_wells: tuple[int, ...]
    retest: tuple[int, ...]
    alternatives: tuple["Decoding", ...] = ()
    alternatives_complete: bool = True

    @property
    def basis(self) -> BasisName:
        return BasisName.BOUNDS

    def samples_called(self, *calls: Call) -> list[int]:
        return [sample for sample, call in enumerate(self.calls) if call in calls]
