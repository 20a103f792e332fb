"""What a run says of its samples, on either basis."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gti_app.model import Call, Decoding, Result, Status
from gti_app.model.screening.judgement import Disagreement

POSITIVE_CALLS = (Call.POSITIVE, Call.INHIBITOR_AND_POSITIVE)
INHIBITOR_CALLS = (Call.INHIBITOR, Call.INHIBITOR_AND_POSITIVE)
CLEARED_CALLS = (Call.NEGATIVE, Call.NOT_POSITIVE)


class SampleChances(NamedTuple):
    positive: NDArray[np.float64]
    inhibitor: NDArray[np.float64]


class Diluted(NamedTuple):
    """What a sample's diluted wells say together."""

    result: Result  # unread until more wells agree than may be wrong
    dilution: int
    chance: float | None = None  # by rates, once a well is read: that the inhibitor hides a positive


@dataclass(frozen=True, kw_only=True, eq=False)
class Calls:
    """Calls within bounds come with their `proof`, and calls by rates with the `chances` behind them."""

    by_sample: tuple[Call, ...]
    retest: tuple[int, ...]
    suspect_wells: tuple[int, ...]
    diluted: Mapping[int, Diluted] = field(default_factory=dict)
    proof: Decoding | None = None
    chances: SampleChances | None = None
    rounds_left: int = 0
    next_pools: tuple[tuple[int, ...], ...] = ()  # with no round left, a well for each undetermined sample
    next_dilutions: tuple[int, ...] = ()  # for each of those
    disagreements: tuple[Disagreement, ...] = ()
    one_copy_ct: float | None = None  # as stated or fitted, where the calls used Cts
    control_ct: float | None = None
    is_saved: bool = False  # they were kept in the run's file
    held: tuple[int, ...] = ()  # the samples that the basis cleared, and a safety rule does not
    targets: Mapping[str, "Calls"] = field(default_factory=dict)  # of a panel, which the rest sums up

    def __getitem__(self, sample: int) -> Call:
        return self.by_sample[sample]

    @property
    def status(self) -> Status:
        return self.proof.status if self.proof else Status.OK

    @property
    def is_finished(self) -> bool:
        """Whether the plan asks for no further round."""
        return not (self.rounds_left and self.next_pools)

    @property
    def settled_inhibitors(self) -> list[int]:
        """They are negative when diluted."""
        return sorted(set(self.samples_called(Call.INHIBITOR)).difference(self.retest))

    def samples_called(self, *calls: Call) -> list[int]:
        return [sample for sample, call in enumerate(self.by_sample) if call in calls]


class KeptCalls(NamedTuple):
    """Those of a finished screening, which a later release must show as they were."""

    rests_on: str  # the digest of their grounds; with any other, they no longer count
    digest_version: int
    calls: Calls
