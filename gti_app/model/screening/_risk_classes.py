"""Samples of known risk are pooled with their like."""

from collections.abc import Sequence

import numpy as np

from gti_app.model.design import Indices

_MOST_CLASSES = 3
_WORTH_A_CLASS = 0.5  # wells that a further class must save; each wastes part of a pool


def risk_classes(risks: Sequence[float]) -> list[Indices]:
    """Splits the samples by risk for as long as that lowers their entropy, a floor to the wells they take."""
    chances = np.clip(risks, 1e-6, 1 - 1e-6)
    classes = [np.argsort(chances, kind="stable")]
    while len(classes) < _MOST_CLASSES:
        splits = [_best_split(chances[members]) for members in classes]
        number = max(range(len(classes)), key=lambda number: splits[number][0])
        saved, cut = splits[number]
        if saved < _WORTH_A_CLASS + 0.02 * _entropy(np.array(len(chances)), chances.sum()):
            break
        classes[number : number + 1] = np.split(classes[number], [cut])
    return [np.sort(members) for members in classes]


def _best_split(rising: np.ndarray) -> tuple[float, int]:
    """The bits that it saves, and the number of samples below it."""
    if len(rising) < 2:
        return 0.0, 0
    counts, sums = np.arange(1, len(rising)), rising.cumsum()[:-1]
    split = _entropy(counts, sums) + _entropy(len(rising) - counts, rising.sum() - sums)
    return float(_entropy(np.array(len(rising)), rising.sum()) - split.min()), int(split.argmin()) + 1


def _entropy(samples: np.ndarray, positives: np.ndarray) -> np.ndarray:
    rate = positives / samples
    return np.asarray(-samples * (rate * np.log2(rate) + (1 - rate) * np.log2(1 - rate)))
