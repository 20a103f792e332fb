"""How many made-up samples each stage of planning is worth."""

from gti_app.model.screening.settings import Settings

_TO_GUESS, _TO_CHOOSE, _TO_PROMISE = 20_000, 40_000, 120_000
_PLENTY, _LEAST_SHARE = 0.01, 0.4  # past this rate, fewer samples hold as many of what is sought
_SHARE_FOR_THREE_ROUNDS = 0.6
_HEAVY = 3.5  # past so many pools a sample, the transfers that are played stay as many


def samples_to_guess_by(settings: Settings) -> int:
    return round(_TO_GUESS * max(_share_at(1 - settings.rates.negative_rate), _LEAST_SHARE))


def samples_to_choose_by(settings: Settings, weight: float) -> int:
    """A plan's cost rests on the positives and the inhibitors that are met."""
    return round(_TO_CHOOSE * _share_to_play(settings, 1 - settings.rates.negative_rate, weight))


def samples_to_promise_by(settings: Settings, weight: float) -> int:
    """Its share of misses rests on the positives alone."""
    return round(_TO_PROMISE * _share_to_play(settings, settings.rates.prevalence, weight))


def _share_to_play(settings: Settings, rate: float, weight: float) -> float:
    share = _share_at(rate) * (_SHARE_FOR_THREE_ROUNDS if settings.rounds > 2 else 1)
    return max(share * _HEAVY / max(weight, _HEAVY), _LEAST_SHARE)


def _share_at(rate: float) -> float:
    return _PLENTY / max(rate, _PLENTY)
