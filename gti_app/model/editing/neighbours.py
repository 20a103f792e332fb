"""Samples trade their pools, so that those near each other in the list share few."""

from gti_app.model.bitsets import elements, union
from gti_app.model.design import Design
from gti_app.model.progress import Progress
from gti_app.model.proofs.lookalikes import rows_as_bits

_LOOKAHEAD = 256


def with_neighbours_apart(design: Design, neighbours: int, progress: Progress) -> Design:
    """Where a sample has one pool, neighbours stay together: a stretch then costs one pool's retests."""
    if design.pools_per_sample.min() < 2:
        return design
    rows = rows_as_bits(design)
    for sample in progress.each(range(1, len(rows))):
        taken = union(rows[max(sample - neighbours + 1, 0) : sample])
        if rows[sample] & taken:
            ahead = range(sample, min(sample + _LOOKAHEAD, len(rows)))
            partner = min(ahead, key=lambda other: (rows[other] & taken).bit_count())
            rows[sample], rows[partner] = rows[partner], rows[sample]
    return Design([list(elements(row)) for row in rows], design.pool_count, spiked=design.spiked)
