"""Reed–Solomon codes as pooling designs (Kautz and Singleton).

A sample is a polynomial of degree below k over GF(q). A position is a point of the field, or
infinity, and has q wells, one for each value. Two polynomials agree in at most k − 1 positions, so
with s(k − 1) + z positions every sample keeps z wells outside any s others.
"""

from typing import NamedTuple

import numpy as np

from gti_app.model._fields import Symbols, field_tables
from gti_app.model._progress import Progress


class Code(NamedTuple):
    order: int
    dimension: int
    positions: int

    @property
    def size(self) -> int:
        return int(self.order**self.dimension)


def codewords(code: Code, progress: Progress) -> Symbols:
    """All codewords, as a row of symbols for each position."""
    field = field_tables(code.order)
    elements = np.arange(code.order, dtype=np.uint16)
    symbols = np.empty((code.positions, code.size), np.uint16)
    for point in range(code.positions):
        progress.check()
        values = elements  # of the polynomials of degree 0
        for _ in range(code.dimension - 1):
            if point < code.order:  # one step of Horner's rule, for every next coefficient at once
                values = field.add[field.multiply[point][values]].ravel()
            else:  # the value at infinity is the leading coefficient
                values = values.repeat(code.order)
        symbols[point] = values
    return symbols
