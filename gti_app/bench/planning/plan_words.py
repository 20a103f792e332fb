"""A screening's plan in words, from what its run has kept."""

from collections.abc import Iterator
from math import floor, log2

from gti_app.bench.pipetting.effort import Effort, usable_setup
from gti_app.bench.planning.cost import Cost, Figure
from gti_app.bench.planning.neighbours import describe_neighbours
from gti_app.bench.planning.target_words import describe_known
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import Terms
from gti_app.bench.words import as_stated, counted, percent
from gti_app.model import Pcr
from gti_app.model.kinds.pcr import TYPICAL_CTS, TYPICAL_SPREAD
from gti_app.model.screening.costs import Expected
from gti_app.model.screening.settings import Method

DILUTION_COLUMNS = ("Pool size", "Cycles lost", "Positives out of sight")

_LOST = "From this Ct of its own on, over a tenth of positives are missed"
_POOL_SIZES = (2, 4, 8, 12, 16, 24, 32, 48, 64, 96)


def headline(run: Run) -> str:
    """`About 59 wells, not 384`"""
    expected, samples = run.plan.expected, len(run.samples)
    if not expected:
        return f"{counted(len(run.first.pools), 'well')} in round 1"
    wells = round(expected.wells)
    about = "About " if expected.wells_low < expected.wells_high or wells != expected.wells_low else ""
    if Cost.of(run.first.design).largest_pool == 1 and not (
        run.assay.terms and run.assay.terms.method is Method.INDIVIDUAL
    ):
        return f"{about}{counted(wells, 'well')}: pooling does not pay"
    alone = samples * run.assay.replicates
    return about + counted(wells, "well") + (f", not {alone:,}" if wells < alone else "")


def describe_plan(run: Run, terms: Terms) -> list[str]:
    """The lines below the headline."""
    first, times = Cost.of(run.first.pooling), run.first.replicates
    effort = Effort.of(run, run.first)
    pools = f"{first.in_short}, each sample in {first.pools_a_sample}"
    if first.largest_pool == 1:
        pools = f"{counted(first.wells, 'well')}, each sample alone"
    if times > 1:
        pools += f", all of it {times} times"
    lines = [f"Round 1: {pools}; {effort.sentence}."]
    lines += (f"{item}: {text}." for item, text in describe_known(run.assay))
    if run.plan.expected:
        lines += _describe_expected(run, terms, run.plan.expected)
        lines += filter(None, [describe_neighbours(run.assay)])
    return lines


def describe_misses(terms: Terms, expected: Expected) -> str:
    allowed = f"you allow {as_stated(terms.max_missed)} to be missed"
    if terms.pcr:
        lost = (
            f" Positives get lost from about Ct {expected.lost_from_ct:.0f} on."
            if expected.lost_from_ct
            else ""
        )
        return f"The plan finds {_found(expected)} of 100 that testing alone would find ({allowed}).{lost}"
    misses = f"Misses {percent(expected.missed)} of positives"
    if terms.dilution:
        return (
            f"{misses}, {percent(expected.diluted_out)} by dilution ({allowed}). That counts only "
            "those that a pool "
            "pushes past the cut-off; a plan for PCR wells counts the rest."
        )
    return f"{misses}, not counting dilution ({allowed}). Real pools lose weak positives too."


def describe_pcr(pcr: Pcr, calls: Calls | None = None) -> str:
    """What was stated, and what was taken in its place."""
    spread = (
        f"the typical spread of {TYPICAL_SPREAD}"
        if pcr.past_cts == TYPICAL_CTS
        else counted(len(pcr.past_cts), "past Ct")
    )
    one_copy = (calls and calls.one_copy_ct) or pcr.one_copy_ct_taken
    parts = [
        f"PCR, with {spread}.",
        f"One copy reads Ct {one_copy:g}{'' if pcr.one_copy_ct else ' (fitted)'}.",
    ]
    if control := (calls and calls.control_ct) or pcr.control_ct:
        parts.append(
            f"The internal control usually reads Ct {control:.1f}{'' if pcr.control_ct else ' (fitted)'}."
        )
    if (pcr.efficiency, pcr.noise) != (Pcr().efficiency, Pcr().noise):
        parts.append(f"The efficiency is {pcr.efficiency:.0%}, and the noise {pcr.noise:g} cycles.")
    return " ".join(parts)


def describe_procedure(terms: Terms) -> Iterator[str]:
    if terms.method in (Method.DORFMAN, Method.ARRAY):
        name = "Dorfman's pools" if terms.method is Method.DORFMAN else "The plate array"
        yield (
            f"{name}, by the usual rule: a sample with no negative pool is tested alone, and that "
            "well decides."
        )


def _found(expected: Expected) -> str:
    """Rounded down, so that it never overstates."""
    return str(floor(100 * (1 - expected.missed)))


def effort_expected(expected: Expected, setup: PipettingSetup) -> Effort:
    return Effort(expected.moves, 0 if setup.robot.traits.is_acoustic else expected.tips, expected.minutes)


def describe_price(price: float) -> str:
    return f"{price:,.0f}" if price >= 100 else f"{price:.3g}"


def describe_prices(terms: Terms) -> str:
    prices = terms.prices
    return f"A well costs {prices.well:,g}, a tip {prices.tip:,g} and an hour {prices.hour:,g}."


def describe_rare(count: float) -> str:
    return "<0.01" if 0 < count < 0.01 else f"{count:,.0f}" if count >= 10 else f"{count:.2g}"


def dilution_shares(terms: Terms) -> dict[int, float]:
    """By pool size: the share of the past positives that it would dilute out of sight."""
    sizes = sorted({size for size in _POOL_SIZES if size < terms.max_pool_size} | {terms.max_pool_size})
    return {size: terms.dilution.share(size) for size in sizes} if terms.dilution else {}


def dilution_rows(terms: Terms) -> list[tuple[str, ...]]:
    """One cell for each of `DILUTION_COLUMNS`."""
    return [
        (
            f"{size:,}",
            f"{log2(size):.1f}",
            percent(share) + (" (too many)" if share > terms.max_missed else ""),
        )
        for size, share in dilution_shares(terms).items()
    ]


def _describe_expected(run: Run, terms: Terms, expected: Expected) -> Iterator[str]:
    plan, spread = run.plan, ""
    if expected.wells_low < expected.wells_high:
        spread = f"{expected.wells_low:,} to {expected.wells_high:,} wells in nine batches of ten; "
    effort = effort_expected(expected, plan.pipetting)
    whole = "In all" if usable_setup(run.pipetting) == plan.pipetting else "In all, pipetted as planned"
    yield f"{whole}: {spread}{effort.sentence}; a price of {describe_price(expected.price)}."

    yield describe_misses(terms, expected)
    yield f"It gives {describe_rare(expected.false_positives)} false positives a batch."
    if terms.pcr:
        yield describe_pcr(terms.pcr)
    yield from describe_procedure(terms)
    if terms.rates.inhibitor_rate and expected.inhibitors_named is not None:
        named = len(run.samples) * terms.rates.inhibitor_rate * expected.inhibitors_named
        yield (f"Names {percent(expected.inhibitors_named)} of inhibitors, {describe_rare(named)} a batch.")


def plan_figures(run: Run, terms: Terms) -> list[Figure]:
    first, expected = Cost.of(run.first.pooling), run.plan.expected
    times = f", × {run.first.replicates}" if run.first.replicates > 1 else ""
    pools = f"{counted(first.wells, 'pool')} of up to {first.largest_pool:,}{times}"
    figures = [
        Figure(
            "Round 1",
            pools if first.largest_pool > 1 else "each sample alone",
            f"Each sample goes into {first.pools_a_sample}",
        )
    ]
    if not expected:
        return figures + _of_effort(Effort.of(run, run.first), "In round 1")
    if expected.wells_low < expected.wells_high:
        wells = f"{expected.wells_low:,} to {expected.wells_high:,} wells"
        figures.append(Figure("In all", wells, "In nine batches of ten"))
    return [
        *figures,
        *_of_effort(effort_expected(expected, run.pipetting), "Expected, over all rounds"),
        Figure("Price", describe_price(expected.price), "Of the wells, tips and time, at your prices"),
        Figure("Finds", f"{_found(expected)} of 100 found alone", describe_misses(terms, expected))
        if terms.pcr
        else Figure(
            "Missed",
            f"{percent(expected.missed)}, dilution {'too' if terms.dilution else 'aside'}",
            describe_misses(terms, expected),
        ),
        *(
            [Figure("Loses", f"from Ct {expected.lost_from_ct:.0f} on", _LOST)]
            if expected.lost_from_ct
            else []
        ),
        *([Figure("Cts", _spread(terms.pcr), describe_pcr(terms.pcr))] if terms.pcr else []),
        Figure(
            "False calls", f"{describe_rare(expected.false_positives)} a batch", "Expected false positives"
        ),
    ]


def _spread(pcr: Pcr) -> str:
    return "typical: SARS-CoV-2 at CHOP" if pcr.past_cts == TYPICAL_CTS else f"your own {len(pcr.past_cts):,}"


def _of_effort(effort: Effort, meaning: str) -> list[Figure]:
    tips = f"{effort.tips:,.0f} ({counted(effort.racks, 'rack')})" if effort.tips else "none"
    return [
        Figure("Pipetting", f"{effort.time}, {counted(round(effort.moves), 'move')}", meaning),
        Figure("Tips", tips, meaning),
    ]
