"""An assay's settings in words."""

from collections.abc import Iterator

from gti_app.bench.pipetting.effort import describe_timings
from gti_app.bench.planning.neighbours import describe_neighbours
from gti_app.bench.planning.plan_words import describe_pcr, describe_prices, describe_procedure
from gti_app.bench.planning.target_words import describe_known
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.library import Library
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import Terms
from gti_app.bench.words import as_stated, counted, describe_bounds, describe_cutoff, describe_rates
from gti_app.model.need import Find


def describe_assay(assay: Assay) -> list[tuple[str, str]]:
    """An item and its text, for each that is set."""
    limits, setup, cutoffs = assay.limits, assay.pipetting, assay.cutoffs
    most = {
        "samples a pool": limits.pool_size,
        "wells": limits.wells,
        "pools a sample": limits.pools_per_sample,
    }
    controls = {
        "counter-screen" if assay.counter_screen else "internal": assay.internal_control,
        "spike": assay.spike,
    }
    volumes, solvent = assay.volumes.stated, assay.volumes.max_solvent
    items = [
        ("Assay", assay.name),
        ("Library", _describe_library(assay.library) if assay.library else ""),
        ("Neighbours", describe_neighbours(assay)),
        ("Basis", assay.basis.name.value),
        ("Bounds", describe_bounds(assay.bounds) if assay.bounds else ""),
        ("Design", _listed(assay.scheme, ("names the inhibitors" if assay.find is Find.BOTH else ""))),
        (
            "Limits",
            _listed(*(f"{limit:,} {things}" for things, limit in most.items() if limit)),
        ),
        *(_describe_terms(assay.terms) if assay.terms else ()),
        *describe_known(assay),
        ("Control", _listed(*(name for name, is_used in controls.items() if is_used)) or "none"),
        ("Plates", _listed(f"{assay.plate} wells", ("the edge empty" if assay.empty_edge else ""))),
        ("Sample plates", f"{assay.sample_plate} wells" if assay.sample_plate else ""),
        ("Blocked wells", _listed(*assay.blocked)),
        ("Shared", "the plate holds other work too" if assay.shared_plate else ""),
        ("Positive controls", _listed(*assay.positive_controls)),
        ("Negative controls", _listed(*assay.negative_controls)),
        ("Kind of well", "signal" if assay.is_signal else ""),
        (
            "Replicates",
            f"{assay.replicates} wells a pool" if assay.replicates > 1 and not assay.separate_wells else "",
        ),
        ("No-template controls", _listed(*assay.no_template_controls)),
        (
            "Pipetting",
            f"{setup.robot}, pipette {setup.pipette}, tips {setup.tips}. {describe_timings(setup)}",
        ),
        ("Labware", _listed(setup.sample_labware, setup.pool_labware)),
        ("Volumes", _listed(*(f"{name.replace('_', ' ')} {value:g} µL" for name, value in volumes.items()))),
        ("Stocks", assay.volumes.stock or ""),
        ("Solvent", f"at most {as_stated(solvent)}" if solvent else ""),
        ("Positive", describe_cutoff(cutoffs.target) if cutoffs else ""),
        ("Internal control passes", describe_cutoff(cutoffs.control) if cutoffs and cutoffs.control else ""),
    ]
    return [(item, text) for item, text in items if text]


def summary_of(run: Run) -> str:
    """Of a run whose pools are locked. Once there are results, the calls say what they assume."""
    kind = "a counter-screen" if run.assay.counter_screen else "an internal control"
    control = f", with {kind}" if run.internal_control else ""
    batch = f"{counted(len(run.samples), 'sample')}, pooled on plates of {run.assay.plate}{control}."
    return batch if run.has_results else f"{batch} Planned for {run.basis.assumption}."


def _describe_terms(terms: Terms) -> Iterator[tuple[str, str]]:
    yield "Rates", describe_rates(terms.rates)
    yield (
        "Screening",
        f"at most {counted(terms.rounds, 'round')}, {counted(terms.max_pool_size, 'sample')} a pool "
        f"and {as_stated(terms.max_missed)} of positives missed",
    )
    yield "Prices", describe_prices(terms)
    yield "Method", " ".join(describe_procedure(terms))
    yield "Wells", describe_pcr(terms.pcr) if terms.pcr else ""
    if terms.dilution:
        yield "Past Cts", f"{len(terms.dilution.past_cts):,}, with a cut-off of {terms.dilution.cutoff:g}"


def _describe_library(library: Library) -> str:
    return f"{counted(len(library.samples), 'sample')} in {counted(len(library.pools), 'well')}"


def _listed(*parts: str | None) -> str:
    return ", ".join(filter(None, parts))
