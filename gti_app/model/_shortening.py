"""Cuts a code down to the samples that are needed: fewer wells first, then even pools."""

import numpy as np

from gti_app.model._design import Design, Indices
from gti_app.model._fields import Symbols
from gti_app.model._progress import Progress


def shorten(symbols: Symbols, order: int, samples: int, progress: Progress) -> tuple[Symbols, int]:
    """Drops the least loaded well with its codewords while `samples` remain.

    Returns the remaining codewords and the number of wells that they use.
    """
    loads = _loads(symbols, order)
    kept = np.ones(symbols.shape[1], bool)
    remaining = len(kept)
    while True:
        progress.check()
        used = np.flatnonzero(loads)
        well = used[loads[used].argmin()]
        if remaining - loads[well] < samples:
            return symbols.compress(kept, axis=1), len(used)
        position, symbol = divmod(int(well), order)
        dropped = np.flatnonzero(kept & (symbols[position] == symbol))
        kept[dropped] = False
        remaining -= len(dropped)
        loads -= _loads(symbols.take(dropped, axis=1), order)
        if 2 * remaining < len(kept):  # spares later rounds the dead weight
            symbols, kept = symbols.compress(kept, axis=1), np.ones(remaining, bool)


def balanced_design(symbols: Symbols, order: int, samples: int, progress: Progress) -> Design:
    """Keeps `samples` codewords, dropping one by one those in the most crowded pools."""
    used = _loads(symbols, order) > 0
    pools = (np.cumsum(used) - 1)[symbols.T + order * np.arange(len(symbols))]
    surplus = Design(pools, int(used.sum()))
    crowding = surplus.pool_sizes[pools].sum(axis=1)
    kept = np.ones(len(pools), bool)
    for done in range(len(pools) - samples):
        progress.report("Evening out the pools", done / (len(pools) - samples))
        dropped = int(crowding.argmax())
        kept[dropped] = False
        crowding[dropped] = 0
        for pool in pools[dropped]:
            crowding[surplus.samples_in(pool)] -= 1
    return Design(pools[kept], surplus.pool_count)


def _loads(symbols: Symbols, order: int) -> Indices:
    return np.concatenate([np.bincount(row, minlength=order) for row in symbols])
