"""After Chang, Chen and Fu (2010): a random disjunct matrix and a pass over all samples. Our constants."""

from math import lgamma, log, log1p

import numpy as np

from gti_app.model.bounds import Bounds
from gti_app.model.paper._random_matrix import (
    Layer,
    RandomScheme,
    Words,
    count_bits,
    drawable,
    fewest_tests,
)
from gti_app.model.paper._test_sets import Tests
from gti_app.model.paper.scheme import Found
from gti_app.model.progress import Progress

FAILURE_CHANCE = 1e-9  # that the matrix is not disjunct, by the union bound

# Outcomes within the bounds need a tiny part of this; others must not hang the search for a cover.
_COVER_WORK, _WORK_PER_STEP = 200_000_000, 5_000


class ChangPositives(RandomScheme):
    def __init__(self, samples: int, bounds: Bounds, seed: int) -> None:
        z = 2 * bounds.errors + 1
        layers = [_disjunct_layer(samples, bounds.positives + bounds.inhibitors, 1, z)]
        if self.names_inhibitors and bounds.inhibitors:
            layers.append(_disjunct_layer(samples, bounds.inhibitors, 2, z))
        super().__init__(samples, bounds, layers, seed)

    def _decode(self, tests: Tests, progress: Progress) -> Found:
        d, h, e = self.bounds.positives, self.bounds.inhibitors, self.bounds.errors
        matrix, positive = self._matrix(progress), self._packed(tests)
        is_suspect = self._count_in(positive, progress) <= e
        if is_suspect.all():
            return self._checked(tests, (), (), progress)
        suspects = np.flatnonzero(is_suspect) if h else np.empty(0, np.intp)
        coverable = (
            np.bitwise_or.reduce(matrix, axis=0, where=is_suspect[:, None]) if h else np.zeros_like(positive)
        )
        is_candidate = ~is_suspect & (self._count_in(~(positive | coverable), progress) <= e)

        cover = _Cover(matrix, suspects, progress)
        positives = []
        for sample in np.flatnonzero(is_candidate).tolist():
            if cover.exists(matrix[sample] & ~positive, h, e):
                positives.append(sample)
            if len(positives) > d or cover.work_left <= 0:
                break
        inhibitors = suspects[: h + 1].tolist() if self.names_inhibitors and positives else ()
        return self._checked(tests, positives, inhibitors, progress)


class ChangFull(ChangPositives):
    """Also (h, 2; z]-disjunct, so that every sample but an inhibitor is in e + 1 positive tests."""

    names_inhibitors = True


class _Cover:
    def __init__(self, matrix: Words, suspects: Tests, progress: Progress) -> None:
        self._matrix, self._suspects, self._progress = matrix, suspects, progress
        self.work_left = _COVER_WORK

    def exists(self, negative: Words, inhibitors: int, errors: int) -> bool:
        """Whether that many suspects cover all but `errors` of the `negative` tests."""
        stack = [(negative, inhibitors)]
        while stack and self.work_left > 0:
            self._progress.check()
            uncovered, slots = stack.pop()
            needed = int(count_bits(uncovered)) - errors
            if needed <= 0:
                return True
            self.work_left -= _WORK_PER_STEP + len(self._suspects) * len(uncovered)
            if slots and self.work_left > 0:
                covers = count_bits(self._matrix[self._suspects] & uncovered)
                # One of them must do an even share of the work; the best is tried first.
                useful = np.flatnonzero(covers * slots >= needed)
                self.work_left -= len(useful) * _WORK_PER_STEP
                for suspect in (
                    self._suspects[useful[np.argsort(covers[useful])]] if self.work_left > 0 else ()
                ):
                    stack.append((uncovered & ~self._matrix[suspect], slots - 1))
        return False


def _disjunct_layer(samples: int, d: int, r: int, z: int) -> Layer:
    """Enough random tests for (d, r; z]-disjunctness."""
    d = max(0, min(d, samples - r))
    chance = drawable(r / (d + r))
    good = chance**r * (1 - chance) ** d  # that a test holds the r samples and none of the d
    log_choices = (d + r) * log(samples) - lgamma(d + 1) - lgamma(r + 1)

    def suffices(tests: int) -> bool:
        """By Chernoff's bound on fewer than z good tests."""
        short = (z - 1) / tests
        if short >= good:
            return False
        divergence = (short * log(short / good) if short else 0) + (1 - short) * (
            log1p(-short) - log1p(-good)
        )
        return max(0, log_choices) - tests * divergence <= log(FAILURE_CHANCE / 2)

    return Layer(fewest_tests(suffices), chance)
