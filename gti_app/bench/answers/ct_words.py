"""What the Cts of a sample's wells say of it, with the numbers."""

from collections.abc import Iterator
from math import log2
from statistics import median

from gti_app.bench.run.run import Run
from gti_app.bench.words import first_of

_AGREEING = 1.5  # cycles, between wells that hold the same positive
_MOST_WELLS = 4


def describe_cts(run: Run, sample: int) -> Iterator[str]:
    wells = run.counted
    own = [
        (run.pools.names[wells.pools[at]], wells.readings[at], int(wells.design.pool_sizes[at]))
        for at in wells.design.pools_of(sample).tolist()
        if not wells.readings[at].is_void
    ]
    lit = [(name, each.ct, each.ct - log2(size * each.dilution)) for name, each, size in own if each.ct]
    if not lit:
        return
    read = first_of([f"{ct:.1f} in {name}" for name, ct, _ in lit], _MOST_WELLS)
    alone = [ct for *_, ct in lit]
    if max(alone) - min(alone) > _AGREEING:
        yield (
            f"The Cts are {read}, which allowing for dilution differ by {max(alone) - min(alone):.1f} cycles."
        )
    elif len(lit) > 1:
        yield f"The Cts agree: {read}, as one sample of Ct {median(alone):.1f} would give them."
    elif abs(alone[0] - lit[0][1]) > 0:
        yield f"The Ct is {read}, as a sample of Ct {alone[0]:.1f} would give it."
    else:
        yield f"The Ct is {read}."
