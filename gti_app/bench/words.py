"""Counts, shares, lists and names as they appear in sentences."""

from collections.abc import Sequence
from decimal import Decimal

from gti_app.bench.run.cutoff import Cutoff
from gti_app.bench.run.plate_controls import Measure
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.model import Bounds, Call, Result
from gti_app.model.rates import Rates

RESEARCH_USE = "For research use only. Not a certified diagnostic device."
CALL_NAMES = {call: call.value.replace("_", " ") for call in Call}
RESULT_NAMES = {result: result.name.lower() for result in Result}


def call_name(run: Run, call: Call) -> str:
    """In the assay's own words. Files for programs keep the call's value."""
    hit = "hit" if run.assay.is_signal else "positive"
    silencer = "toxic" if run.assay.counter_screen and run.internal_control else "inhibitor"
    return (
        CALL_NAMES[call].replace("positive", hit).replace("inhibitor", silencer).replace("not hit", "no hit")
    )


def counted(count: int, noun: str) -> str:
    plural = "es" if noun.endswith("ch") else "s"
    return f"{count:,} {noun}{'' if count == 1 else plural}"


def joined(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def first_of(parts: Sequence[str], most: int, total: int = 0) -> str:
    """`A1, A2 and 7 more`. Give the `total` if `parts` are only the first."""
    more = max(total, len(parts)) - most
    return joined([*parts[:most], f"{more:,} more"] if more > 0 else parts)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def describe_bounds(bounds: Bounds) -> str:
    """`up to 2 positives, 1 inhibitor and no wrong wells`"""
    limits = {"positive": bounds.positives, "inhibitor": bounds.inhibitors, "wrong well": bounds.errors}
    parts = [counted(limit, noun) if limit else f"no {noun}s" for noun, limit in limits.items()]
    return ("up to " if bounds.positives else "") + joined(parts)


def describe_rates(rates: Rates) -> str:
    """`0.5% positives, 0.87% inhibitors and no wrong wells`"""
    shares = {"positives": rates.prevalence, "inhibitors": rates.inhibitor_rate}
    errors = {
        "false negative wells": rates.false_negative_rate,
        "false positive wells": rates.false_positive_rate,
    }
    if None in errors.values() or rates.error_rate:
        shares["wrong wells"] = rates.error_rate
    shares |= {name: rate for name, rate in errors.items() if rate is not None}
    return joined([f"{as_stated(rate) if rate else 'no'} {name}" for name, rate in shares.items()])


def as_stated(share: float) -> str:
    """A share that the user gave, as a percentage with all its digits and no exponent."""
    return f"{Decimal(f'{100 * share:.6g}'):f}%"


def describe_genes(genes: Sequence[str], needed: int) -> str:
    """`2 of N, S and ORF1ab`"""
    if len(genes) == 1:
        return genes[0]
    return f"{'any' if needed <= 1 else 'all' if needed == len(genes) else needed} of {joined(genes)}"


def describe_cutoff(cutoff: Cutoff | None) -> str:
    if cutoff is None:
        return "none"
    grey = f" ± {cutoff.grey_zone:g}" if cutoff.grey_zone else ""
    usual = ", positive control {:g} to {:g}".format(*cutoff.control_range) if cutoff.control_range else ""
    blanks = ", absent from no-template controls" if cutoff.fails_blanks else ""
    background = "" if cutoff.background is None else f", background {cutoff.background:g}"
    z_prime = "" if cutoff.least_z_prime is None else f", Z′ at least {cutoff.least_z_prime:g}"
    return f"{describe_rule(cutoff, 6)}{grey}{usual}{blanks}{background}{z_prime}"


def describe_rule(cutoff: Cutoff, digits: int = 10) -> str:
    """`Spots above 3 times the negative controls`"""
    value = {
        Measure.READING: f"{cutoff.value:.{digits}g}",
        Measure.FOLD: f"{cutoff.value:g} times the negative controls",
        Measure.EFFECT: f"{as_stated(cutoff.value)} of the positive controls' effect",
    }
    side = "past" if cutoff.measure is Measure.EFFECT else cutoff.side
    return f"{describe_genes(cutoff.channels, cutoff.genes_needed)} {side} {value[cutoff.measure]}"


def name_samples(run: Run, samples: Sequence[int], most: int = 12, *, noun: bool = True) -> str:
    """`samples 3 and 72`. Names that are not bare numbers need no noun."""
    names = [run.samples.names[sample] for sample in samples[:most]]
    return _listed("sample" if noun and all(name.isdigit() for name in names) else "", names, len(samples))


def name_pools(run: Run | Stage, pools: Sequence[int], most: int = 12) -> str:
    """`wells A1 and C7`, or `pool 31` for a pool with a name of its own."""
    noun = "well" if all(map(run.pools.is_named_by_well, pools[:most])) else "pool"
    return _listed(noun, [run.pools.names[pool] for pool in pools[:most]], len(pools))


def _listed(noun: str, names: list[str], total: int) -> str:
    text = first_of(names, len(names), total)
    return f"{noun}{'s' if total > 1 else ''} {text}" if noun else text


def percent(chance: float) -> str:
    """Never rounds to none or all."""
    if 0 < chance < 0.0001:
        return "<0.01%"
    if 0.99 < chance < 1:
        return ">99%"
    return f"{chance:.0%}" if chance >= 0.1 else f"{100 * chance:.2g}%"
