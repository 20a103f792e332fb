"""What a lab asks of a screening by rates, and what a run keeps of the plan that answered it."""

from dataclasses import dataclass, replace
from typing import Self

from gti_app.bench.run.pipetting_setup import USUAL_SETUP, PipettingSetup
from gti_app.model import Pcr
from gti_app.model.rates import Rates
from gti_app.model.screening.costs import Expected
from gti_app.model.screening.policy import USUAL_POLICY, Policy
from gti_app.model.screening.settings import (
    USUAL_MISSED,
    USUAL_POOL_SIZE,
    USUAL_PRICES,
    USUAL_ROUNDS,
    Dilution,
    Method,
    Prices,
    Settings,
)

USUAL_MISSED_BY_PCR = 0.15  # as the FDA's template for pooling allows
IMPORTED, STUDY, LIBRARY = "imported", "validation study", "library"
BY_HAND = "by hand"


@dataclass(frozen=True, kw_only=True)
class Terms:
    """The model's `Settings`, less the control and the pipetting, which every run has whatever its basis."""

    rates: Rates
    rounds: int = USUAL_ROUNDS
    max_pool_size: int = USUAL_POOL_SIZE
    max_missed: float = USUAL_MISSED
    prices: Prices = USUAL_PRICES
    dilution: Dilution | None = None
    pcr: Pcr | None = None  # without it, wells are yes-no
    method: Method = Method.BEST

    def __post_init__(self) -> None:
        self.settings(False, USUAL_SETUP)  # refuses what is out of range

    def with_pcr(self, pcr: Pcr | None) -> Self:
        """A limit on misses that was the usual one of its kind of well becomes the other's."""
        was, now = (USUAL_MISSED_BY_PCR if each else USUAL_MISSED for each in (self.pcr, pcr))
        return replace(
            self, pcr=pcr, dilution=None, max_missed=now if self.max_missed == was else self.max_missed
        )

    def settings(self, internal_control: bool, setup: PipettingSetup, control_wells: int = 0) -> Settings:
        """A robot is priced as the hand pipette that would cost the same."""
        timings, prices, traits = setup.timings, self.prices, setup.robot.traits
        if traits.is_acoustic:
            timings, prices = (
                replace(timings, tip_change=0, draw=0, dispense=timings.shot),
                replace(prices, tip=0),
            )
        elif (tips := traits.tips_at_once) > 1:
            timings = replace(timings, tip_change=timings.tip_change / tips, draw=timings.draw / tips)
        return Settings(
            rates=self.rates,
            internal_control=internal_control,
            rounds=self.rounds,
            max_pool_size=self.max_pool_size,
            max_missed=self.max_missed,
            pipette=setup.pipette,
            tips=setup.tips,
            timings=timings,
            prices=prices,
            dilution=self.dilution,
            pcr=self.pcr,
            method=self.method,
            control_wells=control_wells,
        )


@dataclass(frozen=True, kw_only=True)
class RunPlan:
    """How the first stage came about. All but `scheme` and `details` serve a screening's later rounds."""

    scheme: str
    details: str
    policy: Policy = USUAL_POLICY
    counts_on_control: bool = False  # the run's own may be turned off later, by readings that lack it
    pipetting: PipettingSetup = USUAL_SETUP  # as planned for: an export with another must change no call
    expected: Expected | None = None  # None where no plan for given pools keeps to the terms
    warnings: tuple[str, ...] = ()

    @property
    def is_imported(self) -> bool:
        """Whether the pools came from elsewhere than a request, so that no parameter may move them."""
        return self.scheme in (IMPORTED, STUDY, LIBRARY)

    @property
    def is_study(self) -> bool:
        return self.scheme == STUDY

    @property
    def is_library(self) -> bool:
        """Whether the pools were made before, for another subject."""
        return self.scheme == LIBRARY

    @property
    def is_by_hand(self) -> bool:
        return self.scheme == BY_HAND
