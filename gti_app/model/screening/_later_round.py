"""Puts the waiting samples of every batch into the wells of the next round."""

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.kinds.kind import Floats
from gti_app.model.screening._graph import Round

_OVERFILL = 0.3  # of a pool: so much is spread over the others before one more is begun


def later_round(
    samples: Indices, batches: Indices, wells: Indices, sizes: Indices, dilutions: Floats, largest: Indices
) -> Round:
    """Each sample wants so many wells of about this size, and never above `largest`. Shared ones come first."""
    shared = np.flatnonzero(sizes > 1)
    shared = shared[np.lexsort((sizes[shared], batches[shared]))]
    pools = _within_limits(_by_load(batches[shared], 1 / sizes[shared]), largest[shared])
    count = int(pools.max(initial=-1)) + 1
    alone = np.repeat(np.flatnonzero(sizes == 1), wells[sizes == 1])
    return Round(
        samples[np.concatenate([shared, alone])],
        np.concatenate([pools, count + np.arange(len(alone))]),
        np.concatenate([np.ones(count), dilutions[alone]]),
    )


def _by_load(batches: Indices, loads: Floats) -> Indices:
    """Cuts each batch's run of samples into pools of equal load, each about 1."""
    totals = np.bincount(batches, loads)
    counts = np.maximum(np.ceil(totals - _OVERFILL), 1).astype(np.intp)
    middles = loads.cumsum() - loads / 2 - (totals.cumsum() - totals)[batches]
    return (counts.cumsum() - counts)[batches] + (middles / totals[batches] * counts[batches]).astype(np.intp)


def _within_limits(pools: Indices, largest: Indices) -> Indices:
    """Splits evenly each pool that is too large for one of its members, and numbers them without gaps."""
    sizes = np.bincount(pools)
    limits = np.maximum(sizes, 1)
    np.minimum.at(limits, pools, largest)
    parts = -(-sizes // limits)
    places = np.arange(len(pools)) - (sizes.cumsum() - sizes)[pools]
    return (parts.cumsum() - parts)[pools] + places * parts[pools] // sizes[pools]
