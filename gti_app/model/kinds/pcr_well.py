"""A PCR well: a Poisson draw of its members' mean copies, read late by their mean inhibition.

The target's levels are a sample's own Ct, from late to early. The control's levels are the cycles by which
it delays a well of its own. Noise has heavy tails, so an assay that differs from this costs retests.
"""

from functools import cache

import numpy as np

from gti_app.model.design import Indices
from gti_app.model.kinds.kind import (
    GOLDEN,
    INHIBITED,
    NEGATIVE,
    POSITIVE,
    UNREAD,
    Flags,
    Floats,
    Specimens,
    WellReads,
)
from gti_app.model.kinds.pcr import FAILING_DELAY, Pcr
from gti_app.model.rates import Rates

_STEP = 1.5  # cycles between levels
_WEAKEST, _STRONGEST = 3, -26  # the levels reach at least so far from the Ct of one copy
_UNSEEN_SHARE = 0.01  # of positives, spread over all levels, since past Cts are only a sample
_LAST_SIGNAL = 5  # cycles after the Ct of one copy
_CONTAMINATION = 8  # reads up to so many cycles before one copy
_WILD = 1e-5  # the density of readings that nothing explains
_DELAYS = 2.0, 50.0  # of inhibitors, uniform on the log scale
_OCTAVES, _STRONGER_SHARE = 9, 0.03  # the control's levels go on beyond those, for a few
_USUAL_CONTROL_CT = 28.0


class PcrWell:
    dilutions: tuple[int, ...] = (5, 10, 20, 50, 200)

    def __init__(self, pcr: Pcr, rates: Rates, internal_control: bool, least_error: float = 0.0) -> None:
        self._has_control, self._cutoff = internal_control, pcr.cutoff or np.inf
        self.one_copy_ct, self.control_ct = pcr.one_copy_ct_taken, pcr.control_ct or _USUAL_CONTROL_CT
        self._noise = pcr.noise
        self._per_cycle = float(np.log2(1 + pcr.efficiency))  # doublings
        self.prevalence, self.inhibitor_rate = rates.prevalence, rates.inhibitor_rate
        self._stated_errors = [
            rates.error_rate / 2 if rate is None else rate
            for rate in (rates.false_negative_rate, rates.false_positive_rate)
        ]
        self._drop_out, self._contaminated = (max(rate, least_error, _WILD) for rate in self._stated_errors)

        self._past = np.sort(pcr.positive_cts)
        earliest = min(self._past[0], self.one_copy_ct + _STRONGEST)
        self._cts = np.arange(self.one_copy_ct + _WEAKEST, earliest - _STEP / 2, -_STEP)
        nearness = np.maximum(
            1 - np.abs(np.minimum(self._past, self._cts[0])[:, None] - self._cts) / _STEP, 0
        )
        shares = (1 - _UNSEEN_SHARE) * nearness.sum(axis=0) / nearness.sum() + _UNSEEN_SHARE / len(self._cts)
        self.prior = np.append(1 - self.prevalence, self.prevalence * shares)
        self.is_positive = np.append(0.0, np.ones(len(self._cts)))
        self.visible = np.append(0.0, -np.expm1(-self._copies(self._cts)))
        self.silences = np.zeros(len(self.prior))

        edges = _DELAYS[0] * 2.0 ** np.arange(_OCTAVES + 1)
        usual = np.diff(np.log(np.minimum(edges, _DELAYS[1]))) / np.log(_DELAYS[1] / _DELAYS[0])
        shares = (1 - _STRONGER_SHARE) * usual + _STRONGER_SHARE / _OCTAVES
        self._delays = np.append(0.0, np.sqrt(edges[1:] * edges[:-1]))
        self._delay_prior = np.append(1 - self.inhibitor_rate, self.inhibitor_rate * shares)
        self.control_prior = self._delay_prior if internal_control else np.ones(1)
        self.inhibits = self.fails(np.ones(1, np.intp), np.ones(1))[0]

    def usual_control_ct(self, wells: WellReads) -> float | None:
        """From the plate: its middle control, less the delay that is to be expected of such a well."""
        known = np.isfinite(wells.control_cts)
        if not known.any():
            return None
        means, _ = self._delay_moments(wells.sizes[known], wells.dilutions[known])
        middle = (self._top_inhibitor(wells.sizes[known]).cumsum(axis=1) < 0.5).sum(axis=1)
        undelayed = wells.control_cts[known] - means[np.arange(len(means)), middle]
        # Where most wells are inhibited, the earliest ones tell.
        return round(
            float(np.median(undelayed[undelayed < np.quantile(undelayed, 0.1) + 6 * self._noise])), 1
        )

    def control_likelihoods(self, wells: WellReads) -> Floats:
        means, variances = self._delay_moments(wells.sizes, wells.dilutions)
        spreads = np.sqrt(variances + self._noise**2)
        late, results = (wells.control_cts - self.control_ct)[:, None], wells.results[:, None]
        fails = _share_below((means - FAILING_DELAY) / spreads)
        typed = np.where(results == INHIBITED, fails, np.where(results == NEGATIVE, 1 - fails, 1.0))
        measured = _density((np.maximum(np.nan_to_num(late, posinf=0), 0) - means) / spreads) / spreads
        return np.where(np.isfinite(late), measured, np.where(np.isnan(late), typed, fails)) + _WILD

    def likelihoods(self, wells: WellReads, inhibition: Floats) -> Floats:
        means, variances = self._delay_moments(wells.sizes, wells.dilutions)
        if self._has_control:
            means, variances = self._given_control(wells, means, variances)
        else:
            inhibition = self._top_inhibitor(wells.sizes)
        table, is_late = np.zeros((len(means), len(self._cts))), means > FAILING_DELAY
        for weights in (inhibition * ~is_late, inhibition * is_late):
            rows = np.flatnonzero(weights.sum(axis=1) > _WILD * 10)
            share = weights[rows].sum(axis=1, keepdims=True)
            mean, square = (
                (weights[rows] * moment[rows]).sum(axis=1, keepdims=True) / share
                for moment in (means, variances + means**2)
            )
            some = WellReads._make(column[rows] for column in wells)
            table[rows] += share * self._given_delay(some, mean, np.maximum(square - mean**2, 0))
        table = np.column_stack([wells.results != POSITIVE, table])

        inside = np.abs(wells.cts - self.one_copy_ct + _CONTAMINATION / 2)
        stray = _share_below((_CONTAMINATION / 2 + self._noise - inside) / self._noise) / _CONTAMINATION
        stray = np.where(np.isnan(wells.cts), self._contaminated, self._contaminated * stray + _WILD)
        table += np.where(wells.results == POSITIVE, stray, 0.0)[:, None]
        table[(wells.results == UNREAD) | wells.spiked] = 1
        return table

    def shows(self, sizes: Indices, dilutions: Floats) -> Floats:
        copies = self._copies(self._cts) / (sizes * dilutions)[:, None]
        shown = np.column_stack([np.zeros(len(sizes)), -np.expm1(-copies) * (1 - self._drop_out)])
        return np.asarray(shown + (1 - shown) * self._contaminated)

    def fails(self, sizes: Indices, dilutions: Floats) -> Floats:
        delays = self._delays[: len(self.control_prior)] / (sizes * dilutions)[:, None]
        # A level spans an octave.
        return np.asarray(np.clip(np.log2(np.maximum(delays, 1) / FAILING_DELAY) + 0.5, 0, 1))

    def lost_from(self, missed: Floats) -> float | None:
        so_far = np.maximum.accumulate(missed[:0:-1])
        return round(float(np.interp(0.1, so_far, self._cts[::-1])), 1) if so_far[-1] > 0.1 else None

    def plant(self, positive: Flags, inhibitor: Flags, luck: np.random.Generator) -> Specimens:
        """The Cts are spread evenly over the past ones, so that a few positives stand for all."""
        quantiles = (luck.random() + GOLDEN * np.arange(positive.sum())) % 1
        cts = self._past[(quantiles * len(self._past)).astype(np.intp)]
        levels, copies, delays = np.zeros(len(positive), np.intp), *np.zeros((2, len(positive)))
        levels[positive] = 1 + np.clip(np.round((self._cts[0] - cts) / _STEP), 0, len(self._cts) - 1)
        copies[positive] = self._copies(cts)
        delays[inhibitor] = _DELAYS[0] * (_DELAYS[1] / _DELAYS[0]) ** luck.random(int(inhibitor.sum()))
        return Specimens(levels, copies, delays, -np.expm1(-copies))

    def draw(
        self,
        specimens: Specimens,
        samples: Indices,
        pools: Indices,
        dilutions: Floats,
        luck: np.random.Generator,
    ) -> WellReads:
        count = len(dilutions)
        sizes = np.bincount(pools, minlength=count)
        loads, delays = (
            np.bincount(pools, amounts[samples], count) / (np.maximum(sizes, 1) * dilutions)
            for amounts in (specimens.loads, specimens.inhibition)
        )
        noise, accident, stray = luck.normal(0, self._noise, (2, count)), *luck.random((2, count))
        copies = luck.poisson(loads)
        cts = self.one_copy_ct - np.log2(np.maximum(copies, 1)) / self._per_cycle + delays + noise[0]
        last = self.one_copy_ct + _LAST_SIGNAL
        cts[(copies == 0) | (cts > last) | (accident < self._stated_errors[0])] = np.nan
        is_stray = accident > 1 - self._stated_errors[1]
        cts[is_stray] = np.fmin(cts, self.one_copy_ct - _CONTAMINATION * stray)[is_stray]
        controls = self.control_ct + delays + noise[1]
        controls = np.where(controls > last, np.inf, controls) if self._has_control else controls * np.nan
        results = np.where(controls > self.control_ct + FAILING_DELAY, INHIBITED, NEGATIVE)
        results[np.isfinite(cts)] = POSITIVE
        return WellReads(
            sizes,
            dilutions,
            np.zeros(count, bool),
            results,
            cts <= self._cutoff,
            cts,
            controls,
            np.zeros(count),
        )

    def _copies(self, cts: Floats) -> Floats:
        return np.asarray(2 ** (self._per_cycle * (self.one_copy_ct - cts)))

    def _top_inhibitor(self, sizes: Indices) -> Floats:
        return np.asarray(np.diff(self._delay_prior.cumsum() ** sizes[:, None], axis=1, prepend=0))

    def _delay_moments(self, sizes: Indices, dilutions: Floats) -> tuple[Floats, Floats]:
        """Of a well's delay, by its strongest inhibitor. The weaker ones beside that add their share."""
        sizes, weaker = np.maximum(sizes, 1)[:, None], self._delay_prior.cumsum()
        mean, square = ((self._delay_prior * self._delays**power).cumsum() / weaker for power in (1, 2))
        within_level = (self._delays * np.log(2)) ** 2 / 12
        volumes = sizes * dilutions[:, None]
        return (
            (self._delays + (sizes - 1) * mean) / volumes,
            (within_level + (sizes - 1) * (square - mean**2)) / volumes**2,
        )

    def _given_control(self, wells: WellReads, means: Floats, variances: Floats) -> tuple[Floats, Floats]:
        """A well's own control tells its delay, even where no inhibitor seems to account for it."""
        late = (wells.control_cts - self.control_ct)[:, None]
        is_measured = np.isfinite(late)
        has_failed = np.isinf(late) | (~is_measured & (wells.results == INHIBITED)[:, None])
        excess = np.where(
            has_failed, np.maximum(2 * FAILING_DELAY - means, 0), np.where(is_measured, late - means, 0)
        )
        variances = variances + np.maximum(excess - 3 * self._noise, 0) ** 2
        gain = variances / (variances + self._noise**2)
        return means + gain * excess, variances * (1 - gain * is_measured)

    def _given_delay(self, wells: WellReads, delay: Floats, variance: Floats) -> Floats:
        """The chance of each reading by positive level, short of contamination."""
        volumes, of_well = np.unique(np.maximum(wells.sizes, 1) * wells.dilutions, return_inverse=True)
        doublings = np.log2(self._copies(self._cts) / volumes[:, None])
        grid, means, variances = _log_copies()
        held = np.where(doublings > grid[-1], doublings, np.interp(doublings, grid, means))
        scatter = np.interp(doublings, grid, variances) + self._noise**2 + _STEP**2 / 12 * (doublings > 0)
        present = (-np.expm1(-(2**doublings)) * (1 - self._drop_out))[of_well]
        expected, spreads = (
            (self.one_copy_ct - held / self._per_cycle)[of_well] + delay,
            np.sqrt(scatter[of_well] + variance),
        )
        shown = present * _share_below((self.one_copy_ct + _LAST_SIGNAL - expected) / spreads)
        table = np.where(wells.results[:, None] == POSITIVE, shown, 1 - shown)
        rows = np.flatnonzero(np.isfinite(wells.cts))
        cts = np.maximum(wells.cts[rows, None], expected[rows, -1:])  # the top level stands for all above it
        table[rows] = present[rows] * _density((cts - expected[rows]) / spreads[rows]) / spreads[rows]
        return np.asarray(table)


@cache
def _log_copies() -> tuple[Floats, Floats, Floats]:
    """By the log2 of the mean copies: the mean and variance of the log2 of a well's, if it has any."""
    grid, copies = np.arange(-6, 7.1, 0.25), np.arange(1, 300)
    chances = np.exp(np.outer(grid * np.log(2), copies) - np.log(copies).cumsum())
    chances /= chances.sum(axis=1, keepdims=True)
    means = chances @ np.log2(copies)
    return grid, means, chances @ np.log2(copies) ** 2 - means**2


def _density(deviations: Floats) -> Floats:
    """Student's, with 7 degrees of freedom."""
    base = 1 + deviations * deviations / 7
    base *= base
    return 0.385 / (base * base)


def _share_below(deviations: Floats) -> Floats:
    """The normal distribution function, to within 0.02."""
    return 0.5 + 0.5 * np.tanh(0.8 * deviations)
