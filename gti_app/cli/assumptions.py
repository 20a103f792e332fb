"""The flags with which a command takes a run under other bounds, other rates or another control."""

from argparse import Namespace
from contextlib import nullcontext
from dataclasses import asdict, fields, replace

from gti_app._errors import InputError
from gti_app.bench.answers.chances import USUAL_ERROR_RATE
from gti_app.bench.bases.changes import basis_of, with_assay, with_route
from gti_app.bench.bases.guarantee import Guarantee
from gti_app.bench.bases.screening import Screening
from gti_app.bench.run.basis import Basis
from gti_app.bench.run.cutoff import Side
from gti_app.bench.run.readout import LATEST_CT, Cutoffs
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import USUAL_MISSED_BY_PCR, Terms
from gti_app.cli.flags import given
from gti_app.cli.signal_given import route_given
from gti_app.files.assays.assay_file import load_assay
from gti_app.files.disk import naming
from gti_app.files.readings.past_cts import read_past_cts
from gti_app.model import Bounds, Pcr
from gti_app.model.calls import BasisName
from gti_app.model.kinds.pcr import TYPICAL_CTS
from gti_app.model.need import Route
from gti_app.model.rates import Rates
from gti_app.model.screening.settings import Dilution, Method

RATE_NAMES = tuple(field.name for field in fields(Rates))
_KIND_FLAGS = ("kind", "past_cts", "ct_cutoff", "ct_column", "one_copy_ct", "usual_control_ct")
_ONLY_FOR = {
    BasisName.BOUNDS: (("positives", "inhibitors", "errors"), "--positives"),
    BasisName.RATES: (
        ("rounds", "max_missed", "false_negative_rate", "false_positive_rate", "method", *_KIND_FLAGS[1:]),
        "--basis rates",
    ),
}


def bounds_given(arguments: Namespace, own: Bounds) -> Bounds:
    return replace(own, **given(arguments, *asdict(own)))


def terms_given(arguments: Namespace, own: Terms | None, usual_error_rate: float = 0) -> Terms | None:
    """None unless there is a prevalence."""
    rates = given(arguments, *RATE_NAMES)
    if own is None:
        priced = any(chance is not None for _, chance in getattr(arguments, "targets", None) or ())
        if "prevalence" not in rates and not priced:
            return None
        own = Terms(rates=Rates(0, 0, usual_error_rate))
    return replace(
        own,
        rates=replace(own.rates, **rates),
        prices=replace(
            own.prices, **given(arguments, well="well_price", tip="tip_price", hour="hourly_rate")
        ),
        method=Method(getattr(arguments, "method", None) or own.method),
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
    route = route_given(arguments)
    if path := getattr(arguments, "assay", None):
        assay = load_assay(path)
        run = with_assay(run, assay)
        if run.plan.is_imported and run.assay.bounds == Bounds(0):
            run = run.with_settings(basis=basis_of(assay.bounds or Bounds(0), assay.terms))
            run = run.with_settings(is_signal=assay.is_signal, counter_screen=assay.counter_screen)
            if assay.is_signal:  # its rule means nothing without them
                run = replace(run, assay=run.assay.with_reserved(assay.reserved))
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
        is_asked = given(arguments, *_KIND_FLAGS)
        return Screening(with_kind_given(arguments, terms, own.cutoffs)[0] if is_asked else terms)
    raise InputError(f"{arguments.design} has no rates of its own; give --prevalence")


def with_kind_given(arguments: Namespace, terms: Terms, cutoffs: Cutoffs | None) -> tuple[Terms, list[str]]:
    """With notes. The past Cts go with the terms from one kind of well to the other."""
    asked = given(
        arguments, "kind", "past_cts", "ct_cutoff", "ct_column", "one_copy_ct", control_ct="usual_control_ct"
    )
    own, is_pcr = terms.pcr or terms.dilution, asked.get("kind", "pcr" if terms.pcr else "yes-no") == "pcr"
    cts, notes = own.past_cts if own else None, list[str]()
    if "past_cts" in asked:
        cts, notes = read_past_cts(asked["past_cts"], asked.get("ct_column"))
    target = cutoffs.target if cutoffs else None
    judged_at = target.value if target and target.side is Side.BELOW and target.value <= LATEST_CT else None
    is_new = "past_cts" in asked or given(arguments, "positive_below") or not own
    cutoff = asked.get("ct_cutoff") or (judged_at if is_new else None) or (own.cutoff if own else None)
    fitted = {name: asked[name] for name in ("one_copy_ct", "control_ct") if name in asked}
    with naming(asked["past_cts"]) if "past_cts" in asked else nullcontext():
        if is_pcr:
            pcr = replace(terms.pcr or Pcr(), past_cts=cts or TYPICAL_CTS, cutoff=cutoff, **fitted)
            missed = terms.max_missed if own or given(arguments, "max_missed") else USUAL_MISSED_BY_PCR
            return replace(terms, pcr=pcr, dilution=None, max_missed=missed), notes
        if fitted:
            raise InputError("--one-copy-ct and --usual-control-ct go with --kind pcr")
        if cts is None or (terms.pcr and "past_cts" not in asked):
            if asked.keys() - {"kind"}:
                raise InputError("--ct-cutoff and --ct-column go with --past-cts, the Cts of past positives")
            return replace(terms, pcr=None), notes
        if cutoff is None:
            raise InputError("--past-cts needs --ct-cutoff, the Ct below which a well is positive")
        return replace(terms, pcr=None, dilution=Dilution(cts, cutoff)), notes
