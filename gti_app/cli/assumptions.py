"""The flags with which a command takes a run under other bounds, other rates or another control."""

from argparse import Namespace
from dataclasses import asdict, fields, replace

from gti_app._errors import InputError
from gti_app.bench.answers.chances import USUAL_ERROR_RATE
from gti_app.bench.bases.changes import basis_of, with_assay, with_route
from gti_app.bench.bases.guarantee import Guarantee
from gti_app.bench.bases.screening import Screening
from gti_app.bench.run.basis import Basis
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import Terms
from gti_app.cli.flags import given
from gti_app.files.assays.assay_file import load_assay
from gti_app.model import Bounds
from gti_app.model.calls import BasisName
from gti_app.model.need import Route
from gti_app.model.rates import Rates

RATE_NAMES = tuple(field.name for field in fields(Rates))
_ONLY_FOR = {
    BasisName.BOUNDS: (("positives", "inhibitors", "errors"), "--positives"),
    BasisName.RATES: (
        ("rounds", "max_missed", "false_negative_rate", "false_positive_rate"),
        "--basis rates",
    ),
}


def bounds_given(arguments: Namespace, own: Bounds) -> Bounds:
    return replace(own, **given(arguments, *asdict(own)))


def terms_given(arguments: Namespace, own: Terms | None, usual_error_rate: float = 0) -> Terms | None:
    """None unless there is a prevalence."""
    rates = given(arguments, *RATE_NAMES)
    if own is None:
        if "prevalence" not in rates:
            return None
        own = Terms(rates=Rates(0, 0, usual_error_rate))
    return replace(
        own,
        rates=replace(own.rates, **rates),
        prices=replace(
            own.prices, **given(arguments, well="well_price", tip="tip_price", hour="hourly_rate")
        ),
        **given(arguments, "rounds", "max_pool_size", "max_missed"),
    )


def refuse_without_basis(arguments: Namespace) -> None:
    """Of a design from elsewhere, which has neither bounds nor rates of its own."""
    if not given(arguments, "positives", "prevalence", "assay"):
        raise InputError(
            f"{arguments.design} is a design without bounds; give --positives, "
            "or --prevalence to read it by rates"
        )


def with_control_given(run: Run, arguments: Namespace) -> Run:
    """An assay's basis and control count only for a design from elsewhere, which has none of its own."""
    route = Route(arguments.control) if arguments.control else None
    if path := getattr(arguments, "assay", None):
        assay = load_assay(path)
        run = with_assay(run, assay)
        if run.plan.is_imported and run.assay.bounds == Bounds(0):
            run = run.with_settings(basis=basis_of(assay.bounds or Bounds(0), assay.terms))
            route = route or (Route.INTERNAL if assay.internal_control else None)
    return with_route(run, route) if route else run


def basis_given(run: Run, arguments: Namespace, is_bare: bool) -> Basis:
    """The run's own bounds or rates, as the flags change them. A bare design has neither."""
    own, stated = run.assay, given(arguments, "basis").get("basis")
    has_bounds = arguments.positives is not None or bool(
        own.bounds and not (is_bare and own.bounds == Bounds(0))
    )
    name = BasisName(stated or (BasisName.BOUNDS if has_bounds else BasisName.RATES))
    for other, (flags, way_there) in _ONLY_FOR.items():
        if other is not name and (foreign := given(arguments, *flags)):
            flag = next(iter(foreign)).replace("_", "-")
            way_out = "leave it out" if stated else f"leave it out, or add {way_there}"
            raise InputError(f"--{flag} is for calls by {other}, and these are by {name}; {way_out}")
    if name is BasisName.BOUNDS:
        if not has_bounds:
            raise InputError(f"{arguments.design} has no bounds of its own; give --positives")
        return Guarantee(bounds_given(arguments, own.bounds or Bounds(0)), own.terms)
    if terms := terms_given(arguments, own.terms, USUAL_ERROR_RATE):
        return Screening(terms)
    raise InputError(f"{arguments.design} has no rates of its own; give --prevalence")
