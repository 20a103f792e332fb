"""Puts what a validation measured into an assay."""

from dataclasses import replace
from math import sqrt
from typing import NamedTuple

import numpy as np

from gti_app._errors import InputError
from gti_app.bench.history.validation import WEAK_CYCLES, Validation
from gti_app.bench.run.assay import Assay
from gti_app.bench.words import as_stated
from gti_app.model import Pcr
from gti_app.model.kinds.pcr import EFFICIENCIES, NOISES, TYPICAL_CTS

_FEWEST_POOLS = 5


class Dilutions(NamedTuple):
    per_doubling: float  # cycles
    noise: float  # of one well, in cycles


def fitted_dilutions(validation: Validation) -> Dilutions | None:
    """From the strong pools. Near the cut-off the late ones drop out, and single copies scatter."""
    points = [
        (figures.expected_shift, pooled - alone)
        for figures in validation.sizes
        for alone, pooled in figures.cts
        if pooled and alone + figures.expected_shift <= validation.cutoff - WEAK_CYCLES
    ]
    if len(points) < _FEWEST_POOLS:
        return None
    doublings, shifts = np.array(points).T
    slope = float(doublings @ shifts / (doublings @ doublings))
    squares = float(((shifts - slope * doublings) ** 2).sum())
    return Dilutions(slope, sqrt(squares / (len(points) - 1) / 2))  # a shift holds the noise of two wells


def validated(assay: Assay, validation: Validation) -> tuple[Assay, str]:
    """With what was changed, in words."""
    if not (largest := validation.largest_passing):
        raise InputError("no pool size has passed, so there is none to give the assay")
    said = [f"{assay.name} now pools at most {largest}."]
    if assay.bounds:
        assay = replace(assay, limits=replace(assay.limits, pool_size=largest))
    if not (before := assay.terms):
        return assay, said[0]
    terms = replace(before, max_pool_size=largest)
    if fit := fitted_dilutions(validation):
        slowest, fastest = (1 / np.log2(1 + each) for each in EFFICIENCIES)
        slope = float(np.clip(fit.per_doubling, fastest, slowest))
        efficiency = float(np.clip(round(2 ** (1 / slope) - 1, 2), *EFFICIENCIES))
        noise = float(np.clip(round(fit.noise, 2), *NOISES))
        past = terms.dilution.past_cts if terms.dilution else TYPICAL_CTS
        pcr = terms.pcr or Pcr(past, cutoff=validation.cutoff)
        terms = terms.with_pcr(replace(pcr, efficiency=efficiency, noise=noise))
        said.append(f"It takes {slope:.2f} cycles for each doubling, and a noise of {noise:g} cycles.")
        if slope != fit.per_doubling or noise != round(fit.noise, 2):
            said.append(
                f"That is the nearest it allows to the measured {fit.per_doubling:.2f} and {fit.noise:.2f}."
            )
        if not before.pcr:
            said.append(f"It now plans by Cts, and may miss {as_stated(terms.max_missed)} of positives.")
    else:
        said.append("Too few pools were strong enough to measure the shift and the noise.")
    return replace(assay, basis=assay.basis.with_terms(terms)), " ".join(said)
