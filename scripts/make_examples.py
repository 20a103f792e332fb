"""Writes resources/examples/. Run it after a change to the constructions."""

from gti_app._resources import resource
from gti_app.bench._plates import SHAPES
from gti_app.bench._practice import simulated
from gti_app.bench._request import Request, design_run
from gti_app.bench._run import Planted, Run
from gti_app.files._run_file import save_run
from gti_app.model import Bounds, Progress, Result


def examples() -> dict[str, Run]:
    small = _design(96, Bounds(2))
    large = _design(384, Bounds(2, 1, 1))
    hidden = _planted(large, positives={72, 142}, inhibitors={204})
    false_positive = hidden.pools_reading(Result.NEGATIVE)[24]
    return {
        "new-run": large,
        "two-positives": _planted(small, positives={17, 58}),
        "inhibitor-and-wrong-well": hidden.with_results({false_positive: Result.POSITIVE}),
        "internal-control": _planted(_design(96, Bounds(2, 1), control=True), {17, 58}, {80}),
        "too-many-positives": _planted(small, positives={17, 58, 80}),
    }


def _design(samples: int, bounds: Bounds, control: bool = False) -> Run:
    return design_run(Request(samples, bounds, control, SHAPES[96]), Progress())


def _planted(run: Run, positives: set[int], inhibitors: set[int] | None = None) -> Run:
    """Samples are given by their names, which count from 1."""
    groups = (frozenset(name - 1 for name in group) for group in (positives, inhibitors or set()))
    return simulated(run, Planted(*groups))


if __name__ == "__main__":
    for name, run in examples().items():
        save_run(run, resource(f"examples/{name}.gti"))
