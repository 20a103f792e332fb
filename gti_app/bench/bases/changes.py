"""The same samples or the same pools under other assumptions, for the window and the commands alike."""

from collections.abc import Sequence
from dataclasses import replace

from gti_app._errors import InputError
from gti_app.bench.bases.guarantee import Guarantee
from gti_app.bench.bases.screening import Screening
from gti_app.bench.planning.practice import simulated
from gti_app.bench.planning.request import Request
from gti_app.bench.readings.panel import with_panel
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.basis import Basis
from gti_app.bench.run.plates import Layout, Shape, numbers, parse_place
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.run.terms import IMPORTED, RunPlan, Terms
from gti_app.model import Bounds, Design
from gti_app.model.need import Find, Need, Route


def basis_of(bounds: Bounds | None, terms: Terms | None) -> Basis:
    """Bounds make it a guarantee."""
    if bounds:
        return Guarantee(bounds, terms)
    if terms:
        return Screening(terms)
    raise InputError("an assay needs rates or bounds")


def on_basis(assay: Assay, basis: Basis, *, keeps_pool_size: bool) -> Assay:
    """What an assay can detect does not depend on the basis, so its limit on pools may go along."""
    (bounds, terms), limits = basis.stated, assay.limits
    if keeps_pool_size and bounds and assay.terms and not assay.bounds:
        limits = replace(limits, pool_size=assay.terms.max_pool_size)
    if keeps_pool_size and terms and not assay.terms and limits.pool_size:
        basis = basis.with_terms(replace(terms, max_pool_size=limits.pool_size))
    return replace(assay, basis=basis, limits=limits)


def by_route(assay: Assay, route: Route) -> Assay:
    """A spike serves only to name inhibitors."""
    is_spiked = route is Route.SPIKE
    find = Find.BOTH if is_spiked else assay.find
    return replace(assay, internal_control=route is Route.INTERNAL, spike=is_spiked, find=find)


def within(request: Request, bounds: Bounds) -> Request:
    return request.with_settings(basis=Guarantee(bounds, request.assay.terms))


def meeting(request: Request, need: Need) -> Request | None:
    """The request, changed to that need; None if it would have to cut a list of named samples."""
    if need.samples != request.sample_count:
        if not isinstance(request.samples, int):
            return None
        request = replace(request, samples=need.samples)
    is_spiked = need.control is Route.SPIKE
    return within(request, need.bounds).with_settings(
        internal_control=need.control is Route.INTERNAL or (request.assay.internal_control and is_spiked),
        find=need.find,
        spike=is_spiked,
        limits=need.limits,
    )


def with_internal_control(run: Run, internal_control: bool) -> Run:
    """The same pools and readings, taken with or without one. Refuses to drop it while a well reads x."""
    if run.planted is not None and internal_control != run.internal_control:
        return simulated(run.without_results().with_internal_control(internal_control), run.planted)
    return run.with_internal_control(internal_control)


def with_route(run: Run, route: Route) -> Run:
    """Without the internal control, its channel no longer counts."""
    if route is Route.SPIKE and not run.design.spiked:
        raise InputError("--control spike needs a design with a (spike) row")
    if run.by_target:
        run = run.with_targets({name: with_route(own, route) for name, own in run.by_target.items()})
    elif route is not Route.INTERNAL:
        stages = (s.with_readout(replace(s.readout, control=None)) if s.readout else s for s in run.stages)
        run = replace(run, stages=tuple(stages))
    return run.with_internal_control(route is Route.INTERNAL)


def with_assay(run: Run, assay: Assay) -> Run:
    """The pools and results stay. The run takes the assay's name, and new readings its cut-offs."""
    run = with_panel(run, assay.targets) if assay.targets else run
    basis = run.basis.with_terms(assay.terms) if run.assay.bounds and assay.terms else run.basis
    return run.with_settings(
        name=assay.name,
        basis=basis,
        cutoffs=assay.cutoffs or run.assay.cutoffs,
        shared_plate=assay.shared_plate,
        neighbours=max(assay.neighbours, run.assay.neighbours),
    )


def imported_run(
    design: Design, sample_names: Sequence[str], pool_names: Sequence[str], bounds: Bounds, plate: Shape
) -> Run:
    """Pools that are all named after wells sit in those wells; others fill the plates in order."""
    places = [place for place in map(parse_place, pool_names) if place]
    is_a_series = len({place.row for place in places}) == 1 and places[0].row > 0  # P1, P2, … name no wells
    if len(set(places)) == len(pool_names) and not is_a_series:
        pools = Layout.at(pool_names, places, numbers(max(places).plate + 1), plate)
    else:
        pools = Layout.in_order(pool_names, plate)
    return Run(
        assay=Assay(basis=Guarantee(bounds), plate=pools.shape.size, spike=bool(design.spiked)),
        samples=Layout.in_order(sample_names, plate),
        stages=(Stage.unread(design, pools, internal_control=False),),
        plan=RunPlan(scheme=IMPORTED, details="Imported design."),
    )
