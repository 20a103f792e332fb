"""Walks downhill through the shapes of a first round, by a quick guess at what each would cost."""

from functools import cached_property
from math import inf, log, log1p
from typing import NamedTuple

from gti_app.model.progress import Progress
from gti_app.model.screening._batches import Batches
from gti_app.model.screening._beliefs import Model
from gti_app.model.screening._effort import samples_to_guess_by
from gti_app.model.screening._first_rounds import FirstRound, FirstRounds, Recipe
from gti_app.model.screening._plates import POSITIVE
from gti_app.model.screening._trial import Care, Trial
from gti_app.model.screening.settings import Settings

_EXCHANGES = 6  # of beliefs; a guess needs no more
_HEAVIEST, _HEAVIEST_BY_HALVES = 12, 4
_STEP, _LEAP = 1.25, 2.5
_WORTH_GOING_ON = 0.97  # past three pools a sample, one more that saves less is the last to be tried
_HIDDEN_SHARE = 0.42  # of the misses that are allowed
_BOTHER_OF_POOLING = 0.01  # of the first round, for each pool that a sample goes into
_LEAST_COST_OF_A_MOVE = 0.11  # in wells, as at the usual prices


class Shape(NamedTuple):
    weights: tuple[float, ...]  # for each head: the pools that it puts a sample into, on average
    size: float


class Guess(NamedTuple):
    cost: float  # with the handicap
    handicap: float
    shape: Shape
    first: FirstRound
    care: Care


class Guesses:
    def __init__(
        self, rounds: FirstRounds, settings: Settings, model: Model, largest: int, progress: Progress
    ) -> None:
        self._rounds, self._settings, self._model = rounds, settings, model
        self._largest, self._progress = largest, progress
        self._batches = Batches.draw(settings, model, rounds.samples, samples_to_guess_by(settings))
        self._guesses: dict[Recipe, Guess] = {}
        self._least = inf

    def ranked(self) -> list[Guess]:
        """The cheapest first."""
        self._explore()
        self._cost(self.alone.shape)
        return sorted(self._guesses.values(), key=lambda guess: guess.cost)

    @cached_property
    def alone(self) -> Guess:
        """A well for each sample, at no more than the cost of that first round."""
        shape = Shape(self._splits(1)[0], 1)
        first = self._rounds.build(self._rounds.recipe(*shape))
        return Guess(first.work.in_wells(self._settings), self._handicap(first), shape, first, Care())

    def _explore(self) -> None:
        size = 0.5 / (self._model.prevalence + self._model.inhibitor_rate)
        best, setbacks = (inf, Shape((), size)), 0
        for total in range(1, _HEAVIEST + 1):
            found = self._best_of_weight(total, size)
            setbacks = 0 if found[0] < best[0] * (_WORTH_GOING_ON if total > 3 else 1) else setbacks + 1
            best, size = min(best, found), found[1].size * (total + 1) / max(total, 1.6)
            if setbacks >= (1 if total > 3 else 2):
                break
        shape = best[1]
        self._best_size(shape, _STEP**0.5)
        if self._rounds.has_one_channel:
            for weight in (shape.weights[0] - 0.5, shape.weights[0] + 0.5):
                if 1 < weight < _HEAVIEST_BY_HALVES and shape.size > 1:
                    self._best_size(Shape((weight,), shape.size * weight / shape.weights[0]), _STEP**0.5, 1)

    def _best_of_weight(self, total: int, size: float) -> tuple[float, Shape]:
        """Where nearly all must be retested, larger pools look better, but far smaller ones are."""
        found = min(self._best_size(Shape(weights, size), _STEP) for weights in self._splits(total))
        smaller = self._size_that_hides_few(total)
        if self._settings.rounds == 1 and found[0] > self._rounds.samples:
            smaller = min(smaller, found[1].size / _LEAP)
        if 2 <= smaller < found[1].size / _STEP:
            found = min(found, self._best_size(found[1]._replace(size=smaller), _STEP))
        return found

    def _size_that_hides_few(self, weight: int) -> float:
        """In such pools, inhibitors so seldom silence all of a positive's that negatives need no retest."""
        if self._model.internal_control:
            return inf
        may_be_dark = (_HIDDEN_SHARE * self._model.max_missed) ** (1 / weight)
        heard = (1 - may_be_dark) / self._model.confusion[POSITIVE, POSITIVE]
        return 1 + log(heard) / log1p(-self._model.inhibitor_rate)

    def _splits(self, total: int) -> list[tuple[float, ...]]:
        """Ways to share a sample's pools among the heads. Every lane makes the same number of moves."""
        if self._rounds.heads == 1:
            return [(total,)]
        less, more = total // 2, total - total // 2
        return sorted({(more, less), (less, more)}, reverse=True)

    def _best_size(self, start: Shape, step: float, most_steps: int = 40) -> tuple[float, Shape]:
        weights, first_size = start.weights, min(max(start.size, 1), self._largest)
        best = self._cost(Shape(weights, first_size)), Shape(weights, first_size)
        for factor in (step, 1 / step):
            size = first_size
            for _ in range(most_steps):
                last, size = size, min(max(size * factor, 1), self._largest)
                if size == last or (cost := self._cost(Shape(weights, size))) > best[0]:
                    break
                if cost < best[0]:
                    best = cost, Shape(weights, size)
            if best[1].size != first_size:
                break
        return best

    def _cost(self, shape: Shape) -> float:
        recipe = self._rounds.recipe(*shape)
        if recipe not in self._guesses:
            first = self._rounds.build(recipe)
            cost = first.work.in_wells(self._settings)
            if cost > self._least:
                return 1e3 * cost  # hopeless, and the more so the dearer its first round
            trial = Trial(first, self._settings, self._model, self._batches, self._progress, _EXCHANGES)
            handicap = self._handicap(first)
            cost, care = trial.guess(to_beat=self._least - handicap)
            self._guesses[recipe] = Guess(cost + handicap, handicap, shape, first, care)
            self._least = min(self._least, cost + handicap)
        return self._guesses[recipe].cost

    def _handicap(self, first: FirstRound) -> float:
        """Whatever the prices, pooling is a bother, and whoever takes several channels wants few moves."""
        bother = _BOTHER_OF_POOLING * first.work.wells * first.weight
        bother *= first.design.pool_sizes.max() > 1
        if self._rounds.has_one_channel:
            return float(bother)
        priced = first.work._replace(wells=0).in_wells(self._settings)
        return float(bother + max(_LEAST_COST_OF_A_MOVE * first.work.moves - priced, 0))
