"""A validation in words and tables, the same in the window, the command and the PDF."""

from collections.abc import Iterator
from math import ceil, floor
from typing import NamedTuple, Self

from gti_app.bench.answers.table import ReportTable
from gti_app.bench.history.validation import WEAK_CYCLES, NoCt, PassingLimits, SizeFigures, Validation
from gti_app.bench.words import as_stated, counted, first_of, joined
from gti_app.model.simulation.intervals import CONFIDENCE

TITLE = "Validation of pooling"
COLUMNS = ("Pool of", "Found", "Share (interval)", "Ct shift ± SD", "Expected", "Weak", "Invalid", "Verdict")
ABOUT_COLUMNS = (
    f"Found counts the samples that were positive alone and in their pool, with an exact {CONFIDENCE:.0%} "
    "interval. The shift is the mean over the pools that gave a Ct, and one cycle is expected for each "
    f"doubling. A weak positive lies within {WEAK_CYCLES} cycles of the cut-off when tested alone. "
    "Invalid pools count neither as found nor as missed."
)
ABOUT_PLOT = (
    "Each mark is a pool, and each sloping line shows where dilution alone would put it. "
    "Pools above the cut-off were missed, and those without signal lie along the top."
)
_FEWEST_POSITIVES, _LEAST_WEAK = 20, 0.25
_NO_CT = {NoCt.NO_SIGNAL: "no signal", NoCt.INVALID: "invalid"}


class PlotRange(NamedTuple):
    """The Cts that the plot of pooled against single Ct spans."""

    earliest: int
    no_signal: int  # the height at which pools without a Ct are drawn

    @classmethod
    def of(cls, validation: Validation) -> Self:
        cts = [ct for figures in validation.sizes for pair in figures.cts for ct in pair if ct is not None]
        cts.append(validation.cutoff)
        return cls(floor(min(cts)) - 1, ceil(max(cts)) + 2)

    def along_line(self, shift: float) -> tuple[float, float]:
        """The first and the last single Ct whose expected pool is in the plot."""
        return self.earliest, max(self.earliest, self.no_signal - 1 - shift)

    @property
    def ticks(self) -> list[tuple[int, str]]:
        step = 5 if self.no_signal - self.earliest > 14 else 2
        return [(ct, str(ct)) for ct in range(self.earliest, self.no_signal - 1) if not ct % step]


def headline(validation: Validation) -> str:
    if largest := validation.largest_passing:
        return f"Pools of up to {largest} meet your limits"
    if any(figures.passes(validation.criteria) for figures in validation.sizes):
        return f"The smallest pools, of {validation.sizes[0].size}, do not meet your limits"
    return "No pool size meets your limits"


def describe_criteria(validation: Validation) -> str:
    criteria = validation.criteria
    return (
        f"A well is positive below Ct {validation.cutoff:g}. A size passes if it finds at least "
        f"{as_stated(criteria.least_found)} of the positives, with at most "
        f"{as_stated(criteria.most_invalid)} of its pools invalid."
    )


def size_rows(validation: Validation) -> list[tuple[str, ...]]:
    return [_size_row(figures, validation.criteria) for figures in validation.sizes]


def pairs_table(validation: Validation) -> ReportTable:
    def cell(ct: float | NoCt) -> str:
        return _NO_CT[ct] if isinstance(ct, NoCt) else f"{ct:.2f}"

    rows: list[tuple[str, ...]] = [
        (pair.sample, str(pair.size), cell(pair.alone), cell(pair.pooled)) for pair in validation.given.pairs
    ]
    return ReportTable("Every pool", ("Sample", "Pool of", "Ct alone", "Ct pooled"), rows)


def warnings(validation: Validation) -> Iterator[str]:
    yield from validation.given.notes
    if left_out := validation.left_out:
        samples = counted(len(left_out), "sample")
        yield f"Left out {samples} without a Ct below the cut-off when alone: {first_of(left_out, 8)}."
    sizes, criteria = validation.sizes, validation.criteria
    for concerned, text in (
        (
            [each for each in sizes if each.positives < _FEWEST_POSITIVES],
            f"were tried on fewer than {_FEWEST_POSITIVES} positives, which shows little",
        ),
        (
            [each for each in sizes if each.weak < _LEAST_WEAK * each.positives],
            f"had under {_LEAST_WEAK:.0%} weak positives, so they may find fewer in daily use",
        ),
        (
            [each for each in sizes if len(each.shifts) < each.positives],
            "gave no signal for some positives, so their true shift is probably larger",
        ),
        (
            [e for e in sizes if e.passes(criteria) and e.share and e.share.low < criteria.least_found],
            "pass, but their interval reaches below your limit",
        ),
    ):
        if concerned:
            yield f"Pools of {joined([str(each.size) for each in concerned])} {text}."


def _size_row(figures: SizeFigures, criteria: PassingLimits) -> tuple[str, ...]:
    share, shift, scatter = figures.share, figures.shift, figures.scatter
    verdict = "passes" if figures.finds_enough(criteria) else "fails: finds too few"
    return (
        str(figures.size),
        f"{figures.found} of {figures.positives}",
        f"{share.value:.1%} ({share.low:.0%} to {share.high:.0%})" if share else "–",
        "–" if shift is None else f"{shift:.2f}" + ("" if scatter is None else f" ± {scatter:.2f}"),
        f"{figures.expected_shift:.2f}",
        f"{figures.weak} ({figures.weak / figures.positives:.0%})" if figures.positives else "–",
        str(figures.invalid),
        verdict if figures.is_valid_enough(criteria) else "fails: too many invalid",
    )
