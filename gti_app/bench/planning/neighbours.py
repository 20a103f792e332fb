"""Keeps a library's neighbours out of each other's pools, and says what is assumed of them."""

from dataclasses import replace

from gti_app.bench.planning.sequences import suggested_neighbours
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.plates import Layout
from gti_app.bench.run.run import Run
from gti_app.model import Progress
from gti_app.model.editing.neighbours import with_neighbours_apart
from gti_app.model.screening.settings import Method

_UNUSED = "Calls from Cts, or from a column of risks, take no account of neighbours."


def kept_apart(run: Run, progress: Progress) -> Run:
    """Samples only trade their pools, so the cost stays as it is."""
    assay, design = run.assay, run.first.design
    # Several channels move whole columns, risks have pools of their own, and a procedure has its pattern.
    is_fixed = assay.terms and assay.terms.method is not Method.BEST
    if assay.neighbours == 1 or run.plan.pipetting.pipette.heads or assay.risks or is_fixed:
        return run
    apart = with_neighbours_apart(design, assay.neighbours, progress)
    if apart == design:
        return run
    plan = replace(run.plan, details=f"{run.plan.details} Neighbours are kept apart.")
    return replace(run, stages=(replace(run.first, design=apart),), plan=plan)


def describe_neighbours(assay: Assay) -> str:
    if assay.neighbours == 1 or assay.basis.ignores_neighbours(assay):
        return ""
    return (
        f"Positives come in stretches of up to {assay.neighbours} neighbours. {assay.basis.about_neighbours}"
    )


def suggest_neighbours(assay: Assay, samples: int | Layout) -> int | None:
    return suggested_neighbours(samples) if assay.neighbours == 1 and isinstance(samples, Layout) else None


def neighbour_cautions(run: Run) -> list[str]:
    if count := suggest_neighbours(run.assay, run.samples):
        return [f"These peptides overlap, so up to {count} in a row may respond. Set neighbours to {count}."]
    return [_UNUSED] if run.assay.neighbours > 1 and run.basis.ignores_neighbours(run.assay) else []
