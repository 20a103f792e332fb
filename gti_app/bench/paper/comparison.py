"""The schemes side by side, as one parameter varies: by their formulas, and as measured."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from math import ceil
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app._scheme_names import DEFAULT_SEED
from gti_app.bench.paper.big_numbers import write_number
from gti_app.model import Progress, build_scheme
from gti_app.model.need import Find
from gti_app.model.paper.formulas import estimate
from gti_app.model.paper.trials import run_trial

_MOST_SECONDS = 10  # of a core's time for one point, as the scheme itself foresees it


class Quantity(StrEnum):
    TESTS = "tests"
    DECODING = "decoding"


class Setting(NamedTuple):
    n: int
    d: int
    h: float
    e: float


VARIABLES = {"d": "Positives, d", "h": "Inhibitors, h", "e": "Wrong tests, e", "n": "Samples, n"}
_POWERS = {
    "d": range(1, 11),
    "h": range(11),
    "e": range(15),
    "n": (*range(8, 25, 2), 28, 32, 40, 48, 56, 61, 66),
}


class Amount(NamedTuple):
    """Of inhibitors or wrong tests. If `relative`, `value` multiplies d or d + h."""

    value: float
    relative: bool = False

    def given(self, base: float) -> float:
        return round(self.value * base, 9) if self.relative else self.value

    def written(self, base: str) -> str:
        return f"{self.value:g}{base if self.relative and self.value else ''}"


@dataclass(frozen=True)
class Sweep:
    """The value given for the parameter that varies is ignored."""

    find: Find = Find.POSITIVES
    quantity: Quantity = Quantity.TESTS
    against: str = "n"
    samples: int = 2**32
    positives: int = 16
    inhibitors: Amount = Amount(3)  # noqa: RUF009
    errors: Amount = Amount(0)  # noqa: RUF009
    with_direct: bool = True

    def __post_init__(self) -> None:
        if self.samples < 2 or self.positives < 1:
            raise InputError("a comparison needs 2 or more samples and 1 or more positives")

    @property
    def schemes(self) -> list[str]:
        task = "full" if self.find is Find.BOTH else "positives"
        names = [f"{family}-{task}" for family in ("signature", "chang", "ganesan")]
        return [*names, "direct"] if self.with_direct and self.find is Find.POSITIVES else names

    @property
    def settings(self) -> list[Setting]:
        settings = []
        for power in _POWERS[self.against]:
            varied = {self.against: 2**power}
            d = varied.get("d", self.positives)
            h = varied.get("h", self.inhibitors.given(d))
            e = varied.get("e", self.errors.given(d + h))
            settings.append(Setting(varied.get("n", self.samples), d, h, e))
        return settings

    def place_of(self, point: "Point") -> int:
        """The value of the parameter that varies."""
        return int(getattr(point.setting, self.against))

    @property
    def title(self) -> str:
        fixed = {
            "n": write_number(self.samples),
            "d": f"{self.positives:,}",
            "h": self.inhibitors.written("d"),
            "e": self.errors.written("(d + h)"),
        }
        held = ", ".join(f"{name} = {value}" for name, value in fixed.items() if name != self.against)
        task = "positives and inhibitors" if self.find is Find.BOTH else "positives"
        return f"{'Tests' if self.quantity is Quantity.TESTS else 'Decoding'} to find {task}: {held}"


class Point(NamedTuple):
    """A formula gives `tests` and `steps`. A measurement gives `tests` and `seconds`, or why not."""

    scheme: str
    setting: Setting
    is_measured: bool
    tests: float | None = None
    steps: float | None = None
    seconds: float | None = None
    is_exact: bool | None = None
    problem: str = ""


def by_formula(sweep: Sweep) -> list[Point]:
    return [
        Point(scheme, setting, False, *cost)
        for scheme in sweep.schemes
        for setting in sweep.settings
        if (cost := estimate(scheme, *setting))
    ]


def measure(sweep: Sweep, progress: Progress) -> Iterator[Point]:
    """Cheapest first, so that a measurement cut short still shows something of every scheme."""
    jobs = [(scheme, setting) for setting in sweep.settings for scheme in sweep.schemes]
    for done, (scheme, (n, d, h, e)) in enumerate(jobs):
        setting = Setting(n, d, ceil(h), ceil(e))
        stage = f"Measuring {scheme} at {sweep.against} = {write_number(getattr(setting, sweep.against))}"

        def relay(*_: object, stage: str = stage, share: float = done / len(jobs)) -> None:
            progress.report(stage, share)

        relay()
        yield _measured(scheme, setting, Progress(relay))


def remarks(points: list[Point]) -> list[str]:
    """For each scheme, why some of its points are missing or wrong."""
    lines = []
    for scheme in dict.fromkeys(point.scheme for point in points):
        own = [point for point in points if point.scheme == scheme and point.is_measured]
        if skipped := [point for point in own if point.problem]:
            lines.append(
                f"{scheme} was not run at {len(skipped)} of {len(own)} points: {skipped[0].problem}."
            )
        if wrong := sum(point.is_exact is False for point in own):
            lines.append(f"{scheme} gave a wrong answer at {wrong} of {len(own)} points.")
    return lines


def _measured(name: str, setting: Setting, progress: Progress) -> Point:
    d, h, e = map(int, setting[1:])
    point = Point(name, setting, True)
    try:
        scheme = build_scheme(name, setting.n, d, h, e)
        point = point._replace(tests=scheme.test_count)
        if scheme._foreseen_seconds() > _MOST_SECONDS:
            return point._replace(problem="it would take too long")
        trial = run_trial(scheme, d, h, e, random.Random(DEFAULT_SEED), progress)
    except InputError as error:
        return point._replace(problem=str(error).split(";")[0])
    return point._replace(seconds=trial.seconds, is_exact=trial.is_exact)
