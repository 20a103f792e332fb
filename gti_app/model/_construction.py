"""Chooses the guaranteed design with the fewest wells."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from gti_app._errors import InputError
from gti_app._limits import MAX_SAMPLES, MAX_TRANSFERS, MAX_WELLS, refuse_past
from gti_app.model._bounds import Bounds, disjunctness
from gti_app.model._design import Design
from gti_app.model._fields import prime_powers
from gti_app.model._progress import Progress
from gti_app.model._reed_solomon import Code, codewords
from gti_app.model._shortening import balanced_design, shorten

INDIVIDUAL = "individual"
REED_SOLOMON = "reed-solomon"

_FIELDS_PER_DIMENSION = 6
# Shortening can beat its estimate by far, so we try codes well behind the leader, up to a budget of
# work. The budget counts symbols, not seconds, so that the same request gives the same design.
_ESTIMATE_MARGIN = 2
_BASE_BUDGET, _BUDGET_PER_SAMPLE = 5_000_000, 300


class Construction(NamedTuple):
    design: Design
    scheme: str
    details: str


def build_design(samples: int, bounds: Bounds, *, progress: Progress | None = None) -> Design:
    """A design on which every plate within `bounds` has exactly its true positives called."""
    return best_construction(samples, bounds, progress or Progress()).design


def best_construction(samples: int, bounds: Bounds, progress: Progress) -> Construction:
    _check_request(samples, bounds)
    others, spare = disjunctness(bounds, samples)
    fewest, best = min(samples * spare, MAX_WELLS + 1), None
    codes = sorted(_codes(samples, others, spare), key=lambda code: _estimated_wells(code, samples))
    budget = _BASE_BUDGET + _BUDGET_PER_SAMPLE * samples
    for tried, code in enumerate(codes):
        progress.report("Designing pools", tried / len(codes))
        if _estimated_wells(code, samples) > _ESTIMATE_MARGIN * fewest:
            break
        if code.size * code.positions <= budget:
            budget -= code.size * code.positions
            symbols, wells = shorten(codewords(code, progress), code.order, samples, progress)
            if wells < fewest:
                fewest, best = wells, (code, symbols)
    if fewest > MAX_WELLS:
        raise InputError(
            f"no design for these bounds fits the limits of {MAX_WELLS:,} wells and {MAX_TRANSFERS:,} "
            "transfers; lower the bounds or split the samples into batches"
        )
    if best is None:
        return individual_testing(samples, bounds)
    code, symbols = best
    details = (
        f"Reed–Solomon code over GF({code.order}), dimension {code.dimension}, {code.positions} positions"
    )
    if fewest < code.order * code.positions:
        details += f", shortened from {code.order * code.positions:,} wells"
    return Construction(balanced_design(symbols, code.order, samples, progress), REED_SOLOMON, details + ".")


def individual_testing(samples: int, bounds: Bounds) -> Construction:
    """Each sample alone, in enough wells to outvote the wrong ones."""
    _check_request(samples, bounds)
    _, repeats = disjunctness(bounds, samples)
    refuse_past(MAX_WELLS, samples * repeats, "wells")
    wells = np.arange(samples * repeats).reshape(samples, repeats)
    return Construction(Design(wells, wells.size), INDIVIDUAL, "Individual testing: no well is shared.")


def _check_request(samples: int, bounds: Bounds) -> None:
    if samples < 1:
        raise InputError(f"samples must be 1 or more, not {samples}")
    if bounds.positives < 1:
        raise InputError("positives must be 1 or more: with 0 there is nothing to design for")
    refuse_past(MAX_SAMPLES, samples, "samples")


def _codes(samples: int, others: int, spare: int) -> Iterator[Code]:
    for dimension in range(2, samples.bit_length() + 1):
        positions = others * (dimension - 1) + spare
        if positions * samples > MAX_TRANSFERS or positions**2 > 4 * MAX_WELLS:
            return
        smallest = max(positions - 1, int(samples ** (1 / dimension)))
        orders = (order for order in prime_powers(smallest) if order**dimension >= samples)
        for order in islice(orders, _FIELDS_PER_DIMENSION):
            yield Code(order, dimension, positions)


def _estimated_wells(code: Code, samples: int) -> float:
    """Keeping a share p of each position's wells keeps about p^positions of the codewords."""
    return float(code.positions * code.order * (samples / code.size) ** (1 / code.positions))
