"""How a lab pipettes. A run and an assay both keep it, so every field is plain and has a default."""

from dataclasses import dataclass

from gti_app._errors import InputError
from gti_app._limits import MAX_NAME_LENGTH, refuse_past
from gti_app._robots import DROPLETS, Robot
from gti_app.model.pipetting import USUAL_TIMINGS, Pipette, Timings, Tips


@dataclass(frozen=True, kw_only=True)
class PipettingSetup:
    pipette: Pipette = Pipette.SINGLE
    tips: Tips = Tips.EACH_TRANSFER
    timings: Timings = USUAL_TIMINGS
    robot: Robot = Robot.NONE
    droplet: float = 2.5  # an Echo's, in nanolitres
    sample_labware: str | None = None  # a listed name or a load name; None is the usual plate of that size
    pool_labware: str | None = None

    def __post_init__(self) -> None:
        if self.droplet not in DROPLETS:
            raise InputError(f"an Echo's droplet is 2.5 or 25 nL, not {self.droplet}")
        for name in filter(None, (self.sample_labware, self.pool_labware)):
            refuse_past(MAX_NAME_LENGTH, len(name), "characters for the labware")


USUAL_SETUP = PipettingSetup()
