"""The chances by which a trial's outcomes are counted: as right as the planted roles, and far steadier."""

import numpy as np

from gti_app.model.screening._batches import Batches
from gti_app.model.screening._beliefs import Beliefs
from gti_app.model.screening._plates import POSITIVE, Pair, Plates
from gti_app.model.screening._rules import Rules
from gti_app.model.screening._tuning import MOST_CLEARED

_SURE = 0.9
# By a plan's rounds, measured where positives are rare. Where they are plenty it is about 1.
_OVERCONFIDENCE = {1: 1.9, 2: 1.5, 3: 1.5}
_POSITIVES_TO_TRUST = 1_000  # with so many, hindsight weighs as much as beliefs do


def true_chances(plates: Plates, beliefs: Beliefs, batches: Batches, rules: Rules, is_blind: bool) -> Pair:
    """Beliefs err most where they are surest, so there hindsight takes over.

    In a blind trial, beliefs are too sure that a sample of a positive pool is not the cause, and hindsight
    finds that in only a handful of samples.
    """
    hindsight, model = batches.hindsight(plates), rules.model
    positive, inhibitor = (
        np.where((believed < rate) | (believed > _SURE), exact, believed)
        for believed, exact, rate in zip(beliefs[:2], hindsight, model[:2], strict=True)
    )
    if is_blind:
        met = len(positive) * model.prevalence
        trust = met / (met + _POSITIVES_TO_TRUST)
        believed = _OVERCONFIDENCE[rules.settings.rounds] * beliefs.positive
        steadied = trust * hindsight[0] + (1 - trust) * believed
        unlikely = np.where(plates.members_of(plates.reads == POSITIVE), steadied, hindsight[0])
        positive = np.where(beliefs.positive < MOST_CLEARED, unlikely, positive)
    return positive, inhibitor
