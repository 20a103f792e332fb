"""Reed–Solomon codes as pooling designs (Kautz and Singleton), for any size and bounds.

A sample is a codeword. Each position of the code is a layer of wells, one for each symbol, and two
words of a code of dimension k agree in at most k − 1 positions. Both forms below list their words in
an order whose pool sizes follow from a formula.
"""

from collections.abc import Iterator
from functools import partial
from itertools import count
from math import lcm

import numpy as np

from gti_app._limits import MAX_TRANSFERS
from gti_app.model._bounds import Bounds, weight_needed
from gti_app.model._design import Design, Indices
from gti_app.model._designs._assembly import layered, without_empty_wells
from gti_app.model._designs._plan import Plan
from gti_app.model._fields import Field, field_order_from
from gti_app.model._progress import Progress

REED_SOLOMON = "reed-solomon"


def reed_solomon_plans(samples: int, bounds: Bounds, pool_size: int) -> Iterator[Plan]:
    for dimension in dimensions(samples):
        positions = weight_needed(bounds, dimension - 1)
        if positions * samples > MAX_TRANSFERS:
            return
        side = max(root_above(samples, dimension), -(-samples // pool_size))
        order = field_order_from(max(side, positions))
        yield _whole_plan(samples, order, dimension, positions)
        yield from _box_plans(samples, dimension, positions, pool_size, range(max(side - 1, 2), order + 1))


def dimensions(samples: int) -> range:
    return range(2, samples.bit_length() + 1)


def root_above(number: int, degree: int) -> int:
    return next(root for root in count(int(number ** (1 / degree))) if root**degree >= number)


def codewords(words: int, order: int, dimension: int, positions: int) -> Indices:
    """The values of the first polynomials, a row for each. Position `order` is infinity.

    The constant term runs fastest, so each `order` words in turn use every finite well once.
    """
    field = Field(order)
    coefficients = [np.arange(words) // order**power % order for power in reversed(range(dimension))]
    symbols = np.empty((words, positions), np.intp)
    for point in range(positions):
        values = coefficients[0]
        for coefficient in coefficients[1:] if point < order else ():
            values = field.add(field.multiply(values, point), coefficient)
        symbols[:, point] = values
    return symbols


def _whole_plan(samples: int, order: int, dimension: int, positions: int) -> Plan:
    def build(_: Progress) -> Design:
        return Design(layered(codewords(samples, order, dimension, positions), sizes), sum(sizes))

    sizes = [order] * positions
    details = f"Reed–Solomon code over GF({order}), dimension {dimension}, {positions} positions."
    largest = -(-samples // order)
    return Plan(order * positions, largest, positions, samples * positions, REED_SOLOMON, details, build)


def _box_plans(samples: int, dimension: int, positions: int, pool_size: int, sides: range) -> Iterator[Plan]:
    """The smallest box that serves, if any does. A box keeps only some symbols of the first k positions."""
    for side in sides:
        for longer in range(dimension):
            if side ** (dimension - longer) * (side + 1) ** longer < samples:
                continue
            box = [side] * (dimension - longer) + [side + 1] * longer
            lines, rest = divmod(samples, side)
            across = (lines // other * side + (side if lines % other else rest) for other in box[1:])
            largest = max(-(-samples // side), *across)
            if largest <= pool_size:
                order = field_order_from(max(box[-1], positions - 1))
                sizes = box + [order] * (positions - dimension)
                shape = " × ".join(map(str, box))
                details = f"Grid of {shape}."
                if positions > dimension:
                    details = f"Reed–Solomon code over GF({order}) on a {shape} grid, {positions} positions."
                build = partial(_build_box, samples, sizes, dimension)
                yield Plan(sum(sizes), largest, positions, samples * positions, REED_SOLOMON, details, build)
                return


def _build_box(samples: int, sizes: list[int], dimension: int, progress: Progress) -> Design:
    """Fills the box line by line. The words of a line differ in every check position."""
    line, along = np.divmod(np.arange(samples), sizes[0])
    columns, period = [along], 1
    for side in sizes[1:dimension]:  # diagonally, so that every side fills evenly
        columns.append((line + line % (period * side) // lcm(period, side)) % side)
        period *= side
    for check in range(len(sizes) - dimension):
        progress.report("Designing pools", check / (len(sizes) - dimension))
        # A Cauchy matrix with a column of ones generates a doubly extended Reed–Solomon code.
        field, total = Field(sizes[-1]), np.zeros(samples, np.intp)
        for position in range(dimension):
            factor = field.inverse(field.subtract(position, dimension + check - 1)) if check else 1
            total = field.add(total, field.multiply(columns[position], factor))
        columns.append(total)
    return without_empty_wells(layered(np.stack(columns, axis=1), sizes), sum(sizes))
