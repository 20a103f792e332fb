"""What a user asks for, and the new run that answers it."""

from dataclasses import dataclass
from typing import Self

from gti_app._limits import MAX_SAMPLES, refuse_past
from gti_app.bench._plates import Layout, Shape, numbers
from gti_app.bench._run import Run
from gti_app.model import Bounds, Progress, Result
from gti_app.model._construction import INDIVIDUAL, best_construction, individual_testing


@dataclass(frozen=True)
class Request:
    """What a new design is made from. `samples` is a count or a list of named ones."""

    samples: int | Layout
    bounds: Bounds
    internal_control: bool
    plate: Shape
    scheme: str | None = None  # None takes the fewest wells

    @classmethod
    def behind(cls, run: Run) -> Self:
        samples = len(run.samples) if run.samples.is_numbered else run.samples
        return cls(samples, run.bounds, run.internal_control, run.pools.shape)

    @property
    def sample_count(self) -> int:
        return self.samples if isinstance(self.samples, int) else len(self.samples)


def design_run(request: Request, progress: Progress) -> Run:
    count = request.sample_count
    refuse_past(MAX_SAMPLES, count, "samples")
    if request.scheme == INDIVIDUAL:
        design, scheme, details = individual_testing(count, request.bounds)
    else:
        design, scheme, details = best_construction(count, request.bounds, progress)
    samples = request.samples
    if isinstance(samples, int):
        samples = Layout.in_order(numbers(count), request.plate)
    return Run(
        design=design,
        scheme=scheme,
        details=details,
        samples=samples.moved_to(request.plate),
        pools=Layout.named_by_well(design.pool_count, request.plate),
        bounds=request.bounds,
        internal_control=request.internal_control,
        results=(Result.UNREAD,) * design.pool_count,
    )
