"""Finds the cheapest first round, by playing the best guesses to their end."""

from typing import NamedTuple

from gti_app.model.progress import Progress
from gti_app.model.screening._attempts import GRAVE, Attempts
from gti_app.model.screening._batches import Batches
from gti_app.model.screening._beliefs import Model
from gti_app.model.screening._effort import samples_to_choose_by
from gti_app.model.screening._guesses import Guess, Guesses, Shape
from gti_app.model.screening._trial import SLIGHT, Care, Trial, is_blind
from gti_app.model.screening.settings import Settings

_FINALISTS, _MORE_FINALISTS, _CLOSE = 3, 5, 1.08
_MISLED = 1.12  # finalists that play so much dearer than another's guess make way for it
_HOPEFUL_TURNS, _TURNS = 2, 5


class _Finalist(NamedTuple):
    guess: Guess
    attempts: Attempts

    def cost(self) -> float:
        return self.attempts.outcome.cost + self.guess.handicap

    def hope(self) -> float:
        return self.attempts.hope + self.guess.handicap


def search(guesses: Guesses, settings: Settings, model: Model, progress: Progress) -> tuple[Shape, Care]:
    ranked, alone = guesses.ranked(), guesses.alone
    # Guesses are least sure of three rounds, but a blind trial is too slow to play more of.
    count = _MORE_FINALISTS if settings.rounds > 2 and not is_blind(settings) else _FINALISTS
    chosen = _most_promising(ranked)[:count]
    samples = samples_to_choose_by(settings, max(guess.first.weight for guess in chosen))
    batches = Batches.draw(settings, model, alone.first.design.sample_count, samples)

    def played(guess: Guess) -> _Finalist:
        return _Finalist(guess, Attempts(Trial(guess.first, settings, model, batches, progress), guess.care))

    finalists = list(map(played, chosen))
    for turn in range(_TURNS):
        hopeful, is_early = min(finalists, key=_Finalist.hope), turn < _HOPEFUL_TURNS
        reached = hopeful.hope() if is_early else min(map(_Finalist.cost, finalists))
        # Guesses err on the later rounds, so a larger first round is the safer bet.
        largest = max(finalist.guess.first.work for finalist in finalists)
        larger = next((guess for guess in ranked if guess.first.work > largest), None)
        if larger and reached > _MISLED * larger.cost:
            finalists.append(played(larger))
        elif hopeful.attempts.may_save(SLIGHT if is_early else GRAVE):
            hopeful.attempts.again()
    if all(each.guess.first.design.pool_sizes.max() > 1 and alone.cost < each.cost() for each in finalists):
        finalists.append(played(alone))
    best = min(finalists, key=_Finalist.cost)
    outcome = best.attempts.outcome
    return best.guess.shape, outcome.care._replace(retest_positive=outcome.policy.retest_positive)


def _most_promising(ranked: list[Guess]) -> list[Guess]:
    close = [guess for guess in ranked if guess.cost <= _CLOSE * ranked[0].cost]
    # The guess is least sure between weights, so the best of each comes first.
    leaders = {guess.shape.weights: guess for guess in reversed(close)}
    return sorted(close, key=lambda guess: leaders[guess.shape.weights] is not guess)
