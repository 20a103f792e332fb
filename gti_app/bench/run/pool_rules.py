"""Which of a batch's samples may share a pool. A rule names them, so it outlasts the design."""

from collections.abc import Iterable
from typing import NamedTuple

from gti_app.bench.run.plates import Layout
from gti_app.model.editing.rules import Keep, RuledSamples


class PoolRule(NamedTuple):
    keep: Keep
    samples: tuple[str, ...]

    @property
    def has_enough_samples(self) -> bool:
        return len(self.samples) >= self.keep.fewest_samples

    def group(self, samples: Layout) -> RuledSamples:
        return RuledSamples(self.keep, tuple(map(samples.names.index, self.samples)))


def rules_among(rules: Iterable[PoolRule], samples: Layout) -> tuple[PoolRule, ...]:
    """What is left of them for these samples."""
    names = set(samples.names)
    left = (PoolRule(keep, tuple(dict.fromkeys(n for n in named if n in names))) for keep, named in rules)
    return tuple(rule for rule in left if rule.has_enough_samples)
