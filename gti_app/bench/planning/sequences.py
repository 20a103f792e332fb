"""The peptides of a sample list, and how those that follow each other overlap."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, islice, pairwise
from math import ceil
from statistics import median

from gti_app._limits import MAX_NEIGHBOURS
from gti_app.bench.run.plates import Layout

_PEPTIDE = re.compile(r"[ACDEFGHIKLMNPQRSTVWYX]{8,}")
_LEAST_OVERLAP = 4
_EPITOPE = 9  # residues
_MOST_COMPARED = 500
_MOST = 0.6  # of a list; it may also hold controls, and pass from one protein to the next


@lru_cache(maxsize=4)
def sequences_of(samples: Layout) -> tuple[str, ...]:
    """From the names or a column of the list, if they are peptides. A sample that is none has no text."""
    for cells in (samples.names, *(column.cells for column in samples.columns)):
        found = tuple(text if _PEPTIDE.fullmatch(text := cell.strip().upper()) else "" for cell in cells)
        if sum(map(bool, found)) >= _MOST * len(found):
            return found
    return ()


def step_between(one: str, following: str) -> int | None:
    """By how many residues the second begins later, if they overlap."""
    for step in range(len(one) - _LEAST_OVERLAP + 1) if following else ():
        if one[step : step + len(following)] == following[: len(one) - step]:
            return step
    return None


def shared_sequence(sequences: Sequence[str]) -> str:
    """What all of these hold, if each overlaps the one before."""
    steps = [step_between(*pair) for pair in pairwise(sequences)]
    if None in steps:
        return ""
    starts = [0, *accumulate(step or 0 for step in steps)]
    end = min(start + len(sequence) for start, sequence in zip(starts, sequences, strict=True))
    return sequences[0][starts[-1] : end]


def suggested_neighbours(samples: Layout) -> int | None:
    """How many peptides in a row can hold one epitope, if the list is of overlapping ones."""
    pairs = list(islice(pairwise(sequences_of(samples)), _MOST_COMPARED))
    steps = [(len(one), step) for one, following in pairs if (step := step_between(one, following))]
    if not steps or len(steps) < _MOST * len(pairs):
        return None
    length, step = (median(column) for column in zip(*steps, strict=True))
    return min(max(ceil((length - _EPITOPE + 1) / step), 2), MAX_NEIGHBOURS)
