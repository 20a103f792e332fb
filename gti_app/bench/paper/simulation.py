"""A simulation of one scheme at any size: what to plant, and what came of it in words."""

import random
import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from gti_app._errors import InputError
from gti_app._limits import refuse_past
from gti_app._scheme_names import DEFAULT_SEED
from gti_app.bench.paper.big_numbers import parse_number, write_number, write_seconds
from gti_app.bench.words import counted
from gti_app.model import Bounds, Progress, build_scheme
from gti_app.model.paper.trials import Planting, SchemeTrial, run_trial

MAX_TRIALS = 100_000
_MOST_LISTED = 20


@dataclass(frozen=True)
class Simulation:
    """A planting of None fills its bound at random."""

    scheme: str
    samples: int
    bounds: Bounds
    positives: Planting | None = None
    inhibitors: Planting | None = None
    wrong_tests: Planting | None = None
    trials: int = 1
    seed: int = DEFAULT_SEED
    field_size: int | None = None


@dataclass(frozen=True)
class Tally:
    simulation: Simulation
    tests: int
    details: str
    names_inhibitors: bool
    trials: tuple[SchemeTrial, ...]

    @property
    def exact(self) -> int:
        return sum(trial.is_exact for trial in self.trials)

    @property
    def seconds(self) -> float:
        return median(trial.seconds for trial in self.trials)

    @property
    def shown(self) -> SchemeTrial:
        """The first failure says more than any success."""
        return min(self.trials, key=lambda trial: trial.is_exact)

    @property
    def headline(self) -> str:
        took, total = write_seconds(self.seconds), len(self.trials)
        if total > 1:
            return f"Exact in {self.exact:,} of {total:,} trials ({self.exact / total:.1%}); median {took}"
        if self.exact:
            return f"Found exactly what was planted, in {took}"
        return f"Did not find what was planted ({took})"

    @property
    def size(self) -> str:
        samples = write_number(self.simulation.samples)
        return (
            f"{self.simulation.scheme}: {counted(self.tests, 'test')} for {samples} samples. {self.details}"
        )

    @property
    def lists(self) -> dict[str, str]:
        trial = self.shown
        lists = {
            "Positives planted": trial.positives,
            "Positives found": trial.found.positives,
            "Inhibitors planted": trial.inhibitors,
            "Inhibitors found": trial.found.inhibitors,
            "Wrong tests": trial.wrong_tests,
        }
        if not self.names_inhibitors:
            del lists["Inhibitors found"]
        return {title: _listed(numbers) for title, numbers in lists.items()}

    @property
    def notes(self) -> list[str]:
        trial, notes = self.shown, []
        if len(self.trials) > 1:
            notes.append(f"The samples listed are those of trial {self.trials.index(trial) + 1:,}.")
        if not trial.found.explained:
            notes.append(f"The answer does not explain the outcomes: {trial.found.problem}.")
        if trial.inhibitors and not self.names_inhibitors:
            notes.append("This scheme finds the positives despite inhibitors; it does not name them.")
        elif trial.inhibitors and not trial.positives:
            notes.append("Without a positive, no test can show an inhibitor.")
        return notes


def parse_planting(text: str | None, what: str) -> Planting | None:
    """`3 17 2^32-1`, `5 at random` or `none`. Commas separate numbers here, so they cannot group digits."""
    words = (text or "").strip().lower()
    if not words:
        return None
    if words == "none":
        return 0
    if count := re.fullmatch(r"random[: ]+(\S+)|(\S+) +(?:at +)?random", words):
        return parse_number(count[1] or count[2], f"the number of {what}")
    entries = re.findall(r"[^\s,;]+", re.sub(r"\s*([-+^*])\s*", r"\1", words))
    return [parse_number(entry, f"each of the {what}") for entry in entries]


def conduct(simulation: Simulation, progress: Progress) -> Tally:
    if simulation.trials < 1:
        raise InputError(f"trials must be 1 or more, not {simulation.trials}")
    refuse_past(MAX_TRIALS, simulation.trials, "trials")
    n, bounds = simulation.samples, simulation.bounds
    d, h, e = bounds.positives, bounds.inhibitors, bounds.errors
    scheme = build_scheme(
        simulation.scheme, n, d, h, e, seed=simulation.seed, field_size=simulation.field_size
    )
    positives = (
        min(d, n - _count(simulation.inhibitors)) if simulation.positives is None else simulation.positives
    )
    inhibitors = min(h, n - _count(positives)) if simulation.inhibitors is None else simulation.inhibitors
    wrong = e if simulation.wrong_tests is None else simulation.wrong_tests
    rng = random.Random(simulation.seed)
    trials = [
        run_trial(scheme, positives, inhibitors, wrong, rng, progress) for _ in range(simulation.trials)
    ]
    return Tally(simulation, scheme.test_count, scheme._details, scheme.names_inhibitors, tuple(trials))


def _listed(numbers: Sequence[int]) -> str:
    listed, unlisted = " ".join(map(str, numbers[:_MOST_LISTED])), len(numbers) - _MOST_LISTED
    return f"{listed} and {unlisted:,} more" if unlisted > 0 else listed or "none"


def _count(planting: Planting | None) -> int:
    return planting if isinstance(planting, int) else len(set(planting or ()))
