"""One library's pools for many subjects. Each subject is a run of its own, so none can replace another."""

from dataclasses import replace

from gti_app._errors import InputError
from gti_app.bench.planning.arrangement import arranged
from gti_app.bench.planning.replication import replicated
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.library import Library
from gti_app.bench.run.paperwork import Paperwork
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.run.terms import LIBRARY, RunPlan
from gti_app.model import Progress

_DETAILS = "These pools were made once, for several subjects."


def assay_of(run: Run, *, keeps_pools: bool = False) -> Assay:
    """For the next batch, or with the pools for the next subject."""
    assay = run.assay.for_another_batch()
    if not (keeps_pools or run.shares_pools):
        return assay
    first = run.first
    library = Library(samples=run.samples, design=first.design, pools=first.pools, withdrawn=run.withdrawn)
    return replace(assay, library=library)


def run_on_library(assay: Assay, library: Library, progress: Progress) -> Run:
    """Still unread, and of no subject."""
    if assay.shape != library.pools.shape:
        raise InputError(f"the library's pools are on plates of {library.pools.shape.size} wells")
    stage = Stage.unread(library.design, library.pools, assay.internal_control)
    grouped = replace(stage, replicates=assay.replicates, separate_wells=assay.separate_wells)
    has_its_replicates = len(grouped.replicate_groups) < len(stage.pools)
    run = Run(
        assay=replace(assay, library=None),
        samples=library.samples,
        stages=(grouped if has_its_replicates else stage,),
        plan=RunPlan(scheme=LIBRARY, details=_DETAILS),
        withdrawn=library.withdrawn,
    )
    run = replicated(run, assay.replicates)
    return assay.basis.adopt(arranged(run, assay.reserved, assay.empty_edge), progress)


def may_serve_subjects(run: Run) -> bool:
    """Whether new results for its first plate may well be another subject's, and no correction."""
    readout = run.first.readout
    is_of_a_library = run.assay.neighbours > 1 or (readout and not readout.holds_cts(readout.target))
    return run.first.has_results and run.planted is None and bool(run.shares_pools or is_of_a_library)


def for_subject(run: Run, subject: str) -> Run:
    """The same pools, slips included, with none of the results, retests or decisions of this run."""
    assay = run.assay.for_another_batch()
    if (cutoffs := assay.cutoffs) and run.has_results:  # a stated background was this subject's own
        assay = replace(assay, cutoffs=replace(cutoffs, target=replace(cutoffs.target, background=None)))
    return replace(
        named(run, subject),
        assay=assay,
        stages=(run.first.without_results(),),
        plan=replace(run.plan, scheme=LIBRARY, details=_DETAILS),
        planted=None,
        paperwork=Paperwork(operator=run.paperwork.operator),
        kept_calls=None,
        record=(),
    )


def named(run: Run, subject: str) -> Run:
    if not subject.strip():
        raise InputError("a subject needs a name, on one line")
    return replace(run, subject=subject.strip())
