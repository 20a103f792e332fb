"""What a user asks for, and the new run that answers it."""

from dataclasses import dataclass, replace
from typing import Any, Self

from gti_app._errors import InputError
from gti_app._limits import MAX_SAMPLES, refuse_past
from gti_app.bench.pipetting.pool_limit import describe_limit, pool_size_within, refuse_unfit_volumes
from gti_app.bench.planning.replication import replicated
from gti_app.bench.planning.subjects import run_on_library
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.plates import Layout, numbers
from gti_app.bench.run.pool_rules import PoolRule, rules_among
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.run.terms import RunPlan
from gti_app.model import Bounds, Design, Progress
from gti_app.model.designs.construction import Construction, design_for, individual_testing
from gti_app.model.designs.families.individual import INDIVIDUAL
from gti_app.model.designs.quotes import quote
from gti_app.model.editing.rules import Keep
from gti_app.model.need import Find, Limits, Need, Route
from gti_app.model.paper.on_plates import design_of, plate_scheme


@dataclass(frozen=True)
class Request:
    assay: Assay
    samples: int | Layout  # a count, or a list of named ones
    pool_rules: tuple[PoolRule, ...] = ()

    @classmethod
    def behind(cls, run: Run) -> Self:
        return cls(run.assay, len(run.samples) if run.samples.is_numbered else run.samples, run.pool_rules)

    @property
    def sample_count(self) -> int:
        return self.samples if isinstance(self.samples, int) else len(self.samples)

    @property
    def layout(self) -> Layout:
        refuse_past(MAX_SAMPLES, self.sample_count, "samples")
        samples, assay = self.samples, self.assay
        if isinstance(samples, int):
            samples = Layout.in_order(numbers(samples), assay.least_sample_shape)
        return assay.laid_out(samples)

    @property
    def need(self) -> Need:
        assay = self.assay
        route = Route.SPIKE if assay.spike else Route.INTERNAL if assay.internal_control else Route.NONE
        limits = replace(
            assay.limits,
            pool_size=pool_size_within(assay, assay.limits.pool_size),
            wells=assay.limits.wells and max(assay.limits.wells // assay.replicates, 1),
        )
        return Need(self.sample_count, assay.bounds or Bounds(0), assay.find, route, limits)

    def with_settings(self, **changes: Any) -> Self:
        """Of its assay."""
        return replace(self, assay=replace(self.assay, **changes))

    def planned(self, progress: Progress, like: Run | None = None) -> Run:
        """Of the run `like`, the paperwork stays. An assay with a library brings its own samples."""
        if self.assay.library:
            return run_on_library(self.assay, self.assay.library, progress)
        refuse_unfit_volumes(self.assay)
        try:
            run = replicated(self.assay.basis.plan(self, progress), self.assay.replicates)
        except InputError as error:
            raise InputError(self.explained(error)) from None
        return replace(run, paperwork=like.paperwork, subject=like.subject) if like else run

    def explained(self, refusal: InputError) -> str:
        """A refusal may name a limit on pools that the user never gave."""
        limit = describe_limit(self.assay, self.assay.limits.pool_size or self.sample_count)
        return f"{str(refusal).removesuffix('.')}. {limit.removesuffix('.')}" if limit else str(refusal)

    def run_of(self, design: Design, pools: Layout, plan: RunPlan) -> Run:
        stage = Stage.unread(design, pools, self.assay.internal_control)
        samples = self.layout
        alone = PoolRule(Keep.ALONE, self.assay.risks.alone(samples) if self.assay.risks else ())
        rules = rules_among(dict.fromkeys([*self.pool_rules, alone]), samples)
        return Run(assay=self.assay, samples=samples, stages=(stage,), plan=plan, pool_rules=rules)


def construct(request: Request, progress: Progress) -> Construction:
    need, name = request.need, request.assay.scheme
    refuse_past(MAX_SAMPLES, need.samples, "samples")
    if name is None:
        return design_for(need, progress)
    if name == INDIVIDUAL:
        made, names_inhibitors = individual_testing(need.samples, need.bounds), False
    else:
        scheme = plate_scheme(name, need.samples, need.bounds)
        made = Construction(design_of(scheme, progress), name, f"{name}. {scheme._details}")
        names_inhibitors = scheme.names_inhibitors
    if (
        need.find is Find.BOTH
        and need.bounds.inhibitors
        and not (names_inhibitors or request.assay.internal_control)
    ):
        raise InputError(f"{name} does not name inhibitors without an internal control")
    _refuse_past_limits(name, made.design, need.limits)
    return made


def describe_binding_limit(request: Request, progress: Progress) -> str:
    """What the volumes allow, if a guarantee would otherwise take larger pools."""
    assay, need = request.assay, request.need
    if assay.scheme or need.limits == assay.limits:
        return ""
    try:
        return describe_limit(assay, quote(replace(need, limits=assay.limits), progress).largest_pool)
    except InputError:  # the user's own limits leave no guarantee either
        return describe_limit(assay, assay.limits.pool_size)


def _refuse_past_limits(name: str, design: Design, limits: Limits) -> None:
    for count, limit, things in (
        (design.pool_count, limits.wells, "wells"),
        (design.pool_sizes.max(), limits.pool_size, "samples in a pool"),
        (design.pools_per_sample.max(), limits.pools_per_sample, "pools a sample"),
    ):
        if limit is not None and count > limit:
            raise InputError(f"{name} takes {count:,} {things}, more than the {limit:,} allowed")
